/* The stable state at a given T and p: the least Gibbs energy (Michelsen 1982, 1994).
 *
 * While the phases found so far are unstable, the lowest trials join them. Successive substitution
 * then lowers the Gibbs energy until Newton's method can take over. */
#include "frostprop.h"
#include "mixture/stability.h"

enum { MOST_CANDIDATES = FP_MOST_PHASES + 2 };

/* Phases that may be present, with their `potential`. */
typedef struct {
    int count;
    fp_trial phase[MOST_CANDIDATES];
    double share[MOST_CANDIDATES];
    /* The inverse of each fugacity coefficient, over the largest among the phases. */
    double affinity[MOST_CANDIDATES][FP_MOST_COMPONENTS];
    /* Of each phase: the latest change of its potentials, and the part of it that was taken. */
    struct {
        double change[FP_MOST_COMPONENTS], taken;
    } relaxation[MOST_CANDIDATES];
} candidates;

/* The function sum share_k - sum z_i ln E_i, where E_i = sum share_k affinity_ki. It is convex, and
 * its minimum over shares that are not negative solves the Rachford-Rice equations. */
static double objective(const fp_problem *problem, const candidates *set, const double *share,
                        double *E)
{
    double sum = 0;
    for (int k = 0; k < set->count; k++)
        sum += share[k];
    for (int i = 0; i < problem->system->components; i++) {
        E[i] = 1e-140;
        for (int k = 0; k < set->count; k++)
            E[i] += share[k] * set->affinity[k][i];
        sum -= problem->z[i] * fp_log(E[i]);
    }
    return sum;
}

/* Newton's step for that minimum. A share that is zero stays so unless the step would raise it.
 * Returns the largest gradient among the others. */
static double share_step(const fp_problem *problem, const candidates *set, const double *E,
                         double *step)
{
    const int count = set->count, width = count + 1;
    double full[MOST_CANDIDATES * (MOST_CANDIDATES + 1)] = {0}, matrix[sizeof full / sizeof *full];
    bool is_held[MOST_CANDIDATES];
    double largest = 0;
    for (int k = 0; k < count; k++) {
        double *row = full + k * width;
        row[count] = -1;
        for (int i = 0; i < problem->system->components; i++) {
            const double x = problem->z[i] * set->affinity[k][i] / E[i];
            row[count] += x;
            for (int m = 0; m < count; m++)
                row[m] += x * set->affinity[m][i] / E[i];
        }
        row[k] *= 1 + 1e-11; /* there may be more phases than components */
        is_held[k] = set->share[k] == 0 && row[count] <= 0;
        largest = is_held[k] ? largest : fmax(largest, fabs(row[count]));
    }
    for (bool again = true; again;) {
        for (int k = 0; k < count; k++)
            for (int m = 0; m <= count; m++)
                matrix[k * width + m] = is_held[k] ? k == m : full[k * width + m];
        fp_linear_descend(count, matrix, step);
        again = false;
        for (int k = 0; k < count; k++)
            if (!is_held[k] && set->share[k] == 0 && step[k] < 0)
                again = is_held[k] = true;
    }
    return largest;
}

static void find_shares(const fp_problem *problem, candidates *set, double *E)
{
    double value = objective(problem, set, set->share, E);
    for (int iteration = 0; iteration < 60; iteration++) {
        double step[MOST_CANDIDATES], share[MOST_CANDIDATES], length = 1;
        if (share_step(problem, set, E, step) < 1e-12)
            return;
        for (int k = 0; k < set->count; k++)
            if (set->share[k] + length * step[k] < 0)
                length = -set->share[k] / step[k];
        for (int halvings = 0;; halvings++, length /= 2) {
            for (int k = 0; k < set->count; k++) {
                share[k] = set->share[k] + length * step[k];
                share[k] = share[k] > 1e-14 * set->share[k] ? share[k] : 0;
            }
            const double after = objective(problem, set, share, E);
            if (after < value + 1e-13 || halvings == 12) {
                value = after;
                break;
            }
        }
        memcpy(set->share, share, (size_t)set->count * sizeof *share);
    }
}

