/* Whatever is read as a matrix must have usable radii. */
#include "fuzz.h"

#include "base/encoding.h"
#include "base/memory.h"
#include "formats/matrix/printed/pasted.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *content = memcpy(allocate(size + 1, 1), data, size);
    printed_matrix printed;
    error err = {0};
    bytes decoded = {content, size};
    const matrix_text_options options = {.takes_smaller = true, .nth = size % 3};
    if (decode_text_around_numbers(&decoded, &err) &&
        matrix_from_text(decoded.data, &options, &printed, &err)) {
        for (int i = 0; i < 16; i++) {
            if (!(printed.matrix.radius[i] >= 0)) {
                abort();
            }
        }
    } else if (!err.message[0]) {
        abort();
    }
    free(decoded.data);
    return 0;
}
