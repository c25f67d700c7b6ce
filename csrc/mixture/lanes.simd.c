#include "mixture/lanes.h"

#include "mixture/trials.h"

/* An fp_phase is a row of vectors, so at width 1 it is a row of as many doubles. */
#define PLACE(member) (offsetof(fp_phase, member) / sizeof(fp_vec))
enum { PHASE_LENGTH = sizeof(fp_phase) / sizeof(fp_vec) };

FP_INLINE void copy_lane(const fp_phase *from, int lane, size_t first, int count, double *to)
{
    const double *lanes = (const double *)from + lane;
    for (size_t k = first; k < first + (size_t)count; k++)
        to[k] = lanes[k * FP_WIDTH];
}

static void evaluate(const fp_system *system, int count, void *phases)
{
    const int n = system->components;
    for (int first = 0; first < count; first += FP_WIDTH) {
        double *plain = (double *)phases + first * PHASE_LENGTH;
        const int lanes = count - first < FP_WIDTH ? count - first : FP_WIDTH;
        fp_phase phase;
        phase.T = fp_splat(plain[PLACE(T)]);
        phase.ln_delta = fp_splat(plain[PLACE(ln_delta)]);
        for (int i = 0; i < n; i++)
            phase.x[i] = fp_splat(plain[PLACE(x) + i]);
        for (int lane = 1; lane < lanes; lane++) {
            const fp_mask own = fp_within(fp_lanes(), lane, lane);
            const double *given = plain + lane * PHASE_LENGTH;
            phase.ln_delta = fp_select(own, fp_splat(given[PLACE(ln_delta)]), phase.ln_delta);
            for (int i = 0; i < n; i++)
                phase.x[i] = fp_select(own, fp_splat(given[PLACE(x) + i]), phase.x[i]);
        }
        fp_phases_evaluate(system, 1, true, &phase);
        for (int lane = 0; lane < lanes; lane++, plain += PHASE_LENGTH) {
            copy_lane(&phase, lane, PLACE(rho), (int)(PLACE(delta_by_n) - PLACE(rho)) + n, plain);
            copy_lane(&phase, lane, PLACE(mu), n, plain);
            copy_lane(&phase, lane, PLACE(mu_d), n, plain);
            copy_lane(&phase, lane, PLACE(mu_t), n, plain);
            copy_lane(&phase, lane, PLACE(mu_by_n), n * n, plain);
        }
    }
}

/* Whether p rises at each of some densities from `from` to `to`. */
static bool rises_between(const fp_system *system, const fp_composition *composition, double T,
                          double from, double to)
{
    enum { POINTS = 16, VECTORS = POINTS / FP_WIDTH < FP_BATCH ? POINTS / FP_WIDTH : FP_BATCH };
    for (int first = 0; first < POINTS; first += VECTORS * FP_WIDTH) {
        fp_vec Ts[VECTORS], rho[VECTORS];
        fp_pressure at[VECTORS];
        for (int v = 0; v < VECTORS; v++) {
            Ts[v] = fp_splat(T);
            rho[v] = from + (to - from) / POINTS * (fp_lanes() + (double)(first + v * FP_WIDTH));
        }
        fp_homogeneous_pressure(system, VECTORS, composition, 0, Ts, rho, at);
        for (int v = 0; v < VECTORS; v++)
            if (fp_any(fp_not(fp_above(at[v].dp_drho, 0.0))))
                return false;
    }
    return true;
}

static bool is_on_branch(const fp_system *system, const double *x, double T, double rho)
{
    fp_composition composition;
    for (int i = 0; i < system->components; i++)
        composition.x[i] = fp_splat(x[i]);
    fp_compose(system, &composition);
    const fp_vec tau = composition.reducing[FP_T_REDUCING] * (1 / T);
    const fp_vec dense = fp_dense_end(tau), thin = fp_thin_end(tau);
    const double v_r = FP_LANE(composition.reducing[FP_V_REDUCING], 0), delta = rho * v_r;
    const double dense_end = FP_LANE(dense, 0) / v_r;
    if (rho > 0.87 * dense_end || delta < FP_LANE(thin, 0))
        return true;
    return rises_between(system, &composition, T, rho, delta > 1 ? dense_end : 0) ||
           rises_between(system, &composition, T, rho, delta > 1 ? 0 : dense_end);
}

FP_DEFINE_FOR_ARRAY_TARGET(fp_lane_kernels, fp_mixture_lanes,
                           {fp_settle_trials, evaluate, is_on_branch});
