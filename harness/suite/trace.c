#include "suite/trace.h"

#include "base/memory.h"
#include "base/text.h"

#include <frusta/vertex.h>
#include <math.h>
#include <stdlib.h>

#define BATCH 4096 /* vertices traced at a time */

static const char *const plane_names[FRUSTA_PLANE_USER + FRUSTA_MAX_CLIP_PLANES] = {
    "left",  "right", "bottom", "top",   "near",  "far",   "user0",
    "user1", "user2", "user3",  "user4", "user5", "user6", "user7"};

typedef struct stage {
    const char *name;
    const double *value, *radius; /* radius is NULL where nothing observes the stage */
    size_t count;
} stage;

#define STAGE_COUNT 6

static void list_stages(const frusta_vertex *vertex, stage stages[STAGE_COUNT]) {
    stages[0] = (stage){"object", vertex->object, NULL, 4};
    stages[1] = (stage){"world", vertex->world, NULL, 4};
    stages[2] = (stage){"eye", vertex->eye, vertex->eye_radius, 4};
    stages[3] = (stage){"clip", vertex->clip, vertex->clip_radius, 4};
    stages[4] = (stage){"ndc", vertex->ndc, vertex->ndc_radius, 3};
    stages[5] = (stage){"window", vertex->window, vertex->window_radius, 3};
}

static frusta_mat4 nominal_product(const frusta_transforms *list) {
    frusta_bounded_mat4 product = {0};
    frusta_chain_bounds(list, 1, &(frusta_model){0}, &product);
    return product.nominal;
}

json_t *product_to_json(const frusta_transforms *list) {
    const frusta_mat4 product = nominal_product(list);
    return json_from_doubles(product.m, 16);
}

static void print_planes(FILE *stream, uint32_t planes, const char *quote) {
    const char *separator = "";
    for (size_t i = 0; i < COUNT_OF(plane_names); i++) {
        if (planes >> i & 1) {
            fprintf(stream, "%s%s%s%s", separator, quote, plane_names[i], quote);
            separator = ", ";
        }
    }
}

static void print_json_numbers(FILE *stream, const char *key, const char *suffix,
                               const double *values, size_t count) {
    fprintf(stream, "\"%s%s\": [", key, suffix);
    for (size_t i = 0; i < count; i++) {
        char number[32];
        const char *quote = isfinite(values[i]) ? "" : "\"";
        fprintf(stream, "%s%s%s%s", i > 0 ? ", " : "", quote,
                isnan(values[i]) ? "nan" : format_double(values[i] + 0.0, number), quote);
    }
    fputs("], ", stream);
}

static void print_json_matrix(FILE *stream, const char *key, const frusta_transforms *list) {
    const frusta_mat4 product = nominal_product(list);
    print_json_numbers(stream, key, "", product.m, 16);
}

static void print_json_vertex(FILE *stream, size_t index, const frusta_vertex *vertex, bool first) {
    fprintf(stream, "%s\n  {\"vertex\": %zu, ", first ? "" : ",", index);
    stage stages[STAGE_COUNT];
    list_stages(vertex, stages);
    for (const stage *at = stages; at < stages + STAGE_COUNT; at++) {
        print_json_numbers(stream, at->name, "", at->value, at->count);
        if (at->radius) {
            print_json_numbers(stream, at->name, "_radius", at->radius, at->count);
        }
    }
    fputs("\"outside\": [", stream);
    print_planes(stream, vertex->outside, "\"");
    fputs("], \"doubtful\": [", stream);
    print_planes(stream, vertex->doubtful, "\"");
    fputs("]}", stream);
}

static void print_text_stage(FILE *stream, const stage *at) {
    fprintf(stream, "    %-6s", at->name);
    if (isnan(at->value[0])) {
        fputs("  undefined: w is zero\n", stream);
        return;
    }
    for (size_t i = 0; i < at->count; i++) {
        fprintf(stream, " %14.9g", at->value[i] + 0.0);
    }
    if (at->radius) {
        fprintf(stream, "%*s  +/-", at->count == 3 ? 15 : 0, "");
        for (size_t i = 0; i < at->count; i++) {
            fprintf(stream, " %.1e", at->radius[i]);
        }
    }
    fputc('\n', stream);
}

