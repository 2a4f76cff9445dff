pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmp)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC harness PkgConfig::CMOCKA PkgConfig::GMP)
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                               BUILD_DIR="${PROJECT_BINARY_DIR}")
add_dependencies(test_support program)

# Every .../FOLDER/test_NAME.c is a cmocka program, and the test FOLDER.NAME.
file(GLOB_RECURSE tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c)
foreach(source IN LISTS tests)
  string(REGEX REPLACE "^(.*/)?([^/]*)/test_(.*)\\.c$" "\\2.\\3" name ${source})
  string(REPLACE "." "_" target test_${name})
  add_executable(${target} ${source})
  target_link_libraries(${target} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${target})
  # llvmpipe's own threads have a rare race: see docs/drivers.md.
  set_tests_properties(${name} PROPERTIES ENVIRONMENT LP_NUM_THREADS=0)
endforeach()

# An area with further targets states them in a .cmake file beside its sources.
file(GLOB_RECURSE parts CONFIGURE_DEPENDS *.cmake)
foreach(part IN LISTS parts)
  include(${part})
endforeach()
