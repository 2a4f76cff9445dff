#ifndef HARNESS_OS_MACHINE_H
#define HARNESS_OS_MACHINE_H

/* Seconds since some fixed moment, on a clock that is never set back. */
double clock_seconds(void);

#endif
