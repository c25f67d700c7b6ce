#include "flash/roots.h"

#include "flash/breakpoints.h"

/* A residual below this share of its rounding error cannot be improved. */
#define NEGLIGIBLE 0.01

/* These bisections find an extremum to 1e-14 of its interval. */
enum { EXTREMUM_HALVINGS = 45 };

/* Safety factors, chosen so that the round trips lose no state. Zero is out of reach of an extremum
 * that is this many times farther from it than the slopes could carry it. And the slope may touch
 * zero if a cubic predicts that it falls to this share of its steepest. */
#define OUT_OF_REACH 8
#define NEARLY_LEVEL 0.2

void fp_roots_clear(fp_roots *roots)
{
    roots->count = 0;
    roots->nearest = FP_NO_STATE;
    roots->residual = INFINITY;
    roots->breakpoints = NULL;
}

static bool comes_before(const fp_state *a, const fp_state *b)
{
    return a->T != b->T ? a->T < b->T : a->p != b->p ? a->p < b->p : a->rho < b->rho;
}

void fp_roots_add(fp_roots *roots, fp_state state)
{
    for (const fp_state *known = roots->root; known != roots->root + roots->count; known++)
        if (fabs(known->T / state.T - 1) < 1e-9 && fabs(known->rho / state.rho - 1) < 1e-9)
            return;
    if (roots->count == FP_MAX_ROOTS)
        return;
    fp_state *place = roots->root + roots->count++;
    for (; place != roots->root && comes_before(&state, place - 1); place--)
        *place = place[-1];
    *place = state;
}

static double scale_at(const fp_isoline *isoline, double t)
{
    return isoline->t_scale ? isoline->t_scale : fabs(t);
}

static double rounding_of(const fp_isoline *isoline)
{
    return fp_rounding(isoline->fluid, isoline->sought, isoline->target);
}

static fp_sample closer(fp_sample a, fp_sample b)
{
    return fabs(a.residual) < fabs(b.residual) ? a : b;
}

/* Newton's method, with a bisection whenever a step would leave the bracket or is not under half
 * the step before last. A short step alone proves nothing, as the slope is infinite at the critical
 * point: the search ends when the bracket is closed, or the residual is rounding. */
fp_sample fp_root_between(fp_isoline *isoline, fp_sample a, fp_sample b)
{
    fp_sample last = closer(a, b);
    double step = INFINITY, step_before = INFINITY;
    for (int iteration = 0; iteration < 300 && last.residual != 0; iteration++) {
        const double resolution = 1e-15 * (scale_at(isoline, last.t) + fabs(last.t));
        const bool is_rounding = fabs(last.residual) < NEGLIGIBLE * rounding_of(isoline);
        if (fabs(b.t - a.t) < 2 * resolution)
            return closer(a, b);
        double change = -last.residual / last.slope;
        if (fabs(change) < resolution) {
            if (is_rounding)
                break;
            change = copysign(resolution, a.t + b.t - 2 * last.t);
        }
        double t = last.t + change;
        if (!(fp_opposite(t - a.t, t - b.t) && fabs(change) < 0.5 * step_before)) {
            if (is_rounding)
                break;
            t = 0.5 * (a.t + b.t);
        }
        step_before = step;
        step = fabs(t - last.t);
        last = isoline->at(isoline, t);
        *(fp_opposite(last.residual, a.residual) ? &b : &a) = last;
    }
    return last;
}

/* A scan in progress. */
typedef struct {
    fp_isoline *isoline;
    fp_roots *roots;
    fp_sample last;   /* the point that it has reached */
    double tolerance; /* that point is itself a root if its residual is within this of zero, */
    bool crossing;    /* unless the residual changes sign just before it or just after */
} scan;

static void leave_point(scan *s, bool crosses)
{
    if (!crosses && !s->crossing && fabs(s->last.residual) <= s->tolerance)
        fp_roots_add(s->roots, s->last.state);
    if (fabs(s->last.residual) < fabs(s->roots->residual)) {
        s->roots->residual = s->last.residual;
        s->roots->nearest = s->last.state;
    }
}

/* Move on to a point, where the residual passes zero at most once on the way. */
static void step_to(scan *s, fp_sample next, double tolerance)
{
    const bool crosses = fp_opposite(s->last.residual, next.residual);
    leave_point(s, crosses);
    if (crosses)
        fp_roots_add(s->roots, fp_root_between(s->isoline, s->last, next).state);
    *s = (scan){s->isoline, s->roots, next, tolerance, crosses};
}

