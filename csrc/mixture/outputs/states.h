/* A batch of solved states of a mixture, with what has been worked out about them so far. Each lane
 * has its own composition. A lane may also hold one phase of a state, which then counts as a
 * saturated state of its own composition. */
#ifndef FP_MIXTURE_OUTPUTS_STATES_H
#define FP_MIXTURE_OUTPUTS_STATES_H

#include "mixture/flash.h"
#include "mixture/phase.h"
#include "properties/series.h"
#include "properties/status.h"

enum { FP_MIXTURE_BATCH_STATES = FP_BATCH * FP_WIDTH };

enum { SPLIT_P, SPLIT_U, SPLIT_S, SPLIT_Q, SPLIT_Q_BY_MASS, SPLIT_VOID, SPLIT_QUANTITIES };

/* Quantities of a state that has several phases, in the variables of eos/slopes.h. */
typedef struct {
    fp_dual of[SPLIT_QUANTITIES]; /* per kilogram. Only p has its value. */
    fp_vec distance;              /* between the two phases that are most alike */
} fp_split_series;

typedef struct {
    const fp_mixture_request *request;
    const fp_mixture_block *block;
    fp_reference_state reference;
    bool needs_entropy, needs_conductivity;
    fp_portion portion; /* of each state; every state has it */
    bool is_split;      /* each state has a share in more than one phase; otherwise none has */

    int count, vectors;
    int index[FP_MIXTURE_BATCH_STATES];           /* each lane's place in the block */
    fp_vec T[FP_BATCH], p[FP_BATCH], Q[FP_BATCH]; /* as in the block */
    fp_vec molar_rho[FP_BATCH], molar_mass[FP_BATCH];
    int stride; /* of `composition`: 0 if all have the mixture's own */

    /* Made when first asked for, for the whole batch: */
    bool has_composition, has_thermo, has_transport, has_glide, has_latent_heat;
    fp_composition composition[FP_BATCH]; /* its fractions are always set */
    fp_thermo thermo[FP_BATCH]; /* per kilogram. Of split states it has just u, s and p/rho. */
    fp_vec viscosity[FP_BATCH], conductivity[FP_BATCH], glide[FP_BATCH], latent_heat[FP_BATCH];

    /* And for one vector: */
    int place;
    bool has_expansion, has_potentials;
    int split_order; /* to which `split_series` is known */
    fp_expansion expansion;
    fp_split_series split_series;
    fp_vec residual_potential[FP_MOST_COMPONENTS]; /* ln(f_i/(x_i rho R T)) of the last phase, */
    fp_vec concentration[FP_MOST_COMPONENTS];      /* and its x_i rho */
} fp_mixture_states;

#define fp_mixture_states_open FP_SIMD(fp_mixture_states_open)
#define fp_mixture_output FP_SIMD(fp_mixture_output)
#define fp_mixture_thermo FP_SIMD(fp_mixture_thermo)
#define fp_mixture_series_output FP_SIMD(fp_mixture_series_output)
#define fp_mixture_transport_duals FP_SIMD(fp_mixture_transport_duals)
#define fp_mixture_transport FP_SIMD(fp_mixture_transport)

FP_INLINE void fp_mixture_states_start(fp_mixture_states *states, const fp_mixture_request *request,
                                       const fp_mixture_block *block, fp_reference_state reference,
                                       fp_portion portion, bool is_split)
{
    states->request = request;
    states->block = block;
    states->reference = reference;
    states->needs_entropy = states->needs_conductivity = false;
    states->portion = portion;
    states->is_split = is_split;
}

/* Announce each key that will be asked for. */
static inline void fp_mixture_states_expect(fp_mixture_states *states, frostprop_key key)
{
    const int flags = fp_key_flags(key);
    states->needs_entropy |= (flags & FP_ENTROPY) == FP_ENTROPY;
    states->needs_conductivity |= fp_key_transport_needs(key) & FP_NEEDS_CONDUCTIVITY;
}

/* Take up the block's states at `count` places, from 1 to FP_MIXTURE_BATCH_STATES. */
void fp_mixture_states_open(fp_mixture_states *states, const int *index, int count);

