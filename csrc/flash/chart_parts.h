/* The bands and cells of a chart, which chart.h describes. */
#ifndef FP_FLASH_CHART_PARTS_H
#define FP_FLASH_CHART_PARTS_H

#include "flash/breakpoints.h"
#include "flash/chart.h"

#define FP_BAND_TERMS                                                                              \
    7 /* of a breakpoint's polynomial, and so the isolines that it is fitted to                    \
       */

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

typedef struct {
    fp_part_kind kind;
    int breakpoints;
    bool has_finer_halves; /* which are worth making for a state in one of its margins */
    double low, high;      /* of x */
    double scale;          /* of y, for the two cells that are open at one end */
    void *half[2];
    void *last_cell;
    struct {
        double c[FP_BAND_TERMS], margin;
        void *cell_below;
    } breakpoint[]; /* in rising order */
} fp_band;

/* The fixed input at x. */
double fp_chart_input_at(const fp_chart *chart, double x);

/* Make a band. NULL if there is no memory. */
fp_band *fp_make_band(const fp_chart *chart, double low, double high);

/* The outcome at a point of a band, as fp_chart_outcome gives it; or FP_IN_MARGIN. */
enum { FP_IN_MARGIN = -1 };
int fp_band_outcome(const fp_chart *chart, fp_band *band, double t, double y,
                    fp_chart_guess *guess);

#endif
