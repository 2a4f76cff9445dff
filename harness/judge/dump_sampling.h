/* Judging a dump whose samples and resolve are known only from what its owner says. */
#ifndef HARNESS_JUDGE_DUMP_SAMPLING_H
#define HARNESS_JUDGE_DUMP_SAMPLING_H

#include "judge/dump.h"

/* As judge_image(). Sets the finding and the fit, and the advice if that is about samples. `legal`
 * is an image of the scene, which shows where the dump is wrong. */
bool judge_as_sampled(const frusta_scene *scene, frusta_depth_format format,
                      const dump_judging *judging, const frusta_image *legal,
                      const frusta_observation *observed, const judge_options *options,
                      dump_finding *out, error *err);

#endif
