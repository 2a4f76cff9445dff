/* A command is one file, cli/cmd_NAME.c, that defines `const command cmd_NAME`. The build lists
 * those files; main() finds the command, answers --help, and parses its options. */
#ifndef HARNESS_CLI_COMMAND_H
#define HARNESS_CLI_COMMAND_H

#include "base/error.h"

#include <stddef.h>

enum exit_status {
    STATUS_PASSED = 0,
    STATUS_FAILED = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_NOTHING_CHECKED = 3
};

/* Takes the arguments of fail(), for a function that returns an exit status. */
#define BAD_INPUT(...) (fail(__VA_ARGS__), STATUS_BAD_INPUT)

/* A check that decided nothing is no pass. */
static inline int exit_status_of(bool any_failed, bool any_passed) {
    return any_failed ? STATUS_FAILED : any_passed ? STATUS_PASSED : STATUS_NOTHING_CHECKED;
}

typedef struct option {
    const char *name;  /* "--depth"; "--output|-o" gives a second spelling */
    const char *value; /* "FILE" or "d16|d24|d32f" for the help; NULL for a flag */
    const char *help;
} option;

typedef struct arguments {
    const char **words; /* what is not an option; all after "--" too, unless that is an adapter */
    size_t word_count;
    const char *const
        *after_dashes;          /* the words after "--", ending with NULL; NULL if it is absent */
    const char *const *adapter; /* the same, if they are an adapter's command */
    struct given_option *options;
    size_t option_count;
    const char *program; /* as it was started: argv[0] */
} arguments;

/* What the words after "--" are. */
typedef enum adapter_rule {
    ADAPTER_NEVER = 0, /* ordinary words */
    ADAPTER_ALWAYS,    /* a renderer adapter's command */
    ADAPTER_OR_WORDS   /* that, unless the first can only be a pattern or a scene */
} adapter_rule;

typedef struct command {
    const char *name;        /* one word or two: "run", "check matrix" */
    const char *usage;       /* what follows the name */
    const char *summary;     /* one line, with a capital letter */
    const char *description; /* may be NULL */
    const char *example;
    const option *options; /* ends with {0} */
    adapter_rule adapter;
    /* Returns an exit status. main() prints err->message if one was set. */
    int (*run)(const arguments *args, error *err);
} command;

/* Options are named by their first spelling. The getters leave *value alone if it was not given. */
bool option_given(const arguments *args, const char *name);
const char *option_text(const arguments *args, const char *name); /* the last one, or NULL */
const char *option_text_or(const arguments *args, const char *name, const char *otherwise);
const char *option_nth(const arguments *args, const char *name, size_t n);
bool option_choice(const arguments *args, const char *name, const char *const *choices, int *value,
                   error *err);
bool option_integer(const arguments *args, const char *name, long long min, long long max,
                    long long *value, error *err);
bool option_number(const arguments *args, const char *name, double *value, error *err);

/* Every command, in the order of their files' names. Ends with NULL. */
extern const command *const all_commands[];

/* Sorts the words after a command's name into options and the rest. An option's value is the next
 * word or follows "=", or is a number attached to one letter; a negative number and "-" are
 * ordinary words; "--help" is always known. Call free_arguments whatever the result. */
bool parse_arguments(const option *options, int count, char *const *words, arguments *out,
                     error *err);
/* Moves the words after "--" from `words` to `adapter`, if the rule says so. */
bool take_adapter(arguments *args, adapter_rule rule, error *err);
void free_arguments(arguments *args);

#endif
