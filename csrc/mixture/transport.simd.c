/* The viscosity and the conductivity of a mixture. docs/transport.md has the model's accuracy.
 *
 * Each is estimated as the dilute gas's value, by Wilke's (1950) rule, plus a universal function of
 * the residual entropy (Rosenfeld 1977). The same estimate is made for each component, near the
 * mixture's reduced temperature and density, and its own correlation tells by what factor that is
 * off. The geometric mean of those factors, by mole, corrects the mixture's estimate.
 *
 * So a mixture goes over into its pure components. And as a factor changes slowly, it can be taken
 * at a nearby state where a correlation does not hold at the mixture's own. The entropy is the mean
 * of the components' too: in a cold liquid, that of the mixture's equation can be far off. */
#include "mixture/outputs/transport.h"

#include "eos/eos.h"
#include "mixture/outputs/states.h"
#include "mixture/outputs/transport_model.h"
#include "properties/local.h"
#include "transport/transport.h"

typedef struct {
    fp_vec of[PROPERTIES][FP_BATCH];
} properties;

/* What an estimate is made from. */
typedef struct {
    fp_vec T, molar_rho, entropy; /* that is -s/R, of the residual part */
    fp_vec scale;                 /* of the entropy, for the viscosity */
    fp_vec molar_mass[PROPERTIES];
} dense_fluid;

/* What density adds to the dilute gas's value. The viscosity's curve is that of Martinek et al.
 * (2025) for their group 3. The conductivity's follows those same 20 fluids to about 20 %. */
FP_OUTLINE void estimate_excess(const dense_fluid *fluid, fp_vec excess[PROPERTIES])
{
    const fp_vec s = fp_max(fluid->entropy, fp_splat(1e-30)), ln_s = fp_log(s);
    const fp_vec cube_root = fp_exp(ln_s * (1.0 / 3));
    const fp_vec scaled = s / fluid->scale, fifth_root = fp_exp(0.2 * fp_log(scaled));
    const fp_vec square = fifth_root * fifth_root;
    const fp_vec exponent =
        scaled * square * square *
        (VISCOSITY_CURVE[0] +
         square * fifth_root * (VISCOSITY_CURVE[1] + VISCOSITY_CURVE[2] * square));
    const fp_vec unit = fp_exp(2.0 / 3 * fp_log(fluid->molar_rho * AVOGADRO)) *
                        fp_sqrt(GAS_CONSTANT * fluid->T) * (1 / AVOGADRO);
    excess[VISCOSITY] = unit * fp_sqrt(fluid->molar_mass[VISCOSITY]) *
                        (fp_exp(fp_min(exponent, fp_splat(50.0))) - 1.0) / (cube_root * cube_root);
    excess[CONDUCTIVITY] = unit * GAS_CONSTANT / fp_sqrt(fluid->molar_mass[CONDUCTIVITY]) *
                           (CONDUCTIVITY_CURVE[0] * cube_root +
                            s * (CONDUCTIVITY_CURVE[1] + CONDUCTIVITY_CURVE[2] * s));
}

/* Where an isotherm has no refused state, this goes on smoothly from those that have. */
FP_OUTLINE fp_vec highest_density(const correlations *own, fp_vec T)
{
    fp_vec rho = densest_liquid(own);
    for (int property = 0; property < PROPERTIES; property++) {
        const fp_correlation *c = correlation_at(own, property);
        for (int k = 0; c && k < c->refusals; k++) {
            const fp_refusal *refusal = c->refusal + k;
            if (refusal->corners)
                rho = fp_min(rho, CLEAR_OF_POLE * fp_refused_density(refusal, T));
            else if (refusal->v0 != 0)
                rho = fp_min(rho, CLEAR_OF_POLE / (refusal->v0 + refusal->dv_dT * T));
        }
    }
    return rho;
}

/* Warm the states that are inside the dome until they are out of it. The width of the dome grows at
 * least as fast as the cube root of Tc - T: in density for the liquid, and in its logarithm for the
 * vapour. */
FP_OUTLINE fp_vec clear_of_dome(const fp_fluid *fluid, fp_vec T, fp_vec rho)
{
    const fp_mask cold = fp_below(T, fluid->Tc);
    if (!fp_any(cold))
        return T;
    fp_saturation line;
    fp_saturation_at_bubble(fluid, T, &line);
    const fp_vec depth = fp_select(
        fp_above(rho, fluid->rhoc), (rho - fluid->rhoc) / (line.rho[FP_LIQUID] - fluid->rhoc),
        fp_log(rho / fluid->rhoc) / fp_log(line.rho[FP_VAPOUR] / fluid->rhoc));
    return fp_select(cold & fp_within(depth, 0.0, 1.0),
                     fluid->Tc - (fluid->Tc - T) * depth * depth * depth, T);
}

