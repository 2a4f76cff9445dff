/* Whatever is read as a matrix must have usable radii. */
#include "fuzz.h"

#include "base/memory.h"
#include "formats/matrix/pasted.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *content = memcpy(allocate(size + 1, 1), data, size);
    printed_matrix printed;
    error err = {0};
    if (matrix_from_text(content, NULL, &printed, &err)) {
        for (int i = 0; i < 16; i++) {
            if (!(printed.matrix.radius[i] >= 0)) {
                abort();
            }
        }
    } else if (!err.message[0]) {
        abort();
    }
    free(content);
    return 0;
}
