/* A mixture as one imposed phase, on an isotherm along which h and u may turn. */
#ifndef FP_MIXTURE_METASTABLE_H
#define FP_MIXTURE_METASTABLE_H

#include "mixture/solve.h"

/* Follow the phase from a stable state of it, of molar density `rho`, into the envelope and as far
 * as it goes. Add the states on the way that have the targets, which are T and `sought`, unless
 * `roots` has them. */
void fp_add_metastable_roots(const fp_problem *problem, fp_side side, double T, double rho,
                             fp_variable sought, double target, fp_mixture_roots *roots);

#endif