/* Evaluate the correlations. `like` gives the thermodynamic members that a critical enhancement
 * needs, per mole and at 1 K. A dilute gas passes NULL. */
FP_OUTLINE void evaluate(const correlations *own, const fp_vec *T, const fp_vec *rho,
                         const fp_thermo *like, properties *out)
{
    const double moles = 1 / own->fluid->equation.molar_mass;
    const fp_vec R = fp_splat(GAS_CONSTANT);
    const fp_thermo ideal = {.dp_drho = R, .T_dp_dT_over_rho = R, .cv = 1.5 * R};
    fp_transport_batch batch;
    fp_transport_start(&batch, own->model, own->fluid);
    FP_EACH (v, own->vectors) {
        const fp_thermo *e = like ? like + v : &ideal;
        fp_transport_state *s = batch.state + v;
        s->drho_dp = 1.0 / (moles * T[v] * e->dp_drho);
        s->T_dp_dT_over_rho = moles * T[v] * e->T_dp_dT_over_rho;
        s->cv = moles * e->cv;
        s->cp = moles * fp_cp(e, fp_splat(1.0), 1.0 / e->dp_drho);
    }
    fp_viscosity(&batch, own->vectors, T, rho, out->of[VISCOSITY]);
    if (own->conducts)
        fp_conductivity(&batch, out->of[CONDUCTIVITY]);
}

/* Beyond the correlations' range both properties follow T^0.9 in the cold, and T^0.7 in the heat,
 * as a Lennard-Jones gas does. */
FP_OUTLINE void dilute_gas(const correlations *own, const fp_vec *T, properties *out)
{
    fp_vec held[FP_BATCH] = {0}, thin[FP_BATCH] = {0};
    FP_EACH (v, own->vectors) {
        held[v] = fp_clamp(T[v], own->T_low, own->fluid->T_max);
        thin[v] = fp_splat(THIN);
    }
    evaluate(own, held, thin, NULL, out);
    FP_EACH (v, own->vectors) {
        const fp_mask cold = fp_lt(T[v], held[v]), beyond = cold | fp_gt(T[v], held[v]);
        if (!fp_any(beyond))
            continue;
        const fp_vec factor =
            fp_exp(fp_select(cold, fp_splat(COLD_GAS_POWER), fp_splat(HOT_GAS_POWER)) *
                   fp_log(T[v] / held[v]));
        for (int property = 0; property <= own->conducts; property++)
            out->of[property][v] *= fp_select(beyond, factor, fp_splat(1.0));
    }
}

/* What a component, or the mean of all by mole, tells of the mixture. */
typedef struct {
    properties ln_factor; /* by which the estimates are off */
    fp_vec entropy[FP_BATCH];
} witness;

/* In a cold liquid the scaled entropy is 0.38 to 0.45 times tau^0.4 delta^2.2. Some old equations,
 * such as R13's, rise far above that near their triple points, and are held to a bound. */
FP_INLINE fp_vec bounded_entropy(const fp_equation *equation, const fp_alpha *residual, fp_vec T,
                                 fp_vec rho, fp_vec scale)
{
    const fp_vec entropy = residual->a - residual->t, warm_liquid = WARM_ENTROPY * scale;
    if (!fp_any(fp_gt(entropy, warm_liquid)))
        return entropy;
    const fp_vec power = fp_exp(ENTROPY_BY_TAU * fp_reduce(equation, T).log +
                                ENTROPY_BY_DELTA * fp_log(fp_delta(equation, rho)));
    return fp_min(entropy, fp_max(ENTROPY_BOUND * scale * power, warm_liquid));
}

/* Carry a residual entropy to another state, whose T and rho are so many times those of `residual`.
 * It follows T^-0.4 in a dense fluid (Rosenfeld and Tarazona 1998). */
FP_INLINE fp_vec entropy_beyond(const fp_alpha *residual, fp_vec entropy, fp_vec T_ratio,
                                fp_vec rho_ratio)
{
    const fp_vec power = fp_clamp((residual->d - residual->dt) / entropy, 1.0, 3.0);
    return entropy * fp_exp(power * fp_log(rho_ratio) - ENTROPY_BY_TAU * fp_log(T_ratio));
}

