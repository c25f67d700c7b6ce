/* A first solution with liquid and vapour at a given quality. */
#include "mixture/line.h"

/* ln K_i, and its derivative by the logarithm of T or p, whichever is free. */
typedef struct {
    double T, p, Q;
    double ln_K[FP_MOST_COMPONENTS], slope[FP_MOST_COMPONENTS];
} estimate;

/* Move T or p until the fractions of both phases sum to 1. ln K is taken as linear in 1/T, or in
 * ln p. Sets each phase's ln(x_i/z_i). */
static void close_sums(const fp_problem *problem, bool T_is_free, estimate *e, fp_trial phase[2])
{
    const int n = problem->system->components;
    for (int iteration = 0; iteration < 30; iteration++) {
        double sum[2] = {0, 0}, by_free[2] = {0, 0};
        for (int i = 0; i < n; i++) {
            const double K = fp_exp(e->ln_K[i]), inverse = 1 / (1 - e->Q + e->Q * K);
            const double x = problem->z[i] * inverse, change = x * K * inverse * e->slope[i];
            sum[0] += x, sum[1] += x * K;
            by_free[0] -= e->Q * change, by_free[1] += (1 - e->Q) * change;
        }
        const double miss = fp_log(sum[1] / sum[0]), most = T_is_free ? 0.15 : 3;
        const double step =
            fmin(fmax(-miss / (by_free[1] / sum[1] - by_free[0] / sum[0]), -most), most);
        if (T_is_free)
            e->T /= 1 - step;
        else
            e->p *= fp_exp(step);
        for (int i = 0; i < n; i++) {
            e->ln_K[i] += e->slope[i] * step;
            e->slope[i] *= T_is_free ? 1 - step : 1;
        }
        if (!(fabs(step) > 1e-3 * most))
            break;
    }
    for (int i = 0; i < n; i++) {
        phase[FP_LIQUID].ln_K[i] = -fp_log(1 - e->Q + e->Q * fp_exp(e->ln_K[i]));
        phase[FP_VAPOUR].ln_K[i] = phase[FP_LIQUID].ln_K[i] + e->ln_K[i];
    }
}

static double molar_quality(const fp_problem *problem, double by_mass, const fp_trial phase[2])
{
    double moles[2];
    for (fp_side side = FP_LIQUID; side <= FP_VAPOUR; side++)
        moles[side] = (side == FP_VAPOUR ? by_mass : 1 - by_mass) /
                      fp_molar_mass_of(problem->system, phase[side].x);
    return moles[FP_VAPOUR] / (moles[FP_LIQUID] + moles[FP_VAPOUR]);
}

static bool is_liquid_and_vapour(const fp_problem *problem, const fp_phases *phases)
{
    return phases->split.ln_delta[0] > phases->split.ln_delta[1] + 0.2 && phases->split.p > 0 &&
           !fp_phase_is_liquid(problem, phases, 1) && fp_are_on_branches(problem, phases);
}

bool fp_start_split(const fp_problem *problem, const fp_targets *targets, fp_phases *phases)
{
    const int n = problem->system->components;
    const bool T_is_free = targets->variable[0] == FP_P;
    estimate e = {.T = T_is_free ? 0.8 * problem->T_reducing : targets->target[0],
                  .p = T_is_free ? targets->target[0] : 1e5,
                  .Q = targets->target[1]};
    for (int i = 0; i < n; i++) {
        e.ln_K[i] = fp_wilson(problem->system->component + i, e.T, e.p, e.slope + i);
        e.slope[i] = T_is_free ? e.slope[i] : -1;
    }
    fp_trial phase[2];
    for (int substitution = 1; substitution <= 16; substitution++) {
        close_sums(problem, T_is_free, &e, phase);
        if (!(e.T > 0.3 * problem->range.T_lowest && e.T < problem->range.T_max &&
              e.p > FP_LOWEST_PRESSURE && e.p < 100 * problem->p_pseudo_critical))
            return false;
        for (fp_side side = FP_LIQUID; side <= FP_VAPOUR; side++)
            phase[side].ln_delta = NAN, phase[side].is_liquid = side == FP_LIQUID;
        const fp_trial_task task = {.system = problem->system, .z = problem->z, .T = e.T, .p = e.p};
        problem->lanes->settle(&task, 2, phase);
        if (!phase[0].fate || !phase[1].fate || phase[0].ln_delta < phase[1].ln_delta + 0.2)
            return false;
        if (targets->variable[1] == FP_Q_BY_MASS)
            e.Q = molar_quality(problem, targets->target[1], phase);
        double change = 0;
        for (int i = 0; i < n; i++) {
            const double ln_K = phase[FP_LIQUID].potential[i] - phase[FP_VAPOUR].potential[i];
            change = fmax(change, (phase[0].x[i] + phase[1].x[i]) * fabs(ln_K - e.ln_K[i]));
            e.ln_K[i] = ln_K;
        }
        if (change > 0.1 && substitution % 4)
            continue;
        *phases = (fp_phases){2,
                              {.T = e.T,
                               .share = {1 - e.Q, e.Q},
                               .ln_delta = {phase[0].ln_delta, phase[1].ln_delta}}};
        for (int i = 0; i < n; i++)
            phases->split.ln_K[1][i] = phase[1].ln_K[i] - phase[0].ln_K[i];
        if (fp_converge(problem, targets, 12, phases) && is_liquid_and_vapour(problem, phases))
            return true;
    }
    return false;
}

