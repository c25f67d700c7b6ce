#include "flash/metastable.h"

#include "equilibrium/spinodal.h"
#include "flash/continuation.h"
#include "flash/isolines.h"
#include "flash/metastable_outline.h"

/* The saturated states of a phase that share an input with the state sought, so that the way from
 * them is an isotherm, an isobar, an isochore or an isentrope. If there is none, the coldest. */
static void find_starts(const fp_request *request, double input1, double input2, fp_side side,
                        fp_roots *starts)
{
    const fp_fluid *fluid = request->fluid;
    fp_saturation tie_line;
    fp_roots_clear(starts);
    if (fp_given(request, FP_T)) {
        tie_line = fp_tie_line(fluid, fp_input(request, FP_T, input1, input2), side);
    } else if (request->variable1 == FP_P) {
        fp_saturation_at_p(fluid, fp_max(input1, fluid->p_triple), &tie_line);
    } else {
        fp_search_quality(fluid, side, request->variable1, input1, starts);
        tie_line = fp_tie_line(fluid, fluid->T_min, side);
    }
    if (!starts->count)
        fp_roots_add(starts, fp_two_phase_state(&tie_line, side));
}

/* An isochore or an isentrope can pass the spinodal and come back, or never meet saturation. Such
 * states are reached from halfway between saturation and the spinodal, at one of many T. */
static void continue_from_inside(const fp_request *request, double input1, double input2,
                                 fp_side side, fp_roots *roots)
{
    enum { STARTS = 12 };
    const fp_fluid *fluid = request->fluid;
    for (int k = 0; k < STARTS && !roots->count; k++) {
        const double theta = 1 - (double)k / STARTS; /* so that they crowd toward Tc */
        const double T = fluid->Tc - (fluid->Tc - fluid->T_min) * theta * theta;
        const fp_saturation tie_line = fp_tie_line(fluid, T, side);
        fp_state state = {T, 0.5 * (tie_line.rho[side] + fp_spinodal_density(fluid, T, side)), NAN,
                          FP_ONE_PHASE};
        if (fp_continue_to(request, input1, input2, &state))
            fp_roots_add(roots, state);
    }
}

/* Whether the outline shows that no metastable state has the inputs, where one rises or falls all
 * the way along an isoline of the other. `too_cold` gets whether that isoline ends at T_min on
 * their side. */
static bool is_outside_outline(const fp_request *request, double input1, double input2,
                               fp_side side, bool *too_cold)
{
    const bool swapped = request->variable2 == FP_T || request->variable2 == FP_D;
    const double target = swapped ? input1 : input2;
    fp_crossings found;
    if (!fp_cross_outline(request->fluid, side, swapped ? request->variable2 : request->variable1,
                          swapped ? input2 : input1,
                          swapped ? request->variable1 : request->variable2, &found))
        return false;
    if (found.contracts && fp_turns_in_anomaly(request))
        return false;
    int above = 0, below = 0;
    const struct fp_crossing *nearest = NULL;
    for (const struct fp_crossing *c = found.crossing; c != found.crossing + found.count; c++) {
        above += target > c->value + c->margin;
        below += target < c->value - c->margin;
        if (!c->is_near_miss &&
            (!nearest || fabs(c->value - target) < fabs(nearest->value - target)))
            nearest = c;
    }
    const bool outside = above == found.count || below == found.count;
    *too_cold = outside && nearest && nearest->part == FP_ON_COLDEST_ISOTHERM;
    return outside;
}

/* Stability alone makes the second input monotonic for most pairs. H and U turn along an isotherm
 * in any fluid, and more pairs turn in a liquid that contracts on heating. */
bool fp_search_metastable(const fp_request *request, double input1, double input2, fp_roots *roots)
{
    const fp_fluid *fluid = request->fluid;
    const fp_side side = fp_imposed_side(request);
    const bool anomalous = side == FP_LIQUID && request->bounds->anomaly.T_max > 0;
    bool too_cold = false;
    fp_roots found;
    fp_roots_clear(&found);
    if (fp_pair_is(request, FP_T, FP_D)) {
        if (fp_is_before_spinodal(fluid, input1, input2))
            fp_roots_add(&found, (fp_state){input1, input2,
                                            input2 * fp_point(fluid, input1, input2).p_over_rho,
                                            FP_ONE_PHASE});
    } else if (request->variable1 == FP_T) {
        fp_search_metastable_isotherm(fluid, side, input1, request->variable2, input2, &found);
    } else if (anomalous && fp_pair_is(request, FP_S, FP_T)) {
        fp_search_metastable_isotherm(fluid, side, input2, FP_S, input1, &found);
    } else if (anomalous && fp_pair_is(request, FP_P, FP_D)) {
        fp_search_metastable_isochore(fluid, request->bounds, input2, FP_P, input1, &found);
    } else if (anomalous && fp_pair_is(request, FP_D, FP_H)) {
        fp_search_metastable_isochore(fluid, request->bounds, input1, FP_H, input2, &found);
    } else if (!is_outside_outline(request, input1, input2, side, &too_cold)) {
        fp_roots starts;
        find_starts(request, input1, input2, side, &starts);
        for (fp_state *state = starts.root; state != starts.root + starts.count; state++)
            if (state->T < fluid->Tc && fp_continue_to(request, input1, input2, state))
                fp_roots_add(&found, *state);
        if (!found.count && request->variable1 != FP_P && !fp_given(request, FP_T))
            continue_from_inside(request, input1, input2, side, &found);
    }
    for (const fp_state *state = found.root; state != found.root + found.count; state++)
        if (fp_is_in_dome(fluid, state->T, state->rho) &&
            fp_is_before_spinodal(fluid, state->T, state->rho) &&
            fp_point(fluid, state->T, state->rho).cv > 0)
            fp_roots_add(roots, *state);
    return too_cold;
}
