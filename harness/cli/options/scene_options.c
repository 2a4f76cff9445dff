#include "cli/options/scene_options.h"

#include "base/memory.h"
#include "formats/number.h"
#include "report/print.h"
#include "suite/suite.h"

#include <math.h>

static const option options[] = {SCENE_OPTIONS};

static bool read_size(const char *word, scene_options *out, error *err) {
    double size[2];
    if (!parse_number_list(word, 2, size, &(error){0}) || size[0] != floor(size[0]) ||
        size[1] != floor(size[1])) {
        return fail(err, "--size: expected a width and a height, as in 1280x720, not \"%s\"", word);
    }
    if (fmin(size[0], size[1]) < 1 || fmax(size[0], size[1]) > FRUSTA_MAX_SIZE) {
        return fail(err, "--size: %s is past the limit: each side must be from 1 to %d", word,
                    FRUSTA_MAX_SIZE);
    }
    out->width = (int)size[0];
    out->height = (int)size[1];
    return true;
}

static bool check_they_apply(const arguments *args, error *err) {
    for (size_t i = 0; i < args->word_count; i++) {
        if (names_gltf(args->words[i])) {
            return true;
        }
    }
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        if (option_given(args, options[i].name)) {
            return fail(err, "%s is for a .gltf or .glb scene; a JSON scene states this itself",
                        options[i].name);
        }
    }
    return true;
}

bool scene_options_read(const arguments *args, scene_options *out, error *err) {
    const char *size = option_text(args, "--size");
    const char *shift = option_text(args, "--shift");
    int aspect = ASPECT_FIT;
    *out = (scene_options){.camera = option_text(args, "--camera"),
                           .scene = option_text(args, "--scene"),
                           .double_sided = option_given(args, "--double-sided"),
                           .opaque_only = option_given(args, "--opaque-only"),
                           .reversed_z = option_given(args, "--reversed-z")};
    const bool ok =
        check_they_apply(args, err) && (!size || read_size(size, out, err)) &&
        (!shift || parse_number_list(shift, 2, out->shift, err) || fail_within(err, "--shift")) &&
        option_choice(args, "--aspect", gltf_aspect_names, &aspect, err);
    out->aspect = (gltf_aspect)aspect;
    return ok;
}

void scene_options_to_words(const arguments *args, text *out) {
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        if (option_given(args, options[i].name)) {
            text_add(out, " %s%s", options[i].name, options[i].value ? " " : "");
            if (options[i].value) {
                text_add_shell_word(out, option_text(args, options[i].name));
            }
        }
    }
}

void print_scene_notes(const char *source, const char *notes) {
    while (notes && *notes) {
        const int length = (int)strcspn(notes, "\n");
        print_formatted(stderr, "frusta: note: %s: %.*s\n", source, length, notes);
        notes += length + 1;
    }
}

bool scene_from_arguments(const arguments *args, const char *source, scene_file *out, error *err) {
    scene_options chosen;
    if (!scene_options_read(args, &chosen, err) || !scene_read_with(source, &chosen, out, err)) {
        return false;
    }
    print_scene_notes(source, out->notes);
    return true;
}
