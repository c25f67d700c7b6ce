/* Solve and read one state of a pure or pseudo-pure fluid: see single.h. */
#include "model/single.h"

#if FP_WIDTH == 1
#include "flash/single.h"
#include "properties/outputs.h"

/* All that the work on a state depends on. */
typedef struct {
    const fp_model *model;
    fp_reference_state reference;
    fp_state state;
} subject;

/* A state, and what has been worked out about it. */
typedef struct {
    subject of;
    int needs; /* the flags of the outputs that the batch was opened for */
    fp_solved batch;
    fp_states states;
} reader;

/* A memo has a reader for plain values, for first derivatives, and for those that need the third
 * order. Each evaluates the equation in its own way, which may round differently, and a value must
 * not depend on what was read before it. */
enum { READERS = 3 };

FP_INLINE int reader_for(int needs)
{
    return !(needs & FP_DERIVATIVE) ? 0 : needs & FP_THIRD ? 2 : 1;
}

FP_INLINE void open_reader(reader *r, int needs)
{
    r->needs = needs;
    fp_states_start(&r->states, &r->batch, r->of.model->data, r->of.reference, false);
#define POINT(name, variable) r->batch.name = &r->of.state.name;
    FP_STATE_MEMBERS(POINT)
#undef POINT
    fp_states_open_batch(&r->states, 1, needs);
    fp_states_open(&r->states, 0);
}

FP_OUTLINE bool read_output(reader *r, frostprop_key key, double *value)
{
    double status = 0;
    const double by_mass = fp_output(&r->states, key, &status);
    *value = by_mass * fp_molar_factor(r->of.model, key);
    return !fp_has_failed(status) && isfinite(by_mass);
}

/* Write an output that needs no work: an input, or a member of the state. */
FP_INLINE bool copy_output(const fp_plan *plan, const double *inputs, const fp_state *state,
                           frostprop_key key, double *value)
{
    const fp_column columns[FP_MOST_INPUTS] = {{inputs, 0}, {inputs + 1, 0}};
    const fp_column *echo = fp_plan_echo(plan, &(fp_arrays){.column = columns}, key);
    if (echo)
        return *value = *echo->data, true;
#define COPY_IF_MEMBER(name, variable)                                                             \
    if (key == variable)                                                                           \
        return *value = state->name, true;
    FP_STATE_MEMBERS(COPY_IF_MEMBER)
#undef COPY_IF_MEMBER
    return false;
}

FP_INLINE double plan_input(const fp_plan_input *input, const double *inputs)
{
    return inputs[input->column] * input->scale - input->offset;
}

static bool solve(const fp_plan *plan, const double *inputs, double *values)
{
    reader r;
    if (plan->needs & (FP_CONSTANT | FP_OF_PHASES) ||
        !fp_flash_single(&plan->request, plan->table, plan_input(plan->input, inputs),
                         plan_input(plan->input + 1, inputs), &r.of.state))
        return false;
    r.of.model = NULL;
    for (size_t k = 0; k < plan->outputs; k++) {
        if (copy_output(plan, inputs, &r.of.state, plan->output[k], values + k))
            continue;
        if (!r.of.model) {
            r.of.model = plan->model;
            r.of.reference = plan->reference;
            open_reader(&r, plan->needs);
        }
        if (!read_output(&r, plan->output[k], values + k))
            return false;
    }
    return true;
}

static bool read_with_memo(const frostprop_query *query, const double *solved, void *memo,
                           frostprop_key key, double *value)
{
    const int needs = fp_key_flags(key);
    reader *r = (reader *)memo + reader_for(needs);
    if (needs & (FP_CONSTANT | FP_OF_PHASES) || isnan(solved[0]))
        return false;
    if (r->of.model != query->fluid || memcmp(&r->of.state, solved, sizeof(fp_state)) ||
        r->of.reference.h != query->enthalpy_offset || r->of.reference.s != query->entropy_offset) {
        r->of.model = query->fluid;
        r->of.reference = (fp_reference_state){query->enthalpy_offset, query->entropy_offset};
        memcpy(&r->of.state, solved, sizeof(fp_state));
        r->needs = -1;
    }
    /* The entropy adds less than a second evaluation would, if it is asked for next. */
    if (r->needs < 0 || needs & ~r->needs)
        open_reader(r, (r->needs < 0 ? 0 : r->needs) | needs |
                           (needs & FP_THERMO ? FP_ENTROPY | FP_LOCAL | FP_BY_LEVER_RULE : 0));
    r->states.two_phase_imposed = fp_key_phase(query->input1 | query->input2) == FP_AS_TWO_PHASE;
    return read_output(r, key, value);
}

static void series(const fp_equation *equation, double T, double rho, bool ideal, double *jet)
{
    (ideal ? fp_eos_ideal_series : fp_eos_residual_series)(equation, &T, &rho, (fp_jet *)jet);
}

FP_DEFINE_FOR_TARGET(fp_single, fp_singles,
                     {solve, read_with_memo, READERS * sizeof(reader), series});
#else
FP_DEFINE_FOR_TARGET(fp_single, fp_singles, {0});
#endif
