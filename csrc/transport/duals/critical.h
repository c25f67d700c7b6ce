/* transport/critical.h, on dual numbers. */
#ifndef FP_TRANSPORT_DUALS_CRITICAL_H
#define FP_TRANSPORT_DUALS_CRITICAL_H

#include "equilibrium/curve_duals.h"
#include "transport/duals/background.h"

FP_OUTLINE fp_dual atan_dual(fp_dual x)
{
    const fp_vec slope = fp_recip(1.0 + x.value * x.value);
    return dual_compose(x, critical_atan(x.value), slope, -2.0 * x.value * slope * slope);
}

/* sqrt(1 + x^2) */
FP_INLINE fp_dual secant_dual(fp_dual x) { return root_of(shifted(square_of(x), 1)); }

FP_OUTLINE fp_dual cutoff_dual(fp_dual x, fp_dual delta)
{
    const fp_dual packing = multiple(3, square_of(delta));
    const fp_dual exponent = over(times(x, packing), dual_plus(packing, times(x, square_of(x))));
    return dual_affine(-1, dual_exp(multiple(-1, exponent)), 1);
}

FP_OUTLINE fp_dual full_crossover_dual(const dual_state *s, fp_dual xi, fp_dual x,
                                       fp_dual background, fp_dual cutoff)
{
    const fp_dual root = secant_dual(x), y_D = atan_dual(x);
    const fp_dual gap = dual_minus(s->given->cp, s->given->cv);
    const fp_dual y_delta = over(dual_minus(atan_dual(over(x, root)), y_D), root);
    const fp_dual y_alpha = over(multiple(FP_BOLTZMANN / (8 * FP_PI), times(s->T, s->rho)),
                                 times(square_of(s->viscosity), xi));
    const fp_dual y_beta = over(background, times(s->viscosity, gap));
    const fp_dual y_gamma = over(s->given->cv, gap), end = over(x, shifted(root, 1));
    fp_dual integral = {0};
    for (int k = 0; k < FP_CRITICAL_NODES; k++) {
        const double v = critical_node(k);
        const fp_dual u = multiple(1 - v * v, end);
        const fp_dual slope = inverse_of(dual_affine(0.5, square_of(u), 0.5));
        const fp_dual c = shifted(slope, -1), c2 = square_of(c), A = dual_plus(c2, y_gamma);
        const fp_dual inner = dual_plus(c2, times(y_alpha, dual_plus(times(y_D, c), y_delta)));
        const fp_dual P = dual_plus(times(A, inner), times(y_beta, c2));
        integral = dual_add(integral, critical_weight(k) * v, over(times(slope, square_of(A)), P));
    }
    const fp_dual ratio = shifted(y_gamma, 1);
    const fp_dual under = shifted(dual_plus(times(y_alpha, y_D), over(y_beta, ratio)), 1);
    return dual_minus(over(times(end, integral), ratio), over(cutoff, under));
}

/* Returns the lanes in which the correlation length exists. */
FP_OUTLINE fp_mask length_dual(const fp_contribution *part, dual_state *s, const fp_dual *delta,
                               fp_dual *xi)
{
    const fp_scaling *c = &part->constants.crossover;
    if (s->reference_T != c->T_ref_K) {
        const fp_dual T = dual_number(c->T_ref_K);
        fp_alpha_duals far;
        fp_residual_duals(&s->fluid->equation, &T, &s->rho, &far);
        s->reference_T = c->T_ref_K;
        s->reference_dp_drho =
            multiple(s->fluid->equation.R * c->T_ref_K, shifted(dual_plus(far.d, far.dd), 1));
    }
    const fp_dual excess =
        dual_add(s->given->drho_dp, -c->T_ref_K, inverse_of(times(s->T, s->reference_dp_drho)));
    const fp_dual chi = multiple(c->pc_Pa * part->per_rho / c->Gamma, times(*delta, excess));
    const fp_mask exists = fp_above(chi.value, 1e-30) & fp_above(s->reference_dp_drho.value, 0.0);
    *xi = multiple(c->xi0_m, dual_pow(dual_select(exists, chi, dual_number(1)), c->nu / c->gamma));
    return exists;
}

/* An enhancement where there is none: 0, or NaN at the critical point. */
FP_INLINE fp_dual no_enhancement(const dual_state *s) { return multiple(0, s->given->drho_dp); }

FP_OUTLINE fp_dual viscosity_function_dual(fp_dual C, fp_dual D)
{
    const fp_dual cosine = inverse_of(secant_dual(D)), sine = times(D, cosine), C2 = square_of(C);
    const fp_dual excess = shifted(dual_abs(shifted(C2, -1)), 1e-40), root = root_of(excess);
    const fp_dual w = over(times(root, sine), times(shifted(C, 1), shifted(cosine, 1)));
    const fp_dual L =
        dual_select(fp_above(C.value, 1.0), dual_log(over(shifted(w, 1), dual_affine(-1, w, 1))),
                    multiple(2, atan_dual(w)));
    const fp_dual first = dual_add(over(dual_add(inverse_of(C), -0.5, cosine), C), -1.0 / 3,
                                   shifted(square_of(sine), 3));
    const fp_dual second =
        dual_minus(times(dual_affine(-1.5, C2, 1), atan_dual(D)), times(times(excess, root), L));
    return dual_minus(times(sine, first), over(second, times(C, C2)));
}

