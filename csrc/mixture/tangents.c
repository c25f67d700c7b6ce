#include "mixture/tangents.h"

#include "simd/ieee.h"

#include <math.h>
#include <stddef.h>

/* Two roots are told apart if the function is this many tolerances from zero between them. */
static const double CLEARLY = 4;
/* And if they are this far apart, relatively. */
static const double RESOLUTION = 1e-7;

void fp_tangents_add(fp_tangents *search, const fp_wanted_sample *wanted, fp_tangent sample)
{
    sample.has_stalled = wanted && wanted->source >= 0 &&
                         !(fabs(sample.f) < 0.6 * fabs(search->sample[wanted->source].f));
    int place = sample.order = search->count++;
    for (; place && search->sample[place - 1].at > sample.at; place--)
        search->sample[place] = search->sample[place - 1];
    search->sample[place] = sample;
}

/* Each function below takes the interval from the sample `a` to the next. */

static int sign_of(const fp_tangents *search, double f)
{
    return (f > search->tolerance) - (f < -search->tolerance);
}

static bool is_inside(const fp_tangent *a, double at) { return at > a[0].at && at < a[1].at; }

static bool is_exhausted(const fp_tangent *a) { return a[1].at - a[0].at < 1e-15 * a->at; }

/* Within such an interval the function is taken to turn no more often than its ends show. */
static bool is_short(const fp_tangents *search, const fp_tangent *a)
{
    return !search->is_isotherm || (a[1].at < 1.5 * a[0].at && a[1].at - a[0].at < 0.4);
}

/* A dense fluid is halved by its density, and a gas by its logarithm. */
static double middle_of(const fp_tangents *search, const fp_tangent *a)
{
    if (!search->is_isotherm || a[1].at > 0.7)
        return 0.5 * (a[0].at + a[1].at);
    return fmax(sqrt(a[0].at * a[1].at), fmin(0.02, a[1].at) * a[1].at);
}

/* Where a sample's tangent has no value left. While a fluid boils, f is about linear in volume. */
static double newton_from(const fp_tangents *search, const fp_tangent *from)
{
    const double step = from->f / from->slope;
    return search->is_isotherm && from->boils ? from->at / (1 + step) : from->at * (1 - step);
}

static void toward_root(const fp_tangents *search, const fp_tangent *a, fp_wanted_sample *wanted)
{
    const int better = fabs(a[1].f) < fabs(a[0].f) || isnan(a[0].f);
    if (a[a[1].order > a[0].order].has_stalled)
        return;
    for (int k = 0; k < 2; k++) {
        const fp_tangent *from = a + (k ? !better : better);
        const double at = newton_from(search, from);
        if (is_inside(a, at) && fabs(from->slope) > search->tolerance) {
            wanted->at = at, wanted->source = (int)(from - search->sample);
            return;
        }
    }
}

/* Whether the rising and the falling part, each at its worse end, keep the sign of both ends. */
static bool is_bounded_away(const fp_tangents *search, const fp_tangent *a, int sign)
{
    const double fall = a[0].falling - a[1].falling;
    return fall >= 0 && (sign > 0 ? a[0].f : -a[1].f) - fall > 10 * search->tolerance;
}

/* Whether roots may hide between two ends of which neither has the sign opposite to `sign`. */
static bool may_hide_roots(const fp_tangents *search, const fp_tangent *a, int sign,
                           fp_wanted_sample *wanted)
{
    const bool is_alike = a[0].phases == a[1].phases && a[0].boils == a[1].boils;
    if ((is_alike && a[1].at - a[0].at < RESOLUTION * a->at) || is_bounded_away(search, a, sign))
        return false;
    /* These have the sign that makes f positive. */
    const double f[2] = {sign * a[0].f, sign * a[1].f}, width = log(a[1].at / a[0].at);
    const double slope[2] = {sign * a[0].slope, sign * a[1].slope};
    const double tolerance = search->tolerance, rise = f[1] - f[0];
    const bool is_monotonic = (fmin(slope[0], slope[1]) > -tolerance && rise > -2 * tolerance) ||
                              (fmax(slope[0], slope[1]) < tolerance && rise < 2 * tolerance);
    double depth =
        fabs(rise) + width * fmax(fabs(slope[0]), fabs(slope[1])); /* of a dip, roughly */
    if (is_monotonic) {
        const bool is_thin = a[1].at < 0.5;
        /* Near the Joule-Thomson inversion, the second and third virial coefficients compete. */
        if (is_thin && a[1].phases == 1 && a[1].at > 1.5 * a[0].at &&
            fabs(slope[1]) > 1.7 * fabs(rise))
            return 3 * fabs(slope[1]) > fmax(fmin(f[0], f[1]), 30 * tolerance);
        if (!search->is_isotherm) /* two liquids may contract just before they become one */
            return !is_alike && width > 1e-3 && fmin(f[0], f[1]) < 3 * depth;
        if ((is_thin && is_alike) || (!search->has_light_gas && (is_thin || a[1].boils)))
            return false;
        if (a[0].falling - a[1].falling < a[1].f - a[0].f) /* the rising part prevails by far */
            return false;
        return !is_short(search, a) ||
               (!is_alike && width > fmin(fmax(0.1 * fabs(slope[1]), 1e-6), 0.01));
    }
    if (!is_short(search, a))
        return true;
    /* Where the slopes are small, a kink may bend either way. */
    const bool is_plain = is_alike || fmax(fabs(slope[0]), fabs(slope[1])) > 10 * width;
    if (is_plain && slope[0] * width <= rise && rise <= slope[1] * width) {
        /* It is convex, so it stays above its tangents. They meet beside any kink. */
        const double meeting = (slope[1] * width - rise) / (slope[1] - slope[0]);
        double at = a[0].at * exp(meeting);
        depth = fmin(f[0], f[1]) - (f[0] + slope[0] * meeting);
        /* The arms of a kink need not be convex. A root that close to another is the same. */
        if (!is_alike && width > (fmin(f[0], f[1]) > tolerance ? 1e-6 : 5e-4)) {
            depth += 0.5 * width * fmin(fabs(slope[0]), fabs(slope[1]));
            at = a[0].at * exp(fmin(fmax(meeting, 0.01 * width), 0.99 * width));
        }
        if (is_inside(a, at))
            wanted->at = at;
    } else if (is_plain && slope[1] * width <= rise && rise <= slope[0] * width) {
        return false;
    }
    return 3 * depth > fmax(fmin(f[0], f[1]), tolerance);
}

