/* A chart of the plane of two inputs. It says what the bracketed solvers would make of a state,
 * without running them: why they refuse it, or near which state their answer lies.
 *
 * One input is fixed on the chart's isolines, and the other is sought along them.
 *
 * - A band lies between two isolines that have the same number of breakpoints (breakpoints.h). It
 *   holds each breakpoint as a polynomial across the band, with a margin for its error. A band in
 *   which they are not smooth is halved (chart_bands.c).
 * - A cell lies between two breakpoints of a band. The bracketed solvers probe it at nine points.
 *   If they give one status, or answers on one smooth branch, that holds for the cell. Otherwise
 *   the cell is halved, which finds the boundaries that are no breakpoints (chart_cells.c).
 *
 * A state within a margin goes on to a half of the band, which has narrower ones. It is in doubt
 * where rounding sets the margin, or where a band or a cell is too small to halve again.
 *
 * Each band and cell is made when a state first falls in it, and is then constant. What it holds
 * does not depend on that state, so no result depends on earlier calls. */
#ifndef FP_FLASH_CHART_H
#define FP_FLASH_CHART_H

#include "equilibrium/saturation.h"
#include "flash/request.h"

typedef struct fp_chart fp_chart;

/* The chart of a request's fluid, pair and options. NULL if the pair needs none, if the fluid lasts
 * for one call, or if there is no memory. */
fp_chart *fp_chart_of(const fp_request *request);

/* The outcome of a flash is FP_IN_DOUBT, the status of a refusal, or FP_ANSWER with these flags.
 * An answer is reversed if the Jacobian of the inputs by T and rho is negative; with Q given, if
 * the first input falls with theta. The two roots beside an extremum differ in that flag. */
enum {
    FP_IN_DOUBT = 0,
    FP_ANSWER = 128,
    FP_ANSWER_TWO_PHASE = 1,
    FP_ANSWER_METASTABLE = 2,
    FP_ANSWER_REVERSED = 4
};

/* What a chart says of two inputs. */
typedef struct {
    int outcome;
    double coordinate[2]; /* a guess of the answer, if there is one: see fp_chart_coordinates */
    double radius; /* a root with that outcome is the answer if it lies within this of the guess */
} fp_charted;

/* Look up some states, whose inputs have passed fp_check_inputs. */
void fp_read_chart(fp_chart *chart, int states, const double *input1, const double *input2,
                   fp_charted *found);

/* In a thin gas h and u are linear in the density, and all else in its logarithm. */
static inline bool fp_chart_is_linear_in_rho(const fp_request *request)
{
    return fp_pair_is(request, FP_T, FP_H) || fp_pair_is(request, FP_T, FP_U);
}

/* The coordinates of a state: ln T, and ln rho or rho/rhoc. That of a variable that is given is 0.
 * With Q given they are theta and 0. */
FP_INLINE void fp_chart_coordinates(const fp_request *request, fp_vec T, fp_vec rho,
                                    fp_vec coordinate[2])
{
    const fp_fluid *fluid = request->fluid;
    const bool by_Q = request->variable2 == FP_Q;
    coordinate[0] = by_Q ? fp_theta(fluid, T) : fp_given(request, FP_T) ? fp_splat(0.0) : fp_log(T);
    coordinate[1] = by_Q || fp_given(request, FP_D)      ? fp_splat(0.0)
                    : fp_chart_is_linear_in_rho(request) ? rho * (1 / fluid->rhoc)
                                                         : fp_log(rho);
}

#endif
