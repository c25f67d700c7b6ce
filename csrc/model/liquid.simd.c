/* Run an incompressible liquid, one batch of states at a time. */
#include "explicit/liquid_duals.h"
#include "model/columns.h"
#include "properties/derivatives.h"

typedef struct {
    const fp_plan *plan;
    const fp_liquid *liquid;
    const fp_arrays *arrays;
    size_t first; /* state */
    int states, vectors;
    fp_vec T[FP_BATCH], p[FP_BATCH], Q[FP_BATCH];
    fp_vec status[FP_BATCH]; /* why a lane has no state, or 0 */
} batch;

FP_INLINE int lanes_of(const batch *b, int v)
{
    return b->states - v * FP_WIDTH < FP_WIDTH ? b->states - v * FP_WIDTH : FP_WIDTH;
}

FP_INLINE fp_vec load(const batch *b, const fp_column *column, int v)
{
    return fp_column_load(column, b->first + (size_t)v * FP_WIDTH, lanes_of(b, v));
}

/* Newton's method on an isobar along which the variable is monotonic, from the middle of the range.
 * An iterate stays in the range, but the last step does not, and so tells which end was passed.
 * Lanes that are not `open` are left alone; those that do not converge stay open. */
FP_INLINE void iterate(batch *b, fp_variable given, const fp_vec *target, fp_mask *open)
{
    enum { MOST_STEPS = 12 };
    const double low = b->liquid->T_low, high = b->liquid->fits->T_max;
    const double last_step = 1e-8 * b->liquid->T_half; /* the error after it is its square */
    for (int step = 0, any = true; any && step < MOST_STEPS; step++) {
        any = false;
        FP_EACH (v, b->vectors) {
            const fp_vec T = b->T[v];
            const fp_liquid_gradient at = fp_liquid_variable(b->liquid, given, T, b->p[v]);
            const fp_vec next = T - (at.value - target[v]) / at.by_T;
            const fp_vec inside = fp_clamp(next, low, high);
            const fp_mask done = fp_below(fp_abs(inside - T), last_step) & fp_is_number(next);
            b->T[v] = fp_select(open[v], fp_select(done, next, inside), T);
            open[v] &= fp_not(done);
            any |= fp_any(open[v]);
        }
    }
}

/* The lanes that may have several answers, or that Newton's method left, one at a time. */
FP_OUTLINE void search(batch *b, int v, fp_mask lanes, fp_variable given, fp_vec target)
{
    const fp_root_choice choice = b->plan->options.root;
    for (int lane = 0; lane < lanes_of(b, v); lane++) {
        if (!(fp_mask_bits(lanes) >> lane & 1))
            continue;
        fp_liquid_roots roots;
        const int status = fp_liquid_search(b->liquid, given, FP_LANE(b->p[v], lane),
                                            FP_LANE(target, lane), &roots);
        if (!status || (status == FROSTPROP_AMBIGUOUS && choice))
            FP_LANE(b->T[v], lane) = roots.T[choice == FP_LAST_ROOT ? roots.count - 1 : 0];
        else
            FP_LANE(b->status[v], lane) = status;
    }
}

/* T from P and one of D, H and S. */
FP_INLINE void invert(batch *b, fp_variable given, const fp_vec *target)
{
    const fp_liquid *liquid = b->liquid;
    const double p_steady = given != FP_D           ? liquid->p_steady
                            : liquid->density_turns ? -1
                                                    : INFINITY;
    fp_mask open[FP_BATCH], hard[FP_BATCH];
    FP_EACH (v, b->vectors) {
        if (given == FP_D)
            fp_set_status(b->status + v, fp_not(fp_above(target[v], 0.0)), FROSTPROP_BAD_DENSITY);
        const fp_mask valid = fp_not(fp_has_failed(b->status[v]));
        hard[v] = valid & fp_above(b->p[v], p_steady);
        open[v] = valid & fp_not(hard[v]);
        b->T[v] = fp_splat((liquid->T_low + liquid->fits->T_max) / 2);
    }
    if (given == FP_H) /* each gets a loop of its own, without branches */
        iterate(b, FP_H, target, open);
    else if (given == FP_S)
        iterate(b, FP_S, target, open);
    else
        iterate(b, FP_D, target, open);
    FP_EACH (v, b->vectors)
        if (fp_any(hard[v] | open[v]))
            search(b, v, hard[v] | open[v], given, target[v]);
}

