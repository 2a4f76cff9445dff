#include "os/adapter.h"

#include "base/memory.h"
#include "os/machine.h"

#include <stdlib.h>
#include <string.h>

bool adapter_start(adapter *out, const char *const *command, double timeout, error *err) {
    *out = (adapter){.timeout = timeout};
    if (!child_run_command(&out->process, command, err)) {
        return false;
    }
    out->pending = allocate(ADAPTER_LINE_LIMIT, 1);
    return true;
}

static child_end stop_within(adapter *a, double grace) {
    const child_end end = child_stop(&a->process, grace);
    free(a->pending);
    *a = (adapter){0};
    return end;
}

void adapter_stop(adapter *a) {
    stop_within(a, fmin(1, a->timeout));
}

static adapter_outcome crashed(adapter *a, error *err) {
    const child_end end = stop_within(a, fmin(1, a->timeout));
    if (end.was_stopped) {
        fail(err, "it closed its input or output without answering");
    } else if (!end.signal) {
        fail(err, "it exited with status %d without answering", end.exit_status);
    } else {
        fail(err, "it crashed with signal %d (%s)", end.signal, strsignal(end.signal));
    }
    return ADAPTER_CRASHED;
}

static adapter_outcome hung(adapter *a, error *err) {
    fail(err, "it hung: no answer within %g s (does it flush its output after each line?)",
         a->timeout);
    stop_within(a, 0);
    return ADAPTER_HUNG;
}

static adapter_outcome garbled(adapter *a, const char *what, error *err) {
    const char *end = memchr(a->pending, '\n', a->pending_size);
    const size_t length = end ? (size_t)(end - a->pending) : a->pending_size;
    fail(err, "it wrote garbage, %s: %.*s\n(print all but the answers on standard error)", what,
         length < 120 ? (int)length : 120, a->pending);
    stop_within(a, 0);
    return ADAPTER_GARBLED;
}

static adapter_outcome outcome_of(adapter *a, transfer result, error *err) {
    if (result == TRANSFER_DONE) {
        return ADAPTER_ANSWERED;
    }
    return result == TRANSFER_CLOSED ? crashed(a, err) : hung(a, err);
}

static transfer read_more(adapter *a, double deadline) {
    return child_receive_some(&a->process, a->pending + a->pending_size,
                              ADAPTER_LINE_LIMIT - a->pending_size, &a->pending_size, deadline);
}

static adapter_outcome receive(adapter *a, double deadline, json_t **answer, error *err) {
    const char *end = NULL;
    while (!(end = memchr(a->pending, '\n', a->pending_size))) {
        if (a->pending_size == ADAPTER_LINE_LIMIT) {
            return garbled(a, "a line of over 1 MiB", err);
        }
        const transfer result =
            clock_seconds() < deadline ? read_more(a, deadline) : TRANSFER_TIMED_OUT;
        if (result != TRANSFER_DONE) {
            return outcome_of(a, result, err);
        }
    }
    const size_t length = (size_t)(end + 1 - a->pending);
    const size_t mark = length > 3 && memcmp(a->pending, "\uFEFF", 3) == 0 ? 3 : 0;
    *answer = json_loadb(a->pending + mark, length - mark, JSON_DECODE_INT_AS_REAL, NULL);
    if (!json_is_object(*answer)) {
        json_decref(*answer);
        *answer = NULL;
        return garbled(a, "not a JSON object on one line", err);
    }
    a->pending_size -= length;
    memmove(a->pending, end + 1, a->pending_size);
    return ADAPTER_ANSWERED;
}

/* A second answer to one request would put every later answer against the wrong vector. */
static bool spoke_unasked(adapter *a) {
    return a->pending_size > 0 || read_more(a, 0) == TRANSFER_DONE;
}

adapter_outcome adapter_ask(adapter *a, const json_t *request, json_t **answer, error *err) {
    *answer = NULL;
    const double deadline = clock_seconds() + a->timeout;
    adapter_outcome outcome = ADAPTER_ANSWERED;
    if (request && spoke_unasked(a)) {
        return garbled(a, "a line that nothing asked for, before this request", err);
    }
    if (request) {
        char *json = json_dumps(request, JSON_COMPACT), *line = format_string("%s\n", json);
        outcome = outcome_of(a, child_send(&a->process, line, strlen(line), deadline), err);
        free(line);
        free(json);
    }
    return outcome == ADAPTER_ANSWERED ? receive(a, deadline, answer, err) : outcome;
}
