/* frostprop: thermophysical properties of fluids.
 *
 * Look up a fluid and its keys once, put them in a query, and then ask for one state or many.
 * Units are SI; keys are CoolProp's. Every function may be called from any thread at any time.
 * None prints or ends the program, and those that return an int return a frostprop_status.
 *
 *     frostprop_query query = {0};
 *     frostprop_key density;
 *     double value;
 *     if (frostprop_find_fluid("Helium", &query.fluid) || frostprop_find_key("T", &query.input1) ||
 *         frostprop_find_key("P", &query.input2) || frostprop_find_key("D", &density) ||
 *         frostprop_state(&query, 4.2, 101325, 1, &density, &value))
 *         ...
 *
 * The first use of a fluid and an input pair takes some milliseconds to fill a table of guesses,
 * and hard or refused states add to it. It stays until the program ends, as does a brine's model.
 * A mixture and its tables stay until it is released. Nothing else is allocated. */
#ifndef FROSTPROP_H
#define FROSTPROP_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif

/* Why a call or a state has no answer. The numbers never change. */
enum frostprop_status {
    FROSTPROP_OK = 0, /* success */
    /* Of a state: */
    FROSTPROP_NAN_INPUT = 1,        /* an input is NaN */
    FROSTPROP_INFINITE_INPUT = 2,   /* an input is infinite */
    FROSTPROP_T_TOO_LOW = 3,        /* the temperature is below the model's range */
    FROSTPROP_T_TOO_HIGH = 4,       /* the temperature is above the model's range */
    FROSTPROP_P_TOO_LOW = 5,        /* the pressure is below the model's range */
    FROSTPROP_P_TOO_HIGH = 6,       /* the pressure is above the model's range */
    FROSTPROP_SOLID = 7,            /* the state is beyond the melting line */
    FROSTPROP_BAD_DENSITY = 8,      /* the density is not above zero */
    FROSTPROP_BAD_QUALITY = 9,      /* the quality is not from 0 to 1 */
    FROSTPROP_ABOVE_CRITICAL = 10,  /* a quality was given above the critical point */
    FROSTPROP_BELOW_TRIPLE = 11,    /* a quality was given below the lowest vapour pressure */
    FROSTPROP_ON_SATURATION = 12,   /* T and P lie on the saturation line */
    FROSTPROP_AMBIGUOUS = 13,       /* several states have these inputs */
    FROSTPROP_NO_STATE = 14,        /* no state has these inputs */
    FROSTPROP_WRONG_PHASE = 15,     /* no state of the imposed phase has them */
    FROSTPROP_UNSTABLE = 16,        /* the equation is unphysical there */
    FROSTPROP_ILL_CONDITIONED = 17, /* very different states have the inputs, to within rounding */
    FROSTPROP_SECOND_LIQUID = 18,   /* a quality was given where a mixture has two liquids */
    FROSTPROP_TOO_MANY_PHASES = 19, /* a mixture would have four liquids or more */
    FROSTPROP_BOILING = 20,         /* a model of a liquid alone is below its vapour pressure */
    FROSTPROP_BAD_COMPOSITION = 21, /* the state's own fractions are negative, or do not sum to 1 */
    /* Of a state of humid air: */
    FROSTPROP_BAD_HUMIDITY = 28,   /* it would hold less water than none, or nearly no air */
    FROSTPROP_SUPERSATURATED = 29, /* it would be fog, which only the input W can describe */
    /* Of one output, while the state's others are valid: */
    FROSTPROP_UNDEFINED_IN_DOME = 32, /* it has no value in a two-phase state */
    FROSTPROP_NEEDS_SATURATION = 33,  /* it has a value only on saturation */
    FROSTPROP_UNDEFINED = 34,         /* it is infinite or indeterminate at this state */
    FROSTPROP_NO_MODEL = 35,      /* the fluid has no correlation for it, or none at this state */
    FROSTPROP_NO_SUCH_PHASE = 36, /* the key is of a phase that the state lacks */
    FROSTPROP_NO_SUCH_COMPONENT = 37, /* the key's index is missing, or past the last one */
    FROSTPROP_NO_GLIDE = 38,          /* the pressure has not just one bubble and one dew point */
    FROSTPROP_NOT_SUPERFLUID = 40,    /* it has a value only in He II */
    FROSTPROP_NO_LAMBDA_LINE = 41,    /* the pressure is above that line's upper end */
    FROSTPROP_NO_CONDUCTIVITY = 42,   /* He II carries heat by counterflow */
    FROSTPROP_NEEDS_SPECTRUM = 43,    /* only Landau::Helium has the output */
    /* Of a restricted model, which is less than an equation of state: */
    FROSTPROP_OUTSIDE_MODEL = 45,  /* it does not describe the state's phase */
    FROSTPROP_NOT_GIVEN = 46,      /* it lacks the output */
    FROSTPROP_NOT_GIVEN_HERE = 47, /* it lacks the output at this state */
    /* Of a whole call: */
    FROSTPROP_BAD_ARGUMENT = 64,    /* a null pointer, a made-up handle, or rows that overlap */
    FROSTPROP_UNKNOWN_FLUID = 65,   /* no model has this name */
    FROSTPROP_UNKNOWN_KEY = 66,     /* no key has this name */
    FROSTPROP_BAD_PAIR = 67,        /* the model takes no such pair of inputs */
    FROSTPROP_NO_MEMORY = 68,       /* memory ran out */
    FROSTPROP_BAD_FRACTION = 69,    /* one is missing or out of range, or their sum is not 1 */
    FROSTPROP_TOO_MANY_MODELS = 70, /* there is room for 250,000 brines, and as many mixtures */
    FROSTPROP_BAD_MIXTURE = 71,  /* a component is given twice or cannot be one, or over 21 are */
    FROSTPROP_MISSING_PAIR = 72, /* two components have no mixing parameters */
    FROSTPROP_BAD_ORTHO_FRACTION = 73 /* in a name such as Hydrogen(ortho=0.3) */
};

