file(RELATIVE_PATH data_from_program ${CMAKE_INSTALL_FULL_BINDIR}
     ${CMAKE_INSTALL_FULL_DATADIR}/frusta)
set_source_files_properties(
  ${CMAKE_CURRENT_LIST_DIR}/data_directory.c
  PROPERTIES COMPILE_DEFINITIONS
             "DATA_FROM_PROGRAM=\"${data_from_program}\";DATA_IN_SOURCE=\"${PROJECT_SOURCE_DIR}\"")
