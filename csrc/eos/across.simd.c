/* The sums over an equation's terms at one state. Here a lane holds a term, and not a state: tau
 * and delta are the same in every lane, and the coefficients differ. equation.h has the terms. */
#include "eos/across.h"

#include "eos/helmholtz.h"
#include "eos/ideal.h"
#include "math/jet.h"

/* delta^0 to delta^15 */
typedef struct {
    fp_vec part[16 / FP_WIDTH];
} delta_powers;

FP_INLINE delta_powers powers_of(double delta)
{
    static const double has_bit[3][8] FP_ALIGNED = {
        {0, 1, 0, 1, 0, 1, 0, 1}, {0, 0, 1, 1, 0, 0, 1, 1}, {0, 0, 0, 0, 1, 1, 1, 1}};
    delta_powers powers = {{fp_splat(1.0)}};
    fp_vec square = fp_splat(delta); /* delta^(2^bit) */
    FP_UNROLL
    for (int bit = 0; bit < 4; bit++, square *= square) {
        const int parts = (1 << bit) / FP_WIDTH;
        if (!parts)
            powers.part[0] = fp_select(fp_above(fp_load(has_bit[bit % 3]), 0.0),
                                       powers.part[0] * square, powers.part[0]);
        FP_UNROLL
        for (int k = 0; k < parts; k++)
            powers.part[parts + k] = powers.part[k] * square;
    }
    return powers;
}

/* delta^exponent, for the whole numbers of a column. */
FP_INLINE fp_vec power_at(const delta_powers *powers, const double *exponent)
{
#if FP_WIDTH == 8
    const __m512i index = (__m512i)(fp_load(exponent) + 0x1p52);
    return _mm512_permutex2var_pd(powers->part[0], index, powers->part[1]);
#else
    fp_vec power = fp_splat(0.0);
    FP_UNROLL
    for (int lane = 0; lane < FP_WIDTH; lane++)
        FP_LANE(power, lane) = ((const double *)powers)[(int)exponent[lane]];
    return power;
#endif
}

FP_INLINE double sum_of_lanes(fp_vec v)
{
#if FP_WIDTH == 8
    return _mm512_reduce_add_pd(v);
#else
    double sum = FP_LANE(v, 0);
    for (int lane = 1; lane < FP_WIDTH; lane++)
        sum += FP_LANE(v, lane);
    return sum;
#endif
}

/* Add up the lanes of each of `count` vectors. */
FP_INLINE void sum_lanes(const fp_vec *vector, int count, double *sum)
{
    int k = 0;
    FP_UNROLL
    for (; k + FP_WIDTH <= count; k += FP_WIDTH) {
        fp_vec lanes[FP_WIDTH];
        fp_transpose(vector + k, lanes);
        FP_UNROLL
        for (int half = FP_WIDTH / 2; half; half /= 2) {
            FP_UNROLL
            for (int lane = 0; lane < half; lane++)
                lanes[lane] += lanes[lane + half];
        }
        fp_store(sum + k, lanes[0]);
    }
    FP_UNROLL
    for (; k < count; k++)
        sum[k] = sum_of_lanes(vector[k]);
}

/* One vector of terms, each n f(delta) g(tau): the terms from `i` on. */
#define COLUMN(name) fp_load(terms->name + i)

/* Without `shaped`, none of them has more than powers and exp(-g delta^l). */
FP_INLINE void add_terms(const fp_term_columns *terms, int i, bool shaped, fp_order order,
                         fp_vec tau, fp_vec log_tau, fp_vec delta, const delta_powers *powers,
                         fp_alpha *sum)
{
    const fp_vec none = fp_splat(-0.0); /* which the compiler may drop from a sum */
    helmholtz_shape f = {none, COLUMN(d), none, none}, g = {none, COLUMN(t), none, none};
    if (shaped) {
        f = helmholtz_gaussian(delta, COLUMN(eta), COLUMN(epsilon), COLUMN(d));
        g = helmholtz_gaussian(tau, COLUMN(beta), COLUMN(gamma), COLUMN(t));
        if (terms->b) {
            const fp_mask is_gao = fp_above(fp_abs(COLUMN(b)), 0.0);
            const helmholtz_shape gao =
                helmholtz_gao(tau, COLUMN(beta), COLUMN(gamma),
                              fp_select(is_gao, COLUMN(b), fp_splat(1.0)), COLUMN(t));
#define TAKE(m) g.m = fp_select(is_gao, gao.m, g.m)
            TAKE(log), TAKE(first), TAKE(second), TAKE(third);
#undef TAKE
        }
        if (terms->m)
            helmholtz_add_exponential(&g, COLUMN(g_tau), fp_exp(COLUMN(m) * log_tau), COLUMN(m));
    }
    helmholtz_add_exponential(&f, COLUMN(g), power_at(powers, terms->l + i), COLUMN(l));
    const fp_vec value =
        COLUMN(n) * power_at(powers, terms->d + i) * fp_exp(COLUMN(t) * log_tau + (f.log + g.log));
    const fp_alpha derivatives = helmholtz_term_derivatives(f, g);
    fp_alpha_add(order, sum, value, &derivatives);
}

