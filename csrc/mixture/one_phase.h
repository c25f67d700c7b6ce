/* The stage that solves for one phase, and accepts what is surely stable. */
#ifndef FP_MIXTURE_ONE_PHASE_H
#define FP_MIXTURE_ONE_PHASE_H

#include "flash/newton.h"
#include "mixture/branch.h"
#include "mixture/guess.h"
#include "mixture/stages.h"

enum { ONE_PHASE_STEPS = 10 };

/* Guess one phase and a place in the table for the listed states. Each goes to one of two lists. */
FP_INLINE void fp_guess_stage(fp_stage *stage, const fp_raster *raster, fp_state_list *list,
                              fp_state_list *one_phase, fp_state_list *two_phases)
{
    fp_mixture_block *block = stage->block;
    const int *variable = stage->request->variable;
    fp_list_pad(list);
    for (int first = 0; first < list->count; first += FP_WIDTH) {
        const uint8_t *index = list->index + first;
        fp_vec input[2], at[2], slope, cell[FP_ROW];
        for (int k = 0; k < 2; k++)
            at[k] = fp_raster_coordinate(raster->axis + k,
                                         input[k] = fp_gather(block->input[k], index), &slope);
        int32_t place[FP_WIDTH];
        fp_store_ints(place, fp_raster_index(at[0], at[1]));
        fp_rows rows;
        for (int lane = 0; lane < FP_WIDTH; lane++)
            for (int part = 0; part < FP_ROW_PARTS; part++)
                rows.part[part][lane] = fp_load_floats(raster->cell[place[lane]] + part * FP_WIDTH);
        fp_columns(&rows, cell);
        const fp_vec a = at[0] - cell[FP_CELL_A], b = at[1] - cell[FP_CELL_B];
        const fp_vec T_shift = cell[FP_CELL_T_BY] * a + cell[FP_CELL_T_BY + 1] * b;
        const fp_vec rho_shift = cell[FP_CELL_RHO_BY] * a + cell[FP_CELL_RHO_BY + 1] * b;
        /* Only a thin gas is linear in these coordinates beyond a cell or two. */
        const fp_mask is_thin = fp_below(cell[FP_CELL_LN_RHO], -2 - log(stage->table->v_reducing));
        fp_vec T = fp_exp(cell[FP_CELL_LN_T] + fp_clamp(T_shift, -0.2, 0.2));
        fp_vec rho = fp_exp(cell[FP_CELL_LN_RHO] + fp_select(is_thin, fp_clamp(rho_shift, -200, 1),
                                                             fp_clamp(rho_shift, -0.15, 0.15)));
        for (int k = 0; k < 2; k++) {
            T = variable[k] == FP_T ? input[k] : T;
            rho = variable[k] == FP_D ? input[k] : rho;
        }
        FP_EACH_LANE (lane, fp_listed_lanes(list, first)) {
            const int k = index[lane];
            block->T[k] = FP_LANE(T, lane), block->rho[k] = FP_LANE(rho, lane);
            stage->row[k] = raster->split[place[lane]].row;
            stage->column[k] = raster->split[place[lane]].column;
            fp_state_list *next = raster->split[place[lane]].is_likely ? two_phases : one_phase;
            next->index[next->count++] = (uint8_t)k;
        }
    }
}

/* A batch of states in the course of their iteration. */
typedef struct {
    fp_composition own[FP_BATCH]; /* if they have their own fractions */
    fp_vec input[2][FP_BATCH], T[FP_BATCH], rho[FP_BATCH], p[FP_BATCH];
    fp_mask is_done[FP_BATCH], is_sound[FP_BATCH];
} one_phase_batch;

/* The pairs are (T, D) and (P, T). */
FP_INLINE bool fp_needs_only_pressure(const fp_mixture_request *request)
{
    const int *variable = request->variable;
    return (variable[0] == FP_T && variable[1] == FP_D) ||
           (variable[0] == FP_P && variable[1] == FP_T);
}

