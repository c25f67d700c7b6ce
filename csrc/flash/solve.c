/* From the states that a search finds to the one answer, or to the cause of a refusal. */
#include "flash/solve.h"

#include "equilibrium/point.h"
#include "equilibrium/spinodal.h"
#include "equilibrium/transition.h"
#include "flash/continuation.h"
#include "flash/metastable.h"
#include "flash/search.h"

bool fp_in_phase(const fp_request *request, const fp_state *state)
{
    const fp_fluid *fluid = request->fluid;
    const fp_imposed phase = request->options.phase;
    if (phase == FP_ANY_PHASE || request->variable2 == FP_Q)
        return true;
    if (phase == FP_AS_TWO_PHASE || state->Q >= 0)
        return phase == FP_AS_TWO_PHASE && state->Q >= 0;
    if (phase == FP_AS_SUPERFLUID)
        return fp_is_below_transition(fluid, state->T, state->rho);
    return state->T >= fluid->Tc || (state->rho > fluid->rhoc) == (phase == FP_AS_LIQUID);
}

static int check_input(const fp_request *request, fp_variable variable, double value)
{
    const fp_fluid *fluid = request->fluid;
    if (isinf(value))
        return FROSTPROP_INFINITE_INPUT;
    switch (variable) {
    case FP_T:
        return fp_check_T(fluid, request->options.extrapolate, value);
    case FP_P:
        return fp_check_p(fluid, request->options.extrapolate, value);
    case FP_D:
        if (value <= 0)
            return FROSTPROP_BAD_DENSITY;
        /* Even at T_max the ideal gas has less than half of the lowest pressure. */
        return 2 * value * fluid->equation.R * fluid->T_max < fp_p_min(fluid) ? FROSTPROP_P_TOO_LOW
                                                                              : FROSTPROP_OK;
    case FP_Q:
        return value >= -FP_RANGE_TOLERANCE && value <= 1 + FP_RANGE_TOLERANCE
                   ? FROSTPROP_OK
                   : FROSTPROP_BAD_QUALITY;
    default:
        return FROSTPROP_OK;
    }
}

int fp_check_inputs(const fp_request *request, double input1, double input2)
{
    if (isnan(input1) || isnan(input2))
        return FROSTPROP_NAN_INPUT;
    const int status = check_input(request, request->variable1, input1);
    return status ? status : check_input(request, request->variable2, input2);
}

/* Whether the inputs, give or take their rounding, fix the density to 1 %. Two pairs may not.
 * A thin gas has the ideal gas's h and u at any density. And at low pressure a trace of vapour
 * takes most of the volume, but hardly changes h at constant s. */
static bool fixes_density(const fp_request *request, double input1, double input2,
                          const fp_state *state)
{
    const fp_fluid *fluid = request->fluid;
    const fp_variable variable = request->variable2;
    const double tolerance = 0.01;
    if ((fp_pair_is(request, FP_T, FP_H) || fp_pair_is(request, FP_T, FP_U)) && state->Q < 0 &&
        state->rho < 0.01 * fluid->rhoc) {
        fp_state denser = *state;
        denser.rho *= 1 + tolerance;
        const double change =
            fp_point_value(fluid, &denser, variable) - fp_point_value(fluid, state, variable);
        return fabs(change) > fp_rounding(fluid, variable, input2);
    }
    if (fp_pair_is(request, FP_S, FP_H) && state->Q > 0 &&
        state->Q < request->bounds->near_bubble.Q) {
        fp_saturation tie_line, slope;
        double dh, dv;
        fp_saturation_at_theta(fluid, fp_theta_at_T(fluid, state->T, FP_Q, state->Q), &tie_line,
                               &slope);
        fp_lever_rule_at_fixed(&tie_line, &slope, FP_S, input1, FP_H, &dh);
        fp_lever_rule_at_fixed(&tie_line, &slope, FP_S, input1, FP_D, &dv);
        return tolerance * fabs(dh) >=
               fp_rounding_of_HS(fluid, input2, input1, state->T) * fabs(dv) * state->rho;
    }
    return true;
}

/* fp_check_limits, but the limits of pressure do not hold for a metastable state: a liquid may be
 * under tension, and a vapour above the melting pressure. */
