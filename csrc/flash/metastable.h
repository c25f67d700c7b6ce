/* Superheated liquid and subcooled vapour: the states of one phase that lie inside the dome. */
#ifndef FP_FLASH_METASTABLE_H
#define FP_FLASH_METASTABLE_H

#include "flash/request.h"
#include "flash/roots.h"

/* Add the metastable states of the imposed phase that have the two inputs. Their temperature may
 * lie below the range. Returns whether the inputs are known to lie on the cold side of those
 * states. */
bool fp_search_metastable(const fp_request *request, double input1, double input2, fp_roots *roots);

/* Whether the request imposes a phase that may be metastable, and the side of the dome of that
 * phase. */
static inline bool fp_admits_metastable(const fp_request *request)
{
    const fp_imposed phase = request->options.phase;
    return phase && phase != FP_AS_TWO_PHASE && request->variable2 != FP_Q;
}

static inline fp_side fp_imposed_side(const fp_request *request)
{
    return request->options.phase == FP_AS_GAS ? FP_VAPOUR : FP_LIQUID;
}

/* Whether the pair is one that can have several answers in a fluid that contracts on heating. */
static inline bool fp_turns_in_anomaly(const fp_request *request)
{
    return fp_pair_is(request, FP_S, FP_T) || fp_pair_is(request, FP_P, FP_D) ||
           fp_pair_is(request, FP_D, FP_H);
}

#endif
