embed_files(page ${CMAKE_CURRENT_LIST_DIR}/page/page.css ${CMAKE_CURRENT_LIST_DIR}/page/page.js)