FP_INLINE void sum_alpha(const fp_term_columns *terms, fp_order order, double tau, double log_tau,
                         double delta, bool entropy, double *alpha)
{
    const delta_powers powers = powers_of(delta);
    fp_alpha sum = {0};
    for (int i = 0; order != FP_ON_ISOTHERM && i < terms->planck_einsteins; i += FP_WIDTH) {
        const fp_vec x = COLUMN(theta) * tau, boltzmann = COLUMN(c) * fp_exp(-x);
        fp_planck_einstein_add(order, COLUMN(n_ideal), x, boltzmann, &sum);
        if (entropy)
            sum.a += COLUMN(n_ideal) * fp_log(1.0 - boltzmann);
    }
    int i = 0;
    for (; i < terms->count && i + FP_WIDTH <= terms->first_shaped; i += FP_WIDTH)
        add_terms(terms, i, false, order, fp_splat(tau), fp_splat(log_tau), fp_splat(delta),
                  &powers, &sum);
    for (; i < terms->count; i += FP_WIDTH)
        add_terms(terms, i, true, order, fp_splat(tau), fp_splat(log_tau), fp_splat(delta), &powers,
                  &sum);
    if (order == FP_ON_ISOTHERM) {
#define SUM(m) alpha[offsetof(fp_alpha, m) / sizeof(fp_vec)] = sum_of_lanes(sum.m)
        SUM(d), SUM(dd), SUM(ddd);
#undef SUM
        return;
    }
    const fp_vec members[] = {sum.a,  sum.d,   sum.dd,  sum.t,   sum.tt,
                              sum.dt, sum.ddd, sum.ddt, sum.dtt, sum.ttt};
    sum_lanes(members, order == FP_THIRD_ORDER ? 10 : 8, alpha);
}

#define DEFINE_SUM(name, order)                                                                    \
    static void name(const fp_term_columns *terms, double tau, double log_tau, double delta,       \
                     bool entropy, double *alpha)                                                  \
    {                                                                                              \
        sum_alpha(terms, order, tau, log_tau, delta, entropy, alpha);                              \
    }
DEFINE_SUM(on_isotherm, FP_ON_ISOTHERM)
DEFINE_SUM(to_second_order, FP_SECOND_ORDER)
DEFINE_SUM(to_third_order, FP_THIRD_ORDER)

/* The series. Each is in one variable x, which is dtau/tau or ddelta/delta. */

#define EACH_POWER(k, from) FP_UNROLL for (int k = from; k <= FP_JET_ORDER; k++)

typedef struct {
    fp_vec c[FP_JET_ORDER + 1];
} series;

/* sum + factor (1 + x)^exponent */
FP_INLINE series plus_binomial(series sum, fp_vec factor, fp_vec exponent)
{
    EACH_POWER(k, 0)
    {
        sum.c[k] += factor;
        factor *= (exponent - (double)k) * (1.0 / (k + 1));
    }
    return sum;
}

/* -width (v (1 + x) - centre)^2 */
FP_INLINE series gaussian_exponent(fp_vec v, fp_vec width, fp_vec centre)
{
    const fp_vec offset = v - centre;
    return (series){{-width * offset * offset, -2.0 * width * offset * v, -width * v * v}};
}

/* (1 + x)^exponent exp(log), over its value at x = 0. */
FP_INLINE series relative_factor(fp_vec exponent, series log)
{
    series exp = {{fp_splat(1.0)}}, product = plus_binomial((series){0}, fp_splat(1.0), exponent);
    const series power = product;
    EACH_POWER(k, 1)
    {
        FP_UNROLL
        for (int j = 1; j <= k; j++)
            exp.c[k] += (double)j / k * log.c[j] * exp.c[k - j];
        FP_UNROLL
        for (int j = 1; j <= k; j++)
            product.c[k] += power.c[k - j] * exp.c[j];
    }
    return product;
}

static void sum_series(const fp_term_columns *terms, double tau, double log_tau, double delta,
                       double *jet)
{
    const delta_powers powers = powers_of(delta);
    fp_jet sum = {0};
    for (int i = 0; i < terms->count; i += FP_WIDTH) {
        series log_f = gaussian_exponent(fp_splat(delta), COLUMN(eta), COLUMN(epsilon));
        series log_g = gaussian_exponent(fp_splat(tau), COLUMN(beta), COLUMN(gamma));
        if (terms->b) {
            const fp_mask is_gao = fp_above(fp_abs(COLUMN(b)), 0.0);
            series gao;
            fp_gao_exponent(FP_JET_ORDER, fp_splat(tau), COLUMN(beta), COLUMN(gamma),
                            fp_select(is_gao, COLUMN(b), fp_splat(1.0)), gao.c);
            EACH_POWER(k, 0)
            log_g.c[k] = fp_select(is_gao, gao.c[k], log_g.c[k]);
        }
        if (terms->m)
            log_g = plus_binomial(log_g, -COLUMN(g_tau) * fp_exp(COLUMN(m) * log_tau), COLUMN(m));
        log_f = plus_binomial(log_f, -COLUMN(g) * power_at(&powers, terms->l + i), COLUMN(l));
        const fp_vec value = COLUMN(n) * power_at(&powers, terms->d + i) *
                             fp_exp(COLUMN(t) * log_tau + (log_f.c[0] + log_g.c[0]));
        const series f = relative_factor(COLUMN(d), log_f), g = relative_factor(COLUMN(t), log_g);
        EACH_POWER(k, 0)
        {
            FP_UNROLL
            for (int j = 0; k + j <= FP_JET_ORDER; j++)
                FP_JET_AT(sum, k, j) += value * g.c[k] * f.c[j];
        }
    }
    sum_lanes(sum.c, FP_JET_SIZE(FP_JET_ORDER), jet);
}

FP_DEFINE_FOR_TARGET(fp_across, fp_across_terms,
                     {{[FP_ON_ISOTHERM] = on_isotherm,
                       [FP_SECOND_ORDER] = to_second_order,
                       [FP_THIRD_ORDER] = to_third_order},
                      sum_series});
