/* The flash of one ordinary state, at a width of one.
 *
 * It takes the steps of block.simd.c, without the lists that keep vectors full. It settles only
 * what they settle at once, and leaves every other state, and every refusal, to them. */
#ifndef FP_FLASH_SINGLE_H
#define FP_FLASH_SINGLE_H

#include "eos/eos.h"
#include "flash/guess_lookup.h"
#include "flash/newton.h"
#include "flash/two_phase.h"

enum { SINGLE_MOST_STEPS = 8 };

typedef enum { SINGLE_INSIDE, SINGLE_OUTSIDE, SINGLE_UNPLACED } single_place;

/* Solve the state if it is two-phase. If it lies outside the dome, T and rho become those of the
 * nearer saturated phase. `state->T` is a guess on entry. */
FP_INLINE single_place single_in_dome(const fp_request *request, double input1, double input2,
                                      fp_state *state)
{
    fp_saturation tie_line;
    const double Q = fp_place_in_dome(request, input1, input2, state->T, &tie_line);
    if (isnan(Q))
        return SINGLE_UNPLACED;
    state->T = fp_lever_rule(&tie_line, FP_T, fp_clamp(Q, 0.0, 1.0));
    state->rho = fp_lever_rule(&tie_line, FP_D, fp_clamp(Q, 0.0, 1.0));
    fp_pin_inputs(request, input1, input2, &state->T, &state->rho);
    if (!fp_is_two_phase(request->fluid, state->T, tie_line.p, Q))
        return SINGLE_OUTSIDE;
    state->p = tie_line.p;
    state->Q = Q;
    return SINGLE_INSIDE;
}

FP_INLINE bool single_TD(const fp_request *request, fp_state *state)
{
    const fp_fluid *fluid = request->fluid;
    fp_isotherm isotherm;
    fp_pressure at;
    fp_eos_isotherm(&fluid->equation, 1, &state->T, &isotherm);
    fp_eos_on_isotherm(&fluid->equation, 1, &isotherm, &state->T, &state->rho, &at);
    state->p = state->rho * at.p_over_rho;
    return fp_is_stable(fluid, request->bounds, state->T, state->rho, state->p, at.dp_drho, 0) ||
           single_in_dome(request, state->T, state->rho, state) == SINGLE_INSIDE;
}

/* Halley's method on the isotherm, from the guess in `state`. */
FP_INLINE bool single_PT(const fp_request *request, const fp_isotherm *isotherm, fp_state *state)
{
    const fp_fluid *fluid = request->fluid;
    fp_mask active = true;
    double dp_drho = 0;
    for (int step = 0; step < SINGLE_MOST_STEPS && active; step++) {
        fp_pressure at;
        fp_eos_on_isotherm(&fluid->equation, 1, isotherm, &state->T, &state->rho, &at);
        fp_halley_step(fluid, state->T, state->p, &at, &state->rho, &dp_drho, &active);
    }
    return fp_is_stable(fluid, request->bounds, state->T, state->rho, state->p, dp_drho, 0);
}

/* Chebyshev's method, from the guess in `state`. */
FP_INLINE bool single_one_phase(const fp_request *request, double input1, double input2,
                                fp_state *state)
{
    const fp_fluid *fluid = request->fluid;
    const double extra_p = fp_pair_is(request, FP_S, FP_H) ? request->bounds->near_bubble.p : 0;
    for (int step = 0; step < SINGLE_MOST_STEPS; step++) {
        fp_thermo e;
        fp_third third;
        fp_eos_third_order(&fluid->equation, 1, &state->T, &state->rho, fp_given(request, FP_S), &e,
                           &third);
        if (fp_chebyshev_step(request->variable1, request->variable2, input1, input2, &e, &third,
                              &state->T, &state->rho, &state->p) == 0)
            return e.cv > 0 && fp_is_stable(fluid, request->bounds, state->T, state->rho, state->p,
                                            e.dp_drho, extra_p);
    }
    return false;
}

/* The pair's variables are constants here, so each pair is compiled to code of its own. */
FP_INLINE bool single_pair(const fp_fluid *fluid, const fp_bounds *bounds, fp_variable variable1,
                           fp_variable variable2, double input1, double input2, fp_state *state)
{
    const fp_request pair = {.fluid = fluid,
                             .bounds = bounds,
                             .variable1 = variable1,
                             .variable2 = variable2},
                     *request = &pair;
    *state = (fp_state){.T = input1, .rho = input2, .p = input1, .Q = FP_ONE_PHASE};
    if (variable2 == FP_Q)
        return single_in_dome(request, input1, input2, state) == SINGLE_INSIDE;
    if (fp_pair_is(request, FP_T, FP_D))
        return single_TD(request, state);
    const fp_guess *table = fp_guess_of(request);
    if (!table || fp_may_be_ambiguous(request, input1, input2))
        return false;
    fp_isotherm isotherm;
    if (fp_pair_is(request, FP_P, FP_T))
        fp_eos_isotherm(&request->fluid->equation, 1, &input2, &isotherm);
    fp_mask near_dome;
    /* On an isochore or an isentrope, much of the liquid lies within the usual margin. It is spared
     * its tie line: a state of the dome that is missed so has no stable root, and is left to the
     * block. */
    const double margin = variable1 == FP_P ? FP_GUESS_EDGE_MARGIN : 0;
    fp_guess_with_margin(request, table, margin, 1, &input1, &input2, &state->T, &state->rho,
                         &near_dome);
    if (near_dome && single_in_dome(request, input1, input2, state) == SINGLE_INSIDE)
        return true;
    return fp_pair_is(request, FP_P, FP_T) ? single_PT(request, &isotherm, state)
                                           : single_one_phase(request, input1, input2, state);
}

/* Returns whether it has solved the state. The variables are in the order of fp_request. */
FP_INLINE bool fp_flash_single(const fp_fluid *fluid, fp_variable variable1, fp_variable variable2,
                               double input1, double input2, fp_state *state)
{
    const fp_bounds *bounds = fp_bounds_of(fluid);
    const fp_blend *blend = fluid->equation.blend;
    if (!bounds || (blend && blend->helium3)) /* whose coldest liquid needs a step of its own */
        return false;
    switch (FP_VARIABLES * variable1 + variable2) {
#define PAIR(first, second)                                                                        \
    case FP_VARIABLES *FP_##first + FP_##second:                                                   \
        return single_pair(fluid, bounds, FP_##first, FP_##second, input1, input2, state)
        PAIR(T, D);
        PAIR(T, Q);
        PAIR(P, T);
        PAIR(P, D);
        PAIR(P, H);
        PAIR(P, S);
        PAIR(P, U);
        PAIR(P, Q);
        PAIR(D, H);
        PAIR(D, S);
        PAIR(D, U);
        PAIR(S, T);
        PAIR(S, H);
#undef PAIR
    default:
        return false;
    }
}

#endif
