/* Run a mixture: fill a block from the caller's columns, in molar units; flash it, or restore its
 * phases; and write its outputs, for one group of like states after another. */
#include "model/mixture.h"

#include "mixture/outputs/states.h"
#include "model/columns.h"

#include <stdlib.h>

/* A status of our own, which keeps a state that has one component from the flash. */
enum { IS_PURE = 255 };

/* A liquid at its bubble point has the state's pressure to within this much of its density. */
#define BUBBLE_POINT_ROUNDING 1e-10

/* One block of a call. */
typedef struct {
    const fp_plan *plan;
    const fp_arrays *arrays;
    size_t first;
    fp_mixture_request request;
    fp_mixture_block *block;
    double molar_mass[FP_MIXTURE_PADDED];
    bool is_split[FP_MIXTURE_BLOCK]; /* it has a share in more than one phase */
    /* The status of each state's first output that has one, and which that is. */
    uint8_t cause[FP_MIXTURE_BLOCK];
    size_t failed[FP_MIXTURE_BLOCK];
} block_run;

FP_INLINE int lanes_at(const block_run *run, int i)
{
    return run->block->count - i < FP_WIDTH ? run->block->count - i : FP_WIDTH;
}

FP_INLINE fp_vec load(const block_run *run, const fp_column *column, int i)
{
    return fp_column_load(column, run->first + (size_t)i, lanes_at(run, i));
}

FP_INLINE double *value_at(const block_run *run, int i, size_t output)
{
    return run->arrays->values + (ptrdiff_t)(run->first + (size_t)i) * run->arrays->value_stride +
           output;
}

/* Set the block's fractions and statuses, and the molar masses. */
FP_OUTLINE void read_fractions(block_run *run)
{
    const fp_system *system = &run->request.mixture->system;
    const fp_column *columns = fp_plan_fractions(run->plan, run->arrays);
    fp_mixture_block *block = run->block;
    for (int i = 0; i < block->count; i += FP_WIDTH) {
        fp_vec x[FP_MOST_COMPONENTS], present = fp_splat(0.0);
        for (int k = 0; k < system->components; k++)
            x[k] = load(run, columns + k, i);
        fp_vec status = fp_normalise_fractions(system, run->plan->by_mass, x);
        for (int k = 0; k < system->components; k++) {
            x[k] = fp_select(fp_has_failed(status), fp_splat(run->request.mixture->z[k]), x[k]);
            present += fp_select(fp_above(x[k], 0.0), fp_splat(1.0), fp_splat(0.0));
            fp_store(block->z[k] + i, x[k]);
        }
        fp_store(run->molar_mass + i, fp_molar_mass_of(system, x));
        fp_set_status(&status, fp_below(present, 1.5), IS_PURE);
        for (int lane = 0; fp_any(fp_has_failed(status)) && lane < FP_WIDTH; lane++)
            block->status[i + lane] = (uint8_t)FP_LANE(status, lane);
    }
}

/* Whether a state at Q = 0 is sure to be a bubble point. Two liquids have that quality too, but
 * another pressure than the homogeneous fluid. Each lane gets the answer of the state at i + lane.
 */
FP_OUTLINE unsigned bubble_points(const block_run *run, int i)
{
    const fp_mixture *mixture = run->request.mixture;
    const fp_mixture_block *block = run->block;
    fp_composition z;
    for (int k = 0; k < mixture->system.components; k++)
        z.x[k] = run->request.has_fractions ? fp_load(block->z[k] + i) : fp_splat(mixture->z[k]);
    fp_compose(&mixture->system, &z);
    const fp_vec T = fp_load(block->T + i), rho = fp_load(block->rho + i);
    fp_pressure at;
    fp_homogeneous_pressure(&mixture->system, 1, &z, 0, &T, &rho, &at);
    return fp_mask_bits(fp_lt(fp_abs(at.p_over_rho - fp_load(block->p + i) / rho),
                              BUBBLE_POINT_ROUNDING * at.dp_drho));
}