/* Turn to a vector of the batch. */
FP_INLINE void fp_mixture_states_turn(fp_mixture_states *states, int place)
{
    states->place = place;
    states->has_expansion = states->has_potentials = false;
    states->split_order = 0;
}

/* A key's value in the present vector. `status`, zero on entry, gets the cause in each lane that
 * has none. The block's `split` is read as fp_phases_needed says. */
fp_vec fp_mixture_output(fp_mixture_states *states, frostprop_key key, fp_vec *status);

/* The states in which a key needs the block's `split`. */
typedef enum { FP_IN_NO_STATE, FP_IN_SPLIT_STATES, FP_IN_SATURATED_STATES } fp_phases_need;

static inline fp_phases_need fp_phases_needed(frostprop_key key, fp_imposed imposed)
{
    const fp_form form = fp_key_form(key);
    const fp_quantity quantity = fp_key_quantity(key, 0);
    if (fp_key_portion(key) || form >= FP_FIRST_SIGMA ||
        (form && fp_field_flags(key) & (FP_QUALITY | FP_ONLY_SATURATED)) ||
        (fp_key_flags(key) & FP_DERIVATIVE && imposed == FP_AS_TWO_PHASE))
        return FP_IN_SATURATED_STATES;
    const bool is_plain = quantity <= FP_OF_D || quantity == FP_OF_Q || quantity == FP_OF_GLIDE ||
                          quantity == FP_OF_LATENT_HEAT || quantity == FP_OF_MOLE_FRACTION ||
                          quantity == FP_OF_MASS_FRACTION || fp_key_flags(key) & FP_CONSTANT;
    return is_plain && !form ? FP_IN_NO_STATE : FP_IN_SPLIT_STATES;
}

/* A phase's place in a state that is saturated; -1 if it has none such. */
static inline int fp_place_of_phase(const fp_equilibrium *split, fp_portion portion)
{
    const int liquids = split->phases - split->has_vapour;
    if (portion == FP_IN_VAPOUR)
        return split->has_vapour ? liquids : -1;
    return (int)(portion - FP_IN_LIQUID) < liquids ? (int)(portion - FP_IN_LIQUID) : -1;
}

/* What follows is shared by the files that compute the outputs. */

/* That of each vector. */
const fp_thermo *fp_mixture_thermo(fp_mixture_states *states);

/* By mass: a derivative, or a quantity of properties/parts.h. */
fp_vec fp_mixture_series_output(fp_mixture_states *states, frostprop_key key, fp_vec *status);

/* A quantity that is FP_TRANSPORT, of states that are not split. */
fp_vec fp_mixture_transport(fp_mixture_states *states, fp_quantity quantity, fp_vec *status);

/* Give the present vector, as one phase, its viscosity and, if it `conducts`, its conductivity. Its
 * slopes are known to one order more than `order`. */
void fp_mixture_transport_duals(fp_mixture_states *states, bool conducts, int order,
                                fp_local *phase);

FP_INLINE const fp_system *fp_system_of(const fp_mixture_states *states)
{
    return &states->request->mixture->system;
}

FP_INLINE const fp_vec *fp_fractions_of(const fp_mixture_states *states, int v)
{
    return states->composition[v * states->stride].x;
}

FP_INLINE const fp_composition *fp_composition_of(fp_mixture_states *states, int v)
{
    for (int k = 0; !states->has_composition && k < (states->stride ? states->vectors : 1); k++)
        fp_compose(fp_system_of(states), states->composition + k);
    states->has_composition = true;
    return states->composition + v * states->stride;
}

/* The phases of a lane of vector v, which is saturated. */
FP_INLINE const fp_equilibrium *fp_split_of(const fp_mixture_states *states, int v, int lane)
{
    return states->block->split + states->index[v * FP_WIDTH + lane];
}

/* Put a phase's fractions and density in a lane. */
FP_INLINE void fp_load_phase(const fp_system *system, const fp_coexisting *phase, int lane,
                             fp_vec *x, fp_vec *rho)
{
    (void)lane; /* at a width of one */
    for (int i = 0; i < system->components; i++)
        FP_LANE(x[i], lane) = phase->x[i];
    FP_LANE(*rho, lane) = phase->rho;
}

#endif
