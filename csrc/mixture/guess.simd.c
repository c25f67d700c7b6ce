#include "mixture/guess.h"

#include "mixture/boundary.h"
#include "mixture/branch.h"
#include "mixture/folded.h"
#include "mixture/locate.h"

#include <stdlib.h>

enum { PRESSURES = 80, TEMPERATURES = 80, DENSITIES = 48 };
enum { MOST_SAMPLES = TEMPERATURES * (2 * PRESSURES + DENSITIES) };

/* A stable state of one phase. */
typedef struct {
    double value[2], by_T[2], by_rho[2], T, rho;
} sample;

typedef struct {
    const fp_system *system;
    const fp_table *table;
    const int *variable;
    const fp_system *pressure_system;
    fp_composition composition, pressure_composition;
    int count;
    sample *sample;
} sampler;

/* Keep the lanes that are stable and in range. */
static void take(sampler *s, fp_mask active, fp_vec T, fp_vec rho)
{
    const fp_table *table = s->table;
    fp_thermo e;
    fp_homogeneous(s->system, 1, &s->composition, 0, &T, &rho,
                   s->variable[0] == FP_S || s->variable[1] == FP_S, &e, NULL);
    const fp_vec p = rho * e.p_over_rho;
    active &= fp_above(e.dp_drho, 0.0) & fp_above(e.cv, 0.0) &
              fp_within(p, 1, 1.01 * table->range.p_max) &
              fp_is_surely_stable(table, T, p, table->T_reducing * fp_recip(T),
                                  rho * table->v_reducing, fp_splat(0.0));
    const fp_gradient a = fp_gradient_of((fp_variable)s->variable[0], &e, T, rho),
                      b = fp_gradient_of((fp_variable)s->variable[1], &e, T, rho);
    for (int k = 0; k < FP_WIDTH; k++)
        if (fp_mask_bits(active) >> k & 1)
            s->sample[s->count++] = (sample){{FP_LANE(a.value, k), FP_LANE(b.value, k)},
                                             {FP_LANE(a.by_T, k), FP_LANE(b.by_T, k)},
                                             {FP_LANE(a.by_rho, k), FP_LANE(b.by_rho, k)},
                                             FP_LANE(T, k),
                                             FP_LANE(rho, k)};
}

static fp_vec temperature_at(const fp_table *table, int k)
{
    const fp_mixture_range *range = &table->range;
    return fp_splat(range->T_lowest *
                    pow(range->T_max / range->T_lowest, (k + 0.3) / (TEMPERATURES - 0.4)));
}

/* Warm a liquid, or cool a gas, along some isobars, until each leaves its branch. The density
 * need not converge: whatever state is reached is the sample. */
static void follow_isobars(sampler *s, fp_vec p, fp_side side)
{
    const fp_table *table = s->table;
    fp_mask active = fp_all_lanes(true);
    fp_vec rho = p;
    for (int k = 0; k < TEMPERATURES && fp_any(active); k++) {
        const fp_vec T = temperature_at(table, side == FP_LIQUID ? k : TEMPERATURES - 1 - k);
        const fp_vec tau = table->T_reducing * fp_recip(T);
        if (k == 0)
            rho = side == FP_LIQUID
                      ? fp_dense_end(tau) * (1 / table->v_reducing)
                      : fp_min(p * fp_recip(s->system->R * T), fp_splat(1 / table->v_reducing));
        for (int step = 0; step < (!k ? 8 : side == FP_LIQUID ? 2 : 1); step++) {
            fp_pressure at;
            fp_homogeneous_pressure(s->pressure_system, 1, &s->pressure_composition, 0, &T, &rho,
                                    &at);
            active &= fp_above(at.dp_drho, 0.0);
            const fp_vec n = (p * fp_recip(rho) - at.p_over_rho) * fp_recip(at.dp_drho);
            const fp_vec c = 0.5 * n * at.rho_d2p_drho2 * fp_recip(at.dp_drho);
            rho = fp_select(
                active, rho + rho * fp_clamp(n * fp_recip(1.0 + fp_clamp(c, -0.5, 1)), -0.2, 0.2),
                rho);
        }
        const fp_vec delta = rho * table->v_reducing;
        active &= side == FP_LIQUID ? fp_above(delta, 1.0) & fp_above(tau, 0.9)
                                    : fp_below(delta, 1.0) | fp_below(tau, 0.92);
        take(s, active, T, rho);
    }
}