/* A model of a fluid. It is constant. A mixture's lasts until it is released, and any other until
 * the program ends. */
typedef struct frostprop_fluid frostprop_fluid;

/* An input or an output. Its value may change between releases: look it up, and do not store it. */
typedef int64_t frostprop_key;

/* A fluid and the keys of two inputs. Start from all zeros, and set the first three members. */
typedef struct {
    const frostprop_fluid *fluid;
    frostprop_key input1, input2;
    int extrapolate; /* not 0: go above the model's highest temperature or pressure */
    /* Added to the model's enthalpy [J/kg] and entropy [J/(kg K)], for another reference state. */
    double enthalpy_offset, entropy_offset;
} frostprop_query;

/* Find a model by a name such as "R32", "hfc-32", "MBWR::R32" or "INCOMP::MEG-30%"; or a mixture's
 * by one such as "R454B.mix" or "R32[0.7]&R125[0.3]", whose fractions are by mole. */
int frostprop_find_fluid(const char *name, const frostprop_fluid **fluid);

/* Make a mixture of `components`, such as "R32&R125" or "GERG2008::Methane&Ethane", with a fraction
 * for each: by mass if `by_mass` is not 0, and else by mole. They must sum to 1 within 1e-3, and
 * are normalised. If only one is above 0, the model is that pure fluid's. */
int frostprop_make_mixture(const char *components, const double *fractions, int by_mass,
                           const frostprop_fluid **fluid);

/* Give back the reference to a mixture that frostprop_find_fluid or frostprop_make_mixture took.
 * Releasing the last one frees the mixture and its tables, so no call may be using it then. Other
 * models, and NULL, are left alone. */
void frostprop_release_fluid(const frostprop_fluid *fluid);

/* How many components a mixture has: 1 for any other model, and 0 for what is no model. */
size_t frostprop_component_count(const frostprop_fluid *fluid);

/* Say why frostprop_make_mixture fails or, if `fractions` is NULL, why frostprop_find_fluid does.
 * The text is cut to fit `size` bytes. Returns that function's status. */
int frostprop_explain_fluid(const char *name, const double *fractions, int by_mass, char *text,
                            size_t size);

