/* Fill a table of guesses, which guess.h describes.
 *
 * The constants here were tuned on the benchmarks' workload. They trade a table's size and the time
 * to fill it against the share of states that need a second step. No answer depends on them beyond
 * its rounding. */
#include "flash/guess.h"

#include "flash/continuation.h"
#include "flash/isolines.h"
#include "flash/solve.h"
#include "flash/two_phase.h"

/* The distance between rows, in the variable r of fp_guess_r. It gives some 40 to 60 rows. */
#define ISOBAR_SPACING 0.15
#define ISOCHORE_SPACING 0.12
#define ISENTROPE_SPACING 0.075

/* Rows end at this share of the critical pressure or density, if the triple point is lower still.
 * The gas there is ideal to about as much. */
#define MOST_DILUTE 1e-9

/* Columns are evenly spaced up to about this distance from the edge, and logarithmically beyond.
 * Near the critical point, T and rho bend sharply within such a distance. */
#define T_SCALE 0.03 /* times Tc */
#define LN_RHO_SCALE 0.5
#define ENTROPY_SCALE 1.0 /* times cp0 */
#define ENERGY_SCALE 0.2  /* times cp0 Tc */

/* The columns span this many times the range, so that its last states are inside. */
#define COLUMN_SPAN_FACTOR 1.2

/* Melting temperatures rise about as this power of the pressure (Simon's equation). */
#define MELTING_EXPONENT 0.6

/* A node's last Newton step may be this large, which leaves an error of its square: less than the
 * bicubics'. A step above the second figure may leave the phase, and is not taken. */
#define NODE_TOLERANCE 2e-4
#define NODE_LONGEST_STEP 0.2

/* Nodes stand at thirds of a cell, both ways. A cell that holds a limit of the range needs three
 * nodes past it. After NODES_PAST_RANGE and one more, the rest of a row are copies. */
enum { COLUMNS = 3 * FP_GUESS_CELLS + 1, NODES_PAST_RANGE = 4 };

typedef struct {
    double edge[2];
    double node[2][COLUMNS][2]; /* [side][column][ln T, ln rho] */
} node_row;

typedef struct {
    fp_request request;
    fp_guess *table;
    double cp0;              /* [J/(kg K)] of the ideal gas at Tc */
    double boiling_exponent; /* d ln T / d ln p of the saturation line at the critical point */
    double melting_rise;     /* [K] the factor of melting_shape in the edge above pc */
} builder;

/* The second input of a state, as the table measures it: so that it rises with T. */
static double measure(const builder *b, const fp_state *state)
{
    const double value = fp_point_value(b->request.fluid, state, b->request.variable2);
    return b->request.variable2 == FP_D ? -fp_log(value) : value;
}

/* The first input on a row: the inverse of fp_guess_r and fp_guess_z. */
static double input_of_row(const builder *b, double row)
{
    const fp_guess *table = b->table;
    const double r = (row - table->critical_row) / table->rows_per_r;
    if (b->request.variable1 == FP_P)
        return table->centre * fp_exp(r * fabs(r));
    if (b->request.variable1 == FP_S)
        return table->centre + fp_copysign(fp_exp(fabs(r)) - 1, r) / table->per_unit;
    double z = fp_log(fp_max(r, 0) + 1);
    for (int step = 0; step < 12; step++) /* Newton's method */
        z -= (fp_exp(z) - 1 + FP_GUESS_LOG_WEIGHT * z - r) / (fp_exp(z) + FP_GUESS_LOG_WEIGHT);
    return table->centre * fp_exp(z);
}

/* A smooth curve that rises as a melting temperature does, and starts level at pc. */
static double melting_shape(const fp_fluid *fluid, double p)
{
    const double z = MELTING_EXPONENT * fp_log(p / fluid->pc);
    return fp_exp(z) - 1 - z;
}

/* The two saturated phases. Above pc both are one state, on a line that continues the saturation
 * line and stays warmer than the melting line. */
