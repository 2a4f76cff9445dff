/* Why a text holds no matrix. */
#ifndef HARNESS_FORMATS_MATRIX_REFUSAL_H
#define HARNESS_FORMATS_MATRIX_REFUSAL_H

#include "base/error.h"
#include "formats/matrix/printed/find.h"

/* Describes what comes closest to one, in a search that found none. Returns false. */
bool refuse_no_matrix(const matrix_search *s, bool takes_smaller, error *err);

#endif
