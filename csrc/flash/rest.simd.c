/* What the first stages of a flash leave: states beside the dome, refused, extrapolated or
 * metastable, and inputs that may have several answers. fp_solve_the_rest, at the end, puts the
 * stages in order. */
#include "flash/rest.h"

#include "eos/eos.h"
#include "flash/chart.h"
#include "flash/list.h"
#include "flash/newton.h"
#include "flash/solve.h"
#include "flash/two_phase.h"

/* A root of the first stages needs one step. A chart's guess mostly needs three. */
enum { MOST_STEPS_FROM_ROOT = 2, MOST_STEPS_FROM_CHART = 10 };

/* The steps go on to this relative size, since cv may diverge beside the critical point. */
#define LAST_STEP 1e-11

/* What is expected of a state's root, and what is found. Each array is in the block's order. */
typedef struct {
    double coordinate[2][FP_PADDED], radius[FP_PADDED];
    double expected[FP_PADDED], found[FP_PADDED]; /* outcomes */
    double in_range[FP_PADDED];                   /* 1 if that is beyond doubt */
} FP_ALIGNED roots;

/* Some states of the block, by their places. */
typedef struct {
    int count;
    uint8_t index[FP_BLOCK];
} queue;

FP_INLINE fp_state state_of(const fp_block *block, int i)
{
#define READ(name, variable) block->name[i],
    return (fp_state){FP_STATE_MEMBERS(READ)};
#undef READ
}

FP_INLINE void set_state(fp_block *block, int i, int status, const fp_state *state)
{
    block->status[i] = (uint8_t)status;
#define WRITE(name, variable) block->name[i] = status ? NAN : state->name;
    FP_STATE_MEMBERS(WRITE)
#undef WRITE
}

FP_INLINE void append(fp_list *list, const fp_block *block, int i, double T, double rho)
{
    const int k = list->count++;
    list->index[k] = i;
    list->input1[k] = block->input1[i];
    list->input2[k] = block->input2[i];
    list->T[k] = T;
    list->rho[k] = rho;
}

FP_INLINE fp_vec gather(const double *array, fp_vec index)
{
    fp_vec lanes = index;
    for (int lane = 0; lane < FP_WIDTH; lane++)
        FP_LANE(lanes, lane) = array[(int)FP_LANE(index, lane)];
    return lanes;
}

FP_INLINE fp_vec flag(fp_mask where, int value)
{
    return fp_select(where, fp_splat(value), fp_splat(0.0));
}

/* Write roots to the block, with the outcome that each would be. One that is not `valid`, or that
 * lies outside the radius around its guess, is in doubt. */
FP_OUTLINE void record(const fp_request *request, fp_mask where, fp_mask valid,
                       const fp_listed *lanes, fp_vec p, fp_vec Q, fp_vec flags, fp_block *block,
                       roots *r)
{
    fp_vec coordinate[2];
    fp_chart_coordinates(request, lanes->T, lanes->rho, coordinate);
    const fp_vec distance = fp_abs(coordinate[0] - gather(r->coordinate[0], lanes->index)) +
                            fp_abs(coordinate[1] - gather(r->coordinate[1], lanes->index));
    valid &= fp_le(distance, gather(r->radius, lanes->index));
    fp_block_scatter(block, where, lanes, p, Q);
    const fp_mask in_range =
        fp_is_in_range(request->fluid, request->bounds, lanes->T, lanes->rho, p);
    fp_scatter(r->in_range, lanes->index, where, flag(in_range, 1));
    fp_scatter(r->found, lanes->index, where & valid, flags + (double)FP_ANSWER);
}

/* Whether a variable has its input to a hundredth of the rounding, so that no step can improve it.
 */
FP_INLINE fp_mask matches_input(const fp_fluid *fluid, fp_variable variable, fp_gradient y,
                                fp_vec input)
{
    const fp_vec of_density = variable == FP_P ? FP_ROUNDING * y.by_rho : fp_splat(0.0);
    return fp_le(fp_abs(y.value - input),
                 0.01 * (fp_rounding(fluid, variable, input) + of_density));
}

