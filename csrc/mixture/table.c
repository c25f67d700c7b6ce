#include "mixture/quality.h"
#include "mixture/table_parts.h"

#include <stdlib.h>

void fp_node_write(const fp_problem *problem, const fp_phases *phases, bool by_phase, double *node)
{
    const fp_system *system = problem->system;
    const fp_split *split = &phases->split;
    const int n = system->components;
    fp_phase phase[2];
    fp_alpha ideal;
    fp_split_phases(system, 2, split, phase);
    problem->lanes->evaluate(system, 2, phase);
    fp_ideal_mixture(system, problem->z, &split->T, true, &ideal);
    double h[2], s[2], by_x[FP_MOST_COMPONENTS], by_delta, by_T;
    for (int k = 0; k < 2; k++) {
        h[k] = system->R * split->T *
               (ideal.t + split_molar(phase + k, n, FP_H, by_x, &by_delta, &by_T));
        s[k] = system->R *
               (ideal.t - ideal.a + split_molar(phase + k, n, FP_S, by_x, &by_delta, &by_T));
    }
    const double Q = split->share[1];
    node[FP_NODE_LN_T] = log(split->T);
    node[FP_NODE_LN_P] = log(split->p);
    node[FP_NODE_Q] = Q;
    for (int k = 0; k < 2; k++) {
        node[FP_NODE_LN_RHO + k] =
            by_phase ? phase[k].ln_rho : log(fp_value_of(problem, phases, FP_D));
        node[FP_NODE_H + k] = by_phase ? h[k] : h[0] + Q * (h[1] - h[0]);
        node[FP_NODE_S + k] = by_phase ? s[k] : s[0] + Q * (s[1] - s[0]);
        node[FP_NODE_LN_DELTA + k] = split->ln_delta[k];
    }
    memcpy(node + FP_NODE_LN_K, split->ln_K[1], (size_t)n * sizeof(double));
}

void fp_node_read(const fp_problem *problem, const double *node, fp_phases *phases)
{
    fp_split *split = &phases->split;
    fp_balance balance;
    phases->count = 2;
    split->T = exp(node[FP_NODE_LN_T]), split->p = exp(node[FP_NODE_LN_P]);
    split->share[0] = 1 - node[FP_NODE_Q], split->share[1] = node[FP_NODE_Q];
    split->ln_delta[0] = node[FP_NODE_LN_DELTA], split->ln_delta[1] = node[FP_NODE_LN_DELTA + 1];
    memcpy(split->ln_K[1], node + FP_NODE_LN_K,
           (size_t)problem->system->components * sizeof(double));
    fp_split_balance(problem->system, 2, problem->z, split, &balance);
}

/* The critical value of ln T or ln p, or the lowest dip under it of any column. */
static double subcritical_limit(const fp_table *table, const int *rows, int member)
{
    double limit = table->node[member];
    for (int column = 0; column < table->columns; column++)
        for (int row = 1; row < rows[column]; row++) {
            const double before = fp_table_node(table, row - 1, column)[member];
            if (fp_table_node(table, row, column)[member] > before)
                limit = fmin(limit, before);
        }
    return limit;
}

static fp_table *build(const fp_mixture *mixture)
{
    const fp_problem problem = fp_problem_of(&mixture->system, mixture->z, false);
    const int stride = (FP_NODE_LN_K + mixture->system.components + FP_ROW - 1) / FP_ROW * FP_ROW;
    fp_table *table = calloc(1, sizeof *table + sizeof(double) * FP_TABLE_ROWS * FP_TABLE_COLUMNS *
                                                    (size_t)stride);
    if (!table)
        return NULL;
    table->range = problem.range;
    table->T_reducing = problem.T_reducing, table->v_reducing = problem.v_reducing;
    table->stride = stride;
    table->least_ratio = 1.5 * fp_rounding_distance(&problem);
    for (int i = 0; i < mixture->system.components; i++)
        if (mixture->system.component[i].pure->fluid.equation.non_analytic)
            table->cusp_error += 1e-2 * mixture->z[i];
    int rows[FP_TABLE_COLUMNS] = {0};
    fp_state critical;
    table->is_closed = fp_critical_point_of(&mixture->system, mixture->z, &critical) &&
                       fp_fill_closed(&problem, &critical, table, rows);
    if (!table->is_closed && !fp_fill_open(&problem, table, rows))
        table->columns = 0;
    for (int column = 0; column + 3 < table->columns; column++) {
        table->rows[column] = rows[column];
        for (int k = 1; k < 4; k++)
            if (rows[column + k] < table->rows[column])
                table->rows[column] = rows[column + k];
    }
    fp_find_margins(&problem, rows, table);
    table->subcritical[FP_T] = table->subcritical[FP_P] = -INFINITY;
    if (table->is_closed) {
        fp_find_boundary(&problem, rows, table);
        table->is_complete &= !fp_splits_when_compressed(&problem, critical.p);
        if (table->is_complete || problem.is_narrow) {
            table->subcritical[FP_T] = subcritical_limit(table, rows, FP_NODE_LN_T);
            table->subcritical[FP_P] = subcritical_limit(table, rows, FP_NODE_LN_P);
        }
    }
    fp_find_lowest_temperatures(&problem, rows, table);
    return table;
}

const fp_table *fp_table_of(const fp_mixture *mixture)
{
    const fp_table *table = fp_once_get(&mixture->cache, FP_TABLE_SLOT);
    return table ? table : fp_once_put(&mixture->cache, FP_TABLE_SLOT, build(mixture));
}
