/* GLU is linked against the system's libOpenGL, which reaches neither an OSMesa context nor one
 * from another libEGL. So the program exports the few GL functions that GLU's matrix routines call
 * (glu.symbols lists them); the dynamic linker prefers these, and they pass the calls on. */
#include "backend/gl/glu.h"

#include "os/shared_library.h"

static const gl_functions *target;

void glu_direct_to(const gl_functions *gl) {
    target = gl;
}

void glMultMatrixd(const GLdouble *m) {
    target->MultMatrixd(m);
}

void glMultMatrixf(const GLfloat *m) {
    target->MultMatrixf(m);
}

void glTranslated(GLdouble x, GLdouble y, GLdouble z) {
    target->Translated(x, y, z);
}

void glTranslatef(GLfloat x, GLfloat y, GLfloat z) {
    target->Translatef(x, y, z);
}

void glScalef(GLfloat x, GLfloat y, GLfloat z) {
    target->Scalef(x, y, z);
}

bool glu_is_bridge(any_function function) {
    return function == (any_function)glMultMatrixd || function == (any_function)glMultMatrixf ||
           function == (any_function)glTranslated || function == (any_function)glTranslatef ||
           function == (any_function)glScalef;
}

const glu_functions *glu_load(error *err) {
    static glu_functions glu;
    static bool loaded;
    if (loaded) {
        return &glu;
    }
    void *library = library_open("libGLU.so.1", err);
#define FIND(name) (glu.name = (__typeof__(glu.name))library_function(library, "glu" #name))
    loaded = library && FIND(Perspective) && FIND(LookAt) && FIND(PickMatrix) && FIND(Project) &&
             FIND(UnProject);
#undef FIND
    if (!loaded) {
        fail(err, "this needs GLU, and libGLU.so.1 does not load (on Debian: libglu1-mesa)");
        return NULL;
    }
    return &glu;
}
