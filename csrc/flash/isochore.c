/* An isochore, over T. S and U rise along it, since cv is positive. So do P and H, except where the
 * liquid contracts on heating. */
#include "equilibrium/spinodal.h"
#include "equilibrium/transition.h"
#include "flash/isolines.h"

/* The density anomaly is scanned in this many intervals. More points are added where needed. */
enum { ANOMALY_INTERVALS = 48, MOST_POINTS = ANOMALY_INTERVALS + 2 * FP_MAX_ROOTS + 16 };

/* The fluid as one phase, also inside the dome. */
static fp_sample homogeneous_at(fp_isoline *isochore, double T)
{
    const double rho = isochore->fixed;
    const fp_thermo e = fp_point(isochore->fluid, T, rho);
    const fp_gradient y = fp_gradient_of(isochore->sought, &e, T, rho);
    return (fp_sample){
        T, y.value - isochore->target, y.by_T / T, {T, rho, rho * e.p_over_rho, FP_ONE_PHASE}};
}

static fp_sample equilibrium_at(fp_isoline *isochore, double T)
{
    const double rho = isochore->fixed;
    double p_least = 0;
    if (T < isochore->fluid->Tc) {
        fp_sample sample =
            fp_two_phase_sample(isochore, FP_D, fp_theta_at_T(isochore->fluid, T, FP_D, rho), T);
        sample.state.T = T;
        sample.state.rho = rho;
        if (sample.state.Q >= 0 && sample.state.Q <= 1)
            return sample;
        p_least = sample.state.Q < 0 ? sample.state.p : 0;
    }
    /* The rounding of a liquid's pressure can exceed its vapour pressure, which bounds it. */
    fp_sample sample = homogeneous_at(isochore, T);
    sample.state.p = fp_max(sample.state.p, p_least);
    if (isochore->sought == FP_P)
        sample.residual = sample.state.p - isochore->target;
    return sample;
}

/* By how much the pressure lies outside the range; negative inside it. */
static fp_sample excess_pressure_at(fp_isoline *isochore, double T)
{
    const double rho = isochore->fixed;
    const fp_thermo e = fp_point(isochore->fluid, T, rho);
    const double p = rho * e.p_over_rho, dp_dT = rho * e.T_dp_dT_over_rho / T;
    double high_slope, low_slope;
    const double high = fp_highest_pressure(isochore->fluid, T, &high_slope);
    const double low = fp_lowest_pressure(isochore->fluid, T, &low_slope);
    if (low > 0 && low - p > p - high)
        return (fp_sample){.t = T, .residual = low - p, .slope = low_slope - dp_dT};
    return (fp_sample){.t = T, .residual = p - high, .slope = dp_dT - high_slope};
}

/* The temperature at which the isochore leaves the range, between a node of the bounds that is
 * inside and the next, which is not. Farther out the equation cannot be trusted. */
static double exit_temperature(const fp_fluid *fluid, double rho, double inside, double outside)
{
    fp_isoline isochore = {excess_pressure_at, fluid, rho, .sought = FP_P};
    const fp_sample in = excess_pressure_at(&isochore, inside),
                    out = excess_pressure_at(&isochore, outside);
    return in.residual >= 0    ? inside
           : out.residual <= 0 ? outside
                               : fp_root_between(&isochore, in, out).t;
}

/* The coldest temperature in range, given the first node of the bounds that is. A melting line may
 * step down where two of its pieces meet, and an isochore then comes back into the range. */
static double cold_end(const fp_fluid *fluid, const fp_bounds *bounds, double rho, int first)
{
    const double *T = bounds->T;
    if (first == 0)
        return T[0];
    const double cold = exit_temperature(fluid, rho, T[first], T[first - 1]);
    fp_isoline isochore = {excess_pressure_at, fluid, rho, .sought = FP_P};
    for (int k = 0; k < fluid->melting.pieces - 1; k++) {
        const double joint = fluid->melting.piece[k].T_max, below = joint * (1 - FP_NOTCH_WIDTH);
        if (joint < cold && cold < joint * (1 + FP_NOTCH_WIDTH) && below > T[0] &&
            excess_pressure_at(&isochore, joint).residual < 0)
            return exit_temperature(fluid, rho, joint, below);
    }
    return cold;
}

