/* The scalar end of a flash, which takes whatever the vector stages leave. */
#ifndef FP_MIXTURE_SOLVE_H
#define FP_MIXTURE_SOLVE_H

#include "mixture/flash.h"
#include "mixture/problem.h"

/* The flash on the widest target, for code that is compiled once. */
typedef struct {
    void (*flash)(const fp_mixture_request *request, fp_mixture_block *block);
    /* h, u or s of each solved state. */
    void (*caloric)(const fp_mixture_request *request, const fp_mixture_block *block,
                    fp_variable variable, double *value);
} fp_block_kernels;

extern const fp_block_kernels *const fp_mixture_blocks[FP_TARGETS];

/* The fractions of a block's state. */
void fp_feed_of(const fp_mixture_request *request, const fp_mixture_block *block, int k, double *z);

/* The status of a state's inputs by themselves. */
int fp_input_status(const fp_mixture_request *request, const fp_problem *problem,
                    const double input[2]);

/* Solve a block's state, or refuse it. With `has_hint`, its `split` is a close guess. */
void fp_solve_alone(const fp_mixture_request *request, fp_mixture_block *block, int k,
                    bool has_hint);

/* Find the phases of a solved state on the envelope, which T and the density did not give. */
void fp_restore_alone(const fp_mixture_request *request, fp_mixture_block *block, int k);

/* Give a scan's root the request's inputs to their last digits. If two phases
 * cannot have them, it lies within rounding of the envelope, and becomes one.
 */
void fp_refine_root(const fp_mixture_request *request, const double *z, const double input[2],
                    fp_equilibrium *root);

/* Sort the answers, and give the status of the choice among them. */
int fp_choose_root(const fp_mixture_request *request, fp_mixture_roots *roots,
                   const fp_equilibrium **chosen);

/* Whether a pair without Q may have several answers: (T, H) and (T, U) always, and (P, D) and
 * (T, S) if there is much water, which is densest at 4 C. */
bool fp_needs_scan(const fp_mixture_request *request);

/* Solve such a block by scanning each state's line: isolines.c. `roots` may be NULL, and otherwise
 * gets the answers of the block's one state. */
void fp_scan_block(const fp_mixture_request *request, fp_mixture_block *block,
                   fp_mixture_roots *roots);

#endif
