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

#define SERIES_EACH(k, from, to) FP_UNROLL for (int k = from; k < FP_SERIES_SIZE; k++) if (k <= to)

/* Add factor (1 + x)^exponent to a series in x. */
FP_INLINE void series_add_power(fp_vec *series, fp_vec factor, double exponent)
{
    double binomial = 1;
    SERIES_EACH (k, 0, FP_JET_ORDER) {
        series[k] += binomial * factor;
        binomial *= (exponent - k) * (1.0 / (k + 1));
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

/* (1 + x)^exponent exp(log), where log[0] counts as 0. */
FP_INLINE void series_of_factor(double exponent, const fp_vec *log, fp_vec *series)
{
    fp_vec exp[FP_SERIES_SIZE] = {fp_splat(1.0)}, power[FP_SERIES_SIZE] = {0};
    SERIES_EACH (k, 1, FP_JET_ORDER)
        SERIES_EACH (j, 1, k)
            exp[k] += (double)j / k * log[j] * exp[k - j];
    series_add_power(power, fp_splat(1.0), exponent);
    SERIES_EACH (k, 0, FP_JET_ORDER) {
        series[k] = power[k];
        SERIES_EACH (j, 1, k)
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

/* Add `size` times the product of a series in x and a series in y. */
FP_INLINE void series_add_product(fp_jet *sum, fp_vec size, const fp_vec *in_x, const fp_vec *in_y)
{
    SERIES_EACH (i, 0, FP_JET_ORDER)
        SERIES_EACH (j, 0, FP_JET_ORDER - i)
            FP_JET_AT(*sum, i, j) += size * in_x[i] * in_y[j];
}

/* Whether a term's exponential depends on tau, or is a Gaussian. */
FP_INLINE bool series_is_general(const fp_term *k)
{
    return k->beta != 0 || k->eta != 0 || k->m != 0 || k->b != 0;
}

FP_OUTLINE void series_add_general_term(const fp_term *k, const fp_tau *tau, const fp_vec *power,
                                        fp_jet *restrict sum)
{
    fp_vec in_tau[FP_SERIES_SIZE], in_delta[FP_SERIES_SIZE];
    fp_vec log_in_tau[FP_SERIES_SIZE] = {0}, log_in_delta[FP_SERIES_SIZE] = {0};
    if (k->b != 0)
        fp_gao_exponent(FP_JET_ORDER, tau->value, fp_splat(k->beta), fp_splat(k->gamma),
                        fp_splat(k->b), log_in_tau);
    else
        series_of_gaussian(tau->value, k->beta, k->gamma, log_in_tau);
    series_of_gaussian(power[1], k->eta, k->epsilon, log_in_delta);
    if (k->m != 0)
        series_add_power(log_in_tau, -k->g_tau * fp_exp(k->m * tau->log), k->m);
    if (k->l)
        series_add_power(log_in_delta, -k->g * power[k->l], k->l);
    series_of_factor(k->t, log_in_tau, in_tau);
    series_of_factor(k->d, log_in_delta, in_delta);
    const fp_vec size =
        k->n * power[k->d] * fp_exp(k->t * tau->log + log_in_tau[0] + log_in_delta[0]);
    series_add_product(sum, size, in_tau, in_delta);
}

/* Add the terms from `first` on that share its factor exp(-g delta^l), and return the next. */
FP_OUTLINE const fp_term *series_add_group(const fp_term *first, const fp_term *end,
                                           const fp_tau *tau, const fp_vec *power,
                                           fp_jet *restrict sum)
{
    fp_jet group = {0};
    const fp_term *k = first;
    for (; k != end && k->l == first->l && k->g == first->g && !series_is_general(k); k++) {
        fp_vec in_tau[FP_SERIES_SIZE] = {0}, in_delta[FP_SERIES_SIZE] = {0};
        series_add_power(in_tau, k->n * fp_exp(k->t * tau->log), k->t);
        series_add_power(in_delta, power[k->d], k->d);
        series_add_product(&group, fp_splat(1.0), in_tau, in_delta);
    }
    fp_vec log[FP_SERIES_SIZE] = {0}, factor[FP_SERIES_SIZE];
    if (first->l)
        series_add_power(log, -first->g * power[first->l], first->l);
    series_of_factor(0, log, factor);
    const fp_vec size = fp_exp(log[0]);
    SERIES_EACH (i, 0, FP_JET_ORDER)
        SERIES_EACH (j, 0, FP_JET_ORDER - i)
            SERIES_EACH (m, 0, j)
                FP_JET_AT(*sum, i, j) += size * factor[m] * FP_JET_AT(group, i, j - m);
    return k;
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
    fp_vec power[FP_MAX_D + 1] = {fp_splat(1.0), delta};
    FP_UNROLL
    for (int d = 2; d <= FP_MAX_D; d++)
        power[d] = power[d / 2] * power[d - d / 2];
    for (const fp_term *k = equation->term, *end = k + equation->terms; k != end;)
        if (series_is_general(k))
            series_add_general_term(k++, &tau, power, &sum);
        else
            k = series_add_group(k, end, &tau, power, &sum);
    return sum;
}

/* The ideal part, less its ln(1 + y), which would swamp a dilute gas's residual part. */
FP_OUTLINE fp_jet fp_series_ideal(const fp_equation *equation, fp_vec T, fp_vec rho)
{
    const fp_ideal_gas *gas = &equation->ideal;
    const fp_tau tau = fp_reduce(equation, T);
    fp_vec series[FP_SERIES_SIZE] = {gas->a1 + gas->log_tau * tau.log +
                                     fp_log(fp_delta(equation, rho))};
    SERIES_EACH (k, 1, FP_JET_ORDER)
        series[k] = fp_splat(gas->log_tau / (k % 2 ? k : -k));
    series_add_power(series, (gas->a2 + gas->tau_log_tau * tau.log) * tau.value, 1);
    static const double times_log[FP_SERIES_SIZE] = {0, 1, 1.0 / 2, -1.0 / 6,
                                                     1.0 / 12}; /* (1 + x) ln(1 + x) */
    SERIES_EACH (k, 1, FP_JET_ORDER)
        series[k] += gas->tau_log_tau * times_log[k] * tau.value;
    SERIES_EACH (k, 1, 3)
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
        series[2] -= 0.5 * variance;
        series[3] += variance * v * (1.0 + 2.0 * occupancy) * (1.0 / 6);
        series[4] -= variance * v * v * (1.0 + 6.0 * occupancy * (1.0 + occupancy)) * (1.0 / 24);
    }
    fp_jet jet = {0};
    SERIES_EACH (k, 0, FP_JET_ORDER)
        FP_JET_AT(jet, k, 0) = series[k];
    return jet;
}

#endif
