/* Newton's method for a feed z that splits into one or more phases. One iteration serves
 * every input pair. Units are SI, per mole.
 *
 * The unknowns are ln K_ki = ln(x_ki/x_0i) and the share of each phase k after the first, ln delta
 * of every phase, and ln T. The balance of each component gives x_ki = z_i K_ki/sum_m share_m K_mi.
 * The equations say that the phases have equal fugacities, pressures and sums of fractions, and
 * that two variables have their targets. There is no inner search for a density. */
#ifndef FP_MIXTURE_SPLIT_H
#define FP_MIXTURE_SPLIT_H

#include "mixture/equilibrium.h"
#include "mixture/linear.h"
#include "mixture/phase.h"
#include "mixture/reducing.h"

/* More variables that can have a target, in two phases: ln(delta_0/delta_1), which is zero at the
 * critical point; and ln K of the component i, as FP_LN_K + i. */
enum { FP_DENSITY_RATIO = FP_Q_BY_MASS + 1, FP_LN_K };

/* FP_Q is the share of the last phase. */
typedef struct {
    fp_vec T, share[FP_MOST_PHASES], ln_delta[FP_MOST_PHASES];
    fp_vec ln_K[FP_MOST_PHASES][FP_MOST_COMPONENTS]; /* ln_K[0] is not read */
    /* These follow from the unknowns: */
    fp_vec p, rho[FP_MOST_PHASES], x[FP_MOST_PHASES][FP_MOST_COMPONENTS];
} fp_split;

typedef struct {
    int variable[2];
    fp_vec target[2];
} fp_targets;

/* The balance of the components, and its derivatives. */
typedef struct {
    fp_vec sum[FP_MOST_PHASES]; /* of a phase's fractions, before they are normalised */
    /* dln(x_kj)/dln(K_mj) is (k == m) - held[m][j], and dln(x_kj)/dshare_m is -gain[m][j]. */
    fp_vec held[FP_MOST_PHASES][FP_MOST_COMPONENTS], gain[FP_MOST_PHASES][FP_MOST_COMPONENTS];
    fp_mask is_valid; /* no fraction is negative */
} fp_balance;

/* Set the split's `x`. */
FP_INLINE void fp_split_balance(const fp_system *system, int phases, const fp_vec *z,
                                fp_split *split, fp_balance *balance)
{
    const int n = system->components;
    balance->is_valid = fp_all_lanes(true);
    for (int k = 0; k < phases; k++)
        balance->sum[k] = fp_splat(0.0);
    for (int i = 0; i < n; i++) {
        fp_vec K[FP_MOST_PHASES] = {fp_splat(1.0)}, total = split->share[0];
        for (int k = 1; k < phases; k++)
            total += split->share[k] * (K[k] = fp_exp(split->ln_K[k][i]));
        const fp_mask is_present = fp_above(z[i], 0.0);
        const fp_vec inverse = fp_select(is_present, fp_recip(total), fp_splat(0.0));
        balance->is_valid &= fp_above(total, 0.0) | fp_not(is_present);
        for (int k = 0; k < phases; k++) {
            balance->sum[k] += split->x[k][i] = z[i] * K[k] * inverse;
            balance->held[k][i] = split->share[k] * K[k] * inverse;
            balance->gain[k][i] = (K[k] - 1.0) * inverse;
        }
    }
    for (int k = 0; k < phases; k++) {
        const fp_vec inverse = fp_recip(balance->sum[k]);
        for (int i = 0; i < n; i++)
            split->x[k][i] *= inverse;
    }
}

/* Hand a balanced split's phases to fp_phases_evaluate. */
FP_INLINE void fp_split_phases(const fp_system *system, int phases, const fp_split *split,
                               fp_phase *phase)
{
    for (int k = 0; k < phases; k++) {
        memcpy(phase[k].x, split->x[k], (size_t)system->components * sizeof(fp_vec));
        phase[k].T = split->T;
        phase[k].ln_delta = split->ln_delta[k];
    }
}

