#include "flash/breakpoints.h"

#include "flash/isolines.h"
#include "flash/metastable.h"
#include "flash/metastable_outline.h"

/* A margin is this many times the rounding error. That also covers the inputs that fix no state. */
#define ROUNDINGS 300

static double margin_of(const fp_fluid *fluid, fp_variable sought, double value)
{
    return ROUNDINGS * fp_rounding(fluid, sought, value);
}

static void add(fp_breakpoints *list, double value, double margin)
{
    if (list->count++ < FP_MAX_BREAKPOINTS)
        list->point[list->count - 1] = (struct fp_breakpoint){value, margin};
}

static void add_value(const fp_fluid *fluid, fp_variable sought, double value, fp_breakpoints *list)
{
    add(list, value, margin_of(fluid, sought, value));
}

static int joints_below(const fp_fluid *fluid, double T)
{
    int count = 0;
    for (int k = 0; k < fluid->melting.pieces - 1; k++)
        count += T > fluid->melting.piece[k].T_max;
    return count;
}

static void count_joints(const fp_fluid *fluid, const fp_state *end, fp_breakpoints *list)
{
    if (end->Q < 0 && end->rho > fluid->rhoc)
        list->joints += joints_below(fluid, end->T);
}

/* On a liquid's isochore, the rounding of the density is far larger in the pressure. */
static double margin_of_state(const fp_fluid *fluid, fp_variable sought, double value,
                              const fp_state *state, bool on_isochore)
{
    const double margin = margin_of(fluid, sought, value);
    if (!on_isochore || sought != FP_P || state->Q > 0 || state->rho <= fluid->rhoc)
        return margin;
    return margin + 20 * FP_ROUNDING * state->rho * fp_point(fluid, state->T, state->rho).dp_drho;
}

static struct fp_breakpoint of_sample(const fp_isoline *isoline, const fp_sample *sample)
{
    const double value = sample->residual + isoline->target;
    return (struct fp_breakpoint){value, margin_of_state(isoline->fluid, isoline->sought, value,
                                                         &sample->state,
                                                         sample->state.rho == isoline->fixed)};
}

/* Add the extrema between two samples. Where the isoline levels off toward one of its two `ends`,
 * the sign of its slope is lost in rounding: an extremum there is none. */
static void add_extrema(fp_isoline *isoline, fp_sample a, fp_sample b, int halvings,
                        const struct fp_breakpoint ends[2], fp_breakpoints *list)
{
    if (fp_opposite(a.slope, b.slope)) {
        const fp_sample extremum = fp_extremum_between(isoline, a, b);
        const struct fp_breakpoint found = of_sample(isoline, &extremum);
        if (fabs(found.value - ends[0].value) > 0.1 * ends[0].margin &&
            fabs(found.value - ends[1].value) > 0.1 * ends[1].margin)
            add(list, found.value, found.margin);
    } else if (halvings && fp_may_turn_twice(a, b, false)) {
        const fp_sample middle = isoline->at(isoline, 0.5 * (a.t + b.t));
        add_extrema(isoline, a, middle, halvings - 1, ends, list);
        add_extrema(isoline, middle, b, halvings - 1, ends, list);
    }
}

void fp_add_breakpoints(fp_isoline *isoline, const fp_sample *grid, int points, int limits,
                        fp_breakpoints *list)
{
    const fp_sample *const end[] = {grid, grid + points - 1};
    const struct fp_breakpoint ends[] = {of_sample(isoline, end[0]), of_sample(isoline, end[1])};
    for (int k = 0; k < 2; k++) {
        const bool is_limit = limits & (k ? FP_LAST_IS_LIMIT : FP_FIRST_IS_LIMIT);
        if (is_limit)
            count_joints(isoline->fluid, &end[k]->state, list);
        add(list, ends[k].value, ends[k].margin + 2 * fp_tolerance_at(isoline, end[k], is_limit));
    }
    for (int k = 1; k < points; k++)
        add_extrema(isoline, grid[k - 1], grid[k], points > 2 ? FP_PAIR_HALVINGS : 0, ends, list);
}

/* Where an isochore or an isentrope meets the dome. */
static void add_saturated(const fp_fluid *fluid, fp_variable fixed, double value,
                          fp_variable sought, fp_breakpoints *list)
{
    fp_roots found;
    fp_roots_clear(&found);
    for (fp_side side = FP_LIQUID; side <= FP_VAPOUR; side++)
        fp_search_quality(fluid, side, fixed, value, &found);
    for (const fp_state *state = found.root; state != found.root + found.count; state++) {
        const double there = fp_point_value(fluid, state, sought);
        add(list, there, margin_of_state(fluid, sought, there, state, fixed == FP_D));
    }
}