/* Whether the interval needs another sample. `crosses` tells whether it surely holds a root. */
static bool wants_sample(const fp_tangents *search, const fp_tangent *a, bool crosses,
                         fp_wanted_sample *wanted)
{
    if (is_exhausted(a) ||
        (isnan(a[0].f) && isnan(a[1].f) && (!search->is_isotherm || a[1].at - a[0].at < 0.4)))
        return false;
    *wanted = (fp_wanted_sample){middle_of(search, a), (int)(a - search->sample), -1};
    if (isnan(a[0].f) && isnan(a[1].f))
        return true;
    if (isnan(a[0].f) || isnan(a[1].f)) { /* The states end somewhere in it. */
        const fp_tangent *last = a + (isnan(a[0].f) != 0);
        const double width = log(a[1].at / a[0].at);
        const bool is_near = sign_of(search, last->f) &&
                             fabs(last->f) < 3 * width * fabs(last->slope) &&
                             (last->f * last->slope < 0) == (last == a);
        if (width < (is_near ? RESOLUTION : 0.01))
            return false;
    } else if (!crosses) {
        const int sign = sign_of(search, a[0].f) + sign_of(search, a[1].f);
        return sign && may_hide_roots(search, a, sign > 0 ? 1 : -1, wanted);
    }
    toward_root(search, a, wanted);
    return true;
}

static bool crosses(const fp_tangents *search, const fp_tangent *a)
{
    return sign_of(search, a[0].f) * sign_of(search, a[1].f) < 0;
}

bool fp_tangents_next(const fp_tangents *search, fp_wanted_sample *wanted)
{
    const int last = search->count - 1;
    const bool is_backward = search->wanted == FP_LAST_ROOT;
    for (int k = 0; k < last && search->count < FP_MOST_TANGENTS; k++) {
        const fp_tangent *a = search->sample + (is_backward ? last - 1 - k : k);
        if (search->wanted != FP_ONLY_ROOT && fabs(a[is_backward].f) <= search->tolerance)
            break;
        if (wants_sample(search, a, crosses(search, a), wanted))
            return true;
    }
    return false;
}

int fp_tangents_crossings(const fp_tangents *search)
{
    int count = 0;
    double latest = 0;
    for (const fp_tangent *own = search->sample; own < search->sample + search->count; own++)
        if (!(fabs(own->f) <= 100 * search->tolerance))
            count += own->f * latest < 0, latest = own->f;
    return count;
}

int fp_tangents_roots(const fp_tangents *search, int most, const fp_tangent **root)
{
    const fp_tangent *end = search->sample + search->count;
    int count = 0;
    double furthest = 0; /* from zero since the latest root, in tolerances */
    for (const fp_tangent *a = search->sample; a < end; a++) {
        const fp_tangent *own = a;
        furthest = isnan(a->f) ? INFINITY : fmax(furthest, fabs(a->f) / search->tolerance);
        if (a + 1 < end && crosses(search, a) && is_exhausted(a))
            own += fabs(a[1].f) < fabs(a->f);
        else if (!(fabs(a->f) <= search->tolerance))
            continue;
        if (fabs(own->f) > 1e5 * search->tolerance) /* it is a jump */
            continue;
        const double gap = count ? own->at / root[count - 1]->at - 1 : 0;
        const bool is_new =
            !count || (furthest > CLEARLY && gap > RESOLUTION) || (furthest > 1 && gap > 5e-4);
        if (is_new && count == most)
            break;
        if (is_new || fabs(own->f) < fabs(root[count - 1]->f))
            root[is_new ? count++ : count - 1] = own;
        furthest = 0;
    }
    return count;
}
