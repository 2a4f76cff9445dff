pkg_check_modules(MPFR REQUIRED IMPORTED_TARGET mpfr>=4.1)
set(dependencies PkgConfig::MPFR Threads::Threads m)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(frusta_objects OBJECT ${sources})
target_include_directories(frusta_objects PRIVATE include src)
target_link_libraries(frusta_objects PRIVATE ${dependencies})
# Nothing reads floating-point exception flags, and saying so lets selects be vectorised.
target_compile_options(frusta_objects PRIVATE -fno-trapping-math)
set_target_properties(frusta_objects PROPERTIES POSITION_INDEPENDENT_CODE ON
                                                C_VISIBILITY_PRESET hidden)

# The program and the tests link this one, so the program can be moved and tests can see inside.
add_library(frusta STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:frusta_objects>)
target_include_directories(frusta PUBLIC include)
target_link_libraries(frusta PRIVATE ${dependencies})

# Other projects link this one, which exports only the API.
add_library(frusta_shared SHARED $<TARGET_OBJECTS:frusta_objects>)
add_library(frusta::frusta ALIAS frusta_shared)
target_include_directories(frusta_shared
                           INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(frusta_shared PRIVATE ${dependencies})
set_target_properties(frusta_shared PROPERTIES OUTPUT_NAME frusta EXPORT_NAME frusta
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
if(NOT APPLE)
  set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
  target_link_options(frusta_shared PRIVATE "LINKER:--version-script=${exports}")
  set_target_properties(frusta_shared PROPERTIES LINK_DEPENDS ${exports})
endif()
