#include "cli/options/sampling_options.h"

#include "base/text.h"
#include "formats/number.h"

#include <string.h>

const char *const layout_names[] = {"standard", "bottom-up", "top-down", "given"};

static bool read_positions(const char *word, frusta_sampling *out, error *err) {
    if (!strchr(word, ',')) {
        const char *const named[] = {layout_names[FRUSTA_LAYOUT_BOTTOM_UP],
                                     layout_names[FRUSTA_LAYOUT_TOP_DOWN], NULL};
        const int choice = choose_word("--sample-positions", word, named, err);
        out->layout = choice ? FRUSTA_LAYOUT_TOP_DOWN : FRUSTA_LAYOUT_BOTTOM_UP;
        return choice >= 0;
    }
    double numbers[2 * FRUSTA_MAX_SAMPLES];
    if (!parse_number_list(word, 2 * (size_t)out->samples, numbers, err)) {
        return fail_within(err, "--sample-positions needs x and y for each of %d samples",
                           out->samples);
    }
    out->layout = FRUSTA_LAYOUT_GIVEN;
    for (int i = 0; i < 2 * out->samples; i++) {
        out->positions[i / 2][i % 2] = (float)numbers[i];
    }
    const char *problem = frusta_sampling_problem(out);
    return !problem || fail(err, "--sample-positions: %s", problem);
}

bool sampling_options_read(const arguments *args, int samples, frusta_sampling *out, error *err) {
    const char *positions = option_text(args, "--sample-positions");
    *out = (frusta_sampling){.samples = samples, .has_resolve = option_given(args, "--resolve")};
    if (!samples && (positions || out->has_resolve)) {
        return fail(err, "%s needs --samples 2, 4, 8 or 16",
                    positions ? "--sample-positions" : "--resolve");
    }
    const char *resolves[FRUSTA_RESOLVE_ANY + 2] = {0};
    for (frusta_resolve each = 0; each <= FRUSTA_RESOLVE_ANY; each++) {
        resolves[each] = frusta_resolve_name(each);
    }
    int resolve = FRUSTA_RESOLVE_SAMPLE_ZERO;
    const bool ok = option_choice(args, "--resolve", resolves, &resolve, err);
    out->resolve = (frusta_resolve)resolve;
    return ok && (!positions || read_positions(positions, out, err));
}