static int check_root(const fp_request *request, fp_state *state)
{
    const fp_fluid *fluid = request->fluid;
    if (!request->options.phase || state->Q >= 0 || !fp_is_in_dome(fluid, state->T, state->rho))
        return fp_check_limits(fluid, request->options.extrapolate, state);
    /* Check T alone: a saturated state at p_triple passes every test of pressure and melting. */
    fp_state saturated = {state->T, state->rho, fluid->p_triple, 0};
    const int status = fp_check_limits(fluid, request->options.extrapolate, &saturated);
    state->T = saturated.T;
    return status;
}

/* Keep the roots that are in the imposed phase and in range. If the saturated vapour is a root,
 * also drop those whose density the inputs do not fix: within rounding they are that state.
 * `*cause` gets the limit that a dropped root lay beyond. */
static void filter_roots(const fp_request *request, double input1, double input2, fp_roots *roots,
                         int *cause)
{
    bool saturated = false;
    fp_state *const end = roots->root + roots->count;
    for (const fp_state *root = roots->root; root != end; root++)
        saturated |= root->Q == 1 && fp_in_phase(request, root);
    roots->count = 0;
    for (fp_state *root = roots->root; root != end; root++) {
        if (!fp_in_phase(request, root) ||
            (saturated && !fixes_density(request, input1, input2, root)))
            continue;
        const int status = check_root(request, root);
        if (status) {
            *cause = status;
            roots->nearest = FP_NO_STATE;
        } else {
            roots->root[roots->count++] = *root;
        }
    }
}

/* Drop the liquids under tension, unless there is no other root. */
static void prefer_positive_pressure(fp_roots *roots)
{
    int kept = 0;
    for (int k = 0; k < roots->count; k++)
        if (roots->root[k].p > 0)
            roots->root[kept++] = roots->root[k];
    roots->count = kept ? kept : roots->count;
}

/* Whether the equation is still physical at a state, if that is hotter than its range. */
static bool is_valid_when_hot(const fp_fluid *fluid, const fp_state *state)
{
    if (state->T <= fluid->T_search * (1 + FP_RANGE_TOLERANCE))
        return true;
    const fp_thermo e = fp_point(fluid, state->T, state->rho);
    return fp_is_physical(fluid, state->T, &e);
}

/* Continue from a state on the range's upper limit, whose status is `limit`, to one above it. */
static int extrapolate(const fp_request *request, double input1, double input2, int limit,
                       fp_state *state)
{
    const fp_fluid *fluid = request->fluid;
    if (!fp_continue_to(request, input1, input2, state) || !is_valid_when_hot(fluid, state))
        return FROSTPROP_UNSTABLE;
    const int status = fp_check_limits(fluid, true, state);
    const bool above = state->T >= fluid->T_max || state->p >= fluid->p_max;
    return status ? status : above ? FROSTPROP_OK : limit;
}

/* Programs ask for the liquid at the triple point's temperature and some ordinary pressure, where
 * the melting line lies a little warmer. Extrapolation admits it up to the critical pressure. */
static bool subcool_at_triple_point(const fp_request *request, double p, double T, fp_state *state)
{
    const fp_fluid *fluid = request->fluid;
    if (!request->options.extrapolate || fabs(T / fluid->T_min - 1) > FP_RANGE_TOLERANCE ||
        p > fluid->pc)
        return false;
    fp_saturation line;
    fp_saturation_at_bubble(fluid, fluid->T_min, &line);
    *state = (fp_state){.T = T, .rho = line.rho[FP_LIQUID], .p = p, .Q = -1};
    return fp_continue_to(request, p, T, state) && fp_in_phase(request, state);
}

/* The search found no state with these inputs. The nearest one shows which limit they lie beyond.
 * If extrapolation is allowed and succeeds, this sets `state` and returns FROSTPROP_OK. */
static int solve_outside(const fp_request *request, double input1, double input2,
                         const fp_roots *roots, fp_state *state)
{
    const fp_fluid *fluid = request->fluid;
    *state = roots->count ? roots->root[0] : roots->nearest;
    if (request->variable2 == FP_Q)
        return FROSTPROP_NO_STATE;
    if (fp_pair_is(request, FP_P, FP_T) && input1 > fp_melting_pressure(fluid, input2, NULL))
        return FROSTPROP_SOLID;
    const int limit = fp_range_limit_at(fluid, state);
    if (request->options.extrapolate &&
        (limit == FROSTPROP_T_TOO_HIGH || limit == FROSTPROP_P_TOO_HIGH))
        return extrapolate(request, input1, input2, limit, state);
    return limit;
}

