/* The stored saturation curves as dual numbers. */
#ifndef FP_EQUILIBRIUM_CURVE_DUALS_H
#define FP_EQUILIBRIUM_CURVE_DUALS_H

#include "equilibrium/saturation.h"
#include "math/dual.h"

/* The curves of saturation.h, where the liquid has the temperature T, below Tc. */
FP_OUTLINE void fp_curve_duals(const fp_fluid *fluid, fp_dual T, fp_dual curve[FP_ROW])
{
    const fp_dual theta = dual_sqrt(dual_affine(1 / fluid->Tc, dual_affine(-1, T, fluid->Tc), 0));
    fp_vec value[FP_ROW], slope[FP_ROW], curvature[FP_ROW];
    fp_piecewise_with_curvature(&fluid->by_T, theta.value, value, slope, curvature);
    for (int k = 0; k < FP_ROW; k++)
        curve[k] = dual_compose(theta, value[k], slope[k], curvature[k]);
}

#endif
