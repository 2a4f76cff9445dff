#include "cli/options/selection.h"

bool selection_read(const arguments *args, driver_options *driver, plan_request *out, error *err) {
    *out = (plan_request){
        .words = args->words, .word_count = args->word_count, .paths = driver->paths};
    const char *shard = option_text(args, "--shard");
    if (!driver_options_read(args, driver, err) || !scene_options_read(args, &out->scenes, err)) {
        return false;
    }
    out->targets = driver->targets;
    out->driver = driver->backend.kind;
    return !shard || parse_shard(shard, &out->shard, &out->shard_count, err);
}

int selection_plan(const plan_request *request, plan *out, error *err) {
    static const int statuses[] = {[PLAN_MADE] = STATUS_PASSED,
                                   [PLAN_BAD_INPUT] = STATUS_BAD_INPUT,
                                   [PLAN_NO_MATCH] = STATUS_NOTHING_CHECKED};
    const plan_result result = plan_make(request, out, err);
    for (size_t i = 0; result == PLAN_MADE && i < out->subject_count; i++) {
        print_scene_notes(out->subjects[i].name, out->subjects[i].notes);
    }
    return statuses[result];
}
