/* The transport correlations on dual numbers, which gives their exact derivatives. Each formula is
 * that of the function of the same name for plain values, which says what it means. */
#ifndef FP_TRANSPORT_DUALS_H
#define FP_TRANSPORT_DUALS_H

#include "equilibrium/fluid.h"
#include "math/dual.h"
#include "transport/tables.h"

/* One vector of states, as in fp_transport_state. The caller sets T and rho, and the next four for
 * a conductivity or a critical viscosity. */
typedef struct {
    fp_dual T, rho;
    fp_dual cp, cv, drho_dp, T_dp_dT_over_rho;
} fp_transport_duals;

/* The residual part of a/(R T), as in fp_alpha. */
typedef struct {
    fp_dual a, d, t, dd, dt;
} fp_alpha_duals;

#define fp_transport_dual FP_SIMD(fp_transport_dual)
#define fp_tension_dual FP_SIMD(fp_tension_dual)
#define fp_residual_duals FP_SIMD(fp_residual_duals)
#define fp_crossover_dual FP_SIMD(fp_crossover_dual)

/* The viscosity, and the conductivity unless that is NULL. They are NaN where not positive. */
void fp_transport_dual(const fp_transport *model, const fp_fluid *fluid,
                       const fp_transport_duals *state, fp_dual *viscosity, fp_dual *conductivity);

void fp_tension_dual(const fp_surface_tension *c, double Tc, const fp_dual *T, fp_dual *out);

void fp_residual_duals(const fp_equation *equation, const fp_dual *T, const fp_dual *rho,
                       fp_alpha_duals *out);

/* (Omega - Omega_0) cp pi/2 of the simplified crossover, where x is q_D xi. */
void fp_crossover_dual(const fp_transport_duals *state, const fp_dual *x, const fp_dual *delta,
                       fp_dual *out);

#endif
