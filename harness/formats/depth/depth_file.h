/* Saving depth for other programs to read. */
#ifndef HARNESS_FORMATS_DEPTH_DEPTH_FILE_H
#define HARNESS_FORMATS_DEPTH_DEPTH_FILE_H

#include "formats/depth/picture.h"

typedef enum depth_file_kind {
    DEPTH_FILE_PNG = 0, /* 16-bit grey */
    DEPTH_FILE_PFM,     /* binary32 */
    DEPTH_FILE_NPY,     /* binary32 */
    DEPTH_FILE_VIEW     /* an 8-bit PNG, stretched for looking at */
} depth_file_kind;

/* By the extension, in any letter case. */
bool depth_file_kind_of(const char *path, depth_file_kind *kind, error *err);

bool write_depth_file(const char *path, depth_file_kind kind, const depth_view *view, error *err);

#endif