static void edges_of_isobar(const builder *b, double p, fp_state edge[2])
{
    const fp_fluid *fluid = b->request.fluid;
    if (p <= fluid->pc) {
        fp_saturation tie_line;
        fp_saturation_at_p(fluid, p, &tie_line);
        edge[0] = fp_two_phase_state(&tie_line, 0);
        edge[1] = fp_two_phase_state(&tie_line, 1);
        return;
    }
    const double T = fluid->Tc * fp_pow(p / fluid->pc, b->boiling_exponent) +
                     b->melting_rise * melting_shape(fluid, p);
    edge[0] = edge[1] =
        (fp_state){T, fp_point_density(fluid, T, p, FP_LIQUID, NAN), p, FP_ONE_PHASE};
}

/* Where an isochore or an isentrope last leaves the dome, or else its coldest state. */
static fp_state edge_of_dome(const builder *b, double input1)
{
    const fp_request *request = &b->request;
    fp_roots roots;
    fp_roots_clear(&roots);
    fp_search_quality(request->fluid, 0, request->variable1, input1, &roots);
    fp_search_quality(request->fluid, 1, request->variable1, input1, &roots);
    if (!roots.count) {
        fp_roots_clear(&roots);
        if (request->variable1 == FP_D) /* no state has p = 0, and the coldest comes nearest */
            fp_search_isochore(request->fluid, request->bounds, input1, FP_P, 0, &roots);
        else
            fp_search_isotherm(request->fluid, request->bounds, request->fluid->T_min, FP_S, input1,
                               &roots);
    }
    fp_state warmest = roots.count ? roots.root[0] : roots.nearest;
    for (int k = 1; k < roots.count; k++)
        warmest = roots.root[k].T > warmest.T ? roots.root[k] : warmest;
    return warmest;
}

/* Solve a node from the guess in `state`, beyond the range too while the equation stays smooth.
 * With `may_search`, the bracketed solvers take over if that fails. */
static bool solve_node(const builder *b, bool in_dome, double input1, double measured,
                       bool may_search, fp_state *state)
{
    const fp_request *request = &b->request;
    if (in_dome) {
        if (request->variable2 == FP_T)
            return false;                    /* such a state needs no guess */
        state->p = request->fluid->p_triple; /* any pressure in range will do */
        state->Q = 0;
        return fp_find_tie_line(request, input1, measured, &state->T);
    }
    const double input2 = request->variable2 == FP_D ? fp_exp(-measured) : measured;
    if (fp_point_newton(request, input1, input2, NODE_TOLERANCE, NODE_LONGEST_STEP, state))
        return true;
    fp_roots roots;
    fp_state found = FP_NO_STATE;
    if (!may_search || fp_solve(request, input1, input2, &found, &roots))
        return false;
    *state = found;
    return true;
}

/* The last rows lie above p_max, and an edge may lie above T_max: neither ends a row. */
static bool node_is_in_range(const builder *b, int side, fp_state state)
{
    const fp_fluid *fluid = b->request.fluid;
    if (b->request.variable1 == FP_P)
        state.p = fp_min(state.p, fluid->p_max);
    if (!side)
        state.T = fp_min(state.T, fluid->T_max);
    return fp_check_limits(fluid, false, &state) == FROSTPROP_OK;
}

/* Go from the edge outward. Each node starts from an extrapolation of those before it: constant for
 * the first, linear for the next three, and then quadratic. */
static void fill_side(const builder *b, node_row *row, int side, double input1, fp_state edge)
{
    const fp_guess *table = b->table;
    double (*node)[2] = row->node[side];
    const double on_edge = row->edge[side] = measure(b, &edge);
    node[0][0] = fp_log(edge.T);
    node[0][1] = fp_log(edge.rho);
    int outside = 0;
    for (int k = 1; k < COLUMNS; k++) {
        for (int j = 0; j < 2; j++)
            node[k][j] = k == 1 || outside > NODES_PAST_RANGE ? node[k - 1][j]
                         : k < 5 ? 2 * node[k - 1][j] - node[k - 2][j]
                                 : 3 * (node[k - 1][j] - node[k - 2][j]) + node[k - 3][j];
        if (outside > NODES_PAST_RANGE)
            continue;
        const double distance =
            (fp_exp(k / (3 * table->columns_per_log[side])) - 1) / table->per_scale;
        fp_state state = {fp_exp(node[k][0]), fp_exp(node[k][1]), NAN, FP_ONE_PHASE};
        const bool solved = solve_node(b, !side && b->request.variable1 != FP_P, input1,
                                       on_edge + (side ? distance : -distance), !outside, &state);
        if (solved) {
            node[k][0] = fp_log(state.T);
            node[k][1] = fp_log(state.rho);
        }
        outside = solved && node_is_in_range(b, side, state) ? 0 : outside + 1;
    }
}

