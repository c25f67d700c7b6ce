/* The part of a term of Gao et al. (2023) that no other term has. Ammonia's equation uses it. */
#ifndef FP_EOS_GAO_H
#define FP_EOS_GAO_H

#include "eos/thermo.h"

/* 1/(beta (tau - gamma)^2 + b), as a series to this order in x = dtau/tau. Its product with the
 * quadratic is 1, so each coefficient follows from the two before it. */
FP_INLINE void fp_gao_exponent(int order, fp_vec tau, fp_vec beta, fp_vec gamma, fp_vec b,
                               fp_vec *series)
{
    const fp_vec offset = tau - gamma;
    series[0] = fp_recip(beta * offset * offset + b);
    const fp_vec scale = -beta * tau * series[0];
    series[1] = scale * 2.0 * offset * series[0];
    FP_UNROLL
    for (int i = 2; i <= order; i++)
        series[i] = scale * (2.0 * offset * series[i - 1] + tau * series[i - 2]);
}

#endif
