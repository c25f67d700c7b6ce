/* An isotherm, over ln(rho/rhoc). H and U fall with density and rise again. S only falls, except
 * where the liquid contracts on heating. */
#include "equilibrium/spinodal.h"
#include "flash/isolines.h"

enum { MOST_INTERVALS = 48 };

static bool always_rises(fp_variable sought) { return sought == FP_P || sought == FP_D; }

static fp_sample isotherm_sample(fp_isoline *isotherm, double t, double rho)
{
    const double T = isotherm->fixed;
    const fp_thermo e = fp_point(isotherm->fluid, T, rho);
    const fp_gradient y = fp_gradient_of(isotherm->sought, &e, T, rho);
    return (fp_sample){
        t, y.value - isotherm->target, y.by_rho, {T, rho, rho * e.p_over_rho, FP_ONE_PHASE}};
}

static fp_sample isotherm_at(fp_isoline *isotherm, double t)
{
    return isotherm_sample(isotherm, t, isotherm->fluid->rhoc * fp_exp_small(t));
}

static fp_sample at_density(fp_isoline *isotherm, double rho)
{
    return isotherm_sample(isotherm, fp_log(rho / isotherm->fluid->rhoc), rho);
}

/* Scan one phase, in equal intervals of density from `first` up to `last`. */
static void scan_phase(fp_isoline *isotherm, fp_sample first, fp_sample last, int intervals,
                       int limits, fp_roots *roots)
{
    fp_sample grid[MOST_INTERVALS + 2];
    int points = 0;
    grid[points++] = first;
    const double span = last.state.rho - first.state.rho;
    /* At the dilute end the slope is lost in rounding, so add a point at which it shows. */
    if (intervals > 1 && first.state.rho < 1e-7 * span)
        grid[points++] = at_density(isotherm, 1e-6 * span);
    for (int k = 1; k < intervals; k++)
        grid[points++] = at_density(isotherm, first.state.rho + span * k / intervals);
    grid[points++] = last;
    fp_scan(isotherm, grid, points, limits, roots);
}

static fp_sample at_saturation(fp_isoline *isotherm, fp_side side)
{
    const fp_saturation tie_line = fp_tie_line(isotherm->fluid, isotherm->fixed, side);
    fp_sample sample =
        fp_saturated_sample(isotherm, at_density(isotherm, tie_line.rho[side]), &tie_line, side);
    sample.state.T = isotherm->fixed;
    return sample;
}

/* With a glide, the tie line moves as Q rises at constant T: dtheta/dQ = -glide/(dT/dtheta). */
static fp_sample glide_at(fp_isoline *isotherm, double Q)
{
    const fp_variable sought = isotherm->sought;
    fp_saturation tie_line, slope;
    fp_saturation_at_theta(isotherm->fluid,
                           fp_theta_at_T(isotherm->fluid, isotherm->fixed, FP_Q, Q), &tie_line,
                           &slope);
    const double theta_by_Q = (tie_line.T[FP_LIQUID] - tie_line.T[FP_VAPOUR]) /
                              fp_lever_rule_slope(&tie_line, &slope, FP_T, Q);
    const double by_Q = fp_saturated(&tie_line, sought, FP_VAPOUR) -
                        fp_saturated(&tie_line, sought, FP_LIQUID) +
                        fp_lever_rule_slope(&tie_line, &slope, sought, Q) * theta_by_Q;
    return (fp_sample){Q,
                       fp_lever_rule(&tie_line, sought, Q) - isotherm->target,
                       by_Q,
                       {isotherm->fixed, fp_lever_rule(&tie_line, FP_D, Q), tie_line.p, Q}};
}

/* Without a glide the lever rule gives the one root. With one, the isotherm is scanned over Q,
 * since it may turn just below the top of the dome. */
