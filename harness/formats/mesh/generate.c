#include "formats/mesh/mesh.h"

#include "base/memory.h"
#include "base/random.h"

#include <stdlib.h>

static mesh allocate_mesh(size_t vertices, size_t quads) {
    return (mesh){.positions = allocate(vertices, 3 * sizeof(float)),
                  .vertex_count = vertices,
                  .indices = allocate(quads, 6 * sizeof(uint32_t))};
}

/* Corners in counter-clockwise order; the diagonal runs from a to c. */
static void add_quad(mesh *out, size_t a, size_t b, size_t c, size_t d) {
    const size_t corners[6] = {a, b, c, a, c, d};
    for (int i = 0; i < 6; i++) {
        out->indices[out->index_count++] = (uint32_t)corners[i];
    }
}

/* The outer vertices stay on the square's sides, so that its outline is straight. */
static float grid_coordinate(size_t line, size_t cells, double jitter, rng *source) {
    const double shift = random_between(source, -jitter, jitter);
    const double place = (double)line + (line == 0 || line == cells ? 0 : shift);
    return (float)(2 * place / (double)cells - 1);
}

mesh mesh_grid(const grid_desc *grid) {
    const size_t columns = (size_t)grid->cells[0], rows = (size_t)grid->cells[1];
    const size_t stride = columns + 1;
    mesh out = allocate_mesh(stride * (rows + 1), columns * rows);
    rng source = {(uint64_t)grid->seed};
    float *position = out.positions;
    for (size_t row = 0; row <= rows; row++) {
        for (size_t column = 0; column <= columns; column++) {
            *position++ = grid_coordinate(column, columns, grid->jitter, &source);
            *position++ = grid_coordinate(row, rows, grid->jitter, &source);
            *position++ = (float)random_between(&source, -grid->bumps, grid->bumps) + 0.0F;
        }
    }
    for (size_t row = 0; row < rows; row++) {
        for (size_t column = 0; column < columns; column++) {
            const size_t a = row * stride + column, b = a + 1, c = b + stride, d = a + stride;
            /* Alternate diagonals, so that edges of both slopes are drawn. */
            if ((row + column) % 2 == 0) {
                add_quad(&out, a, b, c, d);
            } else {
                add_quad(&out, b, c, d, a);
            }
        }
    }
    return out;
}

typedef struct direction {
    double x, y;
} direction;

/* libm's sine differs between platforms; the reference's rotation is correctly rounded. */
static direction *unit_circle(size_t steps) {
    direction *circle = allocate(steps, sizeof *circle);
    for (size_t i = 0; i < steps; i++) {
        const frusta_transform turn = {
            .kind = FRUSTA_ROTATE, .degrees = 360.0 * (double)i / (double)steps, .axis = {0, 0, 1}};
        frusta_mat4 matrix;
        frusta_transform_matrix(&turn, &matrix);
        circle[i] = (direction){matrix.m[0], matrix.m[1]};
    }
    return circle;
}

mesh mesh_torus(const torus_desc *torus) {
    const size_t around = (size_t)torus->segments[0], across = (size_t)torus->segments[1];
    mesh out = allocate_mesh(around * across, around * across);
    direction *ring = unit_circle(around), *tube = unit_circle(across);
    float *position = out.positions;
    for (size_t i = 0; i < around; i++) {
        const size_t here = i * across, next = (i + 1) % around * across;
        for (size_t j = 0; j < across; j++) {
            const double reach = torus->radii[0] + torus->radii[1] * tube[j].x;
            *position++ = (float)(reach * ring[i].x);
            *position++ = (float)(reach * ring[i].y);
            *position++ = (float)(torus->radii[1] * tube[j].y);
            const size_t k = (j + 1) % across;
            add_quad(&out, here + j, next + j, next + k, here + k);
        }
    }
    free(ring);
    free(tube);
    return out;
}
