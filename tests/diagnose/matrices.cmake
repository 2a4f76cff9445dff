target_sources(test_diagnose_planted_matrices PRIVATE diagnose/planted_product.c
                                                      diagnose/planted_matrix_mistakes.c)
