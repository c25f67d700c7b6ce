#include "equilibrium/bounds.h"

#include "equilibrium/point.h"

/* Put the nearest node on a corner of the range. */
static void move_node_to(fp_bounds *bounds, double T, double ln_ratio)
{
    const int last = FP_BOUND_NODES - 1;
    if (T > bounds->T[0] && T < bounds->T[last])
        bounds->T[(int)fp_clamp(fp_log(T / bounds->T[0]) / ln_ratio + 0.5, 1, last - 1)] = T;
}

/* The nodes stand in equal ratios of T. */
static void measure_densities(const fp_fluid *fluid, fp_bounds *bounds)
{
    const int last = FP_BOUND_NODES - 1;
    const double ln_ratio = fp_log(fluid->T_search / fluid->T_lowest) / last;
    for (int k = 0; k <= last; k++)
        bounds->T[k] = k == last ? fluid->T_search : fluid->T_lowest * fp_exp(k * ln_ratio);
    move_node_to(bounds, fp_lowest_temperature(fluid, fluid->p_search), ln_ratio);
    move_node_to(bounds, fluid->T_min, ln_ratio);

    double rho = NAN;
    for (int k = 0; k <= last; k++) {
        const double T = bounds->T[k], p_low = fp_lowest_pressure(fluid, T, NULL);
        bounds->rho_bottom[k] = p_low > 0 ? fp_point_density(fluid, T, p_low, FP_LIQUID, NAN) : 0;
        bounds->rho_top[k] = rho = fp_point_densest(fluid, T, rho).rho;
        bounds->rho_max = fp_max(bounds->rho_max, rho * (1 + 1e-6));
    }
}

static double lightest_liquid(const fp_fluid *fluid, const fp_bounds *bounds, int node)
{
    return fp_max(fp_tie_line(fluid, bounds->T[node], FP_LIQUID).rho[FP_LIQUID],
                  bounds->rho_bottom[node]);
}

/* The box holds all liquid up to two nodes above the warmest state that is found to contract. */
static void measure_anomaly(const fp_fluid *fluid, fp_bounds *bounds)
{
    enum { DENSITIES = 6 };
    int end = 0;
    double p_highest = 0;
    bool h_may_fall = fluid->transition != NULL;
    for (int k = 0; k < FP_BOUND_NODES - 2; k++) {
        const double T = bounds->T[k];
        const double low = lightest_liquid(fluid, bounds, k), high = bounds->rho_top[k];
        for (int j = 0; j < DENSITIES && high >= low; j++) {
            const double rho = low + (high - low) * j / (DENSITIES - 1);
            const fp_thermo e = fp_point(fluid, T, rho);
            if (e.T_dp_dT_over_rho <= 0) {
                end = k + 3;
                p_highest = fp_max(p_highest, rho * e.p_over_rho);
                /* On an isochore dh/dT = cv + (dp/dT)/rho. This leaves a margin of five times. */
                h_may_fall |= e.T_dp_dT_over_rho < -0.2 * T * e.cv;
            }
        }
        if (T > fluid->Tc && k >= end + 10 &&
            fp_highest_pressure(fluid, T, NULL) == fluid->p_search)
            break; /* only cold or highly compressed liquid contracts */
    }
    bounds->anomaly.rho_min = INFINITY;
    bounds->anomaly.h_max = -INFINITY;
    for (int k = 0; k < end; k++) {
        const double T = bounds->T[k], rho = bounds->rho_top[k];
        const fp_thermo e = fp_point(fluid, T, rho);
        bounds->anomaly.T_max = T;
        bounds->anomaly.rho_min =
            fp_min(bounds->anomaly.rho_min, 0.999 * lightest_liquid(fluid, bounds, k));
        bounds->anomaly.p_max = fp_max(bounds->anomaly.p_max, 1.001 * rho * e.p_over_rho);
        if (h_may_fall)
            bounds->anomaly.h_max = fp_max(bounds->anomaly.h_max, e.u + 1.001 * e.p_over_rho);
    }
    /* A line of maximum density that bounds the whole anomaly makes the box smaller. */
    fp_density_maximum *line = &bounds->density_maximum;
    if (end)
        fp_measure_density_maximum(fluid, line);
    if (line->p_high > p_highest)
        bounds->anomaly.p_max = 1.001 * line->p_high;
    else
        line->p_high = 0;
}

/* From T_min up, or from its minimum, the melting pressure does not fall. So its value at one
 * sample bounds it up to the next, which is 1.1 times as far from T_min. */
static void measure_melting(const fp_fluid *fluid, fp_bounds *bounds)
{
    bounds->melting_base = fp_highest_pressure(fluid, fluid->T_min, NULL);
    if (fluid->melting.T_minimum > 0)
        bounds->melting_base =
            (1 - 1e-9) * fp_melting_pressure(fluid, fluid->melting.T_minimum, NULL);
    bounds->melting_slope = fluid->melting.pieces ? INFINITY : 0;
    for (double dT = 1e-6 * fluid->T_min; fluid->melting.pieces && dT < fluid->T_max; dT *= 1.1) {
        const double p = fp_melting_pressure(fluid, fluid->T_min + dT, NULL);
        bounds->melting_slope = fp_min(bounds->melting_slope, p / (1.1 * dT));
    }
    if (fluid->melting.falling) { /* it falls ever faster, so its first slope is its least */
        double dp_dT;
        fp_lowest_pressure(fluid, fluid->T_min * (1 - 1e-12), &dp_dT);
        bounds->depression.slope = -0.999 / dp_dT;
        bounds->depression.p_end = fp_lowest_pressure(fluid, fluid->T_lowest, NULL);
    }
}

