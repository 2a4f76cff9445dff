/* One number, as programs print it. */
#ifndef HARNESS_FORMATS_MATRIX_NUMERAL_H
#define HARNESS_FORMATS_MATRIX_NUMERAL_H

#include "formats/matrix/printed/number_scan.h"

/* A copy of UTF-8 text without terminal escapes, with typographic signs and spaces made plain and
 * every box-drawing character a bar. The caller frees it. */
char *plain_number_text(const char *original, bool *had_box);

bool is_word_character(char c);

/* Fills in the value and digits of the number at `at`. Returns its end, or NULL if none is there.
 */
const char *scan_numeral(const char *at, char point, printed_number *number);

#endif
