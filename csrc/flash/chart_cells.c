/* Find a state's cell in a band of a chart, and make the cells on the way to it. */
#include <stdio.h>  /*DBG*/
#include <stdlib.h> /*DBG*/
#define DBG(...)                                                                                   \
    do {                                                                                           \
        static int on = -1;                                                                        \
        if (on < 0)                                                                                \
            on = !!getenv("FPDBG");                                                                \
        if (on)                                                                                    \
            fprintf(stderr, __VA_ARGS__);                                                          \
    } while (0) /*DBG*/
#include "equilibrium/spinodal.h"
#include "flash/chart_parts.h"
#include "flash/isolines.h"
#include "flash/newton.h"
#include "flash/solve.h"

/* An open cell reaches this many times the band's scale beyond its breakpoint. */
#define FARTHEST 1e6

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

typedef struct {
    uint8_t outcome;
    double coordinate[2];
} probe;

typedef struct {
    fp_part_kind kind;
    void *half[2];
    double radius;
    probe at[3][3]; /* [t][u]: at both ends of each, and halfway */
} cell;

/* A part of the space between two breakpoints. */
typedef struct {
    const fp_chart *chart;
    const fp_band *band;
    int above; /* how many breakpoints it is above */
    double t[2], u[2];
} place;

static double breakpoint_at(const fp_band *band, int k, double t)
{
    return fp_polynomial(band->breakpoint[k].c, FP_BAND_TERMS, t);
}

/* The y at a point; NaN where the margins leave no room. In an open cell u starts at the
 * breakpoint.
 */
static double y_at(const place *p, double t, double u)
{
    const fp_band *band = p->band;
    double low = -INFINITY, high = INFINITY;
    for (int k = 0; k < band->breakpoints; k++)
        if (k < p->above)
            low = fp_max(low, breakpoint_at(band, k, t) + band->breakpoint[k].margin);
        else
            high = fp_min(high, breakpoint_at(band, k, t) - band->breakpoint[k].margin);
    const double beyond = band->scale * u / (1 - u + 1 / FARTHEST);
    if (isinf(low) || isinf(high))
        return isinf(low) ? high - beyond : low + beyond;
    return low <= high ? fp_weighted_mean(u, low, high) : NAN;
}

/* The inverse of that, from the limits of y at the state's t. */
static double u_at(const fp_band *band, double low, double high, double y)
{
    if (!isinf(low) && !isinf(high))
        return (y - low) / (high - low);
    const double beyond = isinf(low) ? high - y : y - low;
    return beyond * (1 + 1 / FARTHEST) / (beyond + band->scale);
}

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

static probe probe_at(const place *p, double t, double u)
{
    const fp_chart *chart = p->chart;
    const fp_request *request = &chart->request;
    const double y = y_at(p, t, u);
    if (isnan(y))
        return (probe){.outcome = FP_IN_DOUBT};
    const double sought = chart->y_is_logarithm ? fp_exp_small(y) : y;
    const double fixed =
        fp_chart_input_at(chart, fp_weighted_mean(0.5 * (1 + t), p->band->low, p->band->high));
    const bool first = request->variable1 == chart->fixed;
    fp_state state = FP_NO_STATE;
    fp_roots roots;
    probe found = {.outcome = (uint8_t)fp_solve(request, first ? fixed : sought,
                                                first ? sought : fixed, &state, &roots)};
    if (found.outcome == FROSTPROP_OK) {
        found.outcome = (uint8_t)outcome_of_answer(request, &state);
        fp_chart_coordinates(request, state.T, state.rho, found.coordinate);
    }
    return found;
}

static double point_of(const double ends[2], double share)
{
    return fp_weighted_mean(share, ends[0], ends[1]);
}

/* A half shares six of its probes with the whole. */
static void probe_cell(const place *p, const cell *whole, int half, cell *c)
{
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            c->at[i][j] = whole && whole->kind == FP_HALVED_ACROSS && i != 1
                              ? whole->at[half + i / 2][j]
                          : whole && whole->kind == FP_HALVED_ALONG && j != 1
                              ? whole->at[i][half + j / 2]
                              : probe_at(p, point_of(p->t, 0.5 * i), point_of(p->u, 0.5 * j));
}

/* A curved boundary could reach into a cell between two probes. No root is there to show that in a
 * cell of refusals, and a spinodal hardly shows in one. So these must agree with probes half a cell
 * beyond each side. Returns the way to halve the cell if they do not, and else FP_PART_KNOWN. */
static fp_part_kind probe_around(const place *p, int outcome)
{
    for (int side = 0; side < 2; side++)
        for (int k = 0; k < 3; k++) {
            const double u = fp_clamp(point_of(p->u, side ? 1.5 : -0.5), 0, 1);
            if (u != p->u[side] && probe_at(p, point_of(p->t, 0.5 * k), u).outcome != outcome)
                return FP_HALVED_ALONG;
            const double t = fp_clamp(point_of(p->t, side ? 1.5 : -0.5), -1, 1);
            if (t != p->t[side] && probe_at(p, t, point_of(p->u, 0.5 * k)).outcome != outcome)
                return FP_HALVED_ACROSS;
        }
    return FP_PART_KNOWN;
}

static double distance(const probe *a, const probe *b)
{
    return fabs(a->coordinate[0] - b->coordinate[0]) + fabs(a->coordinate[1] - b->coordinate[1]);
}

static double bend(const probe *a, const probe *middle, const probe *b)
{
    const probe halfway = {.coordinate = {0.5 * (a->coordinate[0] + b->coordinate[0]),
                                          0.5 * (a->coordinate[1] + b->coordinate[1])}};
    return distance(middle, &halfway);
}

