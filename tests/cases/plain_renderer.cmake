# The plain renderer shares no code with frusta, so it links neither the library nor the harness.
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
set(plain ${PROJECT_SOURCE_DIR}/examples/renderers/plain)
add_executable(plain-renderer ${plain}/adapter.c ${plain}/pipeline.c ${plain}/switches.c)
target_compile_definitions(plain-renderer PRIVATE _POSIX_C_SOURCE=200809L)
target_compile_options(plain-renderer PRIVATE -frounding-math)
target_link_libraries(plain-renderer PRIVATE PkgConfig::JANSSON m)
set_target_properties(plain-renderer PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(test_cases_plain_renderer plain-renderer)
