/* How the phases of a state move with its temperature and density, while they stay in equilibrium.
 *
 * A phase is described by its concentrations, c_i = x_i rho, and its volume V, for one mole of the
 * whole. With w_i = dln c_i, b = rho dV, X = diag(x) and M = n dmu/dn, its fugacities move by
 *
 *     g = dln f - dln T = (1 + M X) w - mu_t dln T
 *
 * which is the same in every phase. So is the pressure, and the amounts and the volumes add up:
 *
 *     dp = rho R T (x g + (Z + alpha_t) dln T)      sum (share X w + x b) = 0      sum b/rho = dv
 *
 * These hold at an azeotrope too, and for a phase that has no share or a component that is absent.
 * They give first derivatives. Second ones are central differences of those, good to about 1e-7. */
#ifndef FP_MIXTURE_OUTPUTS_SPLIT_SERIES_H
#define FP_MIXTURE_OUTPUTS_SPLIT_SERIES_H

#include "mixture/outputs/states.h"

/* The largest change of any logarithm in a central difference. */
#define SPLIT_STEP 3e-5

/* Toward a critical point rounding takes over. These are the least differences between two phases,
 * relative to their density, at which first and second derivatives are still good to 0.1 %. */
#define SPLIT_NEAREST_FOR_FIRST 0.005
#define SPLIT_NEAREST_FOR_SECOND 0.04

enum { SPLIT_BY_LN_T, SPLIT_BY_LN_RHO, SPLIT_DIRECTIONS };
enum { SPLIT_UNKNOWNS = FP_MOST_COMPONENTS + FP_MOST_PHASES + 1 };

/* The phases of a vector of states, or their changes. The last phase of each is in the last place.
 * A state that has fewer than the others repeats its first, with no volume. */
typedef struct {
    fp_vec T;
    fp_vec c[FP_MOST_PHASES][FP_MOST_COMPONENTS], volume[FP_MOST_PHASES];
} split_point;

typedef struct {
    const fp_system *system;
    int phases;
    fp_mask has_third;
    fp_phase phase[FP_MOST_PHASES]; /* mu_by_n is overwritten by the inverse of 1 + M X */
    fp_vec share[FP_MOST_PHASES];
    fp_vec volume, widest; /* [m3/mol] of the whole, and of the lightest phase */
    /* The unknowns are g, each b, and dp widest/(R T). The last columns are the directions. */
    fp_vec matrix[SPLIT_UNKNOWNS][SPLIT_UNKNOWNS + SPLIT_DIRECTIONS];
} split_work;

/* In place. The matrix is similar to one that is positive definite, so it needs no pivoting. */
FP_INLINE void split_invert(int n, fp_vec *a)
{
    for (int k = 0; k < n; k++) {
        const fp_vec inverse = 1.0 / a[k * n + k];
        a[k * n + k] = fp_splat(1.0);
        for (int j = 0; j < n; j++)
            a[k * n + j] *= inverse;
        for (int i = 0; i < n; i++) {
            if (i == k)
                continue;
            const fp_vec factor = a[i * n + k];
            a[i * n + k] = fp_splat(0.0);
            for (int j = 0; j < n; j++)
                a[i * n + j] -= factor * a[k * n + j];
        }
    }
}

FP_OUTLINE void split_evaluate(split_work *work, const split_point *at)
{
    const int n = work->system->components;
    work->volume = work->widest = fp_splat(0.0);
    for (int k = 0; k < work->phases; k++) {
        fp_phase *phase = work->phase + k;
        fp_composition own;
        fp_vec rho = fp_splat(0.0);
        for (int i = 0; i < n; i++)
            rho += at->c[k][i];
        for (int i = 0; i < n; i++)
            phase->x[i] = own.x[i] = at->c[k][i] / rho;
        fp_compose(work->system, &own);
        phase->T = at->T;
        phase->ln_delta = fp_log(rho * own.reducing[FP_V_REDUCING]);
        fp_phases_evaluate(work->system, 1, true, phase);
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++)
                phase->mu_by_n[i * n + j] =
                    phase->mu_by_n[i * n + j] * phase->x[j] + (double)(i == j);
        split_invert(n, phase->mu_by_n);
        work->share[k] = rho * at->volume[k];
        work->volume += at->volume[k];
        work->widest = fp_max(work->widest, 1.0 / rho);
    }
}

