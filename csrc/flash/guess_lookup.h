/* Read a table of guesses, which guess.h describes. */
#ifndef FP_FLASH_GUESS_LOOKUP_H
#define FP_FLASH_GUESS_LOOKUP_H

#include "flash/guess.h"

/* A state this close to an edge, in units of the columns' scale, may be in the dome. It is more
 * than the error of the tabulated edges. */
#define FP_GUESS_EDGE_MARGIN 0.002

/* The logarithm in a table's coordinates. A single state waits for two of them in turn, so it takes
 * one that is good to 3e-8, and half as long: x = 2^k m, and ln m = 2 atanh((m - 1)/(m + 1)). */
FP_INLINE fp_vec guess_log(fp_vec x)
{
#if FP_WIDTH == 1
    if (FP_THIS_TARGET == FP_FUSED) {
        typedef uint64_t bits
            __attribute__((vector_size(16))); /* which stay in a vector register */
        typedef double pair __attribute__((vector_size(16)));
        const uint64_t one = 0x3ff0000000000000, root_half = 0x3fe6a09e667f3bcd;
        const bits moved = (bits)(pair){x, x} + (one - root_half);
        const double k = ((pair)(moved >> 52 | 0x4330000000000000))[0] - (0x1p52 + 1023);
        const double m = ((pair)((moved & (UINT64_MAX >> 12)) + root_half))[0];
        const double s = (m - 1) / (m + 1), z = s * s;
        return (k * (1 / FP_LOG2_E) + 2 * s) +
               s * z * (2.0 / 3 + z * (2.0 / 5) + z * z * (2.0 / 7));
    }
#endif
    return fp_log(x);
}

/* The cell that holds a position; `position` becomes the place within it. */
FP_INLINE fp_vec guess_cell(fp_vec *position, int cells)
{
    const fp_vec middle = *position - 0.5, cell = fp_round(fp_clamp(middle, 0.0, cells - 1));
    *position = middle - cell;
    return cell;
}

/* Two cubics at t, whose coefficients each lane's row holds in turns. */
FP_INLINE void guess_cubics(const fp_rows *rows, fp_vec t, fp_vec pair[2])
{
    fp_vec c[FP_ROW];
    fp_columns(rows, c);
    for (int k = 0; k < 2; k++)
        pair[k] = c[k] + t * (c[2 + k] + t * (c[4 + k] + t * c[6 + k]));
}

/* Guess T [K] and rho [kg/m3] for a batch. `near_dome` gets the lanes that are in the dome, or
 * within `margin` of it. Deep inside it only T is worth using, and that only if the first input is
 * D or S.
 *
 * Each loop is one step for all vectors of the batch, so that the processor can overlap them. */
