pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
find_package(PNG REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/cli/main\\.c$")
add_library(harness STATIC ${sources})
target_include_directories(harness PUBLIC .)
target_link_libraries(harness PUBLIC frusta PkgConfig::JANSSON PNG::PNG Threads::Threads m
                                     ${CMAKE_DL_LIBS})

# embed_files(NAME FILE...): each FILE.EXT becomes the string FILE_EXT, in the source NAME.c, so
# that the program needs no files to write a page or a test.
function(embed_files name)
  set(source "")
  foreach(file IN LISTS ARGN)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    cmake_path(GET file FILENAME string)
    string(MAKE_C_IDENTIFIER ${string} string)
    file(READ ${file} hex HEX)
    string(REGEX REPLACE "(..)" "'\\\\x\\1'," characters ${hex})
    string(APPEND source "const char ${string}[] = {${characters}0};\n")
  endforeach()
  file(CONFIGURE OUTPUT ${name}.c CONTENT "@source@" @ONLY)
  target_sources(harness PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${name}.c)
endfunction()

# A part with needs of its own states them in a .cmake file beside its sources.
file(GLOB_RECURSE parts CONFIGURE_DEPENDS *.cmake)
foreach(part IN LISTS parts)
  include(${part})
endforeach()