FP_INLINE fp_vec read_input(batch *b, int v, int k)
{
    const fp_plan_input *input = b->plan->input + k;
    const fp_vec value = load(b, b->arrays->column + input->column, v) - input->offset;
    fp_set_status(b->status + v, fp_not(fp_is_number(value)), FROSTPROP_NAN_INPUT);
    return value;
}

FP_INLINE void check_p(batch *b, int v)
{
    const double p_max = FP_LIQUID_P_MAX * (b->plan->options.extrapolate ? FP_P_EXTRAPOLATION : 1);
    fp_set_status(b->status + v, fp_below(b->p[v], 0.0), FROSTPROP_P_TOO_LOW);
    fp_set_status(b->status + v, fp_above(b->p[v], p_max * (1 + FP_RANGE_TOLERANCE)),
                  FROSTPROP_P_TOO_HIGH);
}

FP_INLINE void check_T(batch *b, int v)
{
    const double low = b->liquid->T_low, high = b->liquid->fits->T_max;
    fp_set_status(b->status + v, fp_below(b->T[v], low * (1 - FP_RANGE_TOLERANCE)),
                  fp_liquid_too_cold(b->liquid));
    fp_set_status(b->status + v, fp_above(b->T[v], high * (1 + FP_RANGE_TOLERANCE)),
                  FROSTPROP_T_TOO_HIGH);
    b->T[v] = fp_clamp(b->T[v], low, high);
}

/* The saturated liquid at T. */
FP_INLINE void saturate(batch *b, int v, fp_vec Q)
{
    const fp_liquid *liquid = b->liquid;
    fp_set_status(b->status + v, fp_above(fp_abs(Q), FP_RANGE_TOLERANCE), FROSTPROP_BAD_QUALITY);
    fp_set_status(b->status + v, fp_not(fp_above(b->T[v], liquid->fits->T_boiling)),
                  FROSTPROP_BELOW_TRIPLE);
    b->p[v] = fp_liquid_fit(liquid, &liquid->vapour_pressure, b->T[v]);
    b->Q[v] = fp_splat(0.0);
}

FP_INLINE void solve(batch *b)
{
    const fp_variable given = (fp_variable)fp_plan_quantity(b->plan, 1);
    fp_vec second[FP_BATCH];
    FP_EACH (v, b->vectors) {
        b->status[v] = fp_splat(0.0);
        const fp_vec first = read_input(b, v, 0);
        second[v] = read_input(b, v, 1);
        fp_set_status(b->status + v,
                      fp_not(fp_below(fp_max(fp_abs(first), fp_abs(second[v])), INFINITY)),
                      FROSTPROP_INFINITE_INPUT);
        b->p[v] = first;
        b->T[v] = given == FP_Q ? first : second[v];
        b->Q[v] = fp_splat(FP_ONE_PHASE);
        if (given != FP_Q)
            check_p(b, v);
    }
    if (given != FP_T && given != FP_Q)
        invert(b, given, second);
    const fp_imposed phase = b->plan->options.phase;
    FP_EACH (v, b->vectors) {
        check_T(b, v);
        if (given == FP_Q) {
            saturate(b, v, second[v]);
            continue;
        }
        fp_set_status(b->status + v, fp_liquid_boils(b->liquid, b->T[v], b->p[v]),
                      FROSTPROP_BOILING);
        if (phase && phase != (b->liquid->fits->is_gas ? FP_AS_GAS : FP_AS_LIQUID))
            fp_set_status(b->status + v, fp_all_lanes(true), FROSTPROP_WRONG_PHASE);
    }
}

FP_INLINE void read_solved(batch *b)
{
    FP_EACH (v, b->vectors) {
        fp_vec value[FP_VARIABLES];
        const fp_column *column = b->arrays->column;
#define READ(name, variable) value[variable] = load(b, column++, v);
        FP_STATE_MEMBERS(READ)
#undef READ
        b->T[v] = value[FP_T], b->p[v] = value[FP_P], b->Q[v] = value[FP_Q];
        b->status[v] = fp_splat(0.0);
        fp_set_status(b->status + v, fp_not(fp_is_number(b->T[v])), FROSTPROP_NAN_INPUT);
    }
}

