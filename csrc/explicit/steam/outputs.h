/* The value of a key in solved states of IF97, which are all of one region. */
#ifndef FP_EXPLICIT_STEAM_OUTPUTS_H
#define FP_EXPLICIT_STEAM_OUTPUTS_H

#include "explicit/steam/derivatives.h"
#include "explicit/steam/transport.h"
#include "explicit/steam/transport_duals.h"

typedef struct {
    const fp_steam *model;
    fp_steam_region region;
    fp_reference_state reference;
    bool two_phase_imposed; /* derivatives at Q = 0 and 1 are then those inside the dome */
    fp_steam_state state;
    fp_steam_phase line[2]; /* in a dome */
    fp_steam_phase phase;   /* in a dome, the vapour at Q = 1 and else the liquid */
} fp_steam_states;

/* Evaluate the equation, and fill in any density that is NaN. */
FP_INLINE void fp_steam_open(fp_steam_states *states, int wanted)
{
    fp_steam_state *state = &states->state;
    fp_steam_phase *phase = &states->phase, *line = states->line;
    fp_vec rho;
    phase->T = state->T, phase->rho = state->rho, phase->p = state->p;
    if (fp_steam_is_dome(states->region)) {
        fp_steam_tie_line(states->model, states->region, state->T, state->p, wanted, line);
        const fp_mask is_vapour = fp_ge(state->Q, fp_splat(1.0));
#define CHOOSE(m) phase->m = fp_select(is_vapour, line[FP_VAPOUR].m, line[FP_LIQUID].m)
        CHOOSE(rho);
        if (wanted & FP_STEAM_SLOPES)
            CHOOSE(e.dp_drho), CHOOSE(e.T_dp_dT_over_rho), CHOOSE(e.cv);
#undef CHOOSE
        rho = fp_steam_lever_rule(line, FP_D, state->Q);
    } else {
        fp_steam_evaluate(states->model, states->region, wanted, phase);
        rho = phase->rho;
    }
    state->rho = fp_select(fp_is_number(state->rho), state->rho, rho);
}

/* H, S or U. */
FP_INLINE fp_vec steam_caloric(const fp_steam_states *states, fp_variable variable)
{
    const fp_vec value = fp_steam_is_dome(states->region)
                             ? fp_steam_lever_rule(states->line, variable, states->state.Q)
                             : fp_steam_amount(&states->phase, variable);
    return value + (variable == FP_S ? states->reference.s : states->reference.h);
}

/* Region 4 ends 1.5e-11 above the critical pressure. */
FP_INLINE fp_mask steam_at_critical_point(const fp_steam_states *states)
{
    const fp_fluid *fluid = &states->model->fluid;
    return fp_below(fp_abs(states->state.T / fluid->Tc - 1.0), 1e-11) &
           fp_below(fp_abs(states->state.p / fluid->pc - 1.0), 1e-10);
}

/* The lanes where dp/drho is zero but for rounding: the critical point, and a phase that is at its
 * spinodal. */
FP_INLINE fp_mask steam_is_flat(const fp_steam_states *states, const fp_steam_phase *phase)
{
    return steam_at_critical_point(states) | fp_below(phase->e.dp_drho, 1e-6);
}

FP_INLINE fp_vec steam_drho_dp(const fp_steam_states *states)
{
    return fp_select(steam_is_flat(states, &states->phase), fp_splat(NAN),
                     1.0 / states->phase.e.dp_drho);
}

FP_INLINE fp_vec steam_cp(const fp_steam_states *states)
{
    const fp_thermo *e = &states->phase.e;
    return e->cv +
           e->T_dp_dT_over_rho * e->T_dp_dT_over_rho * steam_drho_dp(states) / states->state.T;
}

FP_INLINE fp_vec steam_sound_squared(const fp_steam_states *states)
{
    const fp_thermo *e = &states->phase.e;
    return e->dp_drho + e->T_dp_dT_over_rho * e->T_dp_dT_over_rho / (states->state.T * e->cv);
}

FP_OUTLINE fp_vec steam_conductivity(const fp_steam_states *states)
{
    const fp_vec T = states->state.T, rho = states->phase.rho;
    const fp_vec background = fp_steam_conductivity(states->model, T, rho);
    if (states->region == FP_STEAM_5)
        return background;
    return background + fp_steam_enhancement(states->model, T, rho, steam_drho_dp(states),
                                             steam_cp(states), states->phase.e.cv);
}

