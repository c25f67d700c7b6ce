/* The first stages of a flash. fp_flash_block, at the end, puts them in order.
 *
 * A state's way through the stages depends on that state alone. What they cannot settle beyond
 * doubt keeps a quality of NaN, and goes to rest.simd.c. */
#include "flash/block.h"

#include "eos/eos.h"
#include "flash/guess_lookup.h"
#include "flash/list.h"
#include "flash/metastable.h"
#include "flash/near_maximum.h"
#include "flash/newton.h"
#include "flash/rest.h"
#include "flash/two_phase.h"

/* A state is left to the later stages if it has not converged after so many steps, or if it strays
 * from the range by this factor. */
enum { MOST_HALLEY_STEPS = 6, MOST_CHEBYSHEV_STEPS = 24 };
#define STRAY 1.01

/* So is one whose relative step is this large. In cold liquid helium-4 the steps cost more and gain
 * less, so the limit is lower. It is lowest in the phonon gas of He II, whose h, s and u hardly
 * change with T. */
#define DIVERGED_STEP 1e3
#define DIVERGED_STEP_IN_COLD_HELIUM 0.3
#define DIVERGED_STEP_IN_PHONON_GAS 0.01
#define PHONON_GAS_T_MAX 0.6 /* [K] */

/* The quality of a root of the equation: one phase if it is stable, or else not yet known. */
FP_INLINE fp_vec quality_if(fp_mask stable)
{
    return fp_select(stable, fp_splat(FP_ONE_PHASE), fp_splat(NAN));
}

FP_INLINE fp_mask is_near_range(const fp_request *request, fp_vec T, fp_vec rho)
{
    const fp_fluid *fluid = request->fluid;
    return fp_within(T, fluid->T_lowest / STRAY, fluid->T_search * STRAY) &
           fp_below(rho, request->bounds->rho_max * STRAY);
}

/* The lanes that are worth another of Chebyshev's steps, after one of this size. A guess that is
 * too hot may be on its way into the range. */
FP_INLINE fp_mask is_worth_a_step(const fp_request *request, fp_vec T_before, fp_vec T, fp_vec rho,
                                  fp_vec size)
{
    const fp_blend *blend = request->fluid->equation.blend;
    fp_vec longest = fp_splat(DIVERGED_STEP);
    if (blend && blend->cold) {
        const fp_mask liquid = fp_above(rho, blend->rho_min);
        longest = fp_select(liquid & fp_below(T, 2 * blend->T[1]),
                            fp_splat(DIVERGED_STEP_IN_COLD_HELIUM), longest);
        longest = fp_select(liquid & fp_below(T, PHONON_GAS_T_MAX),
                            fp_splat(DIVERGED_STEP_IN_PHONON_GAS), longest);
    }
    const fp_vec T_heading =
        fp_select(fp_lt(T, T_before), fp_min(T, fp_splat(request->fluid->T_search)), T);
    return is_near_range(request, T_heading, rho) & fp_lt(size, longest);
}

/* Leave every state unsolved, and without a guess. */
FP_INLINE void clear(fp_block *block)
{
    for (int i = 0; i < block->count; i += FP_WIDTH)
        fp_block_write(block, i, fp_splat(NAN), fp_splat(NAN), fp_splat(NAN), fp_splat(NAN));
}

/* Improve the guesses of (P, D) beside a density maximum, and refuse the states that have two
 * answers if the request chooses neither. Returns the lanes that have a guess to go on from. */
FP_INLINE fp_mask guess_near_maximum(const fp_request *request, fp_block *block, int first,
                                     fp_vec *T, fp_mask *near_dome)
{
    const fp_near_maximum found = fp_guess_near_maximum(request, fp_load(block->input1 + first),
                                                        fp_load(block->input2 + first), T);
    *near_dome &= fp_not(found.two_roots);
    const unsigned refused = fp_mask_bits(found.two_roots & fp_not(found.guessed));
    for (int lane = 0; refused && lane < FP_WIDTH; lane++)
        if (refused >> lane & 1)
            block->status[first + lane] = FROSTPROP_AMBIGUOUS;
    return found.guessed;
}

/* Guess T and rho from the table, and list the states that may be in the dome. A state whose inputs
 * may have several answers gets no guess. */
