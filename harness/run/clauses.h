/* Cases cite desktop GL. An ES driver answers to its own specification, which is numbered apart. */
#ifndef HARNESS_RUN_CLAUSES_H
#define HARNESS_RUN_CLAUSES_H

#include "backend/backend.h"

/* Clauses parted by semicolons, as the specification of a driver with this version string numbers
 * them; that may be NULL. One that is not known stays as it is. The caller frees the result. */
char *clauses_for(const char *clauses, render_path path, const char *version);

#endif