/* A split with its phases evaluated. */
typedef struct {
    const fp_system *system;
    int phases;
    const fp_vec *z;
    const fp_split *split;
    const fp_balance *balance;
    const fp_phase *phase;
} fp_split_point;

/* The columns of the Jacobian. The last holds the residuals. */
typedef struct {
    int n, ln_delta, ln_T, share, residual; /* share + k is that of the phase k > 0 */
} split_columns;

FP_INLINE split_columns split_columns_of(const fp_split_point *at)
{
    const int n = at->system->components, first = (at->phases - 1) * n, ln_T = first + at->phases;
    return (split_columns){n, first, ln_T, ln_T, ln_T + at->phases};
}

/* Add to a row a function's derivative by ln x_j of the phase k. */
FP_INLINE void split_add(const fp_split_point *at, fp_vec *row, int k, int j, fp_vec derivative)
{
    const split_columns column = split_columns_of(at);
    for (int m = 1; m < at->phases; m++) {
        /* In two phases, 1 - held[1] is held[0] without its rounding. */
        const fp_vec moved = m != k            ? -at->balance->held[m][j]
                             : at->phases == 2 ? at->balance->held[0][j]
                                               : 1.0 - at->balance->held[m][j];
        row[(m - 1) * column.n + j] += derivative * moved;
        row[column.share + m] -= derivative * at->balance->gain[m][j];
    }
}

/* Add to a row `weight` times the derivatives of a phase's pressure, over its rho R T. */
FP_INLINE void split_add_pressure(const fp_split_point *at, fp_vec *row, int k, fp_vec weight)
{
    const split_columns column = split_columns_of(at);
    const fp_phase *phase = at->phase + k;
    const fp_vec Z = 1.0 + phase->alpha.d, slope = Z + phase->alpha.dd;
    for (int j = 0; j < column.n; j++)
        split_add(at, row, k, j,
                  weight * phase->x[j] * (1.0 + phase->mu_d[j] - phase->delta_by_n[j] * slope));
    row[column.ln_delta + k] += weight * slope;
    row[column.ln_T] += weight * (Z - phase->alpha.dt);
}

/* The equations of equilibrium between the phases k and 0: n fugacities, the pressure and the sum
 * of the fractions. */
FP_INLINE void split_equilibrium_rows(const fp_split_point *at, int k, fp_vec *fugacity,
                                      fp_vec *pressure, fp_vec *sum)
{
    const split_columns column = split_columns_of(at);
    const int n = column.n;
    const fp_phase *own = at->phase + k, *first = at->phase;
    for (int i = 0; i < n; i++, fugacity += column.residual + 1) {
        const fp_vec by_own = 1.0 + own->mu_d[i], by_first = 1.0 + first->mu_d[i];
        for (int j = 0; j < n; j++) {
            split_add(at, fugacity, k, j,
                      own->x[j] * (own->mu_by_n[i * n + j] + 1.0 - own->delta_by_n[j] * by_own));
            split_add(at, fugacity, 0, j,
                      first->x[j] *
                          (first->delta_by_n[j] * by_first - 1.0 - first->mu_by_n[i * n + j]));
        }
        fugacity[(k - 1) * n + i] += 1.0;
        fugacity[column.ln_delta + k] = by_own;
        fugacity[column.ln_delta] = -by_first;
        fugacity[column.ln_T] = first->mu_t[i] - own->mu_t[i];
        fugacity[column.residual] =
            at->split->ln_K[k][i] + (own->ln_rho - first->ln_rho) + (own->mu[i] - first->mu[i]);
    }
    const fp_vec scale = fp_recip(own->rho + first->rho);
    split_add_pressure(at, pressure, k, own->rho * scale);
    split_add_pressure(at, pressure, 0, -first->rho * scale);
    pressure[column.residual] =
        (own->rho * (1.0 + own->alpha.d) - first->rho * (1.0 + first->alpha.d)) * scale;
    for (int j = 0; j < n; j++) {
        split_add(at, sum, k, j, own->x[j]);
        split_add(at, sum, 0, j, -first->x[j]);
    }
    sum[column.residual] = fp_log(at->balance->sum[k] * fp_recip(at->balance->sum[0]));
}

