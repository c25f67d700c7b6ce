/* The derivatives of a pure or pseudo-pure fluid.
 *
 * They share a batch's evaluations of the equation. The near one, which is the batch's `thermo`,
 * is of each state itself. A first derivative in the dome needs no more than the slopes of the
 * saturation curves, which are good to about 1e-10. For a second, the near evaluation is of the
 * liquid, and a far one of the other saturated phase. */
#include "equilibrium/curve_duals.h"
#include "properties/transport.h"
#include "properties/transport_duals.h"

/* The least 1 - T/Tc at which two phases have second derivatives. There they are good to 0.01 %,
 * and at a thousandth of it they are mostly rounding. */
#define NEAREST_FOR_SECOND 1e-8

enum { BY_CURVES, BY_EQUATION };

FP_INLINE fp_mask is_in_dome(fp_vec Q) { return fp_above(Q, 0.0) & fp_below(Q, 1.0); }
FP_INLINE fp_mask is_saturated(fp_vec Q) { return fp_ge(Q, fp_splat(0.0)); }
FP_INLINE fp_mask is_dew_point(fp_vec Q) { return fp_ge(Q, fp_splat(1.0)); }

FP_OUTLINE void find_tie_lines(const fp_fluid *fluid, fp_solved *batch)
{
    if (!batch->has_lines)
        FP_EACH (v, batch->vectors)
            if (fp_any(is_saturated(batch->Q[v])))
                fp_saturation_of(fluid, batch->T[v], batch->p[v], batch->line + v);
    batch->has_lines = true;
}

FP_INLINE void evaluate(const fp_fluid *fluid, const fp_solved *batch, const fp_vec *T,
                        const fp_vec *rho, bool entropy, fp_thermo *thermo, fp_third *third)
{
    if (batch->has_third)
        fp_eos_third_order(&fluid->equation, batch->vectors, T, rho, entropy, thermo, third);
    else
        fp_eos(&fluid->equation, batch->vectors, T, rho, entropy, thermo);
}

void fp_states_open_for_derivatives(fp_states *states, int needs)
{
    fp_solved *batch = states->batch;
    fp_vec T[FP_BATCH], rho[FP_BATCH];
    batch->has_third = needs & FP_THIRD;
    batch->has_far = false;
    fp_mask outside = fp_all_lanes(false);
    FP_EACH (v, batch->vectors) {
        const fp_mask in_dome = is_in_dome(batch->Q[v]);
        outside |= fp_not(in_dome);
        T[v] = batch->T[v], rho[v] = batch->rho[v];
        if (!(needs & FP_TWICE) || !fp_any(in_dome))
            continue;
        find_tie_lines(states->fluid, batch);
        T[v] = fp_select(in_dome, batch->line[v].T[FP_LIQUID], T[v]);
        rho[v] = fp_select(in_dome, batch->line[v].rho[FP_LIQUID], rho[v]);
    }
    if (!(needs & FP_TWICE) && !fp_any(outside))
        memset(batch->thermo, 0, (size_t)batch->vectors * sizeof *batch->thermo);
    else
        evaluate(states->fluid, batch, T, rho, (needs & FP_ENTROPY) == FP_ENTROPY, batch->thermo,
                 batch->third);
}

FP_OUTLINE void evaluate_far(const fp_fluid *fluid, fp_solved *batch)
{
    fp_vec T[FP_BATCH], rho[FP_BATCH];
    find_tie_lines(fluid, batch);
    FP_EACH (v, batch->vectors) {
        const fp_mask saturated = is_saturated(batch->Q[v]), dew = is_dew_point(batch->Q[v]);
        const fp_saturation *line = batch->line + v;
        /* Any harmless gas fills the other lanes. */
        T[v] = fp_splat(2 * fluid->Tc), rho[v] = fp_splat(0.01 * fluid->rhoc);
        if (!fp_any(saturated))
            continue;
#define FAR(m) fp_select(saturated, fp_select(dew, line->m[FP_LIQUID], line->m[FP_VAPOUR]), m[v])
        T[v] = FAR(T), rho[v] = FAR(rho);
#undef FAR
    }
    evaluate(fluid, batch, T, rho, false, batch->far, batch->far_third);
    batch->has_far = true;
}