FP_OUTLINE void guess(const fp_request *request, const fp_guess *table, fp_block *block,
                      fp_list *near_saturation)
{
    const bool has_maximum = fp_pair_is(request, FP_P, FP_D) && !request->options.phase &&
                             request->bounds->density_maximum.p_high > 0;
    /* No saturated liquid is 2 % denser than the coldest. */
    const double densest_in_dome = 1.02 * request->bounds->dome[0][FP_LIQUID].rho;
    int count = 0;
    for (int first = 0; first < block->count; first += FP_BATCH_STATES) {
        const int vectors = fp_vectors_left(first, block->count);
        const fp_vec *input1 = FP_VECTORS(block->input1, first),
                     *input2 = FP_VECTORS(block->input2, first);
        fp_vec T[FP_BATCH], rho[FP_BATCH];
        fp_mask near_dome[FP_BATCH];
        fp_guess_states(request, table, vectors, input1, input2, T, rho, near_dome);
        FP_EACH (v, vectors) {
            const int i = first + v * FP_WIDTH;
            fp_mask unique = fp_not(fp_may_be_ambiguous(request, input1[v], input2[v]));
            if (has_maximum)
                unique |= guess_near_maximum(request, block, i, T + v, near_dome + v);
            fp_block_write(block, i, fp_select(unique, T[v], fp_splat(NAN)), rho[v], input1[v],
                           fp_splat(NAN));
            if (request->variable1 == FP_D)
                near_dome[v] &= fp_below(input1[v], densest_in_dome);
            const fp_mask listed = near_dome[v] & unique & fp_lanes_in_use(i, block->count);
            if (request->variable2 != FP_T || fp_any(listed)) { /* with T, few are listed */
                const fp_listed lanes = fp_block_read(block, i);
                fp_list_append(near_saturation, &count, listed, &lanes);
            }
        }
    }
    fp_list_close(near_saturation, count);
}

/* Solve the listed states that are two-phase. Those just outside the dome get the nearer saturated
 * phase as their guess, which puts them on the right side of it. */
FP_OUTLINE void solve_two_phase(const fp_request *request, const fp_list *list, fp_block *block)
{
    for (int i = 0; i < list->count; i += FP_WIDTH) {
        fp_listed s = fp_list_read(list, i);
        fp_saturation tie_line;
        const fp_vec Q = fp_place_in_dome(request, s.input1, s.input2, s.T, &tie_line);
        s.T = fp_lever_rule(&tie_line, FP_T, fp_clamp(Q, 0.0, 1.0));
        s.rho = fp_lever_rule(&tie_line, FP_D, fp_clamp(Q, 0.0, 1.0));
        fp_pin_inputs(request, s.input1, s.input2, &s.T, &s.rho);
        const fp_mask inside = fp_is_two_phase(request->fluid, s.T, tie_line.p, Q);
        /* (T, D) needs no guess, so only its two-phase lanes are written. */
        const fp_mask placed = request->variable1 == FP_T ? inside : fp_is_number(Q);
        fp_block_scatter(block, placed & fp_lanes_in_use(i, list->count), &s, tie_line.p,
                         fp_select(inside, Q, fp_splat(NAN)));
    }
}

/* (T, Q) and (P, Q) come straight from the saturation curves. */
FP_OUTLINE void solve_saturated(const fp_request *request, fp_block *block)
{
    for (int i = 0; i < block->count; i += FP_WIDTH) {
        fp_saturation tie_line;
        const fp_vec input1 = fp_load(block->input1 + i);
        const fp_vec Q =
            fp_place_in_dome(request, input1, fp_load(block->input2 + i), input1, &tie_line);
        const fp_vec T = request->variable1 == FP_T ? input1 : fp_lever_rule(&tie_line, FP_T, Q);
        fp_block_write(
            block, i, T, fp_lever_rule(&tie_line, FP_D, Q), tie_line.p,
            fp_select(fp_is_two_phase(request->fluid, T, tie_line.p, Q), Q, fp_splat(NAN)));
    }
}