/* One of Newton's steps for a vector of a list, at which the equation is `e`. Returns the lanes
 * that need another. */
FP_INLINE fp_mask step_one_phase(const fp_request *request, const fp_thermo *e, fp_mask in_use,
                                 fp_listed *s, fp_block *block, roots *r)
{
    const fp_fluid *fluid = request->fluid;
    const fp_gradient a = fp_gradient_of(request->variable1, e, s->T, s->rho),
                      b = fp_gradient_of(request->variable2, e, s->T, s->rho);
    const fp_mask exact = matches_input(fluid, request->variable1, a, s->input1) &
                          matches_input(fluid, request->variable2, b, s->input2);
    fp_vec p;
    const fp_vec size = fp_newton_step(request, s->input1, s->input2, e, &s->T, &s->rho, &p);
    const fp_mask done = in_use & (fp_below(size, LAST_STEP) | (exact & fp_below(size, 1e-5)));
    if (fp_any(done)) {
        fp_pin_inputs(request, s->input1, s->input2, &s->T, &s->rho);
        const fp_mask metastable = fp_not(fp_is_clear_of_dome(
            fluid, s->T, s->rho, p,
            fp_pair_is(request, FP_S, FP_H) ? request->bounds->near_bubble.p : 0));
        record(request, done, fp_is_physical(fluid, s->T, e), s, p, fp_splat(FP_ONE_PHASE),
               flag(metastable, FP_ANSWER_METASTABLE) +
                   flag(fp_below(fp_jacobian(a, b), 0.0), FP_ANSWER_REVERSED),
               block, r);
    }
    return in_use & fp_not(done) & fp_below(size, 10.0);
}

/* Newton's method in T and rho, for all listed states in lockstep. */
FP_OUTLINE void solve_one_phase(const fp_request *request, int steps, fp_list *list,
                                fp_block *block, roots *r)
{
    for (int count = list->count; steps-- && count;) {
        fp_list_close(list, count);
        count = 0;
        for (int first = 0; first < list->count; first += FP_BATCH_STATES) {
            const int vectors = fp_vectors_left(first, list->count);
            fp_thermo e[FP_BATCH];
            fp_eos(&request->fluid->equation, vectors, FP_VECTORS(list->T, first),
                   FP_VECTORS(list->rho, first), fp_given(request, FP_S), e);
            FP_EACH (v, vectors) {
                const int i = first + v * FP_WIDTH;
                fp_listed lanes = fp_list_read(list, i);
                const fp_mask again = step_one_phase(
                    request, e + v, fp_lanes_in_use(i, list->count), &lanes, block, r);
                fp_list_append(list, &count, again, &lanes);
            }
        }
    }
}

/* Newton's method in theta, on the line of constant quality. Sets the tie line, and returns the
 * lanes that converged. `falls` gets those in which the first input falls with theta. */
FP_INLINE fp_mask follow_quality(const fp_request *request, fp_vec input, fp_vec Q, fp_vec theta,
                                 fp_saturation *tie_line, fp_mask *falls)
{
    const fp_fluid *fluid = request->fluid;
    const fp_variable sought = request->variable1;
    fp_mask active = fp_all_lanes(true);
    for (int step = 0;; step++) {
        fp_saturation slope;
        theta = fp_clamp(theta, 0.0, fluid->by_T.end);
        fp_saturation_at_theta(fluid, theta, tie_line, &slope);
        const fp_vec value = fp_lever_rule(tie_line, sought, Q);
        fp_vec by_theta = fp_lever_rule_slope(tie_line, &slope, sought, Q);
        if (sought == FP_D) /* from the volume's slope to that of ln rho */
            by_theta *= -value;
        *falls = fp_below(by_theta, 0.0);
        if (!fp_any(active) || step == MOST_STEPS_FROM_CHART)
            return fp_not(active);
        const fp_vec change = (sought == FP_D ? fp_log(input / value) : input - value) / by_theta;
        theta = fp_select(active, theta + change, theta);
        active &= fp_not(fp_below(fp_abs(change), 10 * LAST_STEP));
    }
}

