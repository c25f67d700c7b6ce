"""The C interface of the kernel: the public one, and what only the binding uses."""

include "../python/frostprop/capi.pxd"

cdef extern from "api/internal.h" nogil:
    const frostprop_fluid *fp_fluid_at(int index)
    const char *fp_fluid_name(const frostprop_fluid *fluid)
    const char *fp_fluid_spellings(const frostprop_fluid *fluid)
    enum:
        FP_MOST_FRACTIONS
    int fp_component_count(const frostprop_fluid *fluid)
    const frostprop_fluid *fp_component_model(const frostprop_fluid *fluid, int index)
    double fp_component_fraction(const frostprop_fluid *fluid, int index)
    double fp_mixture_T_lowest(const frostprop_fluid *fluid)
    void fp_hold_fluid(const frostprop_fluid *fluid)
    enum:
        FP_RECENT_MIXTURES
    void fp_keep_recent_fluid(const frostprop_fluid *fluid)
    enum:
        FP_MIXING_VALUES
    ctypedef struct fp_mixing:
        const frostprop_fluid *first
        const frostprop_fluid *second
        double value[FP_MIXING_VALUES]
        const char *departure
        const char *source
    const char *fp_fluid_advice(const frostprop_fluid *fluid, int status)
    ctypedef struct fp_liquid_facts:
        const char *name
        const char *basis
        const char *fractions
    fp_liquid_facts fp_liquid_at(int index)
    fp_liquid_facts fp_liquid_in_name(const char *name)
    const char *fp_quantity_keys(int index, int molar)
    bint fp_key_is_constant(frostprop_key key)
    enum:
        FP_MOST_STATE_MEMBERS
    const char *fp_state_member(const frostprop_fluid *fluid, int index)
    int fp_read_states(
        const frostprop_query *query, size_t states, const double *solved, bint scalar,
        size_t count, const frostprop_key *outputs, double *values, uint8_t *statuses)
    size_t fp_memo_size()
    int fp_read_state(
        const frostprop_query *query, const double *solved, void *memo, frostprop_key key,
        double *value)
    int fp_mixture_state(
        const frostprop_query *query, double input1, double input2, const double *fractions,
        bint by_mass, size_t count, const frostprop_key *outputs, double *values)
    int fp_read_mixture_states(
        const frostprop_query *query, size_t states, const double *solved,
        const double *const *fractions, const ptrdiff_t *fraction_strides, bint by_mass,
        bint scalar, size_t count, const frostprop_key *outputs, double *values, uint8_t *statuses)
    int fp_explain_mixture(
        const frostprop_query *query, double input1, double input2, const double *fractions,
        bint by_mass, size_t count, const frostprop_key *outputs, char *text, size_t size)
    enum:
        FP_MOST_LINE_STATES
    int fp_quality_line(const frostprop_fluid *fluid, double Q, double *solved, size_t *states)
    enum:
        FP_SPECTRUM_INPUTS
        FP_SPECTRUM_OUTPUTS
    int fp_spectra(const frostprop_fluid *fluid, size_t count, const double *given, double *found)
    enum:
        FP_ALPHA_ORDERS
    int fp_alpha_derivatives(
        const frostprop_fluid *fluid, double T, double rho, bint ideal,
        double (*derivatives)[FP_ALPHA_ORDERS])
    double fp_melting_line(const frostprop_fluid *fluid, bint at_pressure, double given)
    const char *fp_humid_air_keys(int index)
    const char *fp_humid_air_unit(frostprop_key key)
    enum:
        FP_HUMID_AIR_TERMS
    int fp_humid_air_terms(double T, double p, double W, double *terms)
    void fp_exp_and_log(size_t count, const double *x, double *exp, double *log)
