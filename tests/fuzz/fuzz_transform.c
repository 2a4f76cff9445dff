/* A transform that is accepted, as words or as JSON, must have a finite matrix and radii that are
 * numbers. JSON is also tried as an adapter's declaration. */
#include "fuzz.h"

#include "base/memory.h"
#include "tools/library/library_function.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void use(const frusta_transform *t) {
    frusta_bounded_mat4 bounds, inverse;
    if (frusta_transform_bounds(t, NULL, &bounds) != FRUSTA_OK) {
        abort();
    }
    const bool regular = frusta_bounded_inverse(&bounds, NULL, &inverse) == FRUSTA_OK;
    for (int i = 0; i < 16; i++) {
        if (!isfinite(bounds.nominal.m[i]) || !(bounds.radius[i] >= 0) ||
            (regular && !(inverse.radius[i] >= 0))) {
            abort();
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *content = memcpy(allocate(size + 1, 1), data, size), *rest = NULL;
    frusta_transform steps[4];
    error err;
    json_t *json = json_loads(content, 0, NULL);
    if (json) {
        if (transform_from_json(json, steps, &err)) {
            use(steps);
        }
        library_function *functions = NULL;
        size_t count = 0;
        read_declaration(json, &functions, &count, &err);
        free(functions);
        json_decref(json);
    }
    const char *words[32];
    size_t count = 0;
    for (char *word = strtok_r(content, " \n", &rest); word && count < COUNT_OF(words);
         word = strtok_r(NULL, " \n", &rest)) {
        words[count++] = word;
    }
    frusta_transforms list;
    if (transforms_from_words(words, count, steps, COUNT_OF(steps), &list, &err)) {
        for (size_t i = 0; i < list.count; i++) {
            use(&steps[i]);
        }
    }
    free(content);
    return 0;
}
