"""What can be asked about a fluid's states, each as a Question for an array call."""

cimport cython
cimport kernel
cimport numpy as cnp
from libc.stdint cimport uint8_t

from frostprop._arrays cimport (
    MOST_INPUTS, ArrayCall, Outputs, Question, answer, real_array, run_on_inputs,
)
from frostprop._errors cimport (
    IGNORE, RAISE, WARN, Policy, check_call, explained, explanation, policy_of, raise_or_warn,
    status_text,
)
from frostprop._names cimport Model, key_of

import numpy as np

cnp.import_array()

cdef enum:
    LONGEST_MESSAGE = 4096


@cython.final
cdef class OfFluid(Question):
    cdef kernel.frostprop_query query

    cdef int solve_one(self, const double *given, double *values) noexcept:
        return kernel.frostprop_state(
            &self.query, given[0], given[1], self.outputs.count, self.outputs.keys, values
        )

    cdef int solve_many(
        self, size_t states, const double **columns, const Py_ssize_t *strides, size_t count,
        const kernel.frostprop_key *keys, double *values, uint8_t *statuses,
    ) noexcept nogil:
        return kernel.frostprop_states(
            &self.query, states, columns[0], strides[0], columns[1], strides[1], count, keys,
            values, count, statuses,
        )

    cdef check(self):
        check_keys(&self.query, self.outputs, self.names[0], self.names[1])

    cdef str explain(self, const double *given, int status):
        return explanation(
            &self.query, given[0], given[1], self.outputs.count, self.outputs.keys, status
        )


@cython.final
cdef class WithColumns(Question):
    """After its two inputs come `further` ones, such as a mixture's fractions."""

    cdef kernel.frostprop_query query
    cdef int further
    cdef bint by_mass
    cdef bint singly  # solve each state as a scalar call would

    cdef int solve_one(self, const double *given, double *values) noexcept:
        return kernel.fp_mixture_state(
            &self.query, given[0], given[1], given + 2, self.by_mass, self.outputs.count,
            self.outputs.keys, values,
        )

    cdef int solve_many(
        self, size_t states, const double **columns, const Py_ssize_t *strides, size_t count,
        const kernel.frostprop_key *keys, double *values, uint8_t *statuses,
    ) noexcept nogil:
        if not self.singly:
            return kernel.frostprop_mixture_states(
                &self.query, states, columns[0], strides[0], columns[1], strides[1], columns + 2,
                <const ptrdiff_t *>strides + 2, self.by_mass, count, keys, values, count, statuses,
            )
        cdef double given[MOST_INPUTS]
        cdef Py_ssize_t i, k
        cdef int worst = 0
        for i in range(<Py_ssize_t>states):
            for k in range(2 + self.further):
                given[k] = columns[k][i * strides[k]]
            statuses[i] = kernel.fp_mixture_state(
                &self.query, given[0], given[1], given + 2, self.by_mass, count, keys,
                values + i * count,
            )
            worst = max(worst, statuses[i])
        return worst

    cdef check(self):
        check_keys(&self.query, self.outputs, self.names[0], self.names[1])

    cdef str explain(self, const double *given, int status):
        cdef char text[LONGEST_MESSAGE]
        cdef int found = kernel.fp_explain_mixture(
            &self.query, given[0], given[1], given + 2, self.by_mass, self.outputs.count,
            self.outputs.keys, text, sizeof(text),
        )
        return explained(text, found, status)


@cython.final
cdef class OfSolved(Question):
    """Its first column holds a row for each state. Any `further` ones are as in `WithColumns`."""

    cdef kernel.frostprop_query query
    cdef int further
    cdef bint by_mass, scalar

    cdef int solve_many(
        self, size_t states, const double **columns, const Py_ssize_t *strides, size_t count,
        const kernel.frostprop_key *keys, double *values, uint8_t *statuses,
    ) noexcept nogil:
        if self.further:
            return kernel.fp_read_mixture_states(
                &self.query, states, columns[0], columns + 1, <const ptrdiff_t *>strides + 1,
                self.by_mass, self.scalar, count, keys, values, statuses,
            )
        return kernel.fp_read_states(
            &self.query, states, columns[0], self.scalar, count, keys, values, statuses
        )

    cdef double value_at(self, const double *solved, const double *further, str name) except? -1:
        """One output of one solved state; NaN if it has none."""
        cdef kernel.frostprop_key key = key_of(name)
        cdef const double *columns[MOST_INPUTS]
        cdef Py_ssize_t strides[MOST_INPUTS]
        cdef double value = np.nan
        cdef int k
        columns[0] = solved
        for k in range(self.further):
            columns[1 + k], strides[1 + k] = further + k, 0
        (<Question>self).solve_many(1, columns, strides, 1, &key, &value, NULL)
        return value

    cdef str explain_row(self, str name, const double *solved, const double *further, int status):
        """Why the outputs of a solved state have no value. `name` is that of the fluid."""
        cdef kernel.frostprop_query query = self.query
        cdef Outputs outputs = self.outputs
        cdef char text[LONGEST_MESSAGE]
        cdef int found
        T, D = self.value_at(solved, further, "T"), self.value_at(solved, further, "D")
        P, Q = self.value_at(solved, further, "P"), self.value_at(solved, further, "Q")
        # The kernel explains inputs, not solved states. Take its words if it finds the same cause.
        key, value = ("Q", Q) if Q >= 0 else ("D", D)
        query.input1, query.input2 = key_of("T"), key_of(key)
        if self.further:
            found = kernel.fp_explain_mixture(
                &query, T, value, further, self.by_mass, outputs.count, outputs.keys, text,
                sizeof(text),
            )
        else:
            found = kernel.frostprop_explain(
                &query, T, value, outputs.count, outputs.keys, text, sizeof(text)
            )
        if found == status:
            return text.decode()
        message = (
            f"{name} at T = {T:.10g} K, P = {P:.10g} Pa, D = {D:.10g} kg/m3, Q = {Q:.10g}: "
            f"{', '.join(outputs.names)}: {status_text(status)}"
        )
        advice = kernel.fp_fluid_advice(query.fluid, status).decode()
        return f"{message}. {advice}" if advice else message


