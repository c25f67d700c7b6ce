#include "model/melting.h"

#include "equilibrium/range.h"
#include "explicit/liquid.h"
#include "model/registry.h"
#include "properties/pure_fluid.h"

/* A line may pass below the triple point by this share of its temperature, since the two were
 * fitted apart. Ethanol's misses by most, 0.4 %. Up to where it starts, the fluid melts at that
 * point. */
#define TRIPLE_POINT_MISS 0.005

/* The pure fluid whose melting line a model has, or NULL. IF97 has none of its own, and IAPWS's
 * serves both of its equations. */
static const fp_model *owner_of_line(const fp_model *model)
{
    if (model->kind == &fp_steam_kind)
        model = fp_find_built_in("Water");
    const bool is_pure = model && model->kind == &fp_pure_kind;
    return is_pure && ((const fp_pure_fluid *)model->data)->fluid.melting.pieces ? model : NULL;
}

static const fp_fluid *fluid_of(const fp_model *owner)
{
    return &((const fp_pure_fluid *)owner->data)->fluid;
}

static double lowest_pressure(const fp_model *owner)
{
    const fp_fluid *fluid = fluid_of(owner);
    if (fluid->melting.falling)
        return fp_constant(owner, FP_OF_P_TRIPLE);
    double slope;
    const double p =
        fp_melting_pressure(fluid, fmax(fluid->T_min, fluid->melting.T_minimum), &slope);
    return p - fluid->p_triple < TRIPLE_POINT_MISS * fluid->T_min * slope ? fluid->p_triple : p;
}

static double highest_pressure(const fp_fluid *fluid)
{
    return fp_melting_pressure(fluid, fluid->melting.piece[fluid->melting.pieces - 1].T_max, NULL);
}

int fp_melting_temperature(const fp_model *model, double p, double *T)
{
    if (model->kind == &fp_liquid_kind) {
        *T = ((const fp_liquid *)model->data)->T_freeze;
        return isnan(*T) ? FROSTPROP_NO_MODEL : FROSTPROP_OK;
    }
    *T = NAN;
    const fp_model *owner = owner_of_line(model);
    if (!owner)
        return model->kind == &fp_pure_kind ? FROSTPROP_NO_MODEL : FROSTPROP_NOT_GIVEN;
    const fp_fluid *fluid = fluid_of(owner);
    if (!(p >= lowest_pressure(owner) * (1 - FP_VAPOUR_PRESSURE_TOLERANCE) &&
          p <= highest_pressure(fluid)))
        return FROSTPROP_NOT_GIVEN_HERE;
    double ends[2];
    if (fp_solid_between(fluid, p, ends)) {
        *T = ends[1];
        return FROSTPROP_OK;
    }
    /* The range ends on a colder copy of ice's line. The published one meets the triple point. */
    fp_fluid published = *fluid;
    fp_melting_piece ice;
    if (fluid->melting.falling) {
        ice = *fluid->melting.falling;
        ice.T0 = published.T_min = fp_constant(owner, FP_OF_T_MIN);
        published.melting.falling = &ice;
    }
    *T = fp_lowest_temperature(&published, p);
    return FROSTPROP_OK;
}

void fp_explain_melting(const fp_model *model, fp_text *text)
{
    const fp_model *owner = owner_of_line(model);
    if (owner)
        fp_say(text, "; the melting line runs from %.10g Pa to %.10g Pa", lowest_pressure(owner),
               highest_pressure(fluid_of(owner)));
    else
        fp_say(text, "; no melting line is on record");
}
