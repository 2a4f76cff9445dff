#version 450
// PLANES is the number of user clip planes. With CAPTURE, the shader stores its clip coordinates.

layout(constant_id = 0) const bool second_program = false;

// This is draw_uniforms, in geometry.c.
layout(binding = 0) uniform Draw {
    mat4 projection, view, model;
    vec4 planes[8];
    float point_size;
};

layout(location = 0) in vec4 position;

out gl_PerVertex {
    invariant vec4 gl_Position;
    float gl_PointSize;
#if PLANES > 0
    float gl_ClipDistance[PLANES];
#endif
};

#if CAPTURE
layout(binding = 1) writeonly buffer Captured {
    vec4 captured[];
};
#else
layout(location = 1) in float value;
layout(location = 0) out float interpolated;
layout(location = 1) out vec4 by_product;
#endif

void main() {
    vec4 eye = view * (model * position);
    vec4 clip = projection * eye;
    gl_Position = clip;
    gl_PointSize = point_size;
#if PLANES > 0
    for (int i = 0; i < PLANES; i++) {
        gl_ClipDistance[i] = dot(planes[i], eye);
    }
#endif
#if CAPTURE
    captured[gl_VertexIndex] = clip;
#else
    interpolated = value;
    // The same product bracketed otherwise, which tempts a compiler to share work.
    by_product = second_program ? (projection * view * model) * position : vec4(0.0);
#endif
}