/* A phase's part of v, h/(R T), u/(R T) or s/R, without the ideal gas's part in T. It sets the
 * derivatives by ln delta and, over x_j, by ln x_j; `by_T` is that of v, h, u or s, scaled alike.
 */
FP_INLINE fp_vec split_molar(const fp_phase *phase, int n, int variable, fp_vec *by_x,
                             fp_vec *by_delta, fp_vec *by_T)
{
    const fp_alpha *a = &phase->alpha;
    if (variable == FP_D) {
        const fp_vec v = fp_recip(phase->rho);
        for (int j = 0; j < n; j++)
            by_x[j] = v * (phase->delta_by_n[j] - 1.0);
        *by_delta = -v, *by_T = fp_splat(0.0);
        return v;
    }
    fp_vec value = a->t;
    *by_delta = a->dt, *by_T = a->t - a->tt;
    for (int j = 0; j < n; j++)
        by_x[j] = phase->mu_t[j] - a->t - phase->delta_by_n[j] * a->dt;
    if (variable == FP_H) {
        value += 1.0 + a->d, *by_delta += a->dd, *by_T += 1.0 + a->d - a->dt;
        for (int j = 0; j < n; j++)
            by_x[j] += phase->mu_d[j] - a->d - phase->delta_by_n[j] * a->dd;
    } else if (variable == FP_S) {
        fp_vec mixing = fp_splat(0.0);
        for (int j = 0; j < n; j++) {
            const fp_vec ln_x = fp_log(phase->x[j]);
            mixing += phase->x[j] * ln_x;
            by_x[j] += phase->delta_by_n[j] * (1.0 + a->d) - 1.0 + a->a - phase->mu[j] - ln_x;
        }
        for (int j = 0; j < n; j++)
            by_x[j] += mixing;
        value -= a->a + phase->ln_rho + mixing, *by_delta -= 1.0 + a->d;
    }
    return value;
}

/* v, h/(R T), u/(R T) or s/R of the whole. Its derivatives are added to `row`. */
FP_INLINE fp_vec fp_split_extensive(const fp_split_point *at, int variable, fp_vec *row)
{
    const split_columns column = split_columns_of(at);
    fp_vec whole = fp_splat(0.0), first = whole;
    if (variable != FP_D) {
        fp_alpha ideal;
        fp_ideal_mixture(at->system, at->z, &at->split->T, variable == FP_S, &ideal);
        whole = variable == FP_S ? ideal.t - ideal.a : ideal.t;
        row[column.ln_T] += ideal.t - ideal.tt;
    }
    for (int k = 0; k < at->phases; k++) {
        const fp_vec share = at->split->share[k];
        fp_vec by_x[FP_MOST_COMPONENTS], by_delta, by_T;
        const fp_vec own = split_molar(at->phase + k, column.n, variable, by_x, &by_delta, &by_T);
        for (int j = 0; j < column.n; j++)
            split_add(at, row, k, j, share * at->phase[k].x[j] * by_x[j]);
        row[column.ln_delta + k] += share * by_delta;
        row[column.ln_T] += share * by_T;
        if (k)
            row[column.share + k] += own - first;
        else
            first = own;
        whole += share * own;
    }
    return whole;
}

/* The share of the last of two phases, by mole or by mass, in a form that is exact at 0 and 1. */
FP_INLINE fp_vec split_quality_row(const fp_split_point *at, bool by_mass, fp_vec Q, fp_vec *row)
{
    const split_columns column = split_columns_of(at);
    fp_vec weight[2] = {-Q, 1.0 - Q};
    for (int k = 0; by_mass && k < 2; k++) {
        const double unit = 1 / at->system->component[0].molar_mass;
        const fp_vec M = unit * fp_molar_mass_of(at->system, at->phase[k].x);
        for (int j = 0; j < column.n; j++)
            split_add(at, row, k, j,
                      weight[k] * at->split->share[k] * at->phase[k].x[j] *
                          (unit * at->system->component[j].molar_mass - M));
        weight[k] *= M;
    }
    row[column.share + 1] += weight[1] - weight[0];
    return weight[0] * at->split->share[0] + weight[1] * at->split->share[1];
}

