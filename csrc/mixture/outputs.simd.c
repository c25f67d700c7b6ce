/* The value of a key in solved states of a mixture. */
#include "mixture/outputs/constants.h"
#include "mixture/outputs/states.h"
#include "properties/local.h"

#include <stdlib.h>

FP_INLINE fp_vec gather(const double *from, const int *index)
{
    fp_vec v = fp_splat(0.0);
    for (int lane = 0; lane < FP_WIDTH; lane++)
        FP_LANE(v, lane) = from[index[lane]];
    return v;
}

FP_INLINE const fp_coexisting *own_phase(const fp_mixture_states *states, int v, int lane)
{
    const fp_equilibrium *split = fp_split_of(states, v, lane);
    return split->phase + fp_place_of_phase(split, states->portion);
}

/* Set the fractions of the batch's compositions. */
FP_OUTLINE void load_fractions(fp_mixture_states *states)
{
    const fp_system *system = fp_system_of(states);
    states->has_composition = false;
    if (!states->stride) {
        for (int i = 0; i < system->components; i++)
            states->composition->x[i] = fp_splat(states->request->mixture->z[i]);
        return;
    }
    FP_EACH (v, states->vectors) {
        fp_vec *x = states->composition[v].x;
        for (int lane = 0; states->portion && lane < FP_WIDTH; lane++)
            fp_load_phase(system, own_phase(states, v, lane), lane, x, states->molar_rho + v);
        for (int i = 0; !states->portion && i < system->components; i++)
            x[i] = gather(states->block->z[i], states->index + v * FP_WIDTH);
    }
}

void fp_mixture_states_open(fp_mixture_states *states, const int *index, int count)
{
    const fp_mixture_block *block = states->block;
    states->count = count;
    states->vectors = (count + FP_WIDTH - 1) / FP_WIDTH;
    for (int k = 0; k < states->vectors * FP_WIDTH; k++)
        states->index[k] = index[k < count ? k : count - 1];
    FP_EACH (v, states->vectors) {
        const int *at = states->index + v * FP_WIDTH;
        states->T[v] = gather(block->T, at);
        states->p[v] = gather(block->p, at);
        states->molar_rho[v] = gather(block->rho, at);
        states->Q[v] =
            states->portion ? fp_splat(states->portion == FP_IN_VAPOUR) : gather(block->Q, at);
    }
    states->stride = states->portion || states->request->has_fractions;
    load_fractions(states);
    FP_EACH (v, states->vectors)
        states->molar_mass[v] =
            states->stride ? fp_molar_mass_of(fp_system_of(states), fp_fractions_of(states, v))
                           : fp_splat(states->request->mixture->molar_mass);
    states->has_thermo = states->has_transport = states->has_glide = states->has_latent_heat =
        false;
}

/* Set u, s and p/rho to the sums over the phases. The batch's compositions lend their room. */
FP_OUTLINE void sum_phases(fp_mixture_states *states, bool entropy)
{
    const fp_system *system = fp_system_of(states);
    const int vectors = states->vectors;
    int phases = 0;
    for (int k = 0; k < vectors * FP_WIDTH; k++)
        if (phases < fp_split_of(states, 0, k)->phases)
            phases = fp_split_of(states, 0, k)->phases;
    memset(states->thermo, 0, (size_t)vectors * sizeof *states->thermo);
    for (int k = 0; k < phases; k++) {
        fp_vec share[FP_BATCH] = {0}, rho[FP_BATCH] = {0};
        fp_thermo e[FP_BATCH];
        FP_EACH (v, vectors) {
            for (int lane = 0; lane < FP_WIDTH; lane++) {
                const fp_equilibrium *split = fp_split_of(states, v, lane);
                const fp_coexisting *phase = split->phase + (k < split->phases ? k : 0);
                fp_load_phase(system, phase, lane, states->composition[v].x, rho + v);
                FP_LANE(share[v], lane) = k < split->phases ? phase->share : 0;
            }
            fp_compose(system, states->composition + v);
        }
        fp_homogeneous(system, vectors, states->composition, 1, states->T, rho, entropy, e, NULL);
        FP_EACH (v, vectors) {
            states->thermo[v].u += share[v] * e[v].u;
            states->thermo[v].s += share[v] * e[v].s;
            states->thermo[v].p_over_rho += share[v] * e[v].p_over_rho;
        }
    }
    load_fractions(states);
}

