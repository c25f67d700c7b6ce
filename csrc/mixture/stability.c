#include "mixture/stability.h"

#include "frostprop.h"

/* A distance from the tangent plane that may be rounding. The phases of a split agree in their
 * fugacities only as well as it was solved. */
static const double ONE_PHASE_ROUNDING = 2e-13, SPLIT_ROUNDING = 2e-10;

static fp_trial *start_trial(fp_trial *trial, bool is_liquid)
{
    trial->ln_delta = NAN;
    trial->is_liquid = is_liquid;
    return trial;
}

/* The trials start from an ideal gas, from Wilson's estimates, from each known phase on the other
 * branch, from between two known phases, and from each component as a nearly pure liquid. */
static int start_trials(const fp_trial_task *task, fp_trial *trial)
{
    const int n = task->system->components;
    const fp_trial *first = task->known_phase, *last = first + task->known - 1;
    fp_trial *next = trial;
    fp_trial *gas = start_trial(next++, false), *light = start_trial(next++, false);
    fp_trial *heavy = start_trial(next++, true), *less_heavy = start_trial(next++, true);
    for (int i = 0; i < n; i++) {
        double slope;
        const double wilson = fp_wilson(task->system->component + i, task->T, task->p, &slope);
        gas->ln_K[i] = task->plane[i];
        light->ln_K[i] = first->ln_K[i] + wilson / 3;
        heavy->ln_K[i] = last->ln_K[i] - wilson;
        less_heavy->ln_K[i] = last->ln_K[i] - wilson / 3;
    }
    memcpy(start_trial(next++, !last->is_liquid)->ln_K, last->ln_K, sizeof last->ln_K);
    for (const fp_trial *known = first; known < last; known++, next++)
        for (int i = 0; i < n; i++)
            start_trial(next, true)->ln_K[i] =
                task->z[i] > 0 ? fp_log((known[0].x[i] + known[1].x[i]) / task->z[i] + 1e-100) : 0;
    for (int pure = 0; pure < n; pure++) {
        if (!(task->z[pure] > 0))
            continue;
        memset(start_trial(next, true)->ln_K, 0, sizeof next->ln_K);
        next++->ln_K[pure] = fp_log(100 / fmax(task->z[pure], 1e-100));
    }
    return (int)(next - trial);
}

static bool is_true_root(const fp_problem *problem, double T, const fp_trial *trial)
{
    const double v_reducing = fp_reducing_value(problem->system, FP_V_REDUCING, trial->x);
    return problem->lanes->is_on_branch(problem->system, trial->x, T,
                                        fp_exp(trial->ln_delta) / v_reducing);
}

/* The lowest trial that is a phase of its own, and is not `other`; or NULL. */
static const fp_trial *lowest_of(const fp_problem *problem, double T, int count, fp_trial *trial,
                                 const fp_trial *other)
{
    for (;;) {
        fp_trial *lowest = NULL;
        for (fp_trial *own = trial; own < trial + count; own++) {
            const double bar = own->fate == FP_TRIAL_SETTLED ? INFINITY
                               : own->fate == FP_TRIAL_LOST  ? -ONE_PHASE_ROUNDING
                                                             : -INFINITY;
            if (own->distance < bar && (!lowest || own->distance < lowest->distance) &&
                (!other || fp_phase_distance(problem, own, other) >
                               fmin(1e-4, 0.1 * sqrt(fabs(other->distance)))))
                lowest = own;
        }
        if (!lowest || lowest->distance > 1e-9 || is_true_root(problem, T, lowest))
            return lowest;
        lowest->distance = INFINITY;
    }
}

/* Solids are not modelled, so water condenses as a supercooled liquid. But its equation has no
 * liquid below 235 K, and no trial would find one. There the fugacity is compared with that of ice,
 * from its triple point, its heat of sublimation and its molar volume. */
static bool would_freeze(const fp_problem *problem, double T, double p, const double *plane)
{
    const double R = problem->system->R;
    for (int i = 0; T < 240 && i < problem->system->components; i++)
        if (problem->z[i] > 0 && fp_is_water(problem->system->component + i) &&
            plane[i] + log(problem->z[i] * R * T / 611.657) >
                (51060 * (T / 273.16 - 1) + 1.96e-5 * p) / (R * T))
            return true;
    return false;
}

/* Far below a component's triple point, its equation can make the mixture's cv negative. */
static bool is_thermally_stable(const fp_problem *problem, const fp_phases *phases,
                                const fp_phase *phase)
{
    double cv = 0; /* over R */
    for (int k = 0; k < phases->count; k++)
        cv += phases->split.share[k] * (phase[k].alpha.t - phase[k].alpha.tt);
    if (cv > -1.5) /* the ideal gas makes up for that */
        return true;
    fp_alpha ideal;
    fp_ideal_mixture(problem->system, problem->z, &phases->split.T, false, &ideal);
    return cv + ideal.t - ideal.tt > 0;
}

