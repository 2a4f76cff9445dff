/* Draws the scene of pyramid.json with one ray for each pixel, and writes the depths as floats,
 * bottom row first. It has one mistake, on purpose: docs/tutorial.md finds it. */
#include <math.h>
#include <stdio.h>

typedef struct vec {
    double x, y, z;
} vec;

static const int width = 320, height = 200;
static const double fovy = 47, n = 0.35, f = 85; /* the camera is at the origin, and looks at -z */
static const vec triangles[][3] = {
    {{-2.9, -1.4, -4.3}, {2.6, -1.4, -3.9}, {0.7, -1.4, -19.3}}, /* the ground */
    {{-1.7, -1.4, -5.9}, {0.3, -1.4, -4.6}, {-0.2, 1.9, -6.1}},  /* the pyramid's left face */
    {{0.3, -1.4, -4.6}, {1.5, -1.4, -6.6}, {-0.2, 1.9, -6.1}},   /* its right face */
};

static vec minus(vec a, vec b) {
    return (vec){a.x - b.x, a.y - b.y, a.z - b.z};
}

/* a . (b x c) */
static double volume(vec a, vec b, vec c) {
    return a.x * (b.y * c.z - b.z * c.y) + a.y * (b.z * c.x - b.x * c.z) +
           a.z * (b.x * c.y - b.y * c.x);
}

/* The t for which t * ray lies on the front of the triangle, or infinity. */
static double hit(vec ray, const vec p[3]) {
    if (volume(ray, p[0], p[1]) > 0 || volume(ray, p[1], p[2]) > 0 || volume(ray, p[2], p[0]) > 0) {
        return INFINITY;
    }
    const vec u = minus(p[1], p[0]), v = minus(p[2], p[0]);
    return volume(p[0], u, v) / volume(ray, u, v);
}

int main(void) {
    const double pixel = 2 * tan(fovy * 3.141592653589793 / 360) / height;
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            const vec ray = {(x - width / 2.0) * pixel, (y - height / 2.0) * pixel, -1};
            double distance = f;
            for (size_t i = 0; i < sizeof triangles / sizeof *triangles; i++) {
                distance = fmin(distance, hit(ray, triangles[i]));
            }
            const float depth = (float)(f / (f - n) * (1 - n / distance));
            fwrite(&depth, sizeof depth, 1, stdout);
        }
    }
    return 0;
}