static void print_text_vertex(FILE *stream, size_t index, const frusta_vertex *vertex, bool first) {
    (void)first;
    fprintf(stream, "  vertex %zu%s", index, vertex->outside ? "; outside: " : "");
    print_planes(stream, vertex->outside, "");
    fputs(vertex->doubtful ? "; may be on either side of: " : "", stream);
    print_planes(stream, vertex->doubtful, "");
    fputc('\n', stream);
    stage stages[STAGE_COUNT];
    list_stages(vertex, stages);
    for (size_t i = 0; i < STAGE_COUNT; i++) {
        print_text_stage(stream, &stages[i]);
    }
}

typedef void vertex_printer(FILE *stream, size_t index, const frusta_vertex *vertex, bool first);

static bool print_vertices(FILE *stream, const frusta_scene *scene, size_t draw,
                           const trace_options *options, vertex_printer *print, error *err) {
    const size_t start = options->one_vertex ? options->vertex : 0;
    const size_t end = options->one_vertex ? start + 1 : scene->draws[draw].vertex_count;
    frusta_vertex *batch = allocate(end - start < BATCH ? end - start : BATCH, sizeof *batch);
    frusta_status status = FRUSTA_OK;
    for (size_t at = start; status == FRUSTA_OK && at < end && !ferror(stream); at += BATCH) {
        const size_t count = end - at < BATCH ? end - at : BATCH;
        status = frusta_trace_vertices(scene, draw, &options->precision_model, at, count, batch);
        for (size_t i = 0; status == FRUSTA_OK && i < count; i++) {
            print(stream, at + i, &batch[i], at + i == start);
        }
    }
    free(batch);
    return status == FRUSTA_OK || fail(err, "draws[%zu]: %s", draw, frusta_status_text(status));
}

static bool is_chosen(const frusta_scene *scene, size_t draw, const trace_options *options) {
    return (!options->one_draw || draw == options->draw) &&
           (!options->one_vertex || options->vertex < scene->draws[draw].vertex_count);
}

static bool check_choice(const frusta_scene *scene, const trace_options *options, error *err) {
    if (options->one_draw && options->draw >= scene->draw_count) {
        return fail(err, "there is no draw %zu: the scene has %zu, counted from 0", options->draw,
                    scene->draw_count);
    }
    bool found = !options->one_vertex;
    for (size_t i = 0; i < scene->draw_count; i++) {
        found = found || is_chosen(scene, i, options);
    }
    return found || fail(err, "there is no vertex %zu; they are counted from 0", options->vertex);
}

bool write_trace_json(FILE *stream, const frusta_scene *scene, const trace_options *options,
                      error *err) {
    if (!check_choice(scene, options, err)) {
        return false;
    }
    fprintf(stream, "{\"format\": 1, \"size\": [%d, %d], ", scene->width, scene->height);
    print_json_matrix(stream, "projection", &scene->projection);
    print_json_matrix(stream, "view", &scene->view);
    fputs("\"draws\": [", stream);
    const char *separator = "";
    for (size_t i = 0; i < scene->draw_count; i++) {
        if (!is_chosen(scene, i, options)) {
            continue;
        }
        json_t *name = json_from_text(scene->draws[i].name);
        fprintf(stream, "%s\n {\"draw\": %zu, \"name\": ", separator, i);
        json_dumpf(name, stream, JSON_ENCODE_ANY);
        json_decref(name);
        fputs(", ", stream);
        print_json_matrix(stream, "model", &scene->draws[i].model);
        fputs("\"vertices\": [", stream);
        if (!print_vertices(stream, scene, i, options, print_json_vertex, err)) {
            return false;
        }
        fputs("]}", stream);
        separator = ",";
    }
    fputs("]}\n", stream);
    return true;
}

bool write_trace_text(FILE *stream, const frusta_scene *scene, const trace_options *options,
                      error *err) {
    bool ok = check_choice(scene, options, err);
    for (size_t i = 0; ok && i < scene->draw_count; i++) {
        if (is_chosen(scene, i, options)) {
            const char *name = scene->draws[i].name;
            fprintf(stream, "draw %zu%s", i, name ? ": " : "");
            print_plain(stream, name ? name : "");
            fputc('\n', stream);
            ok = print_vertices(stream, scene, i, options, print_text_vertex, err);
        }
    }
    return ok;
}
