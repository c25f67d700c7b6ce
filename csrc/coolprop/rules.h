/* CoolProp's rules: its names and numbers, and where its answers differ from the kernel's.
 *
 * The C interface of frostprop_coolprop.h and Python's frostprop.CoolProp both call these
 * functions, so each rule stands once. The library exports them for the binding, but this header is
 * not installed and promises nothing. A function that takes a cause returns false if it fails. */
#ifndef FP_COOLPROP_RULES_H
#define FP_COOLPROP_RULES_H

#include "api/internal.h"
#include "coolprop/parameters.h"

#include <stdbool.h>

#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif

/* The release whose interface this is. */
#define FP_CP_VERSION "8.1.0"

/* Why a call failed. */
typedef struct {
    int status; /* a frostprop_status */
    char text[1024];
} fp_cp_cause;

/* Backends and fluids: fluids.c */

/* Split "HEOS::R32". Returns the fluid, and points `*backend` to `*length` characters, which are
 * "?" if the name has no backend. */
const char *fp_cp_split_backend(const char *name, const char **backend, size_t *length);

/* A reference to the model that CoolProp's names pick. With the backend "?" or "", `name` may start
 * with one. If `has_fractions` is not NULL, a mixture may lack them, and then gets equal ones. */
bool fp_cp_find_fluid(const char *backend, const char *name, const frostprop_fluid **fluid,
                      int *has_fractions, fp_cp_cause *cause);

/* The fluid's name, without the model's prefix or a solution's fraction. */
const char *fp_cp_substance(const frostprop_fluid *fluid);

/* Whether FluidsList names the model. It names those that a bare name picks. */
bool fp_cp_is_listed(const frostprop_fluid *fluid);

/* The name of each incompressible solution, or of each pure liquid; NULL past the last. */
const char *fp_cp_liquid_at(bool solutions, int index);

/* The pairs of the default model, which callers may change for the whole process: pairs.c. A fluid
 * is given by a name or a CAS number. A parameter is "betaT", "gammaT", "betaV", "gammaV" or "Fij".
 */

/* Each pair, as it is now, in the order of its fluids on record. Returns false past the last. */
bool fp_cp_pair_listed(int index, fp_mixing *pair);

/* The pair of two fluids, which may be on record in the other order. */
bool fp_cp_find_pair(const char *fluid1, const char *fluid2, fp_mixing *pair, fp_cp_cause *cause);

/* The parameters of two fluids by the rule "linear" or "Lorentz-Berthelot". */
bool fp_cp_simple_pair(const char *fluid1, const char *fluid2, const char *rule, fp_mixing *pair,
                       fp_cp_cause *cause);

/* Store a pair for the mixtures that are found from now on. */
bool fp_cp_store_pair(const fp_mixing *pair, bool may_replace, fp_cp_cause *cause);

/* The place of a parameter in fp_mixing, or -1. */
int fp_cp_mixing_parameter(const char *name, fp_cp_cause *cause);

/* Reference states: reference.c */

/* A query for a model. It extrapolates, and has the reference state that is set for the model.
 * A mixture that has none follows its components'. */
frostprop_query fp_cp_query(const frostprop_fluid *fluid);

/* What the reference state "IIR", "ASHRAE" or "NBP" adds to the model's enthalpy [J/kg] and entropy
 * [J/(kg K)]. "DEF" and "RESET" add nothing. */
bool fp_cp_named_offsets(const frostprop_fluid *fluid, const char *reference, double *offsets,
                         fp_cp_cause *cause);

/* The offsets that give the state at T [K] and rhomolar [mol/m3] this h [J/mol] and s [J/(mol K)].
 */
bool fp_cp_offsets_at(const frostprop_fluid *fluid, double T, double rhomolar, double hmolar,
                      double smolar, double *offsets, fp_cp_cause *cause);

/* Set the two offsets of the model's later queries, in the whole process. */
bool fp_cp_set_offsets(const frostprop_fluid *fluid, const double *offsets, fp_cp_cause *cause);

/* Outputs: outputs.c */

/* How CoolProp's value of a parameter follows from the kernel's. */
typedef enum {
    FP_CP_PLAIN,    /* it is the same */
    FP_CP_QMASS,    /* it is Q in a two-phase state, and has no value in one phase */
    FP_CP_PHASE,    /* He II is liquid, three phases are two, and an imposed one is as imposed */
    FP_CP_CONSTANT, /* it needs no state */
    FP_CP_TRIPLE_POINT, /* a constant, for which helium gives its lambda point */
} fp_cp_rule;

typedef struct {
    const char *name;    /* its key in PropsSI */
    const char *aliases; /* other keys, separated by blanks; each key also works in capitals */
    fp_cp_rule rule;
} fp_cp_parameter;

/* NULL if no parameter has the number. */
const fp_cp_parameter *fp_cp_parameter_at(long number);

