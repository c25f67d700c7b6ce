/* The scalar end of a flash, which takes whatever the vector stages leave. */
#ifndef FP_MIXTURE_SOLVE_H
#define FP_MIXTURE_SOLVE_H

#include "mixture/flash.h"
#include "mixture/problem.h"

/* Parts of the flash on the widest target, for code that is compiled once. */
typedef struct {
    /* Settle those states of a block that the table can, and give the others a status. Where
     * `has_hint` is set, the `split` of one of those only lacks the test of stability. */
    void (*try_table)(const fp_mixture_request *request, fp_mixture_block *block, bool *has_hint);
    /* fp_slopes_of, for the solved states that have one phase. */
    void (*measure)(const fp_mixture_request *request, const fp_mixture_block *block,
                    fp_variable moved, const fp_variable variable[2], fp_sloped (*out)[2]);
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

/* Sort the answers, and give the status of the choice among them. */
int fp_choose_root(const fp_mixture_request *request, fp_mixture_roots *roots,
                   const fp_equilibrium **chosen);

/* Whether the pair is one without Q that may have several answers. */
static inline bool fp_may_need_scan(const fp_mixture_request *request)
{
    const int first = request->variable[0], second = request->variable[1];
    return first == FP_T ? second == FP_H || second == FP_U
                         : (first == FP_P && second == FP_D) || (first == FP_S && second == FP_T);
}

/* Whether a state of such a pair may: any of (T, H) and (T, U), and some of (P, D) and (S, T).
 * anomaly.c tells. */
bool fp_needs_scan(const fp_mixture_request *request, double first, double second);

/* A liquid at the highest pressure and near this T, which anomaly.c met; or NULL. */
const fp_equilibrium *fp_densest_near(const fp_mixture *mixture, double T);

/* Solve such states of a block by searching their lines: isolines.c. `roots` may be NULL, and
 * otherwise gets every answer of the one state. */
void fp_scan_states(const fp_mixture_request *request, fp_mixture_block *block, int count,
                    const uint8_t *index, fp_mixture_roots *roots);

#endif
