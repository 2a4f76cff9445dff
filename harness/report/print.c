#include "report/print.h"

#include "formats/json_file.h"
#include "os/machine.h"

#include <stdarg.h>
#include <stdlib.h>

static const double seconds_between_progress = 0.1;

void print_formatted(FILE *stream, const char *format, ...) {
    text words = {0};
    va_list values;
    va_start(values, format);
    text_vadd(&words, format, values);
    va_end(values);
    print_and_free(stream, &words);
}

void print_and_free(FILE *stream, text *words) {
    print_plain(stream, words->data ? words->data : "");
    free(words->data);
    *words = (text){0};
}

bool print_json(json_t *value, error *err) {
    const bool written = write_json("-", value, JSON_INDENT(2), err);
    json_decref(value);
    return written;
}

void progress_show(progress_line *line, const char *format, ...) {
    const double now = clock_seconds();
    if ((line->shown && now - line->time < seconds_between_progress) || !is_terminal(stderr)) {
        return;
    }
    char words[128];
    va_list values;
    va_start(values, format);
    vsnprintf(words, sizeof words, format, values);
    va_end(values);
    fprintf(stderr, "\r%s\033[K", words);
    *line = (progress_line){.shown = true, .time = now};
}

void progress_clear(progress_line *line) {
    if (line->shown) {
        fputs("\r\033[K", stderr);
        line->shown = false;
    }
}
