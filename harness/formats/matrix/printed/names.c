#include "formats/matrix/printed/names.h"

#include "base/memory.h"
#include "formats/matrix/printed/context.h"

#include <stdio.h>

#define ROWS FRUSTA_ROW_MAJOR
#define COLUMNS FRUSTA_COLUMN_MAJOR

/* The first that matches counts. docs/printed-matrices.md sums these up. */
static const printer_name NAMES[] = {
    /* Libraries for row vectors */
    {"XMMATRIX XMFLOAT4X4* XMFLOAT4X3* D3DMATRIX D3DXMATRIX* SimpleMath",
     "a DirectX matrix, for row vectors", COLUMNS, NAME_ROW_VECTORS},
    {"System.Numerics OpenTK Xna SharpDX", "a .NET matrix, for row vectors", COLUMNS,
     NAME_ROW_VECTORS},
    {"FMatrix* TMatrix", "Unreal's matrix, for row vectors", COLUMNS, NAME_ROW_VECTORS},
    {"matrix4d GfMatrix4* Gf.Matrix4*", "USD's matrix, for row vectors", COLUMNS, NAME_ROW_VECTORS},
    {"CATransform3D SCNMatrix4 DOMMatrix*", "a matrix for row vectors", COLUMNS, NAME_ROW_VECTORS},

    /* Members and constructors that name the order */
    {"from_rows* from_row_slice fromRows", "an array that names its order", ROWS, 0},
    {"from_cols* from_columns from_column_slice fromColumns", "an array that names its order",
     COLUMNS, NAME_DROPS_ONLY_ZEROS},
    {"rows row", "an array that names its order", ROWS, NAME_ADJACENT | NAME_GROUPED},
    {"columns cols col", "an array that names its order", COLUMNS, NAME_ADJACENT},

    /* Calls */
    {"glLoadTransposeMatrix* glMultTransposeMatrix* GL_TRANSPOSE_*", "an OpenGL call", ROWS, 0},
    {"glLoadMatrix* glMultMatrix* GL_PROJECTION_MATRIX GL_MODELVIEW_MATRIX", "an OpenGL call",
     COLUMNS, 0},
    {"matrix3d(", "CSS's matrix3d", COLUMNS, NAME_FLAT | NAME_DROPS_ONLY_ZEROS},
    {"Matrix4().set( Matrix3().set( THREE.Matrix4( THREE.Matrix3(", "the arguments of three.js",
     ROWS, NAME_FLAT | NAME_ADJACENT | NAME_DROPS_ONLY_ZEROS},

    {"<<", "Eigen's comma initialiser", ROWS, NAME_FLAT | NAME_ADJACENT},
    {"Transform3D( Transform(", "Godot's basis and origin", ROWS,
     NAME_FLAT | NAME_ADJACENT | NAME_ORIGIN_LAST},

    /* Types */
    {"mat4x4( dmat4x4( mat3x3( dmat3x3( mat4x3( dmat4x3(", "GLM's to_string", COLUMNS,
     NAME_GROUPED},
    {"simd_float* simd_double* matrix_float* matrix_double*", "a simd matrix", COLUMNS,
     NAME_DROPS_ONLY_ZEROS},
    {"vec4( dvec4( vec3( dvec3(", "a GLSL constructor", COLUMNS,
     NAME_GROUPED | NAME_DROPS_ONLY_ZEROS},
    {"mat4 dmat4 mat3 dmat3", NULL, COLUMNS, NAME_DECLARES | NAME_DROPS_ONLY_ZEROS},
    {"glm::mat* glm::dmat* glm::tmat* glm::highp_mat* mat4s mat4x4* mat3x3*",
     "a matrix that is stored by columns", COLUMNS, NAME_DECLARES},
    {"org.joml* GLKMatrix* cgmath glam", "a matrix that is stored by columns", COLUMNS, 0},
    {"QMatrix4x4( QGenericMatrix*", "Qt's matrix", ROWS, 0},
    {"elements", NULL, COLUMNS, NAME_FLAT | NAME_DROPS_ONLY_ZEROS},
    {"intrinsic_matrix", "a flat list, as Open3D's", COLUMNS,
     NAME_FLAT | NAME_ADJACENT | NAME_SHARED},
    {"array( tensor( Tensor( Array( matrix( Matrix(", NULL, ROWS, NAME_GROUPED},
    {"<matrix*", "COLLADA's matrix", ROWS, NAME_FLAT | NAME_SHARED},
    {"<Matrix", NULL, ROWS, NAME_GROUPED},

    /* Names that several libraries use */
    {"Float32Array Float64Array", NULL, COLUMNS, NAME_FLAT | NAME_SHARED | NAME_DROPS_ONLY_ZEROS},

    {"m_storage", NULL, COLUMNS, NAME_FLAT | NAME_SHARED},
    {"float4x4( double4x4( float3x3( float3x4(", NULL, ROWS, NAME_FLAT | NAME_SHARED},
    {"float4x4( Mat4 DMat4 Mat3 Matrix4 Matrix3", NULL, COLUMNS,
     NAME_DECLARES | NAME_GROUPED | NAME_SHARED},
};

static bool has_word(const char *heading, const char *word, unsigned traits) {
    const char *rest = after_word(heading, word);
    if (rest && (traits & NAME_ADJACENT)) {
        const char *next = rest + strspn(rest, "\" :=\t\n");
        return is_one_of(rest[-1], "(<") ? *next == '\0' : is_one_of(*next, "([{");
    }
    if (rest && (traits & NAME_DECLARES) && !is_one_of(rest[strspn(rest, " ")], "([{")) {
        const char *square = strrchr(rest, '[');
        return !square || square[1 + strspn(square + 1, " \n")] != '\0';
    }
    return rest != NULL;
}

const printer_name *find_printer_name(const char *heading, bool flat) {
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        if (NAMES[i].traits & (flat ? NAME_GROUPED : NAME_FLAT)) {
            continue;
        }
        for (const char *words = NAMES[i].words; *words; words += *words == ' ') {
            char word[32];
            const size_t length = strcspn(words, " ");
            snprintf(word, sizeof word, "%.*s", (int)length, words);
            if (has_word(heading, word, NAMES[i].traits)) {
                return &NAMES[i];
            }
            words += length;
        }
    }
    return NULL;
}
