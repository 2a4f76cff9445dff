# Only Assimp's headers are used here: the library is opened when a scene needs it.
option(FRUSTA_WITH_ASSIMP "Read meshes through Assimp, if it is found" ON)
if(FRUSTA_WITH_ASSIMP)
  pkg_check_modules(ASSIMP assimp)
endif()
if(FRUSTA_WITH_ASSIMP AND ASSIMP_FOUND)
  string(REGEX MATCH "^[0-9]+" assimp_major "${ASSIMP_VERSION}")
  target_include_directories(harness SYSTEM PRIVATE ${ASSIMP_INCLUDE_DIRS})
  target_compile_definitions(harness PUBLIC FRUSTA_ASSIMP_LIBRARY="libassimp.so.${assimp_major}")
endif()

# Assimp throws and catches C++ exceptions, which AddressSanitizer allows only if the C++ runtime
# was there when the program started.
if(FRUSTA_WITH_ASSIMP AND ASSIMP_FOUND AND CMAKE_C_FLAGS MATCHES "-fsanitize=[^ ]*address")
  target_link_libraries(harness PUBLIC -Wl,--push-state,--no-as-needed,-lstdc++,--pop-state)
endif()
