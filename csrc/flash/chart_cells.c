/* Make a cell of a chart: probe it, and find what holds in it or that it must be halved. */
#include "equilibrium/spinodal.h"
#include "flash/chart_parts.h"
#include "flash/isolines.h"
#include "flash/metastable.h"
#include "flash/newton.h"
#include "flash/solve.h"

/* A cell is halved down to this width in t. In u it is halved down to a share of its distance from
 * the nearer breakpoint, since the answer may go as a root or a logarithm of that distance. */
#define NARROWEST_ACROSS (1.0 / 32)
#define NARROWEST_ALONG (1.0 / 256)
#define NARROWEST_OF_ALL 1e-10

/* The bend of three answers is the distance of the middle one from halfway between the others. In
 * one smooth branch it is below these shares of the cell's length along an isoline. No extremum is
 * then nearer than twice that length, so no other root is within the radius. */
#define MOST_BEND_ALONG 0.1
#define MOST_BEND_ACROSS 0.25
#define RADIUS 0.25

/* Where an isoline has no extrema, no other root is within this of any answer. */
#define LEAST_RADIUS 2e-3

/* So that Newton's method needs few steps, no bend exceeds this. */
#define MOST_BEND 0.03

static int outcome_of_answer(const fp_request *request, const fp_state *state)
{
    const fp_fluid *fluid = request->fluid;
    if (request->variable2 == FP_Q) {
        fp_isoline line = fp_constant_quality(fluid, state->Q, request->variable1, 0);
        const bool falls = line.at(&line, fp_theta_at_T(fluid, state->T, FP_Q, state->Q)).slope < 0;
        return FP_ANSWER | FP_ANSWER_TWO_PHASE | (falls ? FP_ANSWER_REVERSED : 0);
    }
    if (state->Q >= 0)
        return FP_ANSWER | FP_ANSWER_TWO_PHASE;
    const fp_thermo e = fp_point(fluid, state->T, state->rho);
    const fp_gradient a = fp_gradient_of(request->variable1, &e, state->T, state->rho),
                      b = fp_gradient_of(request->variable2, &e, state->T, state->rho);
    const fp_side side = state->rho > fluid->rhoc ? FP_LIQUID : FP_VAPOUR;
    const bool metastable =
        request->options.phase && fp_is_in_dome(fluid, state->T, state->rho) &&
        (state->p < fp_tie_line(fluid, state->T, side).p) == (side == FP_LIQUID);
    return FP_ANSWER | (metastable ? FP_ANSWER_METASTABLE : 0) |
           (fp_jacobian(a, b) < 0 ? FP_ANSWER_REVERSED : 0);
}

/* Whether a refusal came from an attempt to extrapolate. Where that succeeds is bounded by no
 * breakpoints, and could lie between any probes. */
static bool is_failed_extrapolation(const fp_request *request, double input1, double input2,
                                    int status)
{
    if (!request->options.extrapolate || status == FROSTPROP_AMBIGUOUS)
        return false;
    fp_request within_range = *request;
    within_range.options.extrapolate = false;
    fp_state state = FP_NO_STATE;
    fp_roots roots;
    const int limit = fp_solve(&within_range, input1, input2, &state, &roots);
    return limit == FROSTPROP_T_TOO_HIGH || limit == FROSTPROP_P_TOO_HIGH;
}

