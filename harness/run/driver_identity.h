/* What a driver is, and which release of it, from the strings that it reports. Their wording
 * changes between releases; the names in them do not. */
#ifndef HARNESS_RUN_DRIVER_IDENTITY_H
#define HARNESS_RUN_DRIVER_IDENTITY_H

#include <stdbool.h>

/* `kind` names the driver, then what it runs on: "llvmpipe", "zink on llvmpipe". The first name is
 * the renderer string's first word, or "mesa" for any of Mesa's. The rest are later words. */
bool driver_is(const char *kind, const char *renderer, const char *version);

typedef struct release {
    long part[3]; /* all 0 if it is not known */
} release;

/* From "22.3" or "22.3.6" and nothing more. */
bool release_parse(const char *word, release *out);
/* The number that follows GL's own in a version string: Mesa's, ANGLE's or a vendor's. */
release release_of_driver(const char *version);
/* Negative if `a` is the earlier, 0 if they are the same. */
int release_compare(release a, release b);

#endif
