/* The stage that finds where a table's line of constant quality has the other input. */
#ifndef FP_MIXTURE_CROSSINGS_H
#define FP_MIXTURE_CROSSINGS_H

#include "frostprop.h"
#include "mixture/locate.h"
#include "mixture/stages.h"

/* What the table cannot decide. */
enum { CROSSING_IN_DOUBT = -1 };

/* The error of the interpolant, in ln T, ln p, ln rho, h/(R T_r) or s/R, with room to spare. */
#define CROSSING_ERROR 3e-4

/* The column on which a guess has the given quality by mass. */
FP_OUTLINE fp_vec fp_column_by_mass(const fp_stage *stage, const fp_place *place, fp_vec by_mass)
{
    const fp_system *system = &stage->request->mixture->system;
    fp_split split;
    fp_balance balance;
    fp_split_at(stage->table, system->components, place, &split);
    fp_split_balance(system, 2, stage->composition.x, &split, &balance);
    const fp_vec liquid = fp_molar_mass_of(system, split.x[0]),
                 vapour = fp_molar_mass_of(system, split.x[1]);
    return fp_quality_column(
        stage->table, by_mass * liquid * fp_recip(by_mass * liquid + (1.0 - by_mass) * vapour));
}

/* The row at which the nearest column falls through a subcritical ln T or ln p. */
FP_INLINE double crossings_search(const fp_table *table, int member, double column, double target)
{
    const int nearest = (int)(column + 0.5), stencil = nearest < 2 ? 0 : nearest - 2;
    int low = 0,
        high = table->rows[stencil < table->columns - 4 ? stencil : table->columns - 4] - 1;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        const bool is_above = fp_table_node(table, middle, nearest)[member] > target;
        low = is_above ? middle : low, high = is_above ? high : middle;
    }
    const double from = fp_table_node(table, low, nearest)[member];
    return low + fmax((from - target) / (from - fp_table_node(table, high, nearest)[member]), 0.1);
}

/* The line is sampled at quarters of the first row, and then at each row. */
FP_INLINE double crossings_row(int sample) { return sample < 4 ? 0.25 * sample : sample - 3; }

typedef struct {
    int count;
    double miss[FP_TABLE_ROWS + 16], ln_T[FP_TABLE_ROWS + 16], ln_p[FP_TABLE_ROWS + 16],
        column[FP_TABLE_ROWS + 16];
} crossings_line;

/* Returns false if the line of a quality by mass cannot be placed. */
FP_INLINE bool crossings_sample(const fp_stage *stage, double Q, double target,
                                crossings_line *line)
{
    const fp_table *table = stage->table;
    const int variable = stage->request->variable[0];
    const double R = stage->request->mixture->system.R;
    const double scale = variable <= FP_D   ? 1
                         : variable == FP_S ? 1 / R
                                            : 1 / (R * table->T_reducing);
    const fp_vec column = fp_quality_column(table, fp_splat(Q));
    const bool by_mass = stage->request->variable[1] == FP_Q_BY_MASS && Q > 0 && Q < 1;
    for (int first = 0;; first += FP_WIDTH) {
        const fp_vec k = fp_lanes() + (double)first,
                     row = fp_select(fp_below(k, 4.0), 0.25 * k, k - 3.0);
        fp_place place;
        fp_table_point point;
        fp_vec slope[2];
        fp_place_at(table, row, column, &place);
        for (int pass = 0; by_mass; pass++) {
            const fp_vec before = place.column;
            fp_place_at(table, row, fp_column_by_mass(stage, &place, fp_splat(Q)), &place);
            if (!fp_any(fp_above(fp_abs(place.column - before), 2e-4)))
                break;
            if (pass == 12)
                return false;
        }
        fp_table_point_at(table, &place, &point);
        fp_store(line->miss + first, scale * (fp_table_value(&point, variable, slope) - target));
        fp_store(line->ln_T + first, point.value[FP_NODE_LN_T]);
        fp_store(line->ln_p + first, point.value[FP_NODE_LN_P]);
        fp_store(line->column + first, place.column);
        const unsigned beyond = fp_mask_bits(fp_gt(row, place.last_row));
        if (beyond) {
            line->count = first + __builtin_ctz(beyond);
            return true;
        }
    }
}

/* Whether the line comes near its target at a sample, where it turns, ends or is flat. */
FP_INLINE bool crossings_may_touch(const crossings_line *line, int k)
{
    const double *f = line->miss + k;
    const double before = k ? f[0] - f[-1] : 0, after = k < line->count - 1 ? f[1] - f[0] : 0;
    if (before * after > 0)
        return fabs(f[0]) + fabs(after) < 2 * CROSSING_ERROR;
    return fabs(f[0]) < CROSSING_ERROR + 0.5 * fmax(fabs(before), fabs(after));
}

/* Whether the line's slope changes so much at a sample near its target that it could turn twice
 * before the next sample on either side. */
