#include "cli/options/camera_factors.h"

#include "base/memory.h"
#include "cli/options/scene_options.h"
#include "formats/matrix/system_name.h"
#include "os/file.h"
#include "os/paths.h"
#include "tools/library/matrix_view.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

/* A kind's name is never a file, and nor is a value such as 1,2,3, 0.5 or near=0.1. */
static bool is_file_word(const char *word) {
    error ignored;
    double number = 0;
    if (choose_word("transform", word, TRANSFORM_KINDS, &ignored) >= 0 ||
        parse_number(word, &number, &ignored)) {
        return false;
    }
    return strcmp(word, "-") == 0 || path_exists(word) ||
           (!strpbrk(word, "=,") && strpbrk(word, "./"));
}

/* Scenes */

static bool names_scene(const char *word) {
    if (!is_file_word(word) || strcmp(word, "-") == 0) {
        return false;
    }
    if (names_gltf(word) || !path_exists(word)) { /* FILE#VARIANT, or a built-in scene */
        return names_gltf(word) || strchr(word, '#') || !strchr(word, '.');
    }
    const char *extension = strrchr(word, '.');
    if (!extension || strcasecmp(extension, ".json") != 0) {
        return false;
    }
    bytes content;
    error ignored;
    if (!read_text(word, MATRIX_TEXT_LIMIT, &content, &ignored)) {
        return true; /* too large for a matrix */
    }
    const bool has_draws = strstr(content.data, "\"draws\"") != NULL;
    free(content.data);
    return has_draws;
}

static void add_steps(camera_factors *out, const frusta_transforms *list) {
    for (size_t i = 0; i < list->count; i++) {
        out->steps[out->count++] = list->steps[i];
    }
}

static bool take_scene(const arguments *args, const frusta_scene *scene, camera_factors *out,
                       json_t *notes, error *err) {
    static const frusta_draw plain = {0};
    const bool chosen = option_given(args, "--draw");
    long long index = 0;
    while (index < (long long)scene->draw_count && scene->draws[index].primitive == FRUSTA_CLEAR) {
        index++;
    }
    if (!option_integer(args, "--draw", 0, (long long)scene->draw_count - 1, &index, err)) {
        return false;
    }
    const frusta_draw *draw = index < (long long)scene->draw_count ? &scene->draws[index] : &plain;
    const frusta_state *state = &draw->state;
    if (state->log_depth_far > 0 ||
        (state->has_depth_range && (state->depth_range[0] != 0 || state->depth_range[1] != 1))) {
        return fail(err, "draws[%lld] has %s, which a question cannot take", index,
                    state->log_depth_far > 0 ? "logarithmic depth" : "a depth range of its own");
    }
    add_steps(out, &scene->projection);
    out->projection_count = out->count;
    add_steps(out, &scene->view);
    add_steps(out, chosen ? &draw->model : &plain.model);
    out->system = scene->system;
    out->height = scene->height;
    out->viewport = frusta_draw_viewport(scene, draw);
    out->state = (frusta_state){.clip_depth = state->clip_depth, .upper_left = state->upper_left};
    add_sentence(notes, "points are in %s, and the state is that of draw %lld",
                 chosen ? "the draw's object space" : "the scene's world space", index);
    return true;
}

static bool read_scene(const arguments *args, camera_factors *out, json_t *notes, error *err) {
    scene_file file;
    if (args->word_count > 1) {
        return fail(err, "%s is a scene, which is the whole camera, but \"%.60s\" follows it",
                    args->words[0], args->words[1]);
    }
    if (!scene_from_arguments(args, args->words[0], &file, err)) {
        return false;
    }
    const bool ok = take_scene(args, &file.scene, out, notes, err);
    scene_free(&file);
    return ok || fail_within(err, "%s", args->words[0]);
}

/* Printed matrices */

/* The w row of a camera is (0, 0, 0, 1), or its first three numbers are a unit vector. */
static bool has_usual_w_row(const frusta_mat4 *matrix) {
    const double *m = matrix->m, length = hypot(hypot(m[3], m[7]), m[11]);
    return length == 0 || fabs(length - 1) < 0.01;
}