/* Write the equations. A multiple of that for the volumes is taken from each for a pressure, so
 * that no pivot is zero where two phases have the same composition. */
FP_OUTLINE void split_equations(split_work *work)
{
    const int n = work->system->components, last = n + work->phases, size = last + 1;
    for (int row = 0; row < size; row++)
        memset(work->matrix[row], 0, (size_t)(size + SPLIT_DIRECTIONS) * sizeof(fp_vec));
    fp_vec *volumes = work->matrix[last];
    volumes[size + SPLIT_BY_LN_RHO] = -work->volume / work->widest;
    for (int k = 0; k < work->phases; k++) {
        const fp_phase *phase = work->phase + k;
        const fp_mask exists = work->has_third | fp_all_lanes(k != 1 || work->phases == 2);
        const fp_vec weight = fp_select(exists, fp_splat(1.0), fp_splat(0.0));
        fp_vec *pressure = work->matrix[n + k];
        for (int i = 0; i < n; i++) {
            fp_vec *amount = work->matrix[i];
            for (int j = 0; j < n; j++) {
                const fp_vec term = work->share[k] * phase->x[i] * phase->mu_by_n[i * n + j];
                amount[j] += term;
                amount[size + SPLIT_BY_LN_T] -= term * phase->mu_t[j];
            }
            amount[n + k] = pressure[i] = weight * phase->x[i];
        }
        volumes[n + k] = weight / (phase->rho * work->widest);
        pressure[n + k] = 1.0 - weight;
        pressure[last] = -volumes[n + k];
        pressure[size + SPLIT_BY_LN_T] = -weight * (1.0 + phase->alpha.d + phase->alpha.t);
    }
    for (int k = n; k < last; k++)
        for (int j = n; j < size + SPLIT_DIRECTIONS; j++)
            work->matrix[k][j] -= volumes[k] * volumes[j];
    for (int i = 0; i < n; i++) { /* the g of an absent component is free */
        fp_vec *diagonal = &work->matrix[i][i];
        *diagonal = fp_select(fp_above(fp_abs(*diagonal), 1e-200), *diagonal, fp_splat(1.0));
    }
}

/* Leave the unknowns in the directions' columns. */
FP_OUTLINE void split_solve(split_work *work)
{
    const int size = work->system->components + work->phases + 1;
    for (int k = 0; k < size; k++) {
        const fp_vec inverse = 1.0 / work->matrix[k][k];
        for (int j = k + 1; j < size + SPLIT_DIRECTIONS; j++)
            work->matrix[k][j] *= inverse;
        for (int i = 0; i < size; i++)
            for (int j = k + 1; i != k && j < size + SPLIT_DIRECTIONS; j++)
                work->matrix[i][j] -= work->matrix[i][k] * work->matrix[k][j];
    }
}

/* The slopes of the quantities per mole, in each direction. `change`, unless it is NULL, gets those
 * of ln T, each ln c and each volume. */
