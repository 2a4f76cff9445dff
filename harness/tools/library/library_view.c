#include "tools/library/library_causes.h"
#include "tools/library/matrix_view.h"

#include "base/json.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_TOLD_IN_FULL = 5,
    MOST_NUMBERS_LISTED = 4
};

static const struct {
    const char *name, *phrase;
} VERDICTS[] = {
    [LIBRARY_UNCHECKED] = {"unchecked", "not checked"},
    [LIBRARY_PASS] = {"pass", "right"},
    [LIBRARY_LOSES_PRECISION] = {"loses_precision", "right, but loses precision"},
    [LIBRARY_FAILS_ON_EXTREMES] = {"fails_on_extremes", "fails only on extreme parameters"},
    [LIBRARY_REFUSES] = {"refuses", "refuses defined parameters"},
    [LIBRARY_WRONG_FORMULA] = {"wrong_formula", "wrong formula"},
    [LIBRARY_GARBAGE] = {"garbage", "wrote garbage"},
    [LIBRARY_HANG] = {"hang", "hung"},
    [LIBRARY_CRASH] = {"crash", "crashed"},
};

typedef struct tally {
    size_t passed, failed, skipped;
} tally;

static tally count_functions(const library_report *report) {
    tally t = {0};
    for (size_t i = 0; i < report->function_count; i++) {
        const library_verdict verdict = report->functions[i].verdict;
        *(verdict == LIBRARY_PASS        ? &t.passed
          : verdict == LIBRARY_UNCHECKED ? &t.skipped
                                         : &t.failed) += 1;
    }
    return t;
}

static const char *declared(const library_report *report, const char *key) {
    const char *value = json_string_value(json_object_get(report->declaration, key));
    return value ? value : "";
}

static void add_result(text *out, const char *heading, const double *values,
                       const library_failure *f) {
    if (f->expected.count == 16) {
        text_add(out, "%s:\n", heading);
        add_matrix_rows(out, values, 9, f->diagnosis.wrong);
    } else {
        text_add(out, "%s: %.9g, %.9g, %.9g\n", heading, values[0], values[1], values[2]);
    }
}

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

static void add_pattern(text *out, const function_cause *found) {
    if (found->pattern == VALUES_SCALED) {
        text_add(out, " In most vectors the value is about %.5g times what it should be.",
                 found->amount);
    } else if (found->pattern == VALUES_OFFSET) {
        text_add(out, " In most vectors the value is off by about %+.3g.", found->amount);
    } else if (found->pattern == VALUES_FIXED) {
        text_add(out, " In most vectors the value is about %.3g.", found->amount);
    } else if (found->pattern == VALUES_VARY) {
        text_add(out, " Other vectors give other values.");
    }
}

/* For a function without a cause: what all of its wrong answers have in common. */
static void add_what_is_known(text *out, const function_report *function) {
    const library_failure *first = function->failures;
    bool constant = function->failed > 1;
    uint32_t ever_wrong = 0;
    for (const library_failure *f = first; f < first + function->failed; f++) {
        ever_wrong |= f->diagnosis.wrong;
        for (size_t i = 0; i < f->expected.count; i++) {
            constant = constant && f->answered && f->observed[i] == first->observed[i];
        }
    }
    const int count = __builtin_popcount(ever_wrong);
    if (constant) {
        text_add(out, " It gives this same answer in all %zu failures.", function->failed);
    } else if (function->failed > 1 && count > 0 && count < (int)first->expected.count &&
               count <= MOST_NUMBERS_LISTED) {
        const char *before = " In all of its failures, nothing is wrong but ";
        for (size_t i = 0; i < first->expected.count; i++) {
            if (ever_wrong >> i & 1U) {
                if (first->expected.count == 16) {
                    text_add(out, "%sm[%zu]", before, i);
                } else {
                    text_add(out, "%s%c", before, "xyz"[i]);
                }
                before = ", ";
            }
        }
        text_add(out, ".");
    }
}

/* One line, without its end. */
static void add_explanation(text *out, const function_cause *found) {
    const library_failure *f = found->clearest;
    if (found->causes[0]) {
        text_add(out, "Cause, in %zu of its %zu failures: %s.", found->count,
                 found->function->failed, f->diagnosis.text);
        add_pattern(out, found);
        return;
    }
    if (f->diagnosis.cause) {
        text_add(out, "What happened: no one cause fits enough of its %zu failures.",
                 found->function->failed);
    } else {
        text_add(out, "What happened: %s.", f->diagnosis.text);
    }
    add_what_is_known(out, found->function);
}

static void add_failure(text *out, const function_cause *found) {
    const function_report *report = found->function;
    const library_failure *f = found->clearest;
    text_add(out, "%s: %s\nVector: %s\n", report->function.name, VERDICTS[report->verdict].phrase,
             f->vector->name);
    if (f->call.data) {
        text_add(out, "Transform: %s\n", f->call.data);
    }
    if (!f->call.data || !f->answered) {
        char *request = json_dumps(f->request, JSON_COMPACT);
        text_add(out, "Request: %s\n", request);
        free(request);
    }
    add_explanation(out, found);
    text_add(out, "\n");
    if (f->answered) {
        add_result(out, "Expected", f->expected.nominal, f);
        add_result(out, "Observed", f->observed, f);
    }
}

