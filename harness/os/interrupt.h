/* Putting off SIGINT, SIGTERM and SIGHUP until workers have ended and results are saved. */
#ifndef HARNESS_OS_INTERRUPT_H
#define HARNESS_OS_INTERRUPT_H

#include <stdbool.h>

/* These two nest. If a signal has come, the outermost resume ends the program by that signal, so
 * that a calling shell stops too. */
void interrupts_defer(void);
void interrupts_resume(void);
bool interrupt_is_pending(void);

/* For a child process. A signal reaches the whole process group, but is the parent's to act on. */
void interrupts_ignore(void);

#endif
