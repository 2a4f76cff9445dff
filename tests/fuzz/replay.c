/* Feeds a fuzz target the files named on the command line, so that its corpus is an ordinary test.
 */
#include "fuzz.h"

#include "os/file.h"

#include <stdlib.h>

int main(int count, char **paths) {
    if (count < 2) {
        fprintf(stderr, "%s: the corpus is empty\n", paths[0]);
        return EXIT_FAILURE;
    }
    for (int i = 1; i < count; i++) {
        bytes content;
        error err;
        fprintf(stderr, "%s\n", paths[i]);
        if (!read_bytes(paths[i], (size_t)1 << 24, &content, &err)) {
            fprintf(stderr, "%s\n", err.message);
            return EXIT_FAILURE;
        }
        LLVMFuzzerTestOneInput((const uint8_t *)content.data, content.size);
        free(content.data);
    }
    return EXIT_SUCCESS;
}
