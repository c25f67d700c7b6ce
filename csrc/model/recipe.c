#include "model/recipe.h"

#include "model/counted.h"
#include "model/decimal.h"
#include "model/mixture.h"

#include <float.h>
#include <stdlib.h>

/* A model's data. The components, binaries, own pairs and name follow it in the same block. */
typedef struct {
    fp_mixture mixture; /* first, since the kind reads the data as this */
    const fp_mixture_model *model;
    const fp_model *component[FP_MOST_COMPONENTS];
    int own_pairs;
    const fp_pair *own_pair;
} block;

const fp_model *fp_mixture_component(const fp_model *mixture, int index)
{
    return ((const block *)mixture->data)->component[index];
}

void fp_recipe_of(const fp_model *mixture, fp_mixture_recipe *recipe)
{
    const block *data = mixture->data;
    recipe->model = data->model;
    recipe->components = data->mixture.system.components;
    memcpy(recipe->component, data->component, sizeof data->component);
    fp_recipe_set_fractions(recipe, data->mixture.z, false);
    recipe->own_pairs = data->own_pairs;
    memcpy(recipe->own_pair, data->own_pair, (size_t)data->own_pairs * sizeof(fp_pair));
}

void fp_recipe_set_fractions(fp_mixture_recipe *recipe, const double *fractions, bool by_mass)
{
    memcpy(recipe->fraction, fractions, (size_t)recipe->components * sizeof *fractions);
    recipe->has_fractions = true;
    recipe->by_mass = by_mass;
}

int fp_ask_for_fraction(const fp_model *component, fp_text *why)
{
    const char *name = fp_bare_name(component);
    fp_say(why, "%s needs a mole fraction from 0 to 1, as in %s[0.25]", name, name);
    return FROSTPROP_BAD_FRACTION;
}

bool fp_recipe_has(const fp_mixture_recipe *recipe, const fp_model *a, const fp_model *b)
{
    int found = 0;
    for (int i = 0; i < recipe->components; i++)
        found += recipe->component[i] == a || recipe->component[i] == b;
    return found == 2;
}

static const fp_pair *pair_on_record(const fp_mixture_model *model, const fp_model *a,
                                     const fp_model *b)
{
    const fp_model *lower = a < b ? a : b, *higher = a < b ? b : a;
    for (int low = 0, high = model->pairs; low < high;) {
        const int middle = (low + high) / 2;
        const fp_pair *pair = model->pair + middle;
        const bool rises = pair->first < pair->second;
        ptrdiff_t order = lower - (rises ? pair->first : pair->second);
        if (!order && !(order = higher - (rises ? pair->second : pair->first)))
            return pair;
        *(order < 0 ? &high : &low) = middle + (order > 0);
    }
    return NULL;
}

/* The place of these two among the recipe's own pairs, or else the first that is free. */
static int own_place(const fp_mixture_recipe *recipe, const fp_model *a, const fp_model *b)
{
    int place = 0;
    for (const fp_pair *k = recipe->own_pair; place < recipe->own_pairs; k++, place++)
        if ((k->first == a && k->second == b) || (k->first == b && k->second == a))
            break;
    return place;
}

const fp_pair *fp_recipe_pair(const fp_mixture_recipe *recipe, const fp_model *a, const fp_model *b)
{
    const int place = own_place(recipe, a, b);
    return place < recipe->own_pairs ? recipe->own_pair + place
                                     : pair_on_record(recipe->model, a, b);
}

int fp_recipe_set_pair(fp_mixture_recipe *recipe, fp_pair pair, const char *departure, fp_text *why)
{
    bool is_sound = fp_within(pair.F, -100, 100);
    for (int of = FP_T_REDUCING; of <= FP_V_REDUCING; of++)
        is_sound &= fp_within(pair.beta[of], 0.01, 100) && fp_within(pair.gamma[of], 0.01, 100);
    pair.departure = NULL;
    pair.source = "the caller";
    for (int k = 0; k < recipe->model->departures; k++)
        if (strcmp(departure, recipe->model->departure[k].name) == 0)
            pair.departure = recipe->model->departure + k;
    if (!is_sound)
        fp_say(why, "%s with %s needs each beta and gamma from 0.01 to 100, and F from -100 to 100",
               fp_bare_name(pair.first), fp_bare_name(pair.second));
    else if (*departure && !pair.departure)
        fp_say(why, "the model %s has no departure function '%.60s'", recipe->model->prefix,
               departure);
    else {
        const int place = own_place(recipe, pair.first, pair.second);
        recipe->own_pair[place] = pair;
        recipe->own_pairs += place == recipe->own_pairs;
        return FROSTPROP_OK;
    }
    return FROSTPROP_BAD_MIXTURE;
}

