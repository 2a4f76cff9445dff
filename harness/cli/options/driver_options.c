#include "cli/options/driver_options.h"

#include "base/memory.h"
#include "report/wording.h"
#include "run/driver_query.h"

#include <frusta/depth.h>
#include <string.h>

static const char *const driver_names[] = {"egl", "osmesa", "vulkan", NULL};
static const char *const deviation_choices[] = {"allow", "fail", NULL};

/* Adds bit i to the set for each choices[i] that a repeatable option names. */
static bool read_set(const arguments *args, const char *name, const char *const *choices,
                     unsigned *set, int *last, error *err) {
    const char *word = NULL;
    for (size_t n = 0; (word = option_nth(args, name, n)); n++) {
        *last = choose_word(name, word, choices, err);
        if (*last < 0) {
            return false;
        }
        *set |= 1U << *last;
    }
    return true;
}

static bool read_targets(const arguments *args, driver_options *out, error *err) {
    static const char *const counts[] = {"1", "2", "4", "8", "16", NULL};
    target_request *wanted = &out->targets;
    int depth = FRUSTA_D24, kind = TARGET_RENDERBUFFER, doublings = 0;
    if (!read_set(args, "--depth", target_depth_names, &wanted->depths, &depth, err) ||
        !read_set(args, "--target", target_kind_names, &wanted->kinds, &kind, err) ||
        !read_set(args, "--samples", counts, &wanted->samples, &doublings, err)) {
        return false;
    }
    wanted->all = option_given(args, "--all-targets");
    out->target = target_of_depth(depth);
    out->target.kind = (target_kind)kind;
    out->target.samples = doublings ? 1 << doublings : 0;
    return true;
}

bool precision_option_read(const arguments *args, frusta_model *precision_model, error *err) {
    int precision = FRUSTA_PRECISION_STRICT;
    const bool ok = option_choice(args, "--precision", precision_names, &precision, err);
    *precision_model = (frusta_model){.precision = (frusta_precision)precision};
    return ok;
}

/* `named` is the index of --driver's value, or -1. Without it, a path implies its driver. */
static bool choose_driver(const arguments *args, int named, driver_options *out, error *err) {
    backend_options *chosen = &out->backend;
    if (args->adapter && named >= 0) {
        return fail(err, "--driver cannot be used with an adapter");
    }
    if (named >= 0) {
        chosen->kind = (driver_kind)(DRIVER_EGL + named);
    } else if (args->adapter || out->path == PATH_ADAPTER) {
        chosen->kind = DRIVER_ADAPTER;
    } else if (out->path == PATH_VULKAN) {
        chosen->kind = DRIVER_VULKAN;
    }
    const bool is_adapter = chosen->kind == DRIVER_ADAPTER;
    const bool is_egl = chosen->kind <= DRIVER_EGL;
    const char *refused = chosen->device && !is_egl && chosen->kind != DRIVER_VULKAN ? "--device"
                          : chosen->egl_library && !is_egl ? "--egl-library"
                                                           : NULL;
    return !refused || fail(err, "%s cannot be used with %s%s", refused,
                            is_adapter ? "an adapter" : "--driver ",
                            is_adapter ? "" : driver_names[chosen->kind - DRIVER_EGL]);
}

static bool keep_drivers_paths(unsigned given, driver_options *out, error *err) {
    const render_path *own = paths_of_driver(out->backend.kind);
    for (render_path path = 0; path < PATH_COUNT; path++) {
        const bool is_own = is_path_of_driver(path, out->backend.kind);
        if ((given >> path & 1) && !is_own) {
            return fail(err, "--path %s cannot be used with %s", render_path_names[path],
                        is_gl_path(own[0])      ? "OpenGL"
                        : own[0] == PATH_VULKAN ? "Vulkan"
                                                : "an adapter");
        }
        out->paths[path] = is_own && (!given || (given >> path & 1));
    }
    out->path = out->path_given ? out->path : own[0];
    return true;
}

