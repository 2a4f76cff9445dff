#include "formats/matrix/printed/number_scan.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/matrix/printed/numeral.h"

#include <ctype.h>
#include <stdlib.h>

enum {
    LONGEST_TYPE = 200, /* characters in a template's arguments */
    MOST_REPEATS = 17   /* any more could no more be a matrix than these */
};

typedef struct scanner {
    const char *plain;
    char point;
    number_scan found;
    size_t number_capacity, bracket_capacity;
    size_t *open, depth, open_capacity;  /* the brackets not yet closed */
    printed_number next;                 /* its line, and all that has come before it */
    bool at_margin;                      /* this line has had only blanks and comment marks */
    bool commented_line, commented_list; /* this line, and that of the outermost open bracket */
} scanner;

static void note_bracket(scanner *s, const char *at) {
    number_scan *found = &s->found;
    if (strchr("([{", *at)) {
        s->commented_list = s->depth == 0 ? s->commented_line : s->commented_list;
        found->brackets = grow(found->brackets, found->bracket_count, &s->bracket_capacity,
                               sizeof *found->brackets);
        s->open = grow(s->open, s->depth, &s->open_capacity, sizeof *s->open);
        s->open[s->depth++] = found->bracket_count;
        found->brackets[found->bracket_count++] =
            (number_bracket){.first = found->count, .start = (size_t)(at - s->plain)};
    } else if (s->depth > 0) {
        number_bracket *closed = &found->brackets[s->open[--s->depth]];
        closed->count = found->count - closed->first;
        closed->closed = true;
        s->next.gap_depth = s->depth < s->next.gap_depth ? s->depth : s->next.gap_depth;
    }
}

/* Each function named take_ returns the end of what it has taken, or NULL. */

/* In a watch window of Visual Studio, the line of an opened item abridges the lines below it. */
static const char *take_opened_item(scanner *s, const char *at) {
    if (!s->at_margin || !starts_with(at, "-\t\t")) {
        return NULL;
    }
    read_label(at + 1 + strspn(at + 1, "\t"), &s->next.labels);
    s->next.gap |= GAP_WORD;
    return at + strcspn(at, "\n");
}

/* A comment within a list is no part of it. A list within a comment is still a list. */
static const char *take_comment(scanner *s, const char *at) {
    if (starts_with(at, "/*") && s->depth > 0) {
        const size_t length = 2 + strcspn(at + 2, "*\n");
        return starts_with(at + length, "*/") ? at + length + 2 : NULL;
    }
    const bool in_list = s->depth > 0 && !(s->commented_list && s->at_margin);
    const bool after_number = !(s->next.gap & (GAP_LINE | GAP_WORD));
    if ((starts_with(at, "//") || starts_with(at, "# ")) && (in_list || after_number)) {
        return at + strcspn(at, "\n");
    }
    const size_t mark = s->at_margin ? strspn(at, "/#%*>") : 0;
    s->commented_line = s->commented_line || mark > 0;
    return mark ? at + mark : NULL;
}

static const char *take_dash(scanner *s, const char *at) {
    const bool after_bracket = (s->next.gap & (GAP_BRACKET | GAP_BAR)) && !(s->next.gap & GAP_WORD);
    if (!starts_with(at, "- ") || !(s->at_margin || after_bracket)) {
        return NULL;
    }
    const char *next = at + 1 + strspn(at + 1, " ");
    s->next.gap |= starts_with(next, "- ")            ? GAP_SUBLIST
                   : is_one_of(*next, "0123456789.-") ? GAP_DASH
                                                      : 0;
    return next;
}

/* The numbers in mat<4, 4, float> are not values, and </m00> is not a label. */
static const char *take_angle_brackets(scanner *s, const char *at) {
    if (*at != '<' || !(at[1] == '/' || (at > s->plain && isalpha((unsigned char)at[-1])))) {
        return NULL;
    }
    int depth = 0;
    for (size_t i = 0; i < LONGEST_TYPE && at[i] && at[i] != '\n'; i++) {
        depth += (at[i] == '<') - (at[i] == '>');
        if (depth == 0) {
            s->next.gap |= GAP_WORD;
            return at + i + 1;
        }
    }
    return NULL;
}

/* A log in JSON escapes the line ends and tabs of its message, and TeX ends a row with \\. */
static const char *take_escape(scanner *s, const char *at) {
    if (*at != '\\' || !is_one_of(at[1], "nrt\\")) {
        return NULL;
    }
    s->next.gap |= at[1] == 'n' ? GAP_LINE : at[1] == '\\' ? GAP_SEMICOLON : 0;
    return at + 2;
}

