/* STL, binary and text. Each triangle has three vertices of its own. */
#include "formats/mesh/import.h"

#include "base/binary.h"

#include <inttypes.h>
#include <string.h>

enum {
    TITLE_BYTES = 80,
    HEADER_BYTES = 84,
    NORMAL_BYTES = 12,
    TRIANGLE_BYTES = 50
};

static uint32_t little_endian_word(const char *at) {
    return (uint32_t)unsigned_at(at, 4, false);
}

/* A binary file's title may start with "solid" too, and some writers pad the end. Read as a count,
 * four bytes of text would mean a file far past the limit. */
bool is_binary_stl(const bytes *content) {
    if (content->size < HEADER_BYTES) {
        return false;
    }
    const uint64_t count = little_endian_word(content->data + TITLE_BYTES);
    const uint64_t length = HEADER_BYTES + count * TRIANGLE_BYTES;
    return length == content->size || (length < content->size && content->size - length < 4);
}

static bool end_triangle(mesh_scan *scan, error *err) {
    const uint32_t first = (uint32_t)scan->built.vertex_count - 3;
    return scan_add_face(scan, (uint32_t[4]){first, first + 1, first + 2}, 3, err);
}

static bool read_binary(mesh_scan *scan, error *err) {
    const uint32_t count = little_endian_word(scan->start + TITLE_BYTES);
    if (!mesh_check_limits(0, count, err)) {
        return false;
    }
    scan->at += HEADER_BYTES;
    for (uint32_t t = 0; t < count; t++, scan->at += TRIANGLE_BYTES) {
        for (size_t corner = 0; corner < 3; corner++) {
            double position[3];
            for (size_t k = 0; k < 3; k++) {
                const char *at = scan->at + NORMAL_BYTES + 4 * (3 * corner + k);
                position[k] = binary32_from_bits(little_endian_word(at));
            }
            if (!scan_add_vertex(scan, position, err)) {
                return false;
            }
        }
        if (!end_triangle(scan, err)) {
            return false;
        }
    }
    return true;
}

static bool expect(mesh_scan *scan, const char *word, error *err) {
    scan_more(scan);
    return scan_word(scan, word) || scan_unexpected(scan, word, err);
}

static bool read_facet(mesh_scan *scan, error *err) {
    /* The normal is not needed, and is often "nan" or "-1.#IND". */
    while (scan_more(scan) && !scan_word(scan, "outer")) {
        if (scan_word(scan, "vertex")) {
            return fail(err, "expected \"outer loop\" before a vertex");
        }
        scan_skip_word(scan);
    }
    bool ok = expect(scan, "loop", err);
    for (int corner = 0; ok && corner < 3; corner++) {
        double position[3];
        ok = expect(scan, "vertex", err) && scan_number(scan, &position[0], err) &&
             scan_number(scan, &position[1], err) && scan_number(scan, &position[2], err) &&
             scan_add_vertex(scan, position, err);
    }
    return ok && expect(scan, "endloop", err) && expect(scan, "endfacet", err) &&
           end_triangle(scan, err);
}

static bool read_solid(mesh_scan *scan, error *err) {
    bool ok = expect(scan, "solid", err);
    scan_skip_line(scan);
    while (ok && scan_more(scan) && scan_word(scan, "facet")) {
        ok = read_facet(scan, err);
    }
    if (!ok || !expect(scan, "endsolid", err)) {
        return false;
    }
    scan_skip_line(scan);
    return true;
}

bool scan_stl(mesh_scan *scan, error *err) {
    if (scan->binary) {
        return read_binary(scan, err);
    }
    const size_t size = (size_t)(scan->end - scan->start);
    if (size >= HEADER_BYTES && memchr(scan->start, '\0', HEADER_BYTES)) {
        const uint32_t count = little_endian_word(scan->start + TITLE_BYTES);
        scan->binary = true;
        scan->at += TITLE_BYTES;
        return fail(err,
                    "the file is truncated or damaged: it declares %" PRIu32
                    " triangles, and has room for %zu",
                    count, (size - HEADER_BYTES) / TRIANGLE_BYTES);
    }
    bool ok = read_solid(scan, err);
    while (ok && scan_more(scan)) {
        ok = read_solid(scan, err);
    }
    return ok;
}
