/* What every other header needs: version, linkage and status codes.
 *
 * Rules of the whole API:
 * - A descriptor's zero value is its default. Initialise with {0} or designated initialisers.
 * - Members named `reserved` must be zero; later releases give them meaning. Enums only grow.
 *   A `reserved` member that is set, or an unknown enum value, is FRUSTA_ERROR_INVALID. A function
 *   that returns no status gives NaN, or says what else it gives.
 * - No function keeps global state, reads a file or prints, so any thread may call any of them. */
#ifndef FRUSTA_BASE_H
#define FRUSTA_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FRUSTA_VERSION "0.2.0"

#if defined(__GNUC__)
#define FRUSTA_API __attribute__((visibility("default")))
#else
#define FRUSTA_API
#endif

#ifdef __cplusplus
#define FRUSTA_BEGIN_DECLS extern "C" {
#define FRUSTA_END_DECLS }
#else
#define FRUSTA_BEGIN_DECLS
#define FRUSTA_END_DECLS
#endif

FRUSTA_BEGIN_DECLS

typedef enum frusta_status {
    FRUSTA_OK = 0,
    FRUSTA_ERROR_INVALID,  /* a parameter that the operation is not defined for */
    FRUSTA_ERROR_SINGULAR, /* no inverse, or a divide by w = 0 */
    FRUSTA_ERROR_LIMIT,    /* past one of the FRUSTA_MAX_* limits */
    FRUSTA_ERROR_MEMORY
} frusta_status;

/* A static phrase, such as "out of memory". */
FRUSTA_API const char *frusta_status_text(frusta_status status);

/* The version of the library that is loaded, as FRUSTA_VERSION is the header's. */
FRUSTA_API const char *frusta_version(void);

FRUSTA_END_DECLS

#endif