cdef int report_state(
    const kernel.frostprop_query *query, double first, double second, size_t count,
    const kernel.frostprop_key *keys, int status, object errors, object name1, object name2,
) except -1:
    """`report_answer`, for a scalar call, which has made no Question."""
    cdef Policy policy = policy_of(errors, RAISE)
    if status > kernel.FROSTPROP_NAN_INPUT:
        check_call(query, status, name1, name2)
        if policy != IGNORE:
            message = explanation(query, first, second, count, keys, status)
            raise_or_warn(policy, message, {status_text(status): 1})
    return 0


cdef check_keys(const kernel.frostprop_query *query, Outputs outputs, object name1, object name2):
    """Raise if the kernel does not take these inputs and outputs. No state is solved."""
    check_call(
        query,
        kernel.frostprop_states(
            query, 0, NULL, 0, NULL, 0, outputs.count, outputs.keys, NULL, 0, NULL
        ),
        name1, name2,
    )


cdef bint is_mixture(const kernel.frostprop_query *query):
    return kernel.fp_component_count(query.fluid) > 1


cdef object solve_arrays(
    const kernel.frostprop_query *query, Outputs outputs, object name1, object value1,
    object name2, object value2, object errors, object out,
):
    """PropsSI on values without labels or units, of any shape."""
    cdef OfFluid question = OfFluid.__new__(OfFluid)
    question.query, question.outputs, question.names = query[0], outputs, (name1, name2)
    question.is_slow = is_mixture(query)
    return answer(question, (value1, value2), errors, out)


cdef int count_further(Model model, Py_ssize_t columns) except -1:
    """The kernel reads a further column for each component, and cannot tell how many there are."""
    cdef int needed = kernel.fp_component_count(model.query.fluid)
    if columns != needed:
        raise ValueError(f"{model.name} takes {needed} fractions, not {columns}")
    return needed


def solve_with_columns(
    Model model not None, output, tuple names not None, tuple values not None, errors,
    bint extrapolate, out, bint by_mass, bint singly,
):
    """PropsSI on two inputs and further columns, all without labels or units.

    With `singly`, each state is solved as a scalar call would be, which builds no table.
    """
    cdef WithColumns question = WithColumns.__new__(WithColumns)
    question.query, question.outputs, question.names = model.query, Outputs(output), names
    question.query.input1, question.query.input2 = key_of(names[0]), key_of(names[1])
    question.query.extrapolate = extrapolate
    question.further = count_further(model, len(values) - 2)
    question.by_mass, question.singly = by_mass, singly
    question.is_slow = is_mixture(&model.query)
    return answer(question, values, errors, out)


def read(
    Model model not None, solved, output, errors=None, bint two_phase_imposed=False, *,
    columns=(), bint by_mass=False, bint singly=False, name=None,
):
    """Compute outputs of solved states, which hold the model's `members` along their last axis.

    `columns` are the further ones with which they were solved, and `name` is for messages.
    """
    cdef OfSolved question = OfSolved.__new__(OfSolved)
    cdef Outputs outputs = Outputs(output)
    question.query, question.outputs = model.query, outputs
    question.is_slow = is_mixture(&model.query)
    if two_phase_imposed:
        question.query.input1 = key_of("T|twophase")
    cdef int status = kernel.fp_read_states(
        &question.query, 0, NULL, True, outputs.count, outputs.keys, NULL, NULL
    )
    check_call(&question.query, status, None, None)
    cdef cnp.ndarray rows = np.ascontiguousarray(solved, np.float64)
    cdef tuple shape = (<object>rows).shape[: cnp.PyArray_NDIM(rows) - 1]
    cdef Py_ssize_t k, members = cnp.PyArray_DIM(rows, len(shape))
    if members != len(model.members):
        raise ValueError(f"a solved state of {model.name} is {', '.join(model.members)}")
    cdef list inputs = [rows]
    if columns:
        question.further, question.by_mass = count_further(model, len(columns)), by_mass
        inputs = [rows[..., 0], *[real_array(column, "a fraction") for column in columns]]
        if np.broadcast_shapes(*[given.shape for given in inputs]) != shape:
            raise ValueError(f"the fractions do not fit states of the shape {shape}")
    question.scalar = singly or not shape
    cdef ArrayCall call = run_on_inputs(
        question, inputs, shape, np.empty(shape + outputs.axis), rows
    )
    cdef double further[MOST_INPUTS]
    cdef Policy policy = policy_of(errors, WARN if shape else RAISE)
    if call.failures and policy != IGNORE:
        for k in range(question.further):
            further[k] = np.broadcast_to(inputs[1 + k], shape).flat[call.first_failure]
        message = question.explain_row(
            name or model.name, <double *>cnp.PyArray_DATA(rows) + call.first_failure * members,
            further, call.first_status,
        )
        raise_or_warn(policy, call.headline() + message, call.causes())
    return call.result if shape or outputs.axis else float(call.result)
