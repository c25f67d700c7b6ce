/* Place two inputs in the dome: find their tie line, and their quality on it. */
#ifndef FP_FLASH_TWO_PHASE_H
#define FP_FLASH_TWO_PHASE_H

#include "equilibrium/glide.h"
#include "flash/request.h"

/* For a pair with neither T nor P. On each tie line the lever rule gives the quality from the first
 * input, and the second variable from that quality. Newton's method moves the tie line's bubble
 * temperature T [K], from a guess, until that is the second input. The quality may end up outside 0
 * to 1. Returns the lanes that converged. */
FP_OUTLINE fp_mask fp_find_tie_line(const fp_request *request, fp_vec input1, fp_vec input2,
                                    fp_vec *T)
{
    const fp_fluid *fluid = request->fluid;
    const double T_top = fluid->Tc * (1 - 1e-14);
    fp_mask active = fp_all_lanes(true), converged = fp_all_lanes(false);
    *T = fp_clamp(*T, fluid->T_bubble_min, T_top);
    for (int step = 0; step < 16 && fp_any(active); step++) {
        fp_saturation tie_line, slope;
        fp_vec by_theta;
        fp_saturation_at_theta(fluid, fp_theta(fluid, *T), &tie_line, &slope);
        const fp_vec value = fp_lever_rule_at_fixed(&tie_line, &slope, request->variable1, input1,
                                                    request->variable2, &by_theta);
        const fp_vec dT = (input2 - value) * slope.T[FP_LIQUID] / by_theta;
        const fp_vec aim = *T + dT, next = fp_clamp(aim, fluid->T_bubble_min, T_top);
        /* The error after a step is about its square, over T or over the distance from Tc. */
        const fp_mask done = fp_lt(fp_abs(dT), fp_min(2e-8 * *T, 1e-4 * (fluid->Tc - *T)));
        const fp_mask moving = fp_above(fp_abs(next - *T), 0.0);
        *T = fp_select(active, next, *T);
        converged |= active & done & fp_le(fp_abs(aim - next), FP_RANGE_TOLERANCE * next);
        active &= fp_not(done) & moving;
    }
    return converged;
}

/* Set `line` to the tie line of two inputs, and return their quality by the lever rule. That is
 * below 0 for a liquid and above 1 for a vapour. It is NaN where there is no tie line, or where the
 * bracketed solvers must decide. `T_guess` [K] is read only if neither input is T or P. */
FP_INLINE fp_vec fp_place_in_dome(const fp_request *request, fp_vec input1, fp_vec input2,
                                  fp_vec T_guess, fp_saturation *tie_line)
{
    const fp_fluid *fluid = request->fluid;
    /* The input that gives the quality. */
    const bool second = request->variable1 == FP_T || request->variable1 == FP_P;
    const fp_variable lever = second ? request->variable2 : request->variable1;
    const fp_vec value = second ? input2 : input1;
    fp_mask found;
    if (request->variable1 == FP_P) {
        found = fp_within(input1, fluid->p_triple, fluid->pc);
        fp_saturation_at_p(fluid, input1, tie_line);
    } else if (fp_given(request, FP_T)) {
        const fp_vec T = fp_input(request, FP_T, input1, input2);
        found = fp_within(T, fluid->T_min, fluid->Tc);
        fp_saturation_at_T(fluid, T, lever, value, tie_line);
    } else {
        found = fp_find_tie_line(request, input1, input2, &T_guess);
        fp_saturation_at_bubble(fluid, T_guess, tie_line);
    }
    if (lever == FP_Q)
        return fp_select(found, value, fp_splat(NAN));
    found &= fp_below(tie_line->T[FP_LIQUID], fluid->Tc);
    fp_vec Q;
    if (lever == FP_T && !fluid->has_glide) /* (P, T) tells only the side: -2 is liquid, 2 vapour */
        Q = fp_copysign(fp_splat(2.0), value - tie_line->T[FP_LIQUID]);
    else
        Q = fp_quality(fluid, tie_line, lever, value);
    if (fp_pair_is(request, FP_S, FP_H))
        found &= fp_above(fp_abs(Q), request->bounds->near_bubble.Q);
    return fp_select(found, Q, fp_splat(NAN));
}

/* The lanes that are two-phase states in range. The dome itself may reach outside the range. */
FP_INLINE fp_mask fp_is_two_phase(const fp_fluid *fluid, fp_vec T, fp_vec p, fp_vec Q)
{
    return fp_within(Q, 0.0, 1.0) & fp_within(T, fluid->T_min, fluid->T_max) &
           fp_le(p, fp_splat(fluid->p_max));
}

/* The lanes in which a root of the equation lies outside the dome, by far more than the rounding of
 * its density and its pressure. `extra_p` moves the liquid's boundary to a higher pressure. */
FP_INLINE fp_mask fp_is_clear_of_dome(const fp_fluid *fluid, fp_vec T, fp_vec rho, fp_vec p,
                                      double extra_p)
{
    const fp_mask above = fp_above(T, fluid->Tc), liquid = fp_above(rho, fluid->rhoc);
    if (!fp_any(fp_not(above)))
        return above;
    fp_saturation line;
    fp_saturation_at_T(fluid, T, FP_Q, fp_select(liquid, fp_splat(FP_LIQUID), fp_splat(FP_VAPOUR)),
                       &line);
    const double margin = 1 + 1000 * fluid->caloric_rounding;
    return above |
           (liquid & fp_gt(rho, line.rho[FP_LIQUID] * margin) &
            fp_gt(p, line.p * margin + extra_p)) |
           (fp_not(liquid) & fp_lt(rho * margin, line.rho[FP_VAPOUR]) & fp_lt(p * margin, line.p));
}

#endif
