/* The kind of the mixtures: its checks and its messages. mixture.simd.c runs it. */
#include "model/mixture.h"

#include "mixture/outputs/constants.h"
#include "mixture/outputs/transport.h"
#include "properties/derivative_key.h"

extern const fp_runner *const fp_mixture_runners[FP_TARGETS];

static int prepare(fp_plan *plan)
{
    return fp_plan_order_pair(plan) ? FROSTPROP_OK : FROSTPROP_BAD_PAIR;
}

/* The composition of the state that a message is about. */
typedef struct {
    const fp_system *system;
    double z[FP_MOST_COMPONENTS], molar_mass;
    int status; /* of its fractions */
    int alone;  /* the only component that is present, or -1 */
} composition;

static composition composition_of(const fp_plan *plan)
{
    const fp_mixture *mixture = plan->model->data;
    composition own = {.system = &mixture->system};
    const int components = own.system->components;
    memcpy(own.z, plan->has_fractions ? plan->fractions : mixture->z,
           (size_t)components * sizeof *own.z);
    if (plan->has_fractions)
        own.status = (int)fp_normalise_fractions(own.system, plan->by_mass, own.z);
    int present = 0;
    for (int i = 0; i < components; i++)
        if (own.z[i] > 0)
            own.alone = present++ ? -1 : i;
    own.molar_mass = fp_molar_mass_of(own.system, own.z);
    return own;
}

static void say_bad_fractions(fp_text *text, const fp_plan *plan, const fp_system *system)
{
    double sum = 0;
    for (int i = 0; i < system->components; i++) {
        if (!(plan->fractions[i] >= 0)) {
            fp_say(text, "the fraction of %s is %.12g; each must be from 0 to 1",
                   system->component[i].name, plan->fractions[i]);
            return;
        }
        sum += plan->fractions[i];
    }
    fp_say(text, "the fractions sum to %.12g, which is not within 0.001 of 1%s", sum,
           fabs(sum - 100) < 1 ? ". If they are per cent, divide them by 100" : "");
}

static void say_answers(fp_text *text, const composition *own, const fp_mixture_roots *roots)
{
    for (int k = 0; k < roots->count; k++) {
        fp_state state = roots->root[k].bulk;
        state.rho *= own->molar_mass;
        fp_say(text, "%s(%d) ", k ? "; " : ": ", k + 1);
        fp_say_state(text, &state);
    }
    fp_say(text, ". Choose with the option root, first or last; or use another pair");
}

static void say_critical_point(fp_text *text, const fp_plan *plan, const composition *own)
{
    double value[2];
    for (int k = 0; k < 2; k++) {
        const fp_quantity quantity = k ? FP_OF_P_CRITICAL : FP_OF_T_CRITICAL;
        value[k] = plan->has_fractions ? fp_constant_at_fractions(own->system, own->z, quantity)
                                       : fp_constant(plan->model, quantity);
    }
    if (!isnan(value[0]))
        fp_say(text, ". The critical point is at %.8g K and %.8g Pa", value[0], value[1]);
}

static void say_range(fp_text *text, const fp_plan *plan, const composition *own, int status)
{
    const fp_mixture_range range = fp_range_of(own->system, own->z);
    fp_say(text, ". The range is %.8g K to %.8g K, above 0 and up to %.8g Pa", range.T_lowest,
           range.T_max, range.p_max);
    if (status == FROSTPROP_T_TOO_HIGH || status == FROSTPROP_P_TOO_HIGH)
        fp_say_extrapolation(text, plan->options.extrapolate);
}

/* The value that the caller gave. */
static double as_given(const fp_plan_input *input, double value)
{
    return (value + input->offset) / input->scale;
}

