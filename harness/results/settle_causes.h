/* What a run knows of each failure that the check alone could not. Almost any small error in a
 * simple scene can be fitted as a shift or a bias, but a renderer that has such a fault shows it in
 * its other scenes too. */
#ifndef HARNESS_RESULTS_SETTLE_CAUSES_H
#define HARNESS_RESULTS_SETTLE_CAUSES_H

#include "results/records.h"

/* Takes a cause from the checks that name it if the run does not bear it out, and gives each other
 * check the cause of its group. No verdict changes. Call it once, when the checks have ended. */
void settle_causes(run_record *run);

#endif
