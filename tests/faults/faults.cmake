# The fault-injecting EGL library. Tests find it at FAULT_LIBRARY.
file(GLOB fault_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/library/*.c)
add_library(faulty_egl MODULE ${fault_sources} ${CMAKE_CURRENT_LIST_DIR}/chosen.c)
target_include_directories(faulty_egl PRIVATE . ${PROJECT_SOURCE_DIR}/harness)
target_include_directories(faulty_egl SYSTEM PRIVATE ${FRUSTA_GL_INCLUDE_DIR}
                                                     ${FRUSTA_EGL_INCLUDE_DIR})
target_link_libraries(faulty_egl PRIVATE m ${CMAKE_DL_LIBS})
target_link_options(faulty_egl PRIVATE
                    "LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/library/exports.map")
target_compile_definitions(test_support PUBLIC FAULT_LIBRARY="$<TARGET_FILE:faulty_egl>")
add_dependencies(test_support faulty_egl)

# The fault-injecting Vulkan loader. Tests put FAULT_LOADER_DIRECTORY on LD_LIBRARY_PATH.
find_library(FRUSTA_VULKAN_LOADER libvulkan.so.1)
if(FRUSTA_WITH_VULKAN AND FRUSTA_VULKAN_IS_RECENT AND FRUSTA_VULKAN_LOADER)
  add_library(faulty_vulkan MODULE ${CMAKE_CURRENT_LIST_DIR}/vulkan/loader.c
                                   ${CMAKE_CURRENT_LIST_DIR}/vulkan/hooks.c ${CMAKE_CURRENT_LIST_DIR}/chosen.c)
  set_target_properties(faulty_vulkan PROPERTIES OUTPUT_NAME vulkan SUFFIX .so.1 C_VISIBILITY_PRESET hidden
                                                 LIBRARY_OUTPUT_DIRECTORY faulty_vulkan)
  target_include_directories(faulty_vulkan PRIVATE . ${PROJECT_SOURCE_DIR}/harness)
  target_include_directories(faulty_vulkan SYSTEM PRIVATE ${FRUSTA_VULKAN_INCLUDE_DIR})
  target_compile_definitions(faulty_vulkan PRIVATE REAL_LOADER="${FRUSTA_VULKAN_LOADER}")
  target_link_libraries(faulty_vulkan PRIVATE m ${CMAKE_DL_LIBS})
  target_compile_definitions(test_support
                             PUBLIC FAULT_LOADER_DIRECTORY="$<TARGET_FILE_DIR:faulty_vulkan>")
  add_dependencies(test_support faulty_vulkan)
endif()