FP_OUTLINE void ask_component(fp_mixture_states *states, const fp_component *component,
                              const correlations *own, const fp_thermo *like, witness *out)
{
    const fp_equation *equation = &own->fluid->equation;
    /* The state that corresponds to the mixture's, and the nearest at which all is well. */
    fp_vec wanted_T[FP_BATCH], wanted_rho[FP_BATCH], T[FP_BATCH] = {0}, rho[FP_BATCH] = {0};
    FP_EACH (v, own->vectors) {
        const fp_vec *reducing = fp_composition_of(states, v)->reducing;
        T[v] = wanted_T[v] = states->T[v] * equation->T_reducing / reducing[FP_T_REDUCING];
        if (is_quantum(component)) /* it is as classical as it is warm */
            T[v] = fp_max(T[v], states->T[v]);
        T[v] = fp_clamp(T[v], own->T_low, own->fluid->T_max);
        wanted_rho[v] = states->molar_rho[v] * reducing[FP_V_REDUCING] * equation->rho_reducing;
        rho[v] = fp_min(wanted_rho[v], highest_density(own, T[v]));
        T[v] = clear_of_dome(own->fluid, T[v], rho[v]);
    }
    fp_alpha residual[FP_BATCH];
    properties dilute, value;
    fp_eos_residual(equation, own->vectors, T, rho, residual);
    dilute_gas(own, T, &dilute);
    evaluate(own, T, rho, like, &value);
    const fp_vec M = fp_splat(component->molar_mass), scale = fp_splat(entropy_scale(component));
    FP_EACH (v, own->vectors) {
        const fp_vec entropy = bounded_entropy(equation, residual + v, T[v], rho[v], scale);
        const dense_fluid fluid = {T[v], rho[v] / M, entropy, scale, {M, M}};
        fp_vec excess[PROPERTIES];
        estimate_excess(&fluid, excess);
        for (int property = 0; property <= own->conducts; property++) {
            const fp_vec factor =
                value.of[property][v] / (dilute.of[property][v] + excess[property]);
            out->ln_factor.of[property][v] = fp_log(fp_clamp(factor, 1 / MOST_FACTOR, MOST_FACTOR));
        }
        out->entropy[v] =
            entropy_beyond(residual + v, entropy, wanted_T[v] / T[v], wanted_rho[v] / rho[v]);
    }
}

/* Wilke's rule for vector v. It serves the conductivity too (Mason and Saxena 1958). */
FP_OUTLINE void mix_dilute_gases(const fp_system *system, const fp_vec *x, const properties *gas,
                                 int v, fp_vec mixed[PROPERTIES])
{
    const int n = system->components;
    fp_vec root[FP_MOST_COMPONENTS], inverse[FP_MOST_COMPONENTS];
    for (int i = 0; i < n; i++) {
        root[i] = fp_sqrt(gas[i].of[VISCOSITY][v] * (1 / sqrt(system->component[i].molar_mass)));
        inverse[i] = 1.0 / root[i];
    }
    mixed[VISCOSITY] = mixed[CONDUCTIVITY] = fp_splat(0.0);
    for (int i = 0; i < n; i++) {
        fp_vec sum = fp_splat(0.0);
        for (int j = 0; j < n; j++) {
            const double masses = system->component[i].molar_mass / system->component[j].molar_mass;
            const fp_vec size = 1.0 + root[i] * inverse[j];
            sum += x[j] * size * size * (1 / sqrt(8 * (1 + masses)));
        }
        for (int property = 0; property < PROPERTIES; property++)
            mixed[property] += x[i] / sum * gas[i].of[property][v];
    }
}

/* Set each component's dilute `gas`, and the mean of what they tell. That is NaN in the lanes that
 * have a component with no correlation. */