bool driver_options_read(const arguments *args, driver_options *out, error *err) {
    *out =
        (driver_options){.backend = {.egl_library = option_text(args, "--egl-library"),
                                     .device = option_text(args, "--device"),
                                     .required_renderer = option_text(args, "--require-renderer"),
                                     .command = args->adapter},
                         .path_given = option_given(args, "--path")};
    int driver = -1;
    frusta_model precision_model;
    int deviations_fail = false;
    int path = PATH_CORE;
    unsigned paths = 0;
    if (!option_choice(args, "--driver", driver_names, &driver, err) ||
        !precision_option_read(args, &precision_model, err) ||
        !option_choice(args, "--deviations", deviation_choices, &deviations_fail, err) ||
        !option_number(args, "--timeout", &out->timeout, err) ||
        !read_set(args, "--path", render_path_names, &paths, &path, err) ||
        !read_targets(args, out, err)) {
        return false;
    }
    out->precision = precision_model.precision;
    out->path = (render_path)path;
    out->backend.deviations_fail = deviations_fail;
    out->backend.start_timeout = out->timeout;
    if (!choose_driver(args, driver, out, err) || !keep_drivers_paths(paths, out, err)) {
        return false;
    }
    /* As from a variable that a CI job forgot to set. */
    if ((out->backend.device && !*out->backend.device) ||
        (out->backend.required_renderer && !*out->backend.required_renderer)) {
        return fail(err, "--device and --require-renderer cannot be empty");
    }
    return !option_given(args, "--timeout") || out->timeout > 0 ||
           fail(err, "--timeout: expected more than 0 seconds");
}

bool api_options_read(const arguments *args, frusta_model *precision_model, error *err) {
    const char *version = option_text(args, "--api-version");
    int api = FRUSTA_API_GL;
    if (!option_choice(args, "--api", api_names, &api, err)) {
        return false;
    }
    precision_model->api = (frusta_api)api;
    precision_model->api_version = version ? api_version_in(version) : 0;
    return !version ||
           (precision_model->api_version > 0 && strlen(version) == 3 && version[1] == '.') ||
           fail(err, "--api-version: expected a version such as 4.5, not \"%s\"", version);
}

const char *driver_option_given(const arguments *args) {
    static const char *const names[] = {"--driver", "--egl-library", "--device",
                                        "--require-renderer", "--path"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (option_given(args, names[i])) {
            return names[i];
        }
    }
    return args->adapter ? "an adapter" : NULL;
}

bool driver_options_need_measure(const arguments *args, error *err) {
    const char *given = driver_option_given(args);
    return !given || option_given(args, "--measure") || fail(err, "%s needs --measure", given);
}

bool driver_options_choose(const driver_options *options, driver_choice *chosen, run_record *found,
                           error *err) {
    const render_path given[] = {options->path, PATH_COUNT};
    const render_path *candidates =
        options->path_given ? given : paths_of_driver(options->backend.kind);
    const char *why = NULL;
    *found = (run_record){0};
    for (size_t i = 0; candidates[i] != PATH_COUNT; i++) {
        const path_record *path = &found->paths[candidates[i]];
        driver_query request = {.backend = &options->backend, .timeout = options->timeout};
        request.paths[candidates[i]] = true;
        if (!query_driver(&request, found, err)) {
            return false;
        }
        if (path->renderer) {
            *chosen = (driver_choice){options->backend, candidates[i],
                                      options->timeout > 0 ? options->timeout : USER_SCENE_TIMEOUT};
            return true;
        }
        why = path->missing ? path->missing : path->trouble;
    }
    return fail(err, "%s", why);
}

static void add_option(text *out, const char *name, const char *value) {
    if (value) {
        text_add(out, " %s ", name);
        text_add_shell_word(out, value);
    }
}

void driver_options_to_words(const driver_options *options, text *out) {
    const backend_options *chosen = &options->backend;
    const bool is_named = chosen->kind != DRIVER_ANY && chosen->kind != DRIVER_ADAPTER;
    add_option(out, "--driver", is_named ? driver_names[chosen->kind - DRIVER_EGL] : NULL);
    add_option(out, "--egl-library", chosen->egl_library);
    add_option(out, "--device", chosen->device);
    add_option(out, "--require-renderer", chosen->required_renderer);
    add_option(out, "--precision", options->precision ? precision_names[options->precision] : NULL);
    add_option(out, "--deviations", chosen->deviations_fail ? deviation_choices[true] : NULL);
}

void add_adapter_words(const arguments *args, text *out) {
    for (size_t i = 0; args->adapter && args->adapter[i]; i++) {
        text_add(out, i == 0 ? " -- " : " ");
        text_add_shell_word(out, args->adapter[i]);
    }
}
