/* Iterate the step of split.h for one state. */
#include "mixture/phases.h"

/* The compiler unrolls the step for a constant number of phases. */
FP_INLINE int converge(const fp_problem *problem, int count, const fp_targets *targets, int most,
                       fp_split *split)
{
    const fp_system *system = problem->system;
    fp_phase phase[FP_MOST_PHASES];
    fp_balance balance;
    const double least = FP_SPLIT_ROUNDING * problem->roughness;
    double matrix[FP_SPLIT_MATRIX(FP_MOST_PHASES)], rounding = least;
    const fp_split_point at = {system, count, problem->z, split, &balance, phase};
    fp_split_pin(targets, split);
    for (int steps = 1; steps <= most + (rounding > least ? 6 : 0); steps++) {
        fp_split_balance(system, count, problem->z, split, &balance);
        fp_split_phases(system, count, split, phase);
        problem->lanes->evaluate(system, count, phase);
        const fp_split_progress progress =
            fp_split_step(&at, targets, true, &rounding, matrix, split);
        if (progress.has_failed)
            return 0;
        if (progress.is_done) {
            fp_split_finish(system, count, problem->z, targets, phase + count - 1, &balance, split);
            if (count == 2)
                fp_sharpen(problem, targets, split);
            fp_split_densities(system, count, split);
            return steps;
        }
    }
    return 0;
}

int fp_converge(const fp_problem *problem, const fp_targets *targets, int most, fp_phases *phases)
{
    const int steps = phases->count == 2 ? converge(problem, 2, targets, most, &phases->split)
                      : phases->count == 1
                          ? converge(problem, 1, targets, most, &phases->split)
                          : converge(problem, phases->count, targets, most, &phases->split);
    if (!steps || phases->count == 1)
        return steps;
    fp_trial list[FP_MOST_PHASES];
    fp_phases_to_list(problem, phases, list);
    for (int k = 1; k < phases->count; k++)
        for (int m = 0; m < k; m++)
            if (!(fp_phase_distance(problem, list + k, list + m) >
                  FP_LEAST_SEPARATION * FP_LEAST_SEPARATION))
                return 0;
    return steps;
}

/* Levenberg's (1944) step: (J'J + damping^2) step = J' residuals. It leaves alone the direction in
 * which the equations are nearly singular, where Newton's step would be mostly rounding. */
double fp_polish(const fp_problem *problem, const fp_targets *targets, fp_phases *phases)
{
    const fp_system *system = problem->system;
    const int n = system->components + 4, width = n + 1;
    fp_split *split = &phases->split;
    const double damping = fp_split_separation(system, problem->z, split, 1) < 1e-5 ? 1e-3 : 3e-7;
    fp_phase phase[2];
    fp_balance balance;
    double J[FP_SPLIT_MATRIX(2)], normal[FP_SPLIT_MATRIX(2)], step[FP_SPLIT_UNKNOWNS(2)];
    const fp_split_point at = {system, 2, problem->z, split, &balance, phase};
    fp_split_pin(targets, split);
    fp_split_balance(system, 2, problem->z, split, &balance);
    double residual = 0;
    for (int pass = 0;; pass++) {
        fp_split_phases(system, 2, split, phase);
        problem->lanes->evaluate(system, 2, phase);
        if ((residual = fp_split_equations(&at, targets, J)) < 1e-12 || pass == 3)
            break;
        for (int i = 0; i < n; i++)
            for (int j = 0; j <= n; j++) {
                normal[i * width + j] = i == j ? damping * damping : 0;
                for (int k = 0; k < n; k++)
                    normal[i * width + j] += J[k * width + i] * J[k * width + j];
            }
        fp_linear_descend(n, normal, step);
        fp_split_move(&at, step, split);
        fp_split_finish(system, 2, problem->z, targets, phase + 1, &balance, split);
    }
    fp_split_densities(system, 2, split);
    return residual;
}
