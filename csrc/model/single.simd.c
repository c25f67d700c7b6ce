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

/* Whether a reader can give a key. */
FP_INLINE bool is_readable(frostprop_key key)
{
    return fp_is_key(key) && !fp_key_phase(key) && !fp_key_root(key) &&
           !(fp_key_flags(key) & (FP_CONSTANT | FP_OF_PHASES));
}

/* One of the flash's variables, as the caller gave it. */
typedef struct {
    frostprop_key key;
    double value;
} input;

FP_INLINE fp_variable variable_of(input given) { return (fp_variable)(given.key & ~FP_MOLAR); }

/* By mass, and on the model's own reference state. */
FP_INLINE double own_value(const subject *of, input given)
{
    const fp_variable variable = variable_of(given);
    if (given.key & FP_MOLAR)
        given.value *= 1 / fp_molar_factor(of->model, given.key);
    return variable == FP_S                       ? given.value - of->reference.s
           : variable == FP_H || variable == FP_U ? given.value - of->reference.h
                                                  : given.value;
}

/* Write an output that needs no work: an input, as fp_plan_echo has it, or a member of the state.
 */
FP_INLINE bool copy_output(const input given[2], const fp_state *state, frostprop_key key,
                           double *value)
{
    for (int k = 0; k < 2; k++)
        if (key == given[k].key && key != FP_OF_Q)
            return *value = given[k].value, true;
#define COPY_IF_MEMBER(name, variable)                                                             \
    if (key == variable)                                                                           \
        return *value = state->name, true;
    FP_STATE_MEMBERS(COPY_IF_MEMBER)
#undef COPY_IF_MEMBER
    return false;
}

/* Write all the outputs. */
FP_OUTLINE bool compute(reader *r, const input given[2], size_t count, const frostprop_key *outputs,
                        double *values)
{
    int needs = 0;
    for (size_t k = 0; k < count; k++) {
        if (!is_readable(outputs[k]))
            return false;
        needs |= fp_key_flags(outputs[k]);
    }
    open_reader(r, needs);
    for (size_t k = 0; k < count; k++)
        if (!copy_output(given, &r->of.state, outputs[k], values + k) &&
            !read_output(r, outputs[k], values + k))
            return false;
    return true;
}

static bool solve(const frostprop_query *query, double input1, double input2, size_t count,
                  const frostprop_key *outputs, double *values)
{
    input given[2] = {{query->input1, input1}, {query->input2, input2}};
    for (int k = 0; k < 2; k++)
        if ((uint64_t)(given[k].key & ~FP_MOLAR) >= FP_VARIABLES)
            return false;
    if (!plan_is_in_order((fp_quantity)variable_of(given[0]), (fp_quantity)variable_of(given[1]))) {
        const input first = given[1];
        given[1] = given[0];
        given[0] = first;
    }
    reader r;
    r.of.model = query->fluid;
    r.of.reference = (fp_reference_state){query->enthalpy_offset, query->entropy_offset};
    if (!isfinite(r.of.reference.h + r.of.reference.s) ||
        !fp_flash_single(&((const fp_pure_fluid *)query->fluid->data)->fluid, variable_of(given[0]),
                         variable_of(given[1]), own_value(&r.of, given[0]),
                         own_value(&r.of, given[1]), &r.of.state))
        return false;
    for (size_t k = 0; k < count; k++)
        if (!copy_output(given, &r.of.state, outputs[k], values + k))
            return compute(&r, given, count, outputs, values);
    return true;
}

static bool read_with_memo(const frostprop_query *query, const double *solved, void *memo,
                           frostprop_key key, double *value)
{
    if (!is_readable(key) || isnan(solved[0]))
        return false;
    const int needs = fp_key_flags(key);
    reader *r = (reader *)memo + reader_for(needs);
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
