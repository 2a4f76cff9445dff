static void require_size(GLenum range, GLfloat size) {
    GLfloat ends[2] = {1, 1};
    glGetFloatv(range, ends);
    if (ends[1] < size) {
        cannot_run("a point, a line or a viewport is too wide for the driver");
    }
}
