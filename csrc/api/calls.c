/* The entry points that compute. Each makes a plan, and runs it. */
#include "api/calls.h"

#include "simd/dispatch.h"
#include "api/environment.h"
#include "mixture/system.h"
#include "model/registry.h"
#include "model/single.h"

static bool tests_one_stage; /* a single state then has no way of its own */

void fp_use_stages(int stages)
{
    __atomic_store_n(&tests_one_stage, stages != FP_ALL_STAGES, __ATOMIC_RELAXED);
    fp_plan_use_stages((fp_stages)stages);
}

int fp_plan_of_query(fp_plan *plan, const frostprop_query *query, int inputs, size_t count,
                     const frostprop_key *outputs)
{
    if (!query || !fp_is_model(query->fluid))
        return FROSTPROP_BAD_ARGUMENT;
    plan->model = query->fluid;
    plan->reference = (fp_reference_state){query->enthalpy_offset, query->entropy_offset};
    plan->options.extrapolate = query->extrapolate != 0;
    return fp_plan_make(plan, inputs, (frostprop_key[]){query->input1, query->input2}, count,
                        outputs);
}

static inline int run(const fp_plan *plan, const fp_arrays *arrays)
{
    if (arrays->states && plan->outputs && !arrays->values)
        return FROSTPROP_BAD_ARGUMENT;
    /* Even for one state, a mixture's solvers fill the lanes, with trial phases. */
    const bool one_lane = plan->is_single && plan->model->kind != &fp_mixture_kind;
    return fp_run(one_lane ? fp_single_target() : fp_array_target(), plan, arrays);
}

static inline bool is_pure(const frostprop_query *query)
{
    return query && fp_is_model(query->fluid) && query->fluid->kind == &fp_pure_kind;
}

static int solve_state(const frostprop_query *query, double input1, double input2, size_t count,
                       const frostprop_key *outputs, double *values)
{
    if (is_pure(query) && outputs && values &&
        !__atomic_load_n(&tests_one_stage, __ATOMIC_RELAXED) &&
        fp_singles[fp_single_target()]->solve(query, input1, input2, count, outputs, values))
        return FROSTPROP_OK;
    fp_plan plan;
    const int status = fp_plan_of_query(&plan, query, 2, count, outputs);
    for (size_t k = 0; status && values && k < count; k++)
        values[k] = NAN;
    const fp_column columns[] = {{&input1, 0}, {&input2, 0}};
    plan.is_single = true;
    return status ? status : run(&plan, &(fp_arrays){1, columns, values, 0, NULL});
}

int frostprop_state(const frostprop_query *query, double input1, double input2, size_t count,
                    const frostprop_key *outputs, double *values)
{
    FP_RETURN_GUARDED(solve_state, query, input1, input2, count, outputs, values);
}

static bool has_room(const fp_arrays *arrays, size_t count)
{
    const ptrdiff_t stride = arrays->value_stride;
    const size_t row = stride < 0 ? -(size_t)stride : (size_t)stride;
    return !arrays->states || !count || (arrays->values && (arrays->states == 1 || row >= count));
}

bool fp_arrays_are_whole(const fp_arrays *arrays, int inputs, size_t count)
{
    for (int k = 0; arrays->states && k < inputs; k++)
        if (!arrays->column[k].data)
            return false;
    return has_room(arrays, count);
}

int fp_refuse_states(const fp_arrays *arrays, size_t count, int status)
{
    for (size_t i = 0; i < arrays->states; i++) {
        for (size_t k = 0; has_room(arrays, count) && k < count; k++)
            arrays->values[(ptrdiff_t)i * arrays->value_stride + (ptrdiff_t)k] = NAN;
        if (arrays->statuses)
            arrays->statuses[i] = (uint8_t)status;
    }
    return status;
}

static int solve_states(const frostprop_query *query, size_t count, const frostprop_key *outputs,
                        const fp_arrays *arrays)
{
    fp_plan plan;
    const int status = fp_arrays_are_whole(arrays, 2, count)
                           ? fp_plan_of_query(&plan, query, 2, count, outputs)
                           : FROSTPROP_BAD_ARGUMENT;
    return status ? fp_refuse_states(arrays, count, status) : run(&plan, arrays);
}

