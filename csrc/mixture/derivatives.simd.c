/* The outputs of a mixture that come from series in dtau/tau and ddelta/delta. */
#include "mixture/outputs/series.h"
#include "mixture/outputs/split_series.h"
#include "properties/parts.h"

/* Set all of the present vector's expansion but its two series. */
FP_OUTLINE void start_expansion(fp_mixture_states *states)
{
    fp_expansion *at = &states->expansion;
    const int v = states->place;
    const fp_composition *composition = fp_composition_of(states, v);
    const fp_vec molar_mass = states->molar_mass[v];
    at->T = states->T[v];
    at->rho = states->molar_rho[v] * molar_mass;
    at->p = states->p[v];
    at->R = fp_system_of(states)->R / molar_mass;
    at->T_reducing = composition->reducing[FP_T_REDUCING];
    at->v_reducing = composition->reducing[FP_V_REDUCING] / molar_mass;
    at->is_critical = fp_all_lanes(false); /* dp/drho is not zero at a mixture's critical point */
}

/* Of the present vector, taken as homogeneous. */
FP_OUTLINE const fp_expansion *expansion(fp_mixture_states *states)
{
    fp_expansion *at = &states->expansion;
    if (states->has_expansion)
        return at;
    states->has_expansion = true;
    const fp_system *system = fp_system_of(states);
    const fp_composition *composition = fp_composition_of(states, states->place);
    const fp_vec molar_rho = states->molar_rho[states->place];
    start_expansion(states);
    at->residual = fp_mixture_residual_series(system, composition, at->T,
                                              molar_rho * composition->reducing[FP_V_REDUCING]);
    at->ideal = fp_mixture_ideal_series(system, composition->x, at->T, molar_rho);
    fp_expansion_shift(at, states->reference);
    return at;
}

FP_OUTLINE fp_vec virial(fp_mixture_states *states, fp_quantity quantity)
{
    const fp_composition *composition = fp_composition_of(states, states->place);
    const fp_vec T = states->T[states->place];
    const fp_jet ideal =
        fp_mixture_ideal_series(fp_system_of(states), composition->x, T, fp_splat(1.0));
    return fp_virial(
        fp_mixture_residual_series(fp_system_of(states), composition, T, fp_splat(FP_VIRIAL_DELTA)),
        T, FP_VIRIAL_DELTA / composition->reducing[FP_V_REDUCING],
        1.0 - 2.0 * FP_JET_AT(ideal, 2, 0), quantity);
}

/* The present vector as one phase, with the transport properties that it `needs`. */
FP_OUTLINE void own_phase(fp_mixture_states *states, const fp_derivative *d, int needs,
                          fp_local *phase, fp_vec *status)
{
    const fp_expansion *at = &states->expansion;
    const int depth = needs ? d->order + 1 : d->depth;
    start_expansion(states);
    const fp_mask thin = fp_below(at->rho * at->v_reducing, FP_THIN_DELTA);
    if (depth > 1 || fp_any(thin))
        expansion(states);
    fp_local_at_depth(at, depth > 1 ? NULL : fp_mixture_thermo(states) + states->place,
                      states->reference, thin, depth, phase);
    if (!needs)
        return;
    const bool conducts = needs & FP_NEEDS_CONDUCTIVITY;
    fp_mixture_transport(states, conducts ? FP_OF_CONDUCTIVITY : FP_OF_VISCOSITY, status);
    fp_mixture_transport_duals(states, conducts, d->order, phase);
}

/* A quantity of the phases together. It is NaN if they have none. */
FP_OUTLINE fp_dual split_dual(fp_mixture_states *states, fp_quantity quantity)
{
    const int v = states->place;
    const fp_dual *of = states->split_series.of;
    const fp_vec molar_mass = states->molar_mass[v];
    const fp_dual T = dual_exp_x(states->T[v]),
                  rho = dual_times_y(states->molar_rho[v] * molar_mass);
    const fp_dual pv = dual_over(of[SPLIT_P], rho);
    switch (quantity) {
    case FP_OF_T:
        return T;
    case FP_OF_P:
        return of[SPLIT_P];
    case FP_OF_D:
        return rho;
    case FP_OF_H:
        return dual_plus(of[SPLIT_U], pv);
    case FP_OF_S:
        return of[SPLIT_S];
    case FP_OF_U:
        return of[SPLIT_U];
    case FP_OF_Q:
        return of[SPLIT_Q];
    case FP_OF_Q_BY_MASS:
        return of[SPLIT_Q_BY_MASS];
    case FP_OF_VOID_FRACTION:
        return of[SPLIT_VOID];
    case FP_OF_G:
    case FP_OF_HELMHOLTZ: {
        fp_dual s = of[SPLIT_S];
        s.value = fp_mixture_thermo(states)[v].s + states->reference.s;
        return dual_add(dual_minus(of[SPLIT_U], dual_times(T, s)), quantity == FP_OF_G, pv);
    }
    case FP_OF_TAU:
        return dual_over(dual_fixed(fp_composition_of(states, v)->reducing[FP_T_REDUCING]), T);
    case FP_OF_DELTA:
        return dual_scaled(fp_composition_of(states, v)->reducing[FP_V_REDUCING] / molar_mass, rho);
    case FP_OF_Z:
        return dual_over(pv, dual_scaled(fp_system_of(states)->R / molar_mass, T));
    default:
        return dual_scaled(fp_splat(NAN), T);
    }
}

