/* The vector unit at the service of one state: its phases, or its trial phases, fill the lanes.
 * The arguments are plain numbers, so that code which is compiled once can call any target. */
#ifndef FP_MIXTURE_LANES_H
#define FP_MIXTURE_LANES_H

#include "mixture/system.h"
#include "simd/target.h"

#include <stdbool.h>

/* What became of a trial. */
typedef enum {
    FP_TRIAL_LOST,    /* it has no density, or did not converge */
    FP_TRIAL_SETTLED, /* it is at a stationary point */
    FP_TRIAL_KNOWN    /* it fell into one of the known phases */
} fp_trial_fate;

/* A phase that might form from the feed z, at a given T and p. */
typedef struct {
    double ln_K[FP_MOST_COMPONENTS]; /* ln(x_i/z_i); on entry, up to a constant */
    double ln_delta;                 /* on entry NaN, to start from the end of its branch */
    bool is_liquid;                  /* that branch. It turns to the other if this has no root. */

    double x[FP_MOST_COMPONENTS];
    double potential[FP_MOST_COMPONENTS]; /* ln(f_i/(x_i R T)) */
    double distance; /* of its Gibbs energy above the tangent plane, over R T */
    fp_trial_fate fate;
} fp_trial;

enum { FP_MOST_TRIALS = FP_MOST_COMPONENTS + 8 };

typedef struct {
    const fp_system *system;
    const double *z;
    double T, p;
    /* ln(f_i/(z_i R T)) of the state under test. If NULL, the compositions are fixed, only the
     * densities are sought, and `distance` is the Gibbs energy. */
    const double *plane;
    int known; /* the phases of that state */
    const fp_trial *known_phase;
    bool enters_loops; /* it may go where most equations have false roots */
    bool is_cautious;  /* a liquid's composition moves in short steps */
} fp_trial_task;

typedef struct {
    /* Move each trial to a minimum of its distance from the tangent plane (Michelsen 1982). */
    void (*settle)(const fp_trial_task *task, int count, fp_trial *trial);
    /* fp_phases_evaluate, with mu_by_n, for some fp_phase of width 1. */
    void (*evaluate)(const fp_system *system, int count, void *phase);
    /* Whether a density is a true root: branch.h. */
    bool (*is_on_branch)(const fp_system *system, const double *x, double T, double rho);
} fp_lane_kernels;

extern const fp_lane_kernels *const fp_mixture_lanes[FP_TARGETS];

#endif
