/* The conversation with frusta, as docs/renderers.md describes it: JSON in, files out.
 * It writes numbers as the machine holds them, so it needs a little-endian one. */
#include "pipeline.h"
#include "switches.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const char *const features[] = {
    "viewport",    "scissor",          "depth_range",    "clip_depth",   "clip_origin",
    "depth_clamp", "depth_clip",       "clip_planes",    "cull",         "front_face",
    "point_size",  "line_width",       "polygon_offset", "offset_clamp", "log_depth_far",
    "depth_func",  "depth_test",       "depth_write",    "indices",      "points",
    "lines",       "line_strip",       "triangle_strip", "triangle_fan", "second_program",
    "ids",         "clip_coordinates", "hits",           "frag_coord",   "attribute"};

/* In the order of `primitive`, and of the sets of IF_LESS, IF_EQUAL and IF_GREATER. */
static const char *const primitives[] = {"points",    "lines",          "line_strip",
                                         "triangles", "triangle_strip", "triangle_fan"};
static const char *const depth_funcs[] = {"never",   "less",     "equal",  "lequal",
                                          "greater", "notequal", "gequal", "always"};

static void say(json_t *message) {
    json_dumpf(message, stdout, JSON_COMPACT);
    putchar('\n');
    fflush(stdout);
    json_decref(message);
}

/* frusta fails this one check, and starts the adapter again. */
static _Noreturn void give_up(const char *problem, const char *subject) {
    say(json_pack("{s:s+}", "error", problem, subject));
    exit(1);
}

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    if (!memory) {
        give_up("out of memory", "");
    }
    return memory;
}

/* binary64 is the one form of dump that holds both 24-bit codes and binary32 depths exactly. */
static void declare(const settings *given) {
    json_t *names = json_array();
    for (size_t i = 0; i < COUNT(features); i++) {
        json_array_append_new(names, json_string(features[i]));
    }
    say(json_pack("{s:i, s:s, s:s, s:[sss], s:s, s:i, s:s, s:o}", "format", 1, "renderer", "plain",
                  "version", given->text, "depths", "d16", "d24", "d32f", "dump", "f64",
                  "subpixel_bits", given->choose.subpixel_bits, "rounding",
                  given->choose.rounding == ROUND_NEAREST ? "nearest" : "directed", "features",
                  names));
}

/* ---- Reading a request ---- */

static json_t *member(const json_t *object, const char *key) {
    json_t *value = json_object_get(object, key);
    if (!value) {
        give_up("the request lacks ", key);
    }
    return value;
}

static float number(const json_t *object, const char *key) {
    return (float)json_number_value(member(object, key));
}

static float element(const json_t *array, size_t i) {
    return (float)json_number_value(json_array_get(array, i));
}

static void read_numbers(const json_t *array, float *out, size_t count) {
    for (size_t i = 0; i < count; i++) {
        out[i] = element(array, i);
    }
}

static bool has_text(const json_t *object, const char *key, const char *wanted) {
    const char *text = json_string_value(json_object_get(object, key));
    return text && strcmp(text, wanted) == 0;
}

static int place_in(const char *const *names, size_t count, const json_t *object, const char *key) {
    for (size_t i = 0; i < count; i++) {
        if (has_text(object, key, names[i])) {
            return (int)i;
        }
    }
    give_up("unknown value of ", key);
}

static rectangle read_rectangle(const json_t *array) {
    return (rectangle){(int)element(array, 0), (int)element(array, 1), (int)element(array, 2),
                       (int)element(array, 3)};
}

/* There is only one code path, so `second_program` changes nothing. */
static draw read_state(const json_t *from) {
    const json_t *offset = member(from, "polygon_offset"), *planes = member(from, "clip_planes");
    bool cull_both = has_text(from, "cull", "front_and_back");
    draw state = {
        .primitive = (primitive)place_in(primitives, COUNT(primitives), from, "primitive"),
        .viewport = read_rectangle(member(from, "viewport")),
        .scissor = read_rectangle(member(from, "scissor")),
        .range_near = element(member(from, "depth_range"), 0),
        .range_far = element(member(from, "depth_range"), 1),
        .zero_to_one = has_text(from, "clip_depth", "zero_to_one"),
        .upper_left = has_text(from, "clip_origin", "upper_left"),
        .depth_clip = json_is_true(member(from, "depth_clip")),
        .depth_clamp = json_is_true(member(from, "depth_clamp")),
        .cull_front = cull_both || has_text(from, "cull", "front"),
        .cull_back = cull_both || has_text(from, "cull", "back"),
        .front_is_clockwise = has_text(from, "front_face", "cw"),
        .point_size = (int)number(from, "point_size"),
        .line_width = (int)number(from, "line_width"),
        .offset_factor = number(offset, "factor"),
        .offset_units = number(offset, "units"),
        .offset_clamp = number(offset, "clamp"),
        .log_depth_far = number(from, "log_depth_far"),
        .depth_func = place_in(depth_funcs, COUNT(depth_funcs), from, "depth_func"),
        .depth_test = json_is_true(member(from, "depth_test")),
        .depth_write = json_is_true(member(from, "depth_write")),
    };
    read_numbers(member(from, "projection"), state.projection, 16);
    read_numbers(member(from, "view"), state.view, 16);
    read_numbers(member(from, "model"), state.model, 16);
    if (json_array_size(planes) > MAX_USER_PLANES) {
        give_up("too many ", "clip_planes");
    }
    for (size_t i = 0; i < json_array_size(planes); i++) {
        read_numbers(json_array_get(planes, i), state.user_planes[state.user_plane_count++], 4);
    }
    return state;
}