/* Lay out the columns, so that each side spans the range. */
static void plan_columns(const builder *b, fp_guess *table)
{
    const fp_fluid *fluid = b->request.fluid;
    const fp_variable variable = b->request.variable2;
    const double scale = variable == FP_T   ? T_SCALE * fluid->Tc
                         : variable == FP_D ? LN_RHO_SCALE
                         : variable == FP_S ? ENTROPY_SCALE * b->cp0
                                            : ENERGY_SCALE * b->cp0 * fluid->Tc;
    /* The corners of the range. The thin gas is at the triple pressure, or at a pressure low enough
     * to be ideal. */
    const double p_low = fp_min(fluid->p_triple, 1e-3 * fluid->pc), T_high = fluid->T_search;
    const fp_state critical = {fluid->Tc, fluid->rhoc, fluid->pc, FP_ONE_PHASE};
    const fp_state hot = {T_high, p_low / (fluid->equation.R * T_high), p_low, FP_ONE_PHASE};
    const fp_state dense = fp_point_densest(fluid, T_high, NAN);
    const fp_state cold = fp_point_densest(fluid, fluid->T_min, NAN);
    const fp_saturation triple = fp_tie_line(fluid, fluid->T_min, FP_VAPOUR);
    const fp_state liquid = fp_two_phase_state(&triple, 0), vapour = fp_two_phase_state(&triple, 1);
    fp_state top[2] = {critical, critical};
    if (b->request.variable1 == FP_P)
        edges_of_isobar(b, fluid->p_search, top);

    const double lowest = fp_min(measure(b, &liquid), measure(b, &cold));
    double span[2] = {fp_max(measure(b, &critical), measure(b, top)) - lowest,
                      fp_max(measure(b, &hot), measure(b, &dense)) - lowest};
    if (variable == FP_D || variable == FP_S) /* A gas's span is much the same on every isobar. Four
                                                 scales more cover the differences. */
        span[1] = measure(b, &hot) - measure(b, &vapour) + 4 * scale;
    table->per_scale = 1 / scale;
    for (int side = 0; side < 2; side++) /* the 2 gives even a short side a span of one scale */
        table->columns_per_log[side] =
            FP_GUESS_CELLS / fp_log(2 + COLUMN_SPAN_FACTOR * span[side] / scale);
}

/* Lay out the rows, so that two of them meet at the critical point. */
static void plan_rows(const builder *b, fp_guess *table)
{
    const fp_fluid *fluid = b->request.fluid;
    const fp_variable variable = b->request.variable1;
    const fp_saturation triple = fp_tie_line(fluid, fluid->T_min, FP_VAPOUR);
    double low = fp_max(fluid->p_triple, MOST_DILUTE * fluid->pc), high = fluid->p_search;
    double spacing = ISOBAR_SPACING;
    table->centre = variable == FP_P ? fluid->pc : fluid->rhoc;
    table->per_unit = 1 / table->centre;
    if (variable == FP_D) {
        low = fp_max(triple.rho[FP_VAPOUR], MOST_DILUTE * fluid->rhoc);
        high = b->request.bounds->rho_max;
        spacing = ISOCHORE_SPACING;
    } else if (variable == FP_S) {
        table->centre = fp_point(fluid, fluid->Tc, fluid->rhoc).s;
        table->per_unit = 1 / b->cp0;
        low = triple.s[FP_LIQUID];
        /* Beyond a hot gas at 1e-4 rhoc, the ideal gas gives the guess. */
        high = fp_max(triple.s[FP_VAPOUR], fp_point(fluid, fluid->T_search, 1e-4 * fluid->rhoc).s);
        spacing = ISENTROPE_SPACING;
    }
    table->z_dilute = fp_guess_z(table, variable, low);
    const double r_low = fp_guess_r(table, variable, low, table->z_dilute);
    const double r_high = fp_guess_r(table, variable, high, fp_guess_z(table, variable, high));
    table->critical_row = 1 + (int)(-r_low / spacing);
    table->rows_per_r = table->critical_row / -r_low;
    table->critical_row += variable == FP_S ? 2 : 0; /* compressed liquid has less entropy still */
    table->rows = (int)table->critical_row + 1 + (int)(r_high * table->rows_per_r);
    if (variable == FP_S) /* its dilute end is the last row, not the first */
        table->z_dilute = fp_exp((table->rows - table->critical_row) / table->rows_per_r) - 1;
}

