/* Newton's method is tried first, from a gas and from a liquid. If that fails, one input is held
 * and T or p is bracketed, down to the flash at T and p. Along such a line the other input changes
 * monotonically, by the conditions of stability. Newton's method is tried from each point. */
#include "mixture/brackets.h"

#include "frostprop.h"
#include "mixture/branch.h"

static bool is_given(const fp_targets *targets, int variable, double *value)
{
    for (int k = 0; k < 2; k++)
        if (targets->variable[k] == variable) {
            *value = targets->target[k];
            return true;
        }
    return false;
}

/* A warm gas or a cold liquid, with whatever of T, p and the density is given. */
static void start_one_phase(const fp_problem *problem, const fp_targets *targets, fp_side side,
                            fp_phases *phases)
{
    double T = (side == FP_LIQUID ? 0.7 : 1.3) * problem->T_reducing, p = 1e5, rho;
    T = fmax(T, problem->range.T_lowest);
    is_given(targets, FP_T, &T);
    is_given(targets, FP_P, &p);
    const double tau = problem->T_reducing / T;
    const double ideal = p * problem->v_reducing / (problem->system->R * T);
    const double delta = is_given(targets, FP_D, &rho) ? rho * problem->v_reducing
                         : side == FP_LIQUID           ? 0.93 * fp_dense_end(tau)
                                                       : fmin(ideal, fp_thin_end(tau));
    *phases = (fp_phases){1, {.T = T, .share = {1}, .ln_delta = {log(delta)}}};
}

/* A line on which one input is held, while `free` runs from low to high. */
typedef struct {
    int held, sought; /* places among the targets */
    fp_variable free;
    double sign; /* of the sought variable's change */
} isoline;

static isoline isoline_of(const fp_targets *targets)
{
    const int first = targets->variable[0], second = targets->variable[1];
    if (first == FP_P)
        return (isoline){0, 1, FP_T, second == FP_D ? -1 : 1};
    if (first == FP_T) /* with D */
        return (isoline){0, 1, FP_P, 1};
    if (second == FP_T) /* with S */
        return (isoline){1, 0, FP_P, -1};
    return (isoline){0, 1, first == FP_D ? FP_T : FP_P, 1};
}

static int solve_on(const fp_problem *problem, const fp_targets *targets, isoline line, double free,
                    fp_phases *phases)
{
    const int held = targets->variable[line.held];
    const double value = targets->target[line.held];
    const fp_targets inner = held == FP_P ? (fp_targets){{FP_P, FP_T}, {value, free}}
                                          : (fp_targets){{line.free, held}, {free, value}};
    return fp_flash_pair(problem, &inner, phases);
}

/* The value jumps between two ends that are all but the same state, as across the boiling point of
 * an azeotrope. The answer has the phases of both. `weight` is that of the upper end. */
static bool settle_between(const fp_problem *problem, const fp_targets *targets,
                           const fp_phases end[2], double weight, fp_phases *phases)
{
    fp_trial list[2 * FP_MOST_PHASES];
    double share[2 * FP_MOST_PHASES];
    int count = 0;
    for (int side = 0; side < 2; count += end[side++].count) {
        fp_phases_to_list(problem, end + side, list + count);
        for (int k = 0; k < end[side].count; k++)
            share[count + k] = end[side].split.share[k] * (side ? weight : 1 - weight);
    }
    for (int k = count - 1; k > 0; k--)
        for (int m = 0; m < k; m++)
            if (fp_phase_distance(problem, list + k, list + m) < 1e-3) {
                share[m] += share[k];
                count--;
                list[k] = list[count], share[k] = share[count];
                break;
            }
    if (count > FP_MOST_PHASES)
        return false;
    fp_phases_from_list(problem, end->split.T, end->split.p, count, list, share, phases);
    return fp_settle(problem, targets, phases);
}

/* Where to begin: near the middle of the envelope, if Wilson's estimate finds one. */
static double first_point(const fp_problem *problem, const fp_targets *targets, isoline line)
{
    double T = problem->T_reducing, p = 0.2 * problem->p_pseudo_critical;
    const bool has_T = is_given(targets, FP_T, &T), has_p = is_given(targets, FP_P, &p);
    double ln_K = 0, slope = 0;
    for (int i = 0; i < problem->system->components; i++) {
        double own;
        ln_K += problem->z[i] * fp_wilson(problem->system->component + i, T, p, &own);
        slope += problem->z[i] * own;
    }
    if (line.free == FP_P)
        return has_T ? p * exp(fmin(ln_K, 2)) : p;
    return has_p ? T / fmax(1 + ln_K / slope, 0.8) : 0.9 * T;
}