/* The number of the parameter that a key names, or -1. */
long fp_cp_parameter_named(const char *name);

/* Its "short" name, "long" description, "units" or "IO"; or NULL. It is in descriptions.c. */
const char *fp_cp_describe_parameter(long number, const char *wanted, fp_cp_cause *cause);

typedef struct {
    const char *name; /* not owned */
    frostprop_key key;
    fp_cp_rule rule;
} fp_cp_output;

/* An output by any key of the kernel, or by a parameter's number. */
bool fp_cp_output_named(const char *name, fp_cp_output *output, fp_cp_cause *cause);
bool fp_cp_output_at(long number, fp_cp_output *output, fp_cp_cause *cause);

bool fp_cp_constant(const frostprop_fluid *fluid, const fp_cp_output *output, double *value,
                    fp_cp_cause *cause);

/* Turn `count` of the kernel's values into CoolProp's, in place. What has no value is NaN, before
 * and after. `phase` is that of the fp_cp_inputs. */
void fp_cp_convert(const frostprop_fluid *fluid, const fp_cp_output *output, int phase,
                   size_t count, double *values, ptrdiff_t stride);

/* Inputs and phases: inputs.c */

enum {
    FP_CP_LIQUID,
    FP_CP_SUPERCRITICAL,
    FP_CP_SUPERCRITICAL_GAS,
    FP_CP_SUPERCRITICAL_LIQUID,
    FP_CP_CRITICAL_POINT,
    FP_CP_GAS,
    FP_CP_TWO_PHASE,
    FP_CP_UNKNOWN,
    FP_CP_NOT_IMPOSED,
    FP_CP_PHASES
};

/* A name such as "gas"; NULL if no phase has the number. */
const char *fp_cp_phase_name(int phase);

/* The number of a phase that is called "gas", "phase_gas" or "iphase_gas"; or -1. */
int fp_cp_phase_named(const char *name);

/* The numbers of a pair's two parameters; NULL if no pair has the number. */
const int *fp_cp_pair_at(long number);

/* The number of a pair such as "PT_INPUTS", or -1. */
long fp_cp_pair_named(const char *name);

typedef struct {
    frostprop_key input1, input2;
    int phase; /* the phase that the keys impose, or FP_CP_NOT_IMPOSED */
} fp_cp_inputs;

/* The kernel's keys for two keys of PropsSI, or for a pair's number and a phase. As in CoolProp, a
 * phase counts only if it is a liquid or a gas, one input is T, and the other is not a quality. */
bool fp_cp_inputs_named(const char *name1, const char *name2, fp_cp_inputs *inputs,
                        fp_cp_cause *cause);
bool fp_cp_inputs_at(long pair, int phase, fp_cp_inputs *inputs, fp_cp_cause *cause);

/* States: state.c */

/* PropsSI, once its names are resolved. The output is not a constant. */
bool fp_cp_evaluate(const frostprop_fluid *fluid, const fp_cp_inputs *inputs, double value1,
                    double value2, const fp_cp_output *output, double *value, fp_cp_cause *cause);

/* What an AbstractState holds. It has references to its models, and a memo, which a copy only
 * borrows. */
typedef struct {
    frostprop_query query; /* without inputs */
    int imposed;           /* the phase that later updates are to take */
    int last_imposed;      /* the phase that the last update took */
    long pair;             /* the last pair and imposed phase, for which `inputs` was resolved */
    int pair_phase;
    fp_cp_inputs inputs;
    bool is_solved;
    int members;                               /* of the model's solved state */
    frostprop_key keys[FP_MOST_STATE_MEMBERS]; /* of each member */
    double solved[FP_MOST_STATE_MEMBERS];
    void *memo; /* for fp_read_state, or NULL */

    /* Of a mixture; else NULL. It has all the components and pairs, even when only one fraction is
     * above 0 and the query's model is that pure fluid. */
    const frostprop_fluid *system;
    int has_fractions;
    double offsets[FP_MOST_FRACTIONS][2]; /* each component's, as in a query */
} fp_cp_state;

/* Give a new state its model and reference state. It is then unsolved, and imposes no phase. */
void fp_cp_open(fp_cp_state *state, const frostprop_query *query);

/* Likewise by CoolProp's names, of which a mixture's needs no fractions. */
bool fp_cp_open_named(fp_cp_state *state, const char *backend, const char *name,
                      fp_cp_cause *cause);

/* CoolProp's name for the backend that solves the state's equation itself. It is in fluids.c. */
const char *fp_cp_backend_name(const fp_cp_state *state);

/* Release its models and its memo. It may be all zeros. */
void fp_cp_close(fp_cp_state *state);

/* If this fails, the state is left unsolved. */
bool fp_cp_update(fp_cp_state *state, long pair, double value1, double value2, fp_cp_cause *cause);

