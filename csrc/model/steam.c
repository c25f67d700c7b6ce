/* The kind of IAPWS-IF97: its checks and its messages. steam.simd.c runs it. */
#include "model/steam.h"

#include "explicit/steam/solve.h"
#include "model/melting.h"

extern const fp_runner *const fp_steam_runners[FP_TARGETS];

static int prepare(fp_plan *plan)
{
    return fp_plan_order_pair(plan) ? FROSTPROP_OK : FROSTPROP_BAD_PAIR;
}

static const char *advice(const fp_model *model, int status)
{
    (void)model;
    return status == FROSTPROP_NOT_GIVEN
               ? "IF97 has no one Helmholtz energy, and so no ideal or residual parts, virial "
                 "coefficients or fugacity. For those use the fluid 'Water'"
               : "";
}

static void say_range(fp_text *text, const fp_steam_request *request)
{
    const fp_steam *model = request->model;
    const fp_fluid *fluid = &model->fluid;
    if (request->variable2 == FP_Q)
        fp_say(text, ". Saturation runs from %.12g K and %.12g Pa to %.12g K and %.12g Pa",
               fluid->T_min, fp_steam_vapour_pressure(model, fluid->T_min), fluid->Tc, fluid->pc);
    else
        fp_say(
            text,
            ". The range is %.12g K to %.12g K, above 0 and up to %.12g Pa, and on to %.12g K up "
            "to %.12g Pa; IF97 is never extrapolated",
            fluid->T_min, model->T25, fluid->p_max, fluid->T_max, model->p5_max);
}

static void explain_state(const fp_plan *plan, const double *inputs, int status, fp_text *text)
{
    const fp_steam_request request = fp_steam_request_of(plan);
    fp_steam_roots roots;
    fp_steam_solve(&request, inputs[0], inputs[1], &roots);
    fp_say(text, "%s", frostprop_status_text(status));
    if (status == FROSTPROP_AMBIGUOUS) {
        for (int k = 0; k < roots.count; k++) {
            fp_say(text, "%s(%d) ", k ? "; " : ": ", k + 1);
            fp_say_state(text, &roots.root[k].state);
        }
        fp_say(text, ". Choose with the option root, first or last; or use another pair");
    } else if (status == FROSTPROP_ILL_CONDITIONED) {
        fp_say(text, ": steam this thin has the same energy at any pressure. Give P or D in place "
                     "of one");
    } else if (status == FROSTPROP_ON_SATURATION) {
        fp_say(text, ". Give Q in place of one, or impose a phase, as in T|liquid");
    } else if (status == FROSTPROP_WRONG_PHASE) {
        fp_say(text, "; this model has only stable states. The fluid 'Water' has metastable ones");
    } else {
        say_range(text, &request);
    }
}

static void explain_output(const fp_plan *plan, const fp_state *state, frostprop_key key,
                           int status, fp_text *text)
{
    fp_say(text, "%s. %s", frostprop_status_text(status), advice(plan->model, status));
    if (status == FROSTPROP_NOT_GIVEN)
        return;
    fp_say(text, "The state is ");
    fp_say_state(text, state);
    if (fp_key_quantity(key, 0) == FP_OF_MELTING_TEMPERATURE)
        fp_explain_melting(plan->model, text);
    if (status == FROSTPROP_UNDEFINED_IN_DOME) {
        fp_say(text, "; ask at Q = 0 or Q = 1 for either phase");
        fp_say_instead_in_dome(text, key);
    }
}

const fp_kind fp_steam_kind = {.prepare = prepare,
                               .runners = fp_steam_runners,
                               .explain_state = explain_state,
                               .explain_output = explain_output,
                               .advice = advice};
