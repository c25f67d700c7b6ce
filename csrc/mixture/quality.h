/* The pairs with a quality, which can have several answers. */
#ifndef FP_MIXTURE_QUALITY_H
#define FP_MIXTURE_QUALITY_H

#include "mixture/flash.h"
#include "mixture/line.h"

/* Add every stable answer to `roots`. The second target is the quality. Returns why there is none,
 * or else 0. */
int fp_flash_quality(const fp_problem *problem, const fp_targets *targets, fp_mixture_roots *roots);

/* Whether two fluids stay apart well above the critical pressure, as methane and H2S do. The lines
 * of constant quality then have parts there, besides those that end at the critical point. */
bool fp_splits_when_compressed(const fp_problem *problem, double p_critical);

#endif