static void add_on_isobar(const fp_fluid *fluid, double p, double T, fp_side side,
                          fp_variable sought, fp_breakpoints *list)
{
    fp_isoline isobar = fp_isobar(fluid, p, side, sought, 0);
    const fp_sample end = isobar.at(&isobar, T);
    count_joints(fluid, &end.state, list);
    add(list, end.residual,
        margin_of(fluid, sought, end.residual) + 2 * FP_RANGE_TOLERANCE * fabs(end.slope) * T);
}

/* An isobar has no extrema. */
static void of_isobar(const fp_fluid *fluid, double p, fp_variable sought, fp_breakpoints *list)
{
    const bool has_liquid = p >= fluid->p_triple;
    add_on_isobar(fluid, p, fp_lowest_temperature(fluid, p), has_liquid ? FP_LIQUID : FP_VAPOUR,
                  sought, list);
    add_on_isobar(fluid, p, fluid->T_max, FP_VAPOUR, sought, list);
    if (!has_liquid || p >= fluid->pc)
        return;
    fp_saturation tie_line;
    fp_saturation_at_p(fluid, p, &tie_line);
    for (fp_side side = FP_LIQUID; side <= FP_VAPOUR; side++)
        add_value(fluid, sought, fp_saturated(&tie_line, sought, side), list);
}

/* A line of the range's limits, as an isoline over T. */
typedef struct {
    fp_isoline isoline;
    double (*pressure)(const fp_fluid *fluid, double T, double *slope);
} limit_line;

/* The liquid on such a line. */
static fp_sample on_limit_at(fp_isoline *limit, double T)
{
    double dp_dT;
    const double p = ((limit_line *)limit)->pressure(limit->fluid, T, &dp_dT);
    const double rho = limit->rho = fp_point_density(limit->fluid, T, p, FP_LIQUID, limit->rho);
    const fp_thermo e = fp_point(limit->fluid, T, rho);
    const fp_gradient y = fp_gradient_of(limit->sought, &e, T, rho);
    const double slope = y.by_T / T + y.by_rho * (dp_dT / rho - e.T_dp_dT_over_rho / T) / e.dp_drho;
    return (fp_sample){T, y.value - limit->target, slope, {T, rho, p, FP_ONE_PHASE}};
}

/* Add the states on such a line, from T_lowest up to `warm`, at which a variable has this value. */
static void search_limit(const fp_fluid *fluid,
                         double (*pressure)(const fp_fluid *, double, double *), double warm,
                         fp_variable variable, double value, fp_roots *found)
{
    enum { INTERVALS = 8 };
    limit_line line = {{on_limit_at, fluid, .sought = variable, .target = value, .rho = NAN},
                       pressure};
    fp_sample grid[INTERVALS + 1];
    for (int k = 0; k <= INTERVALS; k++)
        grid[k] = on_limit_at(
            &line.isoline, fluid->T_lowest * fp_pow(warm / fluid->T_lowest, (double)k / INTERVALS));
    fp_scan(&line.isoline, grid, INTERVALS + 1, 0, found);
}

/* The solvers search straight across a minimum of the melting line, and then refuse what is solid.
 * Add where an isoline enters and leaves that solid. */
static void add_solid_stretch(const fp_fluid *fluid, fp_variable fixed, double value,
                              fp_variable sought, fp_breakpoints *list)
{
    const double p_coldest = fluid->melting.p_coldest;
    fp_roots found;
    fp_roots_clear(&found);
    if (fixed != FP_T) {
        search_limit(fluid, fp_melting_pressure,
                     fp_lowest_temperature(fluid, p_coldest * (1 + 1e-9)), fixed, value, &found);
    } else {
        const double p = fp_melting_pressure(fluid, value, NULL);
        if (p < p_coldest)
            fp_roots_add(&found,
                         (fp_state){value, fp_point_density(fluid, value, p, FP_LIQUID, NAN), p,
                                    FP_ONE_PHASE});
    }
    for (const fp_state *state = found.root; state != found.root + found.count; state++) {
        const double there = fp_point_value(fluid, state, sought);
        add(list, there, margin_of(fluid, sought, there) + 10 * FP_RANGE_TOLERANCE * fabs(there));
    }
}

/* Where an isentrope meets the melting line. */
static void add_melting(const fp_fluid *fluid, double s, fp_breakpoints *list)
{
    fp_roots found;
    fp_roots_clear(&found);
    const double warm = fp_min(fp_lowest_temperature(fluid, fluid->p_search), fluid->T_search);
    search_limit(fluid, fp_highest_pressure, warm, FP_S, s, &found);
    if (fluid->melting.falling)
        search_limit(fluid, fp_lowest_pressure, fluid->T_min * (1 - 1e-9), FP_S, s, &found);
    for (int k = 0; k < found.count; k++) {
        /* An isentrope may meet the step at a joint three times, of which the search finds one. */
        const fp_state *end = found.root + k;
        const double h = fp_point_value(fluid, end, FP_H);
        const int below = joints_below(fluid, end->T * (1 - FP_NOTCH_WIDTH)),
                  above = joints_below(fluid, end->T * (1 + FP_NOTCH_WIDTH));
        list->joints += below + above;
        add(list, h,
            margin_of(fluid, FP_H, h) + (above - below) * 10 * FP_NOTCH_WIDTH * end->p / end->rho);
    }
}

