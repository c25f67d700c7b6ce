/* An equation that is a blend of two: its terms, and another equation for the cold liquid.
 *
 *     a = a_cold + w(T) (a_terms - a_cold)
 *
 * The weight w rises from 0 to 1 with three continuous derivatives. Since it is the Helmholtz
 * energies that are blended, every thermodynamic identity holds across the join. */
#ifndef FP_EOS_BLEND_H
#define FP_EOS_BLEND_H

#include "eos/helium3/energy.h"
#include "eos/helium4/energy.h"

/* The cold equation's energy [J/kg], but for T times its entropy offset. */
FP_INLINE fp_jet blend_cold_energy(int order, const fp_blend *blend, fp_jet T, fp_vec rho)
{
    return blend->cold ? helium4_energy(order, blend->cold, T, rho)
                       : helium3_energy(order, blend->helium3, T, rho);
}

FP_INLINE void blend_cold_thermo(const fp_blend *blend, fp_vec T, fp_vec rho, fp_thermo *out)
{
    if (blend->cold)
        helium4_thermo(blend->cold, T, rho, out);
    else
        helium3_thermo(blend->helium3, T, rho, out);
}

/* The lanes in which the cold equation has a share. */
FP_INLINE fp_mask fp_blend_has_cold(const fp_blend *blend, fp_vec T, fp_vec rho)
{
    return fp_below(T, blend->T[1]) & fp_above(rho, blend->rho_min);
}

/* The lanes in which it holds by itself. */
FP_INLINE fp_mask fp_blend_is_cold(const fp_blend *blend, fp_vec T, fp_vec rho)
{
    return fp_below(T, blend->T[0]) & fp_above(rho, blend->rho_min);
}

typedef enum { FP_NONE_COLD, FP_SOME_COLD, FP_ALL_COLD } fp_blend_share;

/* The cold equation's share in a whole batch. `blend` may be NULL. */
FP_INLINE fp_blend_share fp_blend_share_of(const fp_blend *blend, int vectors, const fp_vec *T,
                                           const fp_vec *rho)
{
    if (!blend)
        return FP_NONE_COLD;
    fp_mask some = fp_all_lanes(false), others = some;
    FP_EACH (v, vectors)
        some |= fp_blend_has_cold(blend, T[v], rho[v]);
    if (!fp_any(some))
        return FP_NONE_COLD;
    FP_EACH (v, vectors)
        others |= fp_not(fp_blend_is_cold(blend, T[v], rho[v]));
    return fp_any(others) ? FP_SOME_COLD : FP_ALL_COLD;
}

/* w = z^4 (35 - 84 z + 70 z^2 - 20 z^3), where z runs from 0 to 1 between the two temperatures. */
FP_INLINE fp_jet blend_weight(int order, const fp_blend *blend, fp_jet T)
{
    const double per_kelvin = 1 / (blend->T[1] - blend->T[0]);
    const fp_jet z = fp_short_affine(per_kelvin, T, -blend->T[0] * per_kelvin);
    const fp_jet z2 = fp_short_mul(order, z, z);
    const fp_jet cubic =
        fp_short_fma(order, z2, fp_short_affine(-20, z, 70), fp_short_affine(-84, z, 35));
    return fp_short_mul(order, fp_short_mul(order, z2, z2), cubic);
}

/* `e` holds the terms, with their entropy, on entry. */
FP_OUTLINE void blend_one_vector(const fp_blend *blend, fp_vec T, fp_vec rho, fp_thermo *e)
{
    fp_thermo cold;
    blend_cold_thermo(blend, T, rho, &cold);
    const fp_vec p_over_rho = e->p_over_rho - cold.p_over_rho, Ts = T * (e->s - cold.s);
    /* a_terms - a_cold, as the series that cold.h describes. */
    const fp_jet excess = {{e->u - cold.u - Ts, -Ts, p_over_rho, -0.5 * T * (e->cv - cold.cv),
                            e->T_dp_dT_over_rho - cold.T_dp_dT_over_rho,
                            0.5 * (e->dp_drho - cold.dp_drho) - p_over_rho}};
    const fp_jet weight = blend_weight(FP_SHORT_SECOND, blend, (fp_jet){{T, T}});
    const fp_thermo share =
        fp_thermo_from_series(fp_short_mul(FP_SHORT_SECOND, weight, excess), T, 0);
    const fp_mask has_cold = fp_blend_has_cold(blend, T, rho),
                  is_cold = fp_blend_is_cold(blend, T, rho);
#define BLEND(m) e->m = fp_select(is_cold, cold.m, fp_select(has_cold, cold.m + share.m, e->m))
    BLEND(p_over_rho), BLEND(dp_drho), BLEND(T_dp_dT_over_rho), BLEND(u), BLEND(s), BLEND(cv);
#undef BLEND
}

