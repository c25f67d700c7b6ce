/* What the Python package needs of some models, and no key gives. */
#include "simd/dispatch.h"
#include "api/environment.h"
#include "api/internal.h"
#include "eos/eos.h"
#include "explicit/spectra.h"
#include "mixture/outputs/series.h"
#include "model/frozen.h"
#include "model/single.h"

/* NULL for a model of another kind. One of frozen ortho fraction is put together in `room`. */
static const fp_fluid *fluid_of(const fp_model *model, fp_frozen_fluid *room)
{
    if (model->kind == &fp_frozen_kind) {
        const fp_frozen *frozen = model->data;
        fp_frozen_fluid_at(frozen, frozen->x, room);
        fp_equation *equation = &room->pure.fluid.equation;
        equation->ideal.a1 -= room->absolute.s / equation->R;
        equation->ideal.a2 += room->absolute.h / (equation->R * equation->T_reducing);
        return &room->pure.fluid;
    }
    return model->kind == &fp_pure_kind ? &((const fp_pure_fluid *)model->data)->fluid : NULL;
}

/* A part of a/(R T) as a series, and the tau and delta that it is taken at. */
typedef struct {
    fp_jet series;
    double tau, delta;
} expansion;

static bool expand(const fp_model *model, double T, double rho, bool ideal, expansion *at)
{
    if (model->kind == &fp_mixture_kind) {
        const fp_mixture *mixture = model->data;
        fp_composition composition;
        memcpy(composition.x, mixture->z, sizeof mixture->z);
        fp_compose(&mixture->system, &composition);
        at->tau = composition.reducing[FP_T_REDUCING] / T;
        at->delta = rho / mixture->molar_mass * composition.reducing[FP_V_REDUCING];
        at->series = ideal
                         ? fp_mixture_ideal_series(&mixture->system, mixture->z, T,
                                                   rho / mixture->molar_mass)
                         : fp_mixture_residual_series(&mixture->system, &composition, T, at->delta);
        return true;
    }
    fp_frozen_fluid room;
    const fp_fluid *fluid = fluid_of(model, &room);
    if (!fluid)
        return false;
    at->tau = fluid->equation.T_reducing / T;
    at->delta = rho / fluid->equation.rho_reducing;
    fp_singles[fp_single_target()]->series(&fluid->equation, T, rho, ideal, at->series.c);
    return true;
}

_Static_assert((int)FP_ALPHA_ORDERS == FP_JET_ORDER + 1, "callers need room for each derivative");

static int alpha_derivatives(const fp_model *model, double T, double rho, int ideal,
                             double (*derivatives)[FP_ALPHA_ORDERS])
{
    expansion at;
    if (!expand(model, T, rho, ideal, &at))
        return FROSTPROP_UNDEFINED;
    for (int k = 1; ideal && k <= FP_JET_ORDER; k++) /* its ln(1 + y) */
        FP_JET_AT(at.series, 0, k) += 1.0 / (k % 2 ? k : -k);
    const double per_tau = 1 / at.tau, per_delta = 1 / at.delta;
    for (int i = 0; i <= FP_JET_ORDER; i++)
        for (int j = 0; i + j <= FP_JET_ORDER; j++) {
            double value = FP_JET_AT(at.series, i, j);
            for (int k = 1; k <= i; k++)
                value *= k * per_tau;
            for (int k = 1; k <= j; k++)
                value *= k * per_delta;
            derivatives[i][j] = value;
        }
    return FROSTPROP_OK;
}

int fp_alpha_derivatives(const frostprop_fluid *fluid, double T, double rho, int ideal,
                         double (*derivatives)[FP_ALPHA_ORDERS])
{
    FP_RETURN_GUARDED(alpha_derivatives, fluid, T, rho, ideal, derivatives);
}

static double melting_line(const fp_model *model, int at_pressure, double given)
{
    fp_frozen_fluid room;
    const fp_fluid *fluid = fluid_of(model, &room);
    if (!fluid || !fluid->melting.pieces)
        return NAN;
    double ends[2];
    if (at_pressure && fp_solid_between(fluid, given, ends))
        return ends[1];
    return at_pressure ? fp_lowest_temperature(fluid, given)
                       : fp_melting_pressure(fluid, given, NULL);
}

double fp_melting_line(const frostprop_fluid *fluid, int at_pressure, double given)
{
    FP_RETURN_GUARDED(melting_line, fluid, at_pressure, given);
}

_Static_assert((int)FP_SPECTRUM_INPUTS == FP_SPECTRA_GIVEN &&
                   (int)FP_SPECTRUM_OUTPUTS == FP_SPECTRA_FOUND,
               "the binding and the model must agree on the rows");

int fp_spectra(const frostprop_fluid *fluid, size_t count, const double *given, double *found)
{
    const fp_explicit *model = fluid->data;
    if (fluid->kind != &fp_explicit_kind || model->formulas != fp_landau_formulas)
        return FROSTPROP_NEEDS_SPECTRUM;
    fp_spectra_runners[fp_array_target()]->run(model->equation, count, given, found);
    return FROSTPROP_OK;
}

void fp_exp_and_log(size_t count, const double *x, double *exp, double *log)
{
    fp_elementary_probes[fp_array_target()]->exp_and_log(count, x, exp, log);
}
