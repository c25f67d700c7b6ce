/* What some correlations ask of the equation's residual Helmholtz energy. */
#ifndef FP_TRANSPORT_RESIDUAL_H
#define FP_TRANSPORT_RESIDUAL_H

#include "eos/eos.h"
#include "transport/transport.h"

/* That of each state of the batch. */
FP_INLINE const fp_alpha *fp_own_residual(fp_transport_batch *batch)
{
    if (!batch->has_residual) {
        fp_vec T[FP_BATCH], rho[FP_BATCH];
        FP_EACH (v, batch->vectors) {
            T[v] = batch->state[v].T;
            rho[v] = batch->state[v].rho;
        }
        fp_eos_residual(&batch->fluid->equation, batch->vectors, T, rho, batch->residual);
    }
    batch->has_residual = true;
    return batch->residual;
}

#define FP_THIN_GAS 1e-12 /* [kg/m3] */

/* B + T dB/dT [m3/kg], which is the limit of -s_residual/(R rho) in the thin gas. */
FP_INLINE void fp_s_plus_slope(const fp_transport_batch *batch, fp_vec *slope)
{
    fp_vec T[FP_BATCH], rho[FP_BATCH];
    fp_alpha gas[FP_BATCH];
    FP_EACH (v, batch->vectors) {
        T[v] = batch->state[v].T;
        rho[v] = fp_splat(FP_THIN_GAS);
    }
    fp_eos_residual(&batch->fluid->equation, batch->vectors, T, rho, gas);
    FP_EACH (v, batch->vectors)
        slope[v] = (gas[v].a - gas[v].t) * (1 / FP_THIN_GAS);
}

#endif