/* Blend a batch. Unless it is all cold, `out` and `third` hold the terms on entry. The cold
 * equation gives no third derivatives; `third` may be NULL. */
FP_INLINE void fp_blend_thermo(const fp_blend *blend, fp_blend_share share, int vectors,
                               const fp_vec *T, const fp_vec *rho, fp_thermo *out, fp_third *third)
{
    const fp_vec unknown = fp_splat(NAN);
    FP_EACH (v, vectors) {
        const fp_mask has_cold = fp_blend_has_cold(blend, T[v], rho[v]);
        if (share == FP_ALL_COLD)
            blend_cold_thermo(blend, T[v], rho[v], out + v);
        else if (fp_any(has_cold))
            blend_one_vector(blend, T[v], rho[v], out + v);
        if (third && share == FP_ALL_COLD)
            third[v] = (fp_third){unknown, unknown, unknown, unknown};
        else if (third)
            third[v].TTr = fp_select(has_cold, unknown, third[v].TTr);
    }
}

/* Blend the pressure on an isotherm, which `at` holds for the terms. */
FP_OUTLINE void fp_blend_pressure(const fp_blend *blend, fp_vec T, fp_vec rho, fp_pressure *at)
{
    const fp_jet a = blend_cold_energy(FP_SHORT_THIRD_IN_Y, blend, (fp_jet){{T}}, rho);
    const fp_vec a1 = FP_JET_AT(a, 0, 1), a2 = FP_JET_AT(a, 0, 2), a3 = FP_JET_AT(a, 0, 3);
    const fp_pressure cold = {a1, 2.0 * (a1 + a2), 2.0 * a1 + 8.0 * a2 + 6.0 * a3};
    const fp_vec weight = blend_weight(FP_SHORT_THIRD_IN_Y, blend, (fp_jet){{T}}).c[0];
    const fp_mask has_cold = fp_blend_has_cold(blend, T, rho),
                  is_cold = fp_blend_is_cold(blend, T, rho);
#define BLEND(m)                                                                                   \
    at->m =                                                                                        \
        fp_select(is_cold, cold.m, fp_select(has_cold, cold.m + weight * (at->m - cold.m), at->m))
    BLEND(p_over_rho), BLEND(dp_drho), BLEND(rho_d2p_drho2);
#undef BLEND
}

/* Blend the terms' residual series, given the ideal one. */
FP_OUTLINE void fp_blend_series(const fp_equation *equation, fp_vec T, fp_vec rho, fp_jet ideal,
                                fp_jet *residual)
{
    const fp_blend *blend = equation->blend;
    const int order = FP_SHORT_FULL;
    /* With x = dtau/tau, T becomes T/(1 + x), and 1/(R T) becomes (1 + x)/(R T). The ideal part
     * gets back its ln(1 + ddelta/delta), and is taken from a_cold/(R T). */
    fp_jet T_series = {{T}};
    for (int k = 1; k <= FP_JET_ORDER; k++) {
        FP_JET_AT(T_series, k, 0) = k % 2 ? -T : T;
        FP_JET_AT(ideal, 0, k) = fp_splat(1.0 / (k % 2 ? k : -k));
    }
    const fp_vec per_RT = 1.0 / (equation->R * T);
    const fp_jet cold = fp_short_fma(
        order, blend_cold_energy(order, blend, T_series, rho), (fp_jet){{per_RT, per_RT}},
        fp_short_affine(-1, ideal, blend->cold ? blend->cold->entropy_offset / equation->R : 0));
    const fp_jet blended = fp_short_fma(order, blend_weight(order, blend, T_series),
                                        fp_jet_add(FP_JET_ORDER, *residual, -1, cold), cold);
    *residual = fp_jet_select(fp_blend_is_cold(blend, T, rho), cold,
                              fp_jet_select(fp_blend_has_cold(blend, T, rho), blended, *residual));
}

#endif