static void remove_candidate(candidates *set, int k)
{
    set->count--;
    set->phase[k] = set->phase[set->count];
    set->share[k] = set->share[set->count];
    set->relaxation[k] = set->relaxation[set->count];
}

/* Where unlike molecules attract, as CO2 and hexane do at high pressure, substitution overshoots
 * and diverges. So if a phase's potentials turn back, take only a part of their change (Aitken). */
static void relax(int n, const double *before, int k, candidates *set)
{
    fp_trial *phase = set->phase + k;
    double *change = set->relaxation[k].change, *taken = &set->relaxation[k].taken;
    double along = 0, square = 1e-30;
    for (int i = 0; i < n; i++) {
        const double own = phase->potential[i] - before[i];
        along += phase->x[i] * own * change[i], square += phase->x[i] * change[i] * change[i];
        change[i] = own;
    }
    *taken = along < 0 ? fmax(*taken / (1 - along / square), 0.03) : fmin(1.15 * *taken, 1);
    for (int i = 0; i < n; i++)
        phase->potential[i] = before[i] + *taken * change[i];
}

/* One substitution: new shares and compositions at the present fugacity coefficients, and then new
 * densities. Phases that coincide or have no density are dropped. */
static void substitute(const fp_problem *problem, double T, double p, candidates *set)
{
    const int n = problem->system->components;
    double least[FP_MOST_COMPONENTS], E[FP_MOST_COMPONENTS];
    for (int i = 0; i < n; i++) {
        least[i] = INFINITY;
        for (int k = 0; k < set->count; k++)
            least[i] = fmin(least[i], set->phase[k].potential[i]);
        for (int k = 0; k < set->count; k++)
            set->affinity[k][i] = fp_exp(least[i] - set->phase[k].potential[i]);
    }
    find_shares(problem, set, E);
    for (int k = 0; k < set->count; k++)
        for (int i = 0; i < n; i++)
            set->phase[k].ln_K[i] = least[i] - set->phase[k].potential[i] - fp_log(E[i]);
    const fp_trial_task task = {.system = problem->system, .z = problem->z, .T = T, .p = p};
    double before[MOST_CANDIDATES][FP_MOST_COMPONENTS];
    for (int k = 0; k < set->count; k++)
        memcpy(before[k], set->phase[k].potential, sizeof *before);
    problem->lanes->settle(&task, set->count, set->phase);
    for (int k = set->count - 1; k >= 0; k--) {
        relax(n, before[k], k, set);
        bool is_gone = set->phase[k].fate == FP_TRIAL_LOST;
        for (int m = 0; m < k && !is_gone; m++)
            if ((is_gone = fp_phase_distance(problem, set->phase + k, set->phase + m) < 1e-8))
                set->share[m] += set->share[k];
        if (is_gone)
            remove_candidate(set, k);
    }
}

/* Try Newton's method on the phases that have a share, and at least two. */
static bool finish(const fp_problem *problem, const fp_targets *targets, candidates set,
                   fp_phases *phases)
{
    for (int k = set.count - 1; k >= 0 && set.count > 2; k--)
        if (set.share[k] == 0)
            remove_candidate(&set, k);
    if (set.count > FP_MOST_PHASES)
        return false;
    fp_phases_from_list(problem, targets->target[1], targets->target[0], set.count, set.phase,
                        set.share, phases);
    while (phases->count > 1 && fp_converge(problem, targets, 15, phases)) {
        const int absent = fp_absent_phase(problem, phases);
        if (absent < 0)
            return fp_are_on_branches(problem, phases);
        fp_remove_phase(problem, absent, phases);
    }
    return false;
}

