#include "tools/bench/mesa_process.h"

#include "os/machine.h"
#include "tools/bench/scenes.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* A request is one of these, or the number of a scene to load. */
enum {
    REQUEST_FRAME = -1,
    REQUEST_END = -2
};

typedef struct reply {
    bool done, within_bounds;
    double seconds;
    error note; /* why it was not done; or, in the first reply, the renderer */
} reply;

static bool transmit(int channel, const void *message, size_t size) {
    return send(channel, message, size, MSG_NOSIGNAL) == (ssize_t)size;
}

static bool receive(int channel, void *message, size_t size) {
    return recv(channel, message, size, MSG_WAITALL) == (ssize_t)size;
}

static bool check_frame(gl_driver *driver, gl_replay *replay, const frusta_scene *scene,
                        reply *out) {
    const frusta_observation observed = {.depth = gl_replay_depth(replay, &out->note)};
    const frusta_render_desc desc = {
        .model = gl_model(driver, PATH_CORE, FRUSTA_D24, FRUSTA_PRECISION_STRICT, scene)};
    frusta_image *image = frusta_image_create();
    frusta_comparison comparison;
    out->within_bounds = observed.depth && image &&
                         frusta_render(scene, &desc, image) == FRUSTA_OK &&
                         frusta_compare(image, &observed, &comparison, NULL) == FRUSTA_OK &&
                         comparison.verdict == FRUSTA_PASS;
    frusta_image_destroy(image);
    return observed.depth;
}

static void serve(gl_driver *driver, int channel, int width, int height) {
    bench_scene loaded = {0};
    gl_replay *replay = NULL;
    int request;
    while (receive(channel, &request, sizeof request) && request != REQUEST_END) {
        reply answer = {0};
        if (request == REQUEST_FRAME) {
            const double start = clock_seconds();
            answer.done = replay && gl_replay_frame(replay, &answer.note);
            answer.seconds = clock_seconds() - start;
        } else {
            if (replay) {
                gl_replay_end(replay);
            }
            bench_scene_free(&loaded);
            bench_scene_build(request, width, height, &loaded);
            replay = gl_replay_start(driver, PATH_CORE, &loaded.scene, FRUSTA_D24, &answer.note);
            answer.done = replay && check_frame(driver, replay, &loaded.scene, &answer);
        }
        transmit(channel, &answer, sizeof answer);
    }
}

static void be_the_driver(const char *name, const gl_options *options, int channel, int width,
                          int height) {
    setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
    setenv("GALLIUM_DRIVER", name, 1);
    unsetenv("MESA_LOADER_DRIVER_OVERRIDE");
    reply hello = {0};
    gl_driver *driver = gl_open(options, &hello.note);
    const gl_info *info = driver ? gl_describe(driver, PATH_CORE, &hello.note) : NULL;
    if (info && strstr(info->renderer, name)) {
        hello.done = true;
        snprintf(hello.note.message, sizeof hello.note.message, "%s, %s", info->renderer,
                 info->version);
    } else if (info) {
        fail(&hello.note, "asked for %s, and got %s", name, info->renderer);
    }
    if (transmit(channel, &hello, sizeof hello) && hello.done) {
        serve(driver, channel, width, height);
    }
}

static bool await_reply(const rival *driver, reply *answer, error *err) {
    if (!receive(driver->channel, answer, sizeof *answer)) {
        return fail(err, "the driver's process ended unexpectedly");
    }
    return answer->done || fail(err, "%s", answer->note.message);
}

bool rival_start(rival *out, const char *name, const gl_options *options, int width, int height,
                 error *err) {
    int ends[2];
    *out = (rival){0};
    fflush(NULL);
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) {
        return fail(err, "cannot start %s: %s", name, strerror(errno));
    }
    const pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        be_the_driver(name, options, ends[1], width, height);
        _exit(0);
    }
    close(ends[1]);
    if (child < 0) {
        close(ends[0]);
        return fail(err, "cannot start %s: %s", name, strerror(errno));
    }
    *out = (rival){.process = child, .channel = ends[0]};
    reply hello = {0};
    if (!await_reply(out, &hello, err)) {
        rival_stop(out);
        return fail_within(err, "%s", name);
    }
    snprintf(out->renderer, sizeof out->renderer, "%.*s", (int)sizeof out->renderer - 1,
             hello.note.message);
    return true;
}

static bool ask(const rival *driver, int request, reply *answer, error *err) {
    /* If this fails the process is gone, and so is the reply. */
    transmit(driver->channel, &request, sizeof request);
    return await_reply(driver, answer, err);
}

bool rival_load(const rival *driver, int scene, bool *within_bounds, error *err) {
    reply answer = {0};
    const bool done = ask(driver, scene, &answer, err);
    *within_bounds = answer.within_bounds;
    return done;
}

bool rival_frame(const rival *driver, double *seconds, error *err) {
    reply answer = {0};
    const bool done = ask(driver, REQUEST_FRAME, &answer, err);
    *seconds = answer.seconds;
    return done;
}

void rival_stop(rival *driver) {
    if (driver->process) {
        const int request = REQUEST_END;
        transmit(driver->channel, &request, sizeof request);
        close(driver->channel);
        waitpid(driver->process, NULL, 0);
        driver->process = 0;
    }
}