static void search_dome(const fp_fluid *fluid, double T, fp_variable sought, double target,
                        fp_roots *roots)
{
    enum { INTERVALS = 4 };
    if (!fluid->has_glide) {
        const fp_saturation tie_line = fp_tie_line(fluid, T, FP_LIQUID);
        fp_add_two_phase(fluid, &tie_line, sought, target, roots);
        return;
    }
    fp_isoline isotherm = {glide_at, fluid, T, sought, target, .t_scale = 1};
    fp_sample grid[INTERVALS + 1];
    for (int k = 0; k <= INTERVALS; k++)
        grid[k] = glide_at(&isotherm, (double)k / INTERVALS);
    fp_scan(&isotherm, grid, INTERVALS + 1, 0, roots);
}

void fp_search_isotherm(const fp_fluid *fluid, const fp_bounds *bounds, double T,
                        fp_variable sought, double target, fp_roots *roots)
{
    fp_isoline isotherm = {isotherm_at, fluid, T, sought, target, .t_scale = 1};
    /* One interval is enough for S, which is monotonic. H and U turn, in the liquid up to twice. */
    const int intervals = always_rises(sought)        ? 1
                          : T < bounds->anomaly.T_max ? MOST_INTERVALS / 2
                          : sought != FP_S            ? 6
                                                      : 1;
    const fp_state top = fp_point_densest(fluid, T, NAN);
    fp_sample dense = at_density(&isotherm, top.rho);
    dense.state = top;
    const double p_low = fp_lowest_pressure(fluid, T * (1 + FP_RANGE_TOLERANCE), NULL);
    if (p_low > 0) { /* only liquid, between two kinds of ice */
        const double rho = fp_point_density(fluid, T, p_low, FP_LIQUID, NAN);
        scan_phase(&isotherm, at_density(&isotherm, rho), dense, intervals, FP_BOTH_ARE_LIMITS,
                   roots);
        return;
    }
    const fp_sample dilute = at_density(&isotherm, fp_p_min(fluid) / (fluid->equation.R * T));
    if (T >= fluid->Tc) {
        scan_phase(&isotherm, dilute, dense, 2 * intervals, FP_BOTH_ARE_LIMITS, roots);
    } else {
        if (!always_rises(sought))
            search_dome(fluid, T, sought, target, roots);
        scan_phase(&isotherm, dilute, at_saturation(&isotherm, FP_VAPOUR), sought == FP_S ? 1 : 2,
                   FP_FIRST_IS_LIMIT, roots);
        const fp_sample boiling = at_saturation(&isotherm, FP_LIQUID);
        if (boiling.state.p < fluid->p_max && fluid->p_max < top.p) { /* below p_search */
            const double rho = fp_point_density(fluid, T, fluid->p_max, FP_LIQUID, NAN);
            dense = at_density(&isotherm, rho);
            dense.state.p = fluid->p_max;
        }
        scan_phase(&isotherm, boiling, dense, intervals, FP_LAST_IS_LIMIT, roots);
    }
    /* H and U level off at the dilute end, so no thinner gas has the target, however near it is.
     * If the dense end rises toward the target, the state lies beyond that end. */
    if (!roots->count && sought != FP_S && dense.residual < 0 && dense.slope > 0)
        roots->nearest = dense.state;
}

void fp_search_metastable_isotherm(const fp_fluid *fluid, fp_side side, double T,
                                   fp_variable sought, double target, fp_roots *roots)
{
    if (T >= fluid->Tc)
        return;
    fp_isoline isotherm = {isotherm_at, fluid, T, sought, target, .t_scale = 1};
    const double saturated = fp_tie_line(fluid, T, side).rho[side];
    const double spinodal = fp_spinodal_density(fluid, T, side);
    scan_phase(&isotherm, at_density(&isotherm, fp_min(saturated, spinodal)),
               at_density(&isotherm, fp_max(saturated, spinodal)),
               always_rises(sought) ? 1 : MOST_INTERVALS / 2, 0, roots);
}