FP_INLINE void start_phase(const fp_states *states, fp_vec T, fp_vec rho, fp_local *phase)
{
    const fp_equation *equation = &states->fluid->equation;
    phase->T = T, phase->rho = rho, phase->p = states->p;
    phase->R = fp_splat(equation->R);
    phase->T_reducing = fp_splat(equation->T_reducing);
    phase->v_reducing = fp_splat(1 / equation->rho_reducing);
}

/* A cold equation gives no third derivatives with its fp_thermo. Fill in what they would give. */
FP_INLINE void add_cold_slopes(const fp_equation *equation, fp_mask wanted, fp_local *phase)
{
    const fp_mask cold =
        wanted & fp_is_number(phase->T) & fp_not(fp_is_number(FP_SLOPE(phase->slopes.u, 1, 1)));
    if (!equation->blend || !fp_any(cold))
        return;
    fp_slopes found;
    fp_eos_cold_slopes(equation, fp_mask_bits(cold), &phase->T, &phase->rho, &found);
    fp_slopes_replace(cold, 2, 2, &found, &phase->slopes);
}

FP_OUTLINE void replace_thin_slopes(const fp_equation *equation, fp_mask thin, int order,
                                    fp_local *phase)
{
    fp_slopes found;
    fp_eos_slopes(equation, fp_mask_bits(thin), &phase->T, &phase->rho, &found);
    fp_slopes_replace(thin, 1, order, &found, &phase->slopes);
}

/* The state as one phase, with its slopes up to `depth`. It is garbage inside the dome. */
FP_INLINE fp_local *own_phase(fp_states *states, int depth)
{
    const bool is_deep = depth == FP_SLOPE_ORDER;
    fp_local *phase = states->local + is_deep;
    if (states->local_depth[is_deep] >= depth)
        return phase;
    states->local_depth[is_deep] = depth;
    const fp_equation *equation = &states->fluid->equation;
    const fp_mask wanted = fp_not(states->in_dome);
    start_phase(states, states->T, states->rho, phase);
    if (is_deep) {
        fp_eos_slopes(equation, fp_mask_bits(wanted), &phase->T, &phase->rho, &phase->slopes);
    } else {
        fp_slopes_from_thermo(phase->T, states->thermo,
                              depth == 2 ? states->batch->third + states->place : NULL,
                              &phase->slopes);
        const fp_mask thin = wanted & fp_below(phase->rho, FP_THIN_DELTA * equation->rho_reducing);
        if (fp_any(thin))
            replace_thin_slopes(equation, thin, depth, phase);
        if (depth == 2)
            add_cold_slopes(equation, wanted, phase);
    }
    phase->slopes.s += states->reference.s;
    fp_local_flatten(phase, fp_at_critical_point(states->fluid, states->T, states->p));
    return phase;
}

/* A pseudo-pure fluid's phases are not in equilibrium, and its curves say how they move. */
FP_OUTLINE void follow_curves(const fp_fluid *fluid, const fp_saturation *line, fp_dome *dome)
{
    const fp_dual T = dual_exp_x(line->T[FP_LIQUID]);
    fp_dual curve[FP_ROW];
    fp_curve_duals(fluid, T, curve);
    const fp_dual ln_p = dual_affine(-1, dual_square(curve[CURVE_OTHER_VARIABLE]), 0);
    const fp_dual p = dual_exp_is(ln_p, line->p);
    dome->p = (fp_along){p.value, p.x, p.xx};
    if (fluid->has_glide) {
        const fp_dual ln_T = dual_log(dual_plus(T, curve[CURVE_GLIDE]));
        dome->side[FP_VAPOUR].ln_T = (fp_along){ln_T.value, ln_T.x, ln_T.xx};
    }
    for (fp_side side = FP_LIQUID; side <= FP_VAPOUR; side++)
        dome->side[side].h.value = line->h[side];
}