/* Follow an isentrope from the bubble point into the dome. In true equilibrium dh = v dp, so h
 * falls. By a pseudo-pure fluid's lever rule it can rise at first, and then the same H and S belong
 * to a compressed liquid too. Widen the bounds to twice what this isentrope needs. */
static void follow_isentrope(const fp_fluid *fluid, double T_bubble, fp_bounds *bounds)
{
    const fp_saturation start = fp_tie_line(fluid, T_bubble, FP_LIQUID);
    for (double dT = 1e-6 * fluid->Tc; dT < 0.2 * T_bubble; dT *= 1.5) {
        fp_saturation line;
        fp_saturation_at_bubble(fluid, fp_max(T_bubble - dT, fluid->T_bubble_min), &line);
        const double Q = fp_quality(fluid, &line, FP_S, start.s[FP_LIQUID]);
        const double rise = fp_lever_rule(&line, FP_H, Q) - start.h[FP_LIQUID];
        if (rise > 0) {
            bounds->near_bubble.Q = fp_max(bounds->near_bubble.Q, 2 * Q);
            bounds->near_bubble.p = fp_max(bounds->near_bubble.p, 2 * rise * start.rho[FP_LIQUID]);
        }
    }
}

static void measure_near_bubble(const fp_fluid *fluid, fp_bounds *bounds)
{
    enum { ISENTROPES = 64 };
    /* A trace of vapour changes h on an isentrope by only (Q L)^2/(2 cp T), where L is the latent
     * heat. That comes near the rounding of h at a tenth of this quality. */
    bounds->near_bubble.Q = 1e-4;
    for (int k = 0; fluid->is_pseudo_pure && k < ISENTROPES; k++) {
        const double u = (double)k / ISENTROPES; /* they crowd toward both ends */
        follow_isentrope(fluid, fluid->T_min + (fluid->Tc - fluid->T_min) * u * u * (3 - 2 * u),
                         bounds);
    }
}

/* Bound one side of the dome in every bin, from the saturated phase at the bin's two ends. */
static void measure_side(const fp_fluid *fluid, fp_side side, fp_bounds *bounds)
{
    const double margin = 1 + 1e-8;
    fp_saturation warm = fp_tie_line(fluid, fluid->T_min, side);
    for (int k = 0; k < FP_BOUND_BINS; k++) {
        const fp_saturation cold = warm;
        warm = fp_tie_line(fluid, fluid->T_min + (k + 1) / bounds->bins_per_kelvin, side);
        if (side == FP_VAPOUR) {
            bounds->dome[k][side].p = cold.p / margin;
            bounds->dome[k][side].rho = warm.rho[side];
            continue;
        }
        /* The rounding of a liquid's density or enthalpy can outweigh its vapour pressure. */
        const double T = cold.T[side], rho = cold.rho[side];
        const double rounding = FP_ROUNDING * fp_point(fluid, T, rho).dp_drho +
                                fp_rounding_of_HS(fluid, cold.h[side], cold.s[side], T);
        bounds->dome[k][side].p = warm.p * margin + 4 * rho * rounding;
        bounds->dome[k][side].rho = fp_min(rho, warm.rho[side]);
    }
}

static void measure_dome(const fp_fluid *fluid, fp_bounds *bounds)
{
    /* The bins end a hundredth of one above Tc. */
    bounds->bins_per_kelvin = (FP_BOUND_BINS - 0.01) / (fluid->Tc - fluid->T_min);
    measure_side(fluid, FP_LIQUID, bounds);
    measure_side(fluid, FP_VAPOUR, bounds);
    /* The bin of Tc leaves out the densities beside the critical one. Where cv diverges there, a
     * short step of Newton's method is no proof of convergence. */
    double *liquid = &bounds->dome[FP_BOUND_BINS - 1][FP_LIQUID].rho;
    double *vapour = &bounds->dome[FP_BOUND_BINS - 1][FP_VAPOUR].rho;
    *liquid = fp_max(*liquid, 1.03 * fluid->rhoc);
    *vapour = fp_min(*vapour, 0.97 * fluid->rhoc);
    bounds->dome[FP_BOUND_BINS][FP_VAPOUR].p = INFINITY;
    bounds->dome[FP_BOUND_BINS][FP_VAPOUR].rho = INFINITY;
}

const fp_bounds *fp_measure_bounds(const fp_fluid *fluid)
{
    fp_bounds *bounds = calloc(1, sizeof *bounds);
    if (!bounds)
        return NULL;
    measure_densities(fluid, bounds);
    measure_anomaly(fluid, bounds);
    measure_melting(fluid, bounds);
    measure_near_bubble(fluid, bounds);
    measure_dome(fluid, bounds);
    return fp_once_put(fluid->cache, FP_BOUNDS_SLOT, bounds);
}