FP_INLINE bool is_split(const fp_mixture_block *block, int i)
{
    const fp_equilibrium *split = block->split + i;
    return !block->status[i] && block->Q[i] >= 0 && block->Q[i] < 1 &&
           (block->Q[i] > 0 || !split->has_vapour || split->phases > 2);
}

/* Find the phases again in the states that need them. The others pass for one phase meanwhile. */
FP_OUTLINE void restore(block_run *run, fp_phases_need need)
{
    fp_mixture_block *block = run->block;
    double Q[FP_MIXTURE_BLOCK];
    bool some = false;
    for (int i = 0; i < block->count; i += FP_WIDTH) {
        const fp_vec own = fp_load(block->Q + i);
        const unsigned at_zero = fp_mask_bits(fp_within(own, 0.0, 0.0));
        unsigned skipped = need == FP_IN_NO_STATE ? ~0u : 0;
        if (need == FP_IN_SPLIT_STATES)
            skipped = fp_mask_bits(fp_within(own, 1.0, 1.0)) |
                      (at_zero ? at_zero & bubble_points(run, i) : 0);
        for (int lane = 0; lane < lanes_at(run, i); lane++) {
            Q[i + lane] = block->Q[i + lane];
            if (skipped >> lane & 1)
                block->Q[i + lane] = FP_ONE_PHASE;
            some |= block->Q[i + lane] >= 0 && !block->status[i + lane];
        }
    }
    if (some)
        fp_mixture_restore(&run->request, block);
    for (int i = 0; i < block->count; i++) {
        run->is_split[i] = is_split(block, i);
        block->Q[i] = Q[i];
    }
}

FP_INLINE void read_solved(block_run *run)
{
    fp_mixture_block *block = run->block;
    for (int i = 0; i < block->count; i += FP_WIDTH) {
        const fp_column *column = run->arrays->column;
#define READ(name, variable) fp_store(block->name + i, load(run, column++, i));
        FP_STATE_MEMBERS(READ)
#undef READ
        fp_store(block->rho + i, fp_load(block->rho + i) / fp_load(run->molar_mass + i));
    }
    for (int i = 0; i < block->count; i++)
        if (isnan(block->T[i])) /* its cause, such as bad fractions, was told when it was solved */
            block->status[i] = FROSTPROP_NAN_INPUT;
    fp_phases_need need = FP_IN_NO_STATE;
    for (size_t k = 0; k < run->plan->outputs; k++) {
        const fp_phases_need own = fp_phases_needed(run->plan->output[k], run->plan->options.phase);
        need = own > need ? own : need;
    }
    restore(run, need);
}

FP_INLINE void solve(block_run *run, bool computes)
{
    fp_mixture_block *block = run->block;
    for (int k = 0; k < 2; k++) {
        const fp_plan_input *input = run->plan->input + k;
        for (int i = 0; i < block->count; i += FP_WIDTH)
            fp_store(block->input[k] + i,
                     fp_molar_input(input, load(run, run->arrays->column + input->column, i),
                                    fp_load(run->molar_mass + i)));
    }
    fp_mixture_flash(&run->request, block);
    for (int i = 0; computes && i < block->count; i++)
        run->is_split[i] = is_split(block, i);
}

/* The caller's column of an output that comes back as it was given; else NULL. */
FP_INLINE const fp_column *echo_of(const block_run *run, frostprop_key key)
{
    if (!run->plan->inputs)
        return key == FP_OF_D ? run->arrays->column + offsetof(fp_state, rho) / sizeof(double)
                              : NULL;
    return fp_plan_echo(run->plan, run->arrays, key);
}

