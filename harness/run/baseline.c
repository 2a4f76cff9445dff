#include "run/baseline.h"

#include "base/memory.h"
#include "base/text.h"
#include "os/file.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define BIT(status) (1U << (status))
#define PASSING (BIT(CHECK_PASS) | BIT(CHECK_SKIP))
#define FAILING (BIT(CHECK_FAIL) | BIT(CHECK_CRASH) | BIT(CHECK_TIMEOUT))

/* Every status that deqp-runner writes, and what a check may do to agree with it. */
static const struct {
    const char *name;
    unsigned accepted;
} statuses[] = {
    {"Pass", PASSING},
    {"Fail", BIT(CHECK_FAIL)},
    {"Crash", BIT(CHECK_CRASH)},
    {"Timeout", BIT(CHECK_TIMEOUT)},
    {"Skip", PASSING},
    {"Warn", PASSING},
    {"Flake", PASSING},
    {"KnownFlake", PASSING},
    {"Missing", BIT(CHECK_CRASH)},
    {"ExpectedFail", FAILING},
    {"UnexpectedPass", PASSING},
    {"UnexpectedImprovement(Pass)", PASSING},
    {"UnexpectedImprovement(Skip)", PASSING},
    {"UnexpectedImprovement(Warn)", PASSING},
    {"UnexpectedImprovement(Fail)", BIT(CHECK_FAIL)},
};

static char *trim(char *string, const char *unwanted) {
    string += strspn(string, unwanted);
    size_t length = strlen(string);
    while (length > 0 && strchr(unwanted, string[length - 1])) {
        string[--length] = '\0';
    }
    return string;
}

/* Ends the string at the first separator, and returns what follows it. */
static char *split(char *string, const char *separators) {
    char *end = string + strcspn(string, separators);
    if (*end) {
        *end++ = '\0';
    }
    return end;
}

typedef bool line_reader(char *line, const char *path, size_t number, void *into, error *err);

/* Passes on each line that is neither blank nor a comment. */
static bool read_lines(const char *path, line_reader *reader, void *into, error *err) {
    bytes content;
    if (!read_text(path, BASELINE_LIMIT, &content, err)) {
        return false;
    }
    bool ok = true;
    size_t number = 1;
    for (char *rest = content.data; ok && *rest; number++) {
        char *line = rest;
        rest = split(line, "\n");
        line = trim(line, " \t");
        if (*line && *line != '#' && !reader(line, path, number, into, err)) {
            ok = fail_within(err, "%s:%zu", input_name(path), number);
        }
    }
    free(content.data);
    return ok;
}

static bool read_entry(char *line, const char *path, size_t number, void *into, error *err) {
    (void)path;
    /* A spreadsheet may have quoted the fields, or parted them with semicolons or tabs. */
    static const char separators[] = ",;\t";
    static const char padding[] = " \"";
    char *status = split(line, separators);
    split(status, ",;\t#");
    status = trim(status, padding);
    const char *name = trim(line, padding);
    if (*name == '#' || (!*name && !*status)) {
        return true;
    }
    if (!*name || !*status) {
        return fail(err, "expected a name and a status, as in clip.near_plane_core_d24,Fail");
    }
    const char *names[COUNT_OF(statuses) + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        names[i] = statuses[i].name;
    }
    const int index = choose_word("status", status, names, err);
    if (index < 0) {
        return false;
    }
    baseline *out = into;
    out->entries = grow(out->entries, out->count, &out->capacity, sizeof *out->entries);
    out->entries[out->count++] =
        (baseline_entry){copy_string(name), statuses[index].accepted, number};
    return true;
}

static int by_name(const void *left, const void *right) {
    return strcasecmp(((const baseline_entry *)left)->name, ((const baseline_entry *)right)->name);
}