FP_OUTLINE void solve_two_phase(const fp_request *request, fp_list *list, fp_block *block, roots *r)
{
    const fp_fluid *fluid = request->fluid;
    fp_list_close(list, list->count);
    for (int i = 0; i < list->count; i += FP_WIDTH) {
        fp_listed s = fp_list_read(list, i);
        fp_saturation tie_line;
        fp_mask found = fp_all_lanes(true), falls = fp_all_lanes(false);
        fp_vec Q = s.input2;
        if (request->variable2 == FP_Q)
            found = follow_quality(request, s.input1, Q, fp_theta(fluid, s.T), &tie_line, &falls);
        else
            Q = fp_place_in_dome(request, s.input1, s.input2, s.T, &tie_line);
        s.T = fp_lever_rule(&tie_line, FP_T, Q);
        s.rho = fp_lever_rule(&tie_line, FP_D, Q);
        fp_pin_inputs(request, s.input1, s.input2, &s.T, &s.rho);
        record(request, fp_lanes_in_use(i, list->count), found & fp_within(Q, 0.0, 1.0), &s,
               tie_line.p, Q, flag(falls, FP_ANSWER_REVERSED) + (double)FP_ANSWER_TWO_PHASE, block,
               r);
    }
}

/* Turn a list's guesses from a chart's coordinates into T and rho. */
FP_OUTLINE void from_coordinates(const fp_request *request, fp_list *list)
{
    const fp_fluid *fluid = request->fluid;
    fp_list_close(list, list->count);
    for (int i = 0; i < list->count; i += FP_WIDTH) {
        fp_listed s = fp_list_read(list, i);
        s.T = request->variable2 == FP_Q ? fluid->Tc * (1.0 - s.T * s.T) : fp_exp(s.T);
        s.rho = fp_chart_is_linear_in_rho(request) ? s.rho * fluid->rhoc : fp_exp_small(s.rho);
        fp_pin_inputs(request, s.input1, s.input2, &s.T, &s.rho);
        fp_store(list->T + i, s.T);
        fp_store(list->rho + i, s.rho);
    }
}

/* Whether a root is in the imposed phase and in range. The limits of pressure do not hold for a
 * metastable one. */
FP_INLINE bool is_allowed(const fp_request *request, bool extrapolate, const roots *r,
                          const fp_block *block, int i)
{
    const fp_fluid *fluid = request->fluid;
    fp_state state = state_of(block, i);
    if (request->options.phase && !fp_in_phase(request, &state))
        return false;
    if ((int)r->found[i] & FP_ANSWER_METASTABLE)
        return state.T >= fluid->T_min && state.T <= fluid->T_max;
    if (r->in_range[i])
        return true;
    return !fp_check_limits(fluid, extrapolate, &state) && state.T == block->T[i] &&
           state.p == block->p[i];
}

/* The first stages leave a root that is close to the dome or to the melting line, since their test
 * is a quick one. Test it against those lines themselves. */
FP_OUTLINE void confirm_roots(const fp_request *request, fp_block *block, queue *left, roots *r)
{
    const fp_fluid *fluid = request->fluid;
    fp_list list;
    list.count = 0;
    for (int k = 0; k < left->count; k++) {
        const int i = left->index[k];
        r->coordinate[0][i] = r->coordinate[1][i] = 0;
        r->radius[i] = INFINITY;
        r->found[i] = FP_IN_DOUBT;
        if (isnan(block->Q[i]) && block->T[i] >= fluid->T_lowest && block->T[i] <= fluid->T_max &&
            block->rho[i] > 0 && block->rho[i] <= request->bounds->rho_max &&
            !(block->p[i] > fluid->p_max) &&
            !fp_any(fp_may_be_ambiguous(request, fp_splat(block->input1[i]),
                                        fp_splat(block->input2[i]))))
            append(&list, block, i, block->T[i], block->rho[i]);
    }
    if (!list.count)
        return;
    solve_one_phase(request, MOST_STEPS_FROM_ROOT, &list, block, r);
    int count = 0;
    for (int k = 0; k < left->count; k++) {
        const int i = left->index[k];
        if (((int)r->found[i] & ~FP_ANSWER_REVERSED) != FP_ANSWER ||
            block->rho[i] > request->bounds->rho_max || !is_allowed(request, false, r, block, i))
            left->index[count++] = (uint8_t)i;
    }
    left->count = count;
}