/* (T, D) needs one evaluation of the pressure. List the states that may be in the dome. */
FP_OUTLINE void solve_TD(const fp_request *request, fp_block *block, fp_list *near_saturation)
{
    const fp_fluid *fluid = request->fluid;
    int count = 0;
    for (int first = 0; first < block->count; first += FP_BATCH_STATES) {
        const int vectors = fp_vectors_left(first, block->count);
        const fp_vec *T = FP_VECTORS(block->input1, first), *rho = FP_VECTORS(block->input2, first);
        fp_isotherm isotherm[FP_BATCH];
        fp_pressure at[FP_BATCH];
        fp_eos_isotherm(&fluid->equation, vectors, T, isotherm);
        fp_eos_on_isotherm(&fluid->equation, vectors, isotherm, T, rho, at);
        FP_EACH (v, vectors) {
            const int i = first + v * FP_WIDTH;
            const fp_vec p = rho[v] * at[v].p_over_rho;
            const fp_mask stable =
                fp_is_stable(fluid, request->bounds, T[v], rho[v], p, at[v].dp_drho, 0);
            fp_block_write(block, i, T[v], rho[v], p, quality_if(stable));
            const fp_mask listed = fp_not(stable) & fp_lanes_in_use(i, block->count);
            if (fp_any(listed)) {
                const fp_listed lanes = fp_block_read(block, i);
                fp_list_append(near_saturation, &count, listed, &lanes);
            }
        }
    }
    fp_list_close(near_saturation, count);
}

/* (P, T), by Halley's method on the isotherm. From the table's guess one step is mostly enough. */
FP_OUTLINE void solve_PT(const fp_request *request, fp_block *block)
{
    const fp_fluid *fluid = request->fluid;
    for (int first = 0; first < block->count; first += FP_BATCH_STATES) {
        const int vectors = fp_vectors_left(first, block->count);
        const fp_vec *p = FP_VECTORS(block->input1, first), *T = FP_VECTORS(block->input2, first);
        const fp_vec *Q =
            FP_VECTORS(block->Q, first); /* a glide has two-phase states, now solved */
        fp_vec *rho = FP_VECTORS(block->rho, first), dp_drho[FP_BATCH];
        fp_isotherm isotherm[FP_BATCH];
        fp_pressure at[FP_BATCH];
        fp_mask active[FP_BATCH];
        fp_eos_isotherm(&fluid->equation, vectors, T, isotherm);
        fp_eos_on_isotherm(&fluid->equation, vectors, isotherm, T, rho, at);
        FP_EACH (v, vectors) {
            active[v] = fp_lanes_in_use(first + v * FP_WIDTH, block->count) &
                        fp_not(fp_is_number(Q[v])) & is_near_range(request, T[v], rho[v]);
            dp_drho[v] = fp_splat(NAN);
            fp_halley_step(fluid, T[v], p[v], at + v, rho + v, dp_drho + v, active + v);
        }
        FP_EACH (v, vectors)
            for (int step = 1; step < MOST_HALLEY_STEPS && fp_any(active[v]); step++) {
                fp_eos_on_isotherm(&fluid->equation, 1, isotherm + v, T + v, rho + v, at + v);
                fp_halley_step(fluid, T[v], p[v], at + v, rho + v, dp_drho + v, active + v);
            }
        FP_EACH (v, vectors) {
            const fp_mask stable =
                fp_is_stable(fluid, request->bounds, T[v], rho[v], p[v], dp_drho[v], 0);
            fp_block_write(block, first + v * FP_WIDTH, T[v], rho[v], p[v],
                           fp_select(stable, fp_splat(FP_ONE_PHASE), Q[v]));
        }
    }
}

/* One of Chebyshev's steps for a batch of the list. States that need another are appended again at
 * `*count`. Those that are not worth it lose their guesses. */
