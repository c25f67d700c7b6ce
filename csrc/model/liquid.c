/* The kind of the incompressible liquids: its checks and its messages. liquid.simd.c runs it. */
#include "explicit/liquid.h"
#include "model/model.h"
#include "properties/derivative_key.h"

extern const fp_runner *const fp_liquid_runners[FP_TARGETS];

static int prepare(fp_plan *plan)
{
    const fp_liquid *liquid = plan->model->data;
    if (isnan(liquid->x))
        return FROSTPROP_BAD_FRACTION;
    if (!fp_plan_order_pair(plan))
        return FROSTPROP_BAD_PAIR;
    const fp_quantity first = fp_plan_quantity(plan, 0), second = fp_plan_quantity(plan, 1);
    const bool is_taken = second == FP_OF_Q ? first == FP_OF_T && liquid->vapour_pressure.form
                                            : first == FP_OF_P && second != FP_OF_U;
    return is_taken ? FROSTPROP_OK : FROSTPROP_BAD_PAIR;
}

static const char *advice(const fp_model *model, int status)
{
    const fp_liquid *liquid = model->data;
    switch (status) {
    case FROSTPROP_BAD_FRACTION:
        return liquid->fits->fractions;
    case FROSTPROP_BAD_PAIR:
        return liquid->vapour_pressure.form
                   ? "It takes PT, PD, PH and PS by mass, and T with Q = 0"
                   : "It takes PT, PD, PH and PS by mass, and has no vapour pressure on record";
    case FROSTPROP_NOT_GIVEN:
        return "An incompressible liquid gives T, P, D, H, S, U, G and Helmholtzmass by mass, C, "
               "O, "
               "isobaric_expansion_coefficient, V, L, Prandtl, kinematic_viscosity and "
               "thermal_diffusivity; their derivatives, in which Q can only be held; and Q, Phase, "
               "pseudo_latent_heat and melting_temperature";
    default:
        return "";
    }
}

static void say_range(fp_text *text, const fp_plan *plan, int status)
{
    const fp_liquid *liquid = plan->model->data;
    fp_say(text, ". The range is %.12g K%s to %.12g K, and 0 to %g Pa", liquid->T_low,
           liquid->T_low == liquid->T_freeze ? ", where it freezes," : "", liquid->fits->T_max,
           FP_LIQUID_P_MAX);
    if (status == FROSTPROP_P_TOO_HIGH)
        fp_say(text, "; extrapolation ends at %g times that pressure", FP_P_EXTRAPOLATION);
}

/* The second input's value at this temperature, as the caller would give it. */
static void say_input_at(fp_text *text, const fp_plan *plan, double T, double p)
{
    const fp_plan_input *input = plan->input + 1;
    const fp_variable given = (fp_variable)fp_plan_quantity(plan, 1);
    fp_say(text, "; the nearest state has T = %.12g K and ", T);
    fp_say_input(text, input->key,
                 fp_liquid_variable(plan->model->data, given, T, p).value + input->offset);
}

static void explain_state(const fp_plan *plan, const double *inputs, int status, fp_text *text)
{
    const fp_liquid *liquid = plan->model->data;
    const fp_variable given = (fp_variable)fp_plan_quantity(plan, 1);
    const bool is_about_T = status == FROSTPROP_SOLID || status == FROSTPROP_T_TOO_LOW ||
                            status == FROSTPROP_T_TOO_HIGH || status == FROSTPROP_NO_STATE ||
                            status == FROSTPROP_AMBIGUOUS || status == FROSTPROP_BOILING;
    fp_liquid_roots roots = {.count = 1, .T = {inputs[1]}};
    if (is_about_T && given != FP_T && given != FP_Q)
        fp_liquid_search(liquid, given, inputs[0], inputs[1], &roots);
    switch (status) {
    case FROSTPROP_BAD_QUALITY:
        fp_say(text, "the model has no vapour, so the quality must be 0");
        return;
    case FROSTPROP_BELOW_TRIPLE:
        fp_say(text, "the vapour pressure is on record only above %.12g K",
               liquid->fits->T_boiling);
        return;
    case FROSTPROP_SOLID:
        fp_say(text, "it is frozen");
        break;
    default:
        fp_say(text, "%s", frostprop_status_text(status));
    }
    if (status == FROSTPROP_AMBIGUOUS) {
        for (int k = 0; k < roots.count; k++)
            fp_say(text, "%s(%d) T = %.10g K", k ? "; " : ": ", k + 1, roots.T[k]);
        fp_say(text, ". Choose with the option root, first or last; or use another pair");
        return;
    }
    if (!roots.count)
        say_input_at(text, plan, roots.T_nearest, inputs[0]);
    else if (status == FROSTPROP_BOILING)
        fp_say(text, ", which is %.12g Pa at %.12g K",
               fp_liquid_fit(liquid, &liquid->vapour_pressure, roots.T[0]), roots.T[0]);
    say_range(text, plan, status);
}

static void explain_output(const fp_plan *plan, const fp_state *state, frostprop_key key,
                           int status, fp_text *text)
{
    const fp_liquid *liquid = plan->model->data;
    const char *more = advice(plan->model, status);
    fp_say(text, "%s. ", frostprop_status_text(status));
    if (status == FROSTPROP_NO_MODEL && fp_key_transport_needs(key) & FP_NEEDS_VISCOSITY &&
        state->T > liquid->viscosity_T_max)
        fp_say(text, "The viscosity's fit ends at %.6g K, where it starts to rise on heating. ",
               liquid->viscosity_T_max);
    fp_say(text, "%s", *more ? more : "The state is ");
    if (!*more)
        fp_say_state(text, state);
}

const fp_kind fp_liquid_kind = {.prepare = prepare,
                                .runners = fp_liquid_runners,
                                .explain_state = explain_state,
                                .explain_output = explain_output,
                                .advice = advice};
