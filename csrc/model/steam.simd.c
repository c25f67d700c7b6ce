/* Run IF97: fill a block from the caller's columns, solve it, and write the outputs of one region
 * after another. */
#include "explicit/steam/block.h"
#include "explicit/steam/outputs.h"
#include "explicit/steam/solve.h"
#include "model/columns.h"
#include "model/steam.h"

FP_INLINE int lanes_at(const fp_block *states, int i)
{
    return states->count - i < FP_WIDTH ? states->count - i : FP_WIDTH;
}

FP_INLINE void solve(const fp_plan *plan, const fp_arrays *arrays, size_t first,
                     fp_steam_block *block)
{
    fp_block *states = &block->states;
    for (int k = 0; k < 2; k++) {
        const fp_plan_input input = plan->input[k];
        const fp_column column = arrays->column[input.column];
        const bool has_more = FP_WIDTH > 1 && first + 2 * FP_BLOCK <= arrays->states;
        for (int i = 0; i < states->count; i += FP_WIDTH) {
            if (has_more)
                __builtin_prefetch(column.data + ((ptrdiff_t)first + FP_BLOCK + i) * column.stride);
            const fp_vec given = fp_column_load(&column, first + (size_t)i, lanes_at(states, i));
            fp_store((k ? states->input2 : states->input1) + i, given * input.scale - input.offset);
        }
    }
    const fp_steam_request request = fp_steam_request_of(plan);
    fp_steam_solve_block(&request, block);
}

FP_INLINE void read_solved(const fp_steam *model, const fp_arrays *arrays, size_t first,
                           fp_steam_block *block)
{
    fp_block *states = &block->states;
    for (int i = 0; i < states->count; i += FP_WIDTH) {
        const fp_column *column = arrays->column;
        const int lanes = lanes_at(states, i);
        fp_steam_state state;
#define READ(name, variable)                                                                       \
    fp_store(states->name + i, state.name = fp_column_load(column++, first + (size_t)i, lanes));
        FP_STATE_MEMBERS(READ)
#undef READ
        fp_store(block->region + i, fp_steam_usual_region(model, &state));
        const unsigned near_seam = fp_mask_bits(fp_steam_near_seam(model, state.T, state.p));
        for (int k = i; k < i + lanes; k++)
            if (isnan(states->T[k]))
                block->region[k] = FP_STEAM_NOWHERE, states->status[k] = FROSTPROP_NAN_INPUT;
            else if (near_seam >> (k - i) & 1)
                block->region[k] = fp_steam_region_of(
                    model, &(fp_state){states->T[k], states->rho[k], states->p[k], states->Q[k]});
    }
}

/* What the outputs want of the equation; -1 if nothing at all. */
FP_INLINE int wanted_by(const fp_plan *plan)
{
    int wanted = -1;
    for (size_t k = 0; k < plan->outputs; k++) {
        const frostprop_key key = plan->output[k];
        const int flags = fp_key_flags(key);
        if (key == FP_OF_T || key == FP_OF_P || key == FP_OF_Q)
            continue;
        wanted = wanted < 0 ? 0 : wanted;
        if ((flags & FP_ENTROPY) == FP_ENTROPY)
            wanted |= FP_STEAM_ENTROPY;
        if (flags & FP_DERIVATIVE)
            wanted |= FP_STEAM_ENTROPY;
        if (flags & (FP_NOT_IN_DOME | FP_DERIVATIVE))
            wanted |= FP_STEAM_SLOPES;
    }
    return wanted;
}

FP_INLINE void write_vector(const fp_plan *plan, const fp_arrays *arrays, size_t first,
                            const fp_steam_states *states, const int32_t *at, uint8_t *statuses)
{
    double *values = arrays->values + (ptrdiff_t)first * arrays->value_stride;
    for (size_t k = 0; k < plan->outputs; k++) {
        const frostprop_key key = plan->output[k];
        const fp_column *echo = fp_plan_echo(plan, arrays, key);
        fp_vec status = fp_splat(0.0), value;
        if (echo) {
            value = fp_steam_gather(echo->data + (ptrdiff_t)first * echo->stride, echo->stride, at);
        } else {
            value = fp_key_flags(key) & FP_CONSTANT
                        ? fp_splat(fp_constant(plan->model, fp_key_quantity(key, 0)))
                        : fp_steam_output(states, key, &status);
            value *= fp_molar_factor(plan->model, key);
            fp_set_status(&status, fp_not(fp_below(fp_abs(value), INFINITY)), FROSTPROP_UNDEFINED);
        }
        const fp_mask failed = fp_has_failed(status);
        fp_steam_scatter(values + k, arrays->value_stride, at,
                         fp_select(failed, fp_splat(NAN), value));
        for (int lane = 0; fp_any(failed) && lane < FP_WIDTH; lane++)
            if (!statuses[at[lane]])
                statuses[at[lane]] = (uint8_t)FP_LANE(status, lane);
    }
}

FP_INLINE void write_outputs(const fp_plan *plan, const fp_arrays *arrays, size_t first,
                             fp_steam_block *block)
{
    const int wanted = wanted_by(plan), count = block->states.count;
    fp_steam_states states;
    states.model = plan->model->data;
    states.reference = plan->reference;
    states.two_phase_imposed = plan->options.phase == FP_AS_TWO_PHASE;
    fp_steam_list list;
    int left = count;
    for (states.region = FP_STEAM_1; left && states.region < FP_STEAM_REGIONS; states.region++) {
        fp_steam_pick(block->region, count, states.region, &list);
        left -= list.count;
        FP_STEAM_EACH (at, list) {
            const fp_block *solved = &block->states;
            states.state =
                (fp_steam_state){fp_steam_gather(solved->T, 1, at),
                                 wanted >= 0 ? fp_steam_gather(solved->rho, 1, at) : fp_splat(NAN),
                                 fp_steam_gather(solved->p, 1, at),
                                 fp_steam_is_dome(states.region) ? fp_steam_gather(solved->Q, 1, at)
                                                                 : fp_splat(FP_ONE_PHASE)};
            if (wanted >= 0)
                fp_steam_open(&states, wanted);
            write_vector(plan, arrays, first, &states, at, block->states.status);
        }
    }
    for (int i = 0; left && i < count; i++)
        for (size_t k = 0; block->region[i] == FP_STEAM_NOWHERE && k < plan->outputs; k++)
            arrays->values[(ptrdiff_t)(first + (size_t)i) * arrays->value_stride + (ptrdiff_t)k] =
                NAN;
}

static int run(const fp_plan *plan, const fp_arrays *arrays)
{
    static const uint8_t all_well[FP_BLOCK];
    int status = FROSTPROP_OK;
    fp_steam_block block;
    uint8_t *statuses = block.states.status;
    for (size_t first = 0; first < arrays->states; first += FP_BLOCK) {
        const size_t count = arrays->states - first < FP_BLOCK ? arrays->states - first : FP_BLOCK;
        block.states.count = (int)count;
        memset(statuses, FROSTPROP_OK, FP_BLOCK);
        if (plan->inputs)
            solve(plan, arrays, first, &block);
        else
            read_solved(plan->model->data, arrays, first, &block);
        if (plan->outputs)
            write_outputs(plan, arrays, first, &block);
        if (arrays->statuses)
            memcpy(arrays->statuses + first, statuses, count);
        if (!status && memcmp(statuses, all_well, FP_BLOCK) != 0)
            for (size_t i = 0; !status && i < count; i++)
                status = statuses[i];
    }
    return status;
}

FP_DEFINE_FOR_TARGET(fp_runner, fp_steam_runners, {run});
