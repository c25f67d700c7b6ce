/* Solve two phases that are much alike, beside a critical point, to their last digits.
 *
 * Their equations of equilibrium are differences of nearly equal numbers, and Newton's method
 * magnifies the rounding of those by the inverse cube of the phases' distance. Here each difference
 * is the integral of its derivative instead, along the straight path between the phases' densities
 * rho_i = m_i + t d_i, with t from -1/2 to 1/2. With g_i = ln rho_i + mu_i, and by Gibbs-Duhem,
 *
 *     Delta g_i = integral of dg_i/dt
 *     Delta p/(R T) = sum m_i Delta g_i + integral of t sum d_i dg_i/dt
 *
 * The last term is what is small. It now rounds in proportion to the square of the distance. */
#include "mixture/phases.h"

enum { NODES = 8, MOST_STEPS = 7 };

/* Gauss-Legendre quadrature from -1/2 to 1/2: the nodes above zero, and their weights. */
static const double NODE[NODES / 2] = {0.0917173212478249025, 0.2627662049581644929,
                                       0.3983332387068133698, 0.4801449282487681158};
static const double WEIGHT[NODES / 2] = {0.1813418916891809915, 0.1568533229389436437,
                                         0.1111905172266872353, 0.0506142681451881296};

/* The ideal gas's share of the last term, for one component: u is d/(2 m). */
static double ideal_moment(double m, double u)
{
    if (fabs(u) > 0.1)
        return 2 * m * (u - atanh(u));
    double sum = 0;
    for (int k = 17; k > 1; k -= 2)
        sum = (sum + 1.0 / k) * u * u;
    return -2 * m * u * sum;
}

/* Replace the residuals of the fugacities and the pressure. Returns false, and leaves them, if the
 * two forms differ by more than rounding, as where the path meets a non-analytic term's cusp. */
static bool integrate_residuals(const fp_problem *problem, const fp_phase end[2], double *matrix)
{
    const fp_system *system = problem->system;
    const int n = system->components, width = n + 5;
    double m[FP_MOST_COMPONENTS], d[FP_MOST_COMPONENTS], gap[FP_MOST_COMPONENTS], moment = 0;
    for (int i = 0; i < n; i++) {
        const double from = end[0].x[i] * end[0].rho, to = end[1].x[i] * end[1].rho;
        m[i] = 0.5 * (from + to), d[i] = to - from;
        gap[i] = m[i] > 0 ? log1p(d[i] / from) : 0;
        moment += m[i] > 0 ? ideal_moment(m[i], d[i] / (from + to)) : 0;
    }
    fp_phase node[NODES];
    double t[NODES];
    for (int k = 0; k < NODES; k++) {
        double rho = 0;
        t[k] = k % 2 ? NODE[k / 2] : -NODE[k / 2];
        for (int i = 0; i < n; i++)
            rho += node[k].x[i] = m[i] + t[k] * d[i];
        for (int i = 0; i < n; i++)
            node[k].x[i] /= rho;
        node[k].T = end->T;
        node[k].ln_delta = log(rho * fp_reducing_value(system, FP_V_REDUCING, node[k].x));
    }
    problem->lanes->evaluate(system, NODES, node);
    for (int k = 0; k < NODES; k++)
        for (int i = 0; i < n; i++) {
            double slope = 0;
            for (int j = 0; j < n; j++)
                slope += node[k].mu_by_n[i * n + j] * d[j];
            slope *= WEIGHT[k / 2] / node[k].rho;
            gap[i] += slope, moment += t[k] * d[i] * slope;
        }

    /* The rows of the fugacities include the residual of the sum of the fractions. */
    double *residual = matrix + width - 1, *pressure = residual + n * width;
    const double sum = pressure[width], scale = 1 / (end[0].rho + end[1].rho);
    double difference = *pressure - scale * moment;
    for (int i = 0; i < n; i++)
        difference -= scale * m[i] * (residual[i * width] - sum);
    if (!(fabs(difference) <
          FP_SPLIT_ROUNDING * problem->roughness * (problem->has_non_analytic ? 1 : 100)))
        return false;
    for (int i = 0; i < n; i++)
        if (m[i] > 0)
            residual[i * width] = gap[i] + sum, moment += m[i] * gap[i];
    *pressure = scale * moment;
    return true;
}

void fp_sharpen(const fp_problem *problem, const fp_targets *targets, fp_split *solved)
{
    const fp_system *system = problem->system;
    const int unknowns = system->components + 4;
    const double distance = sqrt(fp_split_separation(system, problem->z, solved, 1));
    if (distance > 5 * fp_rounding_distance(problem) || distance < 0.3 * FP_LEAST_SEPARATION)
        return;
    fp_split split = *solved;
    fp_phase phase[2];
    fp_balance balance;
    double matrix[FP_SPLIT_MATRIX(2)], step[FP_SPLIT_UNKNOWNS(2)], size = INFINITY;
    const fp_split_point at = {system, 2, problem->z, &split, &balance, phase};
    fp_split_balance(system, 2, problem->z, &split, &balance);
    for (int steps = 0; steps < MOST_STEPS && size > 1e-6 * distance; steps++) {
        fp_split_phases(system, 2, &split, phase);
        problem->lanes->evaluate(system, 2, phase);
        fp_split_equations(&at, targets, matrix);
        if (!integrate_residuals(problem, phase, matrix))
            return;
        fp_linear_solve(unknowns, matrix, step);
        size = fabs(step[unknowns - 1]) * distance; /* that of the share */
        for (int j = 0; j < unknowns - 1; j++)
            size = fmax(size, fabs(step[j]) * (j < system->components ? sqrt(problem->z[j]) : 1));
        if (!(size < distance))
            return;
        fp_split_move(&at, step, &split);
        fp_split_finish(system, 2, problem->z, targets, phase + 1, &balance, &split);
    }
    if (size < 1e-4 * distance)
        *solved = split;
}
