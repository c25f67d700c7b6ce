/* The outputs that come from the transport correlations. */
#ifndef FP_PROPERTIES_TRANSPORT_H
#define FP_PROPERTIES_TRANSPORT_H

#include "properties/states.h"

/* Refuse the lanes that lack one of the correlations that are needed, and return them. */
FP_INLINE fp_mask fp_transport_refusal(const fp_states *states, int needs, fp_vec *status)
{
    const fp_transport *model = &states->pure->transport;
    fp_mask missing = fp_all_lanes(false);
    if (needs & FP_NEEDS_CONDUCTIVITY) {
        missing = fp_is_superfluid(states);
        fp_set_status(status, missing, FROSTPROP_NO_CONDUCTIVITY);
    }
    missing |=
        fp_transport_has(model, needs)
            ? fp_transport_refuses(model, needs, states->T, states->rho) & fp_not(states->in_dome)
            : fp_all_lanes(true);
    fp_set_status(status, missing, FROSTPROP_NO_MODEL);
    return missing;
}

FP_INLINE fp_vec transport_viscosity(const fp_states *states)
{
    fp_solved *batch = states->batch;
    if (!batch->has_viscosity) {
        if (batch->transport.model->has_critical_viscosity)
            FP_EACH (v, batch->vectors)
                batch->transport.state[v].drho_dp = fp_drho_dp(states, v);
        fp_viscosity(&batch->transport, batch->vectors, batch->T, batch->rho, batch->viscosity);
    }
    batch->has_viscosity = true;
    return batch->viscosity[states->place];
}

FP_INLINE fp_vec transport_conductivity(const fp_states *states)
{
    fp_solved *batch = states->batch;
    if (!batch->has_conductivity) {
        transport_viscosity(states);
        FP_EACH (v, batch->vectors) {
            fp_transport_state *s = batch->transport.state + v;
            s->drho_dp = fp_drho_dp(states, v);
            s->cp = fp_heat_capacity(states, v);
            s->cv = batch->thermo[v].cv;
            s->T_dp_dT_over_rho = batch->thermo[v].T_dp_dT_over_rho;
        }
        fp_conductivity(&batch->transport, batch->conductivity);
    }
    batch->has_conductivity = true;
    return batch->conductivity[states->place];
}

/* A quantity that is FP_TRANSPORT. It is NaN where a correlation, taken into a metastable state or
 * above the model's range, is not positive. */
FP_OUTLINE fp_vec fp_transport_output(fp_states *states, fp_quantity quantity, fp_vec *status)
{
    const fp_transport *model = &states->pure->transport;
    if ((quantity == FP_OF_SURFACE_TENSION && !model->surface_tension) ||
        (quantity == FP_OF_REFRACTIVE_INDEX && model->lorentz_lorenz == 0)) {
        *status = fp_splat(FROSTPROP_NO_MODEL);
        return fp_splat(NAN);
    }
    if (!fp_any(fp_not(fp_transport_refusal(states, fp_transport_needs(quantity), status))))
        return fp_splat(NAN);
    fp_vec value;
    switch (quantity) {
    case FP_OF_SURFACE_TENSION:
        return fp_tension(model->surface_tension, states->fluid->Tc, states->T);
    case FP_OF_REFRACTIVE_INDEX:
        return fp_refractive_index(model, states->rho);
    case FP_OF_VISCOSITY:
        value = transport_viscosity(states);
        break;
    case FP_OF_KINEMATIC_VISCOSITY:
        value = transport_viscosity(states) / states->rho;
        break;
    default:
        value = transport_conductivity(states);
        if (quantity == FP_OF_PRANDTL)
            value = transport_viscosity(states) * fp_heat_capacity(states, states->place) / value;
        if (quantity == FP_OF_THERMAL_DIFFUSIVITY)
            value /= states->rho * fp_heat_capacity(states, states->place);
    }
    return fp_select(fp_above(value, 0.0), value, fp_splat(NAN));
}

#endif