bool fp_is_thermally_stable(const fp_problem *problem, const fp_phases *phases)
{
    fp_phase phase[FP_MOST_PHASES];
    fp_split_phases(problem->system, phases->count, &phases->split, phase);
    problem->lanes->evaluate(problem->system, phases->count, phase);
    return is_thermally_stable(problem, phases, phase);
}

static void refuse(int status, fp_stability *test)
{
    test->lowest[0] = test->lowest[1] = (fp_trial){.distance = -1};
    test->is_stable = false, test->refusal = status;
}

void fp_test_stability(const fp_problem *problem, const fp_phases *phases, fp_stability *test)
{
    const fp_system *system = problem->system;
    const fp_split *split = &phases->split;
    fp_phase phase[FP_MOST_PHASES];
    fp_phases_to_list(problem, phases, test->known);
    fp_split_phases(system, phases->count, split, phase);
    problem->lanes->evaluate(system, phases->count, phase);
    double plane[FP_MOST_COMPONENTS];
    for (int k = 0; k < phases->count; k++)
        for (int i = 0; i < system->components; i++) {
            test->known[k].potential[i] = phase[k].ln_rho + phase[k].mu[i];
            plane[i] = test->known[k].ln_K[i] + test->known[k].potential[i]; /* of the last */
        }
    test->refusal = FROSTPROP_OK;
    if (would_freeze(problem, split->T, split->p, plane)) {
        refuse(FROSTPROP_SOLID, test);
        return;
    }
    /* Helium in a very cold liquid, and heavy traces in a very compressed one, can attract it so
     * strongly that a whole step of substitution leaps over the minimum. */
    const bool is_cautious = problem->has_light_gas || split->p > 2e8;
    const fp_trial_task task = {system,        problem->z,  split->T, split->p,   plane,
                                phases->count, test->known, false,    is_cautious};
    fp_trial trial[FP_MOST_TRIALS];
    const int count = start_trials(&task, trial);
    problem->lanes->settle(&task, count, trial);

    /* A split beside a critical point is solved less well, and its phases' twins lie a little low.
     */
    for (fp_trial *own = trial; phases->count > 1 && own < trial + count; own++)
        for (int k = 0; k < phases->count; k++)
            if (own->distance > -1e-7 && fp_phase_distance(problem, own, test->known + k) < 1e-3)
                own->fate = FP_TRIAL_KNOWN;
    const fp_trial *lowest = lowest_of(problem, split->T, count, trial, NULL);
    const fp_trial *second =
        lowest && lowest->distance < 0 ? lowest_of(problem, split->T, count, trial, lowest) : NULL;
    test->lowest[0] = lowest ? *lowest : (fp_trial){.distance = INFINITY};
    test->lowest[1] = second ? *second : (fp_trial){.distance = INFINITY};
    test->is_stable =
        test->lowest[0].distance >
        -(phases->count == 1 ? ONE_PHASE_ROUNDING * problem->roughness : SPLIT_ROUNDING);
    if (test->is_stable && !problem->ignores_cv && !is_thermally_stable(problem, phases, phase))
        refuse(FROSTPROP_UNSTABLE, test);
}

bool fp_are_on_branches(const fp_problem *problem, const fp_phases *phases)
{
    const fp_split *split = &phases->split;
    for (int k = 0; k < phases->count; k++)
        if (!problem->lanes->is_on_branch(problem->system, split->x[k], split->T, split->rho[k]))
            return false;
    return true;
}

void fp_homogeneous_roots(const fp_problem *problem, double T, double p, fp_trial root[2])
{
    fp_trial_task task = {.system = problem->system, .z = problem->z, .T = T, .p = p};
    for (int attempt = 0; attempt < 2; attempt++, task.enters_loops = true) {
        for (fp_side side = FP_LIQUID; side <= FP_VAPOUR; side++)
            memset(start_trial(root + side, side == FP_LIQUID)->ln_K, 0, sizeof root->ln_K);
        problem->lanes->settle(&task, 2, root);
        for (fp_side side = FP_LIQUID; side <= FP_VAPOUR; side++)
            if (root[side].fate == FP_TRIAL_SETTLED && !is_true_root(problem, T, root + side))
                root[side].fate = FP_TRIAL_LOST;
        if (root[FP_LIQUID].fate || root[FP_VAPOUR].fate)
            break;
    }
    for (fp_side side = FP_LIQUID; side <= FP_VAPOUR; side++)
        if (root[side].fate == FP_TRIAL_LOST)
            root[side] = root[!side];
}

/* Add the lowest trial to the phases, with no share. Returns false if there is no room. */
static bool add_lowest(const fp_problem *problem, const fp_stability *test, fp_phases *phases)
{
    const int count = phases->count;
    if (count == FP_MOST_PHASES)
        return false;
    fp_trial list[FP_MOST_PHASES];
    double share[FP_MOST_PHASES];
    for (int k = 0; k < count; k++)
        list[k] = test->known[k], share[k] = phases->split.share[k];
    list[count] = test->lowest[0], share[count] = 0;
    fp_phases_from_list(problem, phases->split.T, phases->split.p, count + 1, list, share, phases);
    return true;
}

