/* Where a table can be trusted: the reach of further phases. */
#include "mixture/boundary.h"
#include "mixture/table_parts.h"

/* Whether a column jumps to another liquid within two rows of a node. Both may then be stable at
 * the nodes, with no sign of the other, though one of them is not in between. */
static bool changes_liquid(const fp_problem *problem, const fp_table *table, int last, int row,
                           int column)
{
    for (int k = row > 3 ? row - 2 : 1; table->is_closed && k <= row + 2 && k < last; k++) {
        fp_phases phases;
        fp_node_read(problem, fp_table_node(table, k, column), &phases);
        double bend = 0;
        for (int i = FP_NODE_LN_K; i < FP_NODE_LN_K + problem->system->components; i++)
            bend +=
                phases.split.x[0][i - FP_NODE_LN_K] * fabs(fp_table_node(table, k - 1, column)[i] -
                                                           2 * fp_table_node(table, k, column)[i] +
                                                           fp_table_node(table, k + 1, column)[i]);
        if (bend > 0.2)
            return true;
    }
    return false;
}

static double margin_at(const fp_problem *problem, const fp_table *table, int row, int column)
{
    fp_phases phases;
    fp_node_read(problem, fp_table_node(table, row, column), &phases);
    if (fp_phase_is_liquid(problem, &phases, 1))
        return -1;
    fp_stability test;
    fp_test_stability(problem, &phases, &test);
    return fmin(test.lowest[0].distance, 10);
}

void fp_find_margins(const fp_problem *problem, const int *rows, fp_table *table)
{
    /* At the even nodes, and at each column's last. The number of columns is odd. */
    static const double UNKNOWN = -2;
    float tested[FP_TABLE_ROWS + 2][FP_TABLE_COLUMNS];
    table->is_complete = true;
    for (int column = 0; column < table->columns; column += 2) {
        const int last = rows[column] - 1;
        bool has_third_phase = false;
        for (int row = 0; row < FP_TABLE_ROWS + 2; row += 2) {
            /* In a closed table, nothing beyond a third phase is of use. */
            const int node = row > last ? last : row || !table->is_closed ? row : 1;
            const bool is_skipped = row > last + 1 || (has_third_phase && table->is_closed);
            tested[row][column] = (float)(is_skipped ? UNKNOWN
                                          : changes_liquid(problem, table, last, node, column)
                                              ? -1
                                              : margin_at(problem, table, node, column));
            has_third_phase |= !is_skipped && tested[row][column] < 0 && row > 30;
        }
        table->is_complete &=
            has_third_phase || last == FP_TABLE_ROWS - 1 ||
            fp_table_node(table, last, column)[FP_NODE_LN_T] < log(problem->range.T_lowest);
    }
    for (int row = 0; row < FP_TABLE_ROWS; row++)
        for (int column = 0; column < table->columns; column++) {
            const int r = row & ~1, c = (column < table->columns - 1 ? column : column - 1) & ~1;
            table->margin[row][column] = fminf(fminf(tested[r][c], tested[r + 2][c]),
                                               fminf(tested[r][c + 2], tested[r + 2][c + 2]));
        }
}

/* Whether one phase at this T and p is stable, or lies in a closed envelope. `ln_delta` is that of
 * a warmer state nearby, and is updated. Without such an envelope, a jump in it counts as boiling.
 */
static bool is_as_expected(const fp_problem *problem, const fp_table *table, bool tests_gas,
                           double T, double p, double *ln_delta)
{
    fp_trial root[2];
    fp_homogeneous_roots(problem, T, p, root);
    if (root->fate == FP_TRIAL_LOST)
        return false;
    const fp_trial *lower = root + (root[1].distance < root[0].distance);
    if (table->is_closed) {
        if (!fp_is_outside_envelope(table, log(T), log(p), exp(lower->ln_delta), 0) ||
            (lower->ln_delta < 0 && !tests_gas))
            return true;
    } else if (lower->ln_delta > *ln_delta + 0.7 && lower->ln_delta > 0) {
        return false;
    }
    fp_phases phases;
    fp_stability test;
    fp_phases_from_list(problem, T, p, 1, lower, (double[]){1}, &phases);
    fp_test_stability(problem, &phases, &test);
    *ln_delta = test.is_stable ? lower->ln_delta : *ln_delta;
    return test.is_stable;
}

