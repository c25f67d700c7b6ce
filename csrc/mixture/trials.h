/* Move trial phases to minima of the tangent-plane distance (Michelsen 1982), one in each lane.
 *
 * Each iteration evaluates a trial once. It takes one of Newton's steps toward the density at the
 * given pressure. If that step is short it moves the composition too: twice by successive
 * substitution, and from then on by Newton's method. */
#ifndef FP_MIXTURE_TRIALS_H
#define FP_MIXTURE_TRIALS_H

#include "mixture/branch.h"
#include "mixture/lanes.h"
#include "mixture/linear.h"
#include "mixture/phase.h"
#include "mixture/reducing.h"

enum { TRIAL_ITERATIONS = 80, TRIAL_RESTARTS = 5, TRIAL_SUBSTITUTIONS = 2 };

/* A vector of trials. Their x and ln delta are those of `phase`. */
typedef struct {
    fp_vec ln_K[FP_MOST_COMPONENTS], potential[FP_MOST_COMPONENTS];
    fp_vec distance, fate, restarts, moves;
    /* The lowest point so far, if it is under the tangent plane. It proves instability even if the
     * trial then loses its way. */
    struct {
        fp_vec distance, ln_delta, ln_K[FP_MOST_COMPONENTS], potential[FP_MOST_COMPONENTS];
    } lowest;
    fp_mask is_active, is_liquid;
    fp_mask is_fresh; /* it has come from the end of its branch, with no change of composition */
    fp_phase phase;
} trial_lanes;

/* Shift ln K so that the fractions z K sum to 1, and set them. */
FP_INLINE void trials_normalise(const fp_trial_task *task, fp_vec *ln_K, fp_vec *x)
{
    const int n = task->system->components;
    fp_vec sum = fp_splat(0.0);
    for (int i = 0; i < n; i++)
        sum += x[i] = task->z[i] * fp_exp(ln_K[i]);
    const fp_vec inverse = fp_recip(sum), shift = fp_log(sum);
    for (int i = 0; i < n; i++) {
        x[i] *= inverse;
        ln_K[i] -= shift;
    }
}

/* The ln delta from which a search on each lane's branch starts. */
FP_INLINE fp_vec trials_start(const fp_trial_task *task, const trial_lanes *trials, fp_vec tau,
                              fp_vec v_reducing)
{
    const fp_vec ideal = task->p / (task->system->R * task->T) * v_reducing;
    return fp_log(fp_select(trials->is_liquid, fp_dense_end(tau) * (1.0 + 0.03 * trials->restarts),
                            fp_min(ideal, fp_thin_end(tau))));
}

FP_INLINE void trials_load(const fp_trial_task *task, int lanes, const fp_trial *trial,
                           trial_lanes *trials)
{
    const fp_system *system = task->system;
    fp_phase *phase = &trials->phase;
    fp_vec is_liquid = fp_splat(0.0), ln_delta = is_liquid;
    for (int lane = 0; lane < FP_WIDTH; lane++) {
        const fp_trial *own = trial + (lane < lanes ? lane : 0);
        for (int i = 0; i < system->components; i++)
            FP_LANE(trials->ln_K[i], lane) = own->ln_K[i];
        FP_LANE(ln_delta, lane) = own->ln_delta;
        FP_LANE(is_liquid, lane) = own->is_liquid;
    }
    trials_normalise(task, trials->ln_K, phase->x);
    memset(trials->potential, 0, (size_t)system->components * sizeof(fp_vec));
    trials->restarts = trials->moves = trials->lowest.distance = fp_splat(0.0);
    trials->distance = fp_splat(INFINITY);
    trials->fate = fp_splat(FP_TRIAL_LOST);
    trials->is_active = fp_below(fp_lanes(), lanes);
    trials->is_liquid = fp_above(is_liquid, 0.5);
    trials->is_fresh = fp_not(fp_is_number(ln_delta));
    if (fp_any(trials->is_fresh)) {
        const fp_vec tau = fp_reducing_value(system, FP_T_REDUCING, phase->x) * (1 / task->T);
        const fp_vec v_reducing = fp_reducing_value(system, FP_V_REDUCING, phase->x);
        ln_delta =
            fp_select(trials->is_fresh, trials_start(task, trials, tau, v_reducing), ln_delta);
    }
    phase->ln_delta = ln_delta;
    phase->T = fp_splat(task->T);
}