/* H, S, U, G or the Helmholtz energy, on the caller's reference state. */
FP_OUTLINE fp_vec caloric(const batch *b, int v, fp_quantity quantity)
{
    const fp_vec T = b->T[v], p = b->p[v];
    fp_vec s = fp_splat(0.0);
    if (quantity != FP_OF_H && quantity != FP_OF_U)
        s = fp_liquid_variable(b->liquid, FP_S, T, p).value + b->plan->reference.s;
    if (quantity == FP_OF_S)
        return s;
    const fp_vec g = fp_liquid_variable(b->liquid, FP_H, T, p).value + b->plan->reference.h - T * s;
    return quantity == FP_OF_H || quantity == FP_OF_G ? g
                                                      : g - p * fp_liquid_volume_at(b->liquid, T).v;
}

/* The model has no vapour, so Q can only be held. `*cause` is as in output_of. */
FP_OUTLINE fp_vec derivative(const batch *b, int v, frostprop_key key, fp_vec *cause)
{
    const fp_derivative d = fp_derivative_of(key);
    const fp_vec T = b->T[v];
    *cause = fp_splat(FROSTPROP_NOT_GIVEN);
    if (isnan(fp_molar_factor(b->plan->model, key)) ||
        (d.flags & FP_QUALITY && !d.is_along && !d.follows_phase))
        return fp_splat(NAN);
    fp_dual field[FP_KEY_FIELDS];
    fp_mask has_fits = fp_all_lanes(true);
    for (int k = 0; k <= 2 * d.order; k++) {
        const bool is_held = k == 2 || k == 4;
        if (!fp_liquid_has_dual(d.field[k]) ||
            (!is_held && fp_quantities[d.field[k]].flags & FP_QUALITY))
            return fp_splat(NAN);
        field[k] = fp_liquid_dual(b->liquid, d.field[k], T, b->p[v], b->plan->reference.s);
        if (fp_transport_needs(d.field[k]))
            has_fits &= fp_is_number(field[k].value);
        if (fp_transport_needs(d.field[k]) & FP_NEEDS_VISCOSITY)
            has_fits &= fp_not(fp_above(T, b->liquid->viscosity_T_max));
    }
    *cause = fp_splat(0.0);
    fp_set_status(cause, fp_below(b->Q[v], 0.0) & fp_all_lanes(d.needs_saturation),
                  FROSTPROP_NEEDS_SATURATION);
    fp_set_status(cause, fp_not(has_fits), FROSTPROP_NO_MODEL);
    const fp_mask refused = fp_has_failed(*cause);
    fp_set_status(cause, fp_all_lanes(true), FROSTPROP_UNDEFINED);
    return fp_select(refused, fp_splat(NAN), fp_derivative_of_duals(d.order, field));
}

/* Some fits pass through zero in a corner of their range. They have no value beyond. */
FP_OUTLINE fp_vec positive(const fp_liquid *liquid, const fp_fit_in_T *fit, fp_vec T)
{
    const fp_vec value = fp_liquid_fit(liquid, fit, T);
    return fp_select(fp_above(value, 0.0), value, fp_splat(NAN));
}

FP_INLINE fp_vec viscosity(const fp_liquid *liquid, fp_vec T)
{
    return fp_select(fp_above(T, liquid->viscosity_T_max), fp_splat(NAN),
                     positive(liquid, &liquid->viscosity, T));
}

