/* Liquid helium-4 below 2.6 K: one Helmholtz energy for both sides of the lambda line,
 *
 *   a = ground(rho) + cold + T entropy_offset + T^4 phonon(T^2/(1 + T^2))
 *       + E [roton(T - 2) + E pair(T - 2) + t^2 ln(r) peak(t)] + v^2 normal(v).
 *
 * The named functions are polynomials whose coefficients are polynomials in xi, a measure of
 * density that stays within (-1, 1): xi = d/sqrt(d^2 + rho_width^2), where d = rho - rho_centre. E
 * = exp(-gap/T) counts rotons. t = T_lambda - T is the depth below the lambda line, and r =
 * sqrt(t^2 + peak_width^2) rounds the peak off, so that the energy is analytic. v = (r - t)/2
 * vanishes in He II and is -t in He I. tools/fit/helium4 makes the fit.
 *
 * eos/cold.h describes the series, and eos/blend.h joins this equation to the reference one.
 */
#ifndef FP_EOS_HELIUM4_ENERGY_H
#define FP_EOS_HELIUM4_ENERGY_H

#include "eos/cold.h"

/* The series in density of each power of xi. */
typedef struct {
    fp_vec c[FP_HELIUM4_TERMS][FP_JET_ORDER + 1];
} helium4_powers;

FP_INLINE fp_jet helium4_xi(int order, const fp_helium4 *eq, fp_jet rho)
{
    return fp_cold_xi(order, eq->rho_centre, eq->rho_width, rho);
}

FP_INLINE void helium4_raise(int order, fp_jet xi, helium4_powers *powers)
{
    fp_jet power = xi;
    for (int j = 1; j < FP_HELIUM4_TERMS; j++) {
        FP_UNROLL
        for (int k = 0; k <= fp_short_degree(order); k++)
            powers->c[j][k] = FP_JET_AT(power, 0, k);
        power = fp_short_mul(order, power, xi);
    }
}

FP_INLINE fp_jet helium4_row(int order, const helium4_powers *xi, const fp_helium4_row row)
{
    fp_jet sum = fp_short_constant(row[0]);
    FP_UNROLL
    for (int k = 0; k <= fp_short_degree(order); k++) {
        FP_UNROLL
        for (int j = 1; j < FP_HELIUM4_TERMS; j++)
            FP_JET_AT(sum, 0, k) += row[j] * xi->c[j][k];
    }
    return sum;
}

FP_INLINE fp_jet helium4_rows(int order, const helium4_powers *xi, const fp_helium4_row *row,
                              int rows, fp_jet x)
{
    fp_jet sum = helium4_row(order, xi, row[rows - 1]);
    for (int k = rows - 2; k >= 0; k--)
        sum = fp_short_fma(order, sum, x, helium4_row(order, xi, row[k]));
    return sum;
}

/* The energy [J/kg], but for T entropy_offset. */
FP_INLINE fp_jet helium4_energy(int order, const fp_helium4 *eq, fp_jet T, fp_vec rho)
{
#define ROWS(name, x) helium4_rows(order, &xi, eq->name, FP_LENGTH(eq->name), x)
    helium4_powers xi;
    helium4_raise(order, helium4_xi(order, eq, (fp_jet){{rho, fp_splat(0.0), rho}}), &xi);
    const fp_jet one = fp_short_constant(1), minus = fp_short_constant(-1);

    const fp_jet t = fp_short_fma(order, minus, T, helium4_row(order, &xi, eq->T_lambda));
    const fp_jet t2 = fp_short_mul(order, t, t);
    const fp_jet r2 = fp_short_affine(1, t2, eq->peak_width * eq->peak_width);
    const fp_jet r = fp_short_power(order, r2, 0.5, fp_sqrt(r2.c[0]));
    const fp_jet v = fp_short_affine(0.5, fp_short_fma(order, minus, t, r), 0);
    const fp_jet minus_inverse_T = fp_short_affine(-1, fp_short_inverse(order, T), 0);
    const fp_jet E =
        fp_short_exp(order, fp_short_mul(order, helium4_row(order, &xi, eq->gap), minus_inverse_T));
    const fp_jet T2 = fp_short_mul(order, T, T), T_minus_2 = fp_short_affine(1, T, -2);
    const fp_jet w = fp_short_mul(order, T2, fp_short_inverse(order, fp_short_affine(1, T2, 1)));

    fp_jet rotons = fp_short_fma(order, E, ROWS(pair, T_minus_2), ROWS(roton, T_minus_2));
    rotons =
        fp_short_fma(order, fp_short_mul(order, t2, fp_short_log(order, r)), ROWS(peak, t), rotons);
    fp_jet a =
        fp_short_fma(order, one, ROWS(cold, one), fp_cold_ground(eq->ground, eq->rho_0, rho));
    a = fp_short_fma(order, fp_short_mul(order, T2, T2), ROWS(phonon, w), a);
    a = fp_short_fma(order, fp_short_mul(order, v, v), ROWS(normal, v), a);
    return fp_short_fma(order, E, rotons, a);
#undef ROWS
}

FP_INLINE fp_vec helium4_xi_at(const fp_helium4 *eq, fp_vec rho)
{
    return helium4_xi(FP_SHORT_THIRD_IN_Y, eq, (fp_jet){{rho}}).c[0];
}

/* The lambda line's temperature at a density. */
FP_INLINE fp_vec helium4_line(const fp_helium4 *eq, fp_vec rho)
{
    return fp_polynomial(eq->T_lambda, FP_HELIUM4_TERMS, helium4_xi_at(eq, rho));
}

FP_OUTLINE void helium4_thermo(const fp_helium4 *eq, fp_vec T, fp_vec rho, fp_thermo *out)
{
    *out = fp_thermo_from_series(helium4_energy(FP_SHORT_SECOND, eq, (fp_jet){{T, T}}, rho), T,
                                 eq->entropy_offset);
}

#endif
