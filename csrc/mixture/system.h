/* The multi-fluid Helmholtz model as data (Kunz and Wagner 2012). Units are SI, per mole.
 *
 *     a/(R T) = sum x_i [alpha0_i(T, rho) + ln x_i] + alphar(tau, delta, x)
 *     alphar  = sum x_i alphar_i(tau, delta) + sum_{i<j} x_i x_j F_ij alphar_ij(tau, delta)
 *
 * with tau = T_r(x)/T and delta = rho v_r(x). Each reducing function, Y = T_r or v_r, is
 *
 *     Y = sum x_i^2 Y_i + sum_{i<j} 2 beta gamma Y_ij x_i x_j (x_i + x_j)/(beta^2 x_i + x_j)
 */
#ifndef FP_MIXTURE_SYSTEM_H
#define FP_MIXTURE_SYSTEM_H

#include "equilibrium/cache.h"
#include "properties/pure_fluid.h"

#include <stdbool.h>
#include <string.h>

enum {
    FP_MOST_COMPONENTS = 21,
    FP_MOST_PAIRS = FP_MOST_COMPONENTS * (FP_MOST_COMPONENTS - 1) / 2,
    FP_MOST_DEPARTURES = 32
};

/* The two reducing functions. */
typedef enum { FP_T_REDUCING, FP_V_REDUCING } fp_reducing;

typedef struct {
    const char *name;          /* without its prefix */
    const fp_pure_fluid *pure; /* its equation is an FP_HELMHOLTZ, and has no blend */
    double molar_mass;         /* [kg/mol] */
    double reducing[2];        /* by fp_reducing [K, m3/mol] */
    double ideal_scale;        /* R_i/R: it multiplies the part of alpha0_i that depends on T */
    double acentric;           /* for starting guesses alone; never NaN */
} fp_component;

static inline bool fp_is_water(const fp_component *component)
{
    return strstr(component->name, "Water");
}

typedef struct {
    double beta_squared[2], factor[2]; /* by fp_reducing; the factor is 2 beta gamma Y_ij */
    double F;
    int departure; /* its function's place in the system; -1 if it has none, or if F = 0 */
} fp_binary;

/* Some components and all their pairs, whatever their fractions. */
typedef struct {
    int components, departures;
    double R; /* [J/(mol K)] */
    const fp_component *component;
    const fp_binary *binary; /* (0, 1), (0, 2), ..., (1, 2), ...: beta is that of this order */
    /* Each distinct departure function, as the residual part of an FP_HELMHOLTZ equation whose
     * reducing temperature and density are 1. */
    const fp_equation *departure[FP_MOST_DEPARTURES];
    /* The range, if the model states one, as GERG-2008 does [K, Pa]. Where these are 0 it follows
     * from the components' ranges and fractions. */
    double T_min, T_max, p_max;
} fp_system;

/* [kg/mol], of the mole fractions x. */
FP_INLINE fp_vec fp_molar_mass_of(const fp_system *system, const fp_vec *x)
{
    fp_vec sum = fp_splat(0.0);
    for (int i = 0; i < system->components; i++)
        sum += x[i] * system->component[i].molar_mass;
    return sum;
}

/* A system at one composition. All but `cache` and `single_calls` is constant once made. */
typedef struct {
    fp_system system;
    double z[FP_MOST_COMPONENTS]; /* mole fractions: they sum to 1, and two or more are above 0 */
    double molar_mass;
    fp_cache cache;   /* zeros at first; each slot is then one block from malloc, or NULL */
    int single_calls; /* 0 at first; changed atomically */
} fp_mixture;

/* The range of a composition [K, Pa]. T_min, T_max and p_max are the model's own, or else the means
 * of the components' by mole. A mixture freezes below the mean of its triple points, so the range
 * goes on down to T_lowest. */
typedef struct {
    double T_lowest, T_min, T_max, p_max;
} fp_mixture_range;

static inline fp_mixture_range fp_range_of(const fp_system *system, const double *z)
{
    if (system->T_max > 0)
        return (fp_mixture_range){system->T_min, system->T_min, system->T_max, system->p_max};
    fp_mixture_range range = {system->component[0].pure->fluid.T_max, 0, 0, 0};
    for (int i = 0; i < system->components; i++) {
        const fp_fluid *fluid = &system->component[i].pure->fluid;
        if (z[i] > 0 && fluid->T_min < range.T_lowest)
            range.T_lowest = fluid->T_min;
        range.T_min += z[i] * fluid->T_min;
        range.T_max += z[i] * fluid->T_max;
        range.p_max += z[i] * fluid->p_max;
    }
    if (range.T_lowest < 0.9 * range.T_min)
        range.T_lowest = 0.9 * range.T_min;
    return range;
}

#endif
