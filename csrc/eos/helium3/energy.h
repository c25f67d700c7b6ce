/* Liquid helium-3 below 2.7 K, a normal Fermi liquid:
 *
 *   a = ground(rho) + cold + T^2 thermal(w),   w = (T - T_centre)/(T + T_centre).
 *
 * `thermal` is a polynomial. Its coefficients, and `cold`, are polynomials in the xi of eos/cold.h.
 * The entropy is absolute, and like cv it starts from 0 K in proportion to T. tools/fit/helium3
 * makes the fit, and eos/blend.h joins it to the equation of the vapour and the warmer fluid. */
#ifndef FP_EOS_HELIUM3_ENERGY_H
#define FP_EOS_HELIUM3_ENERGY_H

#include "eos/cold.h"

/* A coefficient of a power of xi, as a series in T. `power` holds T^2 w^k for each k. */
FP_INLINE fp_jet helium3_coefficient(int order, const fp_helium3 *eq, const fp_jet *power, int j)
{
    fp_jet sum = fp_short_constant(eq->cold[j]);
    const int in_T = order == FP_SHORT_THIRD_IN_Y ? 0 : fp_short_degree(order);
    FP_UNROLL
    for (int k = 0; k < FP_LENGTH(eq->thermal); k++) {
        FP_UNROLL
        for (int i = 0; i <= in_T; i++)
            FP_JET_AT(sum, i, 0) += eq->thermal[k][j] * FP_JET_AT(power[k], i, 0);
    }
    return sum;
}

/* The energy [J/kg]. */
FP_INLINE fp_jet helium3_energy(int order, const fp_helium3 *eq, fp_jet T, fp_vec rho)
{
    const fp_jet inverse = fp_short_inverse(order, fp_short_affine(1, T, eq->T_centre));
    const fp_jet w = fp_short_affine(-2 * eq->T_centre, inverse, 1);
    fp_jet power[FP_LENGTH(eq->thermal)];
    power[0] = fp_short_mul(order, T, T);
    FP_UNROLL
    for (int k = 1; k < FP_LENGTH(power); k++)
        power[k] = fp_short_mul(order, power[k - 1], w);

    const fp_jet xi =
        fp_cold_xi(order, eq->rho_centre, eq->rho_width, (fp_jet){{rho, fp_splat(0.0), rho}});
    fp_jet a = helium3_coefficient(order, eq, power, FP_HELIUM3_TERMS - 1);
    for (int j = FP_HELIUM3_TERMS - 2; j >= 0; j--)
        a = fp_short_fma(order, a, xi, helium3_coefficient(order, eq, power, j));
    return fp_short_fma(order, fp_short_constant(1), fp_cold_ground(eq->ground, eq->rho_0, rho), a);
}

FP_OUTLINE void helium3_thermo(const fp_helium3 *eq, fp_vec T, fp_vec rho, fp_thermo *out)
{
    *out = fp_thermo_from_series(helium3_energy(FP_SHORT_SECOND, eq, (fp_jet){{T, T}}, rho), T, 0);
}

#endif
