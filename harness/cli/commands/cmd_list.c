#include "cli/options/selection.h"
#include "report/report.h"

static void print_cases(const plan *chosen) {
    for (size_t i = 0; i < chosen->check_count; i++) {
        if (starts_subject(chosen, i)) {
            const subject *of = chosen->checks[i].subject;
            print_formatted(stdout, "%s\n", of->name);
            print_detail(stdout, "proves", of->proves);
            print_detail(stdout, "clause", of->clause);
        }
    }
}

static json_t *plan_to_json(const plan *chosen) {
    json_t *cases = json_array();
    json_t *checks = NULL;
    for (size_t i = 0; i < chosen->check_count; i++) {
        if (starts_subject(chosen, i)) {
            const subject *of = chosen->checks[i].subject;
            checks = json_array();
            json_array_append_new(cases, json_pack("{sosososo}", "name", json_from_text(of->name),
                                                   "proves", json_from_text(of->proves), "clause",
                                                   json_from_text(of->clause), "checks", checks));
        }
        json_array_append_new(checks, json_string(chosen->checks[i].name));
    }
    return json_pack("{siso}", "format", 1, "cases", cases);
}

static int print_plan(const arguments *args, const plan *chosen, error *err) {
    if (option_given(args, "--json")) {
        return print_json(plan_to_json(chosen), err) ? STATUS_PASSED : STATUS_BAD_INPUT;
    }
    if (option_given(args, "--cases")) {
        print_cases(chosen);
        return STATUS_PASSED;
    }
    for (size_t i = 0; i < chosen->check_count; i++) {
        puts(chosen->checks[i].name);
    }
    return STATUS_PASSED;
}

static int run(const arguments *args, error *err) {
    driver_options driver;
    plan_request request;
    if (!selection_read(args, &driver, &request, err)) {
        return STATUS_BAD_INPUT;
    }
    plan chosen;
    int status = selection_plan(&request, &chosen, err);
    if (status == STATUS_PASSED) {
        status = print_plan(args, &chosen, err);
    }
    plan_free(&chosen);
    return status;
}

const command cmd_list = {
    .name = "list",
    .usage = "[PATTERN | SCENE.json | SCENE.glb]...",
    .summary = "Name the checks that `run` would make",
    .description = "Prints one name a line, and opens no driver.\n" PATTERN_HELP,
    .example = "frusta list teapot --cases",
    .options = (const option[]){OPTION_DRIVER,
                                OPTION_PATH,
                                TARGET_OPTIONS,
                                OPTION_ALL_TARGETS,
                                OPTION_SHARD,
                                SCENE_OPTIONS,
                                {"--cases", NULL, "list the cases, with what each proves"},
                                {"--json", NULL, "print the cases and their checks as JSON"},
                                {0}},
    .adapter = ADAPTER_OR_WORDS,
    .run = run,
};