static void take_samples(sampler *s)
{
    const fp_table *table = s->table;
    const double span = log(table->range.p_max) - table->isobar_start;
    for (int first = 0; first < PRESSURES; first += FP_WIDTH) {
        const fp_vec p =
            fp_exp(table->isobar_start + span / (PRESSURES - 1) * (fp_lanes() + (double)first));
        follow_isobars(s, p, FP_LIQUID);
        follow_isobars(s, p, FP_VAPOUR);
    }
    /* Isobars pass through the critical region too quickly. */
    for (int k = 0; k < TEMPERATURES; k++) {
        const fp_vec T = temperature_at(table, k);
        if (fabs(FP_LANE(T, 0) / table->T_reducing - 1.1) < 0.25)
            for (int first = 0; first < DENSITIES; first += FP_WIDTH)
                take(s, fp_all_lanes(true), T,
                     2.2 / DENSITIES / table->v_reducing * (fp_lanes() + (first + 1.0)));
    }
}

static double coordinate_of(const fp_raster_axis *axis, double value, double *slope)
{
    fp_vec slopes;
    const fp_vec coordinate = fp_raster_coordinate(axis, fp_splat(value), &slopes);
    *slope = FP_LANE(slopes, 0);
    return FP_LANE(coordinate, 0);
}

static fp_raster_axis axis_of(const sampler *s, int k)
{
    const fp_table *table = s->table;
    double low = INFINITY, high = -INFINITY, slope;
    for (const sample *at = s->sample; at < s->sample + s->count; at++)
        low = at->value[k] < low ? at->value[k] : low,
        high = at->value[k] > high ? at->value[k] : high;
    fp_raster_axis axis = {s->variable[k], 0, 0, 1};
    const double energy = s->system->R * table->T_reducing;
    if (!table->is_closed) /* the samples lack the liquid */
        low -= axis.variable == FP_S ? 10 * s->system->R : axis.variable > FP_D ? 10 * energy : 0;
    if (axis.variable == FP_T)
        low = table->range.T_lowest;
    if (axis.variable == FP_P)
        low = exp(table->isobar_start);
    if (axis.variable == FP_D)
        axis.offset = table->v_reducing;
    if (axis.variable == FP_H || axis.variable == FP_U)
        axis.offset = 15 * energy - low;
    const double start = coordinate_of(&axis, low, &slope),
                 end = coordinate_of(&axis, high, &slope);
    axis.start = start, axis.scale = (FP_RASTER - 1) / (end - start);
    return axis;
}

/* For each cell, the nearest of the points that were offered. */
typedef struct {
    struct nearest {
        float a, b,
            distance; /* where the point lies, in the units of cells; and how far, squared */
        float content[2];
    } cell[FP_RASTER_CELLS];
} nearest_points;

static void offer_to(nearest_points *points, int i, int j, struct nearest point)
{
    struct nearest *cell = points->cell + i * FP_RASTER + j;
    point.distance =
        (point.a - (float)i) * (point.a - (float)i) + (point.b - (float)j) * (point.b - (float)j);
    if (point.distance < cell->distance)
        *cell = point;
}

static void offer(nearest_points *points, double a, double b, double first, double second)
{
    const double i = fmin(fmax(a, 0), FP_RASTER - 1), j = fmin(fmax(b, 0), FP_RASTER - 1);
    offer_to(points, (int)(i + 0.5), (int)(j + 0.5),
             (struct nearest){(float)a, (float)b, 0, {(float)first, (float)second}});
}

/* Two sweeps, in which each cell looks at the points of the neighbours that came before it. */
static void spread(nearest_points *points)
{
    for (int way = 1; way >= -1; way -= 2)
        for (int k = 0; k < FP_RASTER_CELLS; k++) {
            const int own = way > 0 ? k : FP_RASTER_CELLS - 1 - k, i = own / FP_RASTER,
                      j = own % FP_RASTER;
            static const int before[4][2] = {{-1, -1}, {-1, 0}, {-1, 1}, {0, -1}};
            for (int m = 0; m < 4; m++) {
                const int other_i = i + way * before[m][0], other_j = j + way * before[m][1];
                if (other_i >= 0 && other_i < FP_RASTER && other_j >= 0 && other_j < FP_RASTER)
                    offer_to(points, i, j, points->cell[other_i * FP_RASTER + other_j]);
            }
        }
}

static void clear(nearest_points *points)
{
    for (int k = 0; k < FP_RASTER_CELLS; k++)
        points->cell[k] = (struct nearest){1e9f, 1e9f, INFINITY, {0, 0}};
}

