/* mixture/transport.simd.c, on dual numbers. Each function is the one of that name there. */
#include "equilibrium/curve_duals.h"
#include "mixture/outputs/states.h"
#include "mixture/outputs/transport_model.h"
#include "properties/transport_duals.h"
#include "transport/duals/state.h"

typedef struct {
    fp_dual of[PROPERTIES];
} properties;

typedef struct {
    fp_dual T, molar_rho, entropy;
    fp_vec scale, molar_mass[PROPERTIES];
} dense_fluid;

FP_OUTLINE void estimate_excess(const dense_fluid *fluid, properties *excess)
{
    const fp_dual s = dual_max(fluid->entropy, dual_number(1e-30)),
                  cube_root = dual_pow(s, 1.0 / 3);
    const double *V = VISCOSITY_CURVE, *L = CONDUCTIVITY_CURVE;
    const double in_fifth_root[] = {[9] = V[0], [12] = V[1], [14] = V[2]};
    const fp_dual fifth_root = dual_pow(dual_scaled(1.0 / fluid->scale, s), 0.2);
    const fp_dual exponent = dual_polynomial(in_fifth_root, FP_LENGTH(in_fifth_root), fifth_root);
    const fp_dual unit =
        multiple(1 / AVOGADRO, times(dual_pow(multiple(AVOGADRO, fluid->molar_rho), 2.0 / 3),
                                     root_of(multiple(GAS_CONSTANT, fluid->T))));
    fp_dual growth = dual_exp(dual_min(exponent, dual_number(50)));
    growth = over(shifted(growth, -1), square_of(cube_root));
    excess->of[VISCOSITY] = dual_scaled(fp_sqrt(fluid->molar_mass[VISCOSITY]), times(unit, growth));
    excess->of[CONDUCTIVITY] =
        dual_scaled(GAS_CONSTANT / fp_sqrt(fluid->molar_mass[CONDUCTIVITY]),
                    times(unit, dual_add(times(s, dual_affine(L[2], s, L[1])), L[0], cube_root)));
}

FP_OUTLINE fp_dual highest_density(const correlations *own, fp_dual T)
{
    fp_dual rho = dual_fixed(densest_liquid(own));
    for (int property = 0; property < PROPERTIES; property++) {
        const fp_correlation *c = correlation_at(own, property);
        for (int k = 0; c && k < c->refusals; k++) {
            const fp_refusal *refusal = c->refusal + k;
            if (!refusal->corners && refusal->v0 == 0)
                continue;
            const struct fp_corner *at = refusal->corner;
            fp_dual limit = refusal->corners
                                ? dual_number(at->rho)
                                : inverse_of(dual_affine(refusal->dv_dT, T, refusal->v0));
            for (int j = 1; j < refusal->corners; j++, at++)
                limit = dual_add(limit, (at[1].rho - at->rho) / (at[1].T - at->T),
                                 shifted(dual_clamp(T, at->T, at[1].T), -at->T));
            rho = dual_min(rho, multiple(CLEAR_OF_POLE, limit));
        }
    }
    return rho;
}

FP_OUTLINE fp_dual clear_of_dome(const fp_fluid *fluid, fp_dual T, fp_dual rho)
{
    const fp_mask cold = fp_below(T.value, fluid->Tc);
    if (!fp_any(cold))
        return T;
    fp_dual curve[FP_ROW];
    fp_curve_duals(fluid, T, curve);
    const double ln_rhoc = log(fluid->rhoc);
    const fp_dual depth = dual_select(
        fp_above(rho.value, fluid->rhoc),
        over(shifted(rho, -fluid->rhoc), shifted(curve[CURVE_RHO_L], -fluid->rhoc)),
        over(shifted(dual_log(rho), -ln_rhoc), shifted(curve[CURVE_LN_RHO_V], -ln_rhoc)));
    const fp_dual warmed =
        shifted(times(shifted(T, -fluid->Tc), times(depth, square_of(depth))), fluid->Tc);
    return dual_select(cold & fp_within(depth.value, 0.0, 1.0), warmed, T);
}

