/* The value of a key in solved states. */
#ifndef FP_PROPERTIES_OUTPUTS_H
#define FP_PROPERTIES_OUTPUTS_H

#include "eos/ideal.h"
#include "properties/parts.h"
#include "properties/spin.h"
#include "properties/superfluid.h"
#include "properties/transport.h"

/* H, S or U. */
FP_INLINE fp_vec outputs_caloric(fp_states *states, fp_variable variable)
{
    const fp_thermo *e = states->thermo;
    fp_vec value = variable == FP_S ? e->s : variable == FP_H ? e->u + e->p_over_rho : e->u;
    if (fp_any(states->saturated))
        value = fp_select(states->saturated,
                          fp_lever_rule(fp_states_saturation(states), variable, states->Q), value);
    return value + (variable == FP_S ? states->reference.s : states->reference.h);
}

FP_INLINE fp_vec outputs_latent_heat(fp_states *states)
{
    const fp_saturation *line = fp_states_saturation(states);
    return line->h[FP_VAPOUR] - line->h[FP_LIQUID];
}

FP_INLINE fp_vec outputs_void_fraction(fp_states *states)
{
    const fp_saturation *line = fp_states_saturation(states);
    return fp_void_fraction(states->Q, line->rho[FP_LIQUID], line->rho[FP_VAPOUR]);
}

FP_INLINE fp_mask outputs_at_critical_point(const fp_states *states)
{
    return fp_at_critical_point(states->fluid, states->T, states->p);
}

FP_INLINE fp_vec outputs_phase(const fp_states *states)
{
    const fp_fluid *fluid = states->fluid;
    fp_vec code = fp_one_phase_code(fp_above(states->T, states->pure->T_critical),
                                    fp_above(states->p, states->pure->p_critical),
                                    fp_above(states->rho, fluid->rhoc));
    code = fp_select(fp_is_superfluid(states), fp_splat(FP_PHASE_SUPERFLUID), code);
    code = fp_select(states->saturated, fp_splat(FP_PHASE_TWO_PHASE), code);
    return fp_select(outputs_at_critical_point(states), fp_splat(FP_PHASE_CRITICAL_POINT), code);
}

/* In the dome both phases have the same, and the vapour's is the better conditioned. */
FP_OUTLINE fp_vec outputs_fugacity(fp_states *states)
{
    const fp_saturation *line = fp_states_saturation(states);
    const fp_vec T = fp_select(states->saturated, line->T[FP_VAPOUR], states->T);
    const fp_vec rho = fp_select(states->saturated, line->rho[FP_VAPOUR], states->rho);
    const fp_jet a = fp_residual_series(states->fluid, T, rho);
    const fp_vec exponent = a.c[0] + FP_JET_AT(a, 0, 1);
    return fp_select(fp_within(exponent, -600.0, 300.0),
                     rho * states->fluid->equation.R * T * fp_exp_small(exponent), fp_splat(NAN));
}

FP_OUTLINE fp_vec outputs_part(fp_states *states, fp_quantity quantity)
{
    const fp_equation *equation = &states->fluid->equation;
    if (fp_is_virial(quantity)) {
        const double rho = FP_VIRIAL_DELTA * equation->rho_reducing;
        return fp_virial(fp_residual_series(states->fluid, states->T, fp_splat(rho)), states->T,
                         fp_splat(rho / equation->molar_mass),
                         fp_ideal_cp(equation, states->T) / equation->R, quantity);
    }
    if (quantity == FP_OF_FUGACITY || quantity == FP_OF_FUGACITY_COEFFICIENT)
        return outputs_fugacity(states) / (quantity == FP_OF_FUGACITY ? fp_splat(1.0) : states->p);
    return fp_part_of_series(fp_states_expansion(states), quantity);
}

/* (T alpha - 1)/(rho cp), where alpha is the expansivity. In a gas T alpha is nearly 1, and only
 * the series keeps the difference. In a liquid the series would lose cv, which near 0 K is a tiny
 * difference between its ideal and residual parts. */
