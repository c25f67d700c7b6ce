/* What is worked out once for a composition: a table of its two-phase states, and bounds within
 * which one phase is surely stable. The table gives guesses, and spares the test of stability.
 *
 * If the envelope is closed, a row of the table has one density ratio s = ln(delta_L/delta_V), and
 * a column has one quality. On each column s falls steadily to 0 at the critical point, which is
 * row 0, so neither a retrograde region nor an azeotrope is a special case.
 *
 * If it is open, as with helium or hydrogen, a row is an isobar, from the highest down. Its columns
 * run from its coldest state with liquid and vapour to its dew point. */
#ifndef FP_MIXTURE_TABLE_H
#define FP_MIXTURE_TABLE_H

#include "mixture/equilibrium.h"

enum { FP_TABLE_ROWS = 80, FP_TABLE_COLUMNS = 40, FP_BOUNDARY_NODES = 1024, FP_ISOBARS = 40 };

/* A node starts with FP_ROW numbers that place it among the inputs. The lever rule turns the pairs
 * into values of the whole. In an open table both of a pair hold that value. */
enum {
    FP_NODE_LN_T,
    FP_NODE_LN_P,
    FP_NODE_LN_RHO,
    FP_NODE_H = FP_NODE_LN_RHO + 2,
    FP_NODE_S = FP_NODE_H + 2,
    /* Then come the other unknowns of the split. */
    FP_NODE_LN_DELTA = FP_ROW,
    FP_NODE_Q = FP_NODE_LN_DELTA + 2,
    FP_NODE_LN_K
};

typedef struct {
    fp_mixture_range range;
    double T_reducing, v_reducing;

    bool is_closed;
    int columns, stride; /* stride is the length of a node. There is no table if columns is 0. */
    /* Heavy traces condense within a tiny 1 - Q, and light ones boil off within a tiny Q. So the
     * columns are equally spaced in ln((Q + near[0])/(1 - Q + near[1])). */
    double near[2], first_logit, logit_step;
    double least_ratio; /* nearer to the critical point, a state is left to the scalar solvers */
    double cusp_error;  /* non-analytic terms make the first rows wiggle by up to this in ln rho */
    int rows[FP_TABLE_COLUMNS]; /* how many rows the four columns from each one on all have */
    /* Of the cell after each node: how far any third phase stays above the tangent plane. */
    float margin[FP_TABLE_ROWS][FP_TABLE_COLUMNS];
    /* Every column goes on until it leaves the range or meets a third phase. */
    bool is_complete;
    /* By FP_T and FP_P: below this logarithm the variable has one answer with any quality. */
    double subcritical[2];

    /* ln T and ln p of a closed envelope, by fp_boundary_coordinate of the density. */
    double boundary[FP_BOUNDARY_NODES][2], boundary_start, boundary_scale;
    /* Between each two isobars: ln T above which there is no other phase than those inside a closed
     * envelope. The second number is unused. */
    double lowest_T[FP_ISOBARS][2], isobar_start, isobar_scale;

    double node[]; /* row by row */
} fp_table;

/* Rows are 0.075 apart in s at the critical point, and wider where 1/T is nearly linear in it. */
#define FP_ROW_RATIO 1.8
#define FP_ROW_GROWTH (1.0 / 24)

/* A third phase that is this far above the tangent plane at the nodes around a cell is nowhere
 * stable inside it. */
#define FP_SAFE_MARGIN 0.01

static inline const double *fp_table_node(const fp_table *table, int row, int column)
{
    return table->node + (row * table->columns + column) * table->stride;
}

/* The quality of a closed table's column, which need not be whole. `slope` gets its derivative. */
FP_INLINE fp_vec fp_column_quality(const fp_table *table, fp_vec column, fp_vec *slope)
{
    const fp_vec odds = fp_exp(table->first_logit + table->logit_step * column);
    const fp_vec inverse = fp_recip(1.0 + odds);
    const double whole = 1 + table->near[0] + table->near[1];
    *slope = whole * table->logit_step * odds * inverse * inverse;
    return fp_clamp(whole * odds * inverse - table->near[0], 0, 1);
}

FP_INLINE fp_vec fp_quality_column(const fp_table *table, fp_vec Q)
{
    const fp_vec logit = fp_log((Q + table->near[0]) * fp_recip(1.0 - Q + table->near[1]));
    return fp_clamp((logit - table->first_logit) * (1 / table->logit_step), 0, table->columns - 1);
}

/* It resolves the gas by its logarithm, and the liquid by its density. */
FP_INLINE fp_vec fp_boundary_coordinate(fp_vec delta) { return fp_log(delta) + 3.0 * delta; }

/* The mixture's table, which is built on first use. NULL if there is no memory. */
const fp_table *fp_table_of(const fp_mixture *mixture);

/* The slots of a mixture's cache. The guesses of each pair come last. */
enum { FP_TABLE_SLOT, FP_FOLDED_SLOT, FP_ANOMALY_SLOT, FP_FIRST_GUESS_SLOT };

#endif
