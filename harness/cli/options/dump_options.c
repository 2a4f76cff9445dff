#include "cli/options/dump_options.h"

#include "formats/number.h"

#include <math.h>
#include <strings.h>

#define CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})

static bool read_unit(const char *word, double *unit, error *err) {
    *unit = strcasecmp(word, "mm") == 0 ? 1e-3 : strcasecmp(word, "cm") == 0 ? 1e-2 : 1;
    if (*unit != 1 || strcasecmp(word, "m") == 0) {
        return true;
    }
    return (parse_number(word, unit, err) && isfinite(*unit) && *unit != 0) ||
           fail(err, "--unit: \"%s\" is not m, cm, mm or a number other than 0", word);
}

static bool read_background(const char *word, double *value, error *err) {
    *value = NAN;
    return strcasecmp(word, "nan") == 0 || parse_number(word, value, err) ||
           fail_within(err, "--background");
}

bool dump_options_read(const arguments *args, dump_options *out, error *err) {
    int rows = -1;
    int byte_order = -1;
    int raw_type = SAMPLE_F32;
    int packing = PACKING_NONE;
    const char *unit = option_text(args, "--unit");
    const char *background = option_text(args, "--background");
    if (!option_choice(args, "--rows", CHOICES("top-down", "bottom-up"), &rows, err) ||
        !option_choice(args, "--byte-order", CHOICES("little", "big"), &byte_order, err) ||
        !option_choice(args, "--raw", CHOICES("f32", "f64", "f16", "u32", "u16"), &raw_type, err) ||
        !option_choice(args, "--packing", dump_packing_names, &packing, err) ||
        (unit && !read_unit(unit, &out->unit, err)) ||
        (background && !read_background(background, &out->background, err))) {
        return false;
    }
    out->rows = (dump_rows)(ROWS_TOP_DOWN + rows);
    out->byte_order = (dump_byte_order)(BYTES_LITTLE + byte_order);
    out->raw_type = (sample_type)raw_type;
    out->packing = (dump_packing)packing;
    out->channel = option_text(args, "--channel");
    out->part = option_text(args, "--part");
    out->along_ray = option_given(args, "--ray-length");
    out->half = option_given(args, "--half");
    out->linear = unit || out->along_ray || option_given(args, "--linear");
    out->has_background = background != NULL;
    return true;
}