FP_OUTLINE void split_slopes(split_work *work, const split_point *at, const fp_vec *z,
                             fp_vec slope[SPLIT_DIRECTIONS][SPLIT_QUANTITIES], split_point *change)
{
    split_evaluate(work, at);
    split_equations(work);
    split_solve(work);
    const int n = work->system->components, last = n + work->phases;
    const fp_phase *lightest = work->phase + work->phases - 1;
    const fp_vec RT = work->system->R * at->T, p = lightest->rho * RT * (1.0 + lightest->alpha.d);
    fp_alpha ideal;
    fp_ideal_mixture(work->system, z, &at->T, false, &ideal);
    for (int d = 0; d < SPLIT_DIRECTIONS; d++) {
        const int column = last + 1 + d;
        const double dln_T = d == SPLIT_BY_LN_T;
        fp_vec energy = dln_T * (ideal.t - ideal.tt);
        for (int k = 0; k < work->phases; k++) {
            const fp_phase *phase = work->phase + k;
            const fp_vec b = work->matrix[n + k][column];
            fp_vec moles = fp_splat(0.0), mass = moles,
                   heat = dln_T * (phase->alpha.t - phase->alpha.tt);
            for (int i = 0; i < n; i++) {
                fp_vec w = fp_splat(0.0);
                for (int j = 0; j < n; j++)
                    w += phase->mu_by_n[i * n + j] *
                         (work->matrix[j][column] + dln_T * phase->mu_t[j]);
                moles += phase->x[i] * w;
                mass +=
                    phase->x[i] * work->system->component[i].molar_mass * (b + work->share[k] * w);
                heat += phase->x[i] * w * phase->mu_t[i];
                if (change)
                    change[d].c[k][i] = fp_select(fp_above(phase->x[i], 0.0), w, fp_splat(0.0));
            }
            energy += b * phase->alpha.t + work->share[k] * heat;
            slope[d][SPLIT_Q] = b + work->share[k] * moles; /* the last phase's stays */
            slope[d][SPLIT_Q_BY_MASS] = mass;
            slope[d][SPLIT_VOID] = (b / phase->rho + (1 - dln_T) * at->volume[k]) / work->volume;
            if (change)
                change[d].volume[k] = b / phase->rho;
        }
        slope[d][SPLIT_P] = work->matrix[last][column] * RT / work->widest;
        slope[d][SPLIT_U] = RT * energy;
        slope[d][SPLIT_S] = (RT * energy - (1 - dln_T) * p * work->volume) / at->T;
        if (change)
            change[d].T = fp_splat(dln_T);
    }
}

/* The slopes of the slopes, along `change`. Both ends of the step miss the equilibrium by the same
 * small amount, which cancels. */
FP_OUTLINE void split_curvatures(split_work *work, const split_point *at, const fp_vec *z,
                                 const split_point *change,
                                 fp_vec curvature[SPLIT_DIRECTIONS][SPLIT_QUANTITIES])
{
    const int n = work->system->components;
    fp_vec fastest = fp_splat(1.0), slope[2][SPLIT_DIRECTIONS][SPLIT_QUANTITIES];
    for (int k = 0; k < work->phases; k++)
        for (int i = 0; i < n; i++)
            fastest = fp_max(fastest, fp_abs(change->c[k][i]));
    for (int end = 0; end < 2; end++) {
        const fp_vec step = (end ? SPLIT_STEP : -SPLIT_STEP) / fastest;
        split_point moved;
        moved.T = at->T + step * change->T * at->T;
        for (int k = 0; k < work->phases; k++) {
            moved.volume[k] = at->volume[k] + step * change->volume[k];
            for (int i = 0; i < n; i++)
                moved.c[k][i] = at->c[k][i] + step * change->c[k][i] * at->c[k][i];
        }
        split_slopes(work, &moved, z, slope[end], NULL);
    }
    for (int d = 0; d < SPLIT_DIRECTIONS; d++)
        for (int q = 0; q < SPLIT_QUANTITIES; q++)
            curvature[d][q] = (slope[1][d][q] - slope[0][d][q]) * fastest * (0.5 / SPLIT_STEP);
}

/* Take the phases of the present vector, some lane of which is saturated. The others copy that one.
 * Returns the lanes that lie on a line of constant quality. */
