#include "flash/metastable_outline.h"

#include "equilibrium/point.h"
#include "equilibrium/spinodal.h"

/* The sides of the polygon on each of the two curves, and on the isotherm. */
enum { ON_CURVE = 128, ON_ISOTHERM = 32, SIDES = 2 * ON_CURVE + ON_ISOTHERM };
enum { FIRST_SLOT = 12 }; /* in the fluid's cache: one for each phase, after the charts */

/* A near miss passes within this share of a side's length of its end. */
#define NEAR_MISS 0.3

/* Every variable but Q at each corner, as `measure` gives it. The first and the last corner are the
 * critical point. `bend` is the distance from halfway between a corner's neighbours, which is four
 * times the error of a straight side. It is 0 where two parts of the outline meet. */
typedef struct {
    double at[FP_Q][SIDES + 1], bend[FP_Q][SIDES + 1];
    bool contracts; /* whether any state inside does, on heating */
} outline;

/* A liquid's pressure may be negative. */
static bool is_logarithmic(fp_side side, fp_variable variable)
{
    return variable == FP_D || (variable == FP_P && side == FP_VAPOUR);
}

static double measure(fp_side side, fp_variable variable, double value)
{
    return is_logarithmic(side, variable) ? fp_log(value) : value;
}

static fp_outline_part part_of(int k)
{
    return k < ON_CURVE                 ? FP_ON_SATURATION_LINE
           : k < ON_CURVE + ON_ISOTHERM ? FP_ON_COLDEST_ISOTHERM
                                        : FP_ON_SPINODAL;
}

static void set_corner(const fp_fluid *fluid, fp_side side, int k, double T, double rho, outline *o)
{
    const fp_thermo e = fp_point(fluid, T, rho);
    for (fp_variable variable = FP_T; variable < FP_Q; variable++)
        o->at[variable][k] = measure(side, variable, fp_gradient_of(variable, &e, T, rho).value);
}

/* The density at which the phase ends: its spinodal, or where cv first falls to zero. */
static double last_density(const fp_fluid *fluid, double T, fp_side side, double saturated,
                           outline *o)
{
    enum { STEPS = 8, HALVINGS = 16 };
    const double spinodal = fp_spinodal_density(fluid, T, side);
    for (int k = 1; k <= STEPS; k++) {
        double past = fp_weighted_mean((double)k / STEPS, saturated, spinodal);
        const fp_thermo e = fp_point(fluid, T, past);
        o->contracts |= e.T_dp_dT_over_rho <= 0;
        if (e.cv > 0)
            continue;
        double inside = fp_weighted_mean((k - 1.0) / STEPS, saturated, spinodal);
        for (int n = 0; n < HALVINGS; n++) {
            const double middle = 0.5 * (inside + past);
            *(fp_point(fluid, T, middle).cv > 0 ? &inside : &past) = middle;
        }
        return past;
    }
    return spinodal;
}

static outline *measure_outline(const fp_fluid *fluid, fp_side side)
{
    outline *o = calloc(1, sizeof *o);
    if (!o)
        return NULL;
    double saturated = NAN, spinodal = NAN;
    for (int k = 0; k <= ON_CURVE; k++) {
        /* The corners crowd toward both ends. */
        const double u = (double)k / ON_CURVE;
        const double T = fp_weighted_mean(u * u * (3 - 2 * u), fluid->Tc, fluid->T_min);
        const fp_saturation tie_line = fp_tie_line(fluid, T, side);
        saturated = tie_line.rho[side];
        spinodal = k ? last_density(fluid, T, side, saturated, o) : saturated;
        set_corner(fluid, side, k, T, saturated, o);
        o->at[FP_P][k] = measure(side, FP_P, tie_line.p); /* which a liquid's rounding can exceed */
        set_corner(fluid, side, SIDES - k, T, spinodal, o);
    }
    for (int k = 1; k < ON_ISOTHERM; k++) {
        const double u = 1 - (double)k / ON_ISOTHERM; /* they crowd toward the spinodal */
        const double ln_rho = fp_weighted_mean(u * u, fp_log(spinodal), fp_log(saturated));
        set_corner(fluid, side, ON_CURVE + k, fluid->T_min, fp_exp_small(ln_rho), o);
    }
    for (fp_variable variable = FP_T; variable < FP_Q; variable++)
        for (int k = 1; k < SIDES; k++)
            if (part_of(k - 1) == part_of(k)) {
                const double *at = o->at[variable] + k;
                o->bend[variable][k] = fabs(at[0] - 0.5 * (at[-1] + at[1]));
            }
    return o;
}