int frostprop_states(const frostprop_query *query, size_t states, const double *input1,
                     ptrdiff_t stride1, const double *input2, ptrdiff_t stride2, size_t count,
                     const frostprop_key *outputs, double *values, ptrdiff_t value_stride,
                     uint8_t *statuses)
{
    const fp_column columns[] = {{input1, stride1}, {input2, stride2}};
    const fp_arrays arrays = {states, columns, values, value_stride, statuses};
    FP_RETURN_GUARDED(solve_states, query, count, outputs, &arrays);
}

/* The fractions of each state, as a caller gives them. */
typedef struct {
    const double *const *data;
    const ptrdiff_t *stride;
    int by_mass;
} given_fractions;

/* How many fractions a model takes with each state; 0 if it takes none. */
static int fraction_count(const fp_model *model)
{
    return model->kind == &fp_mixture_kind ? ((const fp_mixture *)model->data)->system.components
                                           : model->kind == &fp_frozen_kind;
}

/* Give a plan its fractions, and write their columns. Returns a status of the whole call. */
static int take_fractions(fp_plan *plan, const given_fractions *given, size_t states,
                          fp_column *column)
{
    if (!fraction_count(plan->model) || !given->data || !given->stride)
        return FROSTPROP_BAD_ARGUMENT;
    for (int i = 0; i < fraction_count(plan->model); i++) {
        if (states && !given->data[i])
            return FROSTPROP_BAD_ARGUMENT;
        column[i] = (fp_column){given->data[i], given->stride[i]};
    }
    plan->has_fractions = true;
    plan->by_mass = given->by_mass != 0;
    return FROSTPROP_OK;
}

static int solve_mixture_states(const frostprop_query *query, size_t count,
                                const frostprop_key *outputs, const fp_arrays *arrays,
                                const given_fractions *fractions, fp_column *fraction_columns)
{
    fp_plan plan;
    int status = fp_arrays_are_whole(arrays, 2, count)
                     ? fp_plan_of_query(&plan, query, 2, count, outputs)
                     : FROSTPROP_BAD_ARGUMENT;
    if (!status)
        status = take_fractions(&plan, fractions, arrays->states, fraction_columns);
    return status ? fp_refuse_states(arrays, count, status) : run(&plan, arrays);
}

int frostprop_mixture_states(const frostprop_query *query, size_t states, const double *input1,
                             ptrdiff_t stride1, const double *input2, ptrdiff_t stride2,
                             const double *const *fractions, const ptrdiff_t *fraction_strides,
                             int by_mass, size_t count, const frostprop_key *outputs,
                             double *values, ptrdiff_t value_stride, uint8_t *statuses)
{
    fp_column columns[2 + FP_MOST_COMPONENTS] = {{input1, stride1}, {input2, stride2}};
    const fp_arrays arrays = {states, columns, values, value_stride, statuses};
    const given_fractions given = {fractions, fraction_strides, by_mass};
    FP_RETURN_GUARDED(solve_mixture_states, query, count, outputs, &arrays, &given, columns + 2);
}

static int solve_mixture_state(const frostprop_query *query, double input1, double input2,
                               const double *fractions, int by_mass, size_t count,
                               const frostprop_key *outputs, double *values)
{
    fp_plan plan;
    fp_column columns[2 + FP_MOST_COMPONENTS] = {{&input1, 0}, {&input2, 0}};
    const fp_arrays arrays = {1, columns, values, 0, NULL};
    int status = fp_plan_of_query(&plan, query, 2, count, outputs);
    if (!status && (!fractions || !fraction_count(plan.model)))
        status = FROSTPROP_BAD_ARGUMENT;
    if (status)
        return fp_refuse_states(&arrays, count, status);
    for (int i = 0; i < fraction_count(plan.model); i++)
        columns[2 + i].data = fractions + i;
    plan.has_fractions = plan.is_single = true;
    plan.by_mass = by_mass != 0;
    return run(&plan, &arrays);
}

