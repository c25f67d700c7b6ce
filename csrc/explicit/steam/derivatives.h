/* Derivatives in IF97. Each region's equation becomes a series of the Helmholtz energy, from which
 * properties/ forms any derivative, as it does for a pure fluid. */
#ifndef FP_EXPLICIT_STEAM_DERIVATIVES_H
#define FP_EXPLICIT_STEAM_DERIVATIVES_H

#include "explicit/steam/phases.h"
#include "properties/parts.h"
#include "properties/states.h"

FP_OUTLINE fp_jet steam_times(fp_jet a, fp_jet b) { return fp_jet_mul(FP_JET_ORDER, a, b); }

FP_OUTLINE fp_jet steam_plus(fp_jet a, fp_vec factor, fp_jet b)
{
    return fp_jet_add(FP_JET_ORDER, a, 1, fp_jet_scale(FP_JET_ORDER, factor, b));
}

/* Add a multiple of ln(1 + x), or of ln(1 + y). */
FP_INLINE void steam_add_log(fp_jet *jet, double factor, bool of_y)
{
    for (int k = 1; k <= FP_JET_ORDER; k++)
        FP_JET_AT(*jet, of_y ? 0 : k, of_y ? k : 0) += (k % 2 ? factor : -factor) / k;
}

/* f(x, eta), where eta is a series without a constant. */
FP_OUTLINE fp_jet steam_substitute(fp_jet f, fp_jet eta)
{
    fp_jet sum = {0};
    for (int j = FP_JET_ORDER; j >= 0; j--) {
        sum = steam_times(sum, eta);
        for (int i = 0; i + j <= FP_JET_ORDER; i++)
            FP_JET_AT(sum, i, 0) += FP_JET_AT(f, i, j);
    }
    return sum;
}

/* The Legendre transform a = g - p v, of the series gamma(x, eta) in eta = dp/p. `gas` is 1 if
 * g/(R T) also holds ln p; the result then lacks ln(1 + y) - ln(1 + x).
 *
 * Let Z change by the factor 1 + w, so that 1 + eta = m (1 + w) with m = (1 + y)/(1 + x). At fixed
 * T and rho, g - p v is stationary in w. So w to second order gives it to fourth. Written in w, no
 * term of a thin gas is a difference of large ones. */
FP_OUTLINE fp_jet steam_legendre(fp_jet gamma, double gas)
{
    const fp_vec one = fp_splat(1.0), z = FP_JET_AT(gamma, 0, 1);
    fp_jet m = {0}, by_eta = {0}, w = {0}, eta;
    for (int i = 0; i <= FP_JET_ORDER; i++)
        for (int j = 0; i + j <= FP_JET_ORDER; j++) {
            FP_JET_AT(m, i, j) = fp_splat(j > 1 ? 0 : i % 2 ? -1 : 1);
            if (j)
                FP_JET_AT(by_eta, i, j - 1) = (double)j * FP_JET_AT(gamma, i, j);
        }
    const fp_vec curvature = 2.0 * FP_JET_AT(gamma, 0, 2) - gas;
    for (int order = 0;; order++) {
        eta = steam_plus(m, one, steam_times(m, w));
        eta.c[0] = fp_splat(0.0);
        if (order == 2)
            break;
        fp_jet slope = steam_times(m, steam_substitute(by_eta, eta));
        slope = steam_plus(slope, -gas * one, steam_plus(w, -one, steam_times(w, w)));
        slope.c[0] = fp_splat(0.0);
        w = fp_jet_add(order + 1, steam_plus(w, -1.0 / curvature, slope), 0, w);
    }
    /* The rest is gas (ln(1 + w) - 1 - w) - z (1 + w). */
    const fp_vec rest[] = {-gas - z, -z, one * (-gas / 2), one * (gas / 3), one * (-gas / 4)};
    return steam_plus(steam_substitute(gamma, eta), one, fp_jet_compose(FP_JET_ORDER, rest, w));
}

/* Expand a phase, on the caller's reference state. As in eos/eos.h, the sum of the two parts
 * lacks ln(1 + y). */
FP_OUTLINE void fp_steam_expand(const fp_steam *model, fp_steam_region region,
                                const fp_steam_phase *phase, fp_reference_state reference,
                                fp_expansion *out)
{
    const fp_vec one = fp_splat(1.0);
    *out = (fp_expansion){0};
    fp_expansion_start(&model->fluid, phase->T, phase->rho, phase->p, out);
    if (region == FP_STEAM_3) {
        const fp_vec delta = phase->rho / model->fluid.rhoc;
        out->residual =
            fp_steam_sum_jet(&model->region3, delta, model->fluid.Tc / phase->T, one, one);
        out->ideal.c[0] = model->region3_log * fp_log(delta);
        steam_add_log(&out->ideal, model->region3_log - 1, true);
    } else {
        const fp_steam_gibbs *gibbs = fp_steam_gibbs_of(model, region);
        const fp_steam_reduced at = fp_steam_reduce(gibbs, phase->T, phase->p);
        out->residual = steam_legendre(
            fp_steam_sum_jet(&gibbs->series, at.x, at.y, at.x_rate, at.y_rate), gibbs->is_gas);
        out->ideal = fp_steam_sum_jet(&gibbs->ideal, one, at.tau, one, one);
        steam_add_log(&out->ideal, -1, !gibbs->is_gas);
        if (gibbs->is_gas)
            out->ideal.c[0] += fp_log(at.x);
    }
    fp_expansion_shift(out, reference);
}

/* A phase with its slopes up to `depth`. Its fp_thermo is known, with the entropy if that matters.
 */
FP_OUTLINE void fp_steam_local(const fp_steam *model, fp_steam_region region,
                               const fp_steam_phase *phase, fp_reference_state reference, int depth,
                               fp_local *out)
{
    const fp_mask thin = fp_below(phase->rho, FP_THIN_DELTA * model->fluid.rhoc);
    fp_expansion at;
    if (depth > 1 || fp_any(thin))
        fp_steam_expand(model, region, phase, reference, &at);
    else
        fp_expansion_start(&model->fluid, phase->T, phase->rho, phase->p, &at);
    fp_local_at_depth(&at, &phase->e, reference, thin, depth, out);
}

/* The tie line moves by region 4's own slope, so its derivatives are those of what the model
 * returns. */
FP_OUTLINE void fp_steam_dome(const fp_steam *model, const fp_local phase[2], fp_vec Q, int order,
                              fp_dome *dome)
{
    const fp_vec T = phase->T;
    const fp_steam_boiling boiling = fp_steam_boiling_at(model, T);
    dome->Q = Q;
    dome->in_equilibrium = false;
    dome->p = (fp_along){phase->p, T * boiling.slope, T * (boiling.slope + T * boiling.curvature)};
    for (fp_side side = FP_LIQUID; side <= FP_VAPOUR; side++) {
        dome->side[side].ln_T = (fp_along){.x = fp_splat(1.0)};
        dome->side[side].h.value = phase[side].slopes.u[0] + phase[side].slopes.pv[0];
    }
    fp_dome_move(dome, phase, order);
}

#endif
