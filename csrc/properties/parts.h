/* Outputs that come from the series of the Helmholtz energy: its ideal and residual parts, virial
 * coefficients, and ratios of higher derivatives. */
#ifndef FP_PROPERTIES_PARTS_H
#define FP_PROPERTIES_PARTS_H

#include "properties/series.h"

/* At this reduced density the residual series is its limit at zero. */
#define FP_VIRIAL_DELTA 0x1p-70

static inline bool fp_is_virial(fp_quantity quantity)
{
    return quantity >= FP_OF_B && quantity <= FP_OF_C_BY_T;
}

/* B [m3/mol], C [m6/mol2] and their slopes, from that series and its `molar` density. The second
 * acoustic virial coefficient [m3/mol] needs the ideal gas's cp/R too. With g = R/cv it is
 * 2 B + 2 g T dB/dT + g^2/(1 + g) T^2 d2B/dT2. */
FP_OUTLINE fp_vec fp_virial(fp_jet a, fp_vec T, fp_vec molar, fp_vec cp0_over_R,
                            fp_quantity quantity)
{
    switch (quantity) {
    case FP_OF_B:
        return FP_JET_AT(a, 0, 1) / molar;
    case FP_OF_C:
        return FP_JET_AT(a, 0, 2) * (2 / (molar * molar));
    case FP_OF_ACOUSTIC_VIRIAL: {
        const fp_vec g = 1.0 / (cp0_over_R - 1.0), slope = FP_JET_AT(a, 1, 1);
        return 2.0 / molar *
               (FP_JET_AT(a, 0, 1) - g * slope + g / cp0_over_R * (slope + FP_JET_AT(a, 2, 1)));
    }
    case FP_OF_B_BY_T:
        return FP_JET_AT(a, 1, 1) / (-molar * T);
    default:
        return FP_JET_AT(a, 1, 2) * (-2 / (molar * molar)) / T;
    }
}

/* The Joule-Thomson coefficient, the fundamental derivative or PIP. */
FP_OUTLINE fp_vec fp_ratio_of_series(const fp_expansion *at, fp_quantity quantity)
{
    fp_local phase;
    fp_local_from_expansion(at, &phase);
    fp_dual f;
    if (quantity == FP_OF_JOULE_THOMSON) {
        fp_local_dual(&phase, quantity, 1, &f);
        return f.value;
    }
    if (quantity == FP_OF_GAMMA) {
        fp_dual field[FP_KEY_FIELDS] = {[1] = dual_y(fp_splat(0.0))};
        fp_local_dual(&phase, FP_OF_SOUND, 1, field);
        fp_local_dual(&phase, FP_OF_S, 1, field + 2);
        return 1.0 + fp_derivative_of_duals(1, field) / field->value;
    }
    /* The phase identification parameter of Venkatarathnam and Oellrich (2011). */
    fp_local_dual(&phase, FP_OF_P, 2, &f);
    return 2.0 - f.xy / f.x + f.yy / f.y;
}

/* Any of these outputs but a virial coefficient. */
FP_OUTLINE fp_vec fp_part_of_series(const fp_expansion *at, fp_quantity quantity)
{
    const fp_vec RT = at->R * at->T;
    const fp_vec tau = at->T_reducing / at->T, delta = at->rho * at->v_reducing;
    const fp_vec a = at->residual.c[0], a_t = FP_JET_AT(at->residual, 1, 0),
                 a_d = FP_JET_AT(at->residual, 0, 1);
    const fp_vec ideal = at->ideal.c[0], ideal_t = FP_JET_AT(at->ideal, 1, 0);
    switch (quantity) {
    case FP_OF_H_RESIDUAL:
        return RT * (a_t + a_d);
    case FP_OF_S_RESIDUAL:
        return at->R * (a_t - a);
    case FP_OF_G_RESIDUAL:
        return RT * (a + a_d);
    case FP_OF_H_IDEAL:
        return RT * (1.0 + ideal_t);
    case FP_OF_S_IDEAL:
        return at->R * (ideal_t - ideal);
    case FP_OF_U_IDEAL:
        return RT * ideal_t;
    case FP_OF_ALPHAR:
        return a;
    case FP_OF_ALPHAR_TAU:
        return a_t / tau;
    case FP_OF_ALPHAR_DELTA:
        return a_d / delta;
    case FP_OF_ALPHA0:
        return ideal;
    case FP_OF_ALPHA0_TAU:
        return ideal_t / tau;
    case FP_OF_ALPHA0_DELTA:
        return 1.0 / delta;
    case FP_OF_ALPHA0_DELTA2:
        return -1.0 / (delta * delta);
    case FP_OF_ALPHA0_DELTA3:
        return 2.0 / (delta * delta * delta);
    default:
        return fp_ratio_of_series(at, quantity);
    }
}

#endif