const fp_thermo *fp_mixture_thermo(fp_mixture_states *states)
{
    if (states->has_thermo)
        return states->thermo;
    states->has_thermo = true;
    const bool entropy = states->needs_entropy;
    if (states->is_split)
        sum_phases(states, entropy);
    else
        fp_homogeneous(fp_system_of(states), states->vectors, fp_composition_of(states, 0),
                       states->stride, states->T, states->molar_rho, entropy, states->thermo, NULL);
    FP_EACH (v, states->vectors) {
        const fp_vec moles = 1.0 / states->molar_mass[v];
        fp_thermo *e = states->thermo + v;
        *e = (fp_thermo){moles * e->p_over_rho, moles * e->dp_drho, moles * e->T_dp_dT_over_rho,
                         moles * e->u,          moles * e->s,       moles * e->cv};
    }
    return states->thermo;
}

/* A quantity that is FP_THERMO. */
FP_INLINE fp_vec thermo_output(fp_mixture_states *states, fp_quantity quantity, fp_vec *status)
{
    const int v = states->place;
    const fp_thermo *e = fp_mixture_thermo(states) + v;
    const fp_vec T = states->T[v], rho = states->molar_rho[v] * states->molar_mass[v];
    const fp_vec u = e->u + states->reference.h, s = e->s + states->reference.s;
    switch (quantity) {
    case FP_OF_H:
        return u + e->p_over_rho;
    case FP_OF_S:
        return s;
    case FP_OF_U:
        return u;
    case FP_OF_G:
        return u + e->p_over_rho - T * s;
    case FP_OF_HELMHOLTZ:
        return u - T * s;
    default:
        break;
    }
    fp_set_status(status, fp_not(fp_above(e->cv, 0.0) & fp_above(e->dp_drho, 0.0)),
                  FROSTPROP_UNSTABLE);
    switch (quantity) {
    case FP_OF_CP:
        return fp_cp(e, T, 1.0 / e->dp_drho);
    case FP_OF_CV:
        return e->cv;
    case FP_OF_SOUND:
        return fp_sqrt(fp_sound_squared(e, T));
    case FP_OF_COMPRESSIBILITY:
        return 1.0 / (rho * e->dp_drho);
    case FP_OF_EXPANSIVITY:
        return e->T_dp_dT_over_rho / (T * e->dp_drho);
    case FP_OF_ISENTROPIC_EXPONENT:
        return fp_sound_squared(e, T) * rho / states->p[v];
    default:
        return fp_mixture_series_output(states, quantity, status);
    }
}

/* All phases have the same potentials. Those of a split state are taken from its lightest. */
FP_OUTLINE void find_potentials(fp_mixture_states *states)
{
    const fp_system *system = fp_system_of(states);
    const int v = states->place;
    fp_composition own;
    fp_vec rho = states->molar_rho[v];
    memcpy(own.x, fp_fractions_of(states, v), (size_t)system->components * sizeof rho);
    for (int lane = 0; states->is_split && lane < FP_WIDTH; lane++) {
        const fp_equilibrium *split = fp_split_of(states, v, lane);
        fp_load_phase(system, split->phase + split->phases - 1, lane, own.x, &rho);
    }
    fp_compose(system, &own);
    fp_phase phase;
    memcpy(phase.x, own.x, (size_t)system->components * sizeof rho);
    phase.T = states->T[v];
    phase.ln_delta = fp_log(rho * own.reducing[FP_V_REDUCING]);
    fp_phases_evaluate(system, 1, false, &phase);
    for (int i = 0; i < system->components; i++) {
        states->residual_potential[i] = phase.mu[i];
        states->concentration[i] = own.x[i] * rho;
    }
    states->has_potentials = true;
}

/* [J/mol] It is minus infinity for a component that is absent. */
FP_OUTLINE fp_vec chemical_potential(const fp_mixture_states *states, int i)
{
    const fp_system *system = fp_system_of(states);
    const fp_vec T = states->T[states->place], c = states->concentration[i];
    fp_vec alone[FP_MOST_COMPONENTS] = {0};
    alone[i] = fp_splat(1.0);
    fp_alpha ideal;
    fp_ideal_mixture(system, alone, &T, true, &ideal);
    const fp_vec own = system->R * T * (ideal.a + 1.0 + fp_log(c) + states->residual_potential[i]);
    const fp_vec shift = states->reference.h - T * states->reference.s;
    return fp_select(fp_above(c, 0.0), own + system->component[i].molar_mass * shift,
                     fp_splat(-INFINITY));
}