/* The equation that gives a variable its target. */
FP_INLINE void split_target_row(const fp_split_point *at, int variable, fp_vec target, fp_vec *row)
{
    const split_columns column = split_columns_of(at);
    const fp_split *split = at->split;
    const double R = at->system->R;
    fp_vec residual;
    if (variable == FP_T) {
        row[column.ln_T] = fp_splat(1.0);
        residual = fp_log(split->T / target);
    } else if (variable == FP_P) { /* of the last phase; in a gas, ln p is the more linear */
        const fp_phase *last = at->phase + at->phases - 1;
        const fp_vec Z = 1.0 + last->alpha.d, wanted = target * fp_recip(last->rho * R * split->T);
        const fp_mask is_gas = fp_lt(last->alpha.dd, Z) & fp_above(Z, 0.0);
        split_add_pressure(at, row, at->phases - 1, fp_splat(1.0));
        residual = fp_select(is_gas, Z * fp_log(Z * fp_recip(wanted)), Z - wanted);
    } else if (variable == FP_D) {
        const fp_vec v = fp_split_extensive(at, FP_D, row);
        const fp_vec rho = fp_recip(fp_max(v, 0.5 * fp_recip(target)));
        for (int j = 0; j < column.residual; j++)
            row[j] *= rho;
        residual = (v - fp_recip(target)) * rho;
    } else if (variable < FP_Q) {
        residual = fp_split_extensive(at, variable, row) -
                   (variable == FP_S ? target * (1 / R) : target * fp_recip(R * split->T));
    } else if (variable <= FP_Q_BY_MASS) {
        residual = split_quality_row(at, variable == FP_Q_BY_MASS, target, row);
    } else if (variable == FP_DENSITY_RATIO) {
        row[column.ln_delta] = fp_splat(1.0), row[column.ln_delta + 1] = fp_splat(-1.0);
        residual = split->ln_delta[0] - split->ln_delta[1] - target;
    } else {
        row[variable - FP_LN_K] = fp_splat(1.0);
        residual = split->ln_K[1][variable - FP_LN_K] - target;
    }
    row[column.residual] = residual;
}

/* How far apart the phases 0 and k are, squared. It is zero at a critical point. */
FP_INLINE fp_vec fp_split_separation(const fp_system *system, const fp_vec *z,
                                     const fp_split *split, int k)
{
    const fp_vec s = split->ln_delta[0] - split->ln_delta[k];
    fp_vec sum = s * s;
    for (int i = 0; i < system->components; i++)
        sum += z[i] * split->ln_K[k][i] * split->ln_K[k][i];
    return sum;
}

/* The size of a step, which is to be subtracted. `excess` is its ratio to the longest safe one. */
FP_INLINE fp_vec split_step_size(const fp_split_point *at, bool by_volume, const fp_vec *step,
                                 fp_vec *excess)
{
    const split_columns column = split_columns_of(at);
    const fp_split *split = at->split;
    fp_vec size = fp_abs(step[column.ln_T]), most = size * (at->phases == 1 ? 4.0 : 12.0);
    for (int k = 0; k < at->phases; k++) {
        const fp_vec change = fp_abs(step[column.ln_delta + k]), delta = at->phase[k].delta;
        size = fp_max(size, change);
        most = fp_max(most, change * fp_clamp(8.0 * delta, 0.4, 7.0));
    }
    for (int k = 1; k < at->phases; k++) {
        const fp_vec share = step[column.share + k];
        fp_vec closing = (split->ln_delta[0] - split->ln_delta[k]) *
                         (step[column.ln_delta] - step[column.ln_delta + k]);
        size = fp_max(size, 0.01 * fp_abs(share));
        if (by_volume) /* a trace of vapour may fill most of it */
            size = fp_max(
                size, 10.0 * fp_abs(share) * at->phase[0].rho *
                          fp_recip(fp_abs(split->share[k]) * at->phase[0].rho + at->phase[k].rho));
        most = fp_max(most, fp_abs(share));
        for (int i = 0; i < column.n; i++) {
            const fp_vec ln_K = step[(k - 1) * column.n + i];
            const fp_vec loss = share * at->balance->gain[k][i]; /* of the balance's denominator */
            const fp_vec x = at->phase[0].x[i] + at->phase[k].x[i];
            size = fp_max(size, fp_max(fp_abs(ln_K), fp_abs(loss)));
            most = fp_max(most, fp_max(fp_abs(ln_K) * fp_clamp(4.0 * x, 0.1, 1.0), 1.1 * loss));
            closing += at->z[i] * split->ln_K[k][i] * ln_K;
        }
        /* Equal phases solve the equations everywhere, so one step may only halve their distance.
         */
        most = fp_max(most,
                      2.0 * closing * fp_recip(fp_split_separation(at->system, at->z, split, k)));
    }
    *excess = most;
    return size;
}

