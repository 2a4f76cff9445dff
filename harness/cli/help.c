#include "cli/help.h"

#include <string.h>

enum {
    LINE_WIDTH = 100,
    COMMAND_COLUMN = 18,
    OPTION_COLUMN = 30
};

bool command_in_group(const command *candidate, const char *group) {
    const size_t length = strlen(group);
    return strncmp(candidate->name, group, length) == 0 && candidate->name[length] == ' ';
}

/* Continues a line that is at column `indent`, breaking only lines that are too long. */
static void print_wrapped(FILE *stream, const char *words, int indent) {
    const size_t room = (size_t)(LINE_WIDTH - indent);
    while (*words) {
        size_t length = strcspn(words, "\n");
        if (length > room) {
            size_t space = room;
            while (space > 0 && words[space] != ' ') {
                space--;
            }
            length = space ? space : length;
        }
        fprintf(stream, "%.*s\n", (int)length, words);
        words += length + (words[length] != 0);
        if (*words && *words != '\n') {
            fprintf(stream, "%*s", indent, "");
        }
    }
}

/* Finishes a line whose first `used` columns hold a term. */
static void print_definition(FILE *stream, int used, int column, const char *definition) {
    if (used + 2 > column) {
        fputc('\n', stream);
        used = 0;
    }
    fprintf(stream, "%*s", column - used, "");
    print_wrapped(stream, definition, column);
}

static void print_commands(FILE *stream, const char *group) {
    fputs("Commands:\n", stream);
    for (const command *const *each = all_commands; *each; each++) {
        if (!group || command_in_group(*each, group)) {
            const int used = fprintf(stream, "  %s", (*each)->name);
            print_definition(stream, used, COMMAND_COLUMN, (*each)->summary);
        }
    }
}

void print_overview(FILE *stream) {
    fputs("Usage: frusta COMMAND [ARGUMENT]...\n\n"
          "Tells whether a maths library, a graphics driver or an engine puts vertices and depths\n"
          "where they belong, and if not, why.\n\n",
          stream);
    print_commands(stream, NULL);
    fputs("\n`frusta COMMAND --help` gives a command's options and an example; `frusta --version`, "
          "the version.\n"
          "Exit status: 0 passed, 1 a check failed, 2 bad usage or input, 3 nothing could be "
          "checked.\n",
          stream);
}

void print_group_help(FILE *stream, const char *group) {
    fprintf(stream, "Usage: frusta %s COMMAND [ARGUMENT]...\n\n", group);
    print_commands(stream, group);
    fprintf(stream, "\n`frusta %s COMMAND --help` gives a command's options and an example.\n",
            group);
}

static void print_option(FILE *stream, const option *each) {
    const int first = (int)strcspn(each->name, "|");
    int used = fprintf(stream, "  %.*s", first, each->name);
    if (each->name[first]) {
        used += fprintf(stream, ", %s", each->name + first + 1);
    }
    if (each->value) {
        used += fprintf(stream, " %s", each->value);
    }
    print_definition(stream, used, OPTION_COLUMN, each->help);
}

void print_command_help(FILE *stream, const command *chosen) {
    const char *usage = chosen->usage ? chosen->usage : "";
    fprintf(stream, "Usage: frusta %s%s%s\n\n", chosen->name, *usage ? " " : "", usage);
    print_wrapped(stream, chosen->summary, 0);
    if (chosen->description) {
        fputc('\n', stream);
        print_wrapped(stream, chosen->description, 0);
    }
    if (chosen->options && chosen->options->name) {
        fputs("\nOptions:\n", stream);
        for (const option *each = chosen->options; each->name; each++) {
            print_option(stream, each);
        }
    }
    fputs("\nExample:\n", stream);
    for (const char *line = chosen->example; line && *line;) {
        line += strspn(line, " ");
        const size_t length = strcspn(line, "\n");
        fprintf(stream, "  %.*s\n", (int)length, line);
        line += length + (line[length] != 0);
    }
}