/* Of the phases together. At a bubble or a dew point, one phase and two have the same line of
 * constant quality. So along that line any field may be taken from `own`, unless it is NULL. */
FP_OUTLINE fp_vec split_derivative(fp_mixture_states *states, const fp_derivative *d,
                                   const fp_local *own)
{
    if (states->split_order < d->order)
        fp_expand_split(states, d->order);
    fp_dual field[FP_KEY_FIELDS];
    for (int k = 0; k <= 2 * d->order; k++)
        if (own && !(fp_quantities[d->field[k]].flags & (FP_QUALITY | FP_ONLY_SATURATED)))
            fp_local_dual(own, d->field[k], d->order, field + k);
        else
            field[k] = split_dual(states, d->field[k]);
    return fp_derivative_of_duals(d->order, field);
}

/* The lanes whose phases the linear equations of split_series.h do not describe. */
FP_OUTLINE void refuse_split(const fp_mixture_states *states, const fp_derivative *d,
                             fp_mask together, fp_vec *status)
{
    fp_vec phases = fp_splat(0.0);
    for (int lane = 0; lane < FP_WIDTH; lane++)
        if (fp_mask_bits(together) >> lane & 1)
            FP_LANE(phases, lane) = fp_split_of(states, states->place, lane)->phases;
    fp_set_status(status, fp_above(phases, 3.5), FROSTPROP_NOT_GIVEN_HERE);
    const double nearest = d->order == 1 ? SPLIT_NEAREST_FOR_FIRST : SPLIT_NEAREST_FOR_SECOND;
    fp_set_status(status, together & fp_below(states->split_series.distance, nearest),
                  FROSTPROP_UNDEFINED);
}

FP_OUTLINE fp_vec derivative(fp_mixture_states *states, frostprop_key key, fp_vec *status)
{
    const fp_derivative d = fp_derivative_of(key);
    if (fp_derivative_names(&d, FP_OF_SURFACE_TENSION))
        return *status = fp_splat(FROSTPROP_NO_MODEL);
    if (fp_derivative_names(&d, FP_OF_LATENT_HEAT))
        return *status = fp_splat(FROSTPROP_NOT_GIVEN);
    const bool imposed = states->request->options.phase == FP_AS_TWO_PHASE && !states->portion;
    const fp_vec Q = states->is_split ? fp_splat(0.5) : states->Q[states->place];
    const fp_mask together = fp_derivative_lanes(&d, Q, imposed, status);
    const bool some_alone = !d.needs_saturation && fp_any(fp_not(together));
    const bool follows = !states->is_split && (d.is_along || (d.follows_phase && !imposed));
    fp_local own;
    if (some_alone || (follows && fp_any(together)))
        own_phase(states, &d, fp_key_transport_needs(key), &own, status);
    fp_vec value = some_alone ? fp_derivative_in_phase(&own, &d) : fp_splat(NAN);
    if (fp_any(together)) {
        value = fp_select(together, split_derivative(states, &d, follows ? &own : NULL), value);
        refuse_split(states, &d, together, status);
        fp_refuse_in_dome(value, Q, imposed, status);
    }
    return value;
}

fp_vec fp_mixture_series_output(fp_mixture_states *states, frostprop_key key, fp_vec *status)
{
    const fp_quantity quantity = fp_key_quantity(key, 0);
    if (fp_key_flags(key) & FP_DERIVATIVE) {
        const fp_vec rho = states->molar_rho[states->place] * states->molar_mass[states->place];
        return fp_defined_value(key, derivative(states, fp_defining_key(key), status), rho);
    }
    return fp_is_virial(quantity) ? virial(states, quantity)
                                  : fp_part_of_series(expansion(states), quantity);
}
