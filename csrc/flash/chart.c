/* Find a request's chart, and lay out its coordinate x. */
#include "equilibrium/point.h"
#include "flash/chart_parts.h"

/* The bands stay this far from the critical point's isoline, on which the dome has no width. */
#define CRITICAL_GAP 1e-4

/* x reaches to this, or to the limit of the input. Q = 0 has a band of its own, around x = 1. */
#define X_OF_HIGHEST_DENSITY 12.0
#define X_OF_FARTHEST_ENTROPY 12.0
#define X_OF_LEAST_QUALITY (-40.0)

enum { CHARTS_SLOT = 11 }; /* in the fluid's cache, after the tables of guesses */
typedef void *chart_index[FP_VARIABLES][FP_VARIABLES][FP_AS_SUPERFLUID + 1][FP_LAST_ROOT + 1][2];

/* For T and P, x is the square root of a logarithm, in which the dome is smooth up to its top. */
double fp_chart_x(const fp_chart *chart, double input)
{
    if (chart->fixed == FP_Q)
        return input == 0 ? 1 : input > 0 && input <= 1 ? fp_log(input) : NAN;
    if (chart->fixed == FP_S) {
        const double z = (input - chart->centre) / fp_natural_size(chart->request.fluid, FP_S);
        return copysign(fp_log(1 + fabs(z)), z);
    }
    const double z = fp_log(input / chart->centre);
    return chart->fixed == FP_D ? z : copysign(sqrt(fabs(z)), z);
}

double fp_chart_input_at(const fp_chart *chart, double x)
{
    if (chart->fixed == FP_Q)
        return x > 0 ? 0 : fp_exp(x);
    if (chart->fixed == FP_S)
        return chart->centre +
               copysign(fp_exp(fabs(x)) - 1, x) * fp_natural_size(chart->request.fluid, FP_S);
    return chart->centre * fp_exp_small(chart->fixed == FP_D ? x : x * fabs(x));
}

/* Set the centre and the span of x. */
static void lay_out(fp_chart *chart)
{
    const fp_fluid *fluid = chart->request.fluid;
    const bool extrapolate = chart->request.options.extrapolate;
    double *const low = &chart->side[0].low, *const high = &chart->side[1].high;
    chart->side[0].high = -CRITICAL_GAP;
    chart->side[1].low = CRITICAL_GAP;
    switch (chart->fixed) {
    case FP_T:
        chart->centre = fluid->Tc;
        *low = fp_chart_x(chart, fluid->T_lowest);
        *high = fp_chart_x(chart, fluid->T_max * (extrapolate ? FP_T_EXTRAPOLATION : 1));
        break;
    case FP_P:
        chart->centre = fluid->pc;
        *low = fp_chart_x(chart, fp_p_min(fluid));
        *high = fp_chart_x(chart, fluid->p_max * (extrapolate ? FP_P_EXTRAPOLATION : 1));
        break;
    case FP_D:
        chart->centre = fluid->rhoc;
        *low = fp_chart_x(chart, fp_p_min(fluid) / (fluid->equation.R * fluid->T_min));
        *high = X_OF_HIGHEST_DENSITY;
        break;
    case FP_S:
        chart->centre = fp_point(fluid, fluid->Tc, fluid->rhoc).s;
        *low = -X_OF_FARTHEST_ENTROPY;
        *high = X_OF_FARTHEST_ENTROPY;
        break;
    default:
        *low = X_OF_LEAST_QUALITY;
        chart->side[0].high = 0;
        chart->side[1].low = 0.9;
        *high = 1.1;
    }
    chart->side[0].high =
        fp_min(chart->side[0].high, *high); /* the range may end below the centre */
}

/* The isolines are those that the bracketed solvers scan. */
static fp_chart *make_chart(const fp_request *request)
{
    static const fp_variable preferred[] = {FP_Q, FP_T, FP_D, FP_P, FP_S};
    fp_chart *chart = calloc(1, sizeof *chart);
    if (!chart)
        return NULL;
    const fp_variable *fixed = preferred;
    while (!fp_given(request, *fixed))
        fixed++;
    chart->request = *request;
    chart->fixed = *fixed;
    chart->sought = request->variable1 == *fixed ? request->variable2 : request->variable1;
    chart->y_is_logarithm = chart->sought == FP_D || (chart->sought == FP_P && *fixed == FP_T);
    lay_out(chart);
    return chart;
}

fp_chart *fp_chart_of(const fp_request *request)
{
    const fp_options *options = &request->options;
    if (request->fluid->cache->lasts_one_call || fp_pair_is(request, FP_T, FP_Q) ||
        fp_pair_is(request, FP_P, FP_Q))
        return NULL;
    chart_index *index =
        FP_ONCE(&request->fluid->cache->slot[CHARTS_SLOT], calloc(1, sizeof *index));
    if (!index)
        return NULL;
    return FP_ONCE(&(*index)[request->variable1][request->variable2][options->phase][options->root]
                            [options->extrapolate],
                   make_chart(request));
}