static bool read_file(const arguments *args, const char *const *words, size_t count,
                      camera_factors *out, json_t *notes, error *err) {
    printed_matrix printed;
    frusta_transform *step = &out->steps[out->count], pose;
    if (!read_matrix_argument(args, words[0], &printed, err)) {
        return false;
    }
    const frusta_mat4 *matrix = &printed.matrix.nominal, turned = frusta_mat4_transpose(matrix);
    bool ok = frame_from_words(out->system, words + 1, count - 1, step, &pose, err);
    for (int i = 0; i < 16 && ok; i++) {
        ok = isfinite(matrix->m[i]) || fail(err, "the matrix holds NaN or infinity");
    }
    if (ok && !option_given(args, "--order") && !has_usual_w_row(matrix) &&
        has_usual_w_row(&turned)) {
        const bool rows = printed.order == FRUSTA_ROW_MAJOR;
        ok = fail(err,
                  "ambiguous: each four numbers were read as a %s, but it is the transpose that "
                  "looks like a camera; say --order %s, or --order %s to keep it",
                  rows ? "row" : "column", rows ? "column" : "row", rows ? "row" : "column");
    }
    if (!ok) {
        return fail_within(err, "%s", input_name(words[0]));
    }
    *step = (frusta_transform){
        .kind = FRUSTA_MATRIX, .convention = step->convention, .matrix = *matrix};
    memcpy(out->printing[out->count++], printed.matrix.radius, sizeof printed.matrix.radius);
    text how = {0};
    add_how_read(&how, &printed);
    how.data[0] = (char)tolower((unsigned char)how.data[0]);
    add_sentence(notes, "%s was %.*s", input_name(words[0]), (int)strcspn(how.data, "\n") - 1,
                 how.data);
    free(how.data);
    return true;
}

/* A file owns the KEY=VALUE words after it. A transform's words run to the next file. */
static size_t length_of_part(const char *const *words, size_t count) {
    const bool is_file = is_file_word(words[0]);
    size_t length = 1;
    while (length < count && !is_file_word(words[length]) &&
           (!is_file || strchr(words[length], '='))) {
        length++;
    }
    return length;
}

static bool read_product(const arguments *args, camera_factors *out, json_t *notes, error *err) {
    static const char *const for_scenes[] = {"--draw", "--camera", "--scene", "--aspect",
                                             "--reversed-z"};
    for (size_t i = 0; i < COUNT_OF(for_scenes); i++) {
        if (option_given(args, for_scenes[i])) {
            return fail(err, "%s is for a scene, but the camera is a product", for_scenes[i]);
        }
    }
    out->system = system_in_words(args->words, args->word_count);
    for (size_t first = 0; first < args->word_count;) {
        const char *const *words = args->words + first;
        const size_t count = length_of_part(words, args->word_count - first);
        frusta_transforms read = {0};
        if (out->count == FRUSTA_MAX_STEPS) {
            return fail(err, "a product has at most %d steps", FRUSTA_MAX_STEPS);
        }
        if (is_file_word(words[0])
                ? !read_file(args, words, count, out, notes, err)
                : !transforms_from_words_under(&(transform_defaults){.system = out->system}, words,
                                               count, out->steps + out->count,
                                               FRUSTA_MAX_STEPS - out->count, &read, err)) {
            return false;
        }
        out->count += read.count;
        first += count;
    }
    return true;
}

/* As in --point 1 2 3, whose last two words then seem to belong to the camera. */
static bool hint_at_loose_number(const arguments *args, error *err) {
    const error cause = *err;
    for (size_t i = 1; i < args->word_count && strstr(cause.message, "KEY=VALUE"); i++) {
        double number = 0;
        error ignored;
        if (parse_number(args->words[i], &number, &ignored)) {
            return fail(err, "%.900s; write a list of numbers as one word, as in 1,2,-3",
                        cause.message);
        }
    }
    return false;
}

bool camera_factors_read(const arguments *args, camera_factors *out, json_t *notes, error *err) {
    if (args->word_count == 0) {
        return fail(err, "give a camera: a scene, a file that holds a matrix, or words such as "
                         "perspective fovy=60 aspect=16/9 near=0.1 far=100");
    }
    return (names_scene(args->words[0]) ? read_scene : read_product)(args, out, notes, err) ||
           hint_at_loose_number(args, err);
}
