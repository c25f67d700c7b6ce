/* A key: a quantity or a derivative, by mass or by mole, packed into a number.
 *
 * It has up to five fields, each a quantity and a molar bit. Field 0 is the quantity itself, and
 * with the others it is d(d(0)/d(1)|2)/d(3)|4. Then come its form and, for an input, its imposed
 * phase and choice of root. An output may end with the phase and the component that it is of. */
#ifndef FP_PROPERTIES_KEY_H
#define FP_PROPERTIES_KEY_H

#include "properties/quantities.h"

typedef enum {
    FP_VALUE,
    FP_FIRST,       /* d(0)/d(1)|2 */
    FP_SECOND,      /* d(d(0)/d(1)|2)/d(3)|4 */
    FP_FIRST_SIGMA, /* d(0)/d(1) along saturation */
    FP_SECOND_SIGMA /* d(d(0)/d(1))/d(3) along saturation */
} fp_form;

/* What an output is of: the whole state, or one of its phases. */
typedef enum {
    FP_WHOLE,
    FP_IN_LIQUID,
    FP_IN_SECOND_LIQUID,
    FP_IN_THIRD_LIQUID,
    FP_IN_VAPOUR
} fp_portion;

enum { FP_KEY_FIELDS = 5, FP_FIELD_BITS = 9, FP_MOLAR = 1 << (FP_FIELD_BITS - 1) };
enum {
    FP_FORM_SHIFT = FP_KEY_FIELDS * FP_FIELD_BITS,
    FP_PHASE_SHIFT = FP_FORM_SHIFT + 4,
    FP_ROOT_SHIFT = FP_PHASE_SHIFT + 3,
    FP_PORTION_SHIFT = FP_ROOT_SHIFT + 2,
    FP_COMPONENT_SHIFT = FP_PORTION_SHIFT + 3, /* the index plus 1, or 0 */
    FP_KEY_BITS = FP_COMPONENT_SHIFT + 6
};
enum { FP_HIGHEST_INDEX = (1 << (FP_KEY_BITS - FP_COMPONENT_SHIFT)) - 2 };
_Static_assert((int)FP_QUANTITY_COUNT <= FP_MOLAR, "a field must hold every quantity");

static inline fp_quantity fp_key_quantity(frostprop_key key, int field)
{
    return (fp_quantity)(key >> FP_FIELD_BITS * field & (FP_MOLAR - 1));
}

static inline fp_form fp_key_form(frostprop_key key)
{
    return (fp_form)(key >> FP_FORM_SHIFT & 15);
}

/* 0, or the order of a derivative. */
static inline int fp_key_order(frostprop_key key)
{
    const fp_form form = fp_key_form(key);
    return form == FP_VALUE ? 0 : form == FP_FIRST || form == FP_FIRST_SIGMA ? 1 : 2;
}

#define FP_FIRST_KEY(of, by, held)                                                                 \
    ((frostprop_key)FP_FIRST << FP_FORM_SHIFT | (of) | (by) << FP_FIELD_BITS |                     \
     (held) << 2 * FP_FIELD_BITS)

static inline fp_imposed fp_key_phase(frostprop_key key)
{
    return (fp_imposed)(key >> FP_PHASE_SHIFT & 7);
}

static inline fp_root_choice fp_key_root(frostprop_key key)
{
    return (fp_root_choice)(key >> FP_ROOT_SHIFT & 3);
}

static inline fp_portion fp_key_portion(frostprop_key key)
{
    return (fp_portion)(key >> FP_PORTION_SHIFT & 7);
}

/* The index of its component; -1 if it names none. */
static inline int fp_key_component(frostprop_key key)
{
    return (int)(key >> FP_COMPONENT_SHIFT) - 1;
}

/* The same key, of the whole state and of no one component. */
static inline frostprop_key fp_key_plain(frostprop_key key)
{
    return key & (((frostprop_key)1 << FP_PORTION_SHIFT) - 1);
}

/* The union of the flags of a derivative's fields. */
static inline int fp_field_flags(frostprop_key key)
{
    int flags = 0;
    FP_UNROLL
    for (int field = 0; field < FP_KEY_FIELDS; field++)
        flags |= fp_quantities[fp_key_quantity(key, field)].flags;
    return flags;
}

__attribute__((pure)) FP_OUTLINE int key_derivative_flags(frostprop_key key)
{
    const int flags = fp_field_flags(key);
    return FP_DERIVATIVE | (flags & FP_FREE_ENERGY ? FP_ENTROPY : FP_THERMO) |
           (fp_key_order(key) == 2   ? FP_THIRD | FP_TWICE
            : flags & FP_NOT_IN_DOME ? FP_THIRD
                                     : 0);
}

static inline int fp_key_flags(frostprop_key key)
{
    const int flags = fp_key_form(key) == FP_VALUE ? fp_quantities[fp_key_quantity(key, 0)].flags
                                                   : key_derivative_flags(key);
    return key >> FP_PORTION_SHIFT ? (flags & ~FP_CONSTANT) | FP_OF_PHASES : flags;
}

/* Whether a number is a key at all. */
static inline bool fp_is_key(frostprop_key key)
{
    if (key >= 0 && key < FP_QUANTITY_COUNT)
        return true;
    if (key < 0 || fp_key_portion(key) > FP_IN_VAPOUR || fp_key_root(key) > FP_LAST_ROOT ||
        fp_key_phase(key) > FP_AS_SUPERFLUID || fp_key_form(key) > FP_SECOND_SIGMA)
        return false;
    for (int field = 0; field < FP_KEY_FIELDS; field++) {
        const fp_quantity quantity = fp_key_quantity(key, field);
        if (quantity >= FP_QUANTITY_COUNT ||
            (fp_key_form(key) && !(fp_quantities[quantity].flags & FP_DIFFERENTIABLE)))
            return false;
    }
    return fp_key_component(key) < 0 || fp_key_flags(key) & FP_OF_COMPONENT;
}

/* What stands before a key, by fp_portion. */
extern const char *const fp_portion_prefixes[FP_IN_VAPOUR + 1];

/* What turns a key's value by mass into the value asked for, given the molar mass [kg/mol]. */
double fp_key_factor(double molar_mass, frostprop_key key);

#endif
