/* The residual part of the multiparameter Helmholtz equations (Span 2000). equation.h has the
 * terms. They know no fluid: each function takes tau and delta, and gives derivatives of alpha. */
#ifndef FP_EOS_HELMHOLTZ_H
#define FP_EOS_HELMHOLTZ_H

#include "eos/gao.h"
#include "eos/thermo.h"

/* power[d] = delta^d */
FP_INLINE void helmholtz_delta_powers(const fp_helmholtz *eq, fp_vec delta, fp_vec *power)
{
    const fp_vec square = delta * delta;
    fp_vec even = fp_splat(1.0), odd = delta;
    for (int d = 0; d <= eq->max_d; d += 2) {
        power[d] = even;
        power[d + 1] = odd;
        even *= square;
        odd *= square;
    }
}

/* A Gaussian term is n f(delta) g(tau). This is ln f or ln g, and its first three derivatives by
 * the logarithm of its variable. */
typedef struct {
    fp_vec log, first, second, third;
} helmholtz_shape;

/* Of v^exponent exp(-width (v - centre)^2). The member `log` lacks the power of v. */
FP_INLINE helmholtz_shape helmholtz_gaussian(fp_vec v, fp_vec width, fp_vec centre, fp_vec exponent)
{
    const fp_vec offset = v - centre, minus_2_width_v = -2.0 * width * v;
    return (helmholtz_shape){-width * offset * offset, exponent + minus_2_width_v * offset,
                             minus_2_width_v * (offset + v), minus_2_width_v * (offset + 3.0 * v)};
}

/* Multiply the factor by exp(-g v^m). `power` is v^m. */
FP_INLINE void helmholtz_add_exponential(helmholtz_shape *shape, fp_vec g, fp_vec power, fp_vec m)
{
    shape->log -= g * power;
    shape->first -= g * m * power;
    shape->second -= g * m * m * power;
    shape->third -= g * m * m * m * power;
}

/* Likewise, of a term of Gao et al. in tau. */
FP_INLINE helmholtz_shape helmholtz_gao(fp_vec tau, fp_vec beta, fp_vec gamma, fp_vec b, fp_vec t)
{
    fp_vec c[4];
    fp_gao_exponent(3, tau, beta, gamma, b, c);
    return (helmholtz_shape){c[0], t + c[1], c[1] + 2.0 * c[2], c[1] + 6.0 * (c[2] + c[3])};
}

FP_INLINE helmholtz_shape helmholtz_term_in_tau(const fp_term *k, const fp_tau *tau)
{
    const fp_vec beta = fp_splat(k->beta), gamma = fp_splat(k->gamma), t = fp_splat(k->t);
    helmholtz_shape shape = k->b != 0 ? helmholtz_gao(tau->value, beta, gamma, fp_splat(k->b), t)
                                      : helmholtz_gaussian(tau->value, beta, gamma, t);
    shape.log += k->t * tau->log;
    if (k->m != 0)
        helmholtz_add_exponential(&shape, fp_splat(k->g_tau), fp_exp(k->m * tau->log),
                                  fp_splat(k->m));
    return shape;
}

/* Its `log` leaves out d ln delta, since that power is at hand. */
FP_INLINE helmholtz_shape helmholtz_term_in_delta(const fp_term *k, const fp_vec *power)
{
    helmholtz_shape shape =
        helmholtz_gaussian(power[1], fp_splat(k->eta), fp_splat(k->epsilon), fp_splat(k->d));
    if (k->l)
        helmholtz_add_exponential(&shape, fp_splat(k->g), power[k->l], fp_splat(k->l));
    return shape;
}

/* An isotherm's factors are the table of powers of tau, which has this many slots. After it comes
 * ln g(tau) of each Gaussian term. */
FP_INLINE int helmholtz_slots(const fp_helmholtz *eq) { return 2 + eq->exponents + eq->products; }

FP_INLINE void helmholtz_prepare(const fp_helmholtz *eq, fp_order order, int vectors,
                                 const fp_tau *tau, fp_isotherm *isotherm)
{
    FP_EACH (v, vectors) {
        isotherm[v].factor[0] = fp_splat(1.0);
        isotherm[v].factor[1] = tau[v].value;
    }
    for (int k = 0; k < eq->exponents; k++)
        FP_EACH (v, vectors)
            isotherm[v].factor[2 + k] = fp_exp(eq->exponent[k] * tau[v].log);
    for (int k = 0, slot = 2 + eq->exponents; k < eq->products; k++, slot++) {
        const int left = eq->product[k][0], right = eq->product[k][1];
        FP_EACH (v, vectors)
            isotherm[v].factor[slot] = isotherm[v].factor[left] * isotherm[v].factor[right];
    }
    for (int k = 0; order == FP_ON_ISOTHERM && k < eq->gaussians; k++)
        FP_EACH (v, vectors)
            isotherm[v].factor[helmholtz_slots(eq) + k] =
                helmholtz_term_in_tau(eq->gaussian + k, tau + v).log;
}

