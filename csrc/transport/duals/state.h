/* What the dual forms are evaluated on, and the functions that several of them use. */
#ifndef FP_TRANSPORT_DUALS_STATE_H
#define FP_TRANSPORT_DUALS_STATE_H

#include "transport/background.h"
#include "transport/corresponding.h"
#include "transport/critical.h"
#include "transport/duals.h"

typedef struct {
    const fp_transport *model;
    const fp_fluid *fluid;
    const fp_transport_duals *given;
    fp_dual T, rho, ln_T, ln_rho; /* for a while they may be a reference fluid's */
    fp_dual viscosity, dilute_viscosity;
    /* Made when first asked for: */
    bool has_residual, has_corresponding;
    double reference_T; /* of reference_dp_drho, or 0 */
    fp_alpha_duals residual;
    fp_dual ln_T0, ln_rho0, reference_dp_drho;
} dual_state;

/* The arithmetic of the longer formulas, which is not worth inlining. */
FP_OUTLINE fp_dual times(fp_dual a, fp_dual b) { return dual_times(a, b); }
FP_OUTLINE fp_dual over(fp_dual a, fp_dual b) { return dual_over(a, b); }
FP_OUTLINE fp_dual root_of(fp_dual a) { return dual_sqrt(a); }
FP_OUTLINE fp_dual square_of(fp_dual a) { return dual_square(a); }
FP_OUTLINE fp_dual inverse_of(fp_dual a) { return dual_inverse(a); }
FP_INLINE fp_dual multiple(double factor, fp_dual a) { return dual_scaled(fp_splat(factor), a); }

FP_INLINE fp_dual shifted(fp_dual a, double constant)
{
    a.value += constant;
    return a;
}

FP_OUTLINE fp_dual smoothstep_dual(fp_dual x)
{
    static const double cubic[] = {0, 0, 3, -2};
    const fp_mask rises = fp_above(x.value, 0.0) & fp_below(x.value, 1.0);
    const fp_dual level = dual_fixed(fp_clamp(x.value, 0.0, 1.0));
    return fp_any(rises) ? dual_select(rises, dual_polynomial(cubic, 4, x), level) : level;
}

FP_INLINE const fp_alpha_duals *own_residual_dual(dual_state *s)
{
    if (!s->has_residual)
        fp_residual_duals(&s->fluid->equation, &s->T, &s->rho, &s->residual);
    s->has_residual = true;
    return &s->residual;
}

#endif
