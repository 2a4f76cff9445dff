add_executable(sample_page ${CMAKE_CURRENT_LIST_DIR}/sample_page.c)
target_link_libraries(sample_page PRIVATE test_support)