FP_INLINE void trials_store(const fp_trial_task *task, int lanes, const trial_lanes *trials,
                            fp_trial *trial)
{
    for (int lane = 0; lane < lanes; lane++, trial++) {
        for (int i = 0; i < task->system->components; i++) {
            trial->ln_K[i] = FP_LANE(trials->ln_K[i], lane);
            trial->x[i] = FP_LANE(trials->phase.x[i], lane);
            trial->potential[i] = FP_LANE(trials->potential[i], lane);
        }
        trial->ln_delta = FP_LANE(trials->phase.ln_delta, lane);
        trial->distance = FP_LANE(trials->distance, lane);
        trial->fate = (fp_trial_fate)FP_LANE(trials->fate, lane);
        const double lowest = FP_LANE(trials->lowest.distance, lane);
        if (lowest < 0 && lowest < trial->distance - 1e-6) {
            for (int i = 0; i < task->system->components; i++) {
                trial->ln_K[i] = FP_LANE(trials->lowest.ln_K[i], lane);
                trial->x[i] = task->z[i] * exp(trial->ln_K[i]);
                trial->potential[i] = FP_LANE(trials->lowest.potential[i], lane);
            }
            trial->ln_delta = FP_LANE(trials->lowest.ln_delta, lane);
            trial->distance = lowest, trial->fate = FP_TRIAL_LOST;
        }
        trial->is_liquid = trial->ln_delta > 0;
    }
}

/* Newton's step in ln delta, within safe limits. `is_off` gets the lanes that have left their
 * branch, or are about to. */
FP_INLINE fp_vec trials_density_step(const fp_trial_task *task, const fp_phase *phase,
                                     fp_vec wanted_Z, fp_mask *is_off)
{
    const fp_vec Z = 1.0 + phase->alpha.d, slope = Z + phase->alpha.dd, delta = phase->delta;
    const fp_mask is_gas = fp_lt(phase->alpha.dd, Z) & fp_above(Z, 0.0);
    const fp_vec step =
        fp_select(is_gas, Z * fp_log(wanted_Z * fp_recip(Z)), wanted_Z - Z) * fp_recip(slope);
    const fp_vec up = fp_clamp(0.15 * fp_recip(delta), 0.15, 2.0);
    const fp_vec down =
        fp_select(fp_below(delta, 0.6), fp_splat(-30.0),
                  fp_select(fp_below(phase->tau, 0.95), fp_splat(-0.7), fp_splat(-0.2)));
    const fp_vec limited = fp_min(fp_max(step, down), up);
    *is_off = fp_not(fp_above(slope, 0.0));
    const fp_vec tau =
        fp_min(phase->tau, 1.05 / task->T * fp_mean_critical_T(task->system, phase->x));
    if (!task->enters_loops)
        *is_off |= fp_is_among_loops(tau, delta) | fp_is_among_loops(tau, delta * fp_exp(limited)) |
                   (fp_above(tau, 1.1) & fp_below(delta, 1.0) & fp_not(fp_within(Z, 0.1, 1.05)));
    return limited;
}

/* The change of ln K that zeroes the residuals, to first order at constant pressure:
 * (1 + x_j n dln(phi_i)/dn_j) change = -residual. */
FP_INLINE fp_mask trials_newton(int n, const fp_phase *phase, const fp_vec *residual,
                                fp_vec *change)
{
    fp_vec matrix[FP_MOST_COMPONENTS * (FP_MOST_COMPONENTS + 1)];
    const fp_vec compliance = fp_recip(1.0 + phase->alpha.d + phase->alpha.dd);
    for (int i = 0; i < n; i++) {
        fp_vec *row = matrix + i * (n + 1);
        const fp_vec volume = (1.0 + phase->mu_d[i]) * compliance; /* partial, over the molar */
        for (int j = 0; j < n; j++)
            row[j] =
                phase->x[j] * (phase->mu_by_n[i * n + j] + 1.0 - volume * (1.0 + phase->mu_d[j]));
        row[i] += 1.0;
        row[n] = -residual[i];
    }
    return fp_linear_descend(n, matrix, change);
}

/* The square of the distance to the nearest known phase. */
FP_INLINE fp_vec trials_nearest(const fp_trial_task *task, const trial_lanes *trials)
{
    fp_vec nearest = fp_splat(INFINITY);
    for (const fp_trial *known = task->known_phase; known < task->known_phase + task->known;
         known++) {
        const fp_vec gap = trials->phase.ln_delta - known->ln_delta;
        fp_vec sum = gap * gap;
        for (int i = 0; i < task->system->components; i++)
            sum += (trials->phase.x[i] - known->x[i]) * (trials->ln_K[i] - known->ln_K[i]);
        nearest = fp_min(sum, nearest);
    }
    return nearest;
}

