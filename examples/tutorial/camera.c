/* Builds a projection matrix for OpenGL, and prints it. It has one mistake, on purpose:
 * docs/tutorial.md finds it. */
#include <math.h>
#include <stdio.h>

/* m[4 * column + row], which must start as zeros. n and f are the near and far distances. */
static void perspective(float m[16], float fovy_degrees, float aspect, float n, float f) {
    const float cotangent = (float)(1 / tan(fovy_degrees * 3.141592653589793 / 360));
    m[0] = cotangent / aspect;
    m[5] = cotangent;
    m[10] = f / (n - f);
    m[11] = -1;
    m[14] = f * n / (n - f);
}

int main(void) {
    float m[16] = {0};
    perspective(m, 47, 1366.0f / 768.0f, 0.35f, 85);
    for (int row = 0; row < 4; row++) {
        printf("%14.9g %14.9g %14.9g %14.9g\n", m[row], m[4 + row], m[8 + row], m[12 + row]);
    }
    return 0;
}
