/* The Helmholtz energy around a state, as series in x = dtau/tau and y = ddelta/delta. */
#ifndef FP_PROPERTIES_SERIES_H
#define FP_PROPERTIES_SERIES_H

#include "properties/derivatives.h"

/* The series are those of eos/eos.h. SI units per kilogram. */
typedef struct {
    fp_vec T, rho, p;
    fp_vec R, T_reducing, v_reducing;
    /* There dp/drho is zero, and what is divided by its rounding would come out finite. */
    fp_mask is_critical;
    fp_jet residual, ideal;
} fp_expansion;

/* Move an expansion from the model's own reference state to the caller's. */
FP_INLINE void fp_expansion_shift(fp_expansion *at, fp_reference_state reference)
{
    const fp_vec shift = reference.h / (at->R * at->T);
    FP_JET_AT(at->ideal, 0, 0) += shift - reference.s / at->R;
    FP_JET_AT(at->ideal, 1, 0) += shift;
}

FP_INLINE void series_place(const fp_expansion *at, fp_local *phase)
{
    phase->T = at->T, phase->rho = at->rho, phase->p = at->p;
    phase->R = at->R, phase->T_reducing = at->T_reducing, phase->v_reducing = at->v_reducing;
}

/* The phase that an expansion describes, with all its slopes. */
FP_OUTLINE void fp_local_from_expansion(const fp_expansion *at, fp_local *phase)
{
    series_place(at, phase);
    fp_slopes_from_series(&at->residual, &at->ideal, &at->R, &at->T, &phase->slopes);
    fp_local_flatten(phase, at->is_critical);
}

/* The same, with its slopes up to `depth`. At the first order they come from `e`, and the series
 * are read only if some lane is `thin`. */
FP_OUTLINE void fp_local_at_depth(const fp_expansion *at, const fp_thermo *e,
                                  fp_reference_state reference, fp_mask thin, int depth,
                                  fp_local *phase)
{
    if (depth > 1) {
        fp_local_from_expansion(at, phase);
        return;
    }
    series_place(at, phase);
    fp_slopes_from_thermo(at->T, e, NULL, &phase->slopes);
    phase->slopes.s += reference.s;
    if (fp_any(thin)) {
        fp_slopes full;
        fp_slopes_from_series(&at->residual, &at->ideal, &at->R, &at->T, &full);
        fp_slopes_replace(thin, 1, 1, &full, &phase->slopes);
    }
    fp_local_flatten(phase, at->is_critical);
}

#endif