/* One saturated phase. It is the near evaluation in the lanes of `near`. */
FP_INLINE void saturated_phase(const fp_states *states, fp_side side, fp_mask near, int order,
                               fp_local *phase)
{
    const fp_solved *batch = states->batch;
    const int v = states->place;
    const fp_saturation *line = batch->line + v;
    const fp_mask is_own = near & fp_not(states->in_dome);
    start_phase(states, line->T[side], fp_select(is_own, states->rho, line->rho[side]), phase);
#define PICK(m) .m = fp_select(near, batch->thermo[v].m, batch->far[v].m)
    const fp_thermo e = {PICK(p_over_rho), PICK(dp_drho), PICK(T_dp_dT_over_rho),
                         PICK(u),          PICK(cv),      .s = line->s[side] + states->reference.s};
#undef PICK
    fp_slopes_from_thermo(phase->T, &e, NULL, &phase->slopes);
    if (order == 1)
        return;
#define PICK(m) .m = fp_select(near, batch->third[v].m, batch->far_third[v].m)
    const fp_third third = {PICK(TTT), PICK(TTr), PICK(Trr), PICK(rrr)};
#undef PICK
    fp_slopes_from_thermo(phase->T, &e, &third, &phase->slopes);
    add_cold_slopes(&states->fluid->equation, states->saturated, phase);
}

FP_OUTLINE void find_dome_by_equation(fp_states *states, int order)
{
    const fp_fluid *fluid = states->fluid;
    fp_dome *dome = states->dome + BY_EQUATION;
    if (!states->batch->has_far)
        evaluate_far(fluid, states->batch);
    const fp_mask dew = is_dew_point(states->Q);
    fp_local phase[2];
    saturated_phase(states, FP_LIQUID, fp_not(dew), order, phase + FP_LIQUID);
    saturated_phase(states, FP_VAPOUR, dew, order, phase + FP_VAPOUR);
    dome->Q = states->Q;
    dome->in_equilibrium = !fluid->is_pseudo_pure;
    dome->side[FP_LIQUID].ln_T = dome->side[FP_VAPOUR].ln_T = (fp_along){.x = fp_splat(1.0)};
    if (fluid->is_pseudo_pure)
        follow_curves(fluid, states->batch->line + states->place, dome);
    fp_dome_move(dome, phase, order);
    states->dome_order[BY_EQUATION] = order;
}

/* To the first order. Its x is theta. */
FP_OUTLINE void find_dome_by_curves(fp_states *states)
{
    const fp_fluid *fluid = states->fluid;
    fp_dome *dome = states->dome + BY_CURVES;
    const fp_vec T = fluid->has_glide ? fp_states_saturation(states)->T[FP_LIQUID] : states->T;
    fp_saturation line, slope;
    fp_saturation_at_theta(fluid, fp_theta(fluid, T), &line, &slope);
    dome->Q = states->Q;
    dome->R = fp_splat(fluid->equation.R);
    dome->T_reducing = fp_splat(fluid->equation.T_reducing);
    dome->v_reducing = fp_splat(1 / fluid->equation.rho_reducing);
    dome->in_equilibrium = !fluid->is_pseudo_pure;
#define SET(to, its_value, its_slope) ((to).value = (its_value), (to).x = (its_slope))
    SET(dome->p, line.p, slope.p);
    FP_UNROLL
    for (int k = FP_LIQUID; k <= FP_VAPOUR; k++) {
        struct fp_dome_side *side = dome->side + k;
        const fp_vec v = fp_recip(line.rho[k]);
        side->ln_T.x = slope.T[k] * fp_recip(line.T[k]);
        side->drho.x = slope.rho[k] * v;
        SET(side->T, line.T[k], slope.T[k]);
        SET(side->v, v, -v * side->drho.x);
        SET(side->h, line.h[k], slope.h[k]);
        SET(side->s, line.s[k] + states->reference.s, slope.s[k]);
    }
#undef SET
    states->dome_order[BY_CURVES] = 1;
}

/* Give a phase its viscosity and conductivity, and refuse the lanes that lack one. */
FP_OUTLINE void add_transport(fp_states *states, int needs, int order, fp_local *phase,
                              fp_vec *status)
{
    const bool is_deep = phase != states->local;
    if (!fp_any(fp_not(fp_transport_refusal(states, needs, status)))) {
        phase->viscosity = phase->conductivity = dual_number(NAN);
        states->local_transport[is_deep] = 0;
        return;
    }
    if (!(needs & ~states->local_transport[is_deep]))
        return;
    const fp_transport *model = &states->pure->transport;
    const bool conducts = needs & FP_NEEDS_CONDUCTIVITY;
    fp_transport_duals at = {.T = dual_exp_x(phase->T), .rho = dual_times_y(phase->rho)};
    if (conducts || model->has_critical_viscosity)
        fp_transport_duals_of(phase, order, &at);
    fp_transport_dual(model, states->fluid, &at, &phase->viscosity,
                      conducts ? &phase->conductivity : NULL);
    states->local_transport[is_deep] = needs | FP_NEEDS_VISCOSITY;
}

