#include "equilibrium/range.h"
#include "frostprop.h"
#include "mixture/brackets.h"
#include "mixture/quality.h"
#include "mixture/solve.h"

#include <stdlib.h>

void fp_feed_of(const fp_mixture_request *request, const fp_mixture_block *block, int k, double *z)
{
    for (int i = 0; i < request->mixture->system.components; i++)
        z[i] = request->has_fractions ? block->z[i][k] : request->mixture->z[i];
}

int fp_input_status(const fp_mixture_request *request, const fp_problem *problem,
                    const double input[2])
{
    if (isnan(input[0]) || isnan(input[1]))
        return FROSTPROP_NAN_INPUT;
    if (isinf(input[0]) || isinf(input[1]))
        return FROSTPROP_INFINITE_INPUT;
    double T = problem->range.T_max, p = problem->range.p_max;
    for (int k = 0; k < 2; k++) {
        const int variable = request->variable[k];
        if (variable == FP_D && input[k] <= 0)
            return FROSTPROP_BAD_DENSITY;
        if (variable == FP_D && input[k] * problem->system->R * T < FP_LOWEST_PRESSURE)
            return FROSTPROP_P_TOO_LOW;
        if (variable >= FP_Q &&
            !(input[k] >= -FP_RANGE_TOLERANCE && input[k] <= 1 + FP_RANGE_TOLERANCE))
            return FROSTPROP_BAD_QUALITY;
        T = variable == FP_T ? input[k] : T;
        p = variable == FP_P ? input[k] : p;
    }
    /* A pressure that is given has none of the rounding of one that is solved for. */
    return p > problem->range.p_max * (1 + 1e-11) ? FROSTPROP_P_TOO_HIGH
                                                  : fp_range_status(&problem->range, T, p);
}

/* Whether h and s, give or take their rounding, fix the density to 1 %. On an isentrope dh = v dp,
 * which over that much of a trace of vapour is about Z^2 R T/2, and from a liquid to its bubble
 * point is Z R T ln(p/p_bubble). */
static bool fixes_density(const fp_problem *problem, const fp_phases *phases)
{
    const fp_split *split = &phases->split;
    const double Z =
        split->p / (fp_value_of(problem, phases, FP_D) * problem->system->R * split->T);
    const double rounding = 2 * FP_ROUNDING * problem->cold_roughness;
    if (Z * Z / 2 > rounding)
        return true;
    if (phases->count > 1 && !fp_phase_is_liquid(problem, phases, phases->count - 1))
        return false;
    fp_stability test;
    fp_test_stability(problem, phases, &test);
    return Z * test.lowest[0].distance > 5 * rounding;
}

/* List the answers of a pair that needs no scan. `hint` may be NULL. */
static int find_roots(const fp_mixture_request *request, const fp_problem *problem,
                      const double input[2], const fp_equilibrium *hint, fp_mixture_roots *roots)
{
    const fp_imposed imposed = request->options.phase;
    fp_targets targets = {{request->variable[0], request->variable[1]}, {input[0], input[1]}};
    if (targets.variable[1] >= FP_Q) {
        targets.target[1] = fmin(fmax(input[1], 0), 1);
        return fp_flash_quality(problem, &targets, roots);
    }
    fp_phases phases;
    int status = FROSTPROP_WRONG_PHASE;
    if (hint)
        fp_phases_of(problem, hint, &phases);
    if (imposed == FP_AS_LIQUID || imposed == FP_AS_GAS)
        status = fp_flash_imposed(problem, &targets, imposed == FP_AS_GAS ? FP_VAPOUR : FP_LIQUID,
                                  &phases);
    else if (hint && fp_settle(problem, &targets, &phases))
        status = fp_range_status(&problem->range, phases.split.T, phases.split.p);
    else if (imposed != FP_AS_SUPERFLUID)
        status = fp_flash_pair(problem, &targets, &phases);
    if (status || (imposed == FP_AS_TWO_PHASE && phases.count == 1))
        return status ? status : FROSTPROP_WRONG_PHASE;
    if (targets.variable[0] == FP_S && targets.variable[1] == FP_H &&
        !fixes_density(problem, &phases))
        return FROSTPROP_ILL_CONDITIONED;
    if (phases.count == FP_MOST_PHASES && fp_phase_is_liquid(problem, &phases, phases.count - 1))
        return FROSTPROP_TOO_MANY_PHASES; /* no key names a fourth liquid */
    fp_equilibrium_of(problem, &phases, roots->root + roots->count++);
    return FROSTPROP_OK;
}

int fp_choose_root(const fp_mixture_request *request, fp_mixture_roots *roots,
                   const fp_equilibrium **chosen)
{
    for (int k = 1; k < roots->count; k++)
        for (fp_equilibrium *root = roots->root + k; root > roots->root; root--) {
            const fp_state *own = &root->bulk, *before = &root[-1].bulk;
            if (own->T < before->T || (own->T == before->T && own->p < before->p)) {
                const fp_equilibrium moved = *root;
                *root = root[-1], root[-1] = moved;
            }
        }
    *chosen = roots->root + (request->options.root == FP_LAST_ROOT ? roots->count - 1 : 0);
    return roots->count > 1 && request->options.root == FP_ONLY_ROOT ? FROSTPROP_AMBIGUOUS
                                                                     : FROSTPROP_OK;
}