/* Halley's step for the density at a given T and p: flash/newton.h. With T and D there is none. */
FP_INLINE void one_phase_on_isotherm(const fp_system *system, bool has_p, int vectors,
                                     const fp_composition *composition, int stride,
                                     one_phase_batch *batch)
{
    fp_pressure at[FP_BATCH];
    fp_homogeneous_pressure(system, vectors, composition, stride, batch->T, batch->rho, at);
    FP_EACH (v, vectors) {
        const fp_vec rho = batch->rho[v], own = rho * at[v].p_over_rho;
        batch->p[v] = has_p ? batch->input[0][v] : own;
        const fp_vec compressibility = fp_recip(rho * at[v].dp_drho);
        const fp_vec n = has_p ? (batch->p[v] - own) * compressibility : fp_splat(0.0);
        const fp_vec c = 0.5 * at[v].rho_d2p_drho2 * rho * compressibility * n;
        batch->rho[v] += rho * fp_clamp(n * fp_recip(1.0 + fp_clamp(c, -0.5, 1.0)), -0.5, 0.25);
        batch->is_done[v] = fp_below(fp_abs(n) * (n * n + c * c), FP_HALLEY_TOLERANCE);
        batch->is_sound[v] = fp_above(at[v].dp_drho, 0.0);
    }
}

FP_INLINE void one_phase_in_plane(const fp_system *system, const int variable[2], int vectors,
                                  const fp_composition *composition, int stride,
                                  one_phase_batch *batch)
{
    fp_thermo e[FP_BATCH];
    fp_third third[FP_BATCH];
    fp_homogeneous(system, vectors, composition, stride, batch->T, batch->rho,
                   variable[0] == FP_S || variable[1] == FP_S, e, third);
    FP_EACH (v, vectors) {
        const fp_vec size = fp_chebyshev_step(
            (fp_variable)variable[0], (fp_variable)variable[1], batch->input[0][v],
            batch->input[1][v], e + v, third + v, batch->T + v, batch->rho + v, batch->p + v);
        batch->is_done[v] = fp_le(size, fp_splat(0.0));
        batch->is_sound[v] =
            fp_above(e[v].dp_drho, 0.0) & fp_above(e[v].cv, 0.0) & fp_is_number(size);
        for (int k = 0; k < 2; k++) {
            batch->T[v] = variable[k] == FP_T ? batch->input[k][v] : batch->T[v];
            batch->rho[v] = variable[k] == FP_D ? batch->input[k][v] : batch->rho[v];
        }
    }
}

FP_INLINE fp_mask one_phase_is_accepted(const fp_stage *stage, const fp_composition *composition,
                                        const uint8_t *index, fp_vec T, fp_vec rho, fp_vec p)
{
    const fp_vec departure =
        stage->request->has_fractions ? fp_gather(stage->departure, index) : fp_splat(0.0);
    const fp_vec tau = composition->reducing[FP_T_REDUCING] * fp_recip(T);
    const fp_vec delta = composition->reducing[FP_V_REDUCING] * rho;
    const fp_imposed phase = stage->request->options.phase;
    const fp_mask is_on_side = phase == FP_AS_LIQUID ? fp_below(tau, 1.0) | fp_above(delta, 1.0)
                               : phase == FP_AS_GAS  ? fp_below(tau, 1.0) | fp_below(delta, 1.0)
                                                     : fp_all_lanes(phase == FP_ANY_PHASE);
    return is_on_side & fp_is_well_conditioned(stage, T, rho, p) &
           fp_is_surely_in_range(stage, T, p, departure) &
           fp_is_surely_stable(stage->table, T, p, tau, delta, departure);
}