FP_OUTLINE void add_surface_tension(const fp_states *states, fp_dome *dome, int order,
                                    fp_vec *status)
{
    const fp_surface_tension *tension = states->pure->transport.surface_tension;
    fp_dual T = {0};
    fp_dome_dual(dome, FP_OF_T, order, &T);
    dome->surface_tension = dual_number(NAN);
    if (tension)
        fp_tension_dual(tension, states->fluid->Tc, &T, &dome->surface_tension);
    fp_set_status(status, fp_all_lanes(!tension), FROSTPROP_NO_MODEL);
}

/* Of two phases together, from one of the two sources. */
FP_INLINE fp_vec of_two_phases(fp_states *states, int source, const fp_derivative *d,
                               const fp_local *own, fp_vec *status)
{
    if (states->dome_order[source] < d->order) {
        if (source == BY_CURVES)
            find_dome_by_curves(states);
        else
            find_dome_by_equation(states, d->order);
    }
    if (d->flags & FP_TRANSPORT && fp_derivative_names(d, FP_OF_SURFACE_TENSION))
        add_surface_tension(states, states->dome + source, d->order, status);
    return fp_derivative_in_dome(states->dome + source, own, d, states->two_phase_imposed);
}

fp_vec fp_derivative_output(fp_states *states, frostprop_key key, fp_vec *status)
{
    const fp_derivative d = fp_derivative_of(fp_defining_key(key));
    const bool imposed = states->two_phase_imposed;
    const fp_mask together = fp_derivative_lanes(&d, states->Q, imposed, status);
    const bool some_alone = !d.needs_saturation && fp_any(fp_not(together));
    const bool some_follow = fp_any(together & fp_not(states->in_dome)) && fp_dome_needs_phase(&d);
    const int needs = d.flags & FP_TRANSPORT ? fp_key_transport_needs(key) : 0;
    const int depth =
        needs && states->pure->transport.has_critical_viscosity ? d.order + 1 : d.depth;
    fp_local *own = some_alone || some_follow ? own_phase(states, depth) : NULL;
    if (own && needs)
        add_transport(states, needs, d.order, own, status);
    fp_vec value = some_alone ? fp_derivative_in_phase(own, &d) : fp_splat(NAN);
    if (d.order == 2)
        fp_set_status(status,
                      together & fp_above(states->T, (1 - NEAREST_FOR_SECOND) * states->fluid->Tc),
                      FROSTPROP_UNDEFINED);
    const fp_mask open = together & fp_not(fp_has_failed(*status));
    if (fp_any(open)) {
        const fp_blend *blend = states->fluid->equation.blend;
        /* Toward 0 K a liquid's slopes vanish, and the curves keep few of their digits. */
        const fp_mask exact = d.order == 2 ? open
                                           : open & fp_le(states->Q, fp_splat(0.0)) &
                                                 fp_below(states->T, blend ? blend->T[1] : 0);
        const fp_local *phase = some_follow ? own : NULL;
        if (fp_any(open & fp_not(exact)))
            value = fp_select(open, of_two_phases(states, BY_CURVES, &d, phase, status), value);
        if (fp_any(exact))
            value = fp_select(exact, of_two_phases(states, BY_EQUATION, &d, phase, status), value);
        fp_set_status(status, together & fp_at_critical_point(states->fluid, states->T, states->p),
                      FROSTPROP_UNDEFINED);
        fp_refuse_in_dome(value, states->Q, imposed, status);
    }
    if (fp_key_form(key) == FP_VALUE)
        fp_set_status(status, fp_not(together | fp_above(states->thermo->cv, 0.0)),
                      FROSTPROP_UNSTABLE);
    return fp_defined_value(key, value, states->rho);
}
