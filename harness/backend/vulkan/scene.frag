#version 450
// With LOG_DEPTH, the shader writes its own depth.

layout(constant_id = 1) const int probe = 0; // a frusta_probe

// This is fragment_constants, in pipelines.h.
layout(push_constant) uniform Draw {
    vec2 id_bytes;
    float log_depth_far;
};

layout(location = 0) in float interpolated;
layout(location = 1) in vec4 by_product;
layout(location = 0) out vec4 result;

void main() {
    if (probe == 0) {
        // Blue keeps the compiler from dropping the by-product.
        result = vec4(id_bytes / 255.0, dot(by_product, vec4(1.0)), 1.0);
    } else if (probe == 1) {
        result = vec4(1.0, 0.0, 0.0, 0.0);
    } else if (probe == 2) {
        result = gl_FragCoord;
    } else {
        result = vec4(interpolated, 0.0, 0.0, 0.0);
    }
#if LOG_DEPTH
    gl_FragDepth = log2(1.0 + 1.0 / gl_FragCoord.w) / log2(1.0 + log_depth_far);
#endif
}
