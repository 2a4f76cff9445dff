/* The kernels. Included once for each instruction set, after TARGET, KERNELS and the operations on
 * eight pixels are defined. Loops over a batch are plain C, which the compiler vectorises. */

/* Everything that a kernel calls inline must be compiled for its instruction set too. */
#define KERNEL TARGET __attribute__((flatten)) static

#include "render/lanes/pixel_kernels.h"
#include "render/lanes/triangle_kernel.h"
#include "render/lanes/vertex_kernel.h"

const kernels KERNELS = {vertices_to_window, solve_rows, fill_span, draw_small_triangles};
