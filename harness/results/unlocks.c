#include "results/unlocks.h"

#include <stdlib.h>

static int best_first(const void *left, const void *right) {
    const unlock *a = left, *b = right;
    if (a->alone != b->alone) {
        return a->alone < b->alone ? 1 : -1;
    }
    return a->in_all != b->in_all ? (a->in_all < b->in_all ? 1 : -1)
                                  : strcmp(a->feature, b->feature);
}

size_t run_unlocks(const run_record *run, unlock out[MOST_UNLOCKS]) {
    size_t count = 0;
    for (size_t i = 0; i < run->check_count; i++) {
        const char *needs = run->checks[i].finding.needs;
        for (const char *word = needs; *word; word += strspn(word, ", ")) {
            const size_t length = strcspn(word, ", ");
            unlock found = {0};
            snprintf(found.feature, sizeof found.feature, "%.*s", (int)length, word);
            word += length;
            size_t at = 0;
            while (at < count && strcmp(out[at].feature, found.feature) != 0) {
                at++;
            }
            if (at == count && count < MOST_UNLOCKS) {
                out[count++] = found;
            }
            if (at < count) {
                out[at].alone += length == strlen(needs);
                out[at].in_all++;
            }
        }
    }
    qsort(out, count, sizeof *out, best_first);
    return count;
}