FP_OUTLINE void ask_components(fp_mixture_states *states, properties *gas, witness *mean)
{
    const fp_system *system = fp_system_of(states);
    const int vectors = states->vectors;
    const fp_thermo *thermo = fp_mixture_thermo(states);
    fp_thermo like[FP_BATCH];
    FP_EACH (v, vectors) {
        const fp_vec M = states->molar_mass[v], per_T = M / states->T[v];
        like[v] = (fp_thermo){.dp_drho = per_T * thermo[v].dp_drho,
                              .T_dp_dT_over_rho = per_T * thermo[v].T_dp_dT_over_rho,
                              .cv = fp_max(M * thermo[v].cv, fp_splat(GAS_CONSTANT))};
    }
    memset(mean, 0, sizeof *mean);
    for (int i = 0; i < system->components; i++) {
        const fp_component *component = system->component + i;
        correlations own = {&component->pure->fluid, &component->pure->transport, vectors, false,
                            0};
        own.conducts = states->needs_conductivity && own.model->conductivity;
        own.T_low = lowest_temperature(&own);
        witness told;
        bool is_present = false;
        FP_EACH (v, vectors) {
            is_present |= fp_any(fp_above(fp_fractions_of(states, v)[i], 0.0));
            told.entropy[v] = fp_splat(NAN);
            for (int property = 0; property < PROPERTIES; property++) {
                gas[i].of[property][v] = fp_splat(1.0);
                told.ln_factor.of[property][v] = fp_splat(NAN);
            }
        }
        if (is_present && own.model->viscosity) {
            dilute_gas(&own, states->T, gas + i);
            ask_component(states, component, &own, like, &told);
        }
        FP_EACH (v, vectors) {
            const fp_vec x = fp_fractions_of(states, v)[i], none = fp_splat(0.0);
            const fp_mask has = fp_above(x, 0.0);
            mean->entropy[v] += x * fp_select(has, told.entropy[v], none);
            for (int property = 0; property < PROPERTIES; property++)
                mean->ln_factor.of[property][v] +=
                    x * fp_select(has, told.ln_factor.of[property][v], none);
        }
    }
}

FP_INLINE dense_fluid dense_mixture(const fp_mixture_states *states, int v, fp_vec entropy)
{
    const fp_system *system = fp_system_of(states);
    const fp_vec *x = fp_fractions_of(states, v);
    dense_fluid fluid = {.T = states->T[v], .molar_rho = states->molar_rho[v], .entropy = entropy};
    fluid.scale = mean_scale_and_masses(system, x, fluid.molar_mass);
    return fluid;
}

/* Set the batch's viscosities and, if they are needed, its conductivities; NaN where there is none.
 */
FP_OUTLINE void find_transport(fp_mixture_states *states)
{
    const fp_system *system = fp_system_of(states);
    properties gas[FP_MOST_COMPONENTS];
    witness mean;
    ask_components(states, gas, &mean);
    fp_vec *const out[PROPERTIES] = {states->viscosity, states->conductivity};
    FP_EACH (v, states->vectors) {
        const fp_vec *x = fp_fractions_of(states, v);
        const dense_fluid fluid = dense_mixture(states, v, mean.entropy[v]);
        fp_vec dilute[PROPERTIES], excess[PROPERTIES];
        mix_dilute_gases(system, x, gas, v, dilute);
        estimate_excess(&fluid, excess);
        fp_mask is_aqueous = fp_above(fluid.entropy, LIQUID_ENTROPY);
        if (fp_any(is_aqueous))
            is_aqueous &= fp_is_aqueous(system, x);
        const fp_mask is_described =
            fp_lt(fluid.entropy, MOST_ENTROPY * fluid.scale) & fp_not(is_aqueous);
        for (int property = 0; property < PROPERTIES; property++) {
            const fp_vec ln_factor = mean.ln_factor.of[property][v];
            out[property][v] =
                fp_select(is_described & fp_is_number(ln_factor),
                          (dilute[property] + excess[property]) * fp_exp(ln_factor), fp_splat(NAN));
        }
    }
    states->has_transport = true;
}

fp_vec fp_mixture_transport(fp_mixture_states *states, fp_quantity quantity, fp_vec *status)
{
    if (!states->has_transport)
        find_transport(states);
    const int v = states->place;
    const fp_thermo *e = fp_mixture_thermo(states) + v;
    const fp_vec rho = states->molar_rho[v] * states->molar_mass[v];
    const fp_vec cp = fp_cp(e, states->T[v], 1.0 / e->dp_drho);
    const fp_vec viscosity = states->viscosity[v], conductivity = states->conductivity[v];
    const fp_vec value = quantity == FP_OF_VISCOSITY             ? viscosity
                         : quantity == FP_OF_KINEMATIC_VISCOSITY ? viscosity / rho
                         : quantity == FP_OF_CONDUCTIVITY        ? conductivity
                         : quantity == FP_OF_PRANDTL             ? viscosity * cp / conductivity
                                                                 : conductivity / (rho * cp);
    if (quantity == FP_OF_PRANDTL || quantity == FP_OF_THERMAL_DIFFUSIVITY)
        fp_set_status(status, fp_not(fp_above(e->cv, 0.0)), FROSTPROP_UNSTABLE);
    fp_set_status(status, fp_not(fp_above(value, 0.0)), FROSTPROP_NO_MODEL);
    return value;
}