/* Fill `pairs`, in the order of fp_system, or name those that have no parameters. */
static int find_pairs(const fp_mixture_recipe *recipe, const fp_pair **pairs, fp_text *why)
{
    enum { MOST_NAMED = 8 };
    int missing = 0;
    for (int i = 0; i < recipe->components; i++)
        for (int j = i + 1; j < recipe->components; j++, pairs++) {
            const fp_model *a = recipe->component[i], *b = recipe->component[j];
            *pairs = fp_recipe_pair(recipe, a, b);
            if (!*pairs && ++missing <= MOST_NAMED)
                fp_say(why, "%s %s with %s",
                       missing == 1 ? "no mixing parameters are on record for" : ", nor for",
                       fp_bare_name(a), fp_bare_name(b));
        }
    if (missing > MOST_NAMED)
        fp_say(why, ", nor for %d more", missing - MOST_NAMED);
    return missing ? FROSTPROP_MISSING_PAIR : FROSTPROP_OK;
}

static double sum_of(const fp_mixture_recipe *recipe)
{
    double sum = 0;
    for (int i = 0; i < recipe->components; i++)
        sum += recipe->fraction[i];
    return sum;
}

static int check_fractions(const fp_mixture_recipe *recipe, fp_text *why)
{
    if (!recipe->has_fractions)
        return fp_ask_for_fraction(recipe->component[0], why);
    const char *basis = recipe->by_mass ? "mass" : "mole";
    for (int i = 0; i < recipe->components; i++)
        if (!fp_within(recipe->fraction[i], 0, DBL_MAX)) {
            fp_say(why, "the %s fraction of %s is %.12g, and must be from 0 to 1", basis,
                   fp_bare_name(recipe->component[i]), recipe->fraction[i]);
            return FROSTPROP_BAD_FRACTION;
        }
    const double sum = sum_of(recipe);
    if (fabs(sum - 1) < FP_SUM_TOLERANCE)
        return FROSTPROP_OK;
    fp_say(why, "the %s fractions sum to %.12g, and must sum to 1 within %g", basis, sum,
           FP_SUM_TOLERANCE);
    if (fabs(sum - 100) <= 1)
        fp_say(why, ". If they are percentages, divide them by 100");
    return FROSTPROP_BAD_FRACTION;
}

/* Mole fractions that sum to 1 but for rounding stay as they are. So those that this gives come
 * back unchanged, and a model's name finds it again. */
static void normalise(fp_mixture_recipe *recipe)
{
    for (int i = 0; recipe->by_mass && i < recipe->components; i++)
        recipe->fraction[i] /= fp_constant(recipe->component[i], FP_OF_MOLAR_MASS);
    const double sum = sum_of(recipe);
    if (recipe->by_mass || fabs(sum - 1) > (FP_MOST_COMPONENTS + 2) * DBL_EPSILON)
        for (int i = 0; i < recipe->components; i++)
            recipe->fraction[i] /= sum;
    recipe->by_mass = false;
}

static size_t name_size(const fp_mixture_recipe *recipe)
{
    size_t size = strlen(recipe->model->prefix) + sizeof "::";
    for (int i = 0; i < recipe->components; i++)
        size += strlen(recipe->component[i]->name) + FP_LONGEST_DECIMAL + sizeof "&[]";
    for (const fp_pair *k = recipe->own_pair; k < recipe->own_pair + recipe->own_pairs; k++)
        size += strlen(k->first->name) + strlen(k->second->name) + 5 * FP_LONGEST_DECIMAL +
                (k->departure ? strlen(k->departure->name) : 0) + sizeof "{&,,,,,,}";
    return size;
}

/* As mixture_names.h reads it. */
static void say_name(const fp_mixture_recipe *recipe, fp_text *name)
{
    fp_say(name, "%s::", recipe->model->prefix);
    for (int i = 0; i < recipe->components; i++) {
        fp_say(name, "%s%s[", i ? "]&" : "", fp_bare_name(recipe->component[i]));
        fp_say_decimal(name, recipe->fraction[i]);
    }
    fp_say(name, "]");
    for (const fp_pair *k = recipe->own_pair; k < recipe->own_pair + recipe->own_pairs; k++) {
        const double numbers[] = {k->beta[0], k->gamma[0], k->beta[1], k->gamma[1], k->F};
        fp_say(name, "{%s&%s", fp_bare_name(k->first), fp_bare_name(k->second));
        for (int n = 0; n < 5; n++) {
            fp_say(name, n ? "," : "=");
            fp_say_decimal(name, numbers[n]);
        }
        fp_say(name, "%s%s}", k->departure ? "," : "", k->departure ? k->departure->name : "");
    }
}

static fp_component component_of(const fp_model *model, double R)
{
    const fp_pure_fluid *pure = model->data;
    const fp_equation *equation = &pure->fluid.equation;
    const double M = equation->molar_mass, acentric = fp_constant(model, FP_OF_ACENTRIC);
    /* Where 0.7 Tc is below the triple point, the vapour pressure is extrapolated from there. */
    const double slope =
        log10(pure->fluid.pc / pure->fluid.p_triple) / (pure->fluid.Tc / pure->fluid.T_min - 1);
    return (fp_component){.name = fp_bare_name(model),
                          .pure = pure,
                          .molar_mass = M,
                          .reducing = {equation->T_reducing, M / equation->rho_reducing},
                          .ideal_scale = fp_constant(model, FP_OF_GAS_CONSTANT) / R,
                          .acentric = isnan(acentric) ? 3.0 / 7 * slope - 1 : acentric};
}

