/* Bounds on a fluid's range and dome, measured on its first use, and the quick test that rests on
 * them. Units are K, Pa, kg/m3 and J/kg. */
#ifndef FP_EQUILIBRIUM_BOUNDS_H
#define FP_EQUILIBRIUM_BOUNDS_H

#include "equilibrium/cache.h"
#include "equilibrium/density_maximum.h"
#include "equilibrium/range.h"

#define FP_BOUND_NODES 200
#define FP_BOUND_BINS 1024

typedef struct {
    /* The lowest and the highest density in range, at temperatures from T_lowest to T_search. */
    double T[FP_BOUND_NODES], rho_bottom[FP_BOUND_NODES], rho_top[FP_BOUND_NODES];
    double rho_max;

    /* A box around the density anomaly: the states that contract on heating. Some input pairs have
     * several answers there. T_max is 0 if the fluid has no anomaly. */
    struct {
        double T_max, rho_min, p_max, h_max;
    } anomaly;
    fp_density_maximum density_maximum;

    /* Two cheap lower bounds on the melting pressure: a constant, and a straight line in T - T_min.
     * A state below either is not solid. */
    double melting_base, melting_slope;

    /* Where the melting line falls, the liquid reaches at least this far [K/Pa] below T_min for
     * each pascal between p and the nearer of p_triple and p_end. Elsewhere the slope is 0. */
    struct {
        double slope, p_end;
    } depression;

    /* H and S may fix a state badly, or fit several, near the bubble line: up to this quality
     * inside the dome, and up to this much above the bubble pressure outside it. */
    struct {
        double Q, p;
    } near_bubble;

    /* The dome, in equal bins of T from T_min; the last bin is for all T above Tc. A stable liquid
     * has more than its bin's p and rho, and a stable vapour has less. */
    double bins_per_kelvin;
    struct {
        double p, rho;
    } dome[FP_BOUND_BINS + 1][2];
} fp_bounds;

enum { FP_BOUNDS_SLOT = 0 }; /* in the fluid's cache */

const fp_bounds *fp_measure_bounds(const fp_fluid *fluid);

/* NULL if there is no memory for them. */
static inline const fp_bounds *fp_bounds_of(const fp_fluid *fluid)
{
    const fp_bounds *bounds = fp_once_get(fluid->cache, FP_BOUNDS_SLOT);
    return bounds ? bounds : fp_measure_bounds(fluid);
}

/* The lanes that are in range beyond doubt. The others may merely be close to the melting line. */
FP_INLINE fp_mask fp_is_in_range(const fp_fluid *fluid, const fp_bounds *bounds, fp_vec T,
                                 fp_vec rho, fp_vec p)
{
    const fp_vec not_solid =
        fp_max(fp_splat(bounds->melting_base), bounds->melting_slope * (T - fluid->T_min));
    fp_vec T_least = fp_splat(fluid->T_min);
    if (bounds->depression.slope > 0)
        T_least -= bounds->depression.slope *
                   fp_max(fp_min(p - fluid->p_triple, bounds->depression.p_end - p), fp_splat(0.0));
    return fp_ge(T, T_least) & fp_le(T, fp_splat(fluid->T_max)) &
           fp_within(p, fp_p_min(fluid), fluid->p_max) & fp_within(rho, 0.0, bounds->rho_max) &
           fp_le(p, not_solid);
}

/* The lanes in which a root of the equation is beyond doubt a stable state in range. In the others
 * it is a false root, metastable, out of range, or merely close to a boundary. `extra_p` moves the
 * liquid's boundary to a higher pressure. */
FP_INLINE fp_mask fp_is_stable(const fp_fluid *fluid, const fp_bounds *bounds, fp_vec T, fp_vec rho,
                               fp_vec p, fp_vec dp_drho, double extra_p)
{
    const fp_vec T_minus_T_min = T - fluid->T_min;
    const fp_mask liquid = fp_above(rho, fluid->rhoc);
    const fp_vec bin =
        fp_round(fp_clamp(T_minus_T_min * bounds->bins_per_kelvin - 0.5, 0.0, FP_BOUND_BINS));
    fp_vec bound[2];
    fp_gather_pairs((const double (*)[2])bounds->dome,
                    2.0 * bin + fp_select(liquid, fp_splat(FP_LIQUID), fp_splat(FP_VAPOUR)), bound);
    const fp_vec p_bound = bound[0], rho_bound = bound[1];
    const fp_mask outside = (liquid & fp_gt(p, p_bound + extra_p) & fp_gt(rho, rho_bound)) |
                            (fp_not(liquid) & fp_lt(p, p_bound) & fp_lt(rho, rho_bound));
    return outside & fp_above(dp_drho, 0.0) & fp_is_in_range(fluid, bounds, T, rho, p);
}

#endif
