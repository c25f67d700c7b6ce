/* A pure or pseudo-pure fluid as data: its equation, its dome and the limits of its range.
 * Units are K, Pa and kg/m3. */
#ifndef FP_EQUILIBRIUM_FLUID_H
#define FP_EQUILIBRIUM_FLUID_H

#include "eos/equation.h"
#include "math/piecewise.h"

/* Up to T_max, p = p0 + sum a (T/T0 - shift)^t, but never below p_floor, where the piece before
 * it ended. The last piece has no end. */
typedef struct {
    double T_max, p_floor, p0, T0, shift;
    int terms;
    double a[13], t[13];
} fp_melting_piece;

/* Above the melting pressure of `piece` the fluid is solid. Ice also melts under pressure: below
 * the fluid's T_min, water is solid under the pressure of `falling`, and liquid between the two.
 * Helium-3's line falls from p_coldest at T_min to a minimum at T_minimum, and then rises. Both
 * are 0 for a line with no minimum. */
typedef struct {
    int pieces;
    const fp_melting_piece *piece;
    const fp_melting_piece *falling; /* or NULL */
    double T_minimum, p_coldest;
} fp_melting;

/* A continuous phase transition in the liquid, such as helium's lambda line. Its temperature is a
 * polynomial in d/sqrt(d^2 + rho_width^2), where d = rho - rho_centre. */
typedef struct {
    double rho_min, T_max; /* it lies within these */
    double rho_centre, rho_width, T[6];
    double T_range[2]; /* the temperatures that it spans at positive pressures */
} fp_transition;

/* A fluid borrows another's saturation curves if it has the same residual part, and differs only in
 * its reducing temperature and its ideal gas. */
typedef struct {
    double T_ratio;     /* its reducing temperature over the other's */
    fp_ideal_gas added; /* its alpha0 less the other's, at the same tau */
} fp_borrowed_dome;

/* Tables that are filled on first use and never change: cache.h. */
#define FP_CACHE_SLOTS 16
typedef struct {
    void *slot[FP_CACHE_SLOTS];
    bool lasts_one_call; /* so nothing may be added to it */
} fp_cache;

typedef struct {
    fp_equation equation;

    /* The range. T_lowest is below T_min only where the melting line has a falling part. */
    double T_lowest, T_min, T_max, p_max;
    /* The solvers search up to these, which lie above the critical point even where the range does
     * not. What they find is then held to the range. */
    double T_search, p_search;
    fp_melting melting;

    /* The dome: saturation.h. Tc, rhoc and pc are its top, which for a pure fluid is the equation's
     * own critical point. At its cold end the vapour has T_min, and the liquid T_bubble_min. */
    double Tc, rhoc, pc;
    double p_triple, T_bubble_min;
    fp_piecewise by_T, by_p;
    const fp_borrowed_dome *borrowed; /* NULL if those curves are its own */
    bool is_pseudo_pure; /* its dome comes from published curves, not from the equation */
    bool has_glide;      /* its dew point is warmer than its bubble point */
    /* A pseudo-pure fluid's published critical point, which may lie above the top of its dome.
     * Zero for a pure fluid. */
    double Tc_published, pc_published;

    /* The relative rounding error of h, s and u. It is FP_ROUNDING, or more if the equation's terms
     * are much larger than their sum in the cold liquid. */
    double caloric_rounding;

    const fp_transition *transition; /* or NULL */
    fp_cache *cache;
} fp_fluid;

#endif