/* The place of a pair's departure function in the system, to which it is added if it is new. */
static int place_departure(fp_system *system, const fp_pair *pair)
{
    if (!pair->departure || pair->F == 0)
        return -1;
    int place = 0;
    while (place < system->departures && system->departure[place] != &pair->departure->equation)
        place++;
    if (place == system->departures)
        system->departure[system->departures++] = &pair->departure->equation;
    return place;
}

static void fill_binaries(const fp_mixture_recipe *recipe, const fp_pair *const *pairs,
                          fp_system *system, fp_binary *binary)
{
    const fp_component *component = system->component;
    double length[FP_MOST_COMPONENTS];
    for (int i = 0; i < recipe->components; i++)
        length[i] = cbrt(component[i].reducing[FP_V_REDUCING]);
    for (int i = 0; i < recipe->components; i++)
        for (int j = i + 1; j < recipe->components; j++, binary++) {
            const fp_pair *pair = *pairs++;
            const double mean = (length[i] + length[j]) / 2;
            const double combined[] = {
                sqrt(component[i].reducing[FP_T_REDUCING] * component[j].reducing[FP_T_REDUCING]),
                mean * mean * mean};
            for (int of = FP_T_REDUCING; of <= FP_V_REDUCING; of++) {
                const double beta =
                    pair->first == recipe->component[i] ? pair->beta[of] : 1 / pair->beta[of];
                binary->beta_squared[of] = beta * beta;
                binary->factor[of] = 2 * beta * pair->gamma[of] * combined[of];
            }
            binary->F = pair->F;
            binary->departure = place_departure(system, pair);
        }
}

static void destroy(void *data)
{
    fp_cache_free(&((fp_mixture *)data)->cache);
    free(data);
}

static int make(const fp_mixture_recipe *recipe, const fp_pair *const *pairs, const char *name,
                const fp_model **model)
{
    const size_t n = (size_t)recipe->components, binaries = n * (n - 1) / 2;
    const size_t own_size = (size_t)recipe->own_pairs * sizeof(fp_pair);
    block *data = calloc(1, own_size + sizeof *data + n * sizeof(fp_component) +
                                binaries * sizeof(fp_binary) + strlen(name) + 1);
    if (!data)
        return FROSTPROP_NO_MEMORY;
    fp_component *component = (fp_component *)(data + 1);
    fp_binary *binary = (fp_binary *)(component + n);
    char *own = (char *)(binary + binaries);
    data->model = recipe->model;
    data->own_pairs = recipe->own_pairs;
    data->own_pair = memcpy(own, recipe->own_pair, own_size);
    fp_mixture *mixture = &data->mixture;
    mixture->system = (fp_system){.components = recipe->components,
                                  .R = recipe->model->R,
                                  .component = component,
                                  .binary = binary,
                                  .T_min = recipe->model->T_min,
                                  .T_max = recipe->model->T_max,
                                  .p_max = recipe->model->p_max};
    for (size_t i = 0; i < n; i++) {
        data->component[i] = recipe->component[i];
        component[i] = component_of(recipe->component[i], recipe->model->R);
        mixture->z[i] = recipe->fraction[i];
    }
    mixture->molar_mass = fp_molar_mass_of(&mixture->system, mixture->z);
    fill_binaries(recipe, pairs, &mixture->system, binary);

    fp_model made = {.name = strcpy(own + own_size, name),
                     .spellings = "",
                     .kind = &fp_mixture_kind,
                     .data = data};
    for (int k = 0; k < FP_CONSTANT_COUNT; k++)
        made.constant[k] = NAN; /* the kind works them out when they are asked for */
    made.constant[FP_OF_MOLAR_MASS - FP_FIRST_CONSTANT] = mixture->molar_mass;
    return fp_counted_add(&made, destroy, model);
}

/* The only component whose fraction is above 0, or NULL if there are more. */
static const fp_model *only_component(const fp_mixture_recipe *recipe)
{
    const fp_model *found = NULL;
    for (int i = 0; i < recipe->components; i++)
        if (recipe->fraction[i] > 0) {
            if (found)
                return NULL;
            found = recipe->component[i];
        }
    return found;
}

int fp_mixture_of(fp_mixture_recipe *recipe, const fp_model **model, fp_text *why)
{
    const fp_pair *pairs[FP_MOST_PAIRS];
    int status = find_pairs(recipe, pairs, why);
    if (status || (status = check_fractions(recipe, why)))
        return status;
    normalise(recipe);
    if ((*model = only_component(recipe)))
        return FROSTPROP_OK;
    const size_t size = name_size(recipe);
    char *name = malloc(size);
    if (!name)
        return FROSTPROP_NO_MEMORY;
    say_name(recipe, &(fp_text){name, size});
    if (!(*model = fp_counted_find(name)))
        status = make(recipe, pairs, name, model);
    free(name);
    return status;
}
