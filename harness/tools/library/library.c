#include "tools/library/library.h"

#include "base/memory.h"
#include "os/adapter.h"
#include "tools/library/window_fit.h"

#include <stdlib.h>

typedef struct library_run {
    const vector_set *vectors;
    const library_options *options;
    adapter running;
    bool *used;     /* for each vector */
    int breakdowns; /* crashes, hangs and garbage so far */
} library_run;

/* An adapter that hangs on everything would otherwise cost a time-out for each of its functions. */
enum {
    MOST_BREAKDOWNS = 5
};

/* Starts the adapter again if it broke down. */
static adapter_outcome ask(library_run *run, const json_t *request, json_t **answer, error *err) {
    adapter_outcome outcome = ADAPTER_ANSWERED;
    if (!run->running.process.pid) {
        json_t *declaration = NULL;
        outcome = adapter_start(&run->running, run->options->command, run->options->timeout, err)
                      ? adapter_ask(&run->running, NULL, &declaration, err)
                      : ADAPTER_CRASHED;
        json_decref(declaration);
    }
    return outcome == ADAPTER_ANSWERED ? adapter_ask(&run->running, request, answer, err) : outcome;
}

/* Fills in the verdict, the observation and the diagnosis. */
static void try_question(library_run *run, const library_function *function,
                         const library_question *question, library_failure *out) {
    static const library_verdict breakdowns[] = {[ADAPTER_CRASHED] = LIBRARY_CRASH,
                                                 [ADAPTER_HUNG] = LIBRARY_HANG,
                                                 [ADAPTER_GARBLED] = LIBRARY_GARBAGE};
    const bool extreme = run->vectors->groups[question->vector.group].extreme;
    json_t *answer = NULL;
    error err = {0};
    const adapter_outcome outcome = ask(run, out->request, &answer, &err);
    const char *refusal = json_string_value(json_object_get(answer, "error"));
    if (outcome != ADAPTER_ANSWERED) {
        out->verdict = breakdowns[outcome];
    } else if (refusal) {
        fail(&err, "it refused a defined vector: %s", refusal);
        out->verdict = extreme ? LIBRARY_FAILS_ON_EXTREMES : LIBRARY_REFUSES;
    } else if (!read_result(function, question, answer, out->observed, &err)) {
        fail_within(&err, "it wrote garbage");
        adapter_stop(&run->running); /* its answers may be out of step */
        out->verdict = LIBRARY_GARBAGE;
    } else {
        out->answered = true;
        out->diagnosis =
            vector_judge(&question->vector, out->observed, &run->options->precision_model);
        out->verdict = !out->diagnosis.wrong
                           ? (out->diagnosis.undecided ? LIBRARY_UNCHECKED : LIBRARY_PASS)
                       : !out->diagnosis.fails_spec ? LIBRARY_LOSES_PRECISION
                       : extreme                    ? LIBRARY_FAILS_ON_EXTREMES
                                                    : LIBRARY_WRONG_FORMULA;
    }
    if (!out->answered) {
        snprintf(out->diagnosis.text, sizeof out->diagnosis.text, "%.500s", err.message);
    }
    json_decref(answer);
}

static void check_function(library_run *run, function_report *report) {
    size_t capacity = 0;
    for (size_t i = 0; i < run->vectors->count; i++) {
        const matrix_vector *vector = &run->vectors->vectors[i];
        library_question question;
        if (!pose_question(&report->function, vector, &question)) {
            continue;
        }
        if (report->verdict >= LIBRARY_GARBAGE || run->breakdowns == MOST_BREAKDOWNS) {
            report->not_run++;
            continue;
        }
        run->used[i] = true;
        library_failure result = {.vector = vector,
                                  .request = question_to_request(&report->function, &question)};
        try_question(run, &report->function, &question, &result);
        report->verdict = result.verdict > report->verdict ? result.verdict : report->verdict;
        run->breakdowns += result.verdict >= LIBRARY_GARBAGE;
        if (result.verdict <= LIBRARY_PASS) {
            *(result.verdict == LIBRARY_PASS ? &report->passed : &report->not_run) += 1;
            json_decref(result.request);
            continue;
        }
        result.expected = vector_expect(&question.vector, &run->options->precision_model);
        if (question.steps[0].kind != FRUSTA_MATRIX) {
            transform_to_words(&question.steps[0], &result.call);
        }
        report->failures = grow(report->failures, report->failed, &capacity, sizeof result);
        report->failures[report->failed++] = result;
    }
    fit_window_mistake(report, &run->options->precision_model);
}

bool check_library(const vector_set *vectors, const library_options *options, library_report *out,
                   error *err) {
    *out = (library_report){.vector_count = vectors->count};
    library_run run = {.vectors = vectors, .options = options};
    if (!adapter_start(&run.running, options->command, options->timeout, err)) {
        return false;
    }
    library_function *functions = NULL;
    size_t count = 0;
    const bool ok =
        (adapter_ask(&run.running, NULL, &out->declaration, err) == ADAPTER_ANSWERED &&
         read_declaration(out->declaration, &functions, &count, err)) ||
        fail_within(err, "%s: its first line must declare its functions", options->command[0]);
    run.used = allocate(vectors->count + 1, sizeof *run.used);
    out->functions = allocate(count + 1, sizeof *out->functions);
    for (; ok && out->function_count < count; out->function_count++) {
        out->functions[out->function_count].function = functions[out->function_count];
        check_function(&run, &out->functions[out->function_count]);
    }
    for (size_t i = 0; i < vectors->count; i++) {
        out->vectors_used += run.used[i];
    }
    adapter_stop(&run.running);
    free(run.used);
    free(functions);
    return ok;
}

void library_report_free(library_report *report) {
    for (size_t i = 0; i < report->function_count; i++) {
        function_report *function = &report->functions[i];
        for (size_t j = 0; j < function->failed; j++) {
            json_decref(function->failures[j].request);
            free(function->failures[j].call.data);
        }
        free(function->failures);
    }
    free(report->functions);
    json_decref(report->declaration);
    *report = (library_report){0};
}

library_verdict library_report_verdict(const library_report *report) {
    library_verdict gravest = LIBRARY_UNCHECKED;
    for (size_t i = 0; i < report->function_count; i++) {
        gravest = report->functions[i].verdict > gravest ? report->functions[i].verdict : gravest;
    }
    return gravest;
}