FP_OUTLINE fp_mask split_load(const fp_mixture_states *states, split_work *work, split_point *at)
{
    const int v = states->place;
    const unsigned saturated = fp_mask_bits(fp_ge(states->Q[v], fp_splat(0.0)));
    const fp_equilibrium *splits[FP_WIDTH];
    fp_vec phases = fp_splat(0.0), on_line = phases;
    for (int lane = 0; lane < FP_WIDTH; lane++) {
        splits[lane] =
            fp_split_of(states, v, saturated >> lane & 1 ? lane : __builtin_ctz(saturated));
        FP_LANE(phases, lane) = splits[lane]->phases;
        FP_LANE(on_line, lane) =
            splits[lane]->has_vapour && (!states->portion || splits[lane]->phases == 2);
    }
    work->system = fp_system_of(states);
    work->has_third = fp_above(phases, 2.5);
    work->phases = fp_any(work->has_third) ? 3 : 2;
    *at = (split_point){.T = states->T[v]};
    for (int k = 0; k < work->phases; k++)
        for (int lane = 0; lane < FP_WIDTH; lane++) {
            const fp_equilibrium *split = splits[lane];
            const bool is_last = k == work->phases - 1, exists = is_last || k < split->phases - 1;
            const int own = is_last ? split->phases - 1 : exists ? k : 0;
            const fp_coexisting *phase = split->phase + own;
            const double share =
                states->portion ? own == fp_place_of_phase(split, states->portion) : phase->share;
            FP_LANE(at->volume[k], lane) = exists ? share / phase->rho : 0;
            for (int i = 0; i < work->system->components; i++)
                FP_LANE(at->c[k][i], lane) = phase->x[i] * phase->rho;
        }
    return fp_above(on_line, 0.5);
}

/* The least difference between two of the phases, in all their concentrations together. */
FP_INLINE fp_vec split_distance(const split_work *work, const split_point *at)
{
    fp_vec least = fp_splat(INFINITY);
    for (int k = 0; k < work->phases; k++)
        for (int m = k + 1; m < work->phases; m++) {
            fp_vec difference = fp_splat(0.0), sum = difference;
            for (int i = 0; i < work->system->components; i++) {
                difference += fp_abs(at->c[k][i] - at->c[m][i]);
                sum += at->c[k][i] + at->c[m][i];
            }
            const fp_mask differ = work->has_third | fp_all_lanes(m == work->phases - 1);
            least = fp_select(differ, fp_min(2.0 * difference / sum, least), least);
        }
    return least;
}

/* Set the present vector's split_series to the first or second order. Lanes that are not saturated
 * get garbage. */
FP_OUTLINE void fp_expand_split(fp_mixture_states *states, int order)
{
    const int v = states->place;
    const fp_vec *z = fp_fractions_of(states, v);
    split_work work;
    split_point at, change[SPLIT_DIRECTIONS];
    const fp_mask on_line = split_load(states, &work, &at);
    fp_vec slope[SPLIT_DIRECTIONS][SPLIT_QUANTITIES];
    fp_vec curvature[SPLIT_DIRECTIONS][SPLIT_DIRECTIONS][SPLIT_QUANTITIES] = {0};
    split_slopes(&work, &at, z, slope, change);
    for (int d = 0; order == 2 && d < SPLIT_DIRECTIONS; d++)
        split_curvatures(&work, &at, z, change + d, curvature[d]);

    fp_split_series *series = &states->split_series;
    const fp_vec moles = 1.0 / states->molar_mass[v];
    const fp_vec share = fp_select(on_line, fp_splat(1.0), fp_splat(NAN));
    const fp_vec scale[SPLIT_QUANTITIES] = {fp_splat(1.0), moles,         moles,
                                            share,         share * moles, share};
    for (int q = 0; q < SPLIT_QUANTITIES; q++)
        series->of[q] = dual_scaled(
            scale[q],
            (fp_dual){fp_splat(0.0), slope[SPLIT_BY_LN_T][q], slope[SPLIT_BY_LN_RHO][q],
                      curvature[SPLIT_BY_LN_T][SPLIT_BY_LN_T][q],
                      curvature[SPLIT_BY_LN_T][SPLIT_BY_LN_RHO][q],
                      curvature[SPLIT_BY_LN_RHO][SPLIT_BY_LN_RHO][q] - slope[SPLIT_BY_LN_RHO][q]});
    series->distance = split_distance(&work, &at);
    series->of[SPLIT_P].value = states->p[v];
    states->split_order = order;
}

#endif