static int bracket(const fp_problem *problem, const fp_targets *targets, fp_phases *phases)
{
    const isoline line = isoline_of(targets);
    const int sought = targets->variable[line.sought];
    const bool by_T = line.free == FP_T;
    const double limit[2] = {by_T ? problem->range.T_lowest : FP_LOWEST_PRESSURE,
                             by_T ? problem->range.T_max : problem->range.p_max};
    double at[2] = {limit[0], limit[1]}, miss[2] = {NAN, NAN};
    /* Why there is no answer beyond an end; 0 while it is a limit that has not been tried. */
    int cause[2] = {0, 0};
    fp_phases end[2];
    double free = fmin(fmax(first_point(problem, targets, line), limit[0]), limit[1]);
    for (int iteration = 0; iteration < 70; iteration++) {
        const int status = solve_on(problem, targets, line, free, phases);
        double value = NAN;
        if (!status) {
            value = fp_value_of(problem, phases, sought);
            value = sought == FP_D ? 1 / targets->target[line.sought] - 1 / value
                                   : value - targets->target[line.sought];
            value *= line.sign;
        }
        /* A point without a state lies beyond the range, or where phases multiply: in the cold, and
         * at high pressure. */
        const bool is_hole = status >= FROSTPROP_NO_STATE && !by_T && !isnan(miss[0]);
        const bool is_above =
            !status ? value > 0
                    : is_hole || status == FROSTPROP_T_TOO_HIGH || status == FROSTPROP_P_TOO_HIGH;
        at[is_above] = free, miss[is_above] = value, end[is_above] = *phases;
        cause[is_above] = status ? status : FROSTPROP_NO_STATE;
        if (!status && fp_settle(problem, targets, phases))
            return FROSTPROP_OK;
        if (free == limit[!is_above])
            return status ? status
                   : by_T ? (is_above ? FROSTPROP_T_TOO_LOW : FROSTPROP_T_TOO_HIGH)
                          : (is_above ? FROSTPROP_P_TOO_LOW : FROSTPROP_P_TOO_HIGH);
        const double width = log(at[1] / at[0]), weight = miss[0] / (miss[0] - miss[1]);
        if (width < (by_T ? 0.02 : 0.2) && !isnan(weight) &&
            settle_between(problem, targets, end, weight, phases))
            return FROSTPROP_OK;
        if (width < (isnan(weight) ? 1e-5 : 1e-14))
            break;
        if (cause[!is_above])
            free = sqrt(at[0] * at[1]);
        else { /* go toward the limit in growing steps */
            const double factor = exp((by_T ? 0.15 : 1.0) * (1 << (iteration < 8 ? iteration : 8)));
            free = is_above ? fmax(free / factor, limit[0]) : fmin(free * factor, limit[1]);
        }
    }
    if (isnan(miss[0]) || isnan(miss[1]))
        return cause[!isnan(miss[0])];
    /* Newton's method fails only within rounding of a critical point. There the ends meet. */
    const bool is_upper = fabs(miss[1]) < fabs(miss[0]);
    const double size = sought == FP_D ? 1 / targets->target[line.sought]
                                       : problem->system->R * (sought == FP_S ? 1 : end->split.T);
    *phases = end[is_upper];
    return fabs(miss[is_upper]) < 1e-8 * size ? FROSTPROP_OK : FROSTPROP_NO_STATE;
}

int fp_flash_pair(const fp_problem *problem, const fp_targets *targets, fp_phases *phases)
{
    if (targets->variable[0] == FP_P && targets->variable[1] == FP_T)
        return fp_flash_TP(problem, targets->target[1], targets->target[0], phases);
    bool is_solved = false;
    double rho;
    const fp_side last = is_given(targets, FP_D, &rho) ? FP_VAPOUR : FP_LIQUID;
    for (int side = FP_VAPOUR; !is_solved && side >= (int)last; side--) {
        start_one_phase(problem, targets, (fp_side)side, phases);
        is_solved = fp_settle(problem, targets, phases);
    }
    double T;
    fp_problem along = *problem;
    along.ignores_cv |= is_given(targets, FP_T, &T);
    const int status = is_solved ? FROSTPROP_OK : bracket(&along, targets, phases);
    if (!status && along.ignores_cv != problem->ignores_cv &&
        !fp_is_thermally_stable(problem, phases))
        return FROSTPROP_UNSTABLE;
    return status ? status : fp_range_status(&problem->range, phases->split.T, phases->split.p);
}

int fp_flash_imposed(const fp_problem *problem, const fp_targets *targets, fp_side side,
                     fp_phases *phases)
{
    double T, p, rho;
    const bool has_T = is_given(targets, FP_T, &T);
    if (has_T && is_given(targets, FP_P, &p)) {
        fp_trial root[2];
        fp_homogeneous_roots(problem, T, p, root);
        if (root->fate == FP_TRIAL_LOST)
            return FROSTPROP_WRONG_PHASE;
        fp_phases_from_list(problem, T, p, 1, root + side, (double[]){1}, phases);
    } else {
        start_one_phase(problem, targets, side, phases);
        if (!fp_converge(problem, targets, 60, phases)) {
            start_one_phase(problem, targets, !side, phases);
            if (!fp_converge(problem, targets, 60, phases))
                return FROSTPROP_WRONG_PHASE;
        }
        if (!fp_are_on_branches(problem, phases))
            return FROSTPROP_WRONG_PHASE;
    }
    const fp_split *split = &phases->split;
    const bool names_a_point = has_T && is_given(targets, FP_D, &rho);
    if (!names_a_point && !fp_is_on_side(side, problem->T_reducing / split->T, split->ln_delta[0]))
        return FROSTPROP_WRONG_PHASE;
    return fp_range_status(&problem->range, split->T, split->p);
}
