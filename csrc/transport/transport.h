/* Viscosity, conductivity, surface tension and refractive index. T is in K and rho in kg/m3. */
#ifndef FP_TRANSPORT_TRANSPORT_H
#define FP_TRANSPORT_TRANSPORT_H

#include "equilibrium/state.h"
#include "math/polynomial.h"
#include "transport/tables.h"

/* A vector of single-phase states, as the transport correlations see them. */
typedef struct {
    fp_vec T, rho, ln_T, ln_rho;
    /* The caller sets these for a conductivity, and drho_dp for a critical viscosity too. */
    fp_vec cp, cv;
    fp_vec drho_dp;           /* at constant T; NaN at the critical point */
    fp_vec T_dp_dT_over_rho;  /* as in fp_thermo */
    fp_vec reference_dp_drho; /* at the state's density, on an enhancement's reference isotherm */
    fp_vec viscosity, dilute_viscosity;
    fp_vec ln_T0, ln_rho0; /* the corresponding state of a reference fluid */
} fp_transport_state;

typedef struct {
    const fp_transport *model;
    /* Its equation and dome. A model with no such equation, as IAPWS-IF97, passes NULL and sets
     * reference_dp_drho itself; water's parts need nothing else of the fluid. */
    const fp_fluid *fluid;
    int vectors;
    fp_transport_state state[FP_BATCH];
    /* What is known of the present states. */
    bool has_residual, has_corresponding;
    fp_alpha residual[FP_BATCH];
    double evaluated_T; /* the isotherm of reference_dp_drho, or 0 */
    /* The isotherm that an enhancement is measured from. It serves one batch after another, and
     * none may be longer than the first. */
    double reference_T;
    fp_isotherm reference[FP_BATCH];
} fp_transport_batch;

FP_INLINE void fp_transport_start(fp_transport_batch *batch, const fp_transport *model,
                                  const fp_fluid *fluid)
{
    batch->model = model;
    batch->fluid = fluid;
    batch->reference_T = 0;
}

#define fp_viscosity FP_SIMD(fp_viscosity)
#define fp_conductivity FP_SIMD(fp_conductivity)

/* Take up a batch of states, and give their viscosity [Pa s]. The model must have one. */
void fp_viscosity(fp_transport_batch *batch, int vectors, const fp_vec *T, const fp_vec *rho,
                  fp_vec *viscosity);

/* The conductivity [W/(m K)], after fp_viscosity and with the thermodynamic members set. */
void fp_conductivity(fp_transport_batch *batch, fp_vec *conductivity);

#define FP_TENSION_EXPONENT 1.26 /* of the Ising class */

/* The surface tension [N/m] on the saturation line. */
FP_OUTLINE fp_vec fp_tension(const fp_surface_tension *c, double Tc, fp_vec T)
{
    const fp_vec ln_theta = fp_log((c->T_zero - fp_min(T, fp_splat(c->T_max))) / c->T_zero);
    fp_vec sum = fp_splat(0.0);
    for (int k = 0; k < c->terms; k++)
        sum += c->n[k] * fp_exp(c->t[k] * ln_theta);
    const fp_mask near = fp_above(T, c->T_max);
    if (fp_any(near))
        sum *=
            fp_select(near, fp_pow((Tc - T) / (Tc - c->T_max), FP_TENSION_EXPONENT), fp_splat(1.0));
    const fp_mask cold = fp_below(T, c->T_cold);
    if (fp_any(cold)) {
        fp_vec cold_sum = fp_splat(0.0);
        for (int k = 0; k < FP_LENGTH(c->n_cold); k++)
            cold_sum += c->n_cold[k] * fp_exp(c->t_cold[k] * fp_log(T));
        sum = fp_select(cold, cold_sum, sum);
    }
    return fp_select(fp_below(T, Tc), sum, fp_splat(0.0));
}

/* By the Lorentz-Lorenz relation. */
FP_INLINE fp_vec fp_refractive_index(const fp_transport *model, fp_vec rho)
{
    const fp_vec x = model->lorentz_lorenz * rho;
    return fp_sqrt((1.0 + 2.0 * x) / (1.0 - x));
}

#endif