/* After a step of this size the error is about its square, times 20 or so. Where the phases are
 * alike, the tolerance shrinks with their distance. */
#define FP_SPLIT_TOLERANCE 4e-7
/* Beside a critical point the Jacobian is nearly singular, and magnifies rounding into long steps.
 * Residuals under this are rounding, and end the iteration without a step. Some equations round
 * worse, so the limit grows with each step that starts from a nearly converged point. */
#define FP_SPLIT_ROUNDING 4e-15

/* Phases that are closer than this cannot be told from one: rounding then moves the quality by
 * more than 0.1. The fluid taken as homogeneous is right there to about 1e-9. */
#define FP_LEAST_SEPARATION 7e-4
/* A phase whose share is negative by less than this is just about to form. */
#define FP_SHARE_ROUNDING 1e-10
/* A thin vapour's share of the volume counts this many times, since the liquid is stiff. */
#define FP_VOLUME_WEIGHT 20.0

typedef struct {
    fp_mask is_done, has_failed;

} fp_split_progress;

/* The Jacobian needs this many entries. */
#define FP_SPLIT_UNKNOWNS(phases) (((phases) - 1) * FP_MOST_COMPONENTS + 2 * (phases))
#define FP_SPLIT_MATRIX(phases) (FP_SPLIT_UNKNOWNS(phases) * (FP_SPLIT_UNKNOWNS(phases) + 1))

/* Fill in the Jacobian and the residuals. Returns the largest residual. */
FP_INLINE fp_vec fp_split_equations(const fp_split_point *at, const fp_targets *targets,
                                    fp_vec *matrix)
{
    const split_columns column = split_columns_of(at);
    const int unknowns = column.residual, width = unknowns + 1;
    memset(matrix, 0, (size_t)(unknowns * width) * sizeof *matrix);
    fp_vec *row = matrix + column.ln_delta * width;
    for (int k = 1; k < at->phases; k++, row += 2 * width)
        split_equilibrium_rows(at, k, matrix + (k - 1) * column.n * width, row, row + width);
    for (int k = 0; k < 2; k++, row += width)
        split_target_row(at, targets->variable[k], targets->target[k], row);
    fp_vec residual = fp_splat(0.0);
    for (int i = 0; i < unknowns; i++)
        residual = fp_max(residual, fp_abs(matrix[i * width + unknowns]));
    return residual;
}

/* Subtract a step from the unknowns. */
FP_INLINE void fp_split_move(const fp_split_point *at, const fp_vec *step, fp_split *split)
{
    const split_columns column = split_columns_of(at);
    split->T *= fp_exp(-step[column.ln_T]);
    for (int k = 0; k < at->phases; k++)
        split->ln_delta[k] -= step[column.ln_delta + k];
    for (int k = 1; k < at->phases; k++) {
        split->share[k] -= step[column.share + k];
        split->share[0] += step[column.share + k];
        for (int i = 0; i < column.n; i++)
            split->ln_K[k][i] -= step[(k - 1) * column.n + i];
    }
}

/* Take one step in the `active` lanes of `split`, which is the point's own. `rounding` starts as
 * FP_SPLIT_ROUNDING. */
