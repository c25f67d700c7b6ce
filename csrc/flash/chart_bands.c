/* Make a band of a chart: fit its breakpoints, or find that it must be halved.
 *
 * Only the margins bear on results. The other constants trade the time to make the bands against
 * the share of states that is left in doubt. */
#include "flash/chart_parts.h"
#include "flash/metastable.h"
#include "flash/metastable_outline.h"

/* A band is halved without a trial while it is wider than this times 1 + |x|. */
#define WIDEST 0.25
#define NARROWEST 1e-8

/* Where rounding decides how many extrema a scan finds, halving does not help. That is taken to be
 * so in a band narrower than this, if their number changes three times across it. */
#define WIDEST_ERRATIC 0.01

/* The error of a polynomial is taken as this many times the sum of its last three Chebyshev
 * coefficients. That is more than the worst error beside a kink, a step or the start of a square
 * root, wherever in the band it lies; and far more than a smooth function's. Two coefficients could
 * both vanish there. */
#define ERROR_FACTOR 24

/* A band is halved if an error exceeds this share of the distance to the next breakpoint. */
#define MOST_ERROR 1e-3

enum { LAST = FP_BAND_TERMS - 1 };

/* cos(k pi/LAST). The isolines stand at these values of t. */
static const double cosine[FP_BAND_TERMS] = {
    1, 0.9238795325112867,  0.7071067811865476,  0.3826834323650898,
    0, -0.3826834323650898, -0.7071067811865476, -0.9238795325112867,
    -1};

/* The breakpoints of one isoline, as values of y and in rising order. The count is -1 if they are
 * too many, or if one is no number. */
static void find_sorted(const fp_chart *chart, double x, fp_breakpoints *sorted)
{
    fp_breakpoints found;
    fp_find_breakpoints(&chart->request, chart->fixed, fp_chart_input_at(chart, x), &found);
    sorted->count = -1;
    sorted->joints = found.joints;
    if (found.count > FP_MAX_BREAKPOINTS)
        return;
    int count = 0;
    for (int k = 0; k < found.count; k++) {
        struct fp_breakpoint point = found.point[k];
        if (!isfinite(point.value + point.margin))
            return;
        if (chart->y_is_logarithm && point.value <= 0)
            continue; /* a liquid under tension */
        if (chart->y_is_logarithm)
            point = (struct fp_breakpoint){fp_log(point.value), point.margin / point.value};
        int place = count++;
        for (; place && sorted->point[place - 1].value > point.value; place--)
            sorted->point[place] = sorted->point[place - 1];
        sorted->point[place] = point;
    }
    sorted->count = count;
}

static bool are_alike(const fp_breakpoints *a, const fp_breakpoints *b)
{
    return a->count == b->count && a->joints == b->joints;
}

/* The polynomial through a breakpoint's values on the isolines. Returns its error. */
static double fit(const fp_breakpoints *isolines, int which, double c[FP_BAND_TERMS])
{
    const double middle = isolines[LAST / 2].point[which].value;
    for (int k = 0; k <= LAST; k++)
        c[k] = isolines[k].point[which].value - middle;
    double tail = 0;
    for (int n = LAST - 2; n <= LAST; n++) {
        double sum = 0;
        for (int k = 0; k <= LAST; k++)
            sum += c[k] * cosine[LAST - abs(n * k % (2 * LAST) - LAST)] * (k % LAST ? 2 : 1);
        tail += fabs(sum) / (n < LAST ? LAST : 2 * LAST);
    }
    fp_interpolate(FP_BAND_TERMS, cosine, c);
    c[0] += middle;
    return ERROR_FACTOR * tail;
}

/* The distance from a breakpoint to the nearest that is distinct from it. */
static double gap_at(const fp_breakpoints *isoline, int which)
{
    const struct fp_breakpoint *own = isoline->point + which;
    double gap = INFINITY;
    for (const struct fp_breakpoint *p = isoline->point; p != isoline->point + isoline->count; p++)
        if (fabs(p->value - own->value) > p->margin + own->margin)
            gap = fp_min(gap, fabs(p->value - own->value));
    return gap;
}

/* Fit every breakpoint, and return whether all are accurate enough. */
static bool fit_all(const fp_chart *chart, const fp_breakpoints *isolines, fp_band *band)
{
    const fp_breakpoints *middle = isolines + LAST / 2;
    const double first = middle->point[0].value, last = middle->point[middle->count - 1].value;
    band->scale = chart->y_is_logarithm
                      ? 1
                      : last - first + fp_natural_size(chart->request.fluid, chart->sought);
    bool accurate = true;
    for (int which = 0; which < band->breakpoints; which++) {
        double rounding = 0;
        for (int k = 0; k <= LAST; k++)
            rounding = fp_max(rounding, isolines[k].point[which].margin);
        const double error = fit(isolines, which, band->breakpoint[which].c);
        band->breakpoint[which].margin = rounding + error;
        band->has_finer_halves |= error > rounding && band->high - band->low > NARROWEST;
        accurate &= error <= rounding + MOST_ERROR * fp_min(gap_at(middle, which), band->scale);
    }
    return accurate;
}

static void find_metastable_span(const fp_chart *chart, fp_band *band)
{
    const fp_request *request = &chart->request;
    double *span = band->metastable;
    span[0] = span[1] = INFINITY;
    if (!fp_admits_metastable(request))
        return;
    fp_span_of_outline(request->fluid, fp_imposed_side(request), chart->fixed,
                       fp_chart_input_at(chart, band->low), fp_chart_input_at(chart, band->high),
                       chart->sought, span);
    for (int end = 0; end < 2 && chart->y_is_logarithm; end++)
        span[end] = span[end] <= 0 ? -INFINITY : isinf(span[end]) ? INFINITY : fp_log(span[end]);
}

static fp_band *allocate(fp_part_kind kind, int breakpoints, double low, double high)
{
    fp_band *band = calloc(1, sizeof *band + (size_t)breakpoints * sizeof *band->breakpoint);
    if (band)
        *band = (fp_band){.part = {.kind = kind, .middle = 0.5 * (low + high)},
                          .breakpoints = breakpoints,
                          .low = low,
                          .high = high};
    return band;
}

fp_band *fp_make_band(const fp_chart *chart, double low, double high)
{
    const double width = high - low;
    if (width > WIDEST * (1 + fp_min(fabs(low), fabs(high))))
        return allocate(FP_HALVED_ACROSS, 0, low, high);
    const fp_part_kind if_irregular = width > NARROWEST ? FP_HALVED_ACROSS : FP_PART_IN_DOUBT;
    fp_breakpoints isolines[FP_BAND_TERMS];
    find_sorted(chart, high, isolines);
    find_sorted(chart, low, isolines + LAST);
    if (!are_alike(isolines, isolines + LAST))
        return allocate(if_irregular, 0, low, high);

    int changes = 0;
    for (int k = 1; k <= LAST; k++) {
        if (k < LAST)
            find_sorted(chart, low + 0.5 * width * (1 + cosine[k]), isolines + k);
        changes += !are_alike(isolines + k, isolines + k - 1) || isolines[k].count < 1;
    }
    if (changes)
        return allocate(changes > 2 && width < WIDEST_ERRATIC ? FP_PART_IN_DOUBT : if_irregular, 0,
                        low, high);
    fp_band *band = allocate(FP_PART_KNOWN, isolines[0].count, low, high);
    if (!band)
        return NULL;
    find_metastable_span(chart, band);
    if (!fit_all(chart, isolines, band) && width > NARROWEST)
        band->part.kind = FP_HALVED_ACROSS;
    return band;
}