/* Refuse what the chart refuses, and solve the rest from its guesses. */
FP_OUTLINE void solve_by_chart(const fp_request *request, fp_chart *chart, fp_block *block,
                               queue *left, roots *r)
{
    fp_list one_phase, two_phase;
    fp_charted charted[FP_BLOCK];
    for (int k = 0; k < left->count; k++) { /* the list lends its arrays */
        one_phase.input1[k] = block->input1[left->index[k]];
        one_phase.input2[k] = block->input2[left->index[k]];
    }
    fp_read_chart(chart, left->count, one_phase.input1, one_phase.input2, charted);
    one_phase.count = two_phase.count = 0;
    int count = 0;
    for (int k = 0; k < left->count; k++) {
        const int i = left->index[k];
        const fp_charted guess = charted[k];
        const int outcome = guess.outcome;
        if (outcome & FP_ANSWER) {
            r->coordinate[0][i] = guess.coordinate[0];
            r->coordinate[1][i] = guess.coordinate[1];
            r->radius[i] = guess.radius;
            append(outcome & FP_ANSWER_TWO_PHASE ? &two_phase : &one_phase, block, i,
                   guess.coordinate[0], guess.coordinate[1]);
        } else if (outcome != FP_IN_DOUBT) {
            set_state(block, i, outcome, &FP_NO_STATE);
            continue;
        }
        r->expected[i] = outcome;
        r->found[i] = FP_IN_DOUBT;
        left->index[count++] = (uint8_t)i;
    }
    from_coordinates(request, &one_phase);
    solve_one_phase(request, MOST_STEPS_FROM_CHART, &one_phase, block, r);
    from_coordinates(request, &two_phase);
    solve_two_phase(request, &two_phase, block, r);
    left->count = 0;
    for (int k = 0; k < count; k++) {
        const int i = left->index[k], outcome = (int)r->expected[i];
        if (outcome != FP_IN_DOUBT && r->found[i] == outcome &&
            is_allowed(request, request->options.extrapolate, r, block, i))
            continue;
        if (outcome != FP_IN_DOUBT)
            block->T[i] = NAN; /* a root that failed is no guess */
        left->index[left->count++] = (uint8_t)i;
    }
}

/* Queue the states that need more work, and refuse those with an input that is bad in itself. */
FP_INLINE void find_the_rest(const fp_request *request, fp_block *block, queue *left)
{
    const fp_options *options = &request->options;
    left->count = 0;
    for (int first = 0; first < block->count; first += FP_WIDTH) {
        if (!options->phase && !fp_any(fp_not(fp_is_number(fp_load(block->Q + first)))))
            continue;
        for (int i = first; i < first + FP_WIDTH && i < block->count; i++) {
            const fp_state state = state_of(block, i);
            if (!isnan(state.Q) && (!options->phase || fp_in_phase(request, &state)))
                continue;
            const int status = block->status[i] ? block->status[i]
                               : options->stages == FP_VECTORS_ONLY
                                   ? FROSTPROP_NO_STATE
                                   : fp_check_inputs(request, block->input1[i], block->input2[i]);
            if (status)
                set_state(block, i, status, &state);
            else
                left->index[left->count++] = (uint8_t)i;
        }
    }
}

void fp_solve_the_rest(const fp_request *request, fp_block *block)
{
    queue left;
    find_the_rest(request, block, &left);
    if (left.count && request->options.stages == FP_ALL_STAGES) {
        roots r;
        if (request->variable2 != FP_Q)
            confirm_roots(request, block, &left, &r);
        fp_chart *chart = left.count ? fp_chart_of(request) : NULL;
        if (chart)
            solve_by_chart(request, chart, block, &left, &r);
    }
    for (int k = 0; k < left.count; k++) {
        const int i = left.index[k];
        fp_state state = state_of(block, i);
        fp_roots found;
        const int status = fp_solve(request, block->input1[i], block->input2[i], &state, &found);
        set_state(block, i, status, &state);
    }
}
