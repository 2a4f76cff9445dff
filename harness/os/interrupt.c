#include "os/interrupt.h"

#include "base/memory.h"

#include <signal.h>
#include <stdio.h>

static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
static struct sigaction previous[COUNT_OF(signals)];
static volatile sig_atomic_t pending;
static int nesting;

static void note_signal(int number) {
    pending = number;
}

void interrupts_defer(void) {
    if (nesting++ > 0) {
        return;
    }
    const struct sigaction noter = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        sigaction(signals[i], NULL, &previous[i]);
        if (previous[i].sa_handler != SIG_IGN) { /* as nohup leaves SIGHUP */
            sigaction(signals[i], &noter, NULL);
        }
    }
}

void interrupts_resume(void) {
    if (--nesting > 0) {
        return;
    }
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        sigaction(signals[i], &previous[i], NULL);
    }
    const int number = pending;
    pending = 0;
    if (number) {
        fflush(NULL);
        raise(number);
    }
}

bool interrupt_is_pending(void) {
    return pending != 0;
}

void interrupts_ignore(void) {
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        signal(signals[i], SIG_IGN);
    }
}