void fp_add_incipient(const fp_problem *problem, const fp_targets *targets,
                      const fp_stability *test, fp_phases *phases)
{
    /* Very near the critical point, whether it is at the edge is lost in rounding. */
    const double least = 0.25 * fp_rounding_distance(problem);
    if (phases->count > 1 || test->lowest[0].distance > 1e-6 ||
        fp_phase_distance(problem, test->lowest, test->known) < least * least)
        return;
    fp_phases more = *phases;
    if (add_lowest(problem, test, &more) && fp_converge(problem, targets, 8, &more) &&
        fp_absent_phase(problem, &more) < 0)
        *phases = more;
}

/* With the inputs as targets, the equations of two like phases are nearly singular, and Newton's
 * method has a tiny basin. With their density ratio and Q as targets they are not. So each step
 * only proposes those two, and the equations are then solved again at them. */
static bool approach(const fp_problem *problem, const fp_targets *targets, fp_targets place,
                     fp_phases at, fp_phases *found)
{
    double last_rise = 0; /* of Q. A step that turns back is halved. */
    for (int round = 0; round < 24 && fp_converge(problem, &place, 10, &at); round++) {
        *found = at;
        if (fp_converge(problem, targets, 1, found) ||
            (round % 2 && fp_converge(problem, targets, 4, found)))
            return true;
        if (round % 2)
            *found = at, fp_converge(problem, targets, 1, found);
        const double ratio = fp_value_of(problem, found, place.variable[0]) / place.target[0];
        place.target[0] *= fmin(fmax(ratio, 0.5), 2);
        const double rise = fmin(fmax(found->split.share[1], -0.1), 1.1) - place.target[1];
        place.target[1] += last_rise = rise * last_rise < 0 ? rise / 2 : rise;
    }
    return false;
}

bool fp_split_near_critical(const fp_problem *problem, const fp_targets *targets,
                            const fp_stability *test, fp_phases *phases)
{
    if (phases->count > 1 || test->refusal ||
        fp_phase_distance(problem, test->lowest, test->known) > 0.3)
        return false;
    const bool has_two = test->lowest[1].distance < 0;
    const fp_trial pair[2] = {test->lowest[0], has_two ? test->lowest[1] : test->known[0]};
    fp_phases at;
    fp_phases_from_list(problem, phases->split.T, phases->split.p, 2, pair,
                        (double[]){has_two ? 0.5 : 0.1, has_two ? 0.5 : 0.9}, &at);
    const int gap = fp_critical_variable(problem, fp_value_of(problem, &at, FP_DENSITY_RATIO),
                                         at.split.ln_K[1]);
    const fp_targets place = {{gap, FP_Q}, {fp_value_of(problem, &at, gap), at.split.share[1]}};
    const fp_targets wider = {{gap, FP_Q}, {1.6 * place.target[0], 0.25 + 0.5 * place.target[1]}};
    fp_phases found;
    if (!approach(problem, targets, place, at, &found) &&
        !(fabs(place.target[0]) < 0.05 && approach(problem, targets, wider, at, &found)))
        return false;
    if (fp_absent_phase(problem, &found) >= 0)
        return false;
    *phases = found;
    return true;
}

/* Newton's method may stray far from the range, where the equations mean nothing. */
static bool is_plausible(const fp_problem *problem, const fp_split *split)
{
    return split->T > 0.9 * problem->range.T_lowest && split->T < 1.5 * problem->range.T_max &&
           split->p > 0.1 * FP_LOWEST_PRESSURE && split->p < 2 * problem->range.p_max;
}

bool fp_settle(const fp_problem *problem, const fp_targets *targets, fp_phases *phases)
{
    for (int round = 0; round < 6; round++) {
        const bool has_converged = fp_converge(problem, targets, 25, phases);
        const int absent = phases->count > 1 ? fp_absent_phase(problem, phases) : -1;
        if (absent >= 0 && isfinite(phases->split.T)) {
            fp_remove_phase(problem, absent, phases);
            continue;
        }
        if (!has_converged || !is_plausible(problem, &phases->split) ||
            !fp_are_on_branches(problem, phases))
            return false;
        fp_stability test;
        fp_test_stability(problem, phases, &test);
        if (test.is_stable) {
            fp_add_incipient(problem, targets, &test, phases);
            return true;
        }
        if (fp_split_near_critical(problem, targets, &test, phases))
            continue;
        if (test.lowest[0].distance > -FP_NEGLIGIBLE_DISTANCE * problem->roughness) {
            fp_add_incipient(problem, targets, &test, phases);
            return true;
        }
        if (test.refusal || !add_lowest(problem, &test, phases))
            return false;
    }
    return false;
}
