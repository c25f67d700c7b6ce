/* The quantities of an incompressible liquid as dual numbers, in x = T and y = p. */
#ifndef FP_EXPLICIT_LIQUID_DUALS_H
#define FP_EXPLICIT_LIQUID_DUALS_H

#include "explicit/liquid.h"
#include "math/dual.h"
#include "properties/quantities.h"

FP_INLINE fp_dual liquid_u_dual(const fp_liquid *liquid, fp_vec T)
{
    return dual_affine(liquid->u_per_T, dual_x(T - liquid->T_middle), 0);
}

/* fp_liquid_fit. It is NaN throughout where its value is not positive. */
FP_OUTLINE fp_dual liquid_fit_dual(const fp_liquid *liquid, const fp_fit_in_T *fit, fp_vec T)
{
    const double *c = fit->c;
    const fp_vec value = fp_liquid_fit(liquid, fit, T);
    fp_dual f = {0}; /* the fit, or else its logarithm */
    if (fit->form == FP_FIT_POLYNOMIAL || fit->form == FP_FIT_EXPPOLYNOMIAL) {
        f = dual_polynomial(c, fit->terms, liquid_u_dual(liquid, T));
    } else if (fit->form == FP_FIT_EXPONENTIAL) {
        f = dual_over(dual_number(c[0]), dual_x(T + c[1]));
    } else if (fit->form == FP_FIT_LOGEXPONENTIAL) {
        const fp_dual inverse = dual_inverse(dual_x(T + c[0]));
        f = dual_affine(c[1], dual_log(dual_plus(inverse, dual_square(inverse))), 0);
    }
    return dual_scaled(fp_select(fp_above(value, 0.0), fp_splat(1.0), fp_splat(NAN)),
                       fit->form == FP_FIT_POLYNOMIAL ? f : dual_exp_is(f, value));
}

/* The expansivity, -(drho/dT)/rho. */
FP_OUTLINE fp_dual liquid_expansivity_dual(const fp_liquid *liquid, fp_vec T, fp_dual rho)
{
    const fp_fit_in_T *fit = &liquid->density;
    double slope[FP_FIT_TERMS] = {0};
    for (int k = 1; k < fit->terms; k++)
        slope[k - 1] = -k * fit->c[k] * liquid->u_per_T;
    return dual_over(dual_polynomial(slope, fit->terms, liquid_u_dual(liquid, T)), rho);
}

/* H, S, U, G or the Helmholtz energy, of which the values are left out. */
FP_OUTLINE fp_dual liquid_caloric_dual(const fp_liquid *liquid, fp_quantity quantity, fp_vec T,
                                       fp_vec p, double entropy_offset)
{
    const fp_dual rho =
        dual_polynomial(liquid->density.c, liquid->density.terms, liquid_u_dual(liquid, T));
    const fp_dual c = dual_polynomial(liquid->heat_capacity.c, liquid->heat_capacity.terms,
                                      liquid_u_dual(liquid, T));
    const fp_dual pv = dual_over(dual_y(p), rho);
    const fp_dual p_dv_dT = dual_times(pv, liquid_expansivity_dual(liquid, T, rho));
    if (quantity == FP_OF_H || quantity == FP_OF_U) {
        const fp_dual u =
            dual_minus((fp_dual){.x = c.value, .xx = c.x}, dual_times(dual_x(T), p_dv_dT));
        return quantity == FP_OF_U ? u : dual_plus(u, pv);
    }
    const fp_vec per_T = fp_recip(T), slope = c.value * per_T;
    if (quantity == FP_OF_S)
        return dual_minus((fp_dual){.x = slope, .xx = (c.x - slope) * per_T}, p_dv_dT);
    const fp_vec s = fp_liquid_variable(liquid, FP_S, T, fp_splat(0.0)).value + entropy_offset;
    const fp_dual a = {.x = -s, .xx = -slope};
    return quantity == FP_OF_G ? dual_plus(a, pv) : a;
}

FP_INLINE bool fp_liquid_has_dual(fp_quantity quantity)
{
    return quantity <= FP_OF_HELMHOLTZ || quantity == FP_OF_Q_BY_MASS || quantity == FP_OF_CP ||
           quantity == FP_OF_CV || quantity == FP_OF_EXPANSIVITY || fp_transport_needs(quantity);
}

/* For Q it gives a function that is constant
 * along the line on which the liquid boils. */
FP_OUTLINE fp_dual fp_liquid_dual(const fp_liquid *liquid, fp_quantity quantity, fp_vec T, fp_vec p,
                                  double entropy_offset)
{
#define FIT(member) liquid_fit_dual(liquid, &liquid->member, T)
    switch (quantity) {
    case FP_OF_T:
        return dual_x(T);
    case FP_OF_P:
        return dual_y(p);
    case FP_OF_D:
        return FIT(density);
    case FP_OF_Q:
    case FP_OF_Q_BY_MASS:
        return dual_minus(dual_y(p), FIT(vapour_pressure));
    case FP_OF_H:
    case FP_OF_S:
    case FP_OF_U:
    case FP_OF_G:
    case FP_OF_HELMHOLTZ:
        return liquid_caloric_dual(liquid, quantity, T, p, entropy_offset);
    case FP_OF_CP:
    case FP_OF_CV:
        return FIT(heat_capacity);
    case FP_OF_EXPANSIVITY:
        return liquid_expansivity_dual(liquid, T, FIT(density));
    case FP_OF_VISCOSITY:
        return FIT(viscosity);
    case FP_OF_KINEMATIC_VISCOSITY:
        return dual_over(FIT(viscosity), FIT(density));
    case FP_OF_CONDUCTIVITY:
        return FIT(conductivity);
    case FP_OF_THERMAL_DIFFUSIVITY:
        return dual_over(FIT(conductivity), dual_times(FIT(density), FIT(heat_capacity)));
    case FP_OF_PRANDTL:
        return dual_over(dual_times(FIT(viscosity), FIT(heat_capacity)), FIT(conductivity));
    default:
        return dual_number(NAN);
    }
#undef FIT
}

#endif
