"""CoolProp's rules, as csrc/coolprop/rules.h declares and describes them."""

from kernel cimport (
    FP_MOST_FRACTIONS, FP_MOST_STATE_MEMBERS, fp_mixing, frostprop_fluid, frostprop_key,
    frostprop_query,
)
from libc.stddef cimport ptrdiff_t


cdef extern from "coolprop/rules.h" nogil:
    const char *FP_CP_VERSION

    enum:
        FP_I_T
        FP_I_Q
        FP_I_Dmass
        FP_I_alphar
        FP_I_Phase
        FP_I_undefined_parameter
        FP_CP_NOT_IMPOSED
        FP_CP_PHASES
        FP_CP_DERIVATIVE_NAME
        FP_CP_MOST_ENVELOPE_POINTS

    ctypedef enum fp_cp_rule:
        FP_CP_CONSTANT

    ctypedef enum fp_cp_derivative:
        FP_CP_PARTIAL
        FP_CP_OF_TWO_PHASES
        FP_CP_ALONG_SATURATION

    ctypedef struct fp_cp_cause:
        int status
        char text[1024]

    ctypedef struct fp_cp_parameter:
        const char *name
        const char *aliases
        fp_cp_rule rule

    ctypedef struct fp_cp_output:
        frostprop_key key
        fp_cp_rule rule

    ctypedef struct fp_cp_inputs:
        frostprop_key input1
        frostprop_key input2
        int phase

    ctypedef struct fp_cp_state:
        frostprop_query query
        int imposed
        int last_imposed
        bint is_solved
        int members
        double solved[FP_MOST_STATE_MEMBERS]
        const frostprop_fluid *system
        bint has_fractions
        double offsets[FP_MOST_FRACTIONS][2]

    const char *fp_cp_split_backend(const char *name, const char **backend, size_t *length)
    bint fp_cp_find_fluid(
        const char *backend, const char *name, const frostprop_fluid **fluid, int *has_fractions,
        fp_cp_cause *cause)
    const char *fp_cp_substance(const frostprop_fluid *fluid)
    bint fp_cp_is_listed(const frostprop_fluid *fluid)
    const char *fp_cp_liquid_at(bint solutions, int index)

    bint fp_cp_pair_listed(int index, fp_mixing *pair)
    bint fp_cp_find_pair(
        const char *fluid1, const char *fluid2, fp_mixing *pair, fp_cp_cause *cause)
    bint fp_cp_simple_pair(
        const char *fluid1, const char *fluid2, const char *rule, fp_mixing *pair,
        fp_cp_cause *cause)
    bint fp_cp_store_pair(const fp_mixing *pair, bint may_replace, fp_cp_cause *cause)
    int fp_cp_mixing_parameter(const char *name, fp_cp_cause *cause)

    frostprop_query fp_cp_query(const frostprop_fluid *fluid)
    bint fp_cp_named_offsets(
        const frostprop_fluid *fluid, const char *reference, double *offsets, fp_cp_cause *cause)
    bint fp_cp_offsets_at(
        const frostprop_fluid *fluid, double T, double rhomolar, double hmolar, double smolar,
        double *offsets, fp_cp_cause *cause)
    bint fp_cp_set_offsets(const frostprop_fluid *fluid, const double *offsets, fp_cp_cause *cause)

    const fp_cp_parameter *fp_cp_parameter_at(long number)
    long fp_cp_parameter_named(const char *name)
    bint fp_cp_output_named(const char *name, fp_cp_output *output, fp_cp_cause *cause)
    bint fp_cp_output_at(long number, fp_cp_output *output, fp_cp_cause *cause)
    bint fp_cp_constant(
        const frostprop_fluid *fluid, const fp_cp_output *output, double *value,
        fp_cp_cause *cause)
    void fp_cp_convert(
        const frostprop_fluid *fluid, const fp_cp_output *output, int phase, size_t count,
        double *values, ptrdiff_t stride)

    int fp_cp_phase_named(const char *name)
    const int *fp_cp_pair_at(long number)
    long fp_cp_pair_named(const char *name)
    bint fp_cp_inputs_named(
        const char *name1, const char *name2, fp_cp_inputs *inputs, fp_cp_cause *cause)

    bint fp_cp_evaluate(
        const frostprop_fluid *fluid, const fp_cp_inputs *inputs, double value1, double value2,
        const fp_cp_output *output, double *value, fp_cp_cause *cause)
    void fp_cp_open(fp_cp_state *state, const frostprop_query *query)
    bint fp_cp_open_named(
        fp_cp_state *state, const char *backend, const char *name, fp_cp_cause *cause)
    const char *fp_cp_backend_name(const fp_cp_state *state)
    void fp_cp_close(fp_cp_state *state)
    bint fp_cp_update(
        fp_cp_state *state, long pair, double value1, double value2, fp_cp_cause *cause)
    bint fp_cp_read(
        const fp_cp_state *state, const fp_cp_output *output, double *value, fp_cp_cause *cause)
    const char *fp_cp_describe_parameter(long number, const char *wanted, fp_cp_cause *cause)
    bint fp_cp_saturated_air_slope(double T, double *value, fp_cp_cause *cause)
    bint fp_cp_read_contributions(
        const fp_cp_state *state, bint conducts, double *terms, fp_cp_cause *cause
    )
    bint fp_cp_read_spline(
        const fp_cp_state *state, long of, long by_, long held, double Q_end, double *value,
        fp_cp_cause *cause,
    )
    bint fp_cp_read_saturated(
        const fp_cp_state *state, int Q, long number, double *value, fp_cp_cause *cause)
    bint fp_cp_derivative_at(
        fp_cp_derivative kind, int order, const long *numbers, char *name, fp_cp_output *output,
        fp_cp_cause *cause)
    bint fp_cp_read_derivative(
        const fp_cp_state *state, fp_cp_derivative kind, const fp_cp_output *output, double *value,
        fp_cp_cause *cause)

    int fp_cp_components(const fp_cp_state *state)
    const frostprop_fluid *fp_cp_component(const fp_cp_state *state, int index)
    bint fp_cp_check_fractions(const fp_cp_state *state, fp_cp_cause *cause)
    bint fp_cp_set_fractions(
        fp_cp_state *state, const char *basis, const double *fractions, long count,
        fp_cp_cause *cause)
    bint fp_cp_read_fractions(
        const fp_cp_state *state, bint by_mass, double *fractions, fp_cp_cause *cause)
    bint fp_cp_read_phase_fractions(
        const fp_cp_state *state, int Q, double *fractions, fp_cp_cause *cause)
    bint fp_cp_read_component(
        const fp_cp_state *state, const char *quantity, long index, double *value,
        fp_cp_cause *cause)
    bint fp_cp_read_pair(
        const fp_cp_state *state, long i, long j, fp_mixing *pair, fp_cp_cause *cause)
    bint fp_cp_set_pair(fp_cp_state *state, const fp_mixing *pair, fp_cp_cause *cause)
    bint fp_cp_apply_rule(fp_mixing *pair, const char *rule, fp_cp_cause *cause)

    int fp_cp_envelope_columns(const fp_cp_state *state)
    bint fp_cp_envelope(
        const fp_cp_state *state, double *table, size_t *points, fp_cp_cause *cause)
    bint fp_cp_critical_point(
        const fp_cp_state *state, double *point, int *count, fp_cp_cause *cause)