static int solve(const fp_mixture_request *request, const double *z, const double input[2],
                 const fp_equilibrium *hint, fp_mixture_roots *roots, const fp_equilibrium **chosen)
{
    roots->count = 0;
    const fp_problem problem =
        fp_problem_of(&request->mixture->system, z, request->options.extrapolate);
    int status = fp_input_status(request, &problem, input);
    if (status || (status = find_roots(request, &problem, input, hint, roots)))
        return status;
    for (fp_equilibrium *root = roots->root; root < roots->root + roots->count; root++) {
        double *given[] = {
            [FP_T] = &root->bulk.T, [FP_P] = &root->bulk.p, [FP_D] = &root->bulk.rho};
        for (int k = 0; k < 2; k++)
            if (request->variable[k] <= FP_D)
                *given[request->variable[k]] = input[k];
    }
    return fp_choose_root(request, roots, chosen);
}

void fp_solve_alone(const fp_mixture_request *request, fp_mixture_block *block, int k,
                    bool has_hint)
{
    double z[FP_MOST_COMPONENTS];
    fp_feed_of(request, block, k, z);
    fp_mixture_roots roots;
    const fp_equilibrium *chosen;
    const int status = solve(request, z, (double[]){block->input[0][k], block->input[1][k]},
                             has_hint ? block->split + k : NULL, &roots, &chosen);
    if (status) {
        fp_block_refuse(block, k, status);
    } else {
        block->split[k] = *chosen;
        fp_block_set(block, k, &chosen->bulk);
    }
}

static bool is_critical_point(const fp_system *system, const double *z, const fp_state *state)
{
    fp_state critical;
    return fp_critical_point_of(system, z, &critical) &&
           fabs(critical.T / state->T - 1) + fabs(critical.rho / state->rho - 1) < 1e-5;
}

void fp_restore_alone(const fp_mixture_request *request, fp_mixture_block *block, int k)
{
    double z[FP_MOST_COMPONENTS] = {0}, nearest = 1e-3;
    fp_feed_of(request, block, k, z);
    const fp_state state = {
        .T = block->T[k], .rho = block->rho[k], .p = block->p[k], .Q = block->Q[k]};
    const double value[] = {
        [FP_T] = state.T, [FP_P] = state.p, [FP_D] = state.rho, [FP_Q] = state.Q};
    fp_mixture_request again = {.mixture = request->mixture, .options.extrapolate = true};
    const fp_problem problem = fp_problem_of(&request->mixture->system, z, true);
    static const int pairs[][2] = {{FP_P, FP_Q}, {FP_T, FP_Q}, {FP_D, FP_Q}, {FP_P, FP_T}};
    for (size_t m = 0; m < sizeof pairs / sizeof *pairs && nearest > 1e-8; m++) {
        fp_mixture_roots roots = {.count = 0};
        memcpy(again.variable, pairs[m], sizeof *pairs);
        find_roots(&again, &problem, (double[]){value[pairs[m][0]], value[pairs[m][1]]}, NULL,
                   &roots);
        for (const fp_equilibrium *root = roots.root; root < roots.root + roots.count; root++) {
            const double distance =
                fabs(root->bulk.T / state.T - 1) + fabs(root->bulk.rho / state.rho - 1);
            if (distance < nearest && root->phases > 1)
                nearest = distance, block->split[k] = *root;
        }
    }
    if (!(nearest < 1e-3) && is_critical_point(&request->mixture->system, z, &state)) {
        nearest = 0, block->split[k].phases = 2, block->split[k].has_vapour = true;
        for (fp_side side = FP_LIQUID; side <= FP_VAPOUR; side++) {
            block->split[k].phase[side] =
                (fp_coexisting){.share = side ? state.Q : 1 - state.Q, .rho = state.rho};
            memcpy(block->split[k].phase[side].x, z, sizeof z);
        }
    }
    block->split[k].bulk = state;
    block->status[k] = nearest < 1e-3 ? FROSTPROP_OK : FROSTPROP_NO_STATE;
}

int fp_mixture_solve(const fp_mixture_request *request, const double *z, const double input[2],
                     fp_mixture_roots *roots)
{
    const fp_equilibrium *chosen;
    if (!fp_may_need_scan(request) || !fp_needs_scan(request, input[0], input[1]))
        return solve(request, z, input, NULL, roots, &chosen);
    fp_mixture_block *block = malloc(sizeof *block);
    roots->count = 0;
    if (!block)
        return FROSTPROP_NO_MEMORY;
    block->count = 1, block->status[0] = FROSTPROP_OK;
    block->input[0][0] = input[0], block->input[1][0] = input[1];
    for (int i = 0; i < request->mixture->system.components; i++)
        block->z[i][0] = z[i];
    fp_scan_states(request, block, 1, (uint8_t[]){0}, roots);
    const int status = block->status[0];
    free(block);
    return status;
}