FP_OUTLINE fp_vec outputs_joule_thomson(fp_states *states)
{
    const fp_mask liquid = fp_above(states->rho, 1.5 * states->fluid->rhoc);
    const fp_vec T_alpha = states->thermo->T_dp_dT_over_rho / states->thermo->dp_drho;
    const fp_vec value = (T_alpha - 1.0) / (states->rho * fp_heat_capacity(states, states->place));
    return fp_any(fp_not(liquid))
               ? fp_select(liquid, value, outputs_part(states, FP_OF_JOULE_THOMSON))
               : value;
}

/* By mass. */
FP_INLINE fp_vec fp_quantity_value(fp_states *states, fp_quantity quantity)
{
    const fp_fluid *fluid = states->fluid;
    const fp_thermo *e = states->thermo;
    switch (quantity) {
    case FP_OF_T:
        return states->T;
    case FP_OF_P:
        return states->p;
    case FP_OF_D:
        return states->rho;
    case FP_OF_Q:
        return states->Q;
    case FP_OF_H:
    case FP_OF_S:
    case FP_OF_U:
        return outputs_caloric(states, (fp_variable)quantity);
    case FP_OF_G:
    case FP_OF_HELMHOLTZ:
        return outputs_caloric(states, quantity == FP_OF_G ? FP_H : FP_U) -
               states->T * outputs_caloric(states, FP_S);
    case FP_OF_TAU:
        return fluid->equation.T_reducing / states->T;
    case FP_OF_DELTA:
        return fp_delta(&fluid->equation, states->rho);
    case FP_OF_Z:
        return states->p / (states->rho * fluid->equation.R * states->T);
    case FP_OF_CP:
        return fp_heat_capacity(states, states->place);
    case FP_OF_CV:
        return e->cv;
    case FP_OF_SOUND:
        return fp_sqrt(fp_sound_squared(e, states->T));
    case FP_OF_PHASE:
        return outputs_phase(states);
    case FP_OF_CP0:
        return fp_ideal_cp(&fluid->equation, states->T);
    case FP_OF_COMPRESSIBILITY:
        return fp_drho_dp(states, states->place) / states->rho;
    case FP_OF_EXPANSIVITY:
        return fp_drho_dp(states, states->place) * e->T_dp_dT_over_rho / states->T;
    case FP_OF_LATENT_HEAT:
        return outputs_latent_heat(states);
    case FP_OF_VOID_FRACTION:
        return outputs_void_fraction(states);
    case FP_OF_JOULE_THOMSON:
        return outputs_joule_thomson(states);
    case FP_OF_ISENTROPIC_EXPONENT:
        return fp_sound_squared(e, states->T) * states->rho / states->p;
    default:
        return outputs_part(states, quantity);
    }
}

/* A key's value by mass, unless it is a constant. `status`, zero on entry, gets the cause in each
 * lane that has none. The caller refuses a value that is not finite. */
FP_INLINE fp_vec fp_output(fp_states *states, frostprop_key key, fp_vec *status)
{
    const int flags = fp_key_flags(key);
    if (flags & FP_DERIVATIVE)
        return fp_derivative_output(states, key, status);
    fp_vec value;
    if (flags & FP_TRANSPORT) {
        value = fp_transport_output(states, fp_key_quantity(key, 0), status);
    } else if (flags & FP_OF_HE_II) {
        value = fp_superfluid_output(states, fp_key_quantity(key, 0), status);
    } else if (flags & FP_OF_SPIN) {
        value = fp_spin_output(states, fp_key_quantity(key, 0), status);
    } else {
        value = fp_quantity_value(states, fp_key_quantity(key, 0));
    }
    if (flags & FP_NOT_IN_DOME)
        fp_set_status(status, states->in_dome, FROSTPROP_UNDEFINED_IN_DOME);
    if (flags & FP_ONLY_SATURATED)
        fp_set_status(status, fp_not(states->saturated), FROSTPROP_NEEDS_SATURATION);
    if ((flags & FP_LOCAL) == FP_LOCAL)
        fp_set_status(status, fp_not(fp_above(states->thermo->cv, 0.0)), FROSTPROP_UNSTABLE);
    return value;
}

#endif
