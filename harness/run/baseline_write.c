/* Bringing a baseline up to date with a run, which may have been of a few checks. */
#include "run/baseline.h"

#include "base/memory.h"
#include "os/file.h"
#include "os/paths.h"

#include <stdlib.h>
#include <string.h>

/* By check_status. */
static const char *const written_statuses[] = {"Skip", "Pass", "Fail", "Crash", "Timeout"};

/* An earlier baseline, and which of its lines are to go. Zero is empty. */
typedef struct earlier_file {
    baseline entries;
    bytes content;
    bool *dropped; /* by line, from 1 */
} earlier_file;

static bool is_file(const char *path) {
    return path && strcmp(path, "-") != 0 && path_kind_of(path, NULL) == REGULAR_FILE;
}

static bool earlier_read(const char *path, earlier_file *out, error *err) {
    *out = (earlier_file){0};
    if (!is_file(path)) {
        return true;
    }
    const bool ok = baseline_read(path, &out->entries, err) &&
                    read_text(path, BASELINE_LIMIT, &out->content, err);
    out->dropped = allocate(out->content.size + 2, sizeof *out->dropped);
    return ok || fail_within(err, "--write-baseline keeps the entries that are there");
}

static void earlier_free(earlier_file *file) {
    baseline_free(&file->entries);
    free(file->content.data);
    free(file->dropped);
}

bool baseline_can_be_updated(const char *path, error *err) {
    earlier_file file;
    const bool ok = earlier_read(path, &file, err);
    earlier_free(&file);
    return ok;
}

static bool needs_entry(const check_result *check) {
    return check->status != CHECK_SKIP && check->status != CHECK_PASS &&
           check->expectation != EXPECTATION_KNOWN_FAULT;
}

/* Drops the check's line unless it still holds. Returns whether one that holds is there. */
static bool keep_if_it_holds(earlier_file *file, const check_result *check) {
    const baseline_entry *entry = baseline_find(&file->entries, check->name);
    if (!entry || !file->dropped || check->status == CHECK_SKIP) {
        return false;
    }
    const bool holds = baseline_entry_accepts(entry, check->status);
    file->dropped[entry->line] |= !holds;
    return !file->dropped[entry->line];
}

static void print_kept_lines(FILE *stream, const earlier_file *file) {
    size_t number = 1;
    for (const char *line = file->content.data; line && *line; number++) {
        const size_t length = strcspn(line, "\n");
        if (!file->dropped[number]) {
            fprintf(stream, "%.*s\n", (int)length, line);
        }
        line += length + (line[length] != '\0');
    }
}

/* Leaves of `other` only the entries that `main` lacks, unless there is no `main` at all. */
static void drop_what_is_shared(const earlier_file *main, earlier_file *other) {
    if (!main->dropped || !other->dropped) {
        return;
    }
    memset(other->dropped, true, other->content.size + 2);
    for (size_t i = 0; i < other->entries.count; i++) {
        const baseline_entry *entry = &other->entries.entries[i];
        other->dropped[entry->line] = baseline_find(&main->entries, entry->name) != NULL;
    }
}

static void print_baseline(FILE *stream, const run_record *run, earlier_file *replaced,
                           earlier_file *used) {
    bool *is_listed = allocate(run->check_count, sizeof *is_listed);
    drop_what_is_shared(replaced, used);
    for (size_t i = 0; i < run->check_count; i++) {
        is_listed[i] = keep_if_it_holds(replaced, &run->checks[i]);
        is_listed[i] |= keep_if_it_holds(used, &run->checks[i]);
    }
    print_kept_lines(stream, replaced);
    print_kept_lines(stream, used);
    for (size_t i = 0; i < run->check_count; i++) {
        const check_result *check = &run->checks[i];
        if (needs_entry(check) && !is_listed[i]) {
            fprintf(stream, "%s,%s\n", check->name, written_statuses[check->status]);
        }
    }
    free(is_listed);
}

bool baseline_write(const char *path, const run_record *run, error *err) {
    if (run->check_count < run->planned) {
        return fail(err, "%s: not written, since the run stopped early", path);
    }
    for (size_t i = 0; i < run->check_count; i++) {
        if (run->checks[i].finding.bad_golden) {
            return fail(err, "%s: not written, since a bad golden kept %s from the driver", path,
                        run->checks[i].name);
        }
    }
    earlier_file replaced;
    earlier_file used = {0};
    output file;
    bool ok = earlier_read(path, &replaced, err) && earlier_read(run->baseline, &used, err) &&
              output_open(&file, path, err);
    if (ok) {
        print_baseline(file.stream, run, &replaced, &used);
        ok = output_commit(&file, err);
    }
    earlier_free(&replaced);
    earlier_free(&used);
    return ok;
}
