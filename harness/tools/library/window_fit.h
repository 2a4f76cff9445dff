/* Mistakes of some size in project and unproject. One point cannot tell a shift from a scale, nor
 * either from noise, so these are fitted to all of a function's failures at once. */
#ifndef HARNESS_TOOLS_LIBRARY_WINDOW_FIT_H
#define HARNESS_TOOLS_LIBRARY_WINDOW_FIT_H

#include "tools/library/library.h"

/* If one such mistake explains most of the failures, and more than have a cause already, it becomes
 * the diagnosis of each that it explains. */
void fit_window_mistake(function_report *function, const frusta_model *precision_model);

#endif