/* Find a key such as "Dmolar" or "d(Hmass)/d(T)|P". An input may impose a phase, as "T|liquid"
 * does. Where several states have the inputs, "D|first" or "D|last" chooses one, in the order of
 * rising T and then rising P. Both may be given: "D|liquid|first". An output may be of one phase,
 * and of one component, as "vapor.mole_fraction[0]" is. */
int frostprop_find_key(const char *name, frostprop_key *key);

/* Write a constant of the model to `value`. `key` is that of a name such as "Tcrit" or "M". */
int frostprop_constant(const frostprop_fluid *fluid, frostprop_key key, double *value);

/* Solve one state. `input1` and `input2` are the values of the query's two keys. `outputs` holds
 * `count` keys, and `values` has room for as many results. What has no answer is NaN, and the
 * status tells the first cause. */
int frostprop_state(const frostprop_query *query, double input1, double input2, size_t count,
                    const frostprop_key *outputs, double *values);

/* Solve `states` states with the vector unit. State i has the inputs input1[i * stride1] and
 * input2[i * stride2]. Strides count doubles, not bytes, and may be 0 or negative for the inputs.
 * Output k of state i goes to values[i * value_stride + k], and its status to statuses[i], unless
 * that is NULL. Rows must not overlap each other or the inputs. Returns the status of the call, or
 * else of the first state that has one. */
int frostprop_states(const frostprop_query *query, size_t states, const double *input1,
                     ptrdiff_t stride1, const double *input2, ptrdiff_t stride2, size_t count,
                     const frostprop_key *outputs, double *values, ptrdiff_t value_stride,
                     uint8_t *statuses);

/* frostprop_states for a mixture whose composition varies. In state i, component k has the fraction
 * fractions[k][i * fraction_strides[k]]: by mass if `by_mass` is not 0, and else by mole. Fractions
 * that sum to within 0.001 of 1 are normalised. The query's own composition only makes states near
 * it faster. */
int frostprop_mixture_states(const frostprop_query *query, size_t states, const double *input1,
                             ptrdiff_t stride1, const double *input2, ptrdiff_t stride2,
                             const double *const *fractions, const ptrdiff_t *fraction_strides,
                             int by_mass, size_t count, const frostprop_key *outputs,
                             double *values, ptrdiff_t value_stride, uint8_t *statuses);

/* A few words on a status. The text is constant. */
const char *frostprop_status_text(int status);

/* Say in full why a state has no answer: the fluid, the inputs, the cause and the valid range.
 * The text is cut to fit `size` bytes. Returns the state's status. */
int frostprop_explain(const frostprop_query *query, double input1, double input2, size_t count,
                      const frostprop_key *outputs, char *text, size_t size);

/* Humid air, as in HAPropsSI. It has keys of its own, such as "R" and "Twb", and three inputs, one
 * of which is "P". `inputs` holds their three keys. Otherwise these four are like
 * frostprop_find_key, frostprop_state, frostprop_states and frostprop_explain. */
int frostprop_humid_air_key(const char *name, frostprop_key *key);
int frostprop_humid_air_state(const frostprop_key *inputs, double input1, double input2,
                              double input3, size_t count, const frostprop_key *outputs,
                              double *values);
int frostprop_humid_air_states(const frostprop_key *inputs, size_t states, const double *input1,
                               ptrdiff_t stride1, const double *input2, ptrdiff_t stride2,
                               const double *input3, ptrdiff_t stride3, size_t count,
                               const frostprop_key *outputs, double *values, ptrdiff_t value_stride,
                               uint8_t *statuses);
int frostprop_humid_air_explain(const frostprop_key *inputs, double input1, double input2,
                                double input3, size_t count, const frostprop_key *outputs,
                                char *text, size_t size);

/* The instruction set of frostprop_states: "avx512", "avx2", "128" or "scalar". */
const char *frostprop_simd_path(void);

#if defined(__GNUC__)
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

/* The release that this header is of. */
#define FROSTPROP_VERSION_MAJOR 0
#define FROSTPROP_VERSION_MINOR 1
#define FROSTPROP_VERSION_PATCH 0

#endif