static void fill_row(const builder *b, double position, node_row *row)
{
    const double input1 = input_of_row(b, position);
    fp_state edge[2];
    if (b->request.variable1 == FP_P)
        edges_of_isobar(b, input1, edge);
    else
        edge[0] = edge[1] = edge_of_dome(b, input1);
    for (int side = 0; side < 2; side++)
        fill_side(b, row, side, input1, edge[side]);
}

/* The coefficients of the cubic through these values at -1/2, -1/6, 1/6 and 1/2. */
static void cubic(double a, double b, double c, double d, double coefficient[4])
{
    coefficient[0] = (9 * (b + c) - (a + d)) / 16;
    coefficient[1] = (27 * (c - b) - (d - a)) / 8;
    coefficient[2] = 2.25 * (a + d - b - c);
    coefficient[3] = 4.5 * (d - a - 3 * (c - b));
}

/* Fit one row of cells to the four rows of nodes that cross it. */
static void fit_row(fp_guess *table, int row, const node_row r[4])
{
    for (int side = 0; side < 2; side++) {
        double c[4], across[4][4];
        cubic(r[0].edge[side], r[1].edge[side], r[2].edge[side], r[3].edge[side], c);
        for (int k = 0; k < 4; k++)
            table->edge[row][2 * k + side] = c[k];
        for (int column = 0; column < FP_GUESS_CELLS; column++)
            for (int which = 0; which < 2; which++) {
                for (int i = 0; i < 4; i++) {
                    const double (*n)[2] = r[i].node[side] + 3 * column;
                    cubic(n[0][which], n[1][which], n[2][which], n[3][which], across[i]);
                }
                for (int j = 0; j < 4; j++) {
                    cubic(across[0][j], across[1][j], across[2][j], across[3][j], c);
                    for (int k = 0; k < 4; k++)
                        table->cell[row][side][column].c[k][2 * j + which] = (float)c[k];
                }
            }
    }
}

static fp_guess *build(const fp_request *request)
{
    const fp_fluid *fluid = request->fluid;
    const fp_thermo critical = fp_point(fluid, fluid->Tc, fluid->rhoc);
    const double melting_range = fp_lowest_temperature(fluid, fluid->p_search) - fluid->T_min;
    builder b = {
        .request =
            {fluid, request->bounds, request->variable1, request->variable2, {.extrapolate = true}},
        .cp0 = fp_point(fluid, fluid->Tc, MOST_DILUTE * fluid->rhoc).cv + fluid->equation.R,
        .boiling_exponent = critical.p_over_rho / critical.T_dp_dT_over_rho,
        .melting_rise = fp_max(melting_range, 0) / melting_shape(fluid, fluid->p_search)};
    fp_guess plan = {0};
    plan_rows(&b, &plan);
    plan_columns(&b, &plan);

    /* The arrays follow the struct, from the start of a cache line. */
    const size_t rows = (size_t)plan.rows;
    if (!(b.table = malloc(sizeof plan + 64 + rows * (sizeof *plan.edge + sizeof *plan.cell))))
        return NULL;
    char *after = (char *)(b.table + 1);
    plan.edge = (void *)(after + (-(uintptr_t)after & 63));
    plan.cell = (void *)(plan.edge + rows);
    *b.table = plan;

    node_row nodes[4];
    fill_row(&b, 0, nodes + 3);
    for (int row = 0; row < plan.rows; row++) {
        nodes[0] = nodes[3];
        for (int k = 1; k < 4; k++)
            fill_row(&b, row + k / 3.0, nodes + k);
        fit_row(b.table, row, nodes);
    }
    return b.table;
}

const fp_guess *fp_fill_guess(const fp_request *request, int slot)
{
    fp_guess *table = build(request);
    return table ? fp_once_put(request->fluid->cache, slot, table) : NULL;
}
