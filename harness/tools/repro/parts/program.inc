static void attach_shader(GLuint program, GLenum stage, const char *source) {
    if (source) {
        const GLuint shader = glCreateShader(stage);
        glShaderSource(shader, 1, &source, NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
    }
}

/* A NULL source leaves that stage to fixed function. */
static GLuint build_program(const char *vertex, const char *fragment) {
    const GLuint program = glCreateProgram();
    GLint linked = GL_FALSE;
    attach_shader(program, GL_VERTEX_SHADER, vertex);
    attach_shader(program, GL_FRAGMENT_SHADER, fragment);
#if !LEGACY
    const char *captured = "gl_Position";
    glTransformFeedbackVaryings(program, 1, &captured, GL_INTERLEAVED_ATTRIBS);
    glBindAttribLocation(program, 0, "position");
    glBindAttribLocation(program, 1, "value");
#endif
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    expect_number("GL_LINK_STATUS", GL_TRUE, linked);
    return program;
}
