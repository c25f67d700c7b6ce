/* An isobar, over T. H and S rise along it, since cp is positive, and U does in any real fluid. */
#include "flash/isolines.h"

/* The slope is (dy/dT) at constant p = (dy/dT)_rho - (dy/drho)_T (dp/dT)_rho/(dp/drho)_T. */
static fp_sample isobar_at(fp_isoline *isobar, double T)
{
    const double p = isobar->fixed;
    const double rho = isobar->rho =
        fp_point_density(isobar->fluid, T, p, isobar->side, isobar->rho);
    const fp_thermo e = fp_point(isobar->fluid, T, rho);
    const fp_gradient y = fp_gradient_of(isobar->sought, &e, T, rho);
    return (fp_sample){T,
                       y.value - isobar->target,
                       (y.by_T - y.by_rho * e.T_dp_dT_over_rho / e.dp_drho) / T,
                       {T, rho, p, FP_ONE_PHASE}};
}

fp_isoline fp_isobar(const fp_fluid *fluid, double p, fp_side side, fp_variable sought,
                     double target)
{
    return (fp_isoline){isobar_at, fluid, p, sought, target, .side = side, .rho = NAN};
}

/* An end is far from any other sample, so it neither takes a guess nor gives one. */
static fp_sample isobar_end(fp_isoline *isobar, double T)
{
    isobar->rho = NAN;
    const fp_sample end = isobar_at(isobar, T);
    isobar->rho = NAN;
    return end;
}

void fp_search_isobar(const fp_fluid *fluid, double p, fp_variable sought, double target,
                      fp_roots *roots)
{
    fp_isoline isobar = fp_isobar(fluid, p, FP_LIQUID, sought, target);
    const bool has_liquid = p * (1 + FP_VAPOUR_PRESSURE_TOLERANCE) >= fluid->p_triple;
    /* Where the melting line is level, the rounding of p moves its temperature far. */
    const double T_low = fp_lowest_temperature(fluid, p * (1 - 0.5 * FP_RANGE_TOLERANCE));
    if (!has_liquid || p >= fluid->pc) {
        isobar.side = has_liquid ? FP_LIQUID : FP_VAPOUR;
        fp_scan_between(&isobar, isobar_end(&isobar, T_low), isobar_end(&isobar, fluid->T_search),
                        FP_BOTH_ARE_LIMITS, roots);
        return;
    }
    fp_saturation tie_line;
    fp_saturation_at_p(fluid, p, &tie_line);
    if (fp_add_two_phase(fluid, &tie_line, sought, target, roots))
        return;
    const fp_side side = isobar.side =
        target < fp_saturated(&tie_line, sought, FP_LIQUID) ? FP_LIQUID : FP_VAPOUR;
    const double T_end = side == FP_LIQUID ? fp_min(T_low, tie_line.T[side]) : fluid->T_search;
    fp_sample edge =
        fp_saturated_sample(&isobar, isobar_end(&isobar, tie_line.T[side]), &tie_line, side);
    edge.state.Q = FP_ONE_PHASE; /* near the critical point, a root beside it has the same T */
    fp_scan_between(&isobar, edge, isobar_end(&isobar, T_end), FP_LAST_IS_LIMIT, roots);
}
