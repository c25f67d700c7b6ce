/* Solving a state, and reading it. Only the kernel knows what the members of a solved state are. */
#include "coolprop/mixtures.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const char QMASS_NEEDS_TWO_PHASES[] = "Qmass needs two phases, and the state has one";

bool fp_cp_evaluate(const frostprop_fluid *fluid, const fp_cp_inputs *inputs, double value1,
                    double value2, const fp_cp_output *output, double *value, fp_cp_cause *cause)
{
    frostprop_query query = fp_cp_query(fluid);
    query.input1 = inputs->input1, query.input2 = inputs->input2;
    if (!fp_cp_solve(&query, value1, value2, 1, &output->key, value, cause))
        return false;
    fp_cp_convert(fluid, output, inputs->phase, 1, value, 0);
    return !isnan(*value) ||
           fp_cp_fail(cause, FROSTPROP_NEEDS_SATURATION, "%.300s at the inputs %.10g and %.10g: %s",
                      fp_fluid_name(fluid), value1, value2, QMASS_NEEDS_TWO_PHASES);
}

void fp_cp_open(fp_cp_state *state, const frostprop_query *query)
{
    *state = (fp_cp_state){.query = *query,
                           .imposed = FP_CP_NOT_IMPOSED,
                           .last_imposed = FP_CP_NOT_IMPOSED,
                           .pair_phase = -1,
                           .memo = calloc(1, fp_memo_size()),
                           .has_fractions = true};
    state->query.input1 = state->query.input2 = 0;
    state->query.extrapolate = 1;
    for (const char *name; (name = fp_state_member(query->fluid, state->members)); state->members++)
        frostprop_find_key(name, state->keys + state->members);
    fp_hold_fluid(query->fluid);
    if (fp_component_count(query->fluid) > 1) {
        fp_hold_fluid(state->system = query->fluid);
        fp_cp_component_offsets(state->system, state->offsets);
    }
}

bool fp_cp_open_named(fp_cp_state *state, const char *backend, const char *name, fp_cp_cause *cause)
{
    const frostprop_fluid *fluid;
    int has_fractions;
    if (!fp_cp_find_fluid(backend, name, &fluid, &has_fractions, cause))
        return false;
    const frostprop_query query = fp_cp_query(fluid);
    fp_cp_open(state, &query);
    state->has_fractions = has_fractions;
    frostprop_release_fluid(fluid);
    return true;
}

void fp_cp_close(fp_cp_state *state)
{
    frostprop_release_fluid(state->query.fluid);
    frostprop_release_fluid(state->system);
    free(state->memo);
    state->query.fluid = state->system = state->memo = NULL;
    state->is_solved = false;
}

bool fp_cp_update(fp_cp_state *state, long pair, double value1, double value2, fp_cp_cause *cause)
{
    state->is_solved = false;
    if (!state->has_fractions)
        return fp_cp_check_fractions(state, cause);
    if (pair != state->pair || state->imposed != state->pair_phase) {
        state->pair_phase = -1;
        if (!fp_cp_inputs_at(pair, state->imposed, &state->inputs, cause))
            return false;
        state->pair = pair, state->pair_phase = state->imposed;
    }
    frostprop_query query = state->query;
    query.input1 = state->inputs.input1, query.input2 = state->inputs.input2;
    state->last_imposed = state->inputs.phase;
    return state->is_solved = fp_cp_solve(&query, value1, value2, (size_t)state->members,
                                          state->keys, state->solved, cause);
}

/* The kernel's value of a key, and its status. A member of the state needs no call. */
static int read_key(const fp_cp_state *state, frostprop_key key, double *value)
{
    for (int k = 0; k < state->members; k++)
        if (key == state->keys[k] && !isnan(state->solved[k])) {
            *value = state->solved[k];
            return FROSTPROP_OK;
        }
    return fp_read_state(&state->query, state->solved, state->memo, key, value);
}

/* T, P or the like, of a solved state; NaN if it has none. */
static double value_of(const fp_cp_state *state, long number)
{
    fp_cp_output output;
    fp_cp_cause unused;
    double value = NAN;
    if (fp_cp_output_at(number, &output, &unused))
        read_key(state, output.key, &value);
    return value;
}

/* Fail with a text that says where the state lies. */
static bool fail_at(const fp_cp_state *state, int status, const char *what, const char *why,
                    fp_cp_cause *cause)
{
    const char *advice = fp_fluid_advice(state->query.fluid, status);
    return fp_cp_fail(cause, status,
                      "%.300s at T = %.10g K, P = %.10g Pa, D = %.10g kg/m3, Q = %.10g: %s%s%s%s%s",
                      fp_fluid_name(state->query.fluid), value_of(state, FP_I_T),
                      value_of(state, FP_I_P), value_of(state, FP_I_Dmass), value_of(state, FP_I_Q),
                      what, *what ? ": " : "", why, *advice ? ". " : "", advice);
}

static bool check_solved(const fp_cp_state *state, fp_cp_cause *cause)
{
    return state->is_solved ||
           fp_cp_fail(cause, FROSTPROP_BAD_ARGUMENT,
                      "there is no state to read: it has not been updated, or the update failed");
}

bool fp_cp_check_two_phase(const fp_cp_state *state, fp_cp_cause *cause)
{
    return check_solved(state, cause) &&
           (isgreaterequal(value_of(state, FP_I_Q), 0) ||
            fail_at(state, FROSTPROP_NEEDS_SATURATION, "", "the state is not two-phase", cause));
}

static bool is_at_critical_T(const fp_cp_state *state)
{
    fp_cp_cause unused;
    double Tc;
    return fp_cp_read_parameter(state, FP_I_T_critical, &Tc, &unused) &&
           fabs(value_of(state, FP_I_T) / Tc - 1) < 1e-12;
}

