#define PIXELS (WIDTH * HEIGHT)
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

static void fill_buffer(GLenum target, size_t size, const void *data) {
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)size, data, GL_STATIC_DRAW);
}

static GLuint attach_renderbuffer(GLenum attachment, GLenum format) {
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, format, WIDTH, HEIGHT);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
    return renderbuffer;
}

static void bind_new_framebuffer(void) {
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8);
    glViewport(0, 0, WIDTH, HEIGHT);
}

static void require_depth_bits(void) {
    GLint bits = 0;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT,
                                          GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE, &bits);
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_UNSUPPORTED || bits > DEPTH_BITS) {
        cannot_run("the driver has no such depth buffer");
    }
    expect_number("bits of depth", DEPTH_BITS, bits);
}

/* What was drawn, bottom row first. A draw's colour is its number plus one, so the background is
 * draw -1. A depth's code is the integer that is stored, or the bits of the float. */
static int seen_draw[PIXELS];
static uint32_t lowest_code[PIXELS], highest_code[PIXELS];

static void read_colours(uint32_t *words) {
    static GLubyte bytes[PIXELS][4];
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
    for (int i = 0; i < PIXELS; i++) {
        words[i] = bytes[i][0] | bytes[i][1] << 8 | bytes[i][2] << 16 | (uint32_t)bytes[i][3] << 24;
    }
}

static void read_draws(void) {
    read_colours(lowest_code);
    for (int i = 0; i < PIXELS; i++) {
        seen_draw[i] = (int)(lowest_code[i] & 0xFFFF) - 1;
    }
}

static double float_of(uint32_t bits) {
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static double depth_of(uint32_t code) {
    return DEPTH_BITS == 32 ? float_of(code) : code / (ldexp(1, DEPTH_BITS) - 1);
}

/* In row y, from x0 to x1, this draw may be visible with a code from lo to hi. A pixel is right if
 * it matches any one of its outcomes. */
typedef struct { int y, x0, x1, draw; uint32_t lo, hi; } outcome;
enum { NONE = -1, ANY = -2 };

static void print_pixel(int x, int y, const outcome *outcomes, size_t count) {
    const int at = y * WIDTH + x;
    printf("pixel (%d, %d), from the lower left; draw -1 is the background\n", x, y);
    for (const outcome *each = outcomes; each < outcomes + count; each++) {
        if (each->y == y && each->x0 <= x && x <= each->x1) {
            printf("  expected draw %d at depth %.9g to %.9g (codes %u to %u)\n", each->draw,
                   depth_of(each->lo), depth_of(each->hi), each->lo, each->hi);
        }
    }
    printf("  observed draw %d at depth %.9g (code %u)\n", seen_draw[at],
           depth_of(lowest_code[at]), lowest_code[at]);
}

static void expect_pixels(const outcome *outcomes, size_t count) {
    static char listed[PIXELS], matched[PIXELS];
    for (const outcome *each = outcomes; each < outcomes + count; each++) {
        for (int at = each->y * WIDTH + each->x0; at <= each->y * WIDTH + each->x1; at++) {
            const int negative_zero = lowest_code[at] == 0x80000000;
            listed[at] = 1;
            matched[at] |= (each->draw == ANY ? seen_draw[at] != NONE : seen_draw[at] == each->draw) &&
                           (negative_zero ? each->lo == 0
                                          : highest_code[at] >= each->lo && lowest_code[at] <= each->hi);
        }
    }
    for (int at = 0; at < PIXELS; at++) {
        if (listed[at] && !matched[at] && note_fault()) {
            print_pixel(at % WIDTH, at / WIDTH, outcomes, count);
        }
    }
}