/* A quantity that is FP_OF_COMPONENT. */
FP_OUTLINE fp_vec component_output(fp_mixture_states *states, fp_quantity quantity, int i)
{
    const fp_system *system = fp_system_of(states);
    const int v = states->place;
    const fp_vec x = fp_fractions_of(states, v)[i];
    if (quantity == FP_OF_MOLE_FRACTION)
        return x;
    if (quantity == FP_OF_MASS_FRACTION)
        return x * system->component[i].molar_mass / states->molar_mass[v];
    if (!states->has_potentials)
        find_potentials(states);
    if (quantity == FP_OF_CHEMICAL_POTENTIAL)
        return chemical_potential(states, i);
    const fp_vec mu = states->residual_potential[i];
    const fp_vec factor = fp_select(fp_below(fp_abs(mu), 600.0),
                                    system->R * states->T[v] * fp_exp(mu), fp_splat(NAN));
    return factor * (quantity == FP_OF_FUGACITY ? states->concentration[i]
                                                : states->molar_rho[v] / states->p[v]);
}

/* How many phases a lane has, its own share of the moles, or the vapour's share of the mass or the
 * volume. */
static double of_phases(const fp_mixture_states *states, fp_quantity quantity, int lane)
{
    const int v = states->place;
    const double Q = FP_LANE(states->Q[v], lane);
    if (quantity == FP_OF_PHASE_FRACTION)
        return states->portion ? own_phase(states, v, lane)->share : 1;
    const fp_equilibrium *split = fp_split_of(states, v, lane);
    if (quantity == FP_OF_PHASE_COUNT)
        return states->is_split ? split->phases : states->portion || Q < 0 ? 1 : 2;
    if (!states->is_split || Q == 0)
        return Q;
    const fp_system *system = fp_system_of(states);
    double total = 0, part = 0;
    for (const fp_coexisting *phase = split->phase; phase != split->phase + split->phases;
         phase++) {
        double mass = 0;
        for (int i = 0; i < system->components; i++)
            mass += phase->share * phase->x[i] * system->component[i].molar_mass;
        total += part = quantity == FP_OF_VOID_FRACTION ? phase->share / phase->rho : mass;
    }
    return part / total;
}

FP_OUTLINE fp_vec phases_output(const fp_mixture_states *states, fp_quantity quantity)
{
    fp_vec value = fp_splat(0.0);
    for (int lane = 0; lane < FP_WIDTH; lane++)
        FP_LANE(value, lane) = of_phases(states, quantity, lane);
    return value;
}

/* As in CoolProp, one phase is a liquid above the reducing density, and a gas below it. */
FP_OUTLINE fp_vec phase_code(fp_mixture_states *states)
{
    const int v = states->place;
    if (states->portion)
        return fp_splat(states->portion == FP_IN_VAPOUR ? FP_PHASE_GAS : FP_PHASE_LIQUID);
    if (states->is_split)
        return fp_select(fp_above(phases_output(states, FP_OF_PHASE_COUNT), 2.5),
                         fp_splat(FP_PHASE_THREE_PHASE), fp_splat(FP_PHASE_TWO_PHASE));
    const fp_vec delta =
        states->molar_rho[v] * fp_composition_of(states, v)->reducing[FP_V_REDUCING];
    return fp_select(
        fp_below(states->Q[v], 0.0),
        fp_select(fp_above(delta, 1.0), fp_splat(FP_PHASE_LIQUID), fp_splat(FP_PHASE_GAS)),
        fp_splat(FP_PHASE_TWO_PHASE));
}

/* The enthalpy of each bubble or dew point in a block, which holds the batch's compositions. Where
 * a liquid has split in two before it boils, it is the sum over them. */
