/* A vector of solved states, with what has been worked out about them so far. */
#ifndef FP_PROPERTIES_STATES_H
#define FP_PROPERTIES_STATES_H

#include "eos/eos.h"
#include "equilibrium/saturation.h"
#include "equilibrium/transition.h"
#include "properties/local.h"
#include "properties/pure_fluid.h"
#include "properties/series.h"
#include "properties/status.h"
#include "transport/transport.h"

/* A batch of solved states, and what is worked out for all its vectors at once. */
typedef struct {
    int vectors;
#define FP_MEMBER(name, variable) const fp_vec *name;
    FP_STATE_MEMBERS(FP_MEMBER)
#undef FP_MEMBER
    fp_thermo thermo[FP_BATCH]; /* if an output needs it; garbage in the dome */
    /* Made when first asked for: */
    bool has_viscosity, has_conductivity;
    fp_vec viscosity[FP_BATCH], conductivity[FP_BATCH];
    fp_transport_batch transport;
    /* For derivatives: pure_derivatives.simd.c. */
    bool has_lines, has_third, has_far;
    fp_saturation line[FP_BATCH];
    fp_thermo far[FP_BATCH];
    fp_third third[FP_BATCH], far_third[FP_BATCH];
} fp_solved;

typedef struct {
    const fp_pure_fluid *pure;
    const fp_fluid *fluid; /* its own */
    fp_reference_state reference;
    bool two_phase_imposed; /* derivatives at Q = 0 and 1 are then those inside the dome */
    fp_solved *batch;
    int place; /* in the batch */
    fp_vec T, rho, p, Q;
    fp_mask saturated; /* 0 <= Q <= 1 */
    fp_mask in_dome;   /* 0 < Q < 1 */
    const fp_thermo *thermo;
    /* Made when first asked for: */
    bool has_saturation, has_expansion;
    fp_saturation line;
    fp_expansion expansion;
    /* The state as one phase, from `thermo` and from the full series; and as two, from the
     * saturation curves and from the equation. */
    int local_depth[2], local_transport[2], dome_order[2];
    fp_local local[2];
    fp_dome dome[2];
} fp_states;

#define fp_states_open_for_derivatives FP_SIMD(fp_states_open_for_derivatives)
#define fp_derivative_output FP_SIMD(fp_derivative_output)

/* Set the batch's `thermo`, and whatever else its derivatives are sure to need. */
void fp_states_open_for_derivatives(fp_states *states, int needs);

/* A key that is FP_DERIVATIVE, as fp_output gives it. */
fp_vec fp_derivative_output(fp_states *states, frostprop_key key, fp_vec *status);

FP_INLINE void fp_states_start(fp_states *states, fp_solved *batch, const fp_pure_fluid *pure,
                               fp_reference_state reference, bool two_phase_imposed)
{
    states->pure = pure;
    states->fluid = &pure->fluid;
    states->reference = reference;
    states->two_phase_imposed = two_phase_imposed;
    states->batch = batch;
    fp_transport_start(&batch->transport, &pure->transport, &pure->fluid);
}

/* Take up the states that the batch now points to. `needs` are the flags of their outputs. */
FP_INLINE void fp_states_open_batch(fp_states *states, int vectors, int needs)
{
    fp_solved *batch = states->batch;
    batch->vectors = vectors;
    batch->has_viscosity = batch->has_conductivity = batch->has_lines = false;
    if (needs & FP_DERIVATIVE)
        fp_states_open_for_derivatives(states, needs);
    else if (needs & FP_THERMO ||
             (needs & FP_TRANSPORT && states->pure->transport.has_critical_viscosity))
        fp_eos(&states->fluid->equation, vectors, batch->T, batch->rho,
               (needs & FP_ENTROPY) == FP_ENTROPY, batch->thermo);
}

