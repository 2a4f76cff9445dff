#include "results/finding.h"

#include "base/memory.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

const char *const pixel_fault_names[] = {"none",  "missing", "extra",      "wrong_draw",
                                         "depth", "probe",   "line_count", NULL};
const char *const picture_kind_names[] = {"expected", "observed", "difference", "values", NULL};

char *picture_path(const char *prefix, picture_kind kind) {
    return format_string("%s.%s.png", prefix, picture_kind_names[kind]);
}

void finding_fail(finding *out, frusta_stage stage, const char *format, ...) {
    out->status = FINDING_FAIL;
    out->stage = stage;
    out->fails_spec = true;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(out->message, sizeof out->message, format, arguments);
    va_end(arguments);
}

void finding_fail_golden(finding *out, const error *why) {
    *out = (finding){.status = FINDING_FAIL, .bad_golden = true};
    snprintf(out->message, sizeof out->message, "%s", why->message);
}

bool finding_accept_result(finding *out, draw_result result, frusta_stage stage, const error *why) {
    if (is_failure(result)) {
        finding_fail(out, stage, "%s", why->message);
        out->crashed = result == CRASHED;
    } else if (result == UNSUPPORTED) {
        snprintf(out->message, sizeof out->message, "%s", why->message);
    }
    return result == DRAWN;
}

void finding_set_diagnosis(finding *out, const char *cause, const char *diagnosis) {
    snprintf(out->cause, sizeof out->cause, "%s", cause ? cause : "");
    snprintf(out->diagnosis, sizeof out->diagnosis, "%s", diagnosis);
    out->second_cause[0] = 0;
    memset(out->consistent, 0, sizeof out->consistent);
}

static void set_second_cause(finding *out, const char *cause) {
    snprintf(out->second_cause, CAUSE_SIZE, "%s", cause && *out->cause ? cause : "");
}

void finding_set_scene_diagnosis(finding *out, const frusta_scene_diagnosis *diagnosis) {
    finding_set_diagnosis(out, diagnosis->cause, diagnosis->text);
    set_second_cause(out, diagnosis->second_cause);
    for (size_t i = 0; i < MOST_CONSISTENT && diagnosis->consistent[i]; i++) {
        snprintf(out->consistent[i], CAUSE_SIZE, "%s", diagnosis->consistent[i]);
    }
    out->cause_value = diagnosis->value;
}

void finding_set_matrix_diagnosis(finding *out, const frusta_matrix_diagnosis *diagnosis) {
    finding_set_diagnosis(out, diagnosis->cause, diagnosis->text);
    set_second_cause(out, diagnosis->further_causes[0]);
    memcpy(out->consistent[0], out->cause, CAUSE_SIZE);
    for (size_t i = 0; !diagnosis->cause && i < MOST_CONSISTENT && diagnosis->consistent[i]; i++) {
        snprintf(out->consistent[i], CAUSE_SIZE, "%s", diagnosis->consistent[i]);
    }
    out->cause_value = diagnosis->value;
}

void finding_prefer_cause(finding *found, const char *cause) {
    size_t at = 0;
    while (at + 1 < MOST_CONSISTENT && strcmp(found->consistent[at], cause) != 0) {
        at++;
    }
    memmove(&found->consistent[1], &found->consistent[0], at * CAUSE_SIZE);
    snprintf(found->consistent[0], CAUSE_SIZE, "%s", cause);
    snprintf(found->cause, CAUSE_SIZE, "%s", cause);
    found->cause_value = NAN;
}

/* A cause may come without a list, as in an older report, or overrule the one that had it. */
static bool heads_list(const finding *found) {
    return strcmp(found->cause, found->consistent[0]) == 0;
}

size_t finding_causes(const finding *found, const char *out[MOST_CONSISTENT]) {
    if (*found->cause && !heads_list(found)) {
        out[0] = found->cause;
        return 1;
    }
    size_t count = 0;
    for (; count < MOST_CONSISTENT && *found->consistent[count]; count++) {
        out[count] = found->consistent[count];
    }
    return count;
}

double finding_value(const finding *found) {
    return *found->cause && heads_list(found) ? found->cause_value : NAN;
}

frusta_stage stage_of_wrong_pixels(const frusta_comparison *image) {
    const frusta_pixel_fault fault = image->worst.fault;
    return fault == FRUSTA_PIXEL_DEPTH || fault == FRUSTA_PIXEL_WRONG_DRAW ? FRUSTA_STAGE_DEPTH
                                                                           : FRUSTA_STAGE_RASTER;
}

bool is_blank_failure(const finding *found) {
    const frusta_comparison *image = &found->image;
    return image->covered > 0 && image->wrong_by_fault[FRUSTA_PIXEL_MISSING] >= image->covered &&
           image->wrong_by_fault[FRUSTA_PIXEL_EXTRA] == 0;
}

bool blames_sampling(const finding *found) {
    return strcmp(found->cause, "multisampled") == 0 || strcmp(found->cause, "other_sampling") == 0;
}

bool finding_is_within(finding *out, double observed, double nominal, double radius) {
    const bool decided = isfinite(nominal) && isfinite(radius);
    out->values_observed++;
    out->values_decided += decided;
    return !decided || fabs(observed - nominal) <= radius;
}