static fp_probe probe_at(const fp_chart *chart, const fp_cell *c, double t, double u)
{
    const fp_request *request = &chart->request;
    fp_band_isoline line;
    fp_band_at(c->band, t, &line);
    if (line.low[c->above] > line.high[c->above])
        return (fp_probe){.outcome = FP_IN_DOUBT};
    const double y = fp_cell_y(c->band, line.low[c->above], line.high[c->above], u);
    const double sought = chart->y_is_logarithm ? fp_exp_small(y) : y;
    const double fixed =
        fp_chart_input_at(chart, fp_weighted_mean(0.5 * (1 + t), c->band->low, c->band->high));
    const bool first = request->variable1 == chart->fixed;
    const double input1 = first ? fixed : sought, input2 = first ? sought : fixed;
    fp_state state = FP_NO_STATE;
    fp_roots roots;
    const int status = fp_solve(request, input1, input2, &state, &roots);
    if (status)
        return (fp_probe){.outcome = is_failed_extrapolation(request, input1, input2, status)
                                         ? FP_IN_DOUBT
                                         : status};
    fp_probe found = {.outcome = outcome_of_answer(request, &state)};
    fp_chart_coordinates(request, state.T, state.rho, found.coordinate);
    return found;
}

static double point_of(const double ends[2], double share)
{
    return fp_weighted_mean(share, ends[0], ends[1]);
}

/* A curved boundary could reach into a cell between two probes. An answer is checked afterward, but
 * a refusal is not. So a cell of refusals must also agree with probes half a cell beyond each side.
 * Returns the way to halve the cell if it does not, and else FP_PART_KNOWN. */
static fp_part_kind probe_around(const fp_chart *chart, const fp_cell *c, int outcome)
{
    for (int side = 0; side < 2; side++)
        for (int k = 0; k < 3; k++) {
            const double u = fp_clamp(point_of(c->u, side ? 1.5 : -0.5), 0, 1);
            if (u != c->u[side] &&
                probe_at(chart, c, point_of(c->t, 0.5 * k), u).outcome != outcome)
                return FP_HALVED_ALONG;
            const double t = fp_clamp(point_of(c->t, side ? 1.5 : -0.5), -1, 1);
            if (t != c->t[side] &&
                probe_at(chart, c, t, point_of(c->u, 0.5 * k)).outcome != outcome)
                return FP_HALVED_ACROSS;
        }
    return FP_PART_KNOWN;
}

static double distance(const fp_probe *a, const fp_probe *b)
{
    return fabs(a->coordinate[0] - b->coordinate[0]) + fabs(a->coordinate[1] - b->coordinate[1]);
}

static double bend(const fp_probe *a, const fp_probe *middle, const fp_probe *b)
{
    const fp_probe halfway = {.coordinate = {0.5 * (a->coordinate[0] + b->coordinate[0]),
                                             0.5 * (a->coordinate[1] + b->coordinate[1])}};
    return distance(middle, &halfway);
}

/* Under tension a density anomaly reaches up to this many times its temperature at positive
 * pressures. */
#define ANOMALY_REACH 1.2

static bool may_have_extrema(const fp_request *request, const fp_cell *c)
{
    if (fp_chart_is_linear_in_rho(request) || request->variable2 == FP_Q)
        return true;
    if (c->at[0][0].outcome & FP_ANSWER_TWO_PHASE)
        return request->fluid->is_pseudo_pure;
    const double T_anomaly = request->bounds->anomaly.T_max;
    if (T_anomaly == 0)
        return false;
    double ln_T = INFINITY;
    for (int k = 0; k < 9; k++)
        ln_T = fp_min(ln_T, c->at[k / 3][k % 3].coordinate[0]);
    return fp_turns_in_anomaly(request) &&
           (fp_given(request, FP_T) || ln_T < fp_log(ANOMALY_REACH * T_anomaly));
}

