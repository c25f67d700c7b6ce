/* The flash of one state, for all that the vector stages leave. It finds every answer, or the cause
 * of there being none. */
#ifndef FP_FLASH_SOLVE_H
#define FP_FLASH_SOLVE_H

#include "flash/request.h"
#include "flash/roots.h"

/* Returns the status. On entry the state's T and rho are a guess, or NaN. `roots` gets what was
 * found, for an explanation. */
int fp_solve(const fp_request *request, double input1, double input2, fp_state *state,
             fp_roots *roots);

/* The status of two inputs, each by itself. */
int fp_check_inputs(const fp_request *request, double input1, double input2);

/* Whether a state is in the imposed phase. From Tc up, liquid and gas are alike. */
bool fp_in_phase(const fp_request *request, const fp_state *state);

/* The lanes in which the equation is clearly stable. Hotter than its range, its pressure must also
 * rise with T: where it does not, other states have the same inputs. */
FP_INLINE fp_mask fp_is_physical(const fp_fluid *fluid, fp_vec T, const fp_thermo *e)
{
    return fp_above(e->cv, 0.0) & fp_gt(e->dp_drho, 1e-6 * fluid->equation.R * T) &
           (fp_above(e->T_dp_dT_over_rho, 0.0) | fp_le(T, fp_splat(fluid->T_search)));
}

#endif