/* Put a point in its place in the grid, if T lies between the grid's ends. Returns the new count.
 */
static int add_point(fp_isoline *isochore, fp_sample *grid, int points, double T)
{
    if (!(T > grid[0].t && T < grid[points - 1].t))
        return points;
    int k = points;
    for (; grid[k - 1].t > T; k--)
        grid[k] = grid[k - 1];
    grid[k] = isochore->at(isochore, T);
    return points + 1;
}

/* Beside a lambda transition, h can fall and rise again within a millikelvin. */
static int add_transition_points(fp_isoline *isochore, fp_sample *grid, int points)
{
    static const double below[] = {2e-2, 4e-3, 1e-3, 4e-4, 2e-4, 1e-4, 0, -2e-4, -2e-3}; /* K */
    const double T = fp_transition_temperature(isochore->fluid->transition, isochore->fixed);
    for (int k = 0; k < FP_LENGTH(below); k++)
        points = add_point(isochore, grid, points, T - below[k]);
    return points;
}

/* A liquid that contracts on heating can enter the dome as it warms. Its pressure falls until it
 * boils and then rises, and may have peaked just before. So put a point on each side of the kink.
 */
static int add_boiling_points(fp_isoline *isochore, fp_sample *grid, int points)
{
    fp_roots boiling;
    fp_roots_clear(&boiling);
    fp_search_quality(isochore->fluid, FP_LIQUID, FP_D, isochore->fixed, &boiling);
    for (int k = 0; k < 2 * boiling.count; k++)
        if (boiling.root[k / 2].T > 1.001 * grid[0].t) /* or else it is the cold end itself */
            points = add_point(isochore, grid, points,
                               boiling.root[k / 2].T * (k % 2 ? 1 + 1e-7 : 1 - 1e-7));
    return points;
}

/* Complete a grid whose first point is set, up to the temperature `hot`, and return its count. */
static int fill_grid(fp_isoline *isochore, const fp_bounds *bounds, double hot, fp_sample *grid)
{
    const double cold = grid[0].t, anomaly_end = fp_min(bounds->anomaly.T_max, hot);
    const bool in_equilibrium = isochore->at == equilibrium_at;
    const bool may_turn = (isochore->sought == FP_P || isochore->sought == FP_H) &&
                          anomaly_end > cold &&
                          (isochore->fixed > bounds->anomaly.rho_min || !in_equilibrium);
    int points = 1;
    for (int k = 1; may_turn && k < ANOMALY_INTERVALS; k++)
        grid[points++] =
            isochore->at(isochore, cold + (anomaly_end - cold) * k / ANOMALY_INTERVALS);
    grid[points++] = isochore->at(isochore, hot);
    if (may_turn && isochore->sought == FP_H && isochore->fluid->transition)
        points = add_transition_points(isochore, grid, points);
    if (may_turn && isochore->sought == FP_P && in_equilibrium)
        points = add_boiling_points(isochore, grid, points);
    return points;
}

static bool node_holds(const fp_bounds *bounds, int node, double rho)
{
    return rho <= bounds->rho_top[node] * (1 + 1e-12) && rho >= bounds->rho_bottom[node];
}

/* A liquid's density fixes its pressure only to its rounding times dp/drho. Near 0 K, and at a
 * density maximum, the pressure changes less than that with T. A state this close is the root. */
static double pressure_rounding(const fp_isoline *isochore, const fp_state *state)
{
    const double rho = isochore->fixed;
    if (isochore->sought != FP_P || state->Q > 0 || rho <= isochore->fluid->rhoc)
        return 0;
    return FP_ROUNDING * rho * fp_point(isochore->fluid, state->T, rho).dp_drho;
}