/* `like` is the mixture's state, per mole. */
FP_OUTLINE void evaluate(const correlations *own, fp_dual T, fp_dual rho,
                         const fp_transport_duals *like, properties *out)
{
    const double moles = 1 / own->fluid->equation.molar_mass;
    const fp_dual warmer = multiple(moles, over(T, like->T));
    const fp_transport_duals at = {T,
                                   rho,
                                   multiple(moles, like->cp),
                                   multiple(moles, like->cv),
                                   over(like->drho_dp, warmer),
                                   times(like->T_dp_dT_over_rho, warmer)};
    out->of[CONDUCTIVITY] = dual_number(1);
    fp_transport_dual(own->model, own->fluid, &at, out->of + VISCOSITY,
                      own->conducts ? out->of + CONDUCTIVITY : NULL);
}

FP_OUTLINE void dilute_gas(const correlations *own, fp_dual T, properties *out)
{
    const fp_transport_duals ideal = {.T = dual_number(1),
                                      .cp = dual_number(2.5 * GAS_CONSTANT),
                                      .cv = dual_number(1.5 * GAS_CONSTANT),
                                      .drho_dp = dual_number(1 / GAS_CONSTANT),
                                      .T_dp_dT_over_rho = dual_number(GAS_CONSTANT)};
    const fp_dual held = dual_clamp(T, own->T_low, own->fluid->T_max);
    evaluate(own, held, dual_number(THIN), &ideal, out);
    const fp_mask cold = fp_lt(T.value, held.value), beyond = cold | fp_gt(T.value, held.value);
    if (!fp_any(beyond))
        return;
    const fp_vec power = fp_select(cold, fp_splat(COLD_GAS_POWER), fp_splat(HOT_GAS_POWER));
    const fp_dual factor = dual_exp(dual_scaled(power, dual_log(over(T, held))));
    for (int property = 0; property < PROPERTIES; property++)
        out->of[property] =
            dual_select(beyond, times(factor, out->of[property]), out->of[property]);
}

typedef struct {
    properties ln_factor;
    fp_dual entropy;
} witness;

FP_OUTLINE fp_dual bounded_entropy(const fp_equation *equation, const fp_alpha_duals *residual,
                                   fp_dual T, fp_dual rho, double scale)
{
    const fp_dual power =
        over(dual_pow(multiple(1 / equation->rho_reducing, rho), ENTROPY_BY_DELTA),
             dual_pow(multiple(1 / equation->T_reducing, T), ENTROPY_BY_TAU));
    return dual_min(
        dual_minus(residual->a, residual->t),
        dual_max(multiple(ENTROPY_BOUND * scale, power), dual_number(WARM_ENTROPY * scale)));
}

FP_OUTLINE fp_dual entropy_beyond(const fp_alpha_duals *residual, fp_dual entropy, fp_dual T_ratio,
                                  fp_dual rho_ratio)
{
    const fp_dual power = dual_clamp(over(dual_minus(residual->d, residual->dt), entropy), 1, 3);
    return times(entropy, dual_exp(dual_add(times(power, dual_log(rho_ratio)), -ENTROPY_BY_TAU,
                                            dual_log(T_ratio))));
}

FP_OUTLINE void ask_component(const fp_vec *reducing, const fp_component *component,
                              const correlations *own, const fp_transport_duals *like, witness *out)
{
    const fp_equation *equation = &own->fluid->equation;
    const fp_dual wanted_T = dual_scaled(equation->T_reducing / reducing[FP_T_REDUCING], like->T);
    const fp_dual wanted_rho =
        dual_scaled(reducing[FP_V_REDUCING] * equation->rho_reducing, like->rho);
    fp_dual T = is_quantum(component) ? dual_max(wanted_T, like->T) : wanted_T;
    T = dual_clamp(T, own->T_low, own->fluid->T_max);
    const fp_dual rho = dual_min(wanted_rho, highest_density(own, T));
    T = clear_of_dome(own->fluid, T, rho);

    fp_alpha_duals residual;
    properties dilute, value, excess;
    fp_residual_duals(equation, &T, &rho, &residual);
    dilute_gas(own, T, &dilute);
    evaluate(own, T, rho, like, &value);
    const double M = component->molar_mass, scale = entropy_scale(component);
    const dense_fluid fluid = {T,
                               multiple(1 / M, rho),
                               bounded_entropy(equation, &residual, T, rho, scale),
                               fp_splat(scale),
                               {fp_splat(M), fp_splat(M)}};
    estimate_excess(&fluid, &excess);
    for (int k = 0; k < PROPERTIES; k++) {
        const fp_dual factor = over(value.of[k], dual_plus(dilute.of[k], excess.of[k]));
        out->ln_factor.of[k] = dual_log(dual_clamp(factor, 1 / MOST_FACTOR, MOST_FACTOR));
    }
    out->entropy =
        entropy_beyond(&residual, fluid.entropy, over(wanted_T, T), over(wanted_rho, rho));
}