bool fp_cp_read(const fp_cp_state *state, const fp_cp_output *output, double *value,
                fp_cp_cause *cause);
bool fp_cp_read_parameter(const fp_cp_state *state, long number, double *value, fp_cp_cause *cause);

/* A parameter of the liquid (Q = 0) or the vapour (Q = 1) in a two-phase state. */
bool fp_cp_read_saturated(const fp_cp_state *state, int Q, long number, double *value,
                          fp_cp_cause *cause);

typedef enum {
    FP_CP_PARTIAL,          /* of the state as it is: at Q = 0 and 1, of the saturated phase */
    FP_CP_OF_TWO_PHASES,    /* of the two phases together, at Q = 0 and 1 too */
    FP_CP_ALONG_SATURATION, /* at constant quality */
} fp_cp_derivative;

enum { FP_CP_DERIVATIVE_NAME = 256 };

/* The output for a derivative of the first or second `order`. `numbers` holds the parameter to
 * differentiate, and then for each order the one that varies and, except along saturation, the one
 * that is fixed. The output's name is written to `name`, of FP_CP_DERIVATIVE_NAME bytes. */
bool fp_cp_derivative_at(fp_cp_derivative kind, int order, const long *numbers, char *name,
                         fp_cp_output *output, fp_cp_cause *cause);

bool fp_cp_read_derivative(const fp_cp_state *state, fp_cp_derivative kind,
                           const fp_cp_output *output, double *value, fp_cp_cause *cause);

/* Values that come from several others: derived.c */

/* The dilute, initial-density, residual and critical terms of the viscosity or the conductivity. */
bool fp_cp_read_contributions(const fp_cp_state *state, bool conducts, double *terms,
                              fp_cp_cause *cause);

/* A slope of density by enthalpy or pressure, smoothed from Q = 0 to `Q_end`. With a density for
 * all three parameters, it is the smoothed density itself. */
bool fp_cp_read_spline(const fp_cp_state *state, long of, long by, long held, double Q_end,
                       double *value, fp_cp_cause *cause);

/* The slope by T of saturated air's enthalpy at 1 atm, in kJ/K for each kg of dry air. */
bool fp_cp_saturated_air_slope(double T, double *value, fp_cp_cause *cause);

/* A state's components: components.c. Any fluid that is no mixture has one. A change of the model
 * leaves the state unsolved. */

int fp_cp_components(const fp_cp_state *state);
const frostprop_fluid *fp_cp_component(const fp_cp_state *state, int index);

/* It fails for a mixture whose fractions have not been set. */
bool fp_cp_check_fractions(const fp_cp_state *state, fp_cp_cause *cause);

/* Their `basis` is "mole", "mass" or "volume", or NULL for the fluid's own. */
bool fp_cp_set_fractions(fp_cp_state *state, const char *basis, const double *fractions, long count,
                         fp_cp_cause *cause);

/* These write a value for each component. The second is of the liquid (Q = 0) or the vapour. */
bool fp_cp_read_fractions(const fp_cp_state *state, bool by_mass, double *fractions,
                          fp_cp_cause *cause);
bool fp_cp_read_phase_fractions(const fp_cp_state *state, int Q, double *fractions,
                                fp_cp_cause *cause);

/* A component's "fugacity", "fugacity_coefficient" or "chemical_potential". */
bool fp_cp_read_component(const fp_cp_state *state, const char *quantity, long index, double *value,
                          fp_cp_cause *cause);

/* The parameters of components i and j, in that order; and a change to them, for this state. */
bool fp_cp_read_pair(const fp_cp_state *state, long i, long j, fp_mixing *pair, fp_cp_cause *cause);
bool fp_cp_set_pair(fp_cp_state *state, const fp_mixing *pair, fp_cp_cause *cause);

/* Change a pair's betas and gammas to those of a rule of fp_cp_simple_pair. It is in pairs.c. */
bool fp_cp_apply_rule(fp_mixing *pair, const char *rule, fp_cp_cause *cause);

/* The phase envelope: envelope.c. It runs up the dew line and down the bubble line. A point's row
 * is T, p and Q; then rhomolar, hmolar, smolar and the mole fractions of the incipient phase, which
 * CoolProp calls the liquid all the way; and then those of the feed. */

enum { FP_CP_MOST_ENVELOPE_POINTS = 2 * FP_MOST_LINE_STATES };

int fp_cp_envelope_columns(const fp_cp_state *state);

/* `table` needs room for the most points. */
bool fp_cp_envelope(const fp_cp_state *state, double *table, size_t *points, fp_cp_cause *cause);

/* T, p and rhomolar of the critical point of liquid and vapour. `*count` is 1, or 0 if it has none.
 */
bool fp_cp_critical_point(const fp_cp_state *state, double *point, int *count, fp_cp_cause *cause);

#if defined(__GNUC__)
#pragma GCC visibility pop
#endif

#endif