/* This takes the place of any root beside it, so it must be well within rounding. */
static void accept_cold_end(const fp_isoline *isochore, fp_sample *end)
{
    if (fabs(end->residual) < 0.1 * pressure_rounding(isochore, &end->state)) {
        end->residual = 0;
        end->state.p = end->state.Q < 0 ? isochore->target : end->state.p;
    }
}

void fp_search_isochore(const fp_fluid *fluid, const fp_bounds *bounds, double rho,
                        fp_variable sought, double target, fp_roots *roots)
{
    int first = 0, last = FP_BOUND_NODES - 1, densest = 0;
    for (; first <= last && !node_holds(bounds, first, rho); first++)
        densest = bounds->rho_top[first] > bounds->rho_top[densest] ? first : densest;
    if (first > last) { /* denser than any state in range */
        roots->nearest = fp_point_densest(fluid, bounds->T[densest], NAN);
        return;
    }
    while (!node_holds(bounds, last, rho))
        last--;
    const double *T = bounds->T;
    const double cold = cold_end(fluid, bounds, rho, first);
    const double hot =
        last == FP_BOUND_NODES - 1 ? T[last] : exit_temperature(fluid, rho, T[last], T[last + 1]);

    fp_isoline isochore = {equilibrium_at, fluid, rho, sought, .target = target};
    fp_sample grid[MOST_POINTS];
    grid[0] = equilibrium_at(&isochore, cold);
    accept_cold_end(&isochore, grid);
    fp_scan(&isochore, grid, fill_grid(&isochore, bounds, hot, grid), FP_BOTH_ARE_LIMITS, roots);
    if (!roots->count && roots->nearest.Q < 0 &&
        fabs(roots->residual) < pressure_rounding(&isochore, &roots->nearest))
        fp_roots_add(roots, (fp_state){roots->nearest.T, rho, target, FP_ONE_PHASE});
    /* By its density such a root is the saturated liquid, but its pressure says it is compressed.
     */
    for (fp_state *root = roots->root; root != roots->root + roots->count; root++)
        if (sought == FP_P && root->Q == 0 && target > root->p * (1 + 5 * FP_ROUNDING))
            *root = (fp_state){root->T, rho, target, FP_ONE_PHASE};
}

/* A temperature at which the liquid has not reached its spinodal. One that contracts on heating
 * can be stable, then unstable, and stable again up to `hot`: this is in the first stretch. */
static double first_stable(const fp_fluid *fluid, const fp_bounds *bounds, double rho, double hot)
{
    const double span = fp_min(bounds->anomaly.T_max, hot) - fluid->T_min;
    for (int k = 1; span > 0 && k < ANOMALY_INTERVALS; k++) {
        const double T = fluid->T_min + span * k / ANOMALY_INTERVALS;
        if (fp_is_before_spinodal(fluid, T, rho))
            return T;
    }
    return hot;
}

void fp_search_metastable_isochore(const fp_fluid *fluid, const fp_bounds *bounds, double rho,
                                   fp_variable sought, double target, fp_roots *roots)
{
    fp_roots saturated;
    fp_roots_clear(&saturated);
    fp_search_quality(fluid, FP_LIQUID, FP_D, rho, &saturated);
    if (!saturated.count)
        return;
    const double hot = saturated.root[saturated.count - 1].T;
    double cold = fluid->T_min;
    if (!fp_is_before_spinodal(fluid, cold, rho)) { /* find the spinodal by bisection */
        double past = cold;
        for (cold = first_stable(fluid, bounds, rho, hot); cold - past > 1e-10 * cold;) {
            const double T = 0.5 * (past + cold);
            *(fp_is_before_spinodal(fluid, T, rho) ? &cold : &past) = T;
        }
    }
    fp_isoline isochore = {homogeneous_at, fluid, rho, sought, .target = target};
    fp_sample grid[MOST_POINTS];
    grid[0] = homogeneous_at(&isochore, cold);
    fp_scan(&isochore, grid, fill_grid(&isochore, bounds, hot, grid), FP_FIRST_IS_LIMIT, roots);
}
