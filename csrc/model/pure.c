/* The kind of the pure and pseudo-pure fluids: its checks and its messages. pure.simd.c runs it. */
#include "equilibrium/point.h"
#include "flash/solve.h"
#include "model/melting.h"
#include "properties/derivative_key.h"
#include "properties/pure_fluid.h"
#include "transport/refusal.h"

extern const fp_runner *const fp_pure_runners[FP_TARGETS];

static int prepare(fp_plan *plan)
{
    if (!fp_plan_order_pair(plan))
        return FROSTPROP_BAD_PAIR;
    const fp_fluid *fluid = &((const fp_pure_fluid *)plan->model->data)->fluid;
    fp_request *request = &plan->request;
    *request = (fp_request){fluid, fp_bounds_of(fluid), (fp_variable)fp_plan_quantity(plan, 0),
                            (fp_variable)fp_plan_quantity(plan, 1), plan->options};
    plan->table = NULL;
    if (!request->bounds || (fp_has_guess(request) && !(plan->table = fp_guess_of(request))))
        return FROSTPROP_NO_MEMORY;
    return FROSTPROP_OK;
}

/* The inputs of the state that came nearest, which show where their range ends. */
static void say_nearest(fp_text *text, const fp_plan *plan, const fp_state *nearest)
{
    if (!(nearest->T > 0 && nearest->rho > 0))
        return;
    fp_say(text, "; the nearest state has ");
    for (int k = 0; k < 2; k++) {
        const fp_plan_input *input = plan->input + k;
        const double value =
            fp_point_value(plan->request.fluid, nearest, (fp_variable)fp_plan_quantity(plan, k));
        fp_say_input(text, input->key, (value + input->offset) / input->scale);
        fp_say(text, k ? "" : " and ");
    }
}

static void say_range(fp_text *text, const fp_request *request, int status)
{
    const fp_fluid *fluid = request->fluid;
    const bool too_high = status == FROSTPROP_T_TOO_HIGH || status == FROSTPROP_P_TOO_HIGH;
    const bool dome_in_range = fluid->Tc <= fluid->T_max && fluid->pc <= fluid->p_max;
    if (request->variable2 == FP_Q && (dome_in_range || !too_high)) {
        fp_say(text, ". Saturation runs from %.12g K and %.12g Pa to %.12g K and %.12g Pa",
               fluid->T_min, fluid->p_triple, fluid->Tc, fluid->pc);
        /* Only where the melting line starts at this pressure is it surely the triple point. */
        const bool freezes = fluid->melting.falling ||
                             fp_melting_pressure(fluid, fluid->T_min, NULL) < 2 * fluid->p_triple;
        if (status == FROSTPROP_BELOW_TRIPLE && freezes)
            fp_say(text, "; at a lower pressure it would be solid, and sublime");
        if (fluid->has_glide)
            fp_say(text, "; the liquid boils at the lowest T at %.12g Pa",
                   fp_tie_line(fluid, fluid->T_min, FP_LIQUID).p);
        return;
    }
    fp_say(text, ". The range is %.12g K to %.12g K, above 0 and up to %.12g Pa%s", fluid->T_min,
           fluid->T_max, fluid->p_max, fluid->melting.pieces ? " or the melting line" : "");
    if (fluid->T_lowest < fluid->T_min)
        fp_say(text, "; under pressure the liquid goes down to %.12g K", fluid->T_lowest);
    if (too_high)
        fp_say_extrapolation(text, request->options.extrapolate);
}

/* Whether some imposed phase leaves just one of the roots. */
static bool phase_decides(fp_request request, const fp_roots *roots)
{
    for (fp_imposed phase = FP_AS_LIQUID; phase <= FP_AS_SUPERFLUID; phase++) {
        int left = 0;
        request.options.phase = phase;
        for (int k = 0; k < roots->count; k++)
            left += fp_in_phase(&request, roots->root + k);
        if (left == 1)
            return true;
    }
    return false;
}