FP_OUTLINE void edge_enthalpies(const fp_mixture_states *states, const fp_mixture_request *request,
                                const fp_mixture_block *block, fp_vec *h)
{
    fp_mixture_states edge;
    int index[FP_MIXTURE_BATCH_STATES], count = 0;
    for (int k = 0; k < states->count; k++)
        if (!block->status[k])
            index[count++] = k;
    FP_EACH (v, states->vectors)
        h[v] = fp_splat(NAN);
    if (!count)
        return;
    fp_mixture_states_start(&edge, request, block, states->reference, FP_WHOLE, true);
    fp_mixture_states_open(&edge, index, count);
    const fp_thermo *e = fp_mixture_thermo(&edge);
    for (int k = 0; k < count; k++)
        FP_LANE(h[index[k] / FP_WIDTH], index[k] % FP_WIDTH) =
            FP_LANE(e[k / FP_WIDTH].u, k % FP_WIDTH) +
            FP_LANE(e[k / FP_WIDTH].p_over_rho, k % FP_WIDTH);
}

/* Set the batch's glides and, if asked, its latent heats. They are NaN where there is none. Returns
 * false without memory. */
FP_OUTLINE bool find_glides(fp_mixture_states *states, bool with_latent_heat)
{
    fp_mixture_block *block = malloc(sizeof *block);
    if (!block)
        return false;
    fp_mixture_request request = *states->request;
    request.variable[0] = FP_P;
    request.variable[1] = FP_Q;
    request.options.phase = FP_ANY_PHASE;
    request.options.root = FP_ONLY_ROOT;
    request.has_fractions = states->stride;
    for (int Q = 0; Q <= 1; Q++) {
        block->count = states->count;
        memset(block->status, FROSTPROP_OK, sizeof block->status);
        FP_EACH (v, states->vectors) {
            fp_store(block->input[0] + v * FP_WIDTH, states->p[v]);
            fp_store(block->input[1] + v * FP_WIDTH, fp_splat(Q));
            for (int i = 0; i < fp_system_of(states)->components; i++)
                fp_store(block->z[i] + v * FP_WIDTH, fp_fractions_of(states, v)[i]);
        }
        fp_mixture_flash(&request, block);
        for (int k = states->count; k < states->vectors * FP_WIDTH; k++)
            block->T[k] = NAN;
        FP_EACH (v, states->vectors) {
            const fp_vec T = fp_load(block->T + v * FP_WIDTH);
            states->glide[v] = Q ? T - states->glide[v] : T;
        }
        if (!with_latent_heat)
            continue;
        fp_vec h[FP_BATCH];
        edge_enthalpies(states, &request, block, h);
        FP_EACH (v, states->vectors)
            states->latent_heat[v] = Q ? h[v] - states->latent_heat[v] : h[v];
    }
    free(block);
    states->has_latent_heat = with_latent_heat;
    return states->has_glide = true;
}

/* The dew point's temperature or enthalpy less the bubble point's. */
FP_OUTLINE fp_vec across_dome(fp_mixture_states *states, bool is_heat, fp_vec *status)
{
    if (!(is_heat ? states->has_latent_heat : states->has_glide) && !find_glides(states, is_heat))
        return *status = fp_splat(FROSTPROP_NO_MEMORY);
    fp_set_status(status, fp_not(fp_is_number(states->glide[states->place])), FROSTPROP_NO_GLIDE);
    return (is_heat ? states->latent_heat : states->glide)[states->place];
}

FP_OUTLINE fp_vec constant(const fp_mixture_states *states, fp_quantity quantity)
{
    const fp_system *system = fp_system_of(states);
    const int v = states->place;
    fp_vec value = states->molar_mass[v];
    if (quantity == FP_OF_MOLAR_MASS)
        return value;
    if (!states->stride)
        return fp_splat(fp_mixture_constant(states->request->mixture, quantity));
    for (int lane = 0; lane < FP_WIDTH && v * FP_WIDTH + lane < states->count; lane++) {
        double z[FP_MOST_COMPONENTS];
        for (int i = 0; i < system->components; i++)
            z[i] = FP_LANE(fp_fractions_of(states, v)[i], lane);
        FP_LANE(value, lane) = fp_constant_at_fractions(system, z, quantity);
    }
    return value;
}

FP_OUTLINE fp_vec ideal_cp(const fp_mixture_states *states)
{
    const int v = states->place;
    fp_alpha ideal;
    fp_ideal_mixture(fp_system_of(states), fp_fractions_of(states, v), states->T + v, false,
                     &ideal);
    return fp_system_of(states)->R * (1.0 + ideal.t - ideal.tt) / states->molar_mass[v];
}