int fp_mixture_state(const frostprop_query *query, double input1, double input2,
                     const double *fractions, int by_mass, size_t count,
                     const frostprop_key *outputs, double *values)
{
    FP_RETURN_GUARDED(solve_mixture_state, query, input1, input2, fractions, by_mass, count,
                      outputs, values);
}

_Static_assert((int)FP_STATE_COLUMNS <= FP_MOST_STATE_MEMBERS, "callers need room for a state");

const char *fp_state_member(const frostprop_fluid *fluid, int index)
{
    static const char *const keys[] = {[FP_T] = "T", [FP_P] = "P", [FP_D] = "D", [FP_Q] = "Q"};
#define VARIABLE(name, variable) variable,
    static const fp_variable members[] = {FP_STATE_MEMBERS(VARIABLE)};
#undef VARIABLE
    (void)fluid; /* every kind has the same members */
    return index >= 0 && index < FP_STATE_COLUMNS ? keys[members[index]] : NULL;
}

static int read_states(const frostprop_query *query, size_t states, const double *solved,
                       const given_fractions *fractions, int scalar, size_t count,
                       const frostprop_key *outputs, double *values, uint8_t *statuses)
{
    fp_plan plan;
    fp_column columns[FP_STATE_COLUMNS + FP_MOST_COMPONENTS];
    int status = fp_plan_of_query(&plan, query, 0, count, outputs);
    if (!status && fractions)
        status = take_fractions(&plan, fractions, states, columns + FP_STATE_COLUMNS);
    if (status || !states)
        return status;
    plan.options.phase = fp_key_phase(query->input1 | query->input2);
    plan.is_single = scalar != 0;
    for (int k = 0; k < FP_STATE_COLUMNS; k++)
        columns[k] = (fp_column){solved + k, FP_STATE_COLUMNS};
    return run(&plan, &(fp_arrays){states, columns, values, (ptrdiff_t)count, statuses});
}

int fp_read_states(const frostprop_query *query, size_t states, const double *solved, int scalar,
                   size_t count, const frostprop_key *outputs, double *values, uint8_t *statuses)
{
    FP_RETURN_GUARDED(read_states, query, states, solved, NULL, scalar, count, outputs, values,
                      statuses);
}

size_t fp_memo_size(void) { return fp_singles[fp_single_target()]->memo_size; }

static int read_state(const frostprop_query *query, const double *solved, void *memo,
                      frostprop_key key, double *value)
{
    if (memo && is_pure(query) &&
        fp_singles[fp_single_target()]->read(query, solved, memo, key, value))
        return FROSTPROP_OK;
    return read_states(query, 1, solved, NULL, true, 1, &key, value, NULL);
}

int fp_read_state(const frostprop_query *query, const double *solved, void *memo, frostprop_key key,
                  double *value)
{
    FP_RETURN_GUARDED(read_state, query, solved, memo, key, value);
}

int fp_read_mixture_states(const frostprop_query *query, size_t states, const double *solved,
                           const double *const *fractions, const ptrdiff_t *fraction_strides,
                           int by_mass, int scalar, size_t count, const frostprop_key *outputs,
                           double *values, uint8_t *statuses)
{
    const given_fractions given = {fractions, fraction_strides, by_mass};
    FP_RETURN_GUARDED(read_states, query, states, solved, &given, scalar, count, outputs, values,
                      statuses);
}

static int read_constant(const frostprop_fluid *fluid, frostprop_key key, double *value)
{
    if (value)
        *value = NAN;
    if (!fp_is_model(fluid) || !value)
        return FROSTPROP_BAD_ARGUMENT;
    if (!fp_is_key(key) || !fp_key_is_constant(key))
        return FROSTPROP_UNKNOWN_KEY;
    *value = fp_constant(fluid, fp_key_quantity(key, 0)) * fp_molar_factor(fluid, key);
    return isnan(*value) ? FROSTPROP_UNDEFINED : FROSTPROP_OK;
}

int frostprop_constant(const frostprop_fluid *fluid, frostprop_key key, double *value)
{
    FP_RETURN_GUARDED(read_constant, fluid, key, value);
}
