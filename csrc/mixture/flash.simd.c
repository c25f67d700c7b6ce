/* Take a block through the stages of a flash. */
#include "mixture/crossings.h"
#include "mixture/folded.h"
#include "mixture/one_phase.h"
#include "mixture/solve.h"
#include "mixture/two_phases.h"

/* A table costs as much as some hundreds of states without one. */
enum { CALLS_BEFORE_A_TABLE = 400 };

static const fp_table *table_for(const fp_mixture_request *request)
{
    const fp_mixture *mixture = request->mixture;
    int *calls = (int *)&mixture->single_calls;
    if (request->options.stages == FP_BRACKETS_ONLY ||
        (request->is_single && !fp_once_get(&mixture->cache, FP_TABLE_SLOT) &&
         __atomic_add_fetch(calls, 1, __ATOMIC_RELAXED) < CALLS_BEFORE_A_TABLE))
        return NULL;
    return fp_table_of(mixture);
}

static void measure_departures(fp_stage *stage, fp_state_list *list)
{
    const fp_mixture *mixture = stage->request->mixture;
    fp_list_pad(list);
    for (int first = 0; first < list->count; first += FP_WIDTH) {
        const uint8_t *index = list->index + first;
        fp_vec high = fp_splat(1.0), low = high;
        for (int i = 0; i < mixture->system.components; i++) {
            const fp_vec ratio =
                (fp_gather(stage->block->z[i], index) + 1e-100) * (1 / (mixture->z[i] + 1e-100));
            high = fp_max(high, ratio), low = fp_min(low, ratio);
        }
        const fp_vec departure = fp_log(fp_max(high, fp_recip(low)));
        FP_EACH_LANE (lane, fp_listed_lanes(list, first))
            stage->departure[index[lane]] = FP_LANE(departure, lane);
    }
}

/* The listed states whose inputs and composition the vector stages can take. */
static void screen(fp_stage *stage, fp_state_list *list, fp_state_list *left)
{
    const fp_mixture_request *request = stage->request;
    const fp_mixture_block *block = stage->block;
    double low[2], high[2];
    for (int k = 0; k < 2; k++) {
        const int variable = request->variable[k];
        low[k] = variable >= FP_Q ? 0 : variable <= FP_D ? FP_LOWEST_PRESSURE : -1e30;
        high[k] = variable >= FP_Q ? 1 : 1e30;
    }
    if (request->has_fractions)
        measure_departures(stage, list);
    const int count = list->count;
    list->count = 0;
    for (int m = 0; m < count; m++) {
        const int k = list->index[m];
        const bool is_fit = (block->input[0][k] >= low[0]) & (block->input[0][k] <= high[0]) &
                            (block->input[1][k] >= low[1]) & (block->input[1][k] <= high[1]) &
                            (stage->departure[k] < FP_FAR_COMPOSITION);
        fp_state_list *next = is_fit ? list : left;
        next->index[next->count++] = (uint8_t)k;
    }
}

static void append(fp_state_list *to, const fp_state_list *from)
{
    memcpy(to->index + to->count, from->index, (size_t)from->count);
    to->count += from->count;
}

static void flash_without_quality(fp_stage *stage, const fp_raster *raster, fp_state_list *list,
                                  fp_state_list *left)
{
    const fp_mixture_request *request = stage->request;
    const bool may_split = stage->table->columns && (request->options.phase == FP_ANY_PHASE ||
                                                     request->options.phase == FP_AS_TWO_PHASE);
    fp_state_list one_phase = {0}, two_phases = {0}, failed = {0};
    fp_guess_stage(stage, raster, list, &one_phase, may_split ? &two_phases : &one_phase);
    bool was_split[FP_MIXTURE_BLOCK] = {false}, was_dense[FP_MIXTURE_BLOCK];
    for (int m = 0; m < list->count; m++)
        was_dense[list->index[m]] =
            stage->block->rho[list->index[m]] * stage->table->v_reducing > 1;
    for (int m = 0; m < two_phases.count; m++)
        was_split[two_phases.index[m]] = true;
    fp_locate_stage(stage, &two_phases, &one_phase);
    fp_two_phase_stage(stage, &two_phases, &one_phase);
    fp_one_phase_stage(stage, &one_phase, &failed);

    /* Those that remain try the stage that seemed less likely. */
    for (int m = 0; m < failed.count; m++) {
        fp_state_list *next = may_split && !was_split[failed.index[m]] ? &two_phases : &one_phase;
        next->index[next->count++] = failed.index[m];
    }
    fp_locate_stage(stage, &two_phases, &one_phase);
    fp_two_phase_stage(stage, &two_phases, &one_phase);
    if (request->variable[0] == FP_P && request->variable[1] == FP_T) {
        fp_guess_other_branch(stage, was_dense, &one_phase);
        fp_one_phase_stage(stage, &one_phase, left);
    }
    append(left, &one_phase);
}

static void flash_with_table(fp_stage *stage, fp_state_list *list, fp_state_list *left)
{
    const fp_mixture_request *request = stage->request;
    const fp_mixture *mixture = request->mixture;
    for (int i = 0; i < mixture->system.components; i++)
        stage->composition.x[i] = fp_splat(mixture->z[i]);
    fp_compose(&mixture->system, &stage->composition);
    stage->pressure_composition = stage->composition;
    stage->pressure_system = request->has_fractions || !fp_needs_only_pressure(request)
                                 ? &mixture->system
                                 : fp_fold(mixture, &stage->pressure_composition);
    memset(stage->departure, 0, (size_t)stage->block->count * sizeof(double));
    screen(stage, list, left);
    const fp_raster *raster;
    if (request->variable[1] >= FP_Q && stage->table->is_closed) {
        fp_state_list placed = {0};
        fp_crossing_stage(stage, list, &placed, left);
        fp_locate_stage(stage, list, left);
        append(list, &placed);
        fp_two_phase_stage(stage, list, left);
    } else if (request->variable[1] < FP_Q &&
               (raster = fp_raster_of(mixture, stage->table, request->variable))) {
        flash_without_quality(stage, raster, list, left);
    } else {
        append(left, list);
    }
}

