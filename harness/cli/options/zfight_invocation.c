#include "cli/options/zfight_invocation.h"

#include "base/json.h"
#include "os/file.h"
#include "report/print.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool zfight_save_plot(const arguments *args, char *svg, error *err) {
    const bool saved = write_bytes(option_text(args, "--plot"), svg, strlen(svg), err);
    free(svg);
    return saved;
}

const char *zfight_renderer(const invocation *run) {
    return run->found.paths[run->driver.path].renderer;
}

void zfight_report_driver(const invocation *run, const frusta_model *precision_model) {
    const char *path = render_path_names[run->driver.path];
    const target_name target = name_of_target(run->options.target);
    const bool is_plain = is_plain_target(run->options.target);
    json_object_set_new(run->report, "driver",
                        json_pack("{s:o, s:s, s:s, s:i}", "renderer",
                                  json_from_text(zfight_renderer(run)), "path", path, "target",
                                  target.text, "subpixel_bits", precision_model->subpixel_bits));
    if (!run->as_json) {
        print_formatted(stdout, "Measured on %s, %s path, %s%s%d subpixel bits.\n",
                        zfight_renderer(run), path, is_plain ? "" : target.text,
                        is_plain ? "" : ", ", precision_model->subpixel_bits);
    }
}

int zfight_status_of_undrawn(draw_result result) {
    return result == UNSUPPORTED ? STATUS_NOTHING_CHECKED : STATUS_FAILED;
}

bool zfight_read_percentage(const arguments *args, const char *name, double *value, error *err) {
    return option_number(args, name, value, err) &&
           ((*value >= 0 && isfinite(*value)) ||
            fail(err, "%s must be a percentage, 0 or more", name));
}