FP_INLINE fp_split_progress fp_split_step(const fp_split_point *at, const fp_targets *targets,
                                          fp_mask active, fp_vec *rounding, fp_vec *matrix,
                                          fp_split *split)
{
    const int unknowns = split_columns_of(at).residual;
    const fp_vec residual = fp_split_equations(at, targets, matrix);
    fp_vec step[FP_SPLIT_UNKNOWNS(FP_MOST_PHASES)], excess;
    fp_linear_solve(unknowns, matrix, step);

    const fp_vec size = split_step_size(
        at, targets->variable[0] == FP_D || targets->variable[1] == FP_D, step, &excess);
    fp_vec tolerance = fp_splat(at->phases == 1 ? 1e-8 : FP_SPLIT_TOLERANCE);
    fp_mask is_valid = at->balance->is_valid & fp_is_number(step[0]);
    for (int k = 0; k < at->phases; k++) {
        const fp_alpha *alpha = &at->phase[k].alpha;
        is_valid &= fp_above(1.0 + alpha->d + alpha->dd, 0.0);
        if (k)
            tolerance *=
                fp_min(fp_sqrt(fp_split_separation(at->system, at->z, split, k)), fp_splat(1.0));
    }
    const fp_mask is_short = fp_lt(size, tolerance);
    const fp_mask is_rounding = fp_lt(residual, *rounding);
    *rounding =
        fp_select(fp_below(residual, 1e-10), fp_min(4.0 * *rounding, fp_splat(1e-11)), *rounding);
    const fp_mask moves = active & is_valid & (is_short | fp_not(is_rounding));
    const fp_vec length = fp_recip(fp_max(excess, fp_splat(1.0)));
    for (int j = 0; j < unknowns; j++)
        step[j] = fp_select(moves, step[j] * length, fp_splat(0.0));
    fp_split_move(at, step, split);
    return (fp_split_progress){active & is_valid & (is_short | is_rounding),
                               active & fp_not(is_valid)};
}

/* Put a given T or Q in place of its guess, or of its rounded answer. */
FP_INLINE void fp_split_pin(const fp_targets *targets, fp_split *split)
{
    for (int k = 0; k < 2; k++) {
        if (targets->variable[k] == FP_T)
            split->T = targets->target[k];
        if (targets->variable[k] == FP_Q) {
            split->share[1] = targets->target[k];
            split->share[0] = 1.0 - targets->target[k];
        }
    }
}

/* Set the densities of a balanced split. */
FP_INLINE void fp_split_densities(const fp_system *system, int phases, fp_split *split)
{
    for (int k = 0; k < phases; k++)
        split->rho[k] = fp_exp(split->ln_delta[k]) *
                        fp_recip(fp_reducing_value(system, FP_V_REDUCING, split->x[k]));
}

/* Set `x`, `p` and the balance after a step. `last` is the last phase before that step, and gives
 * the pressure to first order. */
FP_INLINE void fp_split_finish(const fp_system *system, int phases, const fp_vec *z,
                               const fp_targets *targets, const fp_phase *last, fp_balance *balance,
                               fp_split *split)
{
    const int k = phases - 1;
    fp_split_pin(targets, split);
    fp_split_balance(system, phases, z, split, balance);
    if (targets->variable[0] == FP_P) {
        split->p = targets->target[0];
        return;
    }
    const fp_alpha *a = &last->alpha;
    fp_vec rise = split->ln_delta[k] - last->ln_delta; /* of ln delta, and then of ln rho */
    fp_vec Z = 1.0 + a->d + a->dd * rise - a->dt * ((split->T - last->T) * fp_recip(last->T));
    for (int j = 0; j < system->components; j++) {
        Z += (split->x[k][j] - last->x[j]) * (last->mu_d[j] - last->delta_by_n[j] * a->dd);
        rise -= (split->x[k][j] - last->x[j]) * last->delta_by_n[j];
    }
    split->p = Z * last->rho * fp_exp(rise) * system->R * split->T;
}

#endif
