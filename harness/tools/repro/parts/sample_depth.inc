static void bind_new_texture(GLuint *texture) {
    glGenTextures(1, texture);
    glBindTexture(GL_TEXTURE_2D, *texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

static void attach_depth(void) {
    GLuint texture;
    bind_new_texture(&texture);
    glTexStorage2D(GL_TEXTURE_2D, 1, DEPTH_FORMAT, WIDTH, HEIGHT);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, texture, 0);
}

static void sample_bits(uint32_t *bits) {
    glDrawArrays(GL_TRIANGLES, 0, 3);
    read_colours(bits);
}

/* ES cannot read depth, so a shader copies out the bits of each sample. */
static void read_depth(void) {
    static uint32_t bits[PIXELS], nearest[PIXELS], trial[PIXELS];
    static char settled[PIXELS];
    GLuint texture;
    bind_new_framebuffer();
    glUseProgram(build_program(sampling_vertex, sampling_fragment));
    glDisableVertexAttribArray(0);
    glDisableVertexAttribArray(1);
    sample_bits(bits);
    for (int i = 0; i < PIXELS; i++) {
        const double code = float_of(bits[i]) * (ldexp(1, DEPTH_BITS) - 1) + 0.5;
        nearest[i] = lowest_code[i] = highest_code[i] = DEPTH_BITS == 32 ? bits[i] : (uint32_t)code;
    }
    /* A 24-bit sample can be two codes off: find the codes that sample to the very same bits. */
    bind_new_texture(&texture);
    for (int nudge = -2; DEPTH_BITS == 24 && nudge <= 2; nudge++) {
        for (int i = 0; i < PIXELS; i++) {
            trial[i] = (nearest[i] + (uint32_t)nudge) << 8;
        }
        glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH24_STENCIL8, WIDTH, HEIGHT, 0, GL_DEPTH_STENCIL,
                     GL_UNSIGNED_INT_24_8, trial);
        sample_bits(trial);
        for (int i = 0; i < PIXELS; i++) {
            if (trial[i] == bits[i]) {
                highest_code[i] = nearest[i] + (uint32_t)nudge;
                lowest_code[i] = settled[i] ? lowest_code[i] : highest_code[i];
                settled[i] = 1;
            }
        }
    }
}
