/* The one fault that a fault-injecting library has.
 *
 *   FRUSTA_FAULT=NAME      which one, from catalogue.h
 *   FRUSTA_FAULT_SIZE=N    its size, if not the default
 *   FRUSTA_FAULT_ENTRY=I   for NAME_entry: which, counting column-major from 0 (default: all)
 *   FRUSTA_FAULT_HIDE=LIST extensions, separated by spaces, not to advertise */
#ifndef TESTS_FAULTS_CHOSEN_H
#define TESTS_FAULTS_CHOSEN_H

#include "faults/catalogue.h"

typedef enum fault_name {
#define NAME(name, ...) FAULT_##name,
    CAUGHT_FAULTS(NAME) VULKAN_FAULTS(NAME) OTHER_FAULTS(NAME)
#undef NAME
} fault_name;

typedef struct chosen_fault {
    fault_name name;
    double size;
    int entry; /* negative for all */
} chosen_fault;

extern chosen_fault fault;
#define FAULT_IS(which) (fault.name == FAULT_##which)

/* Sets `fault` from the environment. */
void choose_fault(void);
_Noreturn void give_up(const char *what, const char *detail);

/* A function that stands in for the driver's. */
typedef struct hook {
    const char *name;
    void (*function)(void);
} hook;

#endif