/* Turn to another vector of the batch. */
FP_INLINE void fp_states_open(fp_states *states, int place)
{
    const fp_solved *batch = states->batch;
    states->place = place;
    states->T = batch->T[place];
    states->rho = batch->rho[place];
    states->p = batch->p[place];
    states->Q = batch->Q[place];
    states->thermo = batch->thermo + place;
    states->saturated = fp_ge(states->Q, fp_splat(0.0));
    states->in_dome = fp_above(states->Q, 0.0) & fp_below(states->Q, 1.0);
    states->has_saturation = states->has_expansion = false;
    states->local_depth[0] = states->local_depth[1] = 0;
    states->dome_order[0] = states->dome_order[1] = 0;
    states->local_transport[0] = states->local_transport[1] = 0;
}

FP_INLINE fp_mask fp_at_critical_point(const fp_fluid *fluid, fp_vec T, fp_vec p)
{
    return fp_below(fp_abs(T - fluid->Tc), 1e-12 * fluid->Tc) &
           fp_below(fp_abs(p - fluid->pc), 1e-11 * fluid->pc);
}

/* drho/dp at constant T, for a vector of the batch; NaN at the critical point, where it is
 * infinite. */
FP_INLINE fp_vec fp_drho_dp(const fp_states *states, int place)
{
    const fp_solved *batch = states->batch;
    const fp_vec dp_drho = batch->thermo[place].dp_drho;
    const fp_mask critical = fp_at_critical_point(states->fluid, batch->T[place], batch->p[place]);
    return fp_select(fp_above(dp_drho, 0.0) & fp_not(critical), 1.0 / dp_drho, fp_splat(NAN));
}

FP_INLINE fp_vec fp_heat_capacity(const fp_states *states, int place)
{
    return fp_cp(states->batch->thermo + place, states->batch->T[place], fp_drho_dp(states, place));
}

/* The lanes that are superfluid, saturated or not. */
FP_INLINE fp_mask fp_is_superfluid(const fp_states *states)
{
    return fp_is_below_transition(states->fluid, states->T, states->rho) &
           fp_not(fp_above(states->Q, 0.0));
}

/* The tie line of each state. Garbage in the lanes that are not saturated. */
FP_INLINE const fp_saturation *fp_states_saturation(fp_states *states)
{
    if (states->batch->has_lines && fp_any(states->saturated))
        return states->batch->line + states->place;
    if (!states->has_saturation)
        fp_saturation_of(states->fluid, states->T, states->p, &states->line);
    states->has_saturation = true;
    return &states->line;
}

FP_INLINE fp_jet fp_residual_series(const fp_fluid *fluid, fp_vec T, fp_vec rho)
{
    fp_jet series;
    fp_eos_residual_series(&fluid->equation, &T, &rho, &series);
    return series;
}

/* Set all of an expansion but its two series. */
FP_INLINE void fp_expansion_start(const fp_fluid *fluid, fp_vec T, fp_vec rho, fp_vec p,
                                  fp_expansion *out)
{
    out->T = T;
    out->rho = rho;
    out->p = p;
    out->R = fp_splat(fluid->equation.R);
    out->T_reducing = fp_splat(fluid->equation.T_reducing);
    out->v_reducing = fp_splat(1 / fluid->equation.rho_reducing);
    out->is_critical = fp_at_critical_point(fluid, T, p);
}

/* Expand one phase, which is at the states' pressure, on the caller's reference state. */
FP_OUTLINE void fp_expand(const fp_states *states, fp_vec T, fp_vec rho, fp_expansion *out)
{
    const fp_fluid *fluid = states->fluid;
    fp_expansion_start(fluid, T, rho, states->p, out);
    fp_eos_residual_series(&fluid->equation, &T, &rho, &out->residual);
    fp_eos_ideal_series(&fluid->equation, &T, &rho, &out->ideal);
    fp_expansion_shift(out, states->reference);
}

FP_INLINE const fp_expansion *fp_states_expansion(fp_states *states)
{
    if (!states->has_expansion)
        fp_expand(states, states->T, states->rho, &states->expansion);
    states->has_expansion = true;
    return &states->expansion;
}

#endif
