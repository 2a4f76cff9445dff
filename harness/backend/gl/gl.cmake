# Headers only: drivers and GLU are opened at run time.
find_path(FRUSTA_GL_INCLUDE_DIR GL/glext.h REQUIRED)
find_path(FRUSTA_EGL_INCLUDE_DIR EGL/eglext.h REQUIRED)
target_include_directories(harness SYSTEM PUBLIC ${FRUSTA_GL_INCLUDE_DIR} ${FRUSTA_EGL_INCLUDE_DIR})
# glu.c says why.
target_link_options(harness INTERFACE "LINKER:--dynamic-list=${CMAKE_CURRENT_LIST_DIR}/glu.symbols")
