/* 64-bit FNV-1a over values, not text, so that no printer's or platform's habits enter. It tells
 * a stale golden from an altered one; it is no defence against forgery, and needs to be none, since
 * every value is compared as well. */
#include "suite/golden_parts.h"

#include <inttypes.h>
#include <string.h>

#define FNV_BASIS UINT64_C(0xcbf29ce484222325)
#define FNV_PRIME UINT64_C(0x100000001b3)

static uint64_t add_bits(uint64_t hash, uint64_t bits, int byte_count) {
    for (int i = 0; i < byte_count; i++) {
        hash = (hash ^ (bits >> 8 * i & 0xFF)) * FNV_PRIME;
    }
    return hash;
}

static uint64_t add_string(uint64_t hash, const char *string) {
    do {
        hash = add_bits(hash, (unsigned char)*string, 1);
    } while (*string++);
    return hash;
}

/* An array of binary32 or uint32_t, which may be NULL. */
static uint64_t add_words(uint64_t hash, const void *words, size_t count) {
    hash = add_bits(hash, words ? count : 0, 8);
    for (size_t i = 0; words && i < count; i++) {
        uint32_t word;
        memcpy(&word, (const char *)words + i * sizeof word, sizeof word);
        hash = add_bits(hash, word, 4);
    }
    return hash;
}

static uint64_t add_json(uint64_t hash, const json_t *value) {
    if (json_is_number(value)) {
        const double number = json_number_value(value);
        uint64_t bits;
        memcpy(&bits, &number, sizeof bits);
        return add_bits(hash, bits, 8);
    }
    if (json_is_string(value)) {
        return add_string(hash, json_string_value(value));
    }
    for (size_t i = 0; i < json_array_size(value); i++) {
        hash = add_json(hash, json_array_get(value, i));
    }
    uint64_t members = json_is_true(value); /* a sum, since their order means nothing */
    const char *key;
    const json_t *member;
    json_object_foreach((json_t *)value, key, member) {
        members += strcmp(key, "name") == 0 ? 0 : add_json(add_string(FNV_BASIS, key), member);
    }
    return add_bits(hash, members, 8);
}

void golden_digest(const frusta_scene *scene, char digest[GOLDEN_DIGEST_SIZE]) {
    json_t *settings = scene_settings_to_json(scene);
    uint64_t hash = add_json(FNV_BASIS, settings);
    json_decref(settings);
    for (size_t i = 0; i < scene->draw_count; i++) {
        const frusta_draw *draw = &scene->draws[i];
        hash = add_bits(add_bits(hash, draw->primitive, 1), draw->has_w, 1);
        hash = add_words(hash, draw->positions, draw->vertex_count * (draw->has_w ? 4 : 3));
        hash = add_words(hash, draw->indices, draw->index_count);
        hash = add_words(hash, draw->attribute, draw->vertex_count);
    }
    snprintf(digest, GOLDEN_DIGEST_SIZE, "%016" PRIx64, hash);
}
