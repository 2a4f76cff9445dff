/* JUnit XML, in the form that Jenkins, GitLab and GitHub's report actions share. */
#include "base/memory.h"
#include "os/file.h"
#include "report/report.h"
#include "report/schema.h"
#include "report/wording.h"
#include "suite/deviations.h"

#include <stdlib.h>

static void print_attribute(FILE *stream, const char *name, const char *value) {
    fprintf(stream, " %s=\"", name);
    print_xml_attribute(stream, value);
    fputc('"', stream);
}

static void print_property(FILE *stream, const char *group, const char *name, const char *value) {
    if (value) {
        fprintf(stream, "      <property name=\"%s%s%s\"", group, *group ? "." : "", name);
        print_attribute(stream, "value", value);
        fputs("/>\n", stream);
    }
}

static void print_properties(FILE *stream, const run_record *run) {
    fputs("    <properties>\n", stream);
    print_property(stream, "", "frusta", frusta_version());
    print_property(stream, "", "command", run->command);
    print_property(stream, "", "driver", run->driver);
    for (int path = 0; path < PATH_COUNT; path++) {
        print_property(stream, render_path_names[path], "renderer", run->paths[path].renderer);
        print_property(stream, render_path_names[path], "version", run->paths[path].version);
    }
    for (const deviation *each = deviations; each->name; each++) {
        print_property(stream, "deviation", each->name,
                       run_deviations(run) & each->flag ? each->summary : NULL);
    }
    fputs("    </properties>\n", stream);
}

static const char *one_line_message(const check_result *check) {
    if (check->expectation != EXPECTATION_NONE) {
        return check->expectation_note;
    }
    return check->finding.diagnosis[0] ? check->finding.diagnosis : check->finding.message;
}

/* An excused failure is "skipped": it must neither turn a build red nor count as a pass. */
static void print_outcome(FILE *stream, const check_result *check, check_verdict verdict) {
    const bool broke = check->status == CHECK_CRASH || check->status == CHECK_TIMEOUT;
    const char *failure = broke ? "error" : "failure";
    const char *element = verdict == VERDICT_FAILED ? failure : "skipped";
    fprintf(stream, "      <%s", element);
    print_attribute(stream, "message", one_line_message(check));
    if (verdict == VERDICT_FAILED) {
        print_attribute(stream, "type", check_label(check));
    }
    fputc('>', stream);
    if (verdict != VERDICT_SKIPPED) {
        text details = {0};
        text_add(&details, "%s %s\n", check_label(check), check->name);
        describe_check(&details, check);
        print_xml_text(stream, details.data);
        free(details.data);
    }
    fprintf(stream, "</%s>\n", element);
    if (check->pictures[PICTURE_DIFFERENCE]) {
        fputs("      <system-out>[[ATTACHMENT|", stream);
        print_xml_text(stream, check->pictures[PICTURE_DIFFERENCE]);
        fputs("]]</system-out>\n", stream);
    }
}

static void print_case(FILE *stream, const check_result *check) {
    fputs("    <testcase", stream);
    print_attribute(stream, "classname", check->area);
    print_attribute(stream, "name", check->name);
    fprintf(stream, " time=\"%.3f\"", check->seconds);
    const check_verdict verdict = check_verdict_of(check);
    if (verdict == VERDICT_PASSED) {
        fputs("/>\n", stream);
        return;
    }
    fputs(">\n", stream);
    print_outcome(stream, check, verdict);
    fputs("    </testcase>\n", stream);
}

/* Such a run gains an erring case, or the part that ran would look like a green build. */
static bool cut_short(const run_record *run) {
    return run->interrupted || run->check_count == 0;
}

static void print_cut_short(FILE *stream, const run_record *run, const run_summary *summary) {
    const char *missing = "";
    for (int path = PATH_COUNT; path-- > 0;) {
        missing = run->paths[path].missing ? run->paths[path].missing : missing;
    }
    char *message =
        format_string("%s; %zu checks were not run",
                      run->interrupted ? "the run was interrupted" : missing, summary->not_run);
    fprintf(stream,
            "    <testcase classname=\"frusta\" name=\"frusta.%s\" time=\"0\">\n      <error",
            run->interrupted ? "interrupted" : "no_driver");
    print_attribute(stream, "message", message);
    print_attribute(stream, "type", run->interrupted ? "INTERRUPTED" : "NO DRIVER");
    fputs("/>\n    </testcase>\n", stream);
    free(message);
}

static void print_totals(FILE *stream, const run_record *run, const run_summary *summary) {
    const size_t broken = summary->crashed + summary->timed_out;
    fprintf(stream, " name=\"frusta\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\"",
            run->check_count + cut_short(run), summary->failed - broken, broken + cut_short(run),
            run->seconds);
}

bool write_junit_report(const char *path, const run_record *run, error *err) {
    output out;
    if (!output_open(&out, path, err)) {
        return false;
    }
    const run_summary summary = run_summarise(run);
    char started[TIMESTAMP_SIZE];
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites", out.stream);
    print_totals(out.stream, run, &summary);
    fputs(">\n  <testsuite", out.stream);
    print_totals(out.stream, run, &summary);
    fprintf(out.stream, " skipped=\"%zu\" timestamp=\"%s\">\n", summary.skipped + summary.excused,
            format_timestamp(run->started, started));
    print_properties(out.stream, run);
    for (size_t i = 0; i < run->check_count; i++) {
        print_case(out.stream, &run->checks[i]);
    }
    if (cut_short(run)) {
        print_cut_short(out.stream, run, &summary);
    }
    fputs("  </testsuite>\n</testsuites>\n", out.stream);
    return output_commit(&out, err);
}