/* By mass, of any other quantity. */
FP_INLINE fp_vec plain_output(fp_mixture_states *states, fp_quantity quantity, fp_vec *status)
{
    const int v = states->place;
    const fp_vec T = states->T[v], molar_rho = states->molar_rho[v];
    switch (quantity) {
    case FP_OF_T:
        return T;
    case FP_OF_P:
        return states->p[v];
    case FP_OF_D:
        return molar_rho * states->molar_mass[v];
    case FP_OF_Q:
        return states->Q[v];
    case FP_OF_TAU:
        return fp_composition_of(states, v)->reducing[FP_T_REDUCING] / T;
    case FP_OF_DELTA:
        return fp_composition_of(states, v)->reducing[FP_V_REDUCING] * molar_rho;
    case FP_OF_Z:
        return states->p[v] / (molar_rho * fp_system_of(states)->R * T);
    case FP_OF_PHASE:
        return phase_code(states);
    case FP_OF_CP0:
        return ideal_cp(states);
    case FP_OF_Q_BY_MASS:
    case FP_OF_VOID_FRACTION:
    case FP_OF_PHASE_COUNT:
    case FP_OF_PHASE_FRACTION:
        return phases_output(states, quantity);
    case FP_OF_GLIDE:
    case FP_OF_LATENT_HEAT:
        return across_dome(states, quantity == FP_OF_LATENT_HEAT, status);
    default:
        if (quantity >= FP_OF_GAMMA && quantity <= FP_OF_ALPHA0_DELTA3)
            return fp_mixture_series_output(states, quantity, status);
        return *status = fp_splat(FROSTPROP_NOT_GIVEN);
    }
}

/* The status that a key has in every state of the batch; mostly 0. */
FP_INLINE int refusal(const fp_mixture_states *states, frostprop_key key, int flags)
{
    const fp_quantity quantity = fp_key_quantity(key, 0);
    const int component = fp_key_component(key);
    if (flags & (FP_OF_HE_II | FP_OF_SPIN))
        return FROSTPROP_NOT_GIVEN;
    if (flags & FP_TRANSPORT && !fp_transport_needs(quantity))
        return FROSTPROP_NO_MODEL;
    if (flags & FP_OF_COMPONENT && (component < 0 || component >= fp_system_of(states)->components))
        return FROSTPROP_NO_SUCH_COMPONENT;
    const bool is_local = flags & FP_NOT_IN_DOME || quantity == FP_OF_FUGACITY_COEFFICIENT;
    return states->is_split && is_local ? FROSTPROP_UNDEFINED_IN_DOME : FROSTPROP_OK;
}

fp_vec fp_mixture_output(fp_mixture_states *states, frostprop_key key, fp_vec *status)
{
    const frostprop_key plain = fp_key_plain(key);
    const fp_quantity quantity = fp_key_quantity(key, 0);
    const int flags = fp_key_flags(plain), refused = refusal(states, key, flags);
    if (refused)
        return *status = fp_splat(refused);
    if (flags & FP_ONLY_SATURATED)
        fp_set_status(status, fp_below(states->Q[states->place], 0.0), FROSTPROP_NEEDS_SATURATION);
    if (plain == (FP_OF_D | FP_MOLAR))
        return states->molar_rho[states->place];
    fp_vec value = flags & FP_DERIVATIVE  ? fp_mixture_series_output(states, plain, status)
                   : flags & FP_TRANSPORT ? fp_mixture_transport(states, quantity, status)
                   : flags & FP_THERMO    ? thermo_output(states, quantity, status)
                   : flags & FP_OF_COMPONENT
                       ? component_output(states, quantity, fp_key_component(key))
                   : flags & FP_CONSTANT ? constant(states, quantity)
                                         : plain_output(states, quantity, status);
    const fp_vec molar_mass = states->molar_mass[states->place];
    const int power = plain < FP_MOLAR ? 0 : ilogb(fp_key_factor(2, plain));
    for (int k = 0; k < abs(power); k++)
        value = power > 0 ? value * molar_mass : value / molar_mass;
    fp_set_status(status, fp_not(fp_below(fp_abs(value), INFINITY)), FROSTPROP_UNDEFINED);
    return value;
}
