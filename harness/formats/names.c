#include "formats/names.h"

#include <stddef.h>

const char *const precision_names[] = {"strict", "spec", NULL};
const char *const api_names[] = {"gl", "es", "vulkan", "webgpu", NULL};
const char *const depth_format_names[] = {"d24", "d16", "d32f", NULL};