static bool may_have_extrema(const fp_request *request, int outcome)
{
    if (fp_chart_is_linear_in_rho(request) || request->variable2 == FP_Q)
        return true;
    if (outcome & FP_ANSWER_TWO_PHASE)
        return request->fluid->is_pseudo_pure;
    return request->bounds->anomaly.T_max > 0 &&
           (fp_pair_is(request, FP_S, FP_T) || fp_pair_is(request, FP_P, FP_D) ||
            fp_pair_is(request, FP_D, FP_H));
}

/* Whether a cell's answers are one smooth branch, or else the way to halve it. Sets its radius. */
static fp_part_kind judge_answers(const fp_request *request, cell *c)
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
    if (!may_have_extrema(request, c->at[0][0].outcome))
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

static fp_part_kind judge(const place *p, cell *c)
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
    const fp_part_kind kind =
        outcome & FP_ANSWER ? judge_answers(&p->chart->request, c) : FP_PART_KNOWN;
    return kind == FP_PART_KNOWN && (!(outcome & FP_ANSWER) || outcome & FP_ANSWER_METASTABLE)
               ? probe_around(p, outcome)
               : kind;
}

static cell *make_cell(const place *p, const cell *whole, int half)
{
    cell *c = calloc(1, sizeof *c);
    if (!c)
        return NULL;
    probe_cell(p, whole, half, c);
    c->kind = judge(p, c);
    const double least_u = fp_max(NARROWEST_ALONG * fp_min(p->u[1], 1 - p->u[0]), NARROWEST_OF_ALL);
    if ((c->kind == FP_HALVED_ACROSS && p->t[1] - p->t[0] <= NARROWEST_ACROSS) ||
        (c->kind == FP_HALVED_ALONG && p->u[1] - p->u[0] <= least_u))
        c->kind = FP_PART_IN_DOUBT;
    return c;
}

/* The weights of the values at both ends and halfway, in the parabola through them. */
static void weights_at(const double ends[2], double at, double weight[3])
{
    const double s = (at - ends[0]) / (ends[1] - ends[0]);
    weight[0] = (1 - s) * (1 - 2 * s);
    weight[1] = 4 * s * (1 - s);
    weight[2] = s * (2 * s - 1);
}

static void interpolate(const place *p, const cell *c, double t, double u, fp_chart_guess *guess)
{
    double across[3], along[3];
    weights_at(p->t, t, across);
    weights_at(p->u, u, along);
    for (int k = 0; k < 2; k++) {
        double sum = 0;
        for (int i = 0; i < 3; i++)
            sum += across[i] *
                   (along[0] * c->at[i][0].coordinate[k] + along[1] * c->at[i][1].coordinate[k] +
                    along[2] * c->at[i][2].coordinate[k]);
        guess->coordinate[k] = sum;
    }
    guess->radius = c->radius;
}

int fp_band_outcome(const fp_chart *chart, fp_band *band, double t, double y, fp_chart_guess *guess)
{
    place p = {chart, band, 0, {-1, 1}, {0, 1}};
    double low = -INFINITY, high = INFINITY;
    bool in_margin = false;
    for (int k = 0; k < band->breakpoints; k++) {
        const double value = breakpoint_at(band, k, t), margin = band->breakpoint[k].margin;
        in_margin |= fabs(y - value) <= margin;
        p.above += y > value;
        low = fp_max(low, y > value ? value + margin : -INFINITY);
        high = fp_min(high, y > value ? INFINITY : value - margin);
    }
    const double u = u_at(band, low, high, y);
    if ((in_margin && !band->has_finer_halves) || !(u <= 1 || in_margin)) {
        DBG("margin x=%g w=%g y=%.12g:", band->low, band->high - band->low, y);
        for (int k = 0; k < band->breakpoints; k++)
            DBG(" %.10g(%.1g)", breakpoint_at(band, k, t), band->breakpoint[k].margin);
        DBG("\n");
    } /*DBG*/
    if (in_margin || !(u <= 1))
        return in_margin ? FP_IN_MARGIN : FP_IN_DOUBT;

    void **slot =
        p.above < band->breakpoints ? &band->breakpoint[p.above].cell_below : &band->last_cell;
    const cell *whole = NULL;
    for (int half = 0;;) {
        cell *c = FP_ONCE(slot, make_cell(&p, whole, half));
        if (c->kind == FP_PART_IN_DOUBT) {
            DBG("cell x=%g w=%g %d/%d t=%g+%g u=%g+%g:", band->low, band->high - band->low, p.above,
                band->breakpoints, p.t[0], p.t[1] - p.t[0], p.u[0], p.u[1] - p.u[0]);
            for (int k = 0; k < 9; k++)
                DBG(" %d", c->at[k / 3][k % 3].outcome);
            DBG("\n");
        } /*DBG*/
        if (!c || c->kind == FP_PART_IN_DOUBT)
            return FP_IN_DOUBT;
        if (c->kind == FP_PART_KNOWN) {
            if (c->at[0][0].outcome & FP_ANSWER)
                interpolate(&p, c, t, u, guess);
            return c->at[0][0].outcome;
        }
        double *const ends = c->kind == FP_HALVED_ACROSS ? p.t : p.u;
        const double middle = 0.5 * (ends[0] + ends[1]);
        half = (c->kind == FP_HALVED_ACROSS ? t : u) > middle;
        ends[!half] = middle;
        slot = c->half + half;
        whole = c;
    }
}
