/* First and second derivatives of any quantity by any other.
 *
 * Each quantity becomes a dual number, and a derivative is then a ratio of Jacobians. In one phase
 * the variables are x = ln T and y = drho/rho. In the dome x moves the tie line, and y is Q. SI
 * units per kilogram. A dual number of the first order has garbage for its second derivatives. */
#ifndef FP_PROPERTIES_DERIVATIVES_H
#define FP_PROPERTIES_DERIVATIVES_H

#include "eos/slopes.h"
#include "properties/derivative_key.h"

/* One phase, and how it changes. Its entropy is on the caller's reference state. */
typedef struct {
    fp_vec T, rho, p;
    fp_vec R, T_reducing, v_reducing;
    fp_slopes slopes;
    fp_dual viscosity, conductivity; /* only if a key needs them */
} fp_local;

/* At the critical point dp/drho is zero, and what is divided by its rounding would be finite. */
FP_INLINE void fp_local_flatten(fp_local *phase, fp_mask is_critical)
{
    fp_vec *pv = phase->slopes.pv;
    FP_SLOPE(pv, 0, 1) = fp_select(is_critical, -FP_SLOPE(pv, 0, 0), FP_SLOPE(pv, 0, 1));
}

/* A function of the dome's x alone. */
typedef struct {
    fp_vec value, x, xx;
} fp_along;

/* Both saturated phases, and how they move with the tie line. */
typedef struct {
    fp_vec Q;
    fp_vec R, T_reducing, v_reducing;
    bool in_equilibrium; /* p follows Clapeyron's equation, and the phases have one Gibbs energy */
    fp_along p;
    struct fp_dome_side {
        fp_along ln_T, drho; /* its own x and y, whose values are not used */
        fp_along T, v, h, s;
    } side[2];               /* by fp_side */
    fp_dual surface_tension; /* only if a key needs it */
} fp_dome;

#define fp_local_dual FP_SIMD(fp_local_dual)
#define fp_dome_move FP_SIMD(fp_dome_move)
#define fp_dome_dual FP_SIMD(fp_dome_dual)
#define fp_derivative_of_duals FP_SIMD(fp_derivative_of_duals)
#define fp_derivative_in_phase FP_SIMD(fp_derivative_in_phase)
#define fp_derivative_in_dome FP_SIMD(fp_derivative_in_dome)

/* A quantity that is FP_DIFFERENTIABLE. The slopes must be known to `order`, and to one more for a
 * quantity that is FP_LOCAL. */
void fp_local_dual(const fp_local *phase, fp_quantity quantity, int order, fp_dual *out);

/* Complete a dome from its phases, whose slopes are known to `order`. The caller has set Q,
 * in_equilibrium and each side's ln_T; x is the liquid's ln T. Unless the phases are in
 * equilibrium, it has set p and the value of each side's h too. */
void fp_dome_move(fp_dome *dome, const fp_local phase[2], int order);

/* A quantity that has a value inside the dome. */
void fp_dome_dual(const fp_dome *dome, fp_quantity quantity, int order, fp_dual *out);

/* A derivative, from the dual numbers of its fields in any two variables. */
fp_vec fp_derivative_of_duals(int order, const fp_dual field[FP_KEY_FIELDS]);

fp_vec fp_derivative_in_phase(const fp_local *phase, const fp_derivative *d);

/* Whether the next function reads `own`, which is the state as one phase. */
static inline bool fp_dome_needs_phase(const fp_derivative *d)
{
    return d->follows_phase || (d->is_along && (d->is_local || fp_derivative_names(d, FP_OF_Z)));
}

/* In the lanes that fp_derivative_lanes gave. `own` may be NULL if no lane has Q = 0 or 1. */
fp_vec fp_derivative_in_dome(const fp_dome *dome, const fp_local *own, const fp_derivative *d,
                             bool two_phase_imposed);

#endif
