/* The flash of a mixture: from an input pair to the stable state. Units are SI, per mole, on the
 * model's own reference state. */
#ifndef FP_MIXTURE_FLASH_H
#define FP_MIXTURE_FLASH_H

#include "mixture/equilibrium.h"

typedef struct {
    const fp_mixture *mixture;
    int variable[2]; /* in the order of fp_request; FP_Q_BY_MASS stands where FP_Q does */
    fp_options options;
    /* Each state has its own fractions. The mixture's then only speed up those that are near. */
    bool has_fractions;
    /* It is a call for a single state, which builds no table until the mixture has had many. */
    bool is_single;
} fp_mixture_request;

enum { FP_MIXTURE_BLOCK = 128, FP_MIXTURE_PADDED = FP_MIXTURE_BLOCK + 8 };

/* Some states. No array needs filling beyond `count`. */
typedef struct {
    double input[2][FP_MIXTURE_PADDED];
    /* Read only if the request has fractions: they sum to 1, and two or more are above 0. */
    double z[FP_MOST_COMPONENTS][FP_MIXTURE_PADDED];
    /* As in fp_equilibrium; NaN where there is a status. */
    double T[FP_MIXTURE_PADDED], rho[FP_MIXTURE_PADDED], p[FP_MIXTURE_PADDED], Q[FP_MIXTURE_PADDED];
    /* The caller sets these. A state whose status is not 0 is left out. */
    uint8_t status[FP_MIXTURE_PADDED];
    int count;
    fp_equilibrium split[FP_MIXTURE_BLOCK]; /* set only where Q >= 0 */
} fp_mixture_block;

static inline void fp_block_set(fp_mixture_block *block, int k, const fp_state *state)
{
    block->T[k] = state->T, block->rho[k] = state->rho;
    block->p[k] = state->p, block->Q[k] = state->Q;
}

static inline void fp_block_refuse(fp_mixture_block *block, int k, int status)
{
    fp_block_set(block, k, &FP_NO_STATE);
    block->status[k] = (uint8_t)status;
}

/* Every answer of a pair of inputs, by rising T and then rising p. */
enum { FP_MOST_MIXTURE_ROOTS = 6 };
typedef struct {
    int count;
    fp_equilibrium root[FP_MOST_MIXTURE_ROOTS];
} fp_mixture_roots;

#define fp_mixture_flash FP_SIMD(fp_mixture_flash)
#define fp_mixture_restore FP_SIMD(fp_mixture_restore)

/* Solve a block from its `input`. It checks the inputs and the range. */
void fp_mixture_flash(const fp_mixture_request *request, fp_mixture_block *block);

/* Set `split` again, for states that were solved before, from their T, rho, p and Q. The request's
 * variables are not read. */
void fp_mixture_restore(const fp_mixture_request *request, fp_mixture_block *block);

/* For messages: solve one state of the fractions z, and list its answers. Returns its status. */
int fp_mixture_solve(const fp_mixture_request *request, const double *z, const double input[2],
                     fp_mixture_roots *roots);

/* Trace the line of the mixture on which the quality is Q, from its cold end toward the critical
 * point, as far as it is stable and in range. Returns how many points it wrote. */
enum { FP_MOST_LINE_POINTS = 400 };
int fp_mixture_line(const fp_mixture *mixture, double Q, fp_equilibrium line[FP_MOST_LINE_POINTS]);

/* The critical point of liquid and vapour. Returns false if there is none in range. */
bool fp_critical_point_of(const fp_system *system, const double *z, fp_state *critical);

#endif
