/* What the values of the library's enums are called, in files and options. Each ends with NULL. */
#ifndef HARNESS_FORMATS_NAMES_H
#define HARNESS_FORMATS_NAMES_H

extern const char *const precision_names[], *const api_names[], *const depth_format_names[];

#endif
