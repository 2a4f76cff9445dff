#include "cli/command.h"
#include "os/paths.h"
#include "run/plan.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/number.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct given_option {
    const option *definition;
    const char *value; /* "" for a flag */
};

static const option help_option = {"--help|-h", NULL, "show this help"};

static bool has_spelling(const option *candidate, const char *name, size_t length) {
    for (const char *spelling = candidate->name; *spelling;) {
        const size_t own_length = strcspn(spelling, "|");
        if (own_length == length && strncmp(spelling, name, length) == 0) {
            return true;
        }
        spelling += own_length + (spelling[own_length] == '|');
    }
    return false;
}

static const option *find_option(const option *options, const char *name, size_t length) {
    for (; options && options->name; options++) {
        if (has_spelling(options, name, length)) {
            return options;
        }
    }
    return has_spelling(&help_option, name, length) ? &help_option : NULL;
}

static bool refuse_option(const option *options, const char *word, size_t length, error *err) {
    size_t count = 0;
    while (options && options[count].name) {
        count++;
    }
    char **names = allocate(count + 2, sizeof *names);
    for (size_t i = 0; i <= count; i++) {
        names[i] = copy_string(i < count ? options[i].name : help_option.name);
        names[i][strcspn(names[i], "|")] = 0;
    }
    char *name = format_string("%.*s", (int)length, word);
    const int other_case = choose_word("option", name, (const char *const *)names, err);
    if (other_case >= 0) {
        fail(err, "unknown option \"%s\"; did you mean \"%s\"?", name, names[other_case]);
    }
    for (size_t i = 0; i <= count; i++) {
        free(names[i]);
    }
    free(names);
    free(name);
    return false;
}

static bool looks_like_option(const char *word) {
    if (word[0] != '-' || !word[1] || word[1] == '.' || isdigit((unsigned char)word[1])) {
        return false;
    }
    char *first = format_string("%.*s", (int)strcspn(word, ","), word); /* of -pi/2,0,1 */
    double number;
    error ignored;
    const bool is_number = parse_number(first, &number, &ignored);
    free(first);
    return !is_number;
}

bool parse_arguments(const option *options, int count, char *const *words, arguments *out,
                     error *err) {
    *out = (arguments){.words = allocate((size_t)count + 1, sizeof *out->words),
                       .options = allocate((size_t)count, sizeof *out->options)};
    for (int i = 0; i < count; i++) {
        const char *word = words[i];
        if (out->after_dashes || !looks_like_option(word)) {
            out->words[out->word_count++] = word;
            continue;
        }
        if (strcmp(word, "--") == 0) {
            out->after_dashes = out->words + out->word_count;
            continue;
        }
        /* Only a number may be attached, as in -j4: "-output" is a slip, not the file "utput". */
        const bool attached = word[1] != '-' && isdigit((unsigned char)word[2]);
        const size_t length = attached ? 2 : strcspn(word, "=");
        const option *definition = find_option(options, word, length);
        if (!definition) {
            return refuse_option(options, word, length, err);
        }
        const char *value = word + length + (word[length] == '=');
        if (!definition->value && word[length]) {
            return fail(err, "%.*s takes no value", (int)length, word);
        }
        if (definition->value && !word[length]) {
            /* "--json --fail-fast" is a forgotten value, not a file of that name. */
            if (i + 1 == count || strncmp(words[i + 1], "--", 2) == 0) {
                return fail(err, "%s needs a value: %s %s", word, word, definition->value);
            }
            value = words[++i];
        }
        out->options[out->option_count++] = (struct given_option){definition, value};
    }
    return true;
}

static bool can_only_be_word(const char *word) {
    const bool is_path = path_exists(word) || word[0] == '/' || word[0] == '.';
    return names_a_file(word) || !(is_path || is_program(word));
}

bool take_adapter(arguments *args, adapter_rule rule, error *err) {
    const char *const *words = args->after_dashes;
    if (!words || rule == ADAPTER_NEVER) {
        return true;
    }
    /* As from a variable that a CI job forgot to set: OpenGL must not pass in its place. */
    if (!words[0] || !*words[0]) {
        return fail(err, "give the adapter's command after --");
    }
    if (rule == ADAPTER_ALWAYS || !can_only_be_word(words[0])) {
        args->adapter = words;
        args->word_count = (size_t)(words - args->words);
    }
    return true;
}

void free_arguments(arguments *args) {
    free(args->words);
    free(args->options);
    *args = (arguments){0};
}

const char *option_nth(const arguments *args, const char *name, size_t n) {
    for (size_t i = 0; i < args->option_count; i++) {
        if (has_spelling(args->options[i].definition, name, strlen(name)) && n-- == 0) {
            return args->options[i].value;
        }
    }
    return NULL;
}

static const struct given_option *last_given(const arguments *args, const char *name) {
    for (size_t i = args->option_count; i-- > 0;) {
        if (has_spelling(args->options[i].definition, name, strlen(name))) {
            return &args->options[i];
        }
    }
    return NULL;
}

const char *option_text_or(const arguments *args, const char *name, const char *otherwise) {
    const struct given_option *given = last_given(args, name);
    return given ? given->value : otherwise;
}

const char *option_text(const arguments *args, const char *name) {
    return option_text_or(args, name, NULL);
}

bool option_given(const arguments *args, const char *name) {
    return option_text(args, name) != NULL;
}

bool option_choice(const arguments *args, const char *name, const char *const *choices, int *value,
                   error *err) {
    const char *given = option_text(args, name);
    if (!given) {
        return true;
    }
    const int index = choose_word("value", given, choices, err);
    if (index < 0) {
        return fail_within(err, "%s", name);
    }
    *value = index;
    return true;
}

/* Such as 1e6. A ratio or a percentage is no count, even if it comes out whole. */
static bool read_whole_number(const char *word, long long *value) {
    char *end;
    errno = 0;
    *value = strtoll(word, &end, 10);
    if (end != word && !*end) {
        return errno == 0;
    }
    double number;
    error ignored;
    if (strpbrk(word, "%:/") || !parse_number(word, &number, &ignored) ||
        !(fabs(number) < 0x1p53)) {
        return false;
    }
    *value = (long long)number;
    return number == floor(number);
}

bool option_integer(const arguments *args, const char *name, long long min, long long max,
                    long long *value, error *err) {
    const char *given = option_text(args, name);
    if (!given) {
        return true;
    }
    long long number;
    if (!read_whole_number(given, &number) || number < min || number > max) {
        return fail(err, "%s: expected a whole number from %lld to %lld, not \"%s\"", name, min,
                    max, given);
    }
    *value = number;
    return true;
}

bool option_number(const arguments *args, const char *name, double *value, error *err) {
    const struct given_option *given = last_given(args, name);
    if (!given) {
        return true;
    }
    /* 5% is 5 to an option that counts in percent. No other says of what it would be a part. */
    const size_t length = strcspn(given->value, "%");
    const bool in_percent =
        given->definition->value && strcmp(given->definition->value, "PERCENT") == 0;
    char *word = format_string("%.*s", (int)length, given->value);
    double number = 0;
    const bool ok =
        strcmp(given->value + length, in_percent && given->value[length] ? "%" : "") == 0 &&
        parse_number(word, &number, err) && isfinite(number);
    free(word);
    if (!ok) {
        return fail(err, "%s: expected a finite number, not \"%s\"", name, given->value);
    }
    *value = number;
    return true;
}
