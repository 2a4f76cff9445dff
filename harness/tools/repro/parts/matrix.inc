static void expect_matrix(const char *what, GLenum name, const bounds expected[16]) {
    GLdouble observed[16];
    glGetDoublev(name, observed);
    for (int i = 0; i < 16; i++) {
        expect_value(what, i, expected[i], observed[i]);
    }
}
