file(GLOB repro_parts CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/parts/*.inc)
embed_files(repro_parts ${repro_parts})
