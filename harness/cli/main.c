#include "base/memory.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/help.h"
#include "report/print.h"

#include <frusta/base.h>

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
}

static const command *find_command(const char *group, const char *word) {
    const size_t skipped = group ? strlen(group) + 1 : 0;
    for (const command *const *each = all_commands; *each; each++) {
        if ((!group || command_in_group(*each, group)) &&
            strcmp((*each)->name + skipped, word) == 0) {
            return *each;
        }
    }
    return NULL;
}

static bool is_group(const char *word) {
    for (const command *const *each = all_commands; *each; each++) {
        if (command_in_group(*each, word)) {
            return true;
        }
    }
    return false;
}

static int refuse_command(const char *group, const char *word, error *err) {
    size_t count = 0;
    while (all_commands[count]) {
        count++;
    }
    char **names = allocate(count + 1, sizeof *names);
    count = 0;
    for (const command *const *each = all_commands; *each; each++) {
        if (!group || command_in_group(*each, group)) {
            char *name = copy_string((*each)->name + (group ? strlen(group) + 1 : 0));
            name[strcspn(name, " ")] = 0;
            names[count++] = name;
        }
    }
    const char *nearest = nearest_word(word, (const char *const *)names);
    const char *prefix = group ? group : "", *space = group ? " " : "";
    if (nearest) {
        fail(err, "unknown command \"%s%s%s\"; did you mean \"%s%s%s\"?", prefix, space, word,
             prefix, space, nearest);
    } else {
        fail(err, "unknown command \"%s%s%s\"; `frusta %s%s--help` lists the commands", prefix,
             space, word, prefix, space);
    }
    while (count--) {
        free(names[count]);
    }
    free(names);
    return STATUS_BAD_INPUT;
}

static int run_command(const char *program, const command *chosen, bool help, int count,
                       char **words, error *err) {
    arguments args;
    int status = STATUS_PASSED;
    if (!parse_arguments(chosen->options, count, words, &args, err)) {
        status = STATUS_BAD_INPUT;
    } else if (help || option_given(&args, "--help")) {
        print_command_help(stdout, chosen);
    } else {
        args.program = program;
        status =
            take_adapter(&args, chosen->adapter, err) ? chosen->run(&args, err) : STATUS_BAD_INPUT;
    }
    free_arguments(&args);
    return status;
}

static int dispatch(const char *program, int count, char **words, error *err) {
    const bool help = count > 0 && asks_for_help(words[0]);
    count -= help;
    words += help;
    if (count <= 0) {
        print_overview(help ? stdout : stderr);
        return help ? STATUS_PASSED : STATUS_BAD_INPUT;
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("frusta %s\n", frusta_version());
        return STATUS_PASSED;
    }
    /* GoogleTest's runners start the program with their options and no command. */
    const bool gtest = strncmp(words[0], "--gtest_", strlen("--gtest_")) == 0;
    const command *chosen = count > 1 ? find_command(words[0], words[1]) : NULL;
    if (chosen) {
        return run_command(program, chosen, help, count - 2, words + 2, err);
    }
    chosen = find_command(NULL, gtest ? "run" : words[0]);
    if (chosen) {
        return run_command(program, chosen, help, count - !gtest, words + !gtest, err);
    }
    if (!is_group(words[0])) {
        return refuse_command(NULL, words[0], err);
    }
    if (count > 1 && !asks_for_help(words[1])) {
        return refuse_command(words[0], words[1], err);
    }
    const bool asked = help || count > 1;
    print_group_help(asked ? stdout : stderr, words[0]);
    return asked ? STATUS_PASSED : STATUS_BAD_INPUT;
}

int main(int argc, char **argv) {
    error err = {0};
    int status = dispatch(argv[0], argc - 1, argv + 1, &err);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fail(&err, "standard output: cannot write: %s", strerror(errno));
        status = STATUS_BAD_INPUT;
    }
    if (err.message[0]) {
        print_formatted(stderr, "frusta: %s\n", err.message);
    }
    return status;
}