static void fill_one_phase(const sampler *s, nearest_points *points, fp_raster *raster)
{
    double slope[2];
    clear(points);
    for (int k = 0; k < s->count; k++)
        offer(points, coordinate_of(raster->axis, s->sample[k].value[0], slope),
              coordinate_of(raster->axis + 1, s->sample[k].value[1], slope), k, 0);
    spread(points);
    for (int k = 0; k < FP_RASTER_CELLS; k++) {
        const sample *at = s->sample + (int)points->cell[k].content[0];
        float *cell = raster->cell[k];
        const double determinant = at->by_T[0] * at->by_rho[1] - at->by_T[1] * at->by_rho[0];
        for (int m = 0; m < 2; m++) {
            cell[FP_CELL_A + m] = (float)coordinate_of(raster->axis + m, at->value[m], slope + m);
            const double scale = (m ? -1 : 1) / (determinant * slope[m]);
            cell[FP_CELL_T_BY + m] = (float)(at->by_rho[!m] * scale);
            cell[FP_CELL_RHO_BY + m] = (float)(-at->by_T[!m] * scale);
        }
        cell[FP_CELL_LN_T] = (float)log(at->T), cell[FP_CELL_LN_RHO] = (float)log(at->rho);
    }
}

static void fill_two_phases(const fp_table *table, const nearest_points *one_phase,
                            nearest_points *points, fp_raster *raster)
{
    clear(points);
    /* At a low pressure the density falls by orders of magnitude within the first column. */
    enum { EXTRA = 8 };
    for (double row = 0.25; table->columns && row < FP_TABLE_ROWS; row += 0.5)
        for (int first = -EXTRA; first < 2 * table->columns - 1; first += FP_WIDTH) {
            const fp_vec k = fp_lanes() + (double)first;
            fp_place place;
            fp_table_point point;
            fp_place_at(table, fp_splat(row), fp_select(fp_below(k, 0.0), 0.5 * fp_exp(k), 0.5 * k),
                        &place);
            fp_table_point_at(table, &place, &point);
            fp_vec at[2], slope[2];
            for (int m = 0; m < 2; m++) {
                const int variable = raster->axis[m].variable;
                const fp_vec value = fp_table_value(&point, variable, slope);
                at[m] = fp_raster_coordinate(raster->axis + m,
                                             variable <= FP_D ? fp_exp(value) : value, slope);
            }
            for (int lane = 0; lane < FP_WIDTH; lane++)
                if (FP_LANE(place.row, lane) == row)
                    offer(points, FP_LANE(at[0], lane), FP_LANE(at[1], lane), row,
                          FP_LANE(place.column, lane));
        }
    spread(points);
    for (int k = 0; k < FP_RASTER_CELLS; k++) {
        const struct nearest *cell = points->cell + k;
        raster->split[k].row = cell->content[0], raster->split[k].column = cell->content[1];
        raster->split[k].is_likely = table->columns && cell->distance < one_phase->cell[k].distance;
    }
}

static fp_raster *build(const fp_mixture *mixture, const fp_table *table, const int variable[2])
{
    fp_raster *raster = calloc(1, sizeof *raster);
    nearest_points *points = malloc(2 * sizeof *points);
    sampler s = {&mixture->system, table, variable,
                 .sample = malloc(MOST_SAMPLES * sizeof(sample))};
    if (raster && points && s.sample) {
        for (int i = 0; i < s.system->components; i++)
            s.composition.x[i] = fp_splat(mixture->z[i]);
        fp_compose(s.system, &s.composition);
        s.pressure_composition = s.composition;
        s.pressure_system = fp_fold(mixture, &s.pressure_composition);
        take_samples(&s);
        if (!s.count) /* nothing is surely stable, so no guess will be of use */
            s.sample[s.count++] = (sample){{1, 1}, {1, 0}, {0, 1}, 1, 1};
        raster->axis[0] = axis_of(&s, 0), raster->axis[1] = axis_of(&s, 1);
        fill_one_phase(&s, points, raster);
        fill_two_phases(table, points, points + 1, raster);
    } else {
        free(raster);
        raster = NULL;
    }
    free(points);
    free(s.sample);
    return raster;
}

const fp_raster *fp_raster_of(const fp_mixture *mixture, const fp_table *table,
                              const int variable[2])
{
    /* The pairs are TD; PT PD PH PS PU; DH DS DU; ST SH. */
    static const signed char slots[FP_VARIABLES][FP_VARIABLES] = {
        [FP_T] = {[FP_D] = 0},
        [FP_P] = {[FP_T] = 1, [FP_D] = 2, [FP_H] = 3, [FP_S] = 4, [FP_U] = 5},
        [FP_D] = {[FP_H] = 6, [FP_S] = 7, [FP_U] = 8},
        [FP_S] = {[FP_T] = 9, [FP_H] = 10}};
    const int slot = FP_FIRST_GUESS_SLOT + slots[variable[0]][variable[1]];
    const fp_raster *raster = fp_once_get(&mixture->cache, slot);
    return raster ? raster : fp_once_put(&mixture->cache, slot, build(mixture, table, variable));
}