FP_INLINE fp_vec steam_phase_code(const fp_steam_states *states)
{
    const fp_fluid *fluid = &states->model->fluid;
    const fp_steam_state *state = &states->state;
    const fp_vec code =
        fp_steam_is_dome(states->region)
            ? fp_splat(FP_PHASE_TWO_PHASE)
            : fp_one_phase_code(fp_above(state->T, fluid->Tc), fp_above(state->p, fluid->pc),
                                fp_above(state->rho, fluid->rhoc));
    return fp_select(steam_at_critical_point(states), fp_splat(FP_PHASE_CRITICAL_POINT), code);
}

/* The Joule-Thomson coefficient, the fundamental derivative or PIP. */
FP_OUTLINE fp_vec steam_ratio(const fp_steam_states *states, fp_quantity quantity)
{
    fp_expansion at;
    if (!fp_steam_is_dome(states->region)) {
        fp_steam_expand(states->model, states->region, &states->phase, states->reference, &at);
        return fp_ratio_of_series(&at, quantity);
    }
    fp_vec value[2];
    for (fp_side side = FP_LIQUID; side <= FP_VAPOUR; side++) {
        const fp_steam_phase *phase = states->line + side;
        fp_steam_expand(states->model, fp_steam_side(states->region, side), phase,
                        states->reference, &at);
        value[side] = fp_select(steam_is_flat(states, phase), fp_splat(NAN),
                                fp_ratio_of_series(&at, quantity));
    }
    return fp_select(fp_below(states->state.Q, 1.0), value[FP_LIQUID], value[FP_VAPOUR]);
}

FP_OUTLINE void steam_local(const fp_steam_states *states, fp_steam_region region,
                            const fp_steam_phase *phase, frostprop_key key, const fp_derivative *d,
                            fp_local *out)
{
    fp_steam_local(states->model, region, phase, states->reference, d->depth, out);
    if (fp_key_transport_needs(key))
        fp_steam_transport_duals(states->model, region, fp_key_transport_needs(key), d->order, out);
}

FP_OUTLINE fp_vec steam_derivative(const fp_steam_states *states, frostprop_key key, fp_vec *status)
{
    const fp_derivative d = fp_derivative_of(key);
    const fp_vec Q = states->state.Q, undefined = fp_splat(NAN);
    const bool imposed = states->two_phase_imposed;
    const fp_mask together = fp_derivative_lanes(&d, Q, imposed, status);
    fp_local phase[2];
    if (!fp_steam_is_dome(states->region)) {
        steam_local(states, states->region, &states->phase, key, &d, phase);
        return fp_derivative_in_phase(phase, &d);
    }
    fp_mask flat[2];
    for (fp_side side = FP_LIQUID; side <= FP_VAPOUR; side++) {
        steam_local(states, fp_steam_side(states->region, side), states->line + side, key, &d,
                    phase + side);
        flat[side] = steam_is_flat(states, states->line + side);
    }
    fp_dome dome;
    if (fp_any(together)) {
        fp_steam_dome(states->model, phase, Q, d.order, &dome);
        if (d.flags & FP_TRANSPORT)
            dome.surface_tension = fp_steam_tension_dual(states->model, phase->T);
    }
    fp_vec value = undefined;
    for (fp_side side = FP_LIQUID; side <= FP_VAPOUR; side++) {
        const fp_mask is_own = side ? fp_ge(Q, fp_splat(1.0)) : fp_below(Q, 1.0);
        const fp_mask alone = is_own & fp_not(together | flat[side]);
        const fp_mask both = is_own & together & fp_not(flat[FP_LIQUID] | flat[FP_VAPOUR]);
        if (fp_any(alone))
            value = fp_select(alone, fp_derivative_in_phase(phase + side, &d), value);
        if (fp_any(both))
            value = fp_select(both, fp_derivative_in_dome(&dome, phase + side, &d, imposed), value);
    }
    fp_refuse_in_dome(value, Q, imposed, status);
    return value;
}

