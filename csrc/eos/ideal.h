/* The ideal-gas part of the Helmholtz energy, common to the families. */
#ifndef FP_EOS_IDEAL_H
#define FP_EOS_IDEAL_H

#include "eos/thermo.h"

/* Add the derivatives of a term n ln(1 - b), where b = c exp(-x) and x = theta tau. With
 * ratio = x/(1 - b), the first by ln tau is n b ratio. */
FP_INLINE void fp_planck_einstein_add(fp_order order, fp_vec n, fp_vec x, fp_vec boltzmann,
                                      fp_alpha *sum)
{
    const fp_vec ratio = x * fp_recip(1.0 - boltzmann), rest = 1.0 - ratio;
    const fp_vec energy = boltzmann * ratio, slope = n * energy;
    sum->t += slope;
    sum->tt += slope * rest;
    if (order == FP_THIRD_ORDER)
        sum->ttt += slope * (rest * rest - ratio + ratio * energy);
}

/* fp_ideal_add, without the Planck-Einstein terms. */
FP_INLINE void fp_ideal_add_powers(const fp_ideal_gas *gas, fp_order order, int vectors,
                                   const fp_tau *tau, const fp_vec *delta, bool entropy,
                                   fp_alpha *sum)
{
    const bool third = order == FP_THIRD_ORDER;
    FP_EACH (v, vectors) {
        const fp_vec Tr = tau[v].inverse, linear = gas->a2 * tau[v].value;
        const fp_vec x1 = gas->inverse[0] * Tr, x2 = gas->inverse[1] * (Tr * Tr),
                     x3 = gas->inverse[2] * (Tr * Tr * Tr);
        sum[v].t += gas->log_tau + linear - (x1 + 2.0 * x2 + 3.0 * x3);
        sum[v].tt += linear + (x1 + 4.0 * x2 + 9.0 * x3);
        if (third)
            sum[v].ttt += linear - (x1 + 8.0 * x2 + 27.0 * x3);
        if (entropy)
            sum[v].a +=
                gas->a1 + linear + gas->log_tau * tau[v].log + (x1 + x2 + x3) + fp_log(delta[v]);
    }
    if (gas->tau_log_tau != 0)
        FP_EACH (v, vectors) {
            const fp_vec x = gas->tau_log_tau * tau[v].value;
            sum[v].a += x * tau[v].log;
            sum[v].t += x * (tau[v].log + 1.0);
            sum[v].tt += x * (tau[v].log + 2.0);
            if (third)
                sum[v].ttt += x * (tau[v].log + 3.0);
        }
    for (const struct fp_ideal_power *k = gas->power; k != gas->power + gas->powers; k++)
        FP_EACH (v, vectors) {
            const fp_vec x = k->n * fp_exp(k->t * tau[v].log);
            sum[v].a += x;
            sum[v].t += k->t * x;
            sum[v].tt += k->t * k->t * x;
            if (third)
                sum[v].ttt += k->t * k->t * k->t * x;
        }
}

/* Add the ideal part to the derivatives by tau, and with `entropy` to `a`. */
FP_INLINE void fp_ideal_add(const fp_ideal_gas *gas, fp_order order, int vectors, const fp_tau *tau,
                            const fp_vec *delta, bool entropy, fp_alpha *sum)
{
    fp_ideal_add_powers(gas, order, vectors, tau, delta, entropy, sum);
    for (const struct fp_planck_einstein *k = gas->planck_einstein;
         k != gas->planck_einstein + gas->planck_einsteins; k++) {
        fp_vec boltzmann[FP_BATCH];
        FP_EACH (v, vectors)
            boltzmann[v] = k->c * fp_exp(-k->theta * tau[v].value);
        FP_EACH (v, vectors)
            fp_planck_einstein_add(order, fp_splat(k->n), k->theta * tau[v].value, boltzmann[v],
                                   sum + v);
        if (entropy)
            FP_EACH (v, vectors)
                sum[v].a += k->n * fp_log(1.0 - boltzmann[v]);
    }
}

/* The ideal gas's cp [J/(kg K)]. */
FP_INLINE fp_vec fp_ideal_cp(const fp_equation *equation, fp_vec T)
{
    const fp_tau tau = fp_reduce(equation, T);
    fp_alpha ideal = {0};
    /* Without the entropy delta is not read, and T stands in for it. */
    fp_ideal_add(&equation->ideal, FP_SECOND_ORDER, 1, &tau, &T, false, &ideal);
    return equation->R * (1.0 + ideal.t - ideal.tt);
}

#endif
