/* The Helmholtz energy as a Taylor series to fourth order in x = dtau/tau and y = ddelta/delta.
 * It serves the derivative outputs; the flashes never need it. */
#ifndef FP_EOS_SERIES_H
#define FP_EOS_SERIES_H

#include "eos/across.h"
#include "eos/gao.h"
#include "eos/ideal.h"
#include "eos/non_analytic.h"
#include "math/jet.h"

#define FP_SERIES_SIZE (FP_JET_ORDER + 1)

/* Add factor (1 + x)^exponent to a series in x. */
static inline void series_add_power(fp_vec *series, fp_vec factor, double exponent)
{
    double binomial = 1;
    for (int k = 0; k < FP_SERIES_SIZE; k++) {
        series[k] += binomial * factor;
        binomial *= (exponent - k) / (k + 1);
    }
}

/* -width (w - centre)^2, where w = v (1 + x). */
FP_INLINE void series_of_gaussian(fp_vec v, double width, double centre, fp_vec *series)
{
    const fp_vec offset = v - centre;
    series[0] = -width * offset * offset;
    series[1] = -2.0 * width * offset * v;
    series[2] = -width * v * v;
}

/* (1 + x)^exponent exp(log - decay (1 + x)^m), without the decay if m = 0. It overwrites `log`. */
FP_OUTLINE void series_of_factor(double exponent, fp_vec *log, fp_vec decay, double m, bool has_log,
                                 fp_vec *series)
{
    if (m != 0)
        series_add_power(log, -decay, m);
    fp_vec exp[FP_SERIES_SIZE] = {m != 0 || has_log ? fp_exp(log[0]) : fp_splat(1.0)};
    for (int k = 1; k < FP_SERIES_SIZE; k++)
        for (int j = 1; j <= k; j++)
            exp[k] += (double)j / k * log[j] * exp[k - j];
    fp_vec power[FP_SERIES_SIZE] = {0};
    series_add_power(power, fp_splat(1.0), exponent);
    for (int k = 0; k < FP_SERIES_SIZE; k++) {
        series[k] = power[k] * exp[0];
        for (int j = 1; j <= k; j++)
            series[k] += power[k - j] * exp[j];
    }
}

FP_INLINE fp_vec series_integer_power(fp_vec v, int exponent)
{
    fp_vec power = fp_splat(1.0);
    while (exponent-- > 0)
        power *= v;
    return power;
}

/* The residual part of a model that is a sum of terms. */
FP_OUTLINE fp_jet fp_series_of_terms(const fp_equation *equation, fp_vec T, fp_vec rho)
{
    const fp_tau tau = fp_reduce(equation, T);
    const fp_vec delta = fp_delta(equation, rho);
    fp_jet sum = {0};
    if (equation->non_analytic)
        sum = fp_non_analytic_series(equation->non_analytic, tau.value, delta);
    if (fp_goes_across(equation)) {
        fp_jet terms;
        fp_widest_across()->series(equation->columns, FP_LANE(tau.value, 0), FP_LANE(tau.log, 0),
                                   FP_LANE(delta, 0), (double *)&terms);
        return fp_jet_add(FP_JET_ORDER, sum, 1, terms);
    }
    for (const fp_term *k = equation->term; k != equation->term + equation->terms; k++) {
        fp_vec in_tau[FP_SERIES_SIZE], in_delta[FP_SERIES_SIZE];
        fp_vec log_in_tau[FP_SERIES_SIZE] = {0}, log_in_delta[FP_SERIES_SIZE] = {0};
        if (k->b != 0)
            fp_gao_exponent(FP_JET_ORDER, tau.value, fp_splat(k->beta), fp_splat(k->gamma),
                            fp_splat(k->b), log_in_tau);
        else
            series_of_gaussian(tau.value, k->beta, k->gamma, log_in_tau);
        series_of_gaussian(delta, k->eta, k->epsilon, log_in_delta);
        series_of_factor(k->t, log_in_tau, k->g_tau * fp_exp(k->m * tau.log), k->m, k->beta != 0,
                         in_tau);
        series_of_factor(k->d, log_in_delta, k->g * series_integer_power(delta, k->l), k->l,
                         k->eta != 0, in_delta);
        const fp_vec size = k->n * fp_exp(k->t * tau.log) * series_integer_power(delta, k->d);
        for (int i = 0; i < FP_SERIES_SIZE; i++)
            for (int j = 0; i + j < FP_SERIES_SIZE; j++)
                FP_JET_AT(sum, i, j) += size * in_tau[i] * in_delta[j];
    }
    return sum;
}

/* The ideal part, less its ln(1 + y), which would swamp a dilute gas's residual part. */
FP_OUTLINE fp_jet fp_series_ideal(const fp_equation *equation, fp_vec T, fp_vec rho)
{
    const fp_ideal_gas *gas = &equation->ideal;
    const fp_tau tau = fp_reduce(equation, T);
    fp_vec series[FP_SERIES_SIZE] = {gas->a1 + gas->log_tau * tau.log +
                                     fp_log(fp_delta(equation, rho))};
    for (int k = 1; k < FP_SERIES_SIZE; k++)
        series[k] = fp_splat(gas->log_tau / (k % 2 ? k : -k));
    series_add_power(series, (gas->a2 + gas->tau_log_tau * tau.log) * tau.value, 1);
    static const double times_log[FP_SERIES_SIZE] = {0, 1, 1.0 / 2, -1.0 / 6,
                                                     1.0 / 12}; /* (1 + x) ln(1 + x) */
    for (int k = 1; k < FP_SERIES_SIZE; k++)
        series[k] += gas->tau_log_tau * times_log[k] * tau.value;
    for (int k = 1; k <= 3; k++)
        series_add_power(series, gas->inverse[k - 1] * series_integer_power(tau.inverse, k), -k);
    for (const struct fp_ideal_power *k = gas->power; k != gas->power + gas->powers; k++)
        series_add_power(series, k->n * fp_exp(k->t * tau.log), k->t);
    for (const struct fp_planck_einstein *k = gas->planck_einstein;
         k != gas->planck_einstein + gas->planck_einsteins; k++) {
        const fp_vec v = k->theta * tau.value, boltzmann = k->c * fp_exp(-v),
                     occupancy = boltzmann / (1.0 - boltzmann);
        const fp_vec variance = k->n * v * v * occupancy * (1.0 + occupancy);
        series[0] += k->n * fp_log(1.0 - boltzmann);
        series[1] += k->n * v * occupancy;
        series[2] -= variance / 2.0;
        series[3] += variance * v * (1.0 + 2.0 * occupancy) / 6.0;
        series[4] -= variance * v * v * (1.0 + 6.0 * occupancy * (1.0 + occupancy)) / 24.0;
    }
    fp_jet jet = {0};
    for (int k = 0; k < FP_SERIES_SIZE; k++)
        FP_JET_AT(jet, k, 0) = series[k];
    return jet;
}

#endif