FP_INLINE void fp_guess_with_margin(const fp_request *request, const fp_guess *table, double margin,
                                    int vectors, const fp_vec *input1, const fp_vec *input2,
                                    fp_vec *T, fp_vec *rho, fp_mask *near_dome)
{
    const double R = request->fluid->equation.R;
    const fp_variable variable1 = request->variable1, variable2 = request->variable2;
    fp_vec z[FP_BATCH], row[FP_BATCH], in_row[FP_BATCH], in_column[FP_BATCH], dilution[FP_BATCH];
    fp_vec distance[FP_BATCH], logs[FP_BATCH][2];
    fp_mask upper[FP_BATCH];
    int32_t at[FP_BATCH][FP_WIDTH];
    fp_rows rows;

    /* The row. A gas beyond the most dilute isobar or isentrope is mapped onto that, as an ideal
     * gas at constant T; an isochore is only clamped. `dilution` is its own ln rho less that on the
     * row, and is 0 within the table. */
    FP_EACH (v, vectors)
        z[v] = variable1 == FP_S ? fp_guess_z(table, FP_S, input1[v])
                                 : guess_log(input1[v] * table->per_unit);
    FP_EACH (v, vectors) {
        const fp_vec r = fp_guess_r(table, variable1, input1[v], z[v]);
        in_row[v] = fp_clamp(table->critical_row + r * table->rows_per_r, 0.0, table->rows);
        fp_store_ints(at[v], row[v] = guess_cell(in_row + v, table->rows));
        /* d ln rho/dz of an ideal gas at constant T: 1 for p, and -cp0/R for s. */
        const double per_z = variable1 == FP_P   ? 1
                             : variable1 == FP_S ? -1 / (table->per_unit * R)
                                                 : 0;
        dilution[v] = fp_min((z[v] - table->z_dilute) * per_z, fp_splat(0.0));
        /* For now, the second input as the table measures it. */
        distance[v] = variable2 == FP_D                        ? dilution[v] - fp_log(input2[v])
                      : variable1 == FP_P && variable2 == FP_S ? input2[v] + R * dilution[v]
                                                               : input2[v];
    }
    /* The side, and the distance from its edge. */
    FP_EACH (v, vectors) {
        FP_UNROLL
        for (int lane = 0; lane < FP_WIDTH; lane++) {
            FP_UNROLL
            for (int part = 0; part < FP_ROW_PARTS; part++)
                rows.part[part][lane] = fp_load(table->edge[at[v][lane]] + part * FP_WIDTH);
        }
        fp_vec edge[2];
        guess_cubics(&rows, in_row[v], edge);
        const fp_vec below = (edge[0] - distance[v]) * table->per_scale;
        const fp_vec above = (distance[v] - edge[1]) * table->per_scale;
        upper[v] = fp_gt(above, below) | fp_below(dilution[v], 0.0);
        /* A state inside the dome is held near the edge, where ln(1 + distance) is defined. */
        distance[v] = fp_max(fp_select(upper[v], above, below), fp_splat(-0.01));
        near_dome[v] = variable1 == FP_P ? fp_below(distance[v], margin) & fp_below(z[v], 0.0)
                                         : fp_below(above, margin);
    }
    /* The column, and so the cell. */
    FP_EACH (v, vectors)
        distance[v] = guess_log(1.0 + distance[v]);
    FP_EACH (v, vectors) {
        const fp_vec per_log = fp_select(upper[v], fp_splat(table->columns_per_log[1]),
                                         fp_splat(table->columns_per_log[0]));
        in_column[v] = fp_min(distance[v] * per_log, fp_splat(FP_GUESS_CELLS));
        const fp_vec side = fp_select(upper[v], fp_splat(FP_GUESS_CELLS), fp_splat(0.0));
        fp_store_ints(at[v], 2.0 * FP_GUESS_CELLS * row[v] + side +
                                 guess_cell(in_column + v, FP_GUESS_CELLS));
    }
    /* The bicubics: across the rows lane by lane, and then along the row for all lanes at once. */
    FP_EACH (v, vectors) {
        FP_UNROLL
        for (int lane = 0; lane < FP_WIDTH; lane++) {
            const fp_guess_cell *cell = (const fp_guess_cell *)table->cell + at[v][lane];
            const double t = FP_LANE(in_row[v], lane);
            FP_UNROLL
            for (int part = 0; part < FP_ROW_PARTS; part++) {
                fp_vec sum = fp_load_floats(cell->c[3] + part * FP_WIDTH);
                FP_UNROLL
                for (int k = 2; k >= 0; k--)
                    sum = sum * t + fp_load_floats(cell->c[k] + part * FP_WIDTH);
                rows.part[part][lane] = sum;
            }
        }
        guess_cubics(&rows, in_column[v], logs[v]);
    }
    FP_EACH (v, vectors) {
        T[v] = variable2 == FP_T ? input2[v] : fp_exp(logs[v][0]);
        rho[v] = variable1 == FP_D   ? input1[v]
                 : variable2 == FP_D ? input2[v]
                                     : fp_exp(logs[v][1] + dilution[v]);
    }
}

/* The same, where `near_dome` must get every lane that may be in the dome. */
FP_INLINE void fp_guess_states(const fp_request *request, const fp_guess *table, int vectors,
                               const fp_vec *input1, const fp_vec *input2, fp_vec *T, fp_vec *rho,
                               fp_mask *near_dome)
{
    fp_guess_with_margin(request, table, FP_GUESS_EDGE_MARGIN, vectors, input1, input2, T, rho,
                         near_dome);
}

#endif
