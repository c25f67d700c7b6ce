/* Each derivative by a logarithm is a fixed sum of a series' coefficients. With D for the
 * derivative by the logarithm of its variable, a row below gives an operator's weights. */
#include "eos/slopes.h"

#include "eos/blend.h"
#include "eos/eos.h"

typedef const double weights[FP_JET_ORDER + 1];

/* D^k */
static weights POWER[] = {{1}, {0, 1}, {0, 1, 2}, {0, 1, 6, 6}, {0, 1, 14, 36, 24}};
/* (1 - D)^k and (1 - D)^k D. By ln T, the derivative of T f(tau) is T (1 - D) f. */
static weights TIMES_T[] = {{1}, {1, -1}, {1, -1, 2}, {1, -1, 0, -6}};
static weights ENERGY_BY_TAU[] = {{0, 1}, {0, 0, -2}, {0, 0, 2, 6}, {0, 0, -2, -18, -24}};
/* D^k (1 - D), for u = a - T da/dT */
static weights ENERGY_BY_T[] = {{1, -1}, {0, 0, -2}, {0, 0, -4, -6}, {0, 0, -8, -30, -24}};
/* The k-th derivative by y itself, and that of D. */
static weights BY_Y[] = {{1}, {0, 1}, {0, 0, 2}, {0, 0, 0, 6}};
static weights PRESSURE_BY_Y[] = {{0, 1}, {0, 1, 2}, {0, 0, 4, 6}, {0, 0, 0, 18, 24}};

#define EACH_ENTRY(order, i, j)                                                                    \
    FP_UNROLL                                                                                      \
    for (int i = 0; i <= order; i++)                                                               \
        FP_UNROLL                                                                                  \
    for (int j = 0; j <= order; j++)                                                               \
        if (i + j <= order)

FP_INLINE fp_vec weighted_sum(const fp_jet *series, weights in_x, weights in_y)
{
    fp_vec sum = fp_splat(0.0);
    EACH_ENTRY (FP_JET_ORDER, i, j)
        if (in_x[i] * in_y[j] != 0)
            sum += in_x[i] * in_y[j] * FP_JET_AT(*series, i, j);
    return sum;
}

void fp_log_derivatives(const fp_jet *series, fp_vec table[FP_JET_SIZE(FP_JET_ORDER)])
{
    EACH_ENTRY (FP_JET_ORDER, i, j)
        FP_SLOPE(table, i, j) = (i % 2 ? -1.0 : 1.0) * weighted_sum(series, POWER[i], POWER[j]);
}

void fp_slopes_from_series(const fp_jet *residual, const fp_jet *ideal, const fp_vec *R,
                           const fp_vec *T, fp_slopes *out)
{
    const fp_jet alpha = fp_jet_add(FP_JET_ORDER, *residual, 1, *ideal);
    const fp_vec RT = *R * *T;
    EACH_ENTRY (FP_SLOPE_ORDER, i, j) {
        FP_SLOPE(out->u, i, j) = RT * weighted_sum(&alpha, ENERGY_BY_TAU[i], BY_Y[j]);
        FP_SLOPE(out->pv, i, j) =
            RT * (weighted_sum(&alpha, TIMES_T[i], PRESSURE_BY_Y[j]) + (double)(j == 0));
    }
    out->s = *R * (FP_JET_AT(alpha, 1, 0) - alpha.c[0]);
}

FP_INLINE double entropy_offset(const fp_blend *blend)
{
    return blend->cold ? blend->cold->entropy_offset : 0;
}

/* From the series of eos/cold.h, which lacks T times the entropy's offset. */
FP_OUTLINE void slopes_from_energy(const fp_blend *blend, const fp_jet *a, fp_vec T, fp_slopes *out)
{
    EACH_ENTRY (FP_SLOPE_ORDER, i, j) {
        FP_SLOPE(out->u, i, j) = weighted_sum(a, ENERGY_BY_T[i], BY_Y[j]);
        FP_SLOPE(out->pv, i, j) = weighted_sum(a, POWER[i], PRESSURE_BY_Y[j]);
    }
    out->s = -FP_JET_AT(*a, 1, 0) / T - entropy_offset(blend);
}

/* From the cold equation alone. */
FP_OUTLINE void cold_slopes(const fp_blend *blend, fp_vec T, fp_vec rho, fp_slopes *out)
{
    const fp_jet a = blend_cold_energy(FP_SHORT_FULL, blend, (fp_jet){{T, T}}, rho);
    slopes_from_energy(blend, &a, T, out);
}

/* The same series of the equation's terms, to the third order. */
FP_INLINE fp_jet energy_of_terms(const fp_equation *equation, fp_vec T, fp_vec rho)
{
    fp_equation terms = *equation;
    terms.blend = NULL;
    fp_thermo e;
    fp_third third;
    fp_eos_third_order(&terms, 1, &T, &rho, true, &e, &third);
    const fp_vec Ts = T * (e.s + entropy_offset(equation->blend));
    return (fp_jet){{e.u - Ts, -Ts, e.p_over_rho, -0.5 * T * e.cv, e.T_dp_dT_over_rho,
                     0.5 * e.dp_drho - e.p_over_rho, third.TTT * (1.0 / 6), 0.5 * third.TTr,
                     0.5 * third.Trr, third.rrr * (1.0 / 6)}};
}

void fp_eos_cold_slopes(const fp_equation *equation, unsigned wanted, const fp_vec *T,
                        const fp_vec *rho, fp_slopes *out)
{
    const fp_blend *blend = equation->blend;
    const fp_jet T_series = {{*T, *T}};
    fp_jet a = blend_cold_energy(FP_SHORT_THIRD, blend, T_series, *rho);
    const fp_mask is_cold = fp_blend_is_cold(blend, *T, *rho);
    if (wanted & ~fp_mask_bits(is_cold)) {
        const fp_jet excess = fp_jet_add(FP_JET_ORDER, energy_of_terms(equation, *T, *rho), -1, a);
        a = fp_jet_select(
            is_cold, a,
            fp_short_fma(FP_SHORT_THIRD, blend_weight(FP_SHORT_THIRD, blend, T_series), excess, a));
    }
    slopes_from_energy(blend, &a, *T, out);
}

void fp_eos_slopes(const fp_equation *equation, unsigned wanted, const fp_vec *T, const fp_vec *rho,
                   fp_slopes *out)
{
    const fp_blend *blend = equation->blend;
    const fp_mask is_cold = blend ? fp_blend_is_cold(blend, *T, *rho) : fp_all_lanes(false);
    if (blend && !(wanted & ~fp_mask_bits(is_cold))) {
        cold_slopes(blend, *T, *rho, out);
        return;
    }
    const fp_vec R = fp_splat(equation->R);
    fp_jet residual, ideal;
    fp_eos_residual_series(equation, T, rho, &residual);
    fp_eos_ideal_series(equation, T, rho, &ideal);
    fp_slopes_from_series(&residual, &ideal, &R, T, out);
    if (wanted & fp_mask_bits(is_cold)) {
        fp_slopes cold;
        cold_slopes(blend, *T, *rho, &cold);
        fp_slopes_replace(is_cold, 0, FP_SLOPE_ORDER, &cold, out);
        out->s = fp_select(is_cold, cold.s, out->s);
    }
}
