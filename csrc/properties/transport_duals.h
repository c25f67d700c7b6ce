/* What the transport correlations ask of a phase, as dual numbers. */
#ifndef FP_PROPERTIES_TRANSPORT_DUALS_H
#define FP_PROPERTIES_TRANSPORT_DUALS_H

#include "properties/derivatives.h"
#include "transport/duals.h"

/* Set the thermodynamic members, which are zero on entry. The phase's slopes are known to one order
 * more than `order`. */
FP_INLINE void fp_transport_duals_of(const fp_local *phase, int order, fp_transport_duals *at)
{
    fp_local_dual(phase, FP_OF_CP, order, &at->cp);
    fp_local_dual(phase, FP_OF_CV, order, &at->cv);
    const fp_dual dp_drho = fp_slope_dp_drho(&phase->slopes);
    at->drho_dp = dual_select(fp_above(dp_drho.value, 0.0), dual_inverse(dp_drho),
                              dual_scaled(fp_splat(NAN), dp_drho));
    at->T_dp_dT_over_rho = fp_slope_dual(phase->slopes.pv, 1, 0);
    if (order == 1) {
        at->drho_dp = dual_first_order(at->drho_dp);
        at->T_dp_dT_over_rho = dual_first_order(at->T_dp_dT_over_rho);
    }
}

#endif
