/* An equation at a single state, with the vector unit across its terms: a term to each lane.
 *
 * A single state runs at a width of one. eos.simd.c hands its sums over terms to the widest target,
 * so these functions take and give plain doubles. */
#ifndef FP_EOS_ACROSS_H
#define FP_EOS_ACROSS_H

#include "eos/thermo.h"
#include "simd/dispatch.h"

typedef struct {
    /* By fp_order: write the members of an fp_alpha. They are the sums of the residual terms and,
     * except on an isotherm, of the Planck-Einstein terms, which count in `a` only with `entropy`.
     */
    void (*alpha[3])(const fp_term_columns *terms, double tau, double log_tau, double delta,
                     bool entropy, double *alpha);

    /* Write the coefficients of an fp_jet: the residual terms, as eos/series.h expands them. */
    void (*series)(const fp_term_columns *terms, double tau, double log_tau, double delta,
                   double *jet);
} fp_across;

extern const fp_across *const fp_across_terms[FP_TARGETS];

/* Whether this target takes the equation across its terms. Two lanes would not repay it. */
FP_INLINE bool fp_goes_across(const fp_equation *equation)
{
    return FP_THIS_TARGET == FP_FUSED && equation->columns;
}

FP_INLINE const fp_across *fp_widest_across(void) { return fp_across_terms[fp_array_target()]; }

#endif
