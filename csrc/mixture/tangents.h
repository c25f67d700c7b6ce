/* Find every root of a continuous function from its values and slopes. The function is a property
 * along an isotherm or an isochore, and has a kink wherever a phase forms.
 *
 * The caller adds the two ends, and then the samples that it is asked for. So many searches can
 * share each evaluation on the vector unit. */
#ifndef FP_MIXTURE_TANGENTS_H
#define FP_MIXTURE_TANGENTS_H

#include "flash/request.h"

enum { FP_MOST_TANGENTS = 128 };

typedef struct {
    double at;       /* delta on an isotherm, or T on an isochore */
    double f, slope; /* by ln at. f is NaN where there is no state. */
    /* T s on the scale of f, if it falls here and the rest of f rises; otherwise NaN. The rest of h
     * is the Gibbs energy and that of u the Helmholtz energy, which both rise with the density. */
    double falling;
    int phases;
    bool boils;       /* it has a vapour and a liquid */
    bool has_stalled; /* Newton's step to it gained little */
    int order;        /* how many samples came before it */
} fp_tangent;

typedef struct {
    bool is_isotherm;
    bool has_light_gas; /* h can then rise in the gas, and fall from the dew point on */
    /* With FP_FIRST_ROOT or FP_LAST_ROOT the search ends at that root. */
    fp_root_choice wanted;
    double tolerance; /* a sample this near zero is a root */
    int count;
    fp_tangent sample[FP_MOST_TANGENTS]; /* by rising `at` */
} fp_tangents;

/* A sample that is wanted, between the one at `low` and the next. */
typedef struct {
    double at;
    int low;
    int source; /* the sample from which it is Newton's step, or -1 */
} fp_wanted_sample;

/* `wanted` may be NULL. */
void fp_tangents_add(fp_tangents *search, const fp_wanted_sample *wanted, fp_tangent sample);

/* Returns false when the search is complete. */
bool fp_tangents_next(const fp_tangents *search, fp_wanted_sample *wanted);

/* How many roots there are at least, by the changes of sign so far. */
int fp_tangents_crossings(const fp_tangents *search);

/* List at most `most` roots, by rising `at`. Returns their number. */
int fp_tangents_roots(const fp_tangents *search, int most, const fp_tangent **root);

#endif
