/* The outputs that are FP_OF_PHASES, for every kind but the mixtures'. Such a fluid is its own only
 * component, and its phases are the states at Q = 0 and Q = 1. So its kind is asked for those. */
#include "model/melting.h"
#include "properties/pure_fluid.h"

enum { CHUNK = 128 };

/* Some solved states, or one output of theirs. */
typedef struct {
    fp_target target;
    const fp_plan *plan;
    size_t count;
    fp_state state[CHUNK];
} solved_chunk;

typedef struct {
    double value[CHUNK];
    uint8_t status[CHUNK];
} output_chunk;

#define VARIABLE(name, variable) variable,
static const frostprop_key MEMBERS[] = {FP_STATE_MEMBERS(VARIABLE)};
#undef VARIABLE

/* Run a plan, with these outputs in place of its own. */
static void run_for(const solved_chunk *chunk, fp_plan plan, size_t outputs,
                    const frostprop_key *output, const fp_column *columns, double *values,
                    uint8_t *statuses)
{
    plan.outputs = outputs;
    plan.output = output;
    plan.needs = 0;
    for (size_t k = 0; k < outputs; k++)
        plan.needs |= fp_key_flags(output[k]);
    memset(statuses, FROSTPROP_OK, chunk->count);
    const fp_arrays arrays = {chunk->count, columns, values, (ptrdiff_t)outputs, statuses};
    const int status = plan.model->kind->runners[chunk->target]->run(&plan, &arrays);
    if (status >= FROSTPROP_BAD_ARGUMENT)
        memset(statuses, status, chunk->count);
}

/* Solve the states of a plan. A restricted model may lack one of their members, and they stand. */
static void solve(solved_chunk *chunk, fp_plan plan, const fp_column *columns, uint8_t *statuses)
{
    run_for(chunk, plan, FP_STATE_COLUMNS, MEMBERS, columns, (double *)chunk->state, statuses);
    for (size_t i = 0; i < chunk->count; i++)
        if (statuses[i] == FROSTPROP_NOT_GIVEN || statuses[i] == FROSTPROP_NOT_GIVEN_HERE)
            statuses[i] = FROSTPROP_OK;
}

static fp_column column_of(const double *member) { return (fp_column){member, FP_STATE_COLUMNS}; }

/* An output that the kind gives itself. */
static void read_plain(const solved_chunk *chunk, frostprop_key key, output_chunk *out)
{
#define COLUMN(name, variable) column_of(&chunk->state->name),
    const fp_column columns[] = {FP_STATE_MEMBERS(COLUMN)};
#undef COLUMN
    fp_plan plan = *chunk->plan;
    plan.inputs = 0;
    run_for(chunk, plan, 1, &key, columns, out->value, out->status);
}

/* The saturated phase at each state's T or, `at_pressure`, at its P. */
static void saturate(const solved_chunk *chunk, bool at_pressure, double Q, solved_chunk *phase,
                     uint8_t *statuses)
{
    *phase = *chunk;
    fp_plan plan = *chunk->plan;
    const frostprop_key inputs[] = {at_pressure ? FP_OF_P : FP_OF_T, FP_OF_Q};
    const fp_column columns[] = {column_of(at_pressure ? &chunk->state->p : &chunk->state->T),
                                 {&Q, 0}};
    const int status = fp_plan_make(&plan, 2, inputs, 0, NULL);
    if (status)
        memset(statuses, status == FROSTPROP_BAD_PAIR ? FROSTPROP_NOT_GIVEN : status, chunk->count);
    else
        solve(phase, plan, columns, statuses);
}

static void read_glide(const solved_chunk *chunk, output_chunk *out)
{
    solved_chunk bubble, dew;
    uint8_t of_dew[CHUNK];
    saturate(chunk, true, 0, &bubble, out->status);
    saturate(chunk, true, 1, &dew, of_dew);
    for (size_t i = 0; i < chunk->count; i++) {
        out->value[i] = dew.state[i].T - bubble.state[i].T;
        const int status = out->status[i] ? out->status[i] : of_dew[i];
        out->status[i] = status && status != FROSTPROP_NOT_GIVEN ? FROSTPROP_NO_GLIDE : status;
    }
}

static void read_melting(const solved_chunk *chunk, output_chunk *out)
{
    for (size_t i = 0; i < chunk->count; i++)
        out->status[i] =
            (uint8_t)fp_melting_temperature(chunk->plan->model, chunk->state[i].p, out->value + i);
}

/* An output of the whole state. */
static void read_whole(const solved_chunk *chunk, frostprop_key key, output_chunk *out)
{
    const fp_quantity quantity = fp_key_quantity(key, 0);
    if (quantity == FP_OF_GLIDE)
        read_glide(chunk, out);
    else if (quantity == FP_OF_MELTING_TEMPERATURE)
        read_melting(chunk, out);
    else if (quantity == FP_OF_CHEMICAL_POTENTIAL)
        read_plain(chunk, FP_OF_G | FP_MOLAR, out);
    else if (!(fp_key_flags(key) & FP_OF_PHASES))
        read_plain(chunk, key, out);
    else
        for (size_t i = 0; i < chunk->count; i++) {
            const double Q = chunk->state[i].Q;
            out->value[i] = quantity == FP_OF_Q_BY_MASS               ? Q
                            : quantity == FP_OF_PHASE_COUNT && Q >= 0 ? 2
                                                                      : 1;
            out->status[i] = FROSTPROP_OK;
        }
}

