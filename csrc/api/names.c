/* Names of keys. */
#include "api/internal.h"
#include "model/registry.h"

#include <string.h>

/* The part of a name that is still to be read. */
typedef struct {
    const char *at, *end;
} text;

static char upper(char c) { return c >= 'a' && c <= 'z' ? (char)(c - 'a' + 'A') : c; }

static bool open_text(const char *name, text *t)
{
    size_t length = 0;
    while (length <= FP_LONGEST_NAME && name[length])
        length++;
    *t = (text){name, name + length};
    return length <= FP_LONGEST_NAME;
}

const char *fp_quantity_keys(int index, int molar)
{
    return index >= 0 && index < FP_QUANTITY_COUNT ? fp_quantities[index].keys[molar != 0] : NULL;
}

int fp_key_is_constant(frostprop_key key) { return (fp_key_flags(key) & FP_CONSTANT) != 0; }

static bool take(text *t, const char *word)
{
    const size_t length = strlen(word);
    if ((size_t)(t->end - t->at) < length || memcmp(t->at, word, length) != 0)
        return false;
    t->at += length;
    return true;
}

/* As in CoolProp, a key is written as listed or all in capitals. */
static bool is_listed(const char *list, const char *word, size_t length)
{
    for (size_t size; (size = strcspn(list, " ")); list += size + (list[size] != 0)) {
        size_t capitals = 0;
        while (size == length && capitals < size && upper(list[capitals]) == word[capitals])
            capitals++;
        if (size == length && (capitals == size || memcmp(list, word, size) == 0))
            return true;
    }
    return false;
}

/* Read a quantity's key into a field. */
static bool take_field(text *t, int field, frostprop_key *key)
{
    const size_t length = strcspn(t->at, "()|/[");
    for (int k = 0; k < 2 * FP_QUANTITY_COUNT; k++)
        if (is_listed(fp_quantities[k / 2].keys[k % 2], t->at, length)) {
            *key |= (frostprop_key)(k / 2 | (k % 2 ? FP_MOLAR : 0)) << FP_FIELD_BITS * field;
            t->at += length;
            return true;
        }
    return false;
}

/* Read ")/d(by)|held" into two fields. `*sigma` tells whether it is along saturation. */
static bool take_by_and_held(text *t, int field, frostprop_key *key, bool *sigma)
{
    return take(t, ")/d(") && take_field(t, field, key) && take(t, ")|") &&
           ((*sigma = take(t, "sigma")) || take_field(t, field + 1, key));
}

static bool take_derivative(text *t, frostprop_key *key)
{
    const bool second = take(t, "d(");
    bool sigma, sigma_again;
    if (!take_field(t, 0, key) || !take_by_and_held(t, 1, key, &sigma) ||
        (second && !(take_by_and_held(t, 3, key, &sigma_again) && sigma_again == sigma)))
        return false;
    for (int field = 0; field < FP_KEY_FIELDS; field++)
        if (!(fp_quantities[fp_key_quantity(*key, field)].flags & FP_DIFFERENTIABLE))
            return false;
    *key |= (frostprop_key)((sigma ? FP_FIRST_SIGMA : FP_FIRST) + second) << FP_FORM_SHIFT;
    return true;
}

/* Every name that the output Phase has. Those that tell no side of the dome impose nothing. */
static bool take_phase(text *t, frostprop_key *key)
{
    static const struct {
        const char *name;
        fp_imposed phase;
    } phases[] = {{"liquid", FP_AS_LIQUID},
                  {"supercritical_liquid", FP_AS_LIQUID},
                  {"gas", FP_AS_GAS},
                  {"supercritical_gas", FP_AS_GAS},
                  {"twophase", FP_AS_TWO_PHASE},
                  {"threephase", FP_ANY_PHASE},
                  {"superfluid", FP_AS_SUPERFLUID},
                  {"supercritical", FP_ANY_PHASE},
                  {"critical_point", FP_ANY_PHASE},
                  {"unknown", FP_ANY_PHASE},
                  {"not_imposed", FP_ANY_PHASE}};
    text rest = *t;
    if (!take(&rest, "|"))
        return false;
    if (!take(&rest, "iphase_"))
        take(&rest, "phase_");
    for (size_t k = 0; k < sizeof phases / sizeof *phases; k++)
        if (take(&rest, phases[k].name)) {
            *key |= (frostprop_key)phases[k].phase << FP_PHASE_SHIFT;
            *t = rest;
            return true;
        }
    return false;
}

static bool take_root(text *t, frostprop_key *key)
{
    const fp_root_choice root = take(t, "|first")  ? FP_FIRST_ROOT
                                : take(t, "|last") ? FP_LAST_ROOT
                                                   : FP_ONLY_ROOT;
    *key |= (frostprop_key)root << FP_ROOT_SHIFT;
    return root != FP_ONLY_ROOT;
}

/* Read what follows the "[" of a component's index. */
static bool take_index(text *t, frostprop_key *key)
{
    const char *const start = t->at;
    int index = 0;
    while (*t->at >= '0' && *t->at <= '9' && index <= FP_HIGHEST_INDEX)
        index = 10 * index + (*t->at++ - '0');
    if (t->at == start || index > FP_HIGHEST_INDEX || !take(t, "]"))
        return false;
    *key |= (frostprop_key)(index + 1) << FP_COMPONENT_SHIFT;
    return true;
}

static frostprop_key take_portion(text *t)
{
    for (fp_portion portion = FP_IN_LIQUID; portion <= FP_IN_VAPOUR; portion++)
        if (take(t, fp_portion_prefixes[portion]))
            return (frostprop_key)portion << FP_PORTION_SHIFT;
    return 0;
}

/* Read a quantity. An input may go on with a phase and a root, in either order. */
static bool take_quantity(text *t, frostprop_key *key)
{
    if (!take_field(t, 0, key))
        return false;
    if (fp_key_flags(*key) & FP_OF_COMPONENT && take(t, "["))
        return take_index(t, key);
    if (fp_can_be_input(fp_key_quantity(*key, 0)) && !fp_key_portion(*key)) {
        const bool has_root = take_root(t, key);
        if (take_phase(t, key) && !has_root)
            take_root(t, key);
    }
    return true;
}

int frostprop_find_key(const char *name, frostprop_key *key)
{
    if (!name || !key)
        return FROSTPROP_BAD_ARGUMENT;
    text rest;
    const bool fits = open_text(name, &rest);
    frostprop_key found = take_portion(&rest);
    const bool known =
        fits &&
        (take(&rest, "d(") ? take_derivative(&rest, &found) : take_quantity(&rest, &found)) &&
        rest.at == rest.end;
    *key = known ? found : -1;
    return known ? FROSTPROP_OK : FROSTPROP_UNKNOWN_KEY;
}
