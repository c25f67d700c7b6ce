/* What the key of a derivative asks for, and in which states that has a meaning. */
#ifndef FP_PROPERTIES_DERIVATIVE_KEY_H
#define FP_PROPERTIES_DERIVATIVE_KEY_H

#include "properties/key.h"
#include "properties/status.h"

typedef struct {
    int order;
    fp_quantity field[FP_KEY_FIELDS]; /* as in the key; along saturation, Q is what is held */
    int flags;                        /* the union of the fields' */
    int depth;     /* the order of eos/slopes.h that one phase must be known to */
    bool is_local; /* some field has no value inside the dome */
    bool needs_saturation;
    bool is_along; /* the quality is held throughout, so a saturated phase stays saturated */
    /* It is a first derivative that names no second phase, taken again at constant quality. */
    bool follows_phase;
} fp_derivative;

FP_INLINE fp_derivative fp_derivative_of(frostprop_key key)
{
    const fp_form form = fp_key_form(key);
    fp_derivative d;
    d.order = fp_key_order(key);
    int flags[FP_KEY_FIELDS];
    FP_UNROLL
    for (int k = 0; k < FP_KEY_FIELDS; k++) {
        const bool is_held = k == 2 || (k == 4 && d.order == 2);
        d.field[k] = form >= FP_FIRST_SIGMA && is_held ? FP_OF_Q : fp_key_quantity(key, k);
        flags[k] = fp_quantities[d.field[k]].flags;
    }
    const int variables = flags[1] | flags[2] | flags[3] | flags[4];
    d.flags = flags[0] | variables;
    d.is_local = d.flags & FP_NOT_IN_DOME;
    d.depth = d.order;
    FP_UNROLL
    for (int k = 0; k < FP_KEY_FIELDS; k++)
        if ((flags[k] & FP_LOCAL) == FP_LOCAL)
            d.depth = d.order + 1;
    d.needs_saturation = d.flags & FP_ONLY_SATURATED || variables & FP_QUALITY;
    d.is_along = flags[2] & flags[2 * d.order] & FP_QUALITY;
    d.follows_phase = flags[4] & FP_QUALITY && !((flags[0] | flags[1] | flags[2] | flags[3]) &
                                                 (FP_QUALITY | FP_ONLY_SATURATED));
    return d;
}

/* The correlations that it rests on, as the bits of transport/refusal.h. */
static inline int fp_key_transport_needs(frostprop_key key)
{
    int needs = 0;
    for (int k = 0; k < FP_KEY_FIELDS; k++)
        needs |= fp_transport_needs(fp_key_quantity(key, k));
    return needs;
}

static inline bool fp_derivative_names(const fp_derivative *d, fp_quantity quantity)
{
    for (int k = 0; k <= 2 * d->order; k++)
        if (d->field[k] == quantity)
            return true;
    return false;
}

/* Return the lanes in which a derivative is that of two phases together, and refuse those in which
 * it has no meaning. At Q = 0 and 1 it is the saturated phase's own, unless two phases are imposed
 * or the key names their shares. */
FP_INLINE fp_mask fp_derivative_lanes(const fp_derivative *d, fp_vec Q, bool two_phase_imposed,
                                      fp_vec *status)
{
    const fp_mask saturated = fp_ge(Q, fp_splat(0.0));
    const fp_mask in_dome = fp_above(Q, 0.0) & fp_below(Q, 1.0);
    const fp_mask together =
        two_phase_imposed || d->flags & (FP_QUALITY | FP_ONLY_SATURATED) ? saturated : in_dome;
    if (d->needs_saturation)
        fp_set_status(status, fp_not(saturated), FROSTPROP_NEEDS_SATURATION);
    if (d->is_local)
        fp_set_status(status,
                      d->is_along || (d->follows_phase && !two_phase_imposed) ? in_dome : together,
                      FROSTPROP_UNDEFINED_IN_DOME);
    return together;
}

/* Refuse the two-phase states whose derivative is not finite, as that of h by T at constant p. */
FP_INLINE void fp_refuse_in_dome(fp_vec value, fp_vec Q, bool two_phase_imposed, fp_vec *status)
{
    const fp_mask in_dome =
        two_phase_imposed ? fp_ge(Q, fp_splat(0.0)) : fp_above(Q, 0.0) & fp_below(Q, 1.0);
    fp_set_status(status, in_dome & fp_not(fp_below(fp_abs(value), INFINITY)),
                  FROSTPROP_UNDEFINED_IN_DOME);
}

/* The derivative that defines a key that is FP_DERIVATIVE. That is mostly the key itself. */
static inline frostprop_key fp_defining_key(frostprop_key key)
{
    return key == FP_OF_EQUILIBRIUM_SOUND    ? FP_FIRST_KEY(FP_OF_P, FP_OF_D, FP_OF_S)
           : key == FP_OF_PSEUDO_LATENT_HEAT ? FP_FIRST_KEY(FP_OF_H, FP_OF_D, FP_OF_P)
                                             : key;
}

/* The key's value, from that derivative and the density. */
FP_INLINE fp_vec fp_defined_value(frostprop_key key, fp_vec derivative, fp_vec rho)
{
    return key == FP_OF_EQUILIBRIUM_SOUND    ? fp_sqrt(derivative)
           : key == FP_OF_PSEUDO_LATENT_HEAT ? -rho * derivative
                                             : derivative;
}

#endif
