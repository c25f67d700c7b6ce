/* What the Python binding and libfrostprop_coolprop use beyond frostprop.h. The library exports
 * these functions to them, but the header is not installed, and promises nothing. */
#ifndef FP_API_INTERNAL_H
#define FP_API_INTERNAL_H

#include "frostprop.h"
#include "simd/ieee.h"

#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif

/* The built-in models, in order; NULL past the last. */
const frostprop_fluid *fp_fluid_at(int index);

/* With its prefix. */
const char *fp_fluid_name(const frostprop_fluid *fluid);

/* The names of its substance, each ended by '|'. */
const char *fp_fluid_spellings(const frostprop_fluid *fluid);

/* Whether it is a blend that is treated as one fluid. */
int fp_fluid_is_pseudo_pure(const frostprop_fluid *fluid);

/* The dilute, initial-density and residual terms of a pure fluid's viscosity or conductivity, at T
 * [K] and rho [kg/m3]. The state must have that property. The rest of it is the critical term. */
int fp_transport_terms(const frostprop_fluid *fluid, int conducts, double T, double rho,
                       double *terms);

enum { FP_MOST_FRACTIONS = 21 };

/* A mixture's components, and their mole fractions. Any other model is its own only component. Past
 * the last they give NULL and NaN. */
int fp_component_count(const frostprop_fluid *fluid);
const frostprop_fluid *fp_component_model(const frostprop_fluid *fluid, int index);
double fp_component_fraction(const frostprop_fluid *fluid, int index);

/* Where a mixture's range ends, which is below its constant Tmin [K]. NaN for any other model. */
double fp_mixture_T_lowest(const frostprop_fluid *fluid);

/* Take one more reference to a mixture, for frostprop_release_fluid to give back. */
void fp_hold_fluid(const frostprop_fluid *fluid);

/* Keep a mixture, and so its tables, until at least half of FP_RECENT_MIXTURES others have been
 * kept. It is for callers that find a name anew in each call. */
enum { FP_RECENT_MIXTURES = 32 };
void fp_keep_recent_fluid(const frostprop_fluid *fluid);

/* The mixing parameters of two components. In the other order, each beta is its reciprocal. */
enum { FP_BETA_T, FP_GAMMA_T, FP_BETA_V, FP_GAMMA_V, FP_DEPARTURE_WEIGHT, FP_MIXING_VALUES };
typedef struct {
    const frostprop_fluid *first, *second;
    double value[FP_MIXING_VALUES];
    const char *departure, *source; /* the first is empty if it has no such function */
} fp_mixing;

/* The default model's pairs, and the names of the blends. Past the last, all is NULL. */
fp_mixing fp_mixing_at(int index);
const char *fp_blend_at(int index);

/* Those of a mixture's components i and j, which must be two of them, in that order. */
fp_mixing fp_mixing_of(const frostprop_fluid *mixture, int i, int j);

/* These two give a reference to a mixture. They return a status, and write its cause to `text`.
 *
 * The first finds a mixture by name. Any of the `own` pairs replace the model's. A name without
 * fractions, such as "R32&R125", gets equal ones, and `*has_fractions` tells of that. */
int fp_find_own_mixture(const char *name, const fp_mixing *own, int count, int *has_fractions,
                        const frostprop_fluid **fluid, char *text, size_t size);

/* The second gives a mixture other fractions, or one other pair. Either may be NULL. */
int fp_remake_mixture(const frostprop_fluid *mixture, const double *fractions, int by_mass,
                      const fp_mixing *own, const frostprop_fluid **fluid, char *text, size_t size);

/* What a restricted model does take or give, for a message about this status; else empty. */
const char *fp_fluid_advice(const frostprop_fluid *fluid, int status);

/* An incompressible liquid or solution, whatever its fraction. All are NULL if there is none. */
typedef struct {
    const char *name;      /* without its prefix */
    const char *basis;     /* of its fraction: "mass" or "volume"; or "pure" */
    const char *fractions; /* a sentence on the fractions that it takes */
} fp_liquid_facts;

fp_liquid_facts fp_liquid_at(int index);

/* Of the liquid with which a name starts, such as "INCOMP::MEG-99%". */
fp_liquid_facts fp_liquid_in_name(const char *name);

/* The model of the same solution at another fraction. Returns a status. */
int fp_fluid_at_fraction(const frostprop_fluid *fluid, double x, const frostprop_fluid **other);

/* The keys of a quantity, by mass or by mole, separated by blanks; NULL past the last quantity. */
const char *fp_quantity_keys(int index, int molar);

int fp_key_is_constant(frostprop_key key);