/* An isentrope has no extrema either. Where it meets no limit of some kind, the state on that limit
 * that comes nearest stands in, so that the breakpoint moves on without a jump. */
static void of_isentrope(const fp_request *request, double s, fp_breakpoints *list)
{
    const fp_fluid *fluid = request->fluid;
    add_saturated(fluid, FP_S, s, FP_H, list);
    if (fluid->melting.pieces)
        add_melting(fluid, s, list);
    for (int limit = 0; limit < 3; limit++) {
        fp_roots found;
        fp_roots_clear(&found);
        if (limit < 2)
            fp_search_isotherm(fluid, request->bounds, limit ? fluid->T_max : fluid->T_min, FP_S, s,
                               &found);
        else
            fp_search_isobar(fluid, fluid->p_search, FP_S, s, &found);
        if (!found.count)
            found.root[found.count++] = found.nearest;
        for (int k = 0; k < found.count; k++)
            add_value(fluid, FP_H, fp_point_value(fluid, found.root + k, FP_H), list);
    }
}

/* Where an isoline leaves the metastable states, but for saturation, which is known exactly. */
static void add_metastable_ends(const fp_fluid *fluid, fp_side side, fp_variable fixed,
                                double value, fp_variable sought, fp_breakpoints *list)
{
    /* Where the spinodal jumps, the outline is far off. The probes of the chart's cells then find
     * the edge, and a wider margin would only leave more in doubt. */
    const double widest = 0.005 * (sought == FP_P ? fluid->pc : fp_natural_size(fluid, sought));
    fp_crossings found;
    if (!fp_cross_outline(fluid, side, fixed, value, sought, &found)) {
        list->count += FP_MAX_BREAKPOINTS + 1;
        return;
    }
    for (const struct fp_crossing *c = found.crossing; c != found.crossing + found.count; c++)
        if (c->part != FP_ON_SATURATION_LINE && !c->is_near_miss)
            add(list, c->value, fp_min(c->margin, widest) + margin_of(fluid, sought, c->value));
}

void fp_find_breakpoints(const fp_request *request, fp_variable fixed, double value,
                         fp_breakpoints *list)
{
    const fp_fluid *fluid = request->fluid;
    const fp_bounds *bounds = request->bounds;
    const fp_variable sought =
        request->variable1 == fixed ? request->variable2 : request->variable1;
    const bool may_be_metastable = fp_admits_metastable(request);
    const fp_side side = fp_imposed_side(request);
    fp_roots scanned;
    fp_roots_clear(&scanned);
    scanned.breakpoints = list;
    list->count = list->joints = 0;
    switch (fixed) {
    case FP_T:
        fp_search_isotherm(fluid, bounds, value, sought, 0, &scanned);
        if (sought == FP_D && value < fluid->T_min) /* lighter states are too cold, and not solid */
            add_value(fluid, FP_D, fp_tie_line(fluid, fluid->T_min, FP_LIQUID).rho[FP_LIQUID],
                      list);
        if (may_be_metastable)
            fp_search_metastable_isotherm(fluid, side, value, sought, 0, &scanned);
        break;
    case FP_D:
        fp_search_isochore(fluid, bounds, value, sought, 0, &scanned);
        if (!list->count) /* it is denser than any state in range */
            add_value(fluid, sought, fp_point_value(fluid, &scanned.nearest, sought), list);
        add_saturated(fluid, FP_D, value, sought, list);
        if (may_be_metastable && side == FP_LIQUID && bounds->anomaly.T_max > 0 &&
            (sought == FP_P || sought == FP_H))
            fp_search_metastable_isochore(fluid, bounds, value, sought, 0, &scanned);
        break;
    case FP_P:
        of_isobar(fluid, fp_min(value, fluid->p_search), sought, list);
        break;
    case FP_S:
        of_isentrope(request, value, list);
        break;
    default:
        fp_search_quality(fluid, value, sought, 0, &scanned);
    }
    if (fluid->melting.T_minimum > 0 && fixed != FP_Q)
        add_solid_stretch(fluid, fixed, value, sought, list);
    if (may_be_metastable && fixed != FP_T)
        add_metastable_ends(fluid, side, fixed, value, sought, list);
    if (sought == FP_P) { /* the limits of the input itself */
        add_value(fluid, FP_P, fp_p_min(fluid), list);
        add_value(fluid, FP_P,
                  fluid->p_max * (request->options.extrapolate ? FP_P_EXTRAPOLATION : 1), list);
    }
}