/* The T above which an isobar holds no surprise. It is scanned downward, in equal steps of 1/T. */
static double lowest_temperature(const fp_problem *problem, const fp_table *table, bool tests_gas,
                                 double T_top, double p)
{
    const int steps = table->is_closed ? 14 : 30;
    const double bottom = 1 / problem->range.T_lowest;
    double warm = problem->range.T_max, ln_delta = INFINITY;
    for (int k = 0; k <= steps; k++) {
        double cold = 1 / (1 / T_top + (bottom - 1 / T_top) * k / steps);
        if (is_as_expected(problem, table, tests_gas, cold, p, &ln_delta)) {
            warm = cold;
            continue;
        }
        while (warm > 1.003 * cold) {
            const double middle = sqrt(warm * cold);
            *(is_as_expected(problem, table, tests_gas, middle, p, &ln_delta) ? &warm : &cold) =
                middle;
        }
        return 1.004 * warm;
    }
    return problem->range.T_lowest;
}

/* A second liquid may be stable only in a strip along the bubble or the dew line. */
static void cover_edge(int rows, int column, fp_table *table)
{
    for (int row = 0; row < rows - 3; row++) {
        if (table->margin[row][column] > 0)
            continue;
        const double *node = fp_table_node(table, row, column),
                     *next = fp_table_node(table, row + 1, column);
        const double place[2] = {(node[FP_NODE_LN_P] - table->isobar_start) * table->isobar_scale,
                                 (next[FP_NODE_LN_P] - table->isobar_start) * table->isobar_scale};
        for (int k = (int)fmax(fmin(place[0], place[1]), 0);
             k <= fmin(fmax(fmax(place[0], place[1]), 0), FP_ISOBARS - 1); k++)
            table->lowest_T[k][0] = fmax(table->lowest_T[k][0], node[FP_NODE_LN_T]);
    }
}

void fp_find_lowest_temperatures(const fp_problem *problem, const int *rows, fp_table *table)
{
    double T_top = 0;
    for (int i = 0; i < problem->system->components; i++)
        if (problem->z[i] > 0)
            T_top = fmax(T_top, 1.1 * problem->system->component[i].pure->fluid.Tc);
    T_top = fmin(T_top, problem->range.T_max);
    /* If no other liquid forms anywhere on the dew line, none does in the gas. */
    bool tests_gas = !table->is_closed || problem->has_light_gas;
    for (int row = 0; table->is_closed && row < rows[table->columns - 1] - 3; row++)
        tests_gas |= table->margin[row][table->columns - 1] < 0;

    const double start = log(1e-4 * problem->p_pseudo_critical);
    table->isobar_start = start;
    table->isobar_scale = (FP_ISOBARS - 1) / (log(problem->range.p_max) - start);
    /* A liquid hardly depends on a low pressure, so there every third isobar will do. */
    double lowest[FP_ISOBARS];
    for (int k = FP_ISOBARS - 1, above = k; k >= 0; k--) {
        const double p = exp(start + k / table->isobar_scale);
        if (!tests_gas && k % 3 && p < 2 * problem->p_pseudo_critical)
            continue;
        lowest[k] = log(lowest_temperature(problem, table, tests_gas, T_top, p));
        for (int m = k; m < above; m++)
            table->lowest_T[m][0] = fmax(lowest[k], lowest[above]);
        above = k;
    }
    for (int column = 0; table->is_closed && column < table->columns; column += table->columns - 1)
        cover_edge(rows[column], column, table);
}
