#include "backend/adapter/outputs.h"

#include "backend/adapter/request.h"
#include "base/binary.h"
#include "base/json.h"
#include "base/memory.h"
#include "os/paths.h"

#include <stdlib.h>

static const char *const keys[OUTPUT_COUNT] = {"output", "ids_output", "probe_output",
                                               "clip_output"};

void outputs_request(outputs *files, const char *stem, json_t *request) {
    const declaration *declared = files->declared;
    const char *const extensions[OUTPUT_COUNT] = {
        [OUTPUT_DEPTH] = declared->extension,
        [OUTPUT_IDS] = declares(declared, "ids") ? "ids" : NULL,
        [OUTPUT_PROBE] = files->scene->probe ? "probe" : NULL,
        [OUTPUT_CLIP] = declares(declared, "clip_coordinates") ? "clip" : NULL};
    for (output_kind kind = 0; kind < OUTPUT_COUNT; kind++) {
        if (extensions[kind]) {
            files->paths[kind] = format_string("%s.%s", stem, extensions[kind]);
            json_object_set_new(request, keys[kind], json_from_text(files->paths[kind]));
        }
    }
}

void outputs_remove(outputs *files) {
    for (output_kind kind = 0; kind < OUTPUT_COUNT; kind++) {
        if (files->paths[kind]) {
            remove(files->paths[kind]);
        }
        free(files->paths[kind]);
        files->paths[kind] = NULL;
    }
}

static bool was_written(const outputs *files, output_kind kind, size_t *size, error *err) {
    return path_kind_of(files->paths[kind], size) == REGULAR_FILE ||
           fail(err, "it answered \"done\", but wrote no file at \"%s\"", keys[kind]);
}

static const char *question_on(frusta_interval strays, double largest) {
    if (strays.lo >= -largest && strays.hi < 0) {
        return "is it mapped from -1..1, and clamped?";
    }
    return strays.hi < 4 * largest && strays.lo > -largest
               ? "is it clamped, and is the rest of the image \"clear_depth\"?"
               : "is it little-endian and of the declared type, and is the rest of the image "
                 "\"clear_depth\"?";
}

static bool take_depths(depth_dump *dump, double largest, frusta_observation *image, error *err) {
    const frusta_interval strays = dump->stray_values;
    if (dump->strays) {
        return fail(
            err,
            "%zu pixels hold values from %.9g to %.9g, but a stored depth is from 0 to %.0f; %s",
            dump->strays, strays.lo, strays.hi, largest, question_on(strays, largest));
    }
    *image = dump_observation(dump);
    dump->lo = dump->hi = NULL;
    return true;
}

/* *top_down tells the order of this file's rows, which the other images share. */
static bool read_depths(const outputs *files, frusta_observation *image, bool *top_down,
                        error *err) {
    const char *path = files->paths[OUTPUT_DEPTH];
    dump_options options = files->declared->dump;
    options.format = files->format;
    bytes file = {0};
    samples values = {0};
    depth_dump dump = {0};
    if (!was_written(files, OUTPUT_DEPTH, NULL, err)) {
        return false;
    }
    const bool ok =
        read_bytes(path, dump_size_limit(files->scene), &file, err) &&
        dump_decode(&file, path, files->scene, &options, &values, err) &&
        dump_interpret(&values, files->scene, &options, &dump, err) &&
        take_depths(&dump, sample_is_float(values.type) ? 1 : frusta_depth_encode(files->format, 1),
                    image, err);
    *top_down = options.rows ? options.rows == ROWS_TOP_DOWN : values.top_down;
    dump_free(&dump);
    free(values.owned);
    free(file.data);
    return ok || fail_within(err, "its \"%s\"", keys[OUTPUT_DEPTH]);
}

typedef struct raw_layout {
    size_t rows, row_length; /* in numbers */
    size_t number_size;
    bool top_down;
} raw_layout;

/* Little-endian numbers, returned in the host's order and bottom row first. NULL on failure. */
static void *read_raw(const outputs *files, output_kind kind, raw_layout layout, error *err) {
    const size_t row_size = layout.row_length * layout.number_size;
    size_t size = 0;
    bytes file = {0};
    if (!was_written(files, kind, &size, err) ||
        (size == layout.rows * row_size && !read_bytes(files->paths[kind], size, &file, err))) {
        return NULL;
    }
    if (size != layout.rows * row_size || file.size != size) {
        fail(err, "its \"%s\" has %zu bytes; expected %zu numbers of %zu bytes each", keys[kind],
             size, layout.rows * layout.row_length, layout.number_size);
        free(file.data);
        return NULL;
    }
    char *numbers = allocate(size, 1);
    const size_t reverse = host_is_big_endian() ? layout.number_size - 1 : 0;
    for (size_t row = 0; row < layout.rows; row++) {
        const char *from = file.data + (layout.top_down ? layout.rows - 1 - row : row) * row_size;
        for (size_t i = 0; i < row_size; i++) {
            numbers[row * row_size + i] = from[i ^ reverse];
        }
    }
    free(file.data);
    return numbers;
}

static bool read_ids(const outputs *files, bool top_down, frusta_observation *image, error *err) {
    const frusta_scene *scene = files->scene;
    const raw_layout layout = {(size_t)scene->height, (size_t)scene->width, sizeof(uint16_t),
                               top_down};
    image->ids = read_raw(files, OUTPUT_IDS, layout, err);
    for (size_t i = 0; image->ids && i < layout.rows * layout.row_length; i++) {
        if (image->ids[i] > scene->draw_count) {
            return fail(err, "its \"%s\" holds the id %u, but the last draw's is %zu",
                        keys[OUTPUT_IDS], image->ids[i], scene->draw_count);
        }
    }
    return image->ids != NULL;
}

static bool read_probe(const outputs *files, bool top_down, frusta_observation *image, error *err) {
    const frusta_scene *scene = files->scene;
    const raw_layout layout = {(size_t)scene->height, 4 * (size_t)scene->width, sizeof(float),
                               top_down};
    image->probe = read_raw(files, OUTPUT_PROBE, layout, err);
    return image->probe != NULL;
}

static bool read_clip(const outputs *files, observation *out, error *err) {
    const frusta_scene *scene = files->scene;
    raw_layout layout = {.rows = 1, .number_size = sizeof(float)};
    for (size_t i = 0; i < scene->draw_count; i++) {
        layout.row_length += 4 * geometry_sent(files->declared, &scene->draws[i]).vertex_count;
    }
    float *all = read_raw(files, OUTPUT_CLIP, layout, err);
    if (!all) {
        return false;
    }
    out->draws = allocate(scene->draw_count, sizeof *out->draws);
    out->draw_count = scene->draw_count;
    const float *next = all;
    for (size_t i = 0; i < scene->draw_count; i++) {
        const sent_geometry sent = geometry_sent(files->declared, &scene->draws[i]);
        const size_t count = 4 * sent.vertex_count;
        if (sent.keeps_vertices) {
            out->draws[i].clip = memcpy(allocate(count, sizeof *next), next, count * sizeof *next);
        }
        next += count;
    }
    free(all);
    return true;
}

bool outputs_read(const outputs *files, observation *out, error *err) {
    bool top_down = false;
    const bool wants_clip = files->paths[OUTPUT_CLIP] && files->wanted == OBSERVE_STAGES;
    return read_depths(files, &out->image, &top_down, err) &&
           (!files->paths[OUTPUT_IDS] || read_ids(files, top_down, &out->image, err)) &&
           (!files->paths[OUTPUT_PROBE] || read_probe(files, top_down, &out->image, err)) &&
           (!wants_clip || read_clip(files, out, err));
}