FP_OUTLINE void mix_dilute_gases(const fp_system *system, const fp_vec *x, const properties *gas,
                                 properties *mixed)
{
    fp_dual root[FP_MOST_COMPONENTS];
    for (int i = 0; i < system->components; i++)
        root[i] =
            root_of(multiple(1 / sqrt(system->component[i].molar_mass), gas[i].of[VISCOSITY]));
    memset(mixed, 0, sizeof *mixed);
    for (int i = 0; i < system->components; i++) {
        fp_dual sum = {0};
        for (int j = 0; j < system->components; j++) {
            const double masses = system->component[i].molar_mass / system->component[j].molar_mass;
            const fp_dual size = square_of(shifted(over(root[i], root[j]), 1));
            sum = dual_plus(sum, dual_scaled(x[j] * (1 / sqrt(8 * (1 + masses))), size));
        }
        for (int k = 0; k < PROPERTIES; k++)
            mixed->of[k] = dual_plus(mixed->of[k], dual_scaled(x[i], over(gas[i].of[k], sum)));
    }
}

/* The mixture's state per mole, with cv held to R or more. */
FP_INLINE void molar_state(const fp_local *phase, fp_vec M, int order, fp_transport_duals *like)
{
    *like = (fp_transport_duals){.T = dual_exp_x(phase->T), .rho = dual_times_y(phase->rho / M)};
    fp_transport_duals_of(phase, order, like);
    const fp_dual gap = dual_scaled(M, dual_minus(like->cp, like->cv));
    like->cv = dual_max(dual_scaled(M, like->cv), dual_number(GAS_CONSTANT));
    like->cp = dual_plus(like->cv, gap);
    like->drho_dp = dual_scaled(1.0 / M, like->drho_dp);
    like->T_dp_dT_over_rho = dual_scaled(M, like->T_dp_dT_over_rho);
}

FP_INLINE fp_dual add_share(fp_dual sum, fp_vec x, fp_dual part)
{
    return dual_select(fp_above(x, 0.0), dual_plus(sum, dual_scaled(x, part)), sum);
}

void fp_mixture_transport_duals(fp_mixture_states *states, bool conducts, int order,
                                fp_local *phase)
{
    const fp_system *system = fp_system_of(states);
    const fp_composition *composition = fp_composition_of(states, states->place);
    const fp_vec *x = composition->x;
    fp_transport_duals like;
    molar_state(phase, states->molar_mass[states->place], order, &like);
    properties gas[FP_MOST_COMPONENTS], dilute, excess;
    witness mean = {0}, told;
    for (int i = 0; i < system->components; i++) {
        const fp_component *component = system->component + i;
        correlations own = {&component->pure->fluid, &component->pure->transport, 1,
                            conducts && component->pure->transport.conductivity, 0};
        own.T_low = lowest_temperature(&own);
        gas[i].of[VISCOSITY] = gas[i].of[CONDUCTIVITY] = dual_number(1);
        if (!own.model->viscosity || !fp_any(fp_above(x[i], 0.0)))
            continue; /* the lanes that have it are refused */
        dilute_gas(&own, like.T, gas + i);
        ask_component(composition->reducing, component, &own, &like, &told);
        mean.entropy = add_share(mean.entropy, x[i], told.entropy);
        for (int k = 0; k < PROPERTIES; k++)
            mean.ln_factor.of[k] = add_share(mean.ln_factor.of[k], x[i], told.ln_factor.of[k]);
    }
    dense_fluid fluid = {.T = like.T, .molar_rho = like.rho, .entropy = mean.entropy};
    fluid.scale = mean_scale_and_masses(system, x, fluid.molar_mass);
    mix_dilute_gases(system, x, gas, &dilute);
    estimate_excess(&fluid, &excess);
    for (int k = 0; k < PROPERTIES; k++)
        *(k == VISCOSITY ? &phase->viscosity : &phase->conductivity) =
            times(dual_plus(dilute.of[k], excess.of[k]), dual_exp(mean.ln_factor.of[k]));
}
