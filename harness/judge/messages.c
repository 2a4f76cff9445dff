/* What a failure says about wrong pixels. */
#include "judge/parts.h"

static const char *const fault_phrases[] = {
    [FRUSTA_PIXEL_MISSING] = "missing",
    [FRUSTA_PIXEL_EXTRA] = "extra",
    [FRUSTA_PIXEL_WRONG_DRAW] = "won by the wrong draw",
    [FRUSTA_PIXEL_DEPTH] = "at the wrong depth",
    [FRUSTA_PIXEL_PROBE] = "with a wrong probe",
    [FRUSTA_PIXEL_LINE_COUNT] = "where a line is broken or too thick",
};

void describe_draw(text *out, const frusta_scene *scene, size_t id) {
    if (id == FRUSTA_BACKGROUND) {
        text_add(out, "the background");
    } else if (id == FRUSTA_ANY_ID) {
        text_add(out, "any draw");
    } else if (id > scene->draw_count) {
        text_add(out, "id %zu, which no draw has", id);
    } else {
        text_add(out, "draw %zu", id - 1);
        if (scene->draws[id - 1].name) {
            text_add(out, " \"%.60s\"", scene->draws[id - 1].name);
        }
    }
}

static void describe_sample(text *out, const frusta_scene *scene, frusta_depth_format format,
                            uint16_t id, uint32_t code) {
    if (id != FRUSTA_ANY_ID) {
        describe_draw(out, scene, id);
        text_add(out, " at ");
    }
    text_add(out, "depth %.9g (code %u)", frusta_depth_decode(format, code), code);
}

static void describe_probe(text *out, const frusta_scene *scene, const frusta_pixel_report *pixel) {
    if (scene->probe == FRUSTA_PROBE_FRAG_COORD) {
        text_add(out, "expected gl_FragCoord.%c", "xyzw"[pixel->probe_channel]);
    } else {
        text_add(out, "expected %s",
                 scene->probe == FRUSTA_PROBE_HITS ? "a count of fragments" : "an attribute");
    }
    text_add(out, " from %.9g to %.9g\nobserved %.9g", pixel->probe_bounds.lo,
             pixel->probe_bounds.hi, pixel->probe_observed);
}

static void describe_pixel(text *out, const frusta_scene *scene, frusta_depth_format format,
                           const frusta_pixel_report *pixel) {
    const frusta_outcome *legal = &pixel->nearest;
    text_add(out, "expected ");
    describe_sample(out, scene, format, pixel->nominal_id, pixel->nominal_depth);
    text_add(out, "\nbounds   ");
    if (legal->id != pixel->nominal_id) {
        describe_draw(out, scene, legal->id);
        text_add(out, " at ");
    }
    text_add(out, "%.9g to %.9g (codes %u to %u)\nobserved ",
             frusta_depth_decode(format, legal->lo), frusta_depth_decode(format, legal->hi),
             legal->lo, legal->hi);
    describe_sample(out, scene, format, pixel->observed_id, pixel->observed_depth);
    /* Outside [0, 1] the bits of a float are no longer in the order of its value. */
    const bool is_depth = pixel->observed_depth <= frusta_depth_encode(format, 1);
    if (pixel->fault == FRUSTA_PIXEL_DEPTH && is_depth) {
        const bool above = pixel->observed_depth > legal->hi;
        text_add(out, ", %u %s the bounds",
                 above ? pixel->observed_depth - legal->hi : legal->lo - pixel->observed_depth,
                 above ? "above" : "below");
    }
}

void describe_wrong_pixels(text *out, const frusta_scene *scene, frusta_depth_format format,
                           const frusta_comparison *comparison) {
    const frusta_rect *box = &comparison->wrong_region;
    text_add(out, "%zu wrong pixel%s", comparison->wrong, comparison->wrong == 1 ? "" : "s");
    const char *separator = ": ";
    for (int fault = FRUSTA_PIXEL_MISSING; fault <= FRUSTA_PIXEL_LINE_COUNT; fault++) {
        if (comparison->wrong_by_fault[fault] > 0) {
            text_add(out, "%s%zu %s", separator, comparison->wrong_by_fault[fault],
                     fault_phrases[fault]);
            separator = ", ";
        }
    }
    if (comparison->wrong > 1) {
        text_add(out, "; from (%d, %d) to (%d, %d)", box->x, box->y, box->x + box->width - 1,
                 box->y + box->height - 1);
    }
    const frusta_pixel_report *worst = &comparison->worst;
    text_add(out, "\nat (%d, %d), counting from the lower left:\n", worst->x, worst->y);
    if (worst->fault == FRUSTA_PIXEL_PROBE) {
        describe_probe(out, scene, worst);
    } else if (worst->fault == FRUSTA_PIXEL_LINE_COUNT && worst->line_fragments > 0) {
        text_add(out, "expected no more fragments across the line than its width\nobserved %d",
                 worst->line_fragments);
    } else if (worst->fault == FRUSTA_PIXEL_LINE_COUNT) {
        text_add(out, "expected a fragment of the line here or beside it\nobserved none");
    } else {
        describe_pixel(out, scene, format, worst);
    }
}

void describe_value(text *out, double observed, double nominal, double radius) {
    text_add(out, "\nexpected %.9g\nbounds   %.9g to %.9g\nobserved %.9g", nominal,
             nominal - radius, nominal + radius, observed);
}