static void explain_state(const fp_plan *plan, const double *inputs, int status, fp_text *text)
{
    const composition own = composition_of(plan);
    if (own.status) {
        say_bad_fractions(text, plan, own.system);
        return;
    }
    fp_plan pure;
    double input[2];
    if (own.alone >= 0 && !fp_plan_of_component(plan, own.alone, &pure)) {
        for (int k = 0; k < 2; k++)
            input[k] =
                as_given(plan->input + k, inputs[k]) * pure.input[k].scale - pure.input[k].offset;
        pure.model->kind->explain_state(&pure, input, status, text);
        return;
    }
    const bool misses_line = status == FROSTPROP_ABOVE_CRITICAL;
    fp_say(text, "%s",
           misses_line ? "no state of this quality has so high a temperature or pressure"
                       : frostprop_status_text(status));
    if (status == FROSTPROP_AMBIGUOUS) {
        const fp_mixture_request request = fp_mixture_request_of(plan);
        fp_mixture_roots roots;
        for (int k = 0; k < 2; k++)
            input[k] = fp_molar_input(plan->input + k, as_given(plan->input + k, inputs[k]),
                                      own.molar_mass);
        fp_mixture_solve(&request, own.z, input, &roots);
        say_answers(text, &own, &roots);
    } else if (status == FROSTPROP_SECOND_LIQUID) {
        fp_say(text, ". A pair without Q, such as P and T or P and H, gives all its phases");
    } else if (status == FROSTPROP_WRONG_PHASE) {
        fp_say(text, "; %s",
               plan->options.phase == FP_AS_TWO_PHASE ? "the state lies outside the envelope"
               : plan->options.phase == FP_AS_SUPERFLUID
                   ? "only pure helium-4 is superfluid"
                   : "a metastable phase ends at its spinodal");
    } else if (status == FROSTPROP_ON_SATURATION || status == FROSTPROP_ILL_CONDITIONED) {
        fp_say(text, ". Use another pair");
    } else if (status > FROSTPROP_INFINITE_INPUT && status != FROSTPROP_BAD_QUALITY &&
               status != FROSTPROP_BAD_DENSITY) {
        if (fp_plan_quantity(plan, 1) == FP_OF_Q && (misses_line || status == FROSTPROP_NO_STATE))
            say_critical_point(text, plan, &own);
        say_range(text, plan, &own, status);
    }
}

static void say_components(fp_text *text, const fp_system *system)
{
    for (int i = 0; i < system->components; i++)
        fp_say(text, "%s[%d] is %s", i ? ", " : ": ", i, system->component[i].name);
}

static void say_missing_correlation(fp_text *text, const composition *own, int needs)
{
    for (int i = 0; needs && i < own->system->components; i++)
        if (own->z[i] > 0 && !fp_component_has_transport(own->system->component + i, needs)) {
            fp_say(text, "its component %s has no correlation for this output",
                   own->system->component[i].name);
            return;
        }
    fp_say(text, "%s",
           !needs ? "no mixture has a model for this output"
           : fp_is_aqueous(own->system, own->z)
               ? "the model of transport fails for a liquid of water with an alcohol, acetone or "
                 "ammonia"
               : "the liquid is too cold or too dense for the model of transport");
}

static void explain_output(const fp_plan *plan, const fp_state *state, frostprop_key key,
                           int status, fp_text *text)
{
    const composition own = composition_of(plan);
    fp_plan pure;
    if (status != FROSTPROP_NO_SUCH_COMPONENT && own.alone >= 0 &&
        !fp_plan_of_component(plan, own.alone, &pure)) {
        pure.model->kind->explain_output(&pure, state, key, status, text);
        return;
    }
    if (status == FROSTPROP_NO_MODEL)
        say_missing_correlation(text, &own, fp_key_transport_needs(key));
    else
        fp_say(text, "%s", frostprop_status_text(status));
    if (status == FROSTPROP_NO_SUCH_COMPONENT) {
        say_components(text, own.system);
        return;
    }
    fp_say(text, ". The state is ");
    fp_say_state(text, state);
    if (status == FROSTPROP_UNDEFINED_IN_DOME && !fp_key_portion(key)) {
        fp_say(text, "; ask of one phase, as in liquid.");
        fp_say_key(text, key);
        fp_say_instead_in_dome(text, key);
    }
    if (status == FROSTPROP_NOT_GIVEN && key == FP_OF_MELTING_TEMPERATURE)
        fp_say(text, "; a mixture has no model of its solids");
    if (status == FROSTPROP_NOT_GIVEN && fp_key_form(key))
        fp_say(text, "; a mixture has no derivatives of its latent heat");
    if (status == FROSTPROP_NOT_GIVEN_HERE)
        fp_say(text, "; derivatives are given for up to three phases");
    if (status == FROSTPROP_UNDEFINED && fp_key_flags(key) & FP_DERIVATIVE && state->Q >= 0)
        fp_say(text, "; very near a critical point, rounding hides how the phases move");
    if (status == FROSTPROP_NEEDS_SATURATION)
        fp_say(text, ", which is one phase");
    if (status == FROSTPROP_NO_GLIDE)
        say_critical_point(text, plan, &own);
}

static const char *advice(const fp_model *model, int status)
{
    (void)model, (void)status;
    return "";
}

static double constant(const fp_model *model, fp_quantity quantity)
{
    return fp_mixture_constant(model->data, quantity);
}

const fp_kind fp_mixture_kind = {.prepare = prepare,
                                 .runners = fp_mixture_runners,
                                 .explain_state = explain_state,
                                 .explain_output = explain_output,
                                 .advice = advice,
                                 .constant = constant};