/* The derivatives of a Gaussian term, divided by its value. */
FP_INLINE fp_alpha helmholtz_term_derivatives(helmholtz_shape d, helmholtz_shape t)
{
    const fp_vec dd = d.first * d.first + d.second, tt = t.first * t.first + t.second;
    return (fp_alpha){.a = fp_splat(1.0),
                      .d = d.first,
                      .dd = dd,
                      .t = t.first,
                      .tt = tt,
                      .dt = d.first * t.first,
                      .ddd = d.first * (dd + 2.0 * d.second) + d.third,
                      .ddt = dd * t.first,
                      .dtt = d.first * tt,
                      .ttt = t.first * (tt + 2.0 * t.second) + t.third};
}

/* The sum of a group of power terms, without their factor exp(-g delta^l). */
FP_INLINE fp_alpha helmholtz_power_terms(const fp_power_term *k, int count, const fp_vec *slot,
                                         const fp_vec *power)
{
    fp_alpha g = {0};
    for (const fp_power_term *end = k + count; k != end; k++) {
        const fp_vec x = slot[k->slot] * power[k->d];
#define ADD(m) g.m += k->n.m * x
        FP_ALPHA_MEMBERS(FP_THIRD_ORDER, ADD);
#undef ADD
    }
    return g;
}

/* Derivatives of g(tau, delta) exp(-rate delta^l), by the product rule. The caller multiplies by
 * the exponential. */
FP_INLINE fp_alpha helmholtz_times_exponential(fp_alpha g, double rate, double l, fp_vec delta_to_l)
{
    const fp_vec w = -rate * l * delta_to_l, wl = w + l;
    return (fp_alpha){.a = g.a,
                      .t = g.t,
                      .tt = g.tt,
                      .ttt = g.ttt,
                      .d = g.d + w * g.a,
                      .dt = g.dt + w * g.t,
                      .dtt = g.dtt + w * g.tt,
                      .dd = g.dd + w * (2.0 * g.d + wl * g.a),
                      .ddt = g.ddt + w * (2.0 * g.dt + wl * g.t),
                      .ddd = g.ddd + w * (3.0 * (g.dd + wl * g.d) + (wl * wl + l * w) * g.a)};
}

/* Add the residual part to `sum`. `isotherm` is from helmholtz_prepare. FP_ON_ISOTHERM does not
 * read `tau`. */
FP_INLINE void helmholtz_add(const fp_helmholtz *eq, fp_order order, int vectors, const fp_tau *tau,
                             const fp_isotherm *isotherm, const fp_vec *delta,
                             fp_alpha *restrict sum)
{
    fp_vec power[FP_BATCH][FP_MAX_D + 2], scale[FP_BATCH];
    scale[0] = fp_splat(0.0); /* never read, but gcc cannot tell that at a width of one */
    FP_EACH (v, vectors)
        helmholtz_delta_powers(eq, delta[v], power[v]);

    for (int b = 0; b < eq->gaussians; b++) {
        const fp_term *k = eq->gaussian + b;
        helmholtz_shape d[FP_BATCH], t[FP_BATCH];
        FP_EACH (v, vectors) {
            d[v] = helmholtz_term_in_delta(k, power[v]);
            if (order != FP_ON_ISOTHERM)
                t[v] = helmholtz_term_in_tau(k, tau + v);
            scale[v] =
                d[v].log +
                (order == FP_ON_ISOTHERM ? isotherm[v].factor[helmholtz_slots(eq) + b] : t[v].log);
        }
        FP_EACH (v, vectors)
            scale[v] = k->n * power[v][k->d] * fp_exp(scale[v]);
        FP_EACH (v, vectors) {
            const fp_alpha derivatives =
                helmholtz_term_derivatives(d[v], order == FP_ON_ISOTHERM ? d[v] : t[v]);
            fp_alpha_add(order, sum + v, scale[v], &derivatives);
        }
    }
    const fp_power_term *k = eq->power;
    for (const struct fp_group *group = eq->group; group != eq->group + eq->groups; group++) {
        const int l = group->l;
        const double rate = group->g;
        if (l)
            FP_EACH (v, vectors)
                scale[v] = fp_exp(-rate * power[v][l]);
        FP_EACH (v, vectors) {
            fp_alpha g = helmholtz_power_terms(k, group->count, isotherm[v].factor, power[v]);
            if (l)
                g = helmholtz_times_exponential(g, rate, l, power[v][l]);
            fp_alpha_add(order, sum + v, l ? scale[v] : fp_splat(1.0), &g);
        }
        k += group->count;
    }
}

#endif