static const char *take_label(scanner *s, const char *at) {
    const size_t length = read_label(at, &s->next.labels);
    s->next.gap |= length ? GAP_WORD : 0;
    return length ? at + length : NULL;
}

/* gdb writes a run of equal numbers as 0 <repeats 11 times>. */
static const char *after_repeats(const char *at, long *count) {
    char *end = NULL;
    const long given =
        starts_with(at, " <repeats ") ? strtol(at + strlen(" <repeats "), &end, 10) : 0;
    if (given < 1 || !starts_with(end, " times>")) {
        return at;
    }
    *count = given < MOST_REPEATS ? given : MOST_REPEATS;
    return end + strlen(" times>");
}

static const char *take_number(scanner *s, const char *at) {
    number_scan *found = &s->found;
    printed_number number = s->next;
    const char *end = scan_numeral(at, s->point, &number);
    if (!end) {
        return NULL;
    }
    long copies = 1;
    end = after_repeats(end, &copies);
    number.start = (size_t)(at - s->plain);
    number.end = (size_t)(end - s->plain);
    if (found->count > 0 && found->numbers[found->count - 1].end + 1 == number.start &&
        at[-1] == ',' && isdigit((unsigned char)*at)) {
        number.gap |= GAP_BARE_COMMA;
    }
    while (copies-- > 0) {
        found->numbers = grow(found->numbers, found->count, &s->number_capacity, sizeof number);
        found->numbers[found->count++] = number;
        number.gap = 0;
        number.labels = (label_path){0};
    }
    s->next = (printed_number){.line = number.line, .gap_depth = s->depth};
    return end;
}

static unsigned gap_of(char c) {
    return c == '\n'              ? GAP_LINE
           : c == '\t'            ? GAP_TAB
           : c == '|'             ? GAP_BAR
           : c == ';'             ? GAP_SEMICOLON
           : strchr("()[]{}", c)  ? GAP_BRACKET
           : strchr("\"'", c)     ? GAP_QUOTE
           : strchr(" ,&\f\v", c) ? 0
                                  : GAP_WORD;
}

/* Passes over what is not a number, up to where one could start. */
static const char *skip_word(const char *at) {
    if (!is_word_character(*at) && !strchr("+-.", *at)) {
        return at + 1;
    }
    const bool in_name = !isdigit((unsigned char)*at);
    for (bool named = false; is_word_character(*at) || (*at && strchr("+-.:/", *at)); at++) {
        if (*at == ':' && named) {
            return at + 1; /* "view:1.5", unlike "12:04:31" */
        }
        label_path ignored = {0};
        if (*at == '.' && in_name && read_label(at + 1, &ignored)) {
            return at + 1; /* proj.row0 */
        }
        named = is_word_character(*at) && !isdigit((unsigned char)*at);
    }
    return at;
}

static const char *take_other(scanner *s, const char *at) {
    const unsigned kind = gap_of(*at);
    if (kind == GAP_BRACKET) {
        note_bracket(s, at);
    }
    if (kind == GAP_LINE) {
        s->next.line++;
        s->commented_line = false;
    }
    s->next.gap |= kind;
    s->next.labels.direct = s->next.labels.direct && !(kind & (GAP_WORD | GAP_LINE | GAP_BRACKET));
    return skip_word(at);
}

number_scan scan_numbers(const char *plain, char point) {
    scanner s = {
        .plain = plain, .point = point, .next = {.line = 1, .gap = GAP_WORD}, .at_margin = true};
    for (const char *at = plain; *at;) {
        const char *end = take_opened_item(&s, at);
        end = end ? end : take_comment(&s, at);
        end = end ? end : take_dash(&s, at);
        if (!end) {
            s.at_margin = *at == '\n' || (s.at_margin && is_one_of(*at, " \t"));
        }
        end = end ? end : take_angle_brackets(&s, at);
        end = end ? end : take_escape(&s, at);
        end = end ? end : take_label(&s, at);
        end = end ? end : take_number(&s, at);
        at = end ? end : take_other(&s, at);
    }
    while (s.depth > 0) {
        number_bracket *open = &s.found.brackets[s.open[--s.depth]];
        open->count = s.found.count - open->first;
    }
    free(s.open);
    return s.found;
}

void number_scan_free(number_scan *scan) {
    free(scan->numbers);
    free(scan->brackets);
    *scan = (number_scan){0};
}
