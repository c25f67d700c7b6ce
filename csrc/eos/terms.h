/* An equation that is a sum of terms. This is the one place that tells their families apart.
 * The functions are those of eos.h, for an equation without its blend. */
#ifndef FP_EOS_TERMS_H
#define FP_EOS_TERMS_H

#include "eos/across.h"
#include "eos/helmholtz.h"
#include "eos/ideal.h"
#include "eos/mbwr.h"
#include "eos/non_analytic.h"

/* Set `delta`, and set `alpha` to the residual part. */
FP_INLINE void terms_residual(const fp_equation *equation, fp_order order, int vectors,
                              const fp_tau *tau, const fp_isotherm *isotherm, const fp_vec *rho,
                              fp_vec *delta, fp_alpha *alpha)
{
    FP_EACH (v, vectors) {
        delta[v] = fp_delta(equation, rho[v]);
        fp_alpha_clear(order, alpha + v);
    }
    if (equation->family == FP_MBWR)
        mbwr_add(equation->residual, order, vectors, tau, isotherm, delta, alpha);
    else
        helmholtz_add(equation->residual, order, vectors, tau, isotherm, delta, alpha);
    if (equation->non_analytic)
        fp_non_analytic_add(equation->non_analytic, order, vectors, isotherm, delta, alpha);
}

/* Likewise from T, and set `tau` too. */
FP_INLINE void terms_residual_at(const fp_equation *equation, fp_order order, int vectors,
                                 const fp_vec *T, const fp_vec *rho, fp_tau *tau, fp_vec *delta,
                                 fp_alpha *alpha)
{
    fp_isotherm isotherm[FP_BATCH];
    FP_EACH (v, vectors)
        tau[v] = fp_reduce(equation, T[v]);
    if (equation->family == FP_HELMHOLTZ)
        helmholtz_prepare(equation->residual, order, vectors, tau, isotherm);
    terms_residual(equation, order, vectors, tau, isotherm, rho, delta, alpha);
}

/* For a single state: the residual part and, except on an isotherm, the ideal part. */
FP_INLINE void terms_across(const fp_equation *equation, fp_order order, const fp_tau *tau,
                            fp_vec rho, bool entropy, fp_alpha *alpha)
{
    const fp_vec delta = fp_delta(equation, rho);
    fp_widest_across()->alpha[order](equation->columns, FP_LANE(tau->value, 0),
                                     FP_LANE(tau->log, 0), FP_LANE(delta, 0), entropy,
                                     (double *)alpha);
    if (equation->non_analytic) {
        fp_isotherm isotherm;
        isotherm.factor[1] = tau->value;
        fp_non_analytic_add(equation->non_analytic, order, 1, &isotherm, &delta, alpha);
    }
    if (order != FP_ON_ISOTHERM)
        fp_ideal_add_powers(&equation->ideal, order, 1, tau, &delta, entropy, alpha);
}

/* `third` is set only for FP_THIRD_ORDER. */
FP_INLINE void terms_evaluate(const fp_equation *equation, fp_order order, int vectors,
                              const fp_vec *T, const fp_vec *rho, bool entropy, fp_thermo *out,
                              fp_third *third)
{
    fp_tau tau[FP_BATCH];
    fp_vec delta[FP_BATCH];
    fp_alpha alpha[FP_BATCH];
    if (fp_goes_across(equation)) {
        tau[0] = fp_reduce(equation, T[0]);
        terms_across(equation, order, tau, rho[0], entropy, alpha);
    } else {
        terms_residual_at(equation, order, vectors, T, rho, tau, delta, alpha);
        fp_ideal_add(&equation->ideal, order, vectors, tau, delta, entropy, alpha);
    }
    FP_EACH (v, vectors) {
        out[v] = fp_thermo_from_alpha(equation->R, T[v], alpha + v);
        if (order == FP_THIRD_ORDER)
            third[v] = fp_third_from_alpha(equation->R, T[v], alpha + v);
    }
}

FP_INLINE void terms_isotherm(const fp_equation *equation, int vectors, const fp_vec *T,
                              fp_isotherm *isotherm)
{
    if (equation->family == FP_MBWR) {
        FP_EACH (v, vectors) {
            const fp_vec tau = equation->T_reducing * fp_recip(T[v]);
            mbwr_coefficients(equation->residual, tau, fp_sqrt(tau), 0, isotherm[v].factor);
        }
        return;
    }
    fp_tau tau[FP_BATCH];
    FP_EACH (v, vectors)
        tau[v] = fp_reduce(equation, T[v]);
    if (fp_goes_across(equation))
        isotherm->factor[0] = tau->value, isotherm->factor[1] = tau->log;
    else
        helmholtz_prepare(equation->residual, FP_ON_ISOTHERM, vectors, tau, isotherm);
}

/* p = rho R T Z, where Z = 1 + d alphar/d ln delta. */
FP_INLINE void terms_on_isotherm(const fp_equation *equation, int vectors,
                                 const fp_isotherm *isotherm, const fp_vec *T, const fp_vec *rho,
                                 fp_pressure *out)
{
    fp_vec delta[FP_BATCH];
    fp_alpha a[FP_BATCH];
    if (fp_goes_across(equation)) {
        const fp_tau tau = {.value = isotherm->factor[0], .log = isotherm->factor[1]};
        terms_across(equation, FP_ON_ISOTHERM, &tau, rho[0], false, a);
    } else {
        terms_residual(equation, FP_ON_ISOTHERM, vectors, NULL, isotherm, rho, delta, a);
    }
    FP_EACH (v, vectors) {
        const fp_vec RT = equation->R * T[v], Z = 1.0 + a[v].d;
        out[v] = (fp_pressure){RT * Z, RT * (Z + a[v].dd), RT * (a[v].dd + a[v].ddd)};
    }
}

#endif