FP_INLINE void step_batch(const fp_request *request, fp_block *block, fp_list *list, int first,
                          int *count)
{
    const fp_fluid *fluid = request->fluid;
    const int vectors = fp_vectors_left(first, list->count);
    const fp_vec *input1 = FP_VECTORS(list->input1, first),
                 *input2 = FP_VECTORS(list->input2, first);
    const double extra_p = fp_pair_is(request, FP_S, FP_H) ? request->bounds->near_bubble.p : 0;
    fp_vec *T = FP_VECTORS(list->T, first), *rho = FP_VECTORS(list->rho, first);
    fp_thermo e[FP_BATCH];
    fp_third third[FP_BATCH];
    fp_vec p[FP_BATCH], size[FP_BATCH], Q[FP_BATCH], T_before[FP_BATCH];
    FP_EACH (v, vectors)
        T_before[v] = T[v];
    fp_eos_third_order(&fluid->equation, vectors, T, rho, fp_given(request, FP_S), e, third);
    const bool fermi_liquid = fluid->equation.blend && fluid->equation.blend->helium3 &&
                              (fp_pair_is(request, FP_P, FP_H) || fp_pair_is(request, FP_P, FP_U));
    fp_vec better_T[FP_BATCH];
    if (fermi_liquid)
        FP_EACH (v, vectors)
            better_T[v] = fp_fermi_liquid_step(request, input1[v], input2[v], e + v, T[v], rho[v]);
    FP_EACH (v, vectors)
        size[v] = fp_chebyshev_step(request->variable1, request->variable2, input1[v], input2[v],
                                    e + v, third + v, T + v, rho + v, p + v);
    if (fermi_liquid)
        FP_EACH (v, vectors)
            T[v] = fp_select(fp_is_number(better_T[v]), better_T[v], T[v]);
    FP_EACH (v, vectors)
        Q[v] = quality_if(
            fp_is_stable(fluid, request->bounds, T[v], rho[v], p[v], e[v].dp_drho, extra_p) &
            fp_above(e[v].cv, 0.0));
    FP_EACH (v, vectors) {
        const fp_listed lanes = fp_list_read(list, first + v * FP_WIDTH);
        const fp_mask in_use = fp_lanes_in_use(first + v * FP_WIDTH, list->count);
        fp_block_scatter(block, in_use & fp_le(size[v], fp_splat(0.0)), &lanes, p[v], Q[v]);
        const fp_mask unfinished = in_use & fp_above(size[v], 0.0);
        if (fp_any(unfinished)) {
            const fp_mask again =
                is_worth_a_step(request, T_before[v], lanes.T, lanes.rho, size[v]);
            fp_scatter(block->T, lanes.index, unfinished & fp_not(again), fp_splat(NAN));
            fp_list_append(list, count, unfinished & again, &lanes);
        }
    }
}

/* Any other pair: step the unsolved states in (T, rho) from their guesses. */
FP_OUTLINE void solve_one_phase(const fp_request *request, fp_block *block, fp_list *list)
{
    int count = 0;
    for (int i = 0; i < block->count; i += FP_WIDTH) {
        const fp_listed lanes = fp_block_read(block, i);
        const fp_mask unsolved =
            fp_not(fp_is_number(fp_load(block->Q + i))) & fp_is_number(lanes.T);
        fp_list_append(list, &count, unsolved & fp_lanes_in_use(i, block->count), &lanes);
    }
    for (int pass = 0; pass < MOST_CHEBYSHEV_STEPS && count; pass++) {
        fp_list_close(list, count);
        count = 0;
        for (int first = 0; first < list->count; first += FP_BATCH_STATES)
            step_batch(request, block, list, first, &count);
    }
}

/* A root that is chosen in an imposed phase may be metastable. Under tension a density anomaly
 * reaches beyond its box, so the vector stages cannot tell that their root is the only one. */
FP_INLINE bool chooses_among_metastable(const fp_request *request)
{
    return request->options.root && request->options.phase && request->bounds->anomaly.T_max > 0 &&
           fp_turns_in_anomaly(request);
}

void fp_flash_block(const fp_request *request, const fp_guess *table, fp_block *block)
{
    fp_list list;
    memset(block->status, FROSTPROP_OK, sizeof block->status);
    if (request->options.stages == FP_BRACKETS_ONLY || chooses_among_metastable(request)) {
        clear(block);
    } else if (table) {
        guess(request, table, block, &list);
        solve_two_phase(request, &list, block);
        if (fp_pair_is(request, FP_P, FP_T))
            solve_PT(request, block);
        else
            solve_one_phase(request, block, &list);
    } else if (fp_pair_is(request, FP_T, FP_D)) {
        solve_TD(request, block, &list);
        solve_two_phase(request, &list, block);
    } else if (fp_pair_is(request, FP_T, FP_Q) || fp_pair_is(request, FP_P, FP_Q)) {
        solve_saturated(request, block);
    } else {
        clear(block); /* these pairs can have several answers anywhere */
    }
    fp_solve_the_rest(request, block);
}
