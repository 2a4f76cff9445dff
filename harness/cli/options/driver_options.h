/* The options of every command that opens a driver. */
#ifndef HARNESS_CLI_DRIVER_OPTIONS_H
#define HARNESS_CLI_DRIVER_OPTIONS_H

#include "base/text.h"
#include "cli/command.h"
#include "results/records.h"
#include "run/driver_job.h"
#include "suite/targets.h"

/* Entries for a command's table of options: list those that it heeds, or DRIVER_OPTIONS. */
// clang-format off
#define OPTION_DRIVER {"--driver", "osmesa|egl|vulkan", "what to check (default: OpenGL through EGL, then OSMesa)"}
#define OPTION_EGL_LIBRARY {"--egl-library", "FILE", "a libEGL to use in place of the system's"}
#define OPTION_DEVICE {"--device", "TEXT", "the device: its number in `info`, or a part of its name"}
#define OPTION_REQUIRE_RENDERER {"--require-renderer", "WILDCARD", "exit 3 unless the renderer's name matches, as in '*radeonsi*'"}
#define CHOOSING_OPTIONS OPTION_DRIVER, OPTION_EGL_LIBRARY, OPTION_DEVICE, OPTION_REQUIRE_RENDERER
#define OPTION_DEVIATIONS {"--deviations", "allow|fail", "what most GPUs do against the specification (default: allow)"}
#define OPTION_TIMEOUT {"--timeout", "SECONDS", "how long to wait for the driver to answer"}
#define OPTION_API {"--api", "gl|es|vulkan|webgpu", "whose rules hold: es is OpenGL ES and WebGL (default: gl)"}
#define OPTION_API_VERSION {"--api-version", "X.Y", "hold to that version's rules (default: allow any version's)"}
#define OPTION_PATH {"--path", "legacy|core|es|vulkan|adapter", "OpenGL has three: fixed function, shaders and ES 3"}
#define OPTION_DEPTH {"--depth", "d16|d24|d32f", "the depth format"}
#define OPTION_TARGET_DEPTH {"--depth", "d16|d24|d32f|d24s8|d32fs8", "the depth format; s8 packs a stencil with it"}
#define OPTION_TARGET {"--target", "renderbuffer|texture|window", "what OpenGL draws into"}
#define OPTION_SAMPLES {"--samples", "1|2|4|8|16", "samples in each pixel"}
#define TARGET_OPTIONS OPTION_TARGET_DEPTH, OPTION_TARGET, OPTION_SAMPLES
#define OPTION_ALL_TARGETS {"--all-targets", NULL, "draw every scene into every target"}
#define OPTION_PRECISION {"--precision", "strict|spec", "binary32 (default), or just what GL demands"}
#define DRIVER_OPTIONS CHOOSING_OPTIONS, OPTION_PATH, OPTION_DEPTH, OPTION_PRECISION, OPTION_DEVIATIONS
#define DRIVER_AND_TARGET_OPTIONS CHOOSING_OPTIONS, OPTION_PATH, TARGET_OPTIONS, OPTION_PRECISION, OPTION_DEVIATIONS
// clang-format on

#define FAILURES_DIRECTORY "frusta-failures" /* for pictures and scenes, unless one is given */

/* --path, --depth, --target and --samples may be repeated. A command that takes one of each uses
 * the last. */
typedef struct driver_options {
    backend_options backend;
    frusta_precision precision;
    double timeout; /* 0 if it was not given */
    bool path_given;
    render_path path;       /* the last given, else the driver's most usual */
    render_target target;   /* of the last of each, else plain d24 */
    bool paths[PATH_COUNT]; /* those given, else all the driver's */
    target_request targets;
} driver_options;

bool driver_options_read(const arguments *args, driver_options *out, error *err);

/* The default model, at the precision of --precision. */
bool precision_option_read(const arguments *args, frusta_model *precision_model, error *err);
/* For a command that has no driver to ask: sets the model's api and api_version. */
bool api_options_read(const arguments *args, frusta_model *precision_model, error *err);

/* The first option given that makes sense only with a driver, "an adapter", or NULL. */
const char *driver_option_given(const arguments *args);

/* Fails if there is one, and no --measure. */
bool driver_options_need_measure(const arguments *args, error *err);

/* For a command that uses one path, which without --path is the most usual that the driver has.
 * The driver is not loaded into this process: *found describes it, and the caller
 * frees that whatever the result. False means STATUS_NOTHING_CHECKED. */
bool driver_options_choose(const driver_options *options, driver_choice *chosen, run_record *found,
                           error *err);

/* Adds the options that choose the driver and how it is judged, where they are not the default,
 * for a command that repeats a check. */
void driver_options_to_words(const driver_options *options, text *out);
/* Adds " -- COMMAND" if there is an adapter. Nothing may follow it. */
void add_adapter_words(const arguments *args, text *out);

#endif
