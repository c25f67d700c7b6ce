/* The kind of the fluids of frozen ortho fraction: its names, its plans and its messages. */
#include "model/frozen.h"

#include "model/decimal.h"
#include "model/made.h"
#include "model/registry.h"

#include <stdio.h>
#include <stdlib.h>

extern const fp_runner *const fp_frozen_runners[FP_TARGETS];

static const char MARK[] = "(ortho=";

/* The request and the table are the base fluid's, until fp_frozen_plan_at. */
static int prepare(fp_plan *plan)
{
    const fp_model *model = plan->model;
    plan->model = ((const fp_frozen *)model->data)->base;
    const int status = fp_pure_kind.prepare(plan);
    plan->model = model;
    return status;
}

bool fp_frozen_plan_at(const fp_plan *plan, double x, fp_frozen_plan *out)
{
    const fp_frozen *frozen = plan->model->data;
    fp_frozen_fluid_at(frozen, x, &out->fluid);
    const fp_reference_state absolute = out->fluid.absolute;
    out->fluid.model.name = plan->model->name;
    out->plan = *plan;
    out->plan.model = &out->fluid.model;
    out->plan.has_fractions = false;
    out->plan.reference.h += absolute.h;
    out->plan.reference.s += absolute.s;
    for (int k = 0; k < plan->inputs; k++) {
        const fp_quantity quantity = fp_plan_quantity(plan, k);
        out->plan.input[k].offset += quantity == FP_OF_S                          ? absolute.s
                                     : quantity == FP_OF_H || quantity == FP_OF_U ? absolute.h
                                                                                  : 0;
    }
    if (!plan->inputs && !(plan->needs & FP_OF_PHASES))
        return true; /* there will be no flash */
    const fp_bounds *base = fp_bounds_of(&((const fp_pure_fluid *)frozen->base->data)->fluid);
    if (!base)
        return false;
    fp_frozen_bounds(&out->fluid, base, &out->bounds);
    out->cache = (fp_cache){.slot[FP_BOUNDS_SLOT] = &out->bounds, .lasts_one_call = true};
    out->fluid.pure.fluid.cache = &out->cache;
    out->plan.request.fluid = &out->fluid.pure.fluid;
    out->plan.request.bounds = &out->bounds;
    return true;
}

/* The fraction of the state that a message is about. The message gives it, if the name does not. */
static double say_fraction(const fp_plan *plan, fp_text *text)
{
    if (!plan->has_fractions)
        return ((const fp_frozen *)plan->model->data)->x;
    fp_say(text, "with ortho_fraction = %.12g, ", *plan->fractions);
    return *plan->fractions;
}

static const char *advice(const fp_model *model, int status)
{
    (void)model, (void)status;
    return "";
}

static void explain_state(const fp_plan *plan, const double *inputs, int status, fp_text *text)
{
    const double x = say_fraction(plan, text);
    if (!fp_is_ortho_fraction(x)) {
        fp_say(text, "%s",
               plan->has_fractions ? "the fraction must be from 0 to 1"
                                   : "give the ortho fraction, from 0 to 1, in the place of x");
        return;
    }
    fp_frozen_plan pure;
    fp_frozen_plan_at(plan, x, &pure);
    double own[2];
    for (int k = 0; k < 2; k++)
        own[k] = inputs[k] + plan->input[k].offset - pure.plan.input[k].offset;
    fp_pure_kind.explain_state(&pure.plan, own, status, text);
}

static void explain_output(const fp_plan *plan, const fp_state *state, frostprop_key key,
                           int status, fp_text *text)
{
    fp_frozen_plan pure;
    fp_frozen_plan_at(plan, say_fraction(plan, text), &pure);
    fp_pure_kind.explain_output(&pure.plan, state, key, status, text);
}

const fp_kind fp_frozen_kind = {.prepare = prepare,
                                .runners = fp_frozen_runners,
                                .explain_state = explain_state,
                                .explain_output = explain_output,
                                .advice = advice};

static bool make(fp_recipe recipe, fp_model *model)
{
    struct {
        fp_frozen frozen;
        char name[64];
    } *data = malloc(sizeof *data);
    if (!data)
        return false;
    const fp_pure_fluid *normal = recipe.source;
    data->frozen = (fp_frozen){fp_find_built_in(normal->isomers->base), normal, recipe.parameter};
    fp_text name = {data->name, sizeof data->name};
    fp_say(&name, "%s%s", normal->isomers->name, MARK);
    if (isnan(recipe.parameter))
        fp_say(&name, "x");
    else
        fp_say_decimal(&name, recipe.parameter);
    fp_say(&name, ")");
    fp_frozen_fluid fluid;
    fp_frozen_fluid_at(&data->frozen, recipe.parameter, &fluid);
    *model = (fp_model){.name = data->name, .spellings = "", .kind = &fp_frozen_kind, .data = data};
    memcpy(model->constant, fluid.model.constant, sizeof model->constant);
    return true;
}

int fp_find_frozen(const char *name, const fp_model **model)
{
    const char *mark = strstr(name, MARK);
    *model = NULL;
    if (!mark || strlen(name) > FP_LONGEST_NAME)
        return FROSTPROP_UNKNOWN_FLUID;
    char fluid[FP_LONGEST_NAME + 1];
    snprintf(fluid, sizeof fluid, "%.*s", (int)(mark - name), name);
    const fp_model *named = fp_find_built_in(fluid);
    const fp_pure_fluid *normal = named && named->kind == &fp_pure_kind ? named->data : NULL;
    double x = NAN;
    const char *rest = mark + strlen(MARK);
    rest = *rest == 'x' ? rest + 1 : fp_read_decimal(rest, 0, &x);
    if (!normal || !normal->isomers || named != fp_find_built_in(normal->isomers->name) || !rest ||
        *rest != ')' || rest[1 + strspn(rest + 1, " ")] || x < 0 || x > 1)
        return FROSTPROP_BAD_ORTHO_FRACTION;
    return fp_made_model((fp_recipe){normal, fabs(x)}, make, model);
}