/* The block's array of a key that is a member of the state, and so needs no work; else NULL. */
FP_INLINE const double *member_of(const fp_mixture_block *block, frostprop_key key)
{
#define RETURN_IF_MEMBER(name, variable)                                                           \
    if (key == variable)                                                                           \
        return block->name;
    FP_STATE_MEMBERS(RETURN_IF_MEMBER)
#undef RETURN_IF_MEMBER
    return key == (FP_OF_D | FP_MOLAR) ? block->rho : NULL;
}

FP_INLINE bool is_computed(const block_run *run, frostprop_key key)
{
    return !member_of(run->block, key) && !echo_of(run, key);
}

/* Write an output that needs no work, and NaN for any output of a state that has no answer. */
FP_INLINE void copy_output(const block_run *run, size_t k)
{
    const fp_mixture_block *block = run->block;
    const frostprop_key key = run->plan->output[k];
    const fp_column *echo = echo_of(run, key);
    const double *member = member_of(block, key);
    for (int i = 0; (echo || member) && i < block->count; i += FP_WIDTH) {
        fp_vec value = echo ? load(run, echo, i) : fp_load(member + i);
        if (!echo && key == FP_OF_D)
            value *= fp_load(run->molar_mass + i);
        fp_output_store(run->arrays, run->first + (size_t)i, lanes_at(run, i), k, value);
    }
    for (int i = 0; i < block->count; i++)
        if (block->status[i])
            *value_at(run, i, k) = NAN;
}

FP_INLINE void refuse_output(block_run *run, int i, size_t k, int cause)
{
    *value_at(run, i, k) = NAN;
    if (!run->cause[i] || k < run->failed[i])
        run->cause[i] = (uint8_t)cause, run->failed[i] = k;
}

/* Write the outputs of one portion, for the `count` states at `index`. */
FP_OUTLINE void compute_group(block_run *run, fp_portion portion, bool are_split, const int *index,
                              int count)
{
    const fp_plan *plan = run->plan;
    fp_mixture_states states;
    fp_mixture_states_start(&states, &run->request, run->block, plan->reference, portion,
                            are_split);
    for (size_t k = 0; k < plan->outputs; k++)
        if (fp_key_portion(plan->output[k]) == portion && is_computed(run, plan->output[k]))
            fp_mixture_states_expect(&states, plan->output[k]);
    for (int i = 0; i < count; i += FP_WIDTH) {
        if (i % FP_MIXTURE_BATCH_STATES == 0)
            fp_mixture_states_open(&states, index + i,
                                   count - i < FP_MIXTURE_BATCH_STATES ? count - i
                                                                       : FP_MIXTURE_BATCH_STATES);
        fp_mixture_states_turn(&states, i / FP_WIDTH % FP_BATCH);
        const int lanes = count - i < FP_WIDTH ? count - i : FP_WIDTH;
        for (size_t k = 0; k < plan->outputs; k++) {
            const frostprop_key key = plan->output[k];
            if (fp_key_portion(key) != portion || !is_computed(run, key))
                continue;
            fp_vec status = fp_splat(0.0);
            const fp_vec value = fp_mixture_output(&states, key, &status);
            for (int lane = 0; lane < lanes; lane++)
                *value_at(run, index[i + lane], k) = FP_LANE(value, lane);
            for (int lane = 0; fp_any(fp_has_failed(status)) && lane < lanes; lane++)
                if (FP_LANE(status, lane))
                    refuse_output(run, index[i + lane], k, (int)FP_LANE(status, lane));
        }
    }
}

FP_OUTLINE void compute(block_run *run, fp_portion portion)
{
    const fp_mixture_block *block = run->block;
    int index[2][FP_MIXTURE_BLOCK], count[2] = {0};
    for (int i = 0; i < block->count; i++) {
        if (block->status[i])
            continue;
        const int cause = !portion              ? FROSTPROP_OK
                          : !(block->Q[i] >= 0) ? FROSTPROP_NEEDS_SATURATION
                          : fp_place_of_phase(block->split + i, portion) < 0
                              ? FROSTPROP_NO_SUCH_PHASE
                              : FROSTPROP_OK;
        const bool group = !portion && run->is_split[i];
        if (!cause)
            index[group][count[group]++] = i;
        for (size_t k = 0; cause && k < run->plan->outputs; k++)
            if (fp_key_portion(run->plan->output[k]) == portion)
                refuse_output(run, i, k, cause);
    }
    for (int group = 0; group < 2; group++)
        if (count[group])
            compute_group(run, portion, group, index[group], count[group]);
}