/* One step for each listed state. The list keeps those that need another. */
FP_INLINE void one_phase_pass(fp_stage *stage, fp_state_list *list, fp_state_list *left)
{
    const fp_mixture_request *request = stage->request;
    const fp_system *system = &request->mixture->system;
    fp_mixture_block *block = stage->block;
    one_phase_batch batch;
    const fp_composition *composition = request->has_fractions ? batch.own : &stage->composition;
    const int stride = request->has_fractions;
    fp_list_pad(list);
    const fp_state_list all = *list;
    list->count = 0;
    for (int first = 0; first < all.count; first += FP_BATCH * FP_WIDTH) {
        const int left_over = (all.count - first + FP_WIDTH - 1) / FP_WIDTH;
        const int vectors = left_over < FP_BATCH ? left_over : FP_BATCH;
        FP_EACH (v, vectors) {
            const uint8_t *index = all.index + first + v * FP_WIDTH;
            batch.input[0][v] = fp_gather(block->input[0], index);
            batch.input[1][v] = fp_gather(block->input[1], index);
            batch.T[v] = fp_gather(block->T, index), batch.rho[v] = fp_gather(block->rho, index);
            if (stride) {
                fp_gather_feed(stage, index, batch.own[v].x);
                fp_compose(system, batch.own + v);
            }
        }
        if (fp_needs_only_pressure(request))
            one_phase_on_isotherm(stage->pressure_system, request->variable[0] == FP_P, vectors,
                                  stride ? batch.own : &stage->pressure_composition, stride,
                                  &batch);
        else
            one_phase_in_plane(system, request->variable, vectors, composition, stride, &batch);
        FP_EACH (v, vectors) {
            const uint8_t *index = all.index + first + v * FP_WIDTH;
            const fp_mask listed = fp_listed_lanes(&all, first + v * FP_WIDTH);
            const fp_mask goes_on = listed & batch.is_sound[v] & fp_not(batch.is_done[v]);
            fp_mask is_accepted = listed & batch.is_sound[v] & batch.is_done[v];
            if (fp_any(is_accepted))
                is_accepted &= one_phase_is_accepted(stage, composition + v * stride, index,
                                                     batch.T[v], batch.rho[v], batch.p[v]);
            FP_EACH_LANE (lane, listed) {
                const int k = index[lane];
                block->T[k] = FP_LANE(batch.T[v], lane),
                block->rho[k] = FP_LANE(batch.rho[v], lane);
                block->p[k] = FP_LANE(batch.p[v], lane), block->Q[k] = FP_ONE_PHASE;
            }
            fp_list_add(list, goes_on, index);
            fp_list_add(left, listed & fp_not(goes_on | is_accepted), index);
        }
    }
}

FP_OUTLINE void fp_one_phase_stage(fp_stage *stage, fp_state_list *list, fp_state_list *left)
{
    for (int step = 0; step < ONE_PHASE_STEPS && list->count; step++)
        one_phase_pass(stage, list, left);
    for (int k = 0; k < list->count; k++)
        left->index[left->count++] = list->index[k];
    list->count = 0;
}

/* Beside a narrow envelope, the guess for T and p may have been on its wrong side. Give each listed
 * state one at the end of the other branch. `was_dense` is by the state's place in the block. */
FP_INLINE void fp_guess_other_branch(fp_stage *stage, const bool *was_dense, fp_state_list *list)
{
    const fp_table *table = stage->table;
    fp_mixture_block *block = stage->block;
    fp_list_pad(list);
    for (int first = 0; first < list->count; first += FP_WIDTH) {
        const uint8_t *index = list->index + first;
        const fp_vec p = fp_gather(block->input[0], index), T = fp_gather(block->input[1], index);
        const fp_vec dense =
            0.9 / table->v_reducing * fp_dense_end(table->T_reducing * fp_recip(T));
        const fp_vec ideal = p * fp_recip(stage->request->mixture->system.R * T);
        FP_EACH_LANE (lane, fp_listed_lanes(list, first)) {
            block->T[index[lane]] = FP_LANE(T, lane);
            block->rho[index[lane]] =
                was_dense[index[lane]] ? FP_LANE(ideal, lane) : FP_LANE(dense, lane);
        }
    }
}

#endif
