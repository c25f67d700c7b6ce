#include "mixture/scan.h"

#include "simd/ieee.h"

#include <math.h>
#include <stddef.h>

typedef struct fp_sample sample;

void fp_scan_add(fp_scan *scan, double x, double f)
{
    int place = scan->count++;
    for (; place && scan->sample[place - 1].x > x; place--)
        scan->sample[place] = scan->sample[place - 1];
    scan->sample[place] = (sample){x, f};
}

/* Whether there is nothing more to learn after this sample: the next is as close as numbers go, or
 * so many crowd around it that they show only rounding. */
static bool is_exhausted(const fp_scan *scan, const sample *at)
{
    enum { CROWD = 8 };
    const sample *low = at, *high = at, *last = scan->sample + scan->count - 1;
    while (low > scan->sample && at->x - low[-1].x < scan->resolution)
        low--;
    while (high < last && high[1].x - at->x < scan->resolution)
        high++;
    return high - low >= CROWD || at[1].x - at->x < 2e-15 * (1 + fabs(at->x));
}

/* Whether the function changes its sign after this sample, and neither end is a root. */
static bool crosses(const fp_scan *scan, const sample *low)
{
    return low[0].f * low[1].f < 0 && fabs(low[0].f) > scan->tolerance &&
           fabs(low[1].f) > scan->tolerance;
}

/* By the secant through the better end and its nearer neighbour, or else by bisection. */
static double toward_root(const fp_scan *scan, const sample *low)
{
    const sample *high = low + 1, *best = fabs(low->f) < fabs(high->f) ? low : high;
    const sample *other = best == low ? high : low;
    const double middle = 0.5 * (low->x + high->x);
    if (best == low ? low > scan->sample : high < scan->sample + scan->count - 1) {
        const sample *outer = best == low ? low - 1 : high + 1;
        if (fabs(outer->x - best->x) < 0.9 * (high->x - low->x)) {
            if (!(fabs(best->f) < 0.6 * fabs(outer->f)))
                return middle;
            other = outer;
        }
    }
    const double x = best->x - best->f * (other->x - best->x) / (other->f - best->f);
    return x > low->x && x < high->x ? x : middle;
}

/* Whether a pair of roots may hide beside a sample that is nearer zero than its two neighbours.
 * A convex function stays above its chords' extensions, and three times their fall is allowed for.
 */
static bool may_dip(const fp_scan *scan, const sample *at)
{
    const double own = fabs(at->f), left = fabs(at[-1].f) - own, right = fabs(at[1].f) - own;
    if (!(at[-1].f * at->f > 0 && at[1].f * at->f > 0 && left >= 0 && right > 0))
        return false;
    const double ratio = (at[1].x - at->x) / (at->x - at[-1].x);
    const double fall = 3 * fmax(left * ratio, right / ratio);
    return own > scan->tolerance && own < fall && !is_exhausted(scan, at - 1) &&
           !is_exhausted(scan, at);
}

bool fp_scan_next(const fp_scan *scan, double *x)
{
    const sample *last = scan->sample + scan->count - 1;
    for (const sample *at = scan->sample; scan->count < FP_MOST_SAMPLES && at < last; at++) {
        if (crosses(scan, at) && !is_exhausted(scan, at)) {
            *x = toward_root(scan, at);
            return true;
        }
        if (at > scan->sample && may_dip(scan, at)) { /* the golden section of the wider side */
            const sample *far = at[1].x - at->x > at->x - at[-1].x ? at + 1 : at - 1;
            *x = at->x + 0.382 * (far->x - at->x);
            return true;
        }
    }
    return false;
}

/* Whether a sample is very near zero, and its neighbours lie further out on the same side. */
static bool touches(const fp_scan *scan, const sample *at)
{
    return fabs(at->f) < scan->touch && (at == scan->sample || at[-1].f / at->f >= 1) &&
           (at == scan->sample + scan->count - 1 || at[1].f / at->f >= 1);
}

int fp_scan_roots(const fp_scan *scan, int most, double *x)
{
    const sample *end = scan->sample + scan->count, *latest = NULL;
    int count = 0;
    double furthest = 0; /* from zero since the latest root, in tolerances */
    for (const sample *at = scan->sample; at < end; at++) {
        const sample *root = at;
        furthest = isnan(at->f) ? INFINITY : fmax(furthest, fabs(at->f) / scan->tolerance);
        if (at + 1 < end && crosses(scan, at))
            root += fabs(at[1].f) < fabs(at->f);
        else if (!(fabs(at->f) <= scan->tolerance) && !touches(scan, at))
            continue;
        if (fabs(root->f) > 1e5 * scan->tolerance) /* it is a jump */
            continue;
        const double gap = latest ? (root->x - latest->x) / scan->resolution : 0;
        const bool is_new = !latest || (furthest > 30 && gap > 3) || (furthest > 2 && gap > 50);
        if (is_new && count == most)
            break;
        if (is_new || fabs(root->f) < fabs(latest->f))
            x[is_new ? count++ : count - 1] = root->x, latest = root;
        furthest = 0;
    }
    return count;
}
