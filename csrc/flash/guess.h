/* A table of starting guesses for one fluid and one input pair. guess.c fills it on first use, and
 * guess_lookup.h reads it. The answer never rests on it: a bad guess only costs steps.
 *
 * T and rho have a kink where a state enters the dome, and no polynomial can span that. So the
 * table's coordinates follow the dome's edge:
 *
 * - A row of cells lies between two isobars, isochores or isentropes: lines of the first input.
 * - An edge divides each row into a lower and an upper side. On an isobar they are the liquid and
 *   the gas, with the dome left out between them; above pc they meet on a line that continues the
 *   saturation line. On an isochore or an isentrope they are the dome and what lies beyond it.
 * - Columns count the distance of the second input from the edge, logarithmically.
 *
 * The critical point lies on a boundary between rows. Each cell holds the bicubics of ln T and ln
 * rho through its 4 x 4 nodes, so a guess is typically good to 1e-6. */
#ifndef FP_FLASH_GUESS_H
#define FP_FLASH_GUESS_H

#include "flash/request.h"

#define FP_GUESS_CELLS 16 /* on each side of a row */

/* Positions count cells, and within a cell the polynomials run from -1/2 to 1/2. */
typedef struct {
    float c[4][FP_ROW]; /* [power of the row][power of the column, then ln T or ln rho] */
} fp_guess_cell;

typedef struct {
    int rows;
    double centre, per_unit;         /* the first input at the critical point; see fp_guess_z */
    double critical_row, rows_per_r; /* row = critical_row + r rows_per_r; see fp_guess_r */
    double z_dilute;                 /* past this end of the table the gas is taken as ideal */
    double per_scale, columns_per_log[2]; /* column = columns_per_log ln(1 + distance per_scale) */
    double (*edge)[FP_ROW]; /* the second input on the edge: [row][power of the row, then side] */
    fp_guess_cell (*cell)[2][FP_GUESS_CELLS]; /* [row][side][column] */
} fp_guess;

/* Whether a pair has a table. */
static inline bool fp_has_guess(const fp_request *request)
{
    return request->variable1 != FP_T && request->variable2 != FP_Q;
}

const fp_guess *fp_fill_guess(const fp_request *request, int slot);

/* The table of such a pair; NULL if there is no memory for it. */
static inline const fp_guess *fp_guess_of(const fp_request *request)
{
    /* In the fluid's cache the bounds come first, and then PT PD PH PS PU, DH DS DU, ST SH. */
    static const uint8_t slots[FP_VARIABLES][FP_VARIABLES] = {
        [FP_P] = {[FP_T] = 1, [FP_D] = 2, 3, 4, 5},
        [FP_D] = {[FP_H] = 6, 7, 8},
        [FP_S] = {[FP_T] = 9, [FP_H] = 10}};
    const int slot = slots[request->variable1][request->variable2];
    const fp_guess *table = fp_once_get(request->fluid->cache, slot);
    return table ? table : fp_fill_guess(request, slot);
}

/* The first input made dimensionless, with 0 at the critical point: z = ln(p/pc), ln(rho/rhoc), or
 * (s - sc)/cp0. */
FP_INLINE fp_vec fp_guess_z(const fp_guess *table, fp_variable variable, fp_vec input)
{
    return variable == FP_S ? (input - table->centre) * table->per_unit
                            : fp_log(input * table->per_unit);
}

/* Isochores are evenly spaced in rho in the liquid, and in ln rho below about this share of the
 * critical density. */
#define FP_GUESS_LOG_WEIGHT 0.15

/* The variable in which rows are evenly spaced. For p it is sqrt|z|, in which the dome's edge is
 * smooth at the critical point. For s it is ln(1 + |z|), since far from there all is smooth. */
FP_INLINE fp_vec fp_guess_r(const fp_guess *table, fp_variable variable, fp_vec input, fp_vec z)
{
    if (variable == FP_D)
        return input * table->per_unit - 1.0 + FP_GUESS_LOG_WEIGHT * z;
    return fp_copysign(variable == FP_P ? fp_sqrt(fp_abs(z)) : fp_log(1.0 + fp_abs(z)), z);
}

#endif