FP_INLINE bool crossings_may_wiggle(const crossings_line *line, int k)
{
    if (k == 0 || k == line->count - 1)
        return false;
    const double *f = line->miss + k;
    const double before = fabs(f[0] - f[-1]), after = fabs(f[1] - f[0]);
    const double slopes = before * (crossings_row(k + 1) - crossings_row(k)) /
                          (after * (crossings_row(k) - crossings_row(k - 1)));
    return fmin(slopes, 1 / slopes) < 0.5 && fabs(f[0]) < 2 * fmin(before, after) + CROSSING_ERROR;
}

/* Choose among all crossings. Returns a status, or CROSSING_IN_DOUBT. */
FP_OUTLINE int crossings_choose(const fp_stage *stage, double Q, double target, double *row,
                                double *column)
{
    const fp_table *table = stage->table;
    const int variable = stage->request->variable[0];
    const fp_root_choice choice = stage->request->options.root;
    const double coldest = log(table->range.T_lowest);
    crossings_line line;
    if (!crossings_sample(stage, Q, target, &line))
        return CROSSING_IN_DOUBT;
    const double *end = line.miss + line.count - 1;
    if (variable > FP_P && line.ln_T[line.count - 1] > coldest &&
        (fabs(end[0]) < 0.1 || (end[0] / end[-1] < 1 && end[0] / end[-1] > 0)))
        return CROSSING_IN_DOUBT; /* the line goes on toward the target */
    int count = 0;
    double chosen = NAN;
    for (int k = 0; k < line.count; k++) {
        if (crossings_may_touch(&line, k) || (variable > FP_P && crossings_may_wiggle(&line, k)) ||
            (variable > FP_P && crossings_row(k) < 4 && fabs(line.miss[k]) < table->cusp_error))
            return CROSSING_IN_DOUBT;
        if (k == line.count - 1 || line.miss[k] * line.miss[k + 1] > 0)
            continue;
        const double part = line.miss[k] / (line.miss[k] - line.miss[k + 1]);
        const double *order = variable == FP_T ? line.ln_p : line.ln_T;
        const double rank = order[k] + part * (order[k + 1] - order[k]);
        if (line.ln_T[k] < coldest - CROSSING_ERROR)
            continue;
        if (line.ln_T[k + 1] < coldest + CROSSING_ERROR || fabs(rank - chosen) < 3e-3 ||
            !(table->margin[(int)crossings_row(k)][(int)line.column[k]] > FP_SAFE_MARGIN))
            return CROSSING_IN_DOUBT;
        if (!count++ || (choice == FP_LAST_ROOT) == (rank > chosen))
            chosen = rank, *column = line.column[k] + part * (line.column[k + 1] - line.column[k]),
            *row = crossings_row(k) + part * (crossings_row(k + 1) - crossings_row(k));
    }
    if (!count)
        return variable <= FP_P && line.miss[0] < 0 ? FROSTPROP_ABOVE_CRITICAL : CROSSING_IN_DOUBT;
    return count > 1 && choice == FP_ONLY_ROOT ? FROSTPROP_AMBIGUOUS : FROSTPROP_OK;
}

/* Guess a place for each listed state, or refuse it. The list keeps those whose place is to be
 * refined, and `placed` gets those whose place is final. */
FP_OUTLINE void fp_crossing_stage(fp_stage *stage, fp_state_list *list, fp_state_list *placed,
                                  fp_state_list *left)
{
    const fp_table *table = stage->table;
    const fp_mixture_request *request = stage->request;
    fp_mixture_block *block = stage->block;
    const int variable = request->variable[0];
    fp_list_pad(list);
    const fp_state_list all = *list;
    list->count = 0;
    for (int first = 0; first < all.count; first += FP_WIDTH) {
        const uint8_t *index = all.index + first;
        const fp_vec target = fp_table_target(variable, fp_gather(block->input[0], index));
        const fp_vec column = fp_quality_column(table, fp_gather(block->input[1], index));
        FP_EACH_LANE (lane, fp_listed_lanes(&all, first)) {
            const int k = index[lane];
            const double Q = block->input[1][k];
            const double shift =
                (variable == FP_T ? FP_ENVELOPE_T_SHIFT : 1.0) * stage->departure[k];
            int status = CROSSING_IN_DOUBT;
            fp_state_list *next = list;
            stage->column[k] = FP_LANE(column, lane);
            if (variable <= FP_P &&
                FP_LANE(target, lane) < table->subcritical[variable] - CROSSING_ERROR - shift) {
                stage->row[k] =
                    crossings_search(table, variable == FP_T ? FP_NODE_LN_T : FP_NODE_LN_P,
                                     stage->column[k], FP_LANE(target, lane));
                status = FROSTPROP_OK;
            } else if (!stage->departure[k] &&
                       (table->is_complete ||
                        (variable <= FP_P && table->subcritical[variable] > -INFINITY))) {
                status = crossings_choose(stage, Q, FP_LANE(target, lane), stage->row + k,
                                          stage->column + k);
                /* Along a column, the variable turns elsewhere than on a line by mass. */
                next = request->variable[1] == FP_Q ? list : placed;
            }
            next = status == FROSTPROP_OK ? next : left;
            if (status <= 0)
                next->index[next->count++] = (uint8_t)k;
            else
                fp_block_refuse(block, k, status);
        }
    }
}

#endif