/* Near the critical point an isobar's T fixes the density poorly; both inputs together fix it well.
 * So finish with Newton's method in two variables. */
static void refine(const fp_request *request, double input1, double input2, fp_state *state)
{
    fp_state better = *state;
    if (state->Q < 0 && !fp_given(request, FP_T) && !fp_given(request, FP_D) &&
        fp_point_newton(request, input1, input2, 1e-9, 1e-2, &better) &&
        fabs(better.T / state->T - 1) < 1e-9 && better.T >= request->fluid->T_min) {
        state->T = better.T;
        state->rho = better.rho;
    }
}

/* The root that the request asks for, of at least one. Several that only rounding tells apart are
 * not several answers, but no answer. */
static int choose_root(const fp_request *request, double input1, double input2,
                       const fp_roots *roots, fp_state *state)
{
    const fp_root_choice choice = request->options.root;
    *state = roots->root[choice == FP_LAST_ROOT ? roots->count - 1 : 0];
    for (int k = 0; roots->count > 1 && choice == FP_ONLY_ROOT && k < roots->count; k++)
        if (fixes_density(request, input1, input2, roots->root + k))
            return FROSTPROP_AMBIGUOUS;
    if (!fixes_density(request, input1, input2, state))
        return FROSTPROP_ILL_CONDITIONED;
    refine(request, input1, input2, state);
    return is_valid_when_hot(request->fluid, state) ? check_root(request, state)
                                                    : FROSTPROP_UNSTABLE;
}

/* An imposed phase admits metastable states where no stable one has the inputs. If a root is chosen
 * too, it is chosen among the states of both kinds. */
static int search_and_choose(const fp_request *request, double input1, double input2,
                             fp_state *state, fp_roots *roots)
{
    const fp_options *options = &request->options;
    const bool one_phase_imposed = fp_admits_metastable(request);
    /* An isobar above the range is reached from the highest one that the solvers search. */
    const double p_search = request->fluid->p_search;
    const bool p_above = request->variable1 == FP_P && input1 > p_search * (1 + FP_RANGE_TOLERANCE);

    /* Why there is no answer, should none be left. Extrapolation is tried only if no state in range
     * has the inputs. */
    int cause = fp_search(request, p_above ? p_search : input1, input2, roots);
    if (cause && !one_phase_imposed)
        return cause;
    if (!cause && (!roots->count || p_above)) {
        cause = solve_outside(request, input1, input2, roots, state);
        if (!cause)
            return fp_in_phase(request, state) ? FROSTPROP_OK : FROSTPROP_WRONG_PHASE;
    } else if (!cause || cause == FROSTPROP_ON_SATURATION) {
        cause = FROSTPROP_WRONG_PHASE; /* if the filter leaves no root, they were in another */
    }
    if (p_above)
        return cause;

    filter_roots(request, input1, input2, roots, &cause);
    if (one_phase_imposed && (!roots->count || options->root)) {
        if (fp_search_metastable(request, input1, input2, roots) && cause == FROSTPROP_WRONG_PHASE)
            cause = FROSTPROP_T_TOO_LOW;
        filter_roots(request, input1, input2, roots, &cause);
        if (!options->root && request->variable1 != FP_P)
            prefer_positive_pressure(roots);
    }
    return roots->count ? choose_root(request, input1, input2, roots, state) : cause;
}

int fp_solve(const fp_request *request, double input1, double input2, fp_state *state,
             fp_roots *roots)
{
    fp_roots_clear(roots);
    int status = fp_check_inputs(request, input1, input2);
    if (status)
        return status;
    if (request->variable2 == FP_Q)
        input2 = fp_clamp(input2, 0, 1);
    if (!fp_search_near(request, input1, input2, state) || !fp_in_phase(request, state))
        status = search_and_choose(request, input1, input2, state, roots);
    if (status == FROSTPROP_SOLID && fp_pair_is(request, FP_P, FP_T) &&
        subcool_at_triple_point(request, input1, input2, state))
        status = FROSTPROP_OK;
    if (request->variable1 == FP_P)
        state->p = input1;
    if (fp_given(request, FP_D))
        state->rho = fp_input(request, FP_D, input1, input2);
    return status;
}
