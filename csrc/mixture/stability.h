/* The tangent-plane test of stability (Michelsen 1982), and the stable state at a given T and p. */
#ifndef FP_MIXTURE_STABILITY_H
#define FP_MIXTURE_STABILITY_H

#include "mixture/phases.h"

/* A phase that is unstable by less than this, and whose split cannot be solved, lies so near a
 * critical point that the split is lost in rounding. */
#define FP_NEGLIGIBLE_DISTANCE 1e-11

/* The outcome of a test. */
typedef struct {
    fp_trial known[FP_MOST_PHASES]; /* the phases under test */
    /* The two distinct other phases that lie lowest over their tangent plane. The distance of one
     * that was not found is infinite. */
    fp_trial lowest[2];
    bool is_stable;
    /* A status, if no further fluid phase would make it stable: it would hold ice, or its heat
     * capacity is negative. `lowest` then means nothing. */
    int refusal;
} fp_stability;

void fp_test_stability(const fp_problem *problem, const fp_phases *phases, fp_stability *test);

/* Whether cv is positive, with the phases held as they are. */
bool fp_is_thermally_stable(const fp_problem *problem, const fp_phases *phases);

/* Whether every phase has a true root of the equation: branch.h. */
bool fp_are_on_branches(const fp_problem *problem, const fp_phases *phases);

/* The feed as one phase, on the branch of the liquid or of the vapour. Where that has no root, the
 * other's is given. The trial's fate tells whether there is any. */
void fp_homogeneous_roots(const fp_problem *problem, double T, double p, fp_trial root[2]);

/* From a guess, seek the stable state with these targets by Newton's method, adding and removing
 * phases. Returns false if the guess was too poor. The range is not checked. */
bool fp_settle(const fp_problem *problem, const fp_targets *targets, fp_phases *phases);

/* The stable state, from nothing: gibbs.c. Returns a status. */
int fp_flash_TP(const fp_problem *problem, double T, double p, fp_phases *phases);

/* Split one unstable phase whose lowest trial is much like it, as beside a critical point. Returns
 * false, and changes nothing, if the trial is not so or if that fails. */
bool fp_split_near_critical(const fp_problem *problem, const fp_targets *targets,
                            const fp_stability *test, fp_phases *phases);

/* If a stable state is at the very edge of the region with one more phase, add that, unshared. */
void fp_add_incipient(const fp_problem *problem, const fp_targets *targets,
                      const fp_stability *test, fp_phases *phases);

#endif