/* Programs read cp and cv of every state that they update, where the kernel gives them only for one
 * phase. In the dome they are those of the phases together, so cp is infinite without a glide, as
 * it is at the critical point. `status` is the kernel's, and stands for any other output. */
static int read_heat_capacity(const fp_cp_state *state, const char *name, int status, double *value)
{
    const long number = fp_cp_parameter_named(name);
    const bool is_cp = number == FP_I_Cpmass || number == FP_I_Cpmolar;
    const char *slope = number == FP_I_Cpmass    ? "d(Hmass)/d(T)|P"
                        : number == FP_I_Cpmolar ? "d(Hmolar)/d(T)|P"
                        : number == FP_I_Cvmass  ? "d(Umass)/d(T)|Dmass"
                        : number == FP_I_Cvmolar ? "d(Umolar)/d(T)|Dmass"
                                                 : NULL;
    frostprop_key key;
    if (!slope || frostprop_find_key(slope, &key))
        return status;
    const bool in_dome = status == FROSTPROP_UNDEFINED_IN_DOME;
    if (in_dome && !read_key(state, key, value))
        return FROSTPROP_OK;
    if (fp_component_count(state->query.fluid) > 1 || fp_fluid_is_pseudo_pure(state->query.fluid) ||
        !(in_dome ? is_cp : status == FROSTPROP_UNDEFINED && is_at_critical_T(state)))
        return status;
    *value = INFINITY;
    return FROSTPROP_OK;
}

bool fp_cp_read(const fp_cp_state *state, const fp_cp_output *output, double *value,
                fp_cp_cause *cause)
{
    if (output->rule >= FP_CP_CONSTANT)
        return fp_cp_check_fractions(state, cause) &&
               fp_cp_constant(state->query.fluid, output, value, cause);
    if (!check_solved(state, cause))
        return false;
    int status = read_key(state, output->key, value);
    if (status && (status = read_heat_capacity(state, output->name, status, value)))
        return fail_at(state, status, output->name, frostprop_status_text(status), cause);
    if (output->rule == FP_CP_PLAIN)
        return true;
    fp_cp_convert(state->query.fluid, output, state->last_imposed, 1, value, 0);
    return !isnan(*value) ||
           fail_at(state, FROSTPROP_NEEDS_SATURATION, "", QMASS_NEEDS_TWO_PHASES, cause);
}

bool fp_cp_read_parameter(const fp_cp_state *state, long number, double *value, fp_cp_cause *cause)
{
    fp_cp_output output;
    return fp_cp_output_at(number, &output, cause) && fp_cp_read(state, &output, value, cause);
}

bool fp_cp_read_saturated(const fp_cp_state *state, int Q, long number, double *value,
                          fp_cp_cause *cause)
{
    enum { QT_INPUTS = 1, PQ_INPUTS = 3 };
    const double rounding = 1e-9; /* well above that of a vapour pressure, and below any glide */
    if (!fp_cp_check_two_phase(state, cause))
        return false;
    if (fp_component_count(state->query.fluid) > 1)
        return fp_cp_read_mixture_phase(state, Q, number, value, cause);
    /* The phases share the pressure. Without a glide they share T too, which is quicker. */
    const double p = value_of(state, FP_I_P);
    fp_cp_state phase = *state;
    fp_cp_cause unused;
    const bool shares_T = fp_cp_update(&phase, QT_INPUTS, Q, value_of(state, FP_I_T), &unused) &&
                          fabs(value_of(&phase, FP_I_P) / p - 1) <= rounding;
    if (!shares_T && !fp_cp_update(&phase, PQ_INPUTS, p, Q, cause))
        return false;
    phase.last_imposed = Q ? FP_CP_GAS : FP_CP_LIQUID;
    return fp_cp_read_parameter(&phase, number, value, cause);
}

bool fp_cp_derivative_at(fp_cp_derivative kind, int order, const long *numbers, char *name,
                         fp_cp_output *output, fp_cp_cause *cause)
{
    const char *names[5]; /* of, by and fixed; then by and fixed again */
    for (int k = 0; k <= 2 * order; k++) {
        fp_cp_output parameter = {.name = "sigma"};
        const bool is_given = kind != FP_CP_ALONG_SATURATION || k == 0 || k % 2;
        if (is_given && !fp_cp_output_at(*numbers++, &parameter, cause))
            return false;
        names[k] = parameter.name;
    }
    if (order == 2)
        snprintf(name, FP_CP_DERIVATIVE_NAME, "d(d(%s)/d(%s)|%s)/d(%s)|%s", names[0], names[1],
                 names[2], names[3], names[4]);
    else
        snprintf(name, FP_CP_DERIVATIVE_NAME, "d(%s)/d(%s)|%s", names[0], names[1], names[2]);
    *output = (fp_cp_output){.name = name, .rule = FP_CP_PLAIN};
    return fp_cp_find_key(name, &output->key, cause);
}

bool fp_cp_read_derivative(const fp_cp_state *state, fp_cp_derivative kind,
                           const fp_cp_output *output, double *value, fp_cp_cause *cause)
{
    static frostprop_key two_phase_T;
    if (kind != FP_CP_OF_TWO_PHASES)
        return fp_cp_read(state, output, value, cause);
    fp_cp_state in_dome = *state;
    return fp_cp_check_two_phase(state, cause) &&
           fp_cp_cached_key("T|twophase", &two_phase_T, &in_dome.query.input1, cause) &&
           fp_cp_read(&in_dome, output, value, cause);
}