/* A solved state is a row of outputs that its model names. Callers ask for them as for any others,
 * store the row, and hand it back whole. This gives each one's key; NULL past the last. So far
 * every model has the same, and `fluid` may be NULL. */
enum { FP_MOST_STATE_MEMBERS = 4 };
const char *fp_state_member(const frostprop_fluid *fluid, int index);

/* frostprop_states for states that are solved already: `solved` holds the row of each in
 * turn. Of the query's inputs only the imposed phase is used. With `scalar`, width 1 does the work.
 */
int fp_read_states(const frostprop_query *query, size_t states, const double *solved, int scalar,
                   size_t count, const frostprop_key *outputs, double *values, uint8_t *statuses);

/* One output of one solved state. `memo` is NULL, or keeps what has been worked out about the last
 * state that it was used for. It starts as fp_memo_size() bytes of zeros, must not be moved, and
 * serves one thread at a time. No result depends on it. */
size_t fp_memo_size(void);
int fp_read_state(const frostprop_query *query, const double *solved, void *memo, frostprop_key key,
                  double *value);

/* frostprop_state, fp_read_states and frostprop_explain for states that have their own fractions.
 * Those of many states are given as to frostprop_mixture_states. */
int fp_mixture_state(const frostprop_query *query, double input1, double input2,
                     const double *fractions, int by_mass, size_t count,
                     const frostprop_key *outputs, double *values);
int fp_read_mixture_states(const frostprop_query *query, size_t states, const double *solved,
                           const double *const *fractions, const ptrdiff_t *fraction_strides,
                           int by_mass, int scalar, size_t count, const frostprop_key *outputs,
                           double *values, uint8_t *statuses);
int fp_explain_mixture(const frostprop_query *query, double input1, double input2,
                       const double *fractions, int by_mass, size_t count,
                       const frostprop_key *outputs, char *text, size_t size);

/* The line of a mixture on which the quality is Q, from its cold end toward the critical point, as
 * the rows of `*states` solved states. `solved` needs room for FP_MOST_LINE_STATES rows. */
enum { FP_MOST_LINE_STATES = 400 };
int fp_quality_line(const frostprop_fluid *fluid, double Q, double *solved, size_t *states);

/* Integrate excitation spectra, with the constants of a Landau model. Each array is rows of
 * `count`. given  T [K], gap [K], mass [atoms], roton wave number [1/m], maxon [K], sound speed
 * [m/s] found  entropy [J/(m3 K)], normal density [kg/m3], phonons and rotons [1/m3], and then, in
 * K and Angstrom, qc, a1 and a3 to a8. All are NaN for a curve of the wrong shape. */
enum { FP_SPECTRUM_INPUTS = 6, FP_SPECTRUM_OUTPUTS = 12 };
int fp_spectra(const frostprop_fluid *fluid, size_t count, const double *given, double *found);

/* Each derivative of the ideal or the residual part of the reduced Helmholtz energy, on the model's
 * own reference state: [by tau][by delta], to fourth order in all. Returns a status, since a
 * restricted model has none. */
enum { FP_ALPHA_ORDERS = 5 };
int fp_alpha_derivatives(const frostprop_fluid *fluid, double T, double rho, int ideal,
                         double (*derivatives)[FP_ALPHA_ORDERS]);

/* The melting pressure at a temperature or, with `at_pressure`, the lowest temperature at which the
 * fluid is not solid. The range is not checked. NaN if the model has no melting line. */
double fp_melting_line(const frostprop_fluid *fluid, int at_pressure, double given);

/* The keys of a quantity of humid air, separated by blanks; NULL past the last quantity. */
const char *fp_humid_air_keys(int index);

/* The unit of a key of humid air, as pint reads it; empty if it has none. */
const char *fp_humid_air_unit(frostprop_key key);

/* The terms of the humid-air model, in SI units: Baa, Baw, Bww, Caaa, Caaw, Caww and Cwww; their
 * slopes; ps, f, the solubility, the condensate's compressibility and molar volume; h, s and rho of
 * ice; h of ideal air and steam; the mixture's B, C and residual h. Each is NaN where the model has
 * none. The range is not checked. */
enum { FP_HUMID_AIR_TERMS = 27 };
int fp_humid_air_terms(double T, double p, double W, double *terms);

/* For tests: from now on, in all threads, a flash uses all its stages (0), only the bracketed
 * solvers (1), or only the vector stages (2), which refuse what they cannot settle. */
void fp_use_stages(int stages);

/* The kernel's own exp and log, for the test of their accuracy. */
void fp_exp_and_log(size_t count, const double *x, double *exp, double *log);

#if defined(__GNUC__)
#pragma GCC visibility pop
#endif

#endif
