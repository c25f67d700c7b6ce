/* A state of a mixture, with all its phases. Units are SI, per mole. */
#ifndef FP_MIXTURE_EQUILIBRIUM_H
#define FP_MIXTURE_EQUILIBRIUM_H

#include "flash/request.h"
#include "mixture/system.h"

enum { FP_MOST_PHASES = 4 };

/* The range ends here [Pa], so that no density underflows. */
#define FP_LOWEST_PRESSURE 1e-60

/* The variables of fp_variable, where FP_Q is by mole; and one more. */
enum { FP_Q_BY_MASS = FP_VARIABLES };

typedef struct {
    double share; /* of the moles */
    double rho, x[FP_MOST_COMPONENTS];
} fp_coexisting;

typedef struct {
    /* Of the whole. Q is the vapour's share of the moles: -1 in one phase, and 0 in two liquids. */
    fp_state bulk;
    /* At a bubble or a dew point there are two, and one has no share. */
    int phases;
    bool has_vapour; /* if so, it is the last phase. Liquids stand by falling mass density. */
    fp_coexisting phase[FP_MOST_PHASES];
} fp_equilibrium;

typedef struct {
    double value, slope;
} fp_sloped;

#endif