FP_OUTLINE fp_dual bhattacharjee_dual(const fp_contribution *part, dual_state *s, fp_dual delta,
                                      fp_dual background)
{
    const fp_scaling *c = &part->constants.bhattacharjee;
    fp_dual xi;
    const fp_mask exists = length_dual(part, s, &delta, &xi);
    const double C = c->qC_per_m, D = c->qD_per_m, size = 0.2 * C * D * D * D * D * D;
    const double series[] = {[6] = size, -size * C, size * (C * C - 765.0 / 504 * D * D)};
    fp_dual Y = dual_polynomial(series, FP_LENGTH(series), xi);
    const fp_mask beyond_series = exists & fp_above(xi.value, c->xi_series_m);
    if (fp_any(beyond_series))
        Y = dual_select(beyond_series, viscosity_function_dual(multiple(C, xi), multiple(D, xi)),
                        Y);
    return dual_select(exists, times(background, shifted(dual_exp(multiple(c->x_eta, Y)), -1)),
                       no_enhancement(s));
}

FP_OUTLINE fp_dual crossover_form_dual(const fp_contribution *part, dual_state *s, fp_dual delta,
                                       fp_dual background)
{
    const fp_scaling *c = &part->constants.crossover;
    fp_dual xi, cp_omega;
    const fp_mask exists = length_dual(part, s, &delta, &xi);
    if (!fp_any(exists))
        return no_enhancement(s);
    const fp_dual x = multiple(c->qD_per_m, xi);
    if (part->form == FP_FORM_CROSSOVER)
        cp_omega =
            times(s->given->cp, full_crossover_dual(s, xi, x, background, cutoff_dual(x, delta)));
    else
        fp_crossover_dual(s->given, &x, &delta, &cp_omega);
    const fp_dual added = over(times(times(s->T, s->rho), cp_omega), times(s->viscosity, xi));
    return dual_select(exists, multiple(c->R_D * (FP_BOLTZMANN / (3 * FP_PI * FP_PI)), added),
                       no_enhancement(s));
}

FP_OUTLINE fp_dual hands_dual(const fp_contribution *part, const dual_state *s, fp_dual Tr,
                              fp_dual delta)
{
    const fp_dual hot = square_of(shifted(Tr, -1)), dense = square_of(shifted(delta, -1));
    const fp_dual damping = dual_exp(dual_add(multiple(part->constants.hands.a, hot),
                                              part->constants.hands.b, square_of(dense)));
    const fp_dual size =
        times(root_of(times(s->given->drho_dp, s->rho)), square_of(s->given->T_dp_dT_over_rho));
    return times(over(size, s->viscosity), damping);
}

FP_OUTLINE fp_dual rounded_root_dual(fp_dual x, fp_dual width)
{
    static const double quadratic[] = {1, -0.25, -3.0 / 32};
    const fp_dual u = dual_affine(-1, square_of(over(x, width)), 1);
    return dual_select(fp_gt(x.value, width.value), root_of(x),
                       times(root_of(width), dual_polynomial(quadratic, 3, u)));
}

FP_OUTLINE fp_dual friend_dual(const fp_contribution *part, const dual_state *s, fp_dual Tr,
                               fp_dual delta)
{
    const fp_friend *c = &part->constants.friend;
    const fp_fluid *fluid = s->fluid;
    const fp_dual internal =
        times(dual_affine(c->f2_K, inverse_of(s->T), c->f1), shifted(ideal_cp_dual(s), -2.5));
    const fp_dual dilute = multiple(c->dilute, times(s->dilute_viscosity, shifted(internal, 3.75)));

    const fp_dual thin = dual_affine(-1, delta, 1);
    const fp_dual cube = shifted(times(dual_abs(thin), square_of(thin)), 1e-30);
    const fp_vec band =
        fp_select(fp_above(thin.value, 0.0), fp_splat(c->gas_band), fp_splat(c->liquid_band));
    const fp_dual width = over(dual_scaled(band, cube), dual_plus(cube, dual_fixed(4.0 * band)));

    fp_dual excess = multiple(c->j7, square_of(delta));
    const fp_mask vapour = fp_below(s->T.value, fluid->Tc) & fp_below(s->rho.value, fluid->rhoc);
    if (fp_any(vapour)) {
        fp_dual curve[FP_ROW];
        fp_curve_duals(fluid, s->T, curve);
        const fp_dual weight = smoothstep_dual(over(dual_affine(-1 / fluid->Tc, s->T, 1), width));
        const fp_dual volume = dual_exp(multiple(-1, curve[CURVE_LN_RHO_V]));
        const fp_dual scaling = shifted(times(weight, dual_affine(fluid->rhoc, volume, -1)), 1);
        excess = dual_select(vapour, times(excess, scaling), excess);
    }

    const fp_dual chi =
        multiple(c->Zc * fluid->equation.R / part->per_T, times(delta, s->given->drho_dp));
    const fp_dual damping = dual_add(times(dual_affine(c->F_rho, thin, c->F_A), thin), c->F_T,
                                     rounded_root_dual(dual_abs(shifted(Tr, -1)), width));
    const fp_dual slope = multiple(part->per_T / fluid->equation.R, s->given->T_dp_dT_over_rho);
    const fp_dual factor = dual_exp(dual_minus(multiple(c->power, dual_log(chi)), damping));
    const fp_dual critical = over(times(square_of(slope), factor), s->viscosity);
    return dual_plus(dual_add(dual_plus(dilute, excess), c->critical, critical), no_enhancement(s));
}

#endif
