#include "cli/question_output.h"

#include "base/memory.h"
#include "formats/matrix/answer_text.h"
#include "formats/number.h"

#include <math.h>
#include <stdlib.h>

typedef struct planes_question {
    given_camera given;
    frusta_model precision;
    int order[FRUSTA_PLANE_COUNT]; /* of those that are wanted; then -1 */
    double signs[4];               /* between the library's form of a plane and the user's */
    frusta_planes planes, observed;
    frusta_matrix_diagnosis diagnosis;
} planes_question;

static bool read_order(const char *list, int order[FRUSTA_PLANE_COUNT], error *err) {
    const char *names[FRUSTA_PLANE_COUNT + 1] = {0};
    for (int i = 0; i < FRUSTA_PLANE_COUNT; i++) {
        names[i] = frusta_plane_name_text((frusta_plane_name)i);
        order[i] = list ? -1 : i;
    }
    uint32_t seen = 0;
    for (size_t count = 0; list; count++) {
        const size_t length = strcspn(list, ",");
        char *word = format_string("%.*s", (int)length, list + (*list == ' '));
        word[strcspn(word, ", ")] = '\0';
        const int name = choose_word("plane", word, names, err);
        free(word);
        if (name < 0 || (seen >> name & 1U && !fail(err, "%s is listed twice", names[name]))) {
            return fail_within(err, "--planes");
        }
        seen |= 1U << name;
        order[count] = name;
        list = list[length] ? list + length + 1 : NULL;
    }
    return true;
}

static bool read_form(const arguments *args, planes_question *out, error *err) {
    static const char *const normals[] = {"inward", "outward", NULL};
    static const char *const offsets[] = {"plus", "minus", NULL};
    int outward = 0, minus = 0;
    if (!option_choice(args, "--normals", normals, &outward, err) ||
        !option_choice(args, "--offset", offsets, &minus, err)) {
        return false;
    }
    for (int i = 0; i < 4; i++) {
        out->signs[i] = outward != (i == 3 && minus) ? -1 : 1;
    }
    return read_order(option_text(args, "--planes"), out->order, err);
}

/* A plane that is judged is shown, whether --planes lists it or not. */
static void list_given_planes(planes_question *asked) {
    uint32_t unlisted = ~asked->observed.missing;
    int count = 0;
    for (; count < FRUSTA_PLANE_COUNT && asked->order[count] >= 0; count++) {
        unlisted &= ~(1U << asked->order[count]);
    }
    for (int name = 0; name < FRUSTA_PLANE_COUNT && count < FRUSTA_PLANE_COUNT; name++) {
        if (unlisted >> name & 1U) {
            asked->order[count++] = name;
        }
    }
}

static bool judge(const arguments *args, planes_question *asked, error *err) {
    typed_numbers typed;
    frusta_planes *observed = &asked->observed;
    char *content = read_answer_text(args, err);
    if (!content) {
        return false;
    }
    const bool read = planes_from_text(content, asked->order, &typed, &observed->missing, err);
    free(content);
    if (!read) {
        return fail_in_answer(args, err);
    }
    list_given_planes(asked);
    const bool exact = option_given(args, "--exact");
    frusta_planes loosely = *observed;
    for (size_t i = 0; i < typed.count; i++) {
        const typed_number *n = &typed.numbers[i];
        observed->nominal[i / 4][i % 4] = loosely.nominal[i / 4][i % 4] =
            n->value * asked->signs[i % 4];
        observed->radius[i / 4][i % 4] = exact ? 0 : n->radius;
        loosely.radius[i / 4][i % 4] = n->loose_radius;
    }
    const frusta_question_camera *camera = &asked->given.camera;
    const frusta_status status =
        frusta_diagnose_planes(camera, observed, &asked->precision, &asked->diagnosis);
    frusta_matrix_diagnosis other;
    if (status == FRUSTA_OK && asked->diagnosis.wrong && !asked->diagnosis.cause && !exact &&
        frusta_diagnose_planes(camera, &loosely, &asked->precision, &other) == FRUSTA_OK &&
        (other.wrong != asked->diagnosis.wrong || other.cause)) {
        add_sentence(asked->given.notes, "the answer is taken as rounded to the digits that it "
                                         "shows, and more of them would tell more");
        asked->diagnosis = other;
    }
    return status == FRUSTA_OK || fail(err, "%s", frusta_status_text(status));
}