/* Move a dew point to another quality, while one variable is held. */
static bool walk_to_quality(const fp_problem *problem, int held, int variable, double Q,
                            fp_phases *phases)
{
    fp_targets targets = {{held, variable}, {fp_value_of(problem, phases, held), 1}};
    double reached = 1, step = 1e-3;
    for (int attempt = 0; attempt < 150 && reached > Q; attempt++) {
        fp_phases next = *phases;
        targets.target[1] = fmax(reached - step, Q);
        const int steps = fp_converge(problem, &targets, 8, &next);
        if (steps && next.split.p > 0 && next.split.p < problem->range.p_max) {
            *phases = next, reached = targets.target[1];
            step *= steps <= 5 ? 2.5 : 1;
        } else if ((step /= 4) < 1e-5 * (1 - reached) + 1e-14) {
            break;
        }
    }
    return reached == Q && !fp_phase_is_liquid(problem, phases, 1);
}

static bool is_stable(const fp_problem *problem, const fp_phases *phases)
{
    fp_stability test;
    fp_test_stability(problem, phases, &test);
    return test.is_stable;
}

/* With a light gas, a line may never come down to a low pressure. It is then reached from the dew
 * line: around the critical point if there is one, and otherwise along an isotherm. */
static bool start_from_dew_line(const fp_problem *problem, int variable, double Q,
                                fp_phases *phases)
{
    fp_line dew = {.variable = FP_Q, .Q = 1};
    if (!fp_start_line(problem, FP_Q, 1, phases))
        return false;
    fp_trace_line(problem, phases, true, &dew);
    if (dew.end[1] == FP_AT_CRITICAL_POINT && dew.count > 6 &&
        fp_line_at(problem, &dew, dew.count - 6, phases) &&
        walk_to_quality(problem, dew.point[dew.count - 2].parameter, variable, Q, phases))
        return true;
    static const double places[] = {0.3, 0.15, 0.5, 0.05};
    for (size_t k = 0; k < sizeof places / sizeof *places; k++)
        if (fp_line_at(problem, &dew, places[k] * (dew.count - 1), phases) &&
            walk_to_quality(problem, FP_T, variable, Q, phases))
            return true;
    return false;
}

bool fp_start_line(const fp_problem *problem, int variable, double Q, fp_phases *phases)
{
    static const double pressures[] = {0.4, 0.15, 0.7, 0.02};
    fp_phases metastable = {.count = 0};
    for (size_t k = 0; k < sizeof pressures / sizeof *pressures; k++) {
        const fp_targets targets = {{FP_P, variable},
                                    {pressures[k] * problem->p_pseudo_critical, Q}};
        if (!fp_start_split(problem, &targets, phases) || phases->split.T < problem->range.T_lowest)
            continue;
        if (is_stable(problem, phases))
            return true;
        if (!metastable.count)
            metastable = *phases;
    }
    if (Q < 1 && start_from_dew_line(problem, variable, Q, phases))
        return true;
    *phases = metastable;
    return metastable.count;
}
