/* The constants of a mixture's transport model, which mixture/transport.simd.c explains, and the
 * parts of it that depend on neither T nor density. */
#ifndef FP_MIXTURE_OUTPUTS_TRANSPORT_MODEL_H
#define FP_MIXTURE_OUTPUTS_TRANSPORT_MODEL_H

#include "equilibrium/saturation.h"
#include "mixture/system.h"
#include "transport/tables.h"

#define AVOGADRO 6.02214076e23
#define GAS_CONSTANT 8.31446261815324
#define THIN 1e-31         /* [kg/m3] a dilute gas, in which corresponding states take no step */
#define MOST_FACTOR 100.0  /* no correlation corrects its estimate by more, either way */
#define LIQUID_ENTROPY 2.5 /* -s/R of the residual part, at about 0.9 Tc in a polar liquid */
#define MOST_ENTROPY 16.0  /* of the scaled one. Liquids freeze, or turn to glass, by 14. */
/* A component's density stays near its coldest liquid's, within its range, and below this much of
 * any at which a correlation is refused. */
#define MOST_COMPRESSION 0.05
#define LIQUID_COMPRESSIBILITY 4e-10 /* [1/Pa] about the least at a triple point */
#define CLEAR_OF_POLE 0.97

#define COLD_GAS_POWER 0.9
#define HOT_GAS_POWER 0.7
#define WARM_ENTROPY 6.0
#define ENTROPY_BOUND 0.47
#define ENTROPY_BY_TAU 0.4
#define ENTROPY_BY_DELTA 2.2

static const double VISCOSITY_CURVE[] = {0.392983, -0.167528, 0.037984};
static const double CONDUCTIVITY_CURVE[] = {0.7, 1.65, 0.1};

enum { VISCOSITY, CONDUCTIVITY, PROPERTIES };

/* A straight line through the scales that fit the saturated liquids of 20 common fluids. Quantum
 * fluids count as classical ones. */
static inline double entropy_scale(const fp_component *component)
{
    return 0.81 + fmax(component->acentric, -0.05);
}

/* One component's correlations. */
typedef struct {
    const fp_fluid *fluid;
    const fp_transport *model;
    int vectors;
    bool conducts; /* the conductivity is wanted */
    double T_low;  /* from here to the fluid's T_max they hold in the gas */
} correlations;

FP_INLINE const fp_correlation *correlation_at(const correlations *own, int property)
{
    return property == VISCOSITY ? own->model->viscosity : own->model->conductivity;
}

static inline double lowest_temperature(const correlations *own)
{
    double T = own->fluid->T_min;
    for (int property = 0; property < PROPERTIES; property++) {
        const fp_correlation *c = correlation_at(own, property);
        for (int k = 0; c && k < c->refusals; k++) {
            const double end = c->refusal[k].window.T_falls.end;
            if (!c->refusal[k].corners && end < own->fluid->Tc)
                T = fmax(T, end);
        }
    }
    return T;
}

FP_INLINE fp_vec densest_liquid(const correlations *own)
{
    fp_saturation coldest;
    fp_saturation_at_bubble(own->fluid, fp_splat(own->T_low), &coldest);
    const double compression = fmin(MOST_COMPRESSION, LIQUID_COMPRESSIBILITY * own->fluid->p_max);
    return (1 + compression) * coldest.rho[FP_LIQUID];
}

static inline bool is_quantum(const fp_component *component) { return component->acentric < -0.1; }

/* Return the mixture's scale of the entropy, and set its molar mass for each property. */
FP_INLINE fp_vec mean_scale_and_masses(const fp_system *system, const fp_vec *x,
                                       fp_vec molar_mass[PROPERTIES])
{
    fp_vec scale = fp_splat(0.0), square = scale;
    for (int i = 0; i < system->components; i++) {
        scale += x[i] * entropy_scale(system->component + i);
        square += x[i] * (system->component[i].molar_mass * system->component[i].molar_mass);
    }
    molar_mass[VISCOSITY] = fp_molar_mass_of(system, x);
    molar_mass[CONDUCTIVITY] = fp_sqrt(square); /* unlike masses hinder the flow of heat */
    return scale;
}

#endif