static void read_geometry(const json_t *from, draw *into) {
    const json_t *positions = member(from, "positions"), *indices = member(from, "indices");
    into->vertex_count = json_array_size(positions) / 4;
    into->index_count = json_array_size(indices);
    into->positions = allocate(4 * into->vertex_count, sizeof *into->positions);
    into->attributes = allocate(into->vertex_count, sizeof *into->attributes);
    into->indices = allocate(into->index_count, sizeof *into->indices);
    read_numbers(positions, into->positions, 4 * into->vertex_count);
    read_numbers(json_object_get(from, "attribute"), into->attributes, into->vertex_count);
    for (size_t i = 0; i < into->index_count; i++) {
        into->indices[i] = (size_t)json_integer_value(json_array_get(indices, i));
        if (into->indices[i] >= into->vertex_count) {
            give_up("there is no such vertex in ", "indices");
        }
    }
}

/* ---- Answering it ---- */

static FILE *open_output(const json_t *request, const char *key) {
    const char *path = json_string_value(member(request, key));
    FILE *file = path ? fopen(path, "wb") : NULL;
    if (!file) {
        give_up("cannot open the file for ", key);
    }
    return file;
}

static void close_output(FILE *file) {
    bool failed = ferror(file);
    if (fclose(file) != 0 || failed) {
        give_up("cannot write a file", "");
    }
}

static void write_probe(const json_t *request, const image *target, size_t pixel_count) {
    bool hits = has_text(request, "probe", "hits");
    bool frag_coord = has_text(request, "probe", "frag_coord");
    FILE *file = open_output(request, "probe_output");
    for (size_t i = 0; i < pixel_count; i++) {
        const pixel *p = &target->pixels[i];
        const float first_only[4] = {hits ? p->hits : p->attribute};
        fwrite(frag_coord ? p->frag_coord : first_only, sizeof(float), 4, file);
    }
    close_output(file);
}

static void write_images(const choices *choose, const json_t *request, const image *target) {
    size_t pixel_count = (size_t)target->width * (size_t)target->height;
    FILE *depths = open_output(request, "output"), *ids = open_output(request, "ids_output");
    for (size_t i = 0; i < pixel_count; i++) {
        double depth = read_depth(choose, target, i);
        fwrite(&depth, sizeof depth, 1, depths);
        fwrite(&target->pixels[i].id, sizeof(uint16_t), 1, ids);
    }
    close_output(depths);
    close_output(ids);
    if (json_object_get(request, "probe_output")) {
        write_probe(request, target, pixel_count);
    }
}

static void answer(const choices *choose, const json_t *request) {
    image target = {
        .width = (int)element(member(request, "size"), 0),
        .height = (int)element(member(request, "size"), 1),
        .depth_bits = has_text(request, "depth", "d16")   ? 16
                      : has_text(request, "depth", "d24") ? 24
                                                          : 32,
    };
    target.pixels = allocate((size_t)target.width * (size_t)target.height, sizeof(pixel));
    clear_image(choose, &target, number(request, "clear_depth"));

    const json_t *draws = member(request, "draws");
    FILE *clip_file = open_output(request, "clip_output");
    for (size_t i = 0; i < json_array_size(draws); i++) {
        draw next = read_state(json_array_get(draws, i));
        next.id = (uint16_t)(i + 1);
        read_geometry(json_array_get(draws, i), &next);
        vertex *vertices = allocate(next.vertex_count, sizeof *vertices);
        render_draw(choose, &target, &next, vertices);
        for (size_t v = 0; v < next.vertex_count; v++) {
            fwrite(vertices[v].clip, sizeof(float), 4, clip_file);
        }
        free(vertices);
        free(next.positions);
        free(next.attributes);
        free(next.indices);
    }
    close_output(clip_file);

    write_images(choose, request, &target);
    free(target.pixels);
    say(json_pack("{s:b}", "done", true));
}

int main(int argc, char **argv) {
    settings given = read_switches(argc, argv);
    declare(&given);

    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, stdin) > 0) {
        json_error_t error;
        json_t *request = json_loads(line, 0, &error);
        if (!request) {
            give_up("the request is not JSON: ", error.text);
        }
        answer(&given.choose, request);
        json_decref(request);
    }
    free(line);
    return 0;
}
