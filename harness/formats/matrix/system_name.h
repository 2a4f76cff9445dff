/* A named convention as users write it. */
#ifndef HARNESS_FORMATS_MATRIX_SYSTEM_NAME_H
#define HARNESS_FORMATS_MATRIX_SYSTEM_NAME_H

#include "formats/matrix/printed/pasted.h"

#include <frusta/system.h>

/* NULL for an unknown name, with a message that gives the nearest one, or all of them. */
const frusta_system *system_from_word(const char *word, error *err);

/* What follows "convention="; NULL for any other word. */
const char *convention_in_word(const char *word);

/* The system that a command's convention= words name. NULL unless they agree on one. */
const frusta_system *system_in_words(const char *const *words, size_t count);

/* Where the text left the order open, reads a system for row vectors as it prints: each four
 * numbers are then a column of frusta's matrix. `system` may be NULL. */
void read_as_system_prints(const frusta_system *system, printed_matrix *printed);

#endif
