#include "cli/question_output.h"

#include "base/memory.h"
#include "formats/matrix/answer_text.h"
#include "os/file.h"
#include "os/paths.h"
#include "tools/library/matrix_view.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

/* A name such as planes.txt is a file even if it is missing, so that the message says so. */
static bool is_answer_file(const char *word) {
    const char *extension = strrchr(word, '.');
    double number = 0;
    error ignored;
    return strcmp(word, "-") == 0 ||
           (!parse_number(word, &number, &ignored) &&
            (path_exists(word) ||
             (extension && isalpha((unsigned char)extension[1]) && !strpbrk(word, " ,="))));
}

char *read_answer_text(const arguments *args, error *err) {
    const char *word = option_text(args, "--answer");
    bytes content;
    if (!is_answer_file(word)) {
        return copy_string(word);
    }
    return read_text(word, ANSWER_TEXT_LIMIT, &content, err) ? content.data : NULL;
}

bool fail_in_answer(const arguments *args, error *err) {
    const char *word = option_text(args, "--answer");
    return fail_within(err, "%s", is_answer_file(word) ? input_name(word) : "--answer");
}

bool names_a_mistake(const frusta_matrix_diagnosis *diagnosis) {
    return diagnosis->cause && strcmp(diagnosis->cause, "loses_precision") != 0;
}

const char *format_bounded(double value, double radius, char buffer[32]) {
    const bool is_noise = isfinite(radius) && fabs(value) < 1e-6 * radius;
    snprintf(buffer, 32, "%.9g", is_noise ? 0 : value + 0);
    return buffer;
}

static void add_list(text *out, const char *heading, const json_t *sentences) {
    for (size_t i = 0; i < json_array_size(sentences); i++) {
        text_add(out, "%s: %s.\n", heading, json_string_value(json_array_get(sentences, i)));
    }
}

static void add_verdict(text *out, const frusta_matrix_diagnosis *diagnosis) {
    if (diagnosis->wrong) {
        text_add(out, "FAIL\n%s: %s.\n", heading_of_diagnosis(diagnosis), diagnosis->text);
    } else if (diagnosis->undecided) {
        text_add(out, "UNDECIDED: %s.\n",
                 diagnosis->text[0] ? diagnosis->text
                                    : "nothing is out of bounds, but some numbers have none");
    } else {
        text_add(out, "PASS: the answer is within bounds.\n");
    }
}

int finish_question(const arguments *args, const given_camera *given,
                    const frusta_matrix_diagnosis *diagnosis, text *table, json_t *root,
                    error *err) {
    int status =
        diagnosis ? exit_status_of(diagnosis->wrong, !diagnosis->undecided) : STATUS_PASSED;
    if (option_given(args, "--json")) {
        json_object_set_new(root, "clip_depth", json_string(CLIP_DEPTHS[given->camera.depth]));
        if (diagnosis) {
            const char *verdict = diagnosis->wrong       ? "fail"
                                  : diagnosis->undecided ? "undecided"
                                                         : "pass";
            json_object_set_new(root, "status", json_string(verdict));
            json_object_set_new(root, "fails_spec", json_boolean(diagnosis->fails_spec));
            json_object_set_new(root, "causes", causes_to_json(diagnosis));
            json_object_set_new(root, "consistent", consistent_causes_to_json(diagnosis));
            json_object_set_new(root, "diagnosis", json_string(diagnosis->text));
        }
        json_object_set(root, "warnings", given->warnings);
        json_object_set(root, "notes", given->notes);
        status = print_tidy_json(json_incref(root), err) ? status : STATUS_BAD_INPUT;
    } else {
        text out = {0};
        if (diagnosis) {
            add_verdict(&out, diagnosis);
        }
        text_add(&out, "%s", table->data);
        add_list(&out, "Warning", given->warnings);
        add_list(&out, "Note", given->notes);
        print_and_free(stdout, &out);
    }
    free(table->data);
    json_decref(root);
    return status;
}
