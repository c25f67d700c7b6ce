/* The bands and cells of a chart, which chart.h describes. */
#ifndef FP_FLASH_CHART_PARTS_H
#define FP_FLASH_CHART_PARTS_H

#include "flash/breakpoints.h"
#include "flash/chart.h"

/* Of a breakpoint's polynomial; it is fitted to as many isolines. */
#define FP_BAND_TERMS 9

/* A band's x measures the fixed input, and its t runs from -1 to 1 across it. y measures the sought
 * input. A cell's u runs from 0 to 1 between its breakpoints. */
struct fp_chart {
    fp_request request;
    fp_variable fixed, sought;
    bool y_is_logarithm;
    double centre; /* the fixed input at the critical point, where x is 0 */
    struct {
        double low, high;
        void *band;
    } side[2]; /* below the centre, and above it */
};

typedef enum { FP_PART_IN_DOUBT, FP_PART_KNOWN, FP_HALVED_ACROSS, FP_HALVED_ALONG } fp_part_kind;

/* What bands and cells both begin with. */
typedef struct {
    fp_part_kind kind;
    double middle; /* where it is halved: x in a band, and t or u in a cell */
    void *half[2];
} fp_part;

typedef struct {
    fp_part part;
    double low, high;      /* of x */
    bool has_finer_halves; /* which are worth making for a state in one of its margins */
    int breakpoints;
    double scale; /* of y, for the two cells that are open at one end */
    /* The span of y that holds the band's metastable states. Where the spinodal jumps, they can
     * reach between any probes. So no cell may say that there is no state here. */
    double metastable[2];
    void *cell[FP_MAX_BREAKPOINTS + 1];
    struct {
        double c[FP_BAND_TERMS], margin;
    } breakpoint[]; /* in rising order */
} fp_band;

/* What the bracketed solvers made of one point. */
typedef struct {
    int outcome;
    double coordinate[2];
} fp_probe;

typedef struct {
    fp_part part;
    double t[2], u[2]; /* its sides */
    double radius;
    fp_probe at[3][3]; /* [t][u]: at both ends of each, and halfway */
    const fp_band *band;
    int above; /* how many of the band's breakpoints it is above */
} fp_cell;

/* The x of a fixed input, and its inverse. */
double fp_chart_x(const fp_chart *chart, double input);
double fp_chart_input_at(const fp_chart *chart, double x);

/* Make a band, the whole cell above so many of its breakpoints, or a half of a cell. Each returns
 * NULL if there is no memory. */
fp_band *fp_make_band(const fp_chart *chart, double low, double high);
fp_cell *fp_make_cell(const fp_chart *chart, const fp_band *band, int above);
fp_cell *fp_halve_cell(const fp_chart *chart, const fp_cell *whole, int half);

/* An isoline of a band. The cell above k breakpoints runs from low[k] to high[k] on it, if the
 * margins leave room. */
typedef struct {
    double at[FP_MAX_BREAKPOINTS], low[FP_MAX_BREAKPOINTS + 1], high[FP_MAX_BREAKPOINTS + 1];
} fp_band_isoline;

FP_INLINE void fp_band_at(const fp_band *band, double t, fp_band_isoline *line)
{
    const int count = band->breakpoints;
    const double t2 = t * t, t4 = t2 * t2;
    line->low[0] = -INFINITY;
    line->high[count] = INFINITY;
    for (int k = 0; k < count; k++) {
        const double *c = band->breakpoint[k].c;
        line->at[k] = c[0] + (t * c[1] + t2 * (c[2] + t * c[3]) +
                              t4 * (c[4] + t * c[5] + t2 * (c[6] + t * c[7]) + t4 * c[8]));
        line->low[k + 1] = fp_max(line->low[k], line->at[k] + band->breakpoint[k].margin);
    }
    for (int k = count - 1; k >= 0; k--)
        line->high[k] = fp_min(line->high[k + 1], line->at[k] - band->breakpoint[k].margin);
}

/* In an open cell u starts at the breakpoint, and reaches this many times the band's scale beyond
 * it. */
#define FP_FARTHEST 1e6

/* The y at u, in a cell that runs from `low` to `high`. */
static inline double fp_cell_y(const fp_band *band, double low, double high, double u)
{
    if (isfinite(high - low))
        return fp_weighted_mean(u, low, high);
    const double beyond = band->scale * u / (1 - u + 1 / FP_FARTHEST);
    return isinf(low) ? high - beyond : low + beyond;
}

/* The inverse of that. */
static inline double fp_cell_u(const fp_band *band, double low, double high, double y)
{
    if (isfinite(high - low))
        return (y - low) / (high - low);
    const double beyond = fp_min(high - y, y - low);
    return beyond * (1 + 1 / FP_FARTHEST) / (beyond + band->scale);
}

#endif
