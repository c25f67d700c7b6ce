/* The phases of one state, as the scalar solvers hold them. */
#ifndef FP_MIXTURE_PHASES_H
#define FP_MIXTURE_PHASES_H

#include "mixture/problem.h"

/* Some phases at one T and p, which together make up the feed. */
typedef struct {
    int count;
    fp_split split;
} fp_phases;

/* Solve for the targets from a guess, by at most `most` of Newton's steps. Returns how many it
 * took, or 0 if it failed. Shares may come out negative, and nothing is known of stability. */
int fp_converge(const fp_problem *problem, const fp_targets *targets, int most, fp_phases *phases);

/* Take most of the rounding out of two solved phases, if they are much alike: like_phases.c. */
void fp_sharpen(const fp_problem *problem, const fp_targets *targets, fp_split *solved);

/* Two of p, h, u and s, with their slopes by ln T on an isochore, or by ln rho on an isotherm. */
void fp_slopes_of(const fp_problem *problem, const fp_phases *phases, fp_variable moved,
                  const fp_variable variable[2], fp_sloped out[2]);

/* Remove the residuals of two like phases that are nearly solved, by the least move. Returns
 * the largest that it met last. */
double fp_polish(const fp_problem *problem, const fp_targets *targets, fp_phases *phases);

/* A variable of split.h, in phases whose `x`, `rho` and `p` are set. */
double fp_value_of(const fp_problem *problem, const fp_phases *phases, int variable);

/* Each phase by itself, without its `potential` and `distance`; and back again, with the most
 * volatile phase last. */
void fp_phases_to_list(const fp_problem *problem, const fp_phases *phases, fp_trial *list);
void fp_phases_from_list(const fp_problem *problem, double T, double p, int count,
                         const fp_trial *list, const double *share, fp_phases *phases);

/* The square of the distance between two phases, in density and composition. */
double fp_phase_distance(const fp_problem *problem, const fp_trial *a, const fp_trial *b);

/* The phase whose share is furthest below zero, or -1 if none is by more than rounding. */
int fp_absent_phase(const fp_problem *problem, const fp_phases *phases);

void fp_remove_phase(const fp_problem *problem, int absent, fp_phases *phases);

/* Whether the second of two phases is the more volatile. */
bool fp_has_vapour_last(const fp_problem *problem, const fp_phases *phases);

/* The variable that measures how far two phases are from a critical point. It is mostly the density
 * ratio, but a compressed gas can be as dense as the liquid beside it. */
int fp_critical_variable(const fp_problem *problem, double ratio, const double *ln_K);

/* Whether the phase k is a liquid: branch.h. So is any very dense phase, unless there is a light
 * gas. */
bool fp_phase_is_liquid(const fp_problem *problem, const fp_phases *phases, int k);

/* The phases of a solved state. */
void fp_phases_of(const fp_problem *problem, const fp_equilibrium *state, fp_phases *phases);

/* Write out solved phases. Shares that are negative by rounding become zero. */
void fp_equilibrium_of(const fp_problem *problem, const fp_phases *phases, fp_equilibrium *out);

#endif
