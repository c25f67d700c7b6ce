/* Every state on an isoline at which a variable has a target value.
 *
 * An isoline is the line of states on which one variable is fixed, such as an isobar. It is a
 * function of one parameter, t. The residual is the sought variable less its target. A scan goes
 * over grid points of t, and brackets each change of the residual's sign. */
#ifndef FP_FLASH_ROOTS_H
#define FP_FLASH_ROOTS_H

#include "equilibrium/range.h"

#define FP_MAX_ROOTS 8

typedef struct {
    int count;
    fp_state root[FP_MAX_ROOTS]; /* in the order of rising T, and then rising p */
    fp_state nearest;            /* the grid point with the smallest residual, for a refusal */
    double residual;             /* and that residual */
    /* Unless this is NULL, a scan finds no roots, and lists its breakpoints here instead. */
    struct fp_breakpoints *breakpoints;
} fp_roots;

/* A state on an isoline. */
typedef struct {
    double t;
    double residual, slope; /* the residual, and its derivative by t */
    fp_state state;
} fp_sample;

typedef struct fp_isoline {
    fp_sample (*at)(struct fp_isoline *isoline, double t);
    const fp_fluid *fluid;
    double fixed; /* the value of the variable that is constant on it */
    fp_variable sought;
    double target;
    double t_scale; /* the change of t that alters the state wholly; 0 if that is t itself */
    fp_side side;   /* of the dome, for an isobar */
    double rho;     /* and its last density, as the guess for the next */
} fp_isoline;

void fp_roots_clear(fp_roots *roots);

/* Add a root, unless one within 1e-9 in T and rho is there, or the list is full. */
void fp_roots_add(fp_roots *roots, fp_state state);

/* The root between two samples whose residuals differ in sign. */
fp_sample fp_root_between(fp_isoline *isoline, fp_sample a, fp_sample b);

static inline bool fp_opposite(double a, double b) { return (a < 0 && b > 0) || (a > 0 && b < 0); }

/* The extremum between two samples whose slopes differ in sign. */
fp_sample fp_extremum_between(fp_isoline *isoline, fp_sample a, fp_sample b);

/* Whether the slope, which has one sign at both samples, may pass through zero and back between
 * them; with `near_root`, only near enough to a root to matter. Such an interval is halved, up to
 * FP_PAIR_HALVINGS times. */
bool fp_may_turn_twice(fp_sample a, fp_sample b, bool near_root);
enum { FP_PAIR_HALVINGS = 8 };

/* A sample is a root if its residual is within this of zero. */
double fp_tolerance_at(const fp_isoline *isoline, const fp_sample *sample, bool is_limit);

/* Which ends of a scan are limits of the range. Such an end also counts as a root if the true root
 * lies beyond it by no more than FP_RANGE_TOLERANCE. */
enum { FP_FIRST_IS_LIMIT = 1, FP_LAST_IS_LIMIT = 2, FP_BOTH_ARE_LIMITS = 3 };

/* Add the roots from the first grid point to the last. With only two points, the residual may turn
 * once between them. Where it may turn more often, the points must be close enough to show it. */
void fp_scan(fp_isoline *isoline, const fp_sample *grid, int points, int limits, fp_roots *roots);

static inline void fp_scan_between(fp_isoline *isoline, fp_sample first, fp_sample last, int limits,
                                   fp_roots *roots)
{
    fp_scan(isoline, (fp_sample[]){first, last}, 2, limits, roots);
}

#endif