/* An output that is no input. `*cause` gets the status for the lanes where it is not finite. */
FP_INLINE fp_vec output_of(const batch *b, int v, frostprop_key key, fp_vec *cause)
{
    const fp_liquid *liquid = b->liquid;
    const fp_quantity quantity = fp_key_quantity(key, 0);
    const fp_vec T = b->T[v];
    if (fp_key_form(key) || key == FP_OF_PSEUDO_LATENT_HEAT)
        return fp_defined_value(key, derivative(b, v, fp_defining_key(key), cause),
                                positive(liquid, &liquid->density, T));
    *cause = fp_splat(key < FP_MOLAR && fp_key_flags(key) & FP_TRANSPORT ? FROSTPROP_NO_MODEL
                                                                         : FROSTPROP_NOT_GIVEN);
    if (key >= FP_MOLAR)
        return fp_splat(NAN);
#define FIT(member) positive(liquid, &liquid->member, T)
    switch (quantity) {
    case FP_OF_T:
        return T;
    case FP_OF_P:
        return b->p[v];
    case FP_OF_D:
        return FIT(density);
    case FP_OF_Q:
        return b->Q[v];
    case FP_OF_CP:
    case FP_OF_CV:
        return FIT(heat_capacity);
    case FP_OF_PHASE:
        return fp_select(fp_below(b->Q[v], 0.0),
                         fp_splat(liquid->fits->is_gas ? FP_PHASE_GAS : FP_PHASE_LIQUID),
                         fp_splat(FP_PHASE_TWO_PHASE));
    case FP_OF_EXPANSIVITY: {
        const fp_liquid_volume at = fp_liquid_volume_at(liquid, T);
        return at.rho * at.v_T;
    }
    case FP_OF_VISCOSITY:
        return viscosity(liquid, T);
    case FP_OF_KINEMATIC_VISCOSITY:
        return viscosity(liquid, T) / FIT(density);
    case FP_OF_CONDUCTIVITY:
        return FIT(conductivity);
    case FP_OF_THERMAL_DIFFUSIVITY:
        return FIT(conductivity) / (FIT(density) * FIT(heat_capacity));
    case FP_OF_PRANDTL:
        return viscosity(liquid, T) * FIT(heat_capacity) / FIT(conductivity);
    default:
        if (quantity <= FP_OF_HELMHOLTZ)
            return caloric(b, v, quantity);
        return fp_splat(fp_key_flags(key) & FP_CONSTANT ? fp_constant(b->plan->model, quantity)
                                                        : NAN);
    }
#undef FIT
}

/* Write every output, and add their statuses to the lanes'. */
FP_INLINE void write_outputs(batch *b)
{
    fp_mask valid[FP_BATCH];
    FP_EACH (v, b->vectors)
        valid[v] = fp_not(fp_has_failed(b->status[v]));
    for (size_t k = 0; k < b->plan->outputs; k++) {
        const frostprop_key key = b->plan->output[k];
        const fp_column *echo = fp_plan_echo(b->plan, b->arrays, key);
        FP_EACH (v, b->vectors) {
            fp_vec cause = fp_splat(0.0);
            const fp_vec value = echo ? load(b, echo, v) : output_of(b, v, key, &cause);
            const fp_mask finite = fp_below(fp_abs(value), INFINITY);
            b->status[v] = fp_select(finite | fp_has_failed(b->status[v]), b->status[v], cause);
            fp_output_store(b->arrays, b->first + (size_t)v * FP_WIDTH, lanes_of(b, v), k,
                            fp_select(valid[v] & finite, value, fp_splat(NAN)));
        }
    }
}

static int run(const fp_plan *plan, const fp_arrays *arrays)
{
    enum { MOST_STATES = FP_BATCH * FP_WIDTH };
    int first_status = FROSTPROP_OK;
    batch b;
    b.plan = plan, b.liquid = plan->model->data, b.arrays = arrays;
    if (isnan(b.liquid->x))
        return FROSTPROP_BAD_FRACTION;
    if (arrays->statuses)
        memset(arrays->statuses, FROSTPROP_OK, arrays->states);
    for (b.first = 0; b.first < arrays->states; b.first += MOST_STATES) {
        const size_t left = arrays->states - b.first;
        b.states = left < MOST_STATES ? (int)left : MOST_STATES;
        b.vectors = (b.states + FP_WIDTH - 1) / FP_WIDTH;
        if (plan->inputs)
            solve(&b);
        else
            read_solved(&b);
        write_outputs(&b);
        FP_EACH (v, b.vectors)
            for (int lane = 0; fp_any(fp_has_failed(b.status[v])) && lane < lanes_of(&b, v);
                 lane++) {
                const int status = (int)FP_LANE(b.status[v], lane);
                first_status = first_status ? first_status : status;
                if (arrays->statuses)
                    arrays->statuses[b.first + (size_t)(v * FP_WIDTH + lane)] = (uint8_t)status;
            }
    }
    return first_status;
}

FP_DEFINE_FOR_TARGET(fp_runner, fp_liquid_runners, {run});
