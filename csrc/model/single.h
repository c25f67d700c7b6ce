/* The short way for one state of a pure or pseudo-pure fluid.
 *
 * The first two functions return false for a state or an output that they cannot give at once. The
 * caller then makes a plan, which alone gives statuses. */
#ifndef FP_MODEL_SINGLE_H
#define FP_MODEL_SINGLE_H

#include "model/model.h"

typedef struct {
    /* frostprop_state, without a plan, for inputs that impose no phase and choose no root. */
    bool (*solve)(const frostprop_query *query, double input1, double input2, size_t count,
                  const frostprop_key *outputs, double *values);

    /* One output of a solved state. `memo` keeps what has been worked out about the last state that
     * it was used for, so that further outputs of that state cost little. It starts as `memo_size`
     * bytes of zeros, and must not be moved. */
    bool (*read)(const frostprop_query *query, const double *solved, void *memo, frostprop_key key,
                 double *value);
    size_t memo_size;

    /* The coefficients of fp_eos_ideal_series, or of fp_eos_residual_series. */
    void (*series)(const fp_equation *equation, double T, double rho, bool ideal, double *jet);
} fp_single;

/* By fp_target. Only those of one lane have any functions. */
extern const fp_single *const fp_singles[FP_TARGETS];

#endif