static void say_melting(fp_text *text, const fp_fluid *fluid, double p, double T)
{
    const double lowest = fp_lowest_pressure(fluid, T, NULL);
    double ends[2];
    const bool has_two = fp_solid_between(fluid, p, ends);
    fp_say(text, "; at this T it melts at %.12g Pa, and at this P at %.12g K",
           p < lowest ? lowest : fp_melting_pressure(fluid, T, NULL),
           has_two ? ends[0] : fp_lowest_temperature(fluid, p));
    if (has_two)
        fp_say(text, " and at %.12g K, between which it is solid", ends[1]);
}

static void explain_state(const fp_plan *plan, const double *inputs, int status, fp_text *text)
{
    const fp_request *request = &plan->request;
    fp_state state = FP_NO_STATE;
    fp_roots roots;
    fp_solve(request, inputs[0], inputs[1], &state, &roots);
    fp_say(text, "%s", frostprop_status_text(status));
    switch (status) {
    case FROSTPROP_AMBIGUOUS:
        for (int k = 0; k < roots.count; k++) {
            fp_say(text, "%s(%d) ", k ? "; " : ": ", k + 1);
            fp_say_state(text, roots.root + k);
        }
        fp_say(text, ". Choose with the option root, first or last; or use another pair%s",
               phase_decides(*request, &roots) ? ", or impose a phase" : "");
        return;
    case FROSTPROP_ILL_CONDITIONED:
        fp_say(text, ": %s. Give P or D in place of one",
               request->variable1 == FP_T
                   ? "a gas this thin has the ideal gas's energy at any pressure"
                   : "a trace of vapour changes the density, but neither H nor S");
        return;
    case FROSTPROP_ON_SATURATION:
        fp_say(text, ". Give Q in place of one, or impose a phase, as in T|liquid");
        return;
    case FROSTPROP_WRONG_PHASE:
        fp_say(text, "; %s",
               plan->options.phase == FP_AS_TWO_PHASE ? "the state lies outside the dome"
               : plan->options.phase == FP_AS_SUPERFLUID
                   ? "only helium-4 is superfluid, below its lambda line"
                   : "a metastable phase ends at its spinodal");
        return;
    default:
        break;
    }
    if (status == FROSTPROP_SOLID && fp_pair_is(request, FP_P, FP_T))
        say_melting(text, request->fluid, inputs[0], inputs[1]);
    else if (!roots.count)
        say_nearest(text, plan, &roots.nearest);
    say_range(text, request, status);
}

static void explain_output(const fp_plan *plan, const fp_state *state, frostprop_key key,
                           int status, fp_text *text)
{
    const fp_pure_fluid *pure = plan->model->data;
    const char *reason =
        status == FROSTPROP_NO_MODEL
            ? fp_refusal_reason(&pure->transport, fp_key_transport_needs(key), state->T, state->rho)
            : NULL;
    fp_say(text, "%s. The state is ", reason ? reason : frostprop_status_text(status));
    fp_say_state(text, state);
    const fp_conversion *rate = pure->isomers ? pure->isomers->conversion : NULL;
    if (key == FP_OF_CONVERSION_RATE && rate)
        fp_say(text, "; the rate is known from %g K to %g K, and up to %g kg/m3", rate->T_min,
               rate->T_max, rate->rho_max);
    if (fp_key_quantity(key, 0) == FP_OF_MELTING_TEMPERATURE)
        fp_explain_melting(plan->model, text);
    if (status == FROSTPROP_UNDEFINED && fp_key_order(key) == 2 && state->Q >= 0 &&
        state->T > 0.999 * pure->fluid.Tc)
        fp_say(text, "; very near the critical point, rounding hides how the phases move");
    if (status == FROSTPROP_UNDEFINED_IN_DOME) {
        fp_say(text, "; ask at Q = 0 or Q = 1 for either phase");
        fp_say_instead_in_dome(text, key);
    }
}

static const char *advice(const fp_model *model, int status)
{
    (void)model, (void)status;
    return "";
}

const fp_kind fp_pure_kind = {.prepare = prepare,
                              .runners = fp_pure_runners,
                              .explain_state = explain_state,
                              .explain_output = explain_output,
                              .advice = advice};