FP_INLINE fp_vec steam_of_tie_line(const fp_steam_states *states, fp_quantity quantity)
{
    const fp_steam_phase *liquid = states->line + FP_LIQUID, *vapour = states->line + FP_VAPOUR;
    return quantity == FP_OF_LATENT_HEAT
               ? fp_steam_amount(vapour, FP_H) - fp_steam_amount(liquid, FP_H)
               : fp_void_fraction(states->state.Q, liquid->rho, vapour->rho);
}

FP_INLINE fp_vec steam_quantity(const fp_steam_states *states, fp_quantity quantity, fp_vec *status)
{
    const fp_steam *model = states->model;
    const fp_vec T = states->state.T, rho = states->state.rho, p = states->state.p;
    switch (quantity) {
    case FP_OF_T:
        return T;
    case FP_OF_P:
        return p;
    case FP_OF_D:
        return rho;
    case FP_OF_Q:
        return states->state.Q;
    case FP_OF_H:
    case FP_OF_S:
    case FP_OF_U:
        return steam_caloric(states, (fp_variable)quantity);
    case FP_OF_G:
    case FP_OF_HELMHOLTZ:
        return steam_caloric(states, quantity == FP_OF_G ? FP_H : FP_U) -
               T * steam_caloric(states, FP_S);
    case FP_OF_TAU:
        return model->fluid.Tc / T;
    case FP_OF_DELTA:
        return rho / model->fluid.rhoc;
    case FP_OF_Z:
        return p / (rho * model->fluid.equation.R * T);
    case FP_OF_CP:
        return steam_cp(states);
    case FP_OF_CV:
        return states->phase.e.cv;
    case FP_OF_SOUND:
        return fp_sqrt(steam_sound_squared(states));
    case FP_OF_PHASE:
        return steam_phase_code(states);
    case FP_OF_COMPRESSIBILITY:
        return steam_drho_dp(states) / rho;
    case FP_OF_EXPANSIVITY:
        return steam_drho_dp(states) * states->phase.e.T_dp_dT_over_rho / T;
    case FP_OF_ISENTROPIC_EXPONENT:
        return steam_sound_squared(states) * rho / p;
    case FP_OF_JOULE_THOMSON:
    case FP_OF_GAMMA:
    case FP_OF_PIP:
        return steam_ratio(states, quantity);
    case FP_OF_LATENT_HEAT:
    case FP_OF_VOID_FRACTION:
        return fp_steam_is_dome(states->region) ? steam_of_tie_line(states, quantity)
                                                : fp_splat(NAN);
    case FP_OF_VISCOSITY:
        return fp_steam_viscosity(model, T, rho);
    case FP_OF_KINEMATIC_VISCOSITY:
        return fp_steam_viscosity(model, T, rho) / rho;
    case FP_OF_CONDUCTIVITY:
        return steam_conductivity(states);
    case FP_OF_THERMAL_DIFFUSIVITY:
        return steam_conductivity(states) / (rho * steam_cp(states));
    case FP_OF_PRANDTL:
        return fp_steam_viscosity(model, T, rho) * steam_cp(states) / steam_conductivity(states);
    case FP_OF_SURFACE_TENSION:
        return fp_steam_surface_tension(model, T);
    default:
        *status = fp_splat(FROSTPROP_NOT_GIVEN);
        return fp_splat(NAN);
    }
}

/* A key's value by mass, unless it is a constant. `status`, zero on entry, gets the cause in each
 * lane that has none. The caller refuses a value that is not finite. */
FP_INLINE fp_vec fp_steam_output(const fp_steam_states *states, frostprop_key key, fp_vec *status)
{
    const fp_vec Q = states->state.Q;
    const int flags = fp_key_flags(key);
    if (flags & FP_DERIVATIVE)
        return fp_defined_value(key, steam_derivative(states, fp_defining_key(key), status),
                                states->state.rho);
    const fp_vec value = steam_quantity(states, fp_key_quantity(key, 0), status);
    if (flags & FP_NOT_IN_DOME)
        fp_set_status(status, fp_above(Q, 0.0) & fp_below(Q, 1.0), FROSTPROP_UNDEFINED_IN_DOME);
    if (flags & FP_ONLY_SATURATED)
        fp_set_status(status, fp_below(Q, 0.0), FROSTPROP_NEEDS_SATURATION);
    return value;
}

#endif