/* Run the states that have one component, and give the others their outputs' statuses. Returns
 * the first status. */
FP_INLINE int finish(const block_run *run)
{
    fp_mixture_block *block = run->block;
    uint8_t any = 0;
    for (int i = 0; i < block->count; i++)
        any |= block->status[i] = block->status[i] ? block->status[i] : run->cause[i];
    int first_status = FROSTPROP_OK;
    for (int i = 0; any && i < block->count; i++) {
        if (block->status[i] == IS_PURE) {
            int component = 0;
            while (!(block->z[component][i] > 0))
                component++;
            block->status[i] = (uint8_t)fp_run_component(FP_THIS_TARGET, run->plan, run->arrays,
                                                         run->first + (size_t)i, component);
        }
        first_status = first_status ? first_status : block->status[i];
    }
    if (run->arrays->statuses)
        memcpy(run->arrays->statuses + run->first, block->status, (size_t)block->count);
    return first_status;
}

/* `portions` has a bit for each fp_portion of which some output is computed. */
FP_INLINE int run_block(block_run *run, unsigned portions)
{
    fp_mixture_block *block = run->block;
    memset(block->status, FROSTPROP_OK, sizeof block->status);
    memset(run->cause, FROSTPROP_OK, sizeof run->cause);
    if (run->plan->has_fractions)
        read_fractions(run);
    else
        for (int i = 0; i < block->count; i += FP_WIDTH)
            fp_store(run->molar_mass + i, fp_splat(run->request.mixture->molar_mass));
    if (run->plan->inputs)
        solve(run, portions);
    else
        read_solved(run);
    for (size_t k = 0; k < run->plan->outputs; k++)
        copy_output(run, k);
    for (fp_portion portion = FP_WHOLE; portion <= FP_IN_VAPOUR; portion++)
        if (portions >> portion & 1)
            compute(run, portion);
    return finish(run);
}

static int refuse_all(const fp_plan *plan, const fp_arrays *arrays, int status)
{
    for (size_t i = 0; i < arrays->states; i++)
        for (size_t k = 0; k < plan->outputs; k++)
            fp_output_store(arrays, i, 1, k, fp_splat(NAN));
    if (arrays->statuses)
        memset(arrays->statuses, status, arrays->states);
    return status;
}

static int run_mixture(const fp_plan *plan, const fp_arrays *arrays)
{
    block_run run;
    run.plan = plan;
    run.arrays = arrays;
    run.request = fp_mixture_request_of(plan);
    run.block = malloc(sizeof *run.block); /* it is too large for a thread's stack */
    if (!run.block)
        return refuse_all(plan, arrays, FROSTPROP_NO_MEMORY);
    unsigned portions = 0;
    for (size_t k = 0; k < plan->outputs; k++)
        portions |= (unsigned)is_computed(&run, plan->output[k]) << fp_key_portion(plan->output[k]);
    int first_status = FROSTPROP_OK;
    for (run.first = 0; run.first < arrays->states; run.first += FP_MIXTURE_BLOCK) {
        const size_t left = arrays->states - run.first;
        run.block->count = left < FP_MIXTURE_BLOCK ? (int)left : FP_MIXTURE_BLOCK;
        const int status = run_block(&run, portions);
        first_status = first_status ? first_status : status;
    }
    free(run.block);
    return first_status;
}

FP_DEFINE_FOR_ARRAY_TARGET(fp_runner, fp_mixture_runners, {run_mixture});
