include(CMakePackageConfigHelpers)

set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/frusta)
install(TARGETS frusta_shared EXPORT frusta INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ../reference/include/frusta TYPE INCLUDE)
install(EXPORT frusta NAMESPACE frusta:: FILE frusta-targets.cmake DESTINATION ${package_directory})
write_basic_package_version_file(frusta-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES frusta-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/frusta-config-version.cmake
        DESTINATION ${package_directory})

# Paths from the .pc file itself, so that the installation can be moved.
file(RELATIVE_PATH include_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(frusta.pc.in frusta.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/frusta.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES ../LICENSE TYPE DOC RENAME copyright)

if(NOT FRUSTA_BUILD_HARNESS)
  return()
endif()

install(TARGETS program)
install(DIRECTORY ../cases ../golden DESTINATION ${CMAKE_INSTALL_DATADIR}/frusta)

# The link is relative, so that the installation can be moved.
install(DIRECTORY ../browser DESTINATION ${CMAKE_INSTALL_DATADIR}/frusta USE_SOURCE_PERMISSIONS)
file(RELATIVE_PATH data_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR})
file(CREATE_LINK ${data_from_bin}/frusta/browser/frusta-browser
     ${CMAKE_CURRENT_BINARY_DIR}/frusta-browser SYMBOLIC)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/frusta-browser TYPE BIN)

install(DIRECTORY ../docs ../examples TYPE DOC PATTERN node_modules EXCLUDE)
install(FILES ../README.md TYPE DOC)

# Making the man page runs a program of the target's.
if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  add_executable(write_man_page man_page.c)
  target_link_libraries(write_man_page PRIVATE harness)
  add_custom_command(OUTPUT frusta.1 COMMAND write_man_page frusta.1 DEPENDS write_man_page)
  add_custom_target(man_page ALL DEPENDS frusta.1)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/frusta.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

# Only the tarball holds this component.
install(DIRECTORY ../cases ../golden DESTINATION . COMPONENT golden EXCLUDE_FROM_ALL)
install(FILES ../LICENSE ../docs/goldens.md ../docs/scenes.md DESTINATION . COMPONENT golden
        EXCLUDE_FROM_ALL)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_SOURCE_DIR}/packages.cmake)
set(CPACK_PACKAGE_DESCRIPTION
    "Checks whether a maths library, a graphics driver or an engine puts vertices
and depths where they belong, and if not, says why. Holds the frusta program,
its cases and golden data, and libfrusta with its headers.")
include(CPack)
