/* Writes frusta(1) from the table of commands, so that it always agrees with --help. */
#include "cli/command.h"
#include "os/file.h"

#include <frusta/base.h>

#include <string.h>

static const char opening[] =
    ".TH FRUSTA 1 \"\" \"frusta " FRUSTA_VERSION "\" \"User Commands\"\n"
    ".nh\n.ad l\n"
    ".SH NAME\n"
    "frusta \\- check the OpenGL object-to-screen pipeline against derived bounds\n"
    ".SH SYNOPSIS\n"
    ".B frusta\n.IR COMMAND \" [\" ARGUMENT ]...\n.br\n"
    ".B frusta\n.RI [ COMMAND ]\n.B \\-\\-help\n.br\n"
    ".B frusta \\-\\-version\n"
    ".SH DESCRIPTION\n"
    ".B frusta\n"
    "tells whether a maths library, a graphics driver or an engine puts vertices and depths where\n"
    "they belong, and if not, why.\n"
    "Its reference gives each matrix entry, vertex and pixel a nominal value, and the bounds of\n"
    "what a correct implementation may produce.\n"
    ".PP\n"
    "An option's value is the next argument, or follows an equals sign.\n"
    "Nothing after\n.B \\-\\-\nis an option.\n"
    ".SH COMMANDS\n";

static const char closing[] =
    ".SH EXIT STATUS\n"
    ".TP\n.B 0\nPassed.\n"
    ".TP\n.B 1\nA check failed.\n"
    ".TP\n.B 2\nBad usage or input.\n"
    ".TP\n.B 3\nNothing could be checked: no driver, no match, or all skipped.\n"
    ".SH ENVIRONMENT\n"
    ".TP\n.B FRUSTA_DATA\n"
    "The directory that holds\n.I cases/\nand\n.IR golden/ ,\nin place of the installed one.\n"
    ".TP\n.B NO_COLOR\nIf not empty, turns colour off.\n"
    ".SH FILES\n"
    "Under the prefix that holds\n.IR bin/frusta :\n"
    ".TP\n.I share/frusta/\nThe cases and the golden data.\n"
    ".TP\n.I share/doc/frusta/\nThe manual and the examples.\n";

/* Prints `length` bytes so that roff shows them as they are, and they can be pasted. */
static void print_escaped(FILE *stream, const char *words, size_t length) {
    static const char special[] = "\\-'`\"~^";
    static const char *const escapes[] = {"\\e",   "\\-",   "\\(aq", "\\(ga",
                                          "\\(dq", "\\(ti", "\\(ha"};
    fputs("\\&", stream);
    for (size_t i = 0; i < length; i++) {
        const char *found = strchr(special, words[i]);
        if (found) {
            fputs(escapes[found - special], stream);
        } else {
            fputc(words[i], stream);
        }
    }
}

/* A blank line parts paragraphs; an indented line is part of a table, and is kept as it is. */
static void print_lines(FILE *stream, const char *words, bool keep_lines) {
    while (words && *words) {
        const size_t length = strcspn(words, "\n");
        const bool kept = keep_lines || *words == ' ';
        fputs(kept ? ".nf\n" : "", stream);
        fputs(length ? "" : ".sp\n", stream);
        if (length) {
            print_escaped(stream, words, length);
            fputc('\n', stream);
        }
        fputs(kept ? ".fi\n" : "", stream);
        words += length + (words[length] != 0);
    }
}

static void print_option(FILE *stream, const option *each) {
    const size_t first = strcspn(each->name, "|");
    fputs(".TP\n\\fB", stream);
    print_escaped(stream, each->name, first);
    if (each->name[first]) {
        fputs(", ", stream);
        print_escaped(stream, each->name + first + 1, strlen(each->name + first + 1));
    }
    if (each->value) {
        fputs(" \\fI", stream);
        print_escaped(stream, each->value, strlen(each->value));
    }
    fputs("\\fR\n", stream);
    print_lines(stream, each->help, false);
}

static void print_command(FILE *stream, const command *each) {
    fprintf(stream, ".SS %s\n.B frusta %s\n", each->name, each->name);
    print_lines(stream, each->usage, false);
    fputs(".PP\n", stream);
    print_lines(stream, each->summary, false);
    if (each->description) {
        fputs(".PP\n", stream);
        print_lines(stream, each->description, false);
    }
    for (const option *listed = each->options; listed && listed->name; listed++) {
        print_option(stream, listed);
    }
    fputs(".PP\nExample:\n.RS\n", stream);
    print_lines(stream, each->example, true);
    fputs(".RE\n", stream);
}

static bool write_man_page(const char *path, error *err) {
    output out;
    if (!output_open(&out, path, err)) {
        return false;
    }
    fputs(opening, out.stream);
    for (const command *const *each = all_commands; *each; each++) {
        print_command(out.stream, *each);
    }
    fputs(closing, out.stream);
    return output_commit(&out, err);
}

int main(int argc, char **argv) {
    error err;
    if (!write_man_page(argc > 1 ? argv[1] : "-", &err)) {
        fprintf(stderr, "%s\n", err.message);
        return 1;
    }
    return 0;
}