/* An output of one phase. */
static void read_phase(const solved_chunk *chunk, fp_portion portion, frostprop_key key,
                       output_chunk *out)
{
    const fp_model *model = chunk->plan->model;
    const bool has_glide =
        model->kind == &fp_pure_kind && ((const fp_pure_fluid *)model->data)->fluid.has_glide;
    const double Q = portion == FP_IN_VAPOUR;
    solved_chunk phase;
    uint8_t statuses[CHUNK];
    saturate(chunk, has_glide, Q, &phase, statuses);
    for (size_t i = 0; i < chunk->count; i++) {
        const fp_state *whole = chunk->state + i;
        if (whole->Q == Q)
            phase.state[i] = *whole, statuses[i] = FROSTPROP_OK;
        phase.state[i].p = whole->p;
        if (!(whole->Q >= 0))
            statuses[i] = FROSTPROP_NEEDS_SATURATION;
        else if (statuses[i] == FROSTPROP_BAD_QUALITY ||
                 (portion != FP_IN_LIQUID && portion != FP_IN_VAPOUR))
            statuses[i] = FROSTPROP_NO_SUCH_PHASE;
        if (statuses[i])
            phase.state[i] = FP_NO_STATE;
        else if (key == FP_OF_PHASE || key == FP_OF_PHASE_COUNT)
            phase.state[i].Q = FP_ONE_PHASE;
    }
    fp_plan alone = *chunk->plan;
    alone.options.phase = FP_ANY_PHASE;
    phase.plan = &alone;
    read_whole(&phase, key, out);
    for (size_t i = 0; i < chunk->count; i++) {
        if (key == FP_OF_PHASE && (Q || out->value[i] != FP_PHASE_SUPERFLUID))
            out->value[i] = Q ? FP_PHASE_GAS : FP_PHASE_LIQUID;
        if (key == FP_OF_PHASE_FRACTION)
            out->value[i] = Q ? chunk->state[i].Q : 1 - chunk->state[i].Q;
        out->status[i] = statuses[i] ? statuses[i] : out->status[i];
    }
}

static void read_output(const solved_chunk *chunk, frostprop_key key, output_chunk *out)
{
    if (fp_key_component(key) > 0)
        memset(out->status, FROSTPROP_NO_SUCH_COMPONENT, chunk->count);
    else if (fp_key_portion(key))
        read_phase(chunk, fp_key_portion(key), fp_key_plain(key), out);
    else
        read_whole(chunk, fp_key_plain(key), out);
}

/* Solve the states from `first` on, and write their outputs and `statuses`. */
static void run_chunk(solved_chunk *chunk, const fp_arrays *arrays, size_t first, uint8_t *statuses)
{
    const fp_plan *plan = chunk->plan;
    fp_column columns[FP_STATE_COLUMNS];
    for (int k = 0; k < (plan->inputs ? plan->inputs : FP_STATE_COLUMNS); k++) {
        columns[k] = arrays->column[k];
        columns[k].data += (ptrdiff_t)first * columns[k].stride;
    }
    uint8_t of_state[CHUNK];
    solve(chunk, *plan, columns, of_state);
    memcpy(statuses, of_state, chunk->count);
    for (size_t k = 0; k < plan->outputs; k++) {
        const fp_column *echo = fp_plan_echo(plan, arrays, plan->output[k]);
        output_chunk out;
        read_output(chunk, plan->output[k], &out);
        for (size_t i = 0; i < chunk->count; i++) {
            const ptrdiff_t row = (ptrdiff_t)(first + i);
            arrays->values[row * arrays->value_stride + (ptrdiff_t)k] =
                of_state[i] || out.status[i] ? NAN
                : echo                       ? echo->data[row * echo->stride]
                                             : out.value[i];
            statuses[i] = statuses[i] ? statuses[i] : out.status[i];
        }
    }
}

int fp_run_with_phases(fp_target target, const fp_plan *plan, const fp_arrays *arrays)
{
    int status = FROSTPROP_OK;
    solved_chunk chunk;
    chunk.target = target;
    chunk.plan = plan;
    for (size_t first = 0; first < arrays->states; first += CHUNK) {
        uint8_t statuses[CHUNK];
        chunk.count = arrays->states - first < CHUNK ? arrays->states - first : CHUNK;
        run_chunk(&chunk, arrays, first, statuses);
        if (arrays->statuses)
            memcpy(arrays->statuses + first, statuses, chunk.count);
        for (size_t i = 0; !status && i < chunk.count; i++)
            status = statuses[i];
    }
    return status;
}
