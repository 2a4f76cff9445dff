/* Writes sample.html in the current directory, for the browser test in page.test.js. */
#include "formats/depth/png.h"
#include "report/report.h"
#include "support/sample_run.h"

enum {
    WIDTH = 8,
    HEIGHT = 6,
    PANELS = 7,
    PASSES = 20000
};

/* Pixel (x, y) expects code 1000 + 40 y + x, give or take one; only (3, 1) is wrong. */
static void put_values(uint8_t *samples, int x, int y) {
    const bool wrong = x == 3 && y == 1;
    const int nominal = 1000 + 40 * y + x;
    const int codes[4] = {nominal, nominal - 1, nominal + 1, wrong ? 1060 : nominal};
    uint8_t pixel[3 * PANELS] = {[17] = 1, [19] = 1, [20] = wrong ? FRUSTA_PIXEL_DEPTH : 0};
    for (int i = 0; i < 16; i++) {
        pixel[i] = (uint8_t)(codes[i / 4] >> (24 - 8 * (i % 4)));
    }
    for (int i = 0; i < 3 * PANELS; i++) {
        samples[((i / 3 * HEIGHT + HEIGHT - 1 - y) * WIDTH + x) * 3 + i % 3] = pixel[i];
    }
}

static bool write_pictures(const check_result *check, error *err) {
    bitmap grey = bitmap_create(WIDTH, HEIGHT, 1, 8);
    bitmap values = bitmap_create(WIDTH, HEIGHT * PANELS, 3, 8);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        ((uint8_t *)grey.samples)[i] = (uint8_t)(5 * i);
        put_values(values.samples, i % WIDTH, i / WIDTH);
    }
    bool ok = true;
    for (int kind = 0; kind < PICTURE_COUNT && ok; kind++) {
        ok = bitmap_write_png(check->pictures[kind], kind == PICTURE_VALUES ? &values : &grey,
                              BITMAP_QUICK, err);
    }
    bitmap_free(&grey);
    bitmap_free(&values);
    return ok;
}

int main(void) {
    run_record run = sample_run(PASSES);
    run_add_plot(&run, AWKWARD_TEXT,
                 "<svg xmlns='http://www.w3.org/2000/svg' width='76' height='40'>"
                 "<path d='M0 40 76 0' stroke='red'/></svg>");
    error err;
    const bool ok =
        write_pictures(&run.checks[0], &err) && write_html_report("sample.html", &run, &err);
    if (!ok) {
        fprintf(stderr, "%s\n", err.message);
    }
    run_record_free(&run);
    return !ok;
}