/* Hold a dense liquid's step to 0.1 in any one fraction. `ln_K` and `x` are where it would end. */
FP_INLINE void trials_shorten(const fp_trial_task *task, const trial_lanes *trials, fp_vec *ln_K,
                              fp_vec *x)
{
    const fp_phase *phase = &trials->phase;
    fp_vec longest = fp_splat(0.1);
    for (int i = 0; i < task->system->components; i++)
        longest = fp_max(longest, fp_abs(x[i] - phase->x[i]));
    const fp_mask is_long = fp_above(longest, 0.1) & fp_above(phase->delta, 2.5);
    for (int i = 0; i < task->system->components; i++)
        if (task->z[i] > 0) {
            const fp_vec near = phase->x[i] + 0.1 * fp_recip(longest) * (x[i] - phase->x[i]);
            x[i] = fp_select(is_long, near, x[i]);
            ln_K[i] = fp_select(is_long, fp_log(near * (1 / task->z[i])), ln_K[i]);
        }
}

/* Move the composition in the lanes of `moves`, and the density with it. */
FP_INLINE void trials_move(const fp_trial_task *task, trial_lanes *trials, fp_mask moves,
                           fp_mask by_newton, fp_vec density_step)
{
    const int n = task->system->components;
    fp_phase *phase = &trials->phase;
    fp_vec residual[FP_MOST_COMPONENTS], change[FP_MOST_COMPONENTS], mean = fp_splat(0.0);
    for (int i = 0; i < n; i++)
        mean +=
            phase->x[i] * (residual[i] = trials->ln_K[i] + trials->potential[i] - task->plane[i]);
    for (int i = 0; i < n; i++)
        change[i] = -(residual[i] -= mean);
    fp_mask is_convex = fp_all_lanes(false);
    if (fp_any(by_newton))
        is_convex = by_newton & trials_newton(n, phase, residual, change);
    fp_vec square = fp_splat(0.0), size = fp_abs(density_step);
    for (int i = 0; i < n; i++) {
        change[i] = fp_select(by_newton, change[i], -residual[i]);
        square += phase->x[i] * change[i] * change[i];
        if (task->z[i] > 0)
            size = fp_max(size, fp_abs(change[i]));
    }
    const fp_vec slope = 1.0 + phase->alpha.d + phase->alpha.dd, compliance = fp_recip(slope);
    fp_vec ln_K[FP_MOST_COMPONENTS], x[FP_MOST_COMPONENTS], swell = fp_splat(0.0);
    for (int i = 0; i < n; i++)
        swell +=
            phase->x[i] * change[i] * (phase->delta_by_n[i] - (1.0 + phase->mu_d[i]) * compliance);
    /* Newton's step is held to 0.4 in the mean ln x, and to 0.2 in a dense phase's ln delta. */
    const fp_vec excess =
        fp_max(2.5 * fp_sqrt(square), 5.0 * fp_min(phase->delta, fp_splat(1.0)) * fp_abs(swell));
    const fp_vec length =
        fp_select(by_newton, fp_recip(fp_max(excess, fp_splat(1.0))), fp_splat(1.0));
    for (int i = 0; i < n; i++)
        ln_K[i] = trials->ln_K[i] + length * change[i];
    trials_normalise(task, ln_K, x);
    if (task->is_cautious)
        trials_shorten(task, trials, ln_K, x);

    const fp_vec before = trials_nearest(task, trials);
    swell = fp_splat(0.0);
    for (int i = 0; i < n; i++) {
        swell +=
            (x[i] - phase->x[i]) * (phase->delta_by_n[i] - (1.0 + phase->mu_d[i]) * compliance);
        trials->ln_K[i] = fp_select(moves, ln_K[i], trials->ln_K[i]);
        phase->x[i] = fp_select(moves, x[i], phase->x[i]);
    }
    const fp_vec limit = fp_select(fp_below(phase->delta, 0.3), fp_splat(1.0), fp_splat(0.2));
    phase->ln_delta += fp_select(moves, fp_min(fp_max(swell, -limit), limit), fp_splat(0.0));
    const fp_vec after = trials_nearest(task, trials);

    /* What is left of the distance is about the square of the step. */
    const fp_mask is_settled =
        moves & is_convex &
        (fp_below(size, 1e-7) |
         (fp_below(size, 0.02) & fp_lt(size * size, 1e-3 * fp_abs(trials->distance))));
    const fp_mask is_known = moves & (fp_below(after, 1e-9) | (is_convex & fp_below(before, 0.01) &
                                                               fp_lt(after, 0.003 * before)));
    trials->fate = fp_select(is_settled, fp_splat(FP_TRIAL_SETTLED), trials->fate);
    trials->fate = fp_select(is_known, fp_splat(FP_TRIAL_KNOWN), trials->fate);
    trials->is_active &= fp_not(is_settled | is_known);
    trials->moves += fp_select(moves, fp_splat(1.0), fp_splat(0.0));
    trials->is_fresh &= fp_not(moves);
    trials->is_liquid = (moves & fp_above(phase->delta, 1.0)) | (fp_not(moves) & trials->is_liquid);
}

