/* What the solvers for one state share. They need no table, and take any composition. */
#ifndef FP_MIXTURE_PROBLEM_H
#define FP_MIXTURE_PROBLEM_H

#include "mixture/lanes.h"
#include "mixture/split.h"
#include "simd/dispatch.h"

typedef struct {
    const fp_system *system;
    const double *z;
    const fp_lane_kernels *lanes;
    fp_mixture_range range;
    double T_reducing, v_reducing;
    double p_pseudo_critical; /* the mean of the components' critical pressures */
    /* A component is supercritical in the whole range. The envelope may then be open, and a line of
     * constant quality may turn anywhere. */
    bool has_light_gas;
    bool
        is_narrow; /* its components' critical temperatures are alike, and its envelope is simple */
    double T_volatile;     /* the lowest critical temperature among its main components */
    bool has_non_analytic; /* terms, which make the critical region rough */
    /* How many times the usual rounding the equation has, near its reducing state and in the cold
     * liquid. The terms of R22 cancel by several digits. */
    double roughness, cold_roughness;
    /* A negative cv does not make a state unstable. That lets a search along an isotherm pass
     * through such states; its answer must then be tested by fp_is_thermally_stable. */
    bool ignores_cv;
} fp_problem;

/* The range is the model's own, or with `extrapolate` the wider one. */
fp_problem fp_problem_of(const fp_system *system, const double *z, bool extrapolate);

/* At this distance between two phases, the rounding of Newton's method is about 1e-9. It grows as
 * the inverse cube of the distance, until fp_sharpen takes it out. */
static inline double fp_rounding_distance(const fp_problem *problem)
{
    return 0.02 * cbrt(problem->roughness);
}

/* The status of a state's T and p, to within their rounding. */
int fp_range_status(const fp_mixture_range *range, double T, double p);

/* Wilson's (1969) estimate of ln(y_i/x_i). `slope` gets its derivative by ln T. */
double fp_wilson(const fp_component *component, double T, double p, double *slope);

#endif