static void suggest_options(const planes_question *asked) {
    static const char *const hints[][2] = {
        {"normals_outward", "if that is meant, say which way they point with --normals"},
        {"plane_offset_sign", "if that sign is meant, say so with --offset"},
        {"plane_order", "if that order is meant, list it with --planes, or name each plane"}};
    for (int i = -1; i < FRUSTA_MAX_FURTHER_CAUSES; i++) {
        const char *cause = i < 0 ? asked->diagnosis.cause : asked->diagnosis.further_causes[i];
        for (size_t k = 0; k < COUNT_OF(hints) && cause; k++) {
            if (strcmp(cause, hints[k][0]) == 0) {
                add_sentence(asked->given.notes, "%s", hints[k][1]);
            }
        }
    }
}

/* Adds the four numbers in the user's form, and returns them. */
static json_t *add_plane(const planes_question *asked, const char *heading, const double plane[4],
                         const double radius[4], text *table) {
    double shown[4];
    text_add(table, "  %-6s", heading);
    for (int i = 0; i < 4; i++) {
        char buffer[32];
        shown[i] = plane[i] * asked->signs[i] + 0;
        text_add(table, " %15s", format_bounded(shown[i], radius[i], buffer));
    }
    return numbers_to_json(shown, 4);
}

static int print_planes(const arguments *args, const planes_question *asked, error *err) {
    const bool judged = option_given(args, "--answer");
    text table = {0};
    json_t *nominal = json_object(), *radii = json_object(), *seen = json_object();
    json_t *wrong = json_array();
    for (int k = 0; k < FRUSTA_PLANE_COUNT && asked->order[k] >= 0; k++) {
        const int i = asked->order[k];
        const char *name = frusta_plane_name_text((frusta_plane_name)i);
        const double *plane = asked->planes.nominal[i], *radius = asked->planes.radius[i];
        json_object_set_new(nominal, name, add_plane(asked, name, plane, radius, &table));
        json_object_set_new(radii, name, numbers_to_json(radius, 4));
        if (plane[0] == 0 && plane[1] == 0 && plane[2] == 0) {
            text_add(&table, "  at infinity\n");
        } else {
            text_add(&table, "  +/- %.2g, d %.2g\n", fmax(radius[0], fmax(radius[1], radius[2])),
                     radius[3]);
        }
        if (judged && !(asked->observed.missing >> i & 1U)) {
            json_object_set_new(
                seen, name,
                add_plane(asked, " yours", asked->observed.nominal[i], (double[4]){0}, &table));
            text_add(&table, "%s\n", asked->diagnosis.wrong >> i & 1U ? " *" : "");
        }
        if (asked->diagnosis.wrong >> i & 1U) {
            json_array_append_new(wrong, json_string(name));
        }
    }
    const char *equation = asked->signs[0] == asked->signs[3] ? "+" : "-";
    char *inside =
        format_string("a x + b y + c z %s d %s 0", equation, asked->signs[0] > 0 ? ">=" : "<=");
    text_add(&table, "Each is a, b, c, d with a unit normal; inside is %s.\n", inside);
    json_t *root = json_pack("{si ss ss so so}", "format", 1, "question", "planes", "inside",
                             inside, "nominal", nominal, "radius", radii);
    free(inside);
    if (judged) {
        json_object_set(root, "observed", seen);
        json_object_set(root, "wrong", wrong);
    }
    json_decref(seen);
    json_decref(wrong);
    suggest_options(asked);
    return finish_question(args, &asked->given, judged ? &asked->diagnosis : NULL, &table, root,
                           err);
}

static int run(const arguments *args, error *err) {
    planes_question asked = {0};
    int status = STATUS_BAD_INPUT;
    if (precision_option_read(args, &asked.precision, err) && read_form(args, &asked, err) &&
        given_camera_read(args, &asked.precision, &asked.given, err) &&
        (frusta_frustum_planes(&asked.given.camera, &asked.precision, &asked.planes) == FRUSTA_OK ||
         fail(err, "the camera's matrix is not finite")) &&
        (!option_given(args, "--answer") || judge(args, &asked, err))) {
        status = print_planes(args, &asked, err);
    }
    given_camera_free(&asked.given);
    return status;
}

const command cmd_planes = {
    .name = "planes",
    .usage = "CAMERA [OPTION]...",
    .summary = "Give the six planes of a camera's view volume",
    .description = "Your own planes may have any positive scale. Put a name such as near: before "
                   "each, or give\nthem in the order of --planes.\n\n" CAMERA_HELP,
    .example =
        "frusta planes perspective fovy=50 aspect=1.5 near=2 far=400 --answer \"near: 0 0 -1 "
        "-2\"",
    .options =
        (const option[]){
            {"--planes", "LIST", "which, in order (default: left,right,bottom,top,near,far)"},
            {"--normals", "inward|outward", "which way the normals point (default: inward)"},
            {"--offset", "plus|minus", "a plane is normal . point + d = 0 (default), or - d"},
            ANSWER_OPTIONS("four numbers for each plane"),
            CAMERA_OPTIONS,
            {0}},
    .run = run,
};