/* Replace unstable phases by better ones. Returns a status. */
static int split_further(const fp_problem *problem, const fp_targets *targets,
                         const fp_stability *test, int first_attempt, fp_phases *phases)
{
    const double p = targets->target[0], T = targets->target[1];
    candidates set = {.count = 0};
    for (int k = 0; k < 2 && test->lowest[k].distance < 0; k++)
        set.phase[set.count++] = test->lowest[k];
    for (int k = 0; k < phases->count; k++)
        set.phase[set.count++] = test->known[k];
    for (int k = 0; k < set.count; k++)
        set.share[k] = 1.0 / set.count, set.relaxation[k].taken = first_attempt > 10 ? 0.2 : 1;
    for (int step = 1, attempt = first_attempt; step <= 200 && set.count > 1; step++) {
        substitute(problem, T, p, &set);
        if (step < attempt || set.count < 2)
            continue;
        if (finish(problem, targets, set, phases))
            return FROSTPROP_OK;
        attempt = 2 * step + 1;
    }
    int present = 0;
    for (int k = 0; k < set.count; k++)
        present += set.share[k] > 0;
    return present > FP_MOST_PHASES ? FROSTPROP_TOO_MANY_PHASES : FROSTPROP_UNSTABLE;
}

/* The feed as one phase. Deep in the envelope both its branches may end short of the pressure, and
 * it is then split from Wilson's estimate. Returns a status. */
static int start(const fp_problem *problem, const fp_targets *targets, fp_phases *phases)
{
    const double p = targets->target[0], T = targets->target[1];
    fp_stability guess;
    fp_trial *root = guess.lowest;
    fp_homogeneous_roots(problem, T, p, root);
    if (root->fate != FP_TRIAL_LOST) {
        fp_phases_from_list(problem, T, p, 1, root + (root[1].distance < root[0].distance),
                            (double[]){1}, phases);
        return FROSTPROP_OK;
    }
    for (fp_side side = FP_LIQUID; side <= FP_VAPOUR; side++) {
        root[side].ln_delta = NAN, root[side].is_liquid = side == FP_LIQUID;
        for (int i = 0; i < problem->system->components; i++) {
            double slope;
            const double ln_K = fp_wilson(problem->system->component + i, T, p, &slope);
            root[side].ln_K[i] = side * ln_K - fp_log(1 + fp_exp(ln_K));
        }
    }
    const fp_trial_task task = {.system = problem->system, .z = problem->z, .T = T, .p = p};
    problem->lanes->settle(&task, 2, root);
    if (root[0].fate == FP_TRIAL_LOST || root[1].fate == FP_TRIAL_LOST)
        return FROSTPROP_UNSTABLE;
    root[0].distance = root[1].distance = -1, phases->count = 0;
    return split_further(problem, targets, &guess, 4, phases);
}

int fp_flash_TP(const fp_problem *problem, double T, double p, fp_phases *phases)
{
    const fp_targets targets = {{FP_P, FP_T}, {p, T}};
    const int failure = start(problem, &targets, phases);
    if (failure)
        return failure;
    for (int round = 0; round < 5; round++) {
        fp_stability test;
        fp_test_stability(problem, phases, &test);
        if (test.is_stable) {
            fp_add_incipient(problem, &targets, &test, phases);
            return FROSTPROP_OK;
        }
        if (test.refusal)
            return test.refusal;
        const fp_phases before = *phases;
        if (fp_split_near_critical(problem, &targets, &test, phases))
            continue;
        if (test.lowest[0].distance > -FP_NEGLIGIBLE_DISTANCE * problem->roughness) {
            fp_add_incipient(problem, &targets, &test, phases);
            return FROSTPROP_OK;
        }
        const int status = split_further(problem, &targets, &test, 2 + 6 * round * round, phases);
        if (status) {
            *phases = before;
            return status;
        }
    }
    return phases->count == FP_MOST_PHASES ? FROSTPROP_TOO_MANY_PHASES : FROSTPROP_UNSTABLE;
}
