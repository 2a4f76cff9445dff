#include "suite/deviations.h"

#include "base/memory.h"
#include "base/text.h"
#include "suite/scene_traits.h"

const deviation deviations[] = {
    {FRUSTA_DEVIATION_VIEWPORT_SCISSOR, "viewport_scissor",
     "The viewport also acts as a scissor, on wide points and lines.", "GL 4.6 13.7",
     "minimal/point_past_viewport"},
    {FRUSTA_DEVIATION_FLOAT_OFFSET_DOUBLED, "float_offset_doubled",
     "Polygon offset's unit in a float depth buffer is twice what is specified.", "GL 4.6 14.6.5",
     "minimal/offset_above_half"},
    {0}};

bool deviation_add(const char *name, uint32_t *set, error *err) {
    const char *names[COUNT_OF(deviations)];
    for (size_t i = 0; i < COUNT_OF(deviations); i++) {
        names[i] = deviations[i].name;
    }
    const int index = choose_word("deviation", name, names, err);
    *set |= index < 0 ? 0 : deviations[index].flag;
    return index >= 0;
}

json_t *deviation_names(uint32_t set) {
    json_t *names = json_array();
    for (const deviation *each = deviations; each->name; each++) {
        if (set & each->flag) {
            json_array_append_new(names, json_string(each->name));
        }
    }
    return names;
}

uint32_t deviations_that_could_show(const frusta_scene *scene, frusta_depth_format format) {
    const unsigned traits = scene_state_traits(scene);
    const bool has_width = traits & TRAIT(POINTS_OR_LINES);
    const bool has_float_unit = format == FRUSTA_D32F && (traits & TRAIT(OFFSET_UNITS));
    return (has_width ? FRUSTA_DEVIATION_VIEWPORT_SCISSOR : 0U) |
           (has_float_unit ? FRUSTA_DEVIATION_FLOAT_OFFSET_DOUBLED : 0U);
}
