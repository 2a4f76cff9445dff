/* What the system says of time, processors, memory and the terminal. */
#ifndef HARNESS_OS_MACHINE_H
#define HARNESS_OS_MACHINE_H

#include <stdbool.h>
#include <stdio.h>

/* Seconds since some fixed moment, on a clock that is never set back. */
double clock_seconds(void);

/* How many are online: at least 1, even if the system will not say. */
int processor_count(void);

/* The most memory that this process has held so far. */
double peak_memory_bytes(void);

/* Whether the stream goes to a terminal that understands escape sequences. */
bool is_terminal(FILE *stream);

#endif