/* Settle what the table can, if there is one, and list the rest. */
FP_OUTLINE void run_stages(const fp_mixture_request *request, fp_mixture_block *block,
                           fp_stage *stage, fp_state_list *list, fp_state_list *left)
{
    stage->request = request, stage->block = block;
    memset(stage->has_hint, 0, sizeof stage->has_hint);
    if (list->count && (stage->table = table_for(request)))
        flash_with_table(stage, list, left);
    else
        *left = *list;
}

void fp_mixture_flash(const fp_mixture_request *request, fp_mixture_block *block)
{
    const bool may_need_scan = fp_may_need_scan(request);
    fp_state_list list = {0}, left = {0}, scanned = {0};
    for (int k = 0; k < block->count; k++)
        if (block->status[k])
            fp_block_refuse(block, k, block->status[k]);
        else if (may_need_scan && fp_needs_scan(request, block->input[0][k], block->input[1][k]))
            scanned.index[scanned.count++] = (uint8_t)k;
        else
            list.index[list.count++] = (uint8_t)k;
    fp_stage stage;
    run_stages(request, block, &stage, &list, &left);
    for (int m = 0; m < left.count; m++)
        if (request->options.stages == FP_VECTORS_ONLY)
            fp_block_refuse(block, left.index[m], FROSTPROP_NO_STATE);
        else
            fp_solve_alone(request, block, left.index[m], stage.has_hint[left.index[m]]);
    if (scanned.count)
        fp_scan_states(request, block, scanned.count, scanned.index, NULL);
}

void fp_mixture_restore(const fp_mixture_request *request, fp_mixture_block *block)
{
    fp_mixture_request again = {request->mixture,
                                {FP_T, FP_D},
                                {.extrapolate = true, .stages = request->options.stages},
                                request->has_fractions,
                                request->is_single};
    fp_state state[FP_MIXTURE_BLOCK];
    uint8_t status[FP_MIXTURE_BLOCK];
    for (int k = 0; k < block->count; k++) {
        state[k] =
            (fp_state){.T = block->T[k], .rho = block->rho[k], .p = block->p[k], .Q = block->Q[k]};
        block->input[0][k] = state[k].T, block->input[1][k] = state[k].rho;
        status[k] = block->status[k];
        block->status[k] |= !(state[k].Q >= 0); /* any status leaves it out */
    }
    fp_mixture_flash(&again, block);
    for (int k = 0; k < block->count; k++) {
        const double Q = state[k].Q;
        const bool is_found = !block->status[k] && block->Q[k] >= 0 && fabs(block->Q[k] - Q) < 1e-6;
        fp_block_set(block, k, state + k);
        block->status[k] = status[k];
        if (status[k] || !(Q >= 0))
            continue;
        fp_equilibrium *split = block->split + k;
        if (!is_found) {
            fp_restore_alone(request, block, k);
        } else if (split->phases == 2 && split->has_vapour && (Q == 0 || Q == 1)) {
            split->phase[0].share = 1 - Q, split->phase[1].share = Q;
        }
        split->bulk = state[k];
    }
}

static void try_table(const fp_mixture_request *request, fp_mixture_block *block, bool *has_hint)
{
    fp_state_list list = {0}, left = {0};
    for (int k = 0; k < block->count; k++)
        block->status[k] = FROSTPROP_OK, list.index[list.count++] = (uint8_t)k;
    fp_stage stage;
    run_stages(request, block, &stage, &list, &left);
    for (int m = 0; m < left.count; m++)
        fp_block_refuse(block, left.index[m], FROSTPROP_NO_STATE);
    memcpy(has_hint, stage.has_hint, sizeof stage.has_hint);
}

static void measure(const fp_mixture_request *request, const fp_mixture_block *block,
                    fp_variable moved, const fp_variable variable[2], fp_sloped (*out)[2])
{
    const fp_system *system = &request->mixture->system;
    fp_state_list list = {0};
    for (int k = 0; k < block->count; k++)
        if (!block->status[k] && block->Q[k] < 0)
            list.index[list.count++] = (uint8_t)k;
    fp_list_pad(&list);
    for (int first = 0; first < list.count; first += FP_WIDTH) {
        const uint8_t *index = list.index + first;
        const fp_vec T = fp_gather(block->T, index), rho = fp_gather(block->rho, index);
        fp_composition composition;
        for (int i = 0; i < system->components; i++)
            composition.x[i] = request->has_fractions ? fp_gather(block->z[i], index)
                                                      : fp_splat(request->mixture->z[i]);
        fp_compose(system, &composition);
        fp_thermo e;
        fp_homogeneous(system, 1, &composition, 0, &T, &rho, true, &e, NULL);
        for (int k = 0; k < 2; k++) {
            const fp_gradient own = fp_gradient_of(variable[k], &e, T, rho);
            const fp_vec slope = moved == FP_T ? own.by_T : own.by_rho;
            FP_EACH_LANE (lane, fp_listed_lanes(&list, first))
                out[index[lane]][k] = (fp_sloped){FP_LANE(own.value, lane), FP_LANE(slope, lane)};
        }
    }
}

FP_DEFINE_FOR_ARRAY_TARGET(fp_block_kernels, fp_mixture_blocks, {try_table, measure});