/* Whether a cell's answers are one smooth branch, or else the way to halve it. Sets its radius. */
static fp_part_kind judge_answers(const fp_request *request, fp_cell *c)
{
    const bool by_lever_rule = c->at[0][0].outcome & FP_ANSWER_TWO_PHASE &&
                               !request->fluid->has_glide &&
                               (fp_given(request, FP_T) || fp_given(request, FP_P));
    c->radius = INFINITY;
    if (by_lever_rule || fp_pair_is(request, FP_T, FP_D))
        return FP_PART_KNOWN; /* they need no guess */
    double length = INFINITY, along = 0, across = 0;
    for (int k = 0; k < 3; k++) {
        length = fp_min(length, distance(&c->at[k][0], &c->at[k][2]));
        along = fp_max(along, bend(&c->at[k][0], &c->at[k][1], &c->at[k][2]));
        across = fp_max(across, bend(&c->at[0][k], &c->at[1][k], &c->at[2][k]));
    }
    if (!may_have_extrema(request, c))
        length = fp_max(length, LEAST_RADIUS / RADIUS);
    c->radius = RADIUS * length;
    const double middle_length = distance(&c->at[1][0], &c->at[1][2]);
    if (middle_length > 2 * length) /* it tapers */
        return FP_HALVED_ACROSS;
    along /= fp_min(MOST_BEND_ALONG * length, MOST_BEND);
    across /= fp_min(MOST_BEND_ACROSS * length, MOST_BEND);
    return along <= 1 && across <= 1 ? FP_PART_KNOWN
           : along > across          ? FP_HALVED_ALONG
                                     : FP_HALVED_ACROSS;
}

static fp_part_kind judge(const fp_chart *chart, fp_cell *c)
{
    int changes_across = 0, changes_along = 0;
    for (int k = 0; k < 3; k++)
        for (int n = 1; n < 3; n++) {
            changes_across += c->at[n][k].outcome != c->at[n - 1][k].outcome;
            changes_along += c->at[k][n].outcome != c->at[k][n - 1].outcome;
        }
    const int outcome = c->at[0][0].outcome;
    if (changes_across + changes_along)
        return changes_across > changes_along ? FP_HALVED_ACROSS : FP_HALVED_ALONG;
    if (outcome == FP_IN_DOUBT)
        return FP_PART_IN_DOUBT;
    return outcome & FP_ANSWER ? judge_answers(&chart->request, c)
                               : probe_around(chart, c, outcome);
}

/* Judge a cell that has its probes, and return a copy of it that lasts. */
static fp_cell *finish(const fp_chart *chart, fp_cell *c)
{
    fp_part_kind kind = judge(chart, c);
    const double least_u = fp_max(NARROWEST_ALONG * fp_min(c->u[1], 1 - c->u[0]), NARROWEST_OF_ALL);
    if ((kind == FP_HALVED_ACROSS && c->t[1] - c->t[0] <= NARROWEST_ACROSS) ||
        (kind == FP_HALVED_ALONG && c->u[1] - c->u[0] <= least_u))
        kind = FP_PART_IN_DOUBT;
    c->part =
        (fp_part){.kind = kind, .middle = point_of(kind == FP_HALVED_ALONG ? c->u : c->t, 0.5)};
    fp_cell *copy = malloc(sizeof *copy);
    return copy ? memcpy(copy, c, sizeof *copy) : NULL;
}

static fp_probe own_probe(const fp_chart *chart, const fp_cell *c, int i, int j)
{
    return probe_at(chart, c, point_of(c->t, 0.5 * i), point_of(c->u, 0.5 * j));
}

fp_cell *fp_make_cell(const fp_chart *chart, const fp_band *band, int above)
{
    fp_cell c = {.t = {-1, 1}, .u = {0, 1}, .band = band, .above = above};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            c.at[i][j] = own_probe(chart, &c, i, j);
    return finish(chart, &c);
}

/* A half shares six of its probes with the whole. */
fp_cell *fp_halve_cell(const fp_chart *chart, const fp_cell *whole, int half)
{
    const bool across = whole->part.kind == FP_HALVED_ACROSS;
    fp_cell c = {.t = {whole->t[0], whole->t[1]},
                 .u = {whole->u[0], whole->u[1]},
                 .band = whole->band,
                 .above = whole->above};
    (across ? c.t : c.u)[!half] = whole->part.middle;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            c.at[i][j] = (across ? i : j) == 1 ? own_probe(chart, &c, i, j)
                         : across              ? whole->at[half + i / 2][j]
                                               : whole->at[i][half + j / 2];
    return finish(chart, &c);
}