/* The extremum between two samples whose slopes differ in sign, by bisection. `sign` is 1 for a
 * maximum, and -1 for a minimum. Unless it is 0, the search stops early at a sample that lies past
 * zero, or that shows zero to be out of reach.
 */
static fp_sample turning_point(fp_isoline *isoline, fp_sample a, fp_sample b, double sign)
{
    fp_sample middle = a;
    for (int iteration = 0; iteration < EXTREMUM_HALVINGS; iteration++) {
        middle = isoline->at(isoline, 0.5 * (a.t + b.t));
        *(fp_opposite(middle.slope, a.slope) ? &b : &a) = middle;
        const double most_change = fabs(b.t - a.t) * fp_max(fabs(a.slope), fabs(b.slope));
        if (sign * middle.residual > rounding_of(isoline) ||
            most_change < 10 * NEGLIGIBLE * rounding_of(isoline) +
                              (sign ? 0 : FP_ROUNDING * fabs(middle.residual)) ||
            (iteration > 1 && -sign * middle.residual > OUT_OF_REACH * most_change))
            break;
    }
    return middle;
}

fp_sample fp_extremum_between(fp_isoline *isoline, fp_sample a, fp_sample b)
{
    return turning_point(isoline, a, b, 0);
}

/* The cubic through both samples tells, with a wide margin: its slope is a parabola, which hangs by
 * `sag` below the line from `first` to `last`. */
bool fp_may_turn_twice(fp_sample a, fp_sample b, bool near_root)
{
    const double span = b.t - a.t, sign = a.slope < 0 ? -1 : 1;
    const double first = sign * a.slope, last = sign * b.slope;
    const double sag = 3 * (first + last) - 6 * sign * (b.residual - a.residual) / span;
    const double at = fp_clamp(0.5 + (first - last) / (2 * sag), 0.0, 1.0);
    const double least = first + (last - first) * at - sag * at * (1 - at);
    const double steepest = fp_max(first, fabs(last));
    return sag > 0 && least < NEARLY_LEVEL * steepest &&
           (!near_root ||
            fp_min(fabs(a.residual), fabs(b.residual)) < 2 * fabs(span) * (steepest + sag));
}

/* Move on to a grid point, by way of any extremum that could hide two roots. An interval that may
 * hold two extrema is halved, at most `halvings` times. */
static void scan_to(scan *s, fp_sample next, double tolerance, int halvings)
{
    const fp_sample a = s->last;
    if (fp_opposite(a.slope, next.slope)) {
        const double sign = a.slope * (next.t - a.t) > 0 ? 1 : -1; /* 1 at a maximum */
        if (sign * a.residual <= s->tolerance && sign * next.residual <= tolerance)
            step_to(s, turning_point(s->isoline, a, next, sign), rounding_of(s->isoline));
    } else if (halvings && fp_may_turn_twice(a, next, true)) {
        scan_to(s, s->isoline->at(s->isoline, 0.5 * (a.t + next.t)), rounding_of(s->isoline),
                halvings - 1);
        scan_to(s, next, tolerance, halvings - 1);
        return;
    }
    step_to(s, next, tolerance);
}

double fp_tolerance_at(const fp_isoline *isoline, const fp_sample *sample, bool is_limit)
{
    return rounding_of(isoline) +
           (is_limit ? FP_RANGE_TOLERANCE * fabs(sample->slope) * scale_at(isoline, sample->t) : 0);
}

void fp_scan(fp_isoline *isoline, const fp_sample *grid, int points, int limits, fp_roots *roots)
{
    if (roots->breakpoints) {
        fp_add_breakpoints(isoline, grid, points, limits, roots->breakpoints);
        return;
    }
    scan s = {isoline, roots, grid[0], fp_tolerance_at(isoline, grid, limits & FP_FIRST_IS_LIMIT),
              false};
    for (int k = 1; k < points; k++)
        scan_to(&s, grid[k],
                fp_tolerance_at(isoline, grid + k, k == points - 1 && limits & FP_LAST_IS_LIMIT),
                points > 2 ? FP_PAIR_HALVINGS : 0);
    leave_point(&s, false);
}