static const outline *outline_of(const fp_fluid *fluid, fp_side side)
{
    fp_cache *cache = fluid->cache;
    return cache->lasts_one_call
               ? NULL
               : FP_ONCE(cache->slot + FIRST_SLOT + side, measure_outline(fluid, side));
}

/* The crossing at a share of the way along side k. */
static struct fp_crossing crossing_at(const outline *o, fp_side side, int k, double share,
                                      fp_variable fixed, fp_variable sought)
{
    const double *x = o->at[fixed] + k, *y = o->at[sought] + k;
    const double x_error = fp_max(o->bend[fixed][k], o->bend[fixed][k + 1]);
    const double y_error = fp_max(o->bend[sought][k], o->bend[sought][k + 1]);
    const double value = y[0] + share * (y[1] - y[0]);
    const double margin = y_error + fabs(y[1] - y[0]) * fp_min(x_error / fabs(x[1] - x[0]), 2);
    if (!is_logarithmic(side, sought))
        return (struct fp_crossing){value, margin, .part = part_of(k)};
    const double low = fp_exp_small(value - margin), high = fp_exp_small(value + margin);
    return (struct fp_crossing){0.5 * (low + high), 0.5 * (high - low), .part = part_of(k)};
}

bool fp_cross_outline(const fp_fluid *fluid, fp_side side, fp_variable fixed, double value,
                      fp_variable sought, fp_crossings *found)
{
    const outline *o = outline_of(fluid, side);
    if (!o)
        return false;
    const double *x = o->at[fixed];
    value = measure(side, fixed, value);
    found->count = 0;
    found->contracts = o->contracts;
    for (int k = 0; k < SIDES; k++) {
        const double offset = value - 0.5 * (x[k] + x[k + 1]), length = x[k + 1] - x[k];
        const bool misses = (value < x[k]) == (value < x[k + 1]);
        if (misses && !(fabs(offset) < (0.5 + NEAR_MISS) * fabs(length)))
            continue;
        if (found->count == FP_MAX_CROSSINGS)
            return false;
        found->crossing[found->count] =
            crossing_at(o, side, k, 0.5 + offset / length, fixed, sought);
        found->crossing[found->count++].is_near_miss = misses;
    }
    return true;
}

/* The values that a variable may take on side k, or close by it. */
static void span_of_side(const outline *o, int k, fp_variable variable, double span[2])
{
    const double *at = o->at[variable] + k, *bend = o->bend[variable] + k;
    const double margin = NEAR_MISS * fabs(at[1] - at[0]) + fp_max(bend[0], bend[1]);
    span[0] = fp_min(at[0], at[1]) - margin;
    span[1] = fp_max(at[0], at[1]) + margin;
}

void fp_span_of_outline(const fp_fluid *fluid, fp_side side, fp_variable fixed, double low,
                        double high, fp_variable sought, double span[2])
{
    const outline *o = outline_of(fluid, side);
    span[0] = o ? INFINITY : -INFINITY;
    span[1] = -span[0];
    low = measure(side, fixed, low);
    high = measure(side, fixed, high);
    for (int k = 0; o && k < SIDES; k++) {
        double x[2], y[2];
        span_of_side(o, k, fixed, x);
        if (x[0] > high || x[1] < low)
            continue;
        span_of_side(o, k, sought, y);
        for (int end = 0; end < 2 && is_logarithmic(side, sought); end++)
            y[end] = fp_exp_small(y[end]);
        span[0] = fp_min(span[0], y[0]);
        span[1] = fp_max(span[1], y[1]);
    }
}