bool baseline_read(const char *path, baseline *out, error *err) {
    *out = (baseline){0};
    bool ok = read_lines(path, read_entry, out, err);
    if (ok && out->count > 0) {
        qsort(out->entries, out->count, sizeof *out->entries, by_name);
    }
    for (size_t i = 1; ok && i < out->count; i++) {
        const baseline_entry *pair = &out->entries[i - 1];
        if (by_name(&pair[0], &pair[1]) == 0) {
            ok = fail(err, "%s:%zu: %s is also on line %zu", input_name(path), pair[1].line,
                      pair[1].name, pair[0].line);
        }
    }
    if (!ok) {
        baseline_free(out);
    }
    return ok;
}

void baseline_free(baseline *expected) {
    for (size_t i = 0; i < expected->count; i++) {
        free(expected->entries[i].name);
    }
    free(expected->entries);
    *expected = (baseline){0};
}

const baseline_entry *baseline_find(const baseline *expected, const char *name) {
    const baseline_entry key = {.name = (char *)name};
    return expected->count ? bsearch(&key, expected->entries, expected->count, sizeof key, by_name)
                           : NULL;
}

bool baseline_entry_accepts(const baseline_entry *entry, check_status status) {
    return entry->accepted & BIT(status);
}

bool baseline_apply(const baseline *expected, check_result *check) {
    const baseline_entry *entry = baseline_find(expected, check->name);
    if (!entry || entry->accepted == PASSING || check->finding.bad_golden) {
        return false;
    }
    const char *note = "expects it to fail in another way";
    if (baseline_entry_accepts(entry, check->status)) {
        check->expectation = EXPECTATION_BASELINE;
        note = "expects this";
    } else if (check->status == CHECK_PASS) {
        check->expectation = EXPECTATION_UNEXPECTED_PASS;
        note = "expects it to fail, but it passed: remove that line";
    } else if (check->status == CHECK_SKIP) {
        note = "expects it to fail, but it was skipped";
    }
    check->expectation_note = format_string("Line %zu of the baseline %s.", entry->line, note);
    return true;
}

/* Lists written for deqp-runner may use \d and (?:, which POSIX would misread or refuse. */
static char *to_posix(const char *pattern) {
    text out = {0};
    bool in_brackets = false;
    for (const char *at = pattern; *at; at++) {
        if (at[0] == '\\' && at[1] == 'd') {
            text_add(&out, in_brackets ? "0-9" : "[0-9]");
            at++;
        } else if (at[0] == '\\' && at[1]) {
            text_add(&out, "%.2s", at++);
        } else if (!in_brackets && strncmp(at, "(?:", 3) == 0) {
            text_add(&out, "(");
            at += 2;
        } else {
            in_brackets = *at == '[' || (in_brackets && *at != ']');
            text_add(&out, "%c", *at);
        }
    }
    return out.data;
}

static bool read_rule(char *line, const char *path, size_t number, void *into, error *err) {
    regex_t *regex = allocate(1, sizeof *regex);
    char *pattern = to_posix(line);
    const int problem = regcomp(regex, pattern, REG_EXTENDED | REG_NOSUB);
    free(pattern);
    if (problem) {
        char why[128];
        regerror(problem, regex, why, sizeof why);
        free(regex);
        return fail(err, "\"%.200s\" is not a regular expression: %s", line, why);
    }
    skip_list *skips = into;
    skips->rules = grow(skips->rules, skips->count, &skips->capacity, sizeof *skips->rules);
    skips->rules[skips->count++] =
        (skip_rule){regex, format_string("%s:%zu", input_name(path), number)};
    return true;
}

bool skip_list_read(const char *path, skip_list *skips, error *err) {
    return read_lines(path, read_rule, skips, err);
}

void skip_list_free(skip_list *skips) {
    for (size_t i = 0; i < skips->count; i++) {
        regfree(skips->rules[i].regex);
        free(skips->rules[i].regex);
        free(skips->rules[i].place);
    }
    free(skips->rules);
    *skips = (skip_list){0};
}

const char *skip_list_match(const skip_list *skips, const char *name) {
    for (size_t i = 0; i < skips->count; i++) {
        if (regexec(skips->rules[i].regex, name, 0, NULL, 0) == 0) {
            return skips->rules[i].place;
        }
    }
    return NULL;
}