static void add_cause_heading(text *out, const library_causes *all, const function_cause *first) {
    text_add(out, "%zu of the %zu failures, in %zu function%s: ", first->group_failures,
             all->failures, first->group_size, plural(first->group_size));
    for (size_t k = 0; k < MOST_FUNCTION_CAUSES && first->causes[k]; k++) {
        text_add(out, "%s%s", k == 0 ? "" : k == 1 ? ", with " : " and ", first->causes[k]);
    }
    text_add(out, "\n");
}

/* A breakdown is always told in full: its request is needed to repeat it, and there are few. */
static void add_failures(text *out, const library_report *report) {
    library_causes all = find_library_causes(report);
    text rest = {0};
    size_t told = 0;
    for (const function_cause *each = all.functions; each < all.functions + all.count; each++) {
        if ((each->group_size > 0 && told < MOST_TOLD_IN_FULL) ||
            each->function->verdict >= LIBRARY_GARBAGE) {
            told++;
            text_add(out, "\n");
            if (each->causes[0]) {
                add_cause_heading(out, &all, each);
            }
            add_failure(out, each);
        } else {
            text_add(&rest, "  %s, on %s. ", each->function->function.name,
                     each->clearest->vector->name);
            add_explanation(&rest, each);
            text_add(&rest, "\n");
        }
    }
    if (rest.data) {
        text_add(out, "\nThe other functions that fail; --json gives every failure:\n%s",
                 rest.data);
    }
    text_add(out, "%s", all.count ? "\n" : "");
    free(rest.data);
    free(all.functions);
}

void library_report_to_text(const library_report *report, text *out) {
    text_add(out, "%s %s\n", declared(report, "library"), declared(report, "version"));
    add_failures(out, report);
    const function_report *end = report->functions + report->function_count;
    for (const function_report *r = report->functions; r < end; r++) {
        text_add(out, "%s  %-34s %3zu of %3zu right%s%s\n",
                 r->verdict == LIBRARY_PASS        ? "PASS"
                 : r->verdict == LIBRARY_UNCHECKED ? "SKIP"
                                                   : "FAIL",
                 r->function.name, r->passed, r->passed + r->failed + r->not_run,
                 r->verdict == LIBRARY_PASS ? "" : ": ",
                 r->verdict == LIBRARY_PASS ? "" : VERDICTS[r->verdict].phrase);
    }
    const tally t = count_functions(report);
    text_add(
        out,
        "\nFunctions: %zu passed, %zu failed, %zu skipped. They took %zu of the %zu vectors.\n",
        t.passed, t.failed, t.skipped, report->vectors_used, report->vector_count);
}

static json_t *failure_to_json(const library_failure *f) {
    const size_t size = f->expected.count;
    return json_pack(
        "{ss ss sO so so so so so so}", "vector", f->vector->name, "verdict",
        VERDICTS[f->verdict].name, "arguments", json_object_get(f->request, "arguments"),
        "expected", numbers_to_json(f->expected.nominal, size), "radius",
        numbers_to_json(f->expected.radius, size), "observed",
        f->answered ? numbers_to_json(f->observed, size) : json_null(), "causes",
        causes_to_json(&f->diagnosis), "consistent", consistent_causes_to_json(&f->diagnosis),
        "diagnosis", json_from_text(f->diagnosis.text));
}

static json_t *function_to_json(const function_report *r) {
    json_t *failures = json_array();
    for (size_t i = 0; i < r->failed; i++) {
        json_array_append_new(failures, failure_to_json(&r->failures[i]));
    }
    const function_cause found = r->failed ? cause_of_function(r) : (function_cause){0};
    return json_pack("{ss ss ss ss? ss? sI sI sI so}", "name", r->function.name, "computes",
                     r->function.computes, "verdict", VERDICTS[r->verdict].name, "cause",
                     found.causes[0], "second_cause", found.causes[1], "passed",
                     (json_int_t)r->passed, "failed", (json_int_t)r->failed, "not_run",
                     (json_int_t)r->not_run, "failures", failures);
}

static json_t *common_causes_to_json(const library_report *report) {
    library_causes all = find_library_causes(report);
    json_t *list = json_array();
    for (const function_cause *first = all.functions;
         first < all.functions + all.count && first->causes[0]; first += first->group_size) {
        json_t *names = json_array();
        for (size_t i = 0; i < first->group_size; i++) {
            json_array_append_new(names, json_string(first[i].function->function.name));
        }
        json_array_append_new(list,
                              json_pack("{ss so sI so}", "cause", first->causes[0], "text",
                                        json_from_text(first->clearest->diagnosis.text), "failures",
                                        (json_int_t)first->group_failures, "functions", names));
    }
    free(all.functions);
    return list;
}

json_t *library_report_to_json(const library_report *report) {
    json_t *functions = json_array();
    for (size_t i = 0; i < report->function_count; i++) {
        json_array_append_new(functions, function_to_json(&report->functions[i]));
    }
    const tally t = count_functions(report);
    return json_pack("{si ss ss s{sI sI sI} s{sI sI} so so}", "format", 1, "library",
                     declared(report, "library"), "version", declared(report, "version"), "summary",
                     "passed", (json_int_t)t.passed, "failed", (json_int_t)t.failed, "skipped",
                     (json_int_t)t.skipped, "vectors", "used", (json_int_t)report->vectors_used,
                     "total", (json_int_t)report->vector_count, "common_causes",
                     common_causes_to_json(report), "functions", functions);
}
