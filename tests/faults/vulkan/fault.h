/* A Vulkan loader that passes everything on to the system's, but for one fault. */
#ifndef TESTS_FAULTS_VULKAN_FAULT_H
#define TESTS_FAULTS_VULKAN_FAULT_H

#include "backend/vulkan/functions.h"
#include "faults/chosen.h"

/* The driver's own functions. */
extern vulkan_functions real;

/* Ends with a NULL name. */
extern const hook vulkan_hooks[];

#endif
