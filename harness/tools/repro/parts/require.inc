/* Unless GL's version is `version` (as 45 for 4.5) or later, it must have either extension. */
static void require_feature(int version, const char *extension, const char *other) {
    const char *string = (const char *)glGetString(GL_VERSION);
    string += strcspn(string, "0123456789");
    const int ours = 10 * (string[0] - '0') + (string[2] - '0');
    int has = version > 0 && ours >= version;
    for (GLint i = 0; !has && ours >= 30 && i < integer(GL_NUM_EXTENSIONS); i++) {
        const char *name = (const char *)glGetStringi(GL_EXTENSIONS, (GLuint)i);
        has = strcmp(name, extension) == 0 || strcmp(name, other) == 0;
    }
    if (!has && (ours >= 30 || !strstr((const char *)glGetString(GL_EXTENSIONS), extension))) {
        cannot_run(extension);
    }
}
