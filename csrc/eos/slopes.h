/* The derivatives of u and of p/rho, from which all others follow. They are by x = ln T and by
 * y = drho/rho. In ln rho, a thin gas's curvature would be lost beside its slope.
 *
 * Either set nearly gives the other, by a Maxwell relation. Both are kept, since in a thin gas the
 * slopes by density are tiny, and in a liquid near 0 K those by temperature. */
#ifndef FP_EOS_SLOPES_H
#define FP_EOS_SLOPES_H

#include "eos/thermo.h"
#include "math/dual.h"
#include "math/jet.h"

enum { FP_SLOPE_ORDER = FP_JET_ORDER - 1 };

/* Taken i times by x, and j times by y. */
#define FP_SLOPE(table, i, j) ((table)[FP_JET_SIZE((i) + (j) - 1) + (j)])

typedef struct {
    fp_vec u[FP_JET_SIZE(FP_SLOPE_ORDER)], pv[FP_JET_SIZE(FP_SLOPE_ORDER)]; /* [J/kg] */
    fp_vec s;                                                               /* [J/(kg K)] */
} fp_slopes;

/* Below this reduced density, fp_thermo gives the slopes by density to fewer than eleven digits. */
#define FP_THIN_DELTA 3e-5

/* One entry of a table, as a dual number in the table's own variables. */
FP_INLINE fp_dual fp_slope_dual(const fp_vec *table, int i, int j)
{
    return (fp_dual){FP_SLOPE(table, i, j),         FP_SLOPE(table, i + 1, j),
                     FP_SLOPE(table, i, j + 1),     FP_SLOPE(table, i + 2, j),
                     FP_SLOPE(table, i + 1, j + 1), FP_SLOPE(table, i, j + 2)};
}

/* rho times the derivative by density, of u or of p/rho. */
FP_INLINE fp_dual fp_slope_by_ln_rho(const fp_vec *table)
{
    return dual_times(dual_times_y(fp_splat(1.0)), fp_slope_dual(table, 0, 1));
}

/* dp/drho at constant T */
FP_INLINE fp_dual fp_slope_dp_drho(const fp_slopes *slopes)
{
    return dual_plus(fp_slope_dual(slopes->pv, 0, 0), fp_slope_by_ln_rho(slopes->pv));
}

/* Set the slopes to the first order, and with `third` to the second. */
FP_INLINE void fp_slopes_from_thermo(fp_vec T, const fp_thermo *e, const fp_third *third,
                                     fp_slopes *out)
{
    const fp_vec pv = e->p_over_rho, pv_x = e->T_dp_dT_over_rho, pv_y = e->dp_drho - pv;
    out->s = e->s;
    FP_SLOPE(out->u, 0, 0) = e->u;
    FP_SLOPE(out->u, 1, 0) = T * e->cv;
    FP_SLOPE(out->u, 0, 1) = pv - pv_x;
    FP_SLOPE(out->pv, 0, 0) = pv;
    FP_SLOPE(out->pv, 1, 0) = pv_x;
    FP_SLOPE(out->pv, 0, 1) = pv_y;
    if (!third)
        return;
    FP_SLOPE(out->u, 2, 0) = 2.0 * T * e->cv - third->TTT;
    FP_SLOPE(out->u, 1, 1) = -third->TTr;
    FP_SLOPE(out->u, 0, 2) = pv_y - pv - third->Trr;
    FP_SLOPE(out->pv, 2, 0) = pv_x + third->TTr;
    FP_SLOPE(out->pv, 1, 1) = pv_x + third->Trr;
    FP_SLOPE(out->pv, 0, 2) = 2.0 * (pv_y - pv) + third->rrr;
}

/* In these lanes, replace the slopes of the orders `low` to `high`. */
FP_INLINE void fp_slopes_replace(fp_mask where, int low, int high, const fp_slopes *from,
                                 fp_slopes *to)
{
    for (int k = FP_JET_SIZE(low - 1); k < FP_JET_SIZE(high); k++) {
        to->u[k] = fp_select(where, from->u[k], to->u[k]);
        to->pv[k] = fp_select(where, from->pv[k], to->pv[k]);
    }
}

#define fp_log_derivatives FP_SIMD(fp_log_derivatives)
#define fp_slopes_from_series FP_SIMD(fp_slopes_from_series)
#define fp_eos_cold_slopes FP_SIMD(fp_eos_cold_slopes)
#define fp_eos_slopes FP_SIMD(fp_eos_slopes)

/* Turn a series in dtau/tau and ddelta/delta into its derivatives by ln T and ln rho. */
void fp_log_derivatives(const fp_jet *series, fp_vec table[FP_JET_SIZE(FP_JET_ORDER)]);

/* All slopes, from the two series of eos/eos.h and the gas constant. */
void fp_slopes_from_series(const fp_jet *residual, const fp_jet *ideal, const fp_vec *R,
                           const fp_vec *T, fp_slopes *out);

/* All slopes of one vector, each to its own rounding. Only the lanes of `wanted` are sure to be
 * right.
 */
void fp_eos_slopes(const fp_equation *equation, unsigned wanted, const fp_vec *T, const fp_vec *rho,
                   fp_slopes *out);

/* Those up to the second order, of lanes in which a cold equation has a share. There
 * fp_eos_third_order gives none. */
void fp_eos_cold_slopes(const fp_equation *equation, unsigned wanted, const fp_vec *T,
                        const fp_vec *rho, fp_slopes *out);

#endif