FP_INLINE void trials_keep_lowest(int n, fp_mask is_close, trial_lanes *trials)
{
    __typeof__(trials->lowest) *lowest = &trials->lowest;
    const fp_mask is_lower = is_close & fp_lt(trials->distance, lowest->distance - 1e-6);
    if (!fp_any(is_lower))
        return;
    if (!fp_any(fp_below(lowest->distance, 0.0)))
        memset(lowest, 0, sizeof *lowest);
    lowest->distance = fp_select(is_lower, trials->distance, lowest->distance);
    lowest->ln_delta = fp_select(is_lower, trials->phase.ln_delta, lowest->ln_delta);
    for (int i = 0; i < n; i++) {
        lowest->ln_K[i] = fp_select(is_lower, trials->ln_K[i], lowest->ln_K[i]);
        lowest->potential[i] = fp_select(is_lower, trials->potential[i], lowest->potential[i]);
    }
}

FP_INLINE void trials_iterate(const fp_trial_task *task, trial_lanes *trials)
{
    const fp_system *system = task->system;
    fp_phase *phase = &trials->phase;
    const fp_mask by_newton =
        trials->is_active & fp_above(trials->moves, TRIAL_SUBSTITUTIONS - 0.5);
    fp_phases_evaluate(system, 1, fp_any(by_newton), phase);

    fp_mask is_off;
    const fp_vec wanted_Z = task->p / (system->R * task->T) * fp_recip(phase->rho);
    const fp_vec step = trials_density_step(task, phase, wanted_Z, &is_off);
    is_off &= trials->is_active;
    const fp_mask is_on = trials->is_active & fp_not(is_off);

    /* (a + p v)/(R T) is least at the right density, so this is never below the true distance. */
    fp_vec distance = wanted_Z - 1.0 - phase->alpha.d;
    for (int i = 0; i < system->components; i++) {
        const fp_vec potential = phase->ln_rho + phase->mu[i];
        distance +=
            phase->x[i] * (trials->ln_K[i] + potential - (task->plane ? task->plane[i] : 0));
        trials->potential[i] =
            fp_select(is_on, potential + (1.0 + phase->mu_d[i]) * step, trials->potential[i]);
    }
    trials->distance =
        fp_select(is_off, fp_splat(INFINITY), fp_select(is_on, distance, trials->distance));
    phase->ln_delta += fp_select(is_on, step, fp_splat(0.0));

    if (fp_any(is_off)) {
        trials->is_liquid ^= is_off & trials->is_fresh;
        trials->is_fresh |= is_off;
        trials->restarts += fp_select(is_off, fp_splat(1.0), fp_splat(0.0));
        trials->is_active &= fp_below(trials->restarts, TRIAL_RESTARTS + 0.5);
        const fp_vec start =
            trials_start(task, trials, phase->tau, phase->delta * fp_recip(phase->rho));
        phase->ln_delta = fp_select(is_off, start, phase->ln_delta);
    }
    if (!task->plane) {
        const fp_mask is_settled = is_on & fp_below(fp_abs(step), 1e-8);
        trials->fate = fp_select(is_settled, fp_splat(FP_TRIAL_SETTLED), trials->fate);
        trials->is_active &= fp_not(is_settled);
        return;
    }
    const fp_mask moves = is_on & fp_below(fp_abs(step) * fp_clamp(phase->delta, 0.15, 1.0), 0.05);
    trials_keep_lowest(system->components, moves, trials);
    if (fp_any(moves))
        trials_move(task, trials, moves, by_newton & moves, step);
}

FP_OUTLINE void fp_settle_trials(const fp_trial_task *task, int count, fp_trial *trial)
{
    for (int first = 0; first < count; first += FP_WIDTH) {
        const int lanes = count - first < FP_WIDTH ? count - first : FP_WIDTH;
        trial_lanes trials;
        trials_load(task, lanes, trial + first, &trials);
        for (int k = 0; k < TRIAL_ITERATIONS && fp_any(trials.is_active); k++)
            trials_iterate(task, &trials);
        trials_store(task, lanes, &trials, trial + first);
    }
}

#endif
