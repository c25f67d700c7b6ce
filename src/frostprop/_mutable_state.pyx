# cython: embedsignature.format=clinic, always_allow_keywords=False
"""The compiled base of CoolProp's AbstractState: the binding of fp_cp_state.

As in CoolProp, a value that was read is kept until the next update.
"""

cimport cython
cimport kernel
cimport numpy as cnp
cimport rules
from libc.math cimport isfinite
from libc.stdint cimport uint64_t

from frostprop._arrays cimport as_double
from frostprop._coolprop cimport (
    Output, checked_pair, checked_parameter, checked_phase, described, fail, is_constant,
    mixing_place, number_of, output_of, pair_keys,
)
from frostprop._errors cimport check_call
from frostprop._names cimport MOST_CACHED_NAMES, Model, c_name

from functools import wraps

import numpy as np

from ._errors import StateError
from ._values import plain

cnp.import_array()

# What is kept of a state is known by a code. A parameter's is its number, which is also its place.
# Any other code is one of these, with up to five parameters' numbers in its lower bytes.
cdef enum:
    OF_SATURATED = 1  # plus Q
    OF_COMPONENT = 3  # plus the place of its quantity in COMPONENT_KEYS
    OF_SPLINE = 6
    OF_METHOD = 7
    OF_DERIVATIVE = 8  # plus its kind and order
    PARAMETERS = 96  # places; the other codes share SHARED_PLACES
    SHARED_PLACES = 64

cdef struct Kept:
    uint64_t code
    uint64_t update  # the count of updates when it was read
    double value

cdef tuple COMPONENT_KEYS = (b"fugacity", b"fugacity_coefficient", b"chemical_potential")
cdef int kept_methods = 0, fact_methods = 0  # how many the decorators below have made
cdef long QT_INPUTS = rules.fp_cp_pair_named(b"QT_INPUTS")
cdef tuple NUMBERS = (float, int, np.number)
cdef dict known_derivatives = {}  # by their codes
cdef tuple phase_members = ()
cdef rules.fp_cp_output outputs_by_number[rules.FP_I_undefined_parameter + 1]
cdef bint is_resolved[rules.FP_I_undefined_parameter + 1]


def set_phase_members(members):
    """Hand in what `MutableState.phase` returns for each number: the members of an enum."""
    global phase_members
    if len(members) != rules.FP_CP_PHASES:
        raise ValueError(f"there are {rules.FP_CP_PHASES} phases")
    phase_members = tuple(members)


cdef inline uint64_t with_parameter(uint64_t code, object parameter) except 0:
    return code << 8 | checked_parameter(number_of(parameter))


cdef inline uint64_t derivative_code(rules.fp_cp_derivative kind, int order) noexcept:
    return OF_DERIVATIVE + 2 * <int>kind + order


cdef inline uint64_t first_code(rules.fp_cp_derivative kind, int order, of, by, held) except 0:
    cdef uint64_t code = derivative_code(kind, order)
    return with_parameter(with_parameter(with_parameter(code, of), by), held)


cdef Output derivative_of(rules.fp_cp_derivative kind, int order, uint64_t code):
    cdef rules.fp_cp_cause cause
    cdef char name[rules.FP_CP_DERIVATIVE_NAME]
    cdef rules.fp_cp_output output
    cdef long numbers[5]
    cdef int k, count = 1 + (order if kind == rules.FP_CP_ALONG_SATURATION else 2 * order)
    found = known_derivatives.get(code)
    if found is None:
        for k in range(count):
            numbers[k] = code >> 8 * (count - 1 - k) & 255
        if not rules.fp_cp_derivative_at(kind, order, numbers, name, &output, &cause):
            fail(&cause)
        found = output_of(name.decode())  # which keeps the name
        if len(known_derivatives) < MOST_CACHED_NAMES:
            known_derivatives[code] = found
    return found


cdef const rules.fp_cp_output *output_at(long number) except NULL:
    cdef rules.fp_cp_cause cause
    if not is_resolved[number]:
        if not rules.fp_cp_output_at(number, &outputs_by_number[number], &cause):
            fail(&cause)
        is_resolved[number] = True
    return &outputs_by_number[number]


@cython.binding(False)  # plain methods cost less, both to import and to call
@cython.embedsignature(True)
cdef class MutableState:
    """A model, and the state that it was last updated to.

    The subclass supplies `_constant`, `_constant_of_component`, `_on_saturation` and
    `get_mole_fractions`.
    """

    cdef readonly tuple _names  # the backend and the fluid, as they were given
    cdef rules.fp_cp_state state
    # What is known of the fluid, each made when it is first asked for:
    cdef Model model
    cdef list facts  # the constants by number, and then the answers of the methods of `fact`
    # Of the state:
    cdef uint64_t updates
    cdef Kept kept[PARAMETERS + SHARED_PLACES]
    cdef double spline_end  # that of the splines that are kept
    cdef uint64_t alpha_update[2]  # of the residual and the ideal part
    cdef double alpha[2][kernel.FP_ALPHA_ORDERS][kernel.FP_ALPHA_ORDERS]
    cdef uint64_t terms_update[2]  # of the viscosity and the conductivity
    cdef double terms[2][4]

    def __cinit__(self):
        self.state.imposed = self.state.last_imposed = rules.FP_CP_NOT_IMPOSED
        self.forget_fluid()

    @cython.final
    cdef forget_fluid(self):
        self.model, self.facts = None, [None] * (PARAMETERS + fact_methods)
        self.updates += 1

    @cython.final
    cdef inline Kept *place_of(self, uint64_t code) noexcept:
        if code < PARAMETERS:
            return &self.kept[code]
        return &self.kept[PARAMETERS + (code * 0x9E3779B97F4A7C15ULL >> 32) % SHARED_PLACES]

    @cython.final
    cdef inline bint has(self, uint64_t code) noexcept:
        cdef Kept *kept = self.place_of(code)
        return kept.update == self.updates and kept.code == code and self.state.is_solved

    @cython.final
    cdef inline double keep(self, uint64_t code, double value) noexcept:
        self.place_of(code)[0] = Kept(code, self.updates, value)
        return value

    def __dealloc__(self):
        rules.fp_cp_close(&self.state)

    cdef adopt(self, const rules.fp_cp_state *opened, tuple names):
        rules.fp_cp_close(&self.state)
        self.state = opened[0]
        self._names = names
        self.forget_fluid()

    def _open(self, backend, fluid):
        """Take the model that CoolProp's names pick. A mixture's need not have fractions."""
        cdef rules.fp_cp_state opened
        cdef rules.fp_cp_cause cause
        name, family = c_name(fluid, "fluid's name"), c_name(backend, "backend's name")
        self.check(rules.fp_cp_open_named(&opened, family, name, &cause), &cause)
        self.adopt(&opened, (backend, fluid))

    def _bind(self, tuple names, Model model not None):
        """Take this model, on its reference state."""
        cdef rules.fp_cp_state opened
        rules.fp_cp_open(&opened, &model.query)
        self.adopt(&opened, names)

    @property
    def _model(self):
        """The model, on the state's reference state."""
        cdef rules.fp_cp_cause cause
        if self.model is None:
            self.check(rules.fp_cp_check_fractions(&self.state, &cause), &cause)
            self.model = Model(
                kernel.fp_fluid_name(self.state.query.fluid).decode(),
                self.state.query.enthalpy_offset, self.state.query.entropy_offset,
            )
        return self.model

    @property
    def _components(self):
        """The name of each component's model."""
        return [
            kernel.fp_fluid_name(rules.fp_cp_component(&self.state, index)).decode()
            for index in range(rules.fp_cp_components(&self.state))
        ]

    def _backend(self):
        return rules.fp_cp_backend_name(&self.state).decode()

    cpdef _set_fractions(self, fractions, bytes basis):
        """By b"mole", b"mass" or b"volume", or with None as the fluid counts them."""
        cdef rules.fp_cp_cause cause
        cdef const char *by = NULL
        if basis is not None:
            by = basis
        cdef double given[kernel.FP_MOST_FRACTIONS]
        cdef long count = 0
        for fraction in fractions:
            if count < kernel.FP_MOST_FRACTIONS:  # or the count is refused
                given[count] = float(fraction)
            count += 1
        cdef const kernel.frostprop_fluid *before = self.state.query.fluid
        cdef bint had_fractions = self.state.has_fractions
        self.check(rules.fp_cp_set_fractions(&self.state, by, given, count, &cause), &cause)
        if self.state.query.fluid != before or not had_fractions:
            self.forget_fluid()
            if not self.state.system:
                self._names = tuple(self._model.name.split("::"))

    def set_mole_fractions(self, fractions, /):
        """Set a fraction for each component. They must sum to 1 within 0.001."""
        self._set_fractions(fractions, b"mole")

    def set_mass_fractions(self, fractions, /):
        """Likewise by mass; or the one fraction of a solution such as INCOMP::MEG."""
        self._set_fractions(fractions, b"mass")

    def set_volu_fractions(self, fractions, /):
        """Set the one fraction of a solution that counts by volume, as INCOMP::AEG does."""
        self._set_fractions(fractions, b"volume")

    def _mixture(self):
        """What `_restore_mixture` needs: all that a mixture has beyond its solved state."""
        name = kernel.fp_fluid_name(self.state.system).decode()
        offsets = [
            (self.state.offsets[index][0], self.state.offsets[index][1])
            for index in range(rules.fp_cp_components(&self.state))
        ]
        return self._names, name, self._fractions(-1, False), offsets

    def _restore_mixture(self, tuple names, name, fractions, offsets):
        self._bind(names, Model(name))
        for index in range(rules.fp_cp_components(&self.state)):
            self.state.offsets[index][0], self.state.offsets[index][1] = offsets[index]
        self.state.has_fractions = False
        if fractions:
            self._set_fractions(fractions, b"mole")

    def _snapshot(self):
        """The solved state or None, the imposed phase, and the phase that the last update took."""
        solved = None
        if self.state.is_solved:
            solved = tuple([self.state.solved[k] for k in range(self.state.members)])
        return solved, self.state.imposed, self.state.last_imposed

    def _restore(self, solved, imposed, last_imposed):
        self.state.is_solved = False
        self.updates += 1
        self.state.imposed = checked_phase(imposed)
        self.state.last_imposed = checked_phase(last_imposed)
        if solved is not None:
            if len(solved) != self.state.members:
                raise ValueError(f"a solved state is {', '.join(self._model.members)}")
            for k in range(self.state.members):
                self.state.solved[k] = solved[k]
            self.state.is_solved = True

    @cython.final
    cdef inline int solve(
        self, Py_ssize_t pair, object value1, object value2, bint release
    ) except -1:
        cdef rules.fp_cp_cause cause
        cdef rules.fp_cp_state copy
        cdef double first = 0, second = 0
        self.state.is_solved = False
        checked_pair(pair)
        if not (as_double(value1, &first) and as_double(value2, &second)):
            keys = pair_keys(pair)
            if keys and not (isinstance(value1, NUMBERS) and isinstance(value2, NUMBERS)):
                value1, value2 = plain(value1, keys[0]), plain(value2, keys[1])
            first, second = value1, value2
        if release:  # on a copy, so that another thread never reads half a state
            copy = self.state
            kernel.fp_hold_fluid(copy.query.fluid)
            with nogil:
                rules.fp_cp_update(&copy, pair, first, second, &cause)
            is_same = copy.query.fluid == self.state.query.fluid
            kernel.frostprop_release_fluid(copy.query.fluid)
            if not is_same:
                raise RuntimeError("another thread changed the fluid during the update")
            self.state.solved = copy.solved
            self.state.is_solved, self.state.last_imposed = copy.is_solved, copy.last_imposed
        else:
            rules.fp_cp_update(&self.state, pair, first, second, &cause)
        self.updates += 1
        if not self.state.is_solved:
            keys = pair_keys(pair)
            if not keys:
                raise ValueError("INPUT_PAIR_INVALID: those two keys are not an input pair")
            if self.state.has_fractions:
                check_call(&self.state.query, cause.status, keys[0], keys[1])
            fail(&cause)
        return 0

    @cython.final
    cdef inline int check(self, bint succeeded, const rules.fp_cp_cause *cause) except -1:
        if not succeeded:
            fail(cause)
        return 0

    @cython.final
    cdef inline double read(self, long number) except? -1:
        return self.kept[number].value if self.has(number) else self.read_anew(number)

    @cython.final
    cdef double read_anew(self, long number) except? -1:
        cdef rules.fp_cp_cause cause
        cdef double value = 0
        self.check(rules.fp_cp_read(&self.state, output_at(number), &value, &cause), &cause)
        return self.keep(number, value)

    @cython.final
    cdef inline constant(self, long number):
        value = self.facts[number]
        if value is None:
            facts = self.facts  # which another thread may replace meanwhile
            value = facts[number] = self._constant(number)
        return value

    @cython.final
    cdef double derivative(self, rules.fp_cp_derivative kind, int order, uint64_t code) except? -1:
        cdef rules.fp_cp_cause cause
        cdef double value = 0
        if self.has(code):
            return self.place_of(code).value
        cdef Output output = derivative_of(kind, order, code)
        self.check(
            rules.fp_cp_read_derivative(&self.state, kind, &output.output, &value, &cause), &cause
        )
        return self.keep(code, value)

    @cython.final
    cdef saturated(self, int Q, key):
        cdef rules.fp_cp_cause cause
        cdef double value = 0
        cdef uint64_t code = with_parameter(OF_SATURATED + Q, key)
        if self.has(code):
            return self.place_of(code).value
        found = rules.fp_cp_read_saturated(&self.state, Q, code & 255, &value, &cause)
        if not found and cause.status == kernel.FROSTPROP_UNKNOWN_KEY:  # such as a rating
            return self.constant(code & 255)
        self.check(found, &cause)
        return self.keep(code, value)

    @cython.final
    cdef inline double alpha_derivative(self, bint ideal, int by_tau, int by_delta) except? -1:
        """Of the reduced Helmholtz energy, on the model's own reference state."""
        if self.alpha_update[ideal] != self.updates or not self.state.is_solved:
            self.expand_alpha(ideal)
        cdef double value = self.alpha[ideal][by_tau][by_delta]
        return value if isfinite(value) else self.refuse_alpha()

    @cython.final
    cdef int expand_alpha(self, bint ideal) except -1:
        cdef double T = self.read(rules.FP_I_T), rho = self.read(rules.FP_I_Dmass)
        if not ideal and 0 < self.read(rules.FP_I_Q) < 1:
            self.read(rules.FP_I_alphar)  # raises, and says why two phases have no alphar
        if kernel.fp_alpha_derivatives(self.state.query.fluid, T, rho, ideal, self.alpha[ideal]):
            self.refuse_alpha()
        self.alpha_update[ideal] = self.updates
        return 0

    @cython.final
    cdef int refuse_alpha(self) except -1:
        raise StateError(f"{self._model.name} has no such derivative at this state")

    cpdef list _fractions(self, int Q, bint by_mass):
        """Those of the liquid, the vapour or, for Q = -1, the whole."""
        cdef double found[kernel.FP_MOST_FRACTIONS]
        cdef rules.fp_cp_cause cause
        if Q >= 0:
            self.check(rules.fp_cp_read_phase_fractions(&self.state, Q, found, &cause), &cause)
        elif self.state.has_fractions:
            self.check(rules.fp_cp_read_fractions(&self.state, by_mass, found, &cause), &cause)
        else:
            return []
        return [found[index] for index in range(rules.fp_cp_components(&self.state))]

    @cython.final
    cdef double of_component(self, int quantity, long index) except? -1:
        cdef rules.fp_cp_cause cause
        cdef double value = 0
        cdef uint64_t code = (OF_COMPONENT + quantity) << 8 | index & 255
        if 0 <= index <= 255 and self.has(code):
            return self.place_of(code).value
        cdef bytes key = COMPONENT_KEYS[quantity]
        self.check(rules.fp_cp_read_component(&self.state, key, index, &value, &cause), &cause)
        return self.keep(code, value)

    @cython.final
    cdef list of_components(self, int quantity):
        return [self.of_component(quantity, k) for k in range(rules.fp_cp_components(&self.state))]

    cdef kernel.fp_mixing pair_of(self, long i, long j) except *:
        cdef kernel.fp_mixing pair
        cdef rules.fp_cp_cause cause
        self.check(rules.fp_cp_read_pair(&self.state, i, j, &pair, &cause), &cause)
        return pair

    cdef set_pair(self, const kernel.fp_mixing *pair):
        cdef rules.fp_cp_cause cause
        self.check(rules.fp_cp_set_pair(&self.state, pair, &cause), &cause)
        self.forget_fluid()

    def _pair(self, long i, long j):
        """The pair of two components, as `_coolprop.find_pair` gives one."""
        cdef kernel.fp_mixing pair = self.pair_of(i, j)
        return described(&pair)

    def _set_departure(self, long i, long j, name):
        cdef bytes function = c_name(name, "departure function's name")
        cdef kernel.fp_mixing pair = self.pair_of(i, j)
        pair.departure = function
        self.set_pair(&pair)

    def _envelope(self):
        """The rows of fp_cp_envelope."""
        cdef rules.fp_cp_cause cause
        cdef size_t points = 0
        cdef cnp.ndarray table = np.empty(
            (<int>rules.FP_CP_MOST_ENVELOPE_POINTS, rules.fp_cp_envelope_columns(&self.state))
        )
        self.check(
            rules.fp_cp_envelope(&self.state, <double *>cnp.PyArray_DATA(table), &points, &cause),
            &cause,
        )
        return table[:points].copy()

    def _critical_points(self):
        """T, p and rhomolar of each."""
        cdef rules.fp_cp_cause cause
        cdef double point[3]
        cdef int count = 0
        self.check(rules.fp_cp_critical_point(&self.state, point, &count, &cause), &cause)
        return [(point[0], point[1], point[2])] if count else []

    def fugacity(self, long component, /):
        """Pa"""
        return self.of_component(0, component)

    def fugacity_coefficient(self, long component, /):
        """The fugacity over the component's share of the pressure."""
        return self.of_component(1, component)

    def chemical_potential(self, long component, /):
        """J/mol"""
        return self.of_component(2, component)

    def fugacities(self):
        """`fugacity` of each component."""
        return self.of_components(0)

    def fugacity_coefficients(self):
        """`fugacity_coefficient` of each component."""
        return self.of_components(1)

    def chemical_potentials(self):
        """`chemical_potential` of each component."""
        return self.of_components(2)

    @cython.binding(True)  # whose signature is that of the release
    @cython.always_allow_keywords(True)
    def mole_fractions_liquid(self):
        """Those of the liquid in a two-phase state."""
        return self._fractions(0, False) if self.state.system else self.get_mole_fractions()

    @cython.binding(True)  # whose signature is that of the release
    @cython.always_allow_keywords(True)
    def mole_fractions_vapor(self):
        """Those of the vapour in a two-phase state."""
        return self._fractions(1, False) if self.state.system else self.get_mole_fractions()

    def get_binary_interaction_double(self, long i, long j, parameter, /):
        """The "betaT", "gammaT", "betaV", "gammaV" or "Fij" of two components, in this order."""
        return self.pair_of(i, j).value[mixing_place(parameter)]

    def set_binary_interaction_double(self, long i, long j, parameter, double value, /):
        """Change one of those, for this object. It then needs an update."""
        cdef kernel.fp_mixing pair = self.pair_of(i, j)
        pair.value[mixing_place(parameter)] = value
        self.set_pair(&pair)

    def apply_simple_mixing_rule(self, long i, long j, rule, /):
        """Give two components the betas and gammas of "linear" or "Lorentz-Berthelot"."""
        cdef rules.fp_cp_cause cause
        cdef kernel.fp_mixing pair = self.pair_of(i, j)
        self.check(rules.fp_cp_apply_rule(&pair, c_name(rule, "rule's name"), &cause), &cause)
        self.set_pair(&pair)

    def update(self, pair, value1, value2, /):
        """Solve for the state that a pair such as PT_INPUTS fixes, its values in that order."""
        self.solve(number_of(pair), value1, value2, False)

    def update_QT_pure_superanc(self, Q, T, /):
        """`update` from QT_INPUTS, which always uses the saturation curves."""
        self.solve(QT_INPUTS, Q, T, False)

    def update_nogil(self, Py_ssize_t input_pair, value1, value2):
        """`update`, while other threads run."""
        self.solve(input_pair, value1, value2, True)

    def clear(self):
        """Forget the state."""
        self.state.is_solved = False
        return True

    def specify_phase(self, phase, /):
        """Impose liquid or gas on later updates from T and one of P, D, H and S."""
        self.state.imposed = checked_phase(number_of(phase))

    def unspecify_phase(self):
        """Let later updates find the stable phase."""
        self.state.imposed = rules.FP_CP_NOT_IMPOSED

    def keyed_output(self, key, /):
        """The value of a parameter, such as iHmass."""
        cdef long number = checked_parameter(number_of(key))
        if self.has(number):
            return self.kept[number].value
        if self.facts[number] is not None or is_constant(number):
            return self.constant(number)
        return self.read_anew(number)

    def trivial_keyed_output(self, key, /):
        """A constant of the fluid, such as iT_critical."""
        return self.constant(checked_parameter(number_of(key)))

    def get_fluid_constant(self, component, key, /):
        """A constant of one component, such as iT_critical."""
        cdef long number = checked_parameter(number_of(key))
        if self.state.system or number_of(component):
            return self._constant_of_component(component, key)
        return self.constant(number)

    def saturated_liquid_keyed_output(self, key, /):
        """`keyed_output` of the liquid in a two-phase state."""
        return self.saturated(0, key)

    def saturated_vapor_keyed_output(self, key, /):
        """`keyed_output` of the vapour in a two-phase state."""
        return self.saturated(1, key)

    def saturation_ancillary(self, wanted, Q, given, value, /):
        """A property of a saturated phase: the equation's own, where CoolProp gives a rough fit."""
        cdef kernel.frostprop_query query = self.state.query
        cdef double quality = 0, number = 0, found = 0
        cdef kernel.frostprop_key key = output_at(checked_parameter(number_of(wanted))).key
        query.input1 = output_at(rules.FP_I_Q).key
        query.input2 = output_at(checked_parameter(number_of(given))).key
        query.extrapolate = False
        if (
            self.state.has_fractions and as_double(Q, &quality) and as_double(value, &number)
            and not kernel.frostprop_state(&query, quality, number, 1, &key, &found)
        ):
            return found
        return self._on_saturation(wanted, Q, given, value)

    def first_partial_deriv(self, of, by, held, /):
        """d(of)/d(by) at constant `held`. In the dome it is that of both phases together."""
        cdef rules.fp_cp_derivative kind = rules.FP_CP_PARTIAL
        return self.derivative(kind, 1, first_code(kind, 1, of, by, held))

    def second_partial_deriv(self, of, by1, held1, by2, held2, /):
        """The derivative of `first_partial_deriv` by `by2` at constant `held2`."""
        cdef rules.fp_cp_derivative kind = rules.FP_CP_PARTIAL
        cdef uint64_t code = first_code(kind, 2, of, by1, held1)
        return self.derivative(kind, 2, with_parameter(with_parameter(code, by2), held2))

    def first_two_phase_deriv_splined(self, of, by, held, double x_end, /):
        """A slope of density by enthalpy or pressure, smoothed from Q = 0 to `x_end`.

        With a density for all three parameters, it is the smoothed density itself.
        """
        cdef rules.fp_cp_cause cause
        cdef double value = 0
        cdef uint64_t code = with_parameter(with_parameter(with_parameter(OF_SPLINE, of), by), held)
        cdef int k
        if x_end != self.spline_end:
            self.spline_end = x_end
            for k in range(PARAMETERS, PARAMETERS + SHARED_PLACES):
                self.kept[k].code = 0
        if self.has(code):
            return self.place_of(code).value
        found = rules.fp_cp_read_spline(
            &self.state, code >> 16 & 255, code >> 8 & 255, code & 255, x_end, &value, &cause
        )
        self.check(found, &cause)
        return self.keep(code, value)

    @cython.final
    cdef dict contributions(self, bint conducts):
        cdef rules.fp_cp_cause cause
        cdef double *terms = self.terms[conducts]
        if self.terms_update[conducts] != self.updates or not self.state.is_solved:
            self.check(rules.fp_cp_read_contributions(&self.state, conducts, terms, &cause), &cause)
            self.terms_update[conducts] = self.updates
        return dict(dilute=terms[0], initial_density=terms[1], residual=terms[2], critical=terms[3])

    def viscosity_contributions(self):
        """The terms of a pure fluid's viscosity: dilute, initial_density, residual and critical."""
        return self.contributions(False)

    def conductivity_contributions(self):
        """Likewise of its conductivity."""
        return self.contributions(True)

    def first_saturation_deriv(self, of, by, /):
        """d(of)/d(by) along the saturation line, at constant quality."""
        cdef rules.fp_cp_derivative kind = rules.FP_CP_ALONG_SATURATION
        cdef uint64_t code = with_parameter(with_parameter(derivative_code(kind, 1), of), by)
        return self.derivative(kind, 1, code)

    def second_saturation_deriv(self, of, by1, by2, /):
        """The derivative of `first_saturation_deriv` by `by2`."""
        cdef rules.fp_cp_derivative kind = rules.FP_CP_ALONG_SATURATION
        return self.derivative(kind, 2, first_code(kind, 2, of, by1, by2))

    def first_two_phase_deriv(self, of, by, held, /):
        """`first_partial_deriv` of both phases together, at Q = 0 and Q = 1 too."""
        cdef rules.fp_cp_derivative kind = rules.FP_CP_OF_TWO_PHASES
        return self.derivative(kind, 1, first_code(kind, 1, of, by, held))

    def second_two_phase_deriv(self, of, by1, held1, by2, held2, /):
        """`second_partial_deriv` of both phases together, at Q = 0 and Q = 1 too."""
        cdef rules.fp_cp_derivative kind = rules.FP_CP_OF_TWO_PHASES
        cdef uint64_t code = first_code(kind, 2, of, by1, held1)
        return self.derivative(kind, 2, with_parameter(with_parameter(code, by2), held2))

    def phase(self):
        """One of `phases`. He II is iphase_liquid."""
        cdef int number = <int>self.read(rules.FP_I_Phase)
        return phase_members[number] if phase_members else number


# Methods for the subclass. They run without a Python frame, which costs more than CoolProp's call.


cdef inline MutableState state_of(object instance):
    if not isinstance(instance, MutableState):
        raise TypeError(f"this is a method of AbstractState, not of {type(instance).__name__}")
    return <MutableState>instance


def reader(long number):
    """A method that gives a parameter of the state, or a constant."""

    @cython.always_allow_keywords(True)
    def of_state(self):
        return state_of(self).read(number)

    @cython.always_allow_keywords(True)
    def of_fluid(self):
        return state_of(self).constant(number)

    return of_fluid if is_constant(number) else of_state


def alpha_reader(bint ideal, int by_tau, int by_delta):
    """A method that gives a derivative of a part of the reduced Helmholtz energy."""
    if not (by_tau >= 0 and by_delta >= 0 and by_tau + by_delta < kernel.FP_ALPHA_ORDERS):
        raise ValueError("the derivatives end at the fourth order")

    @cython.always_allow_keywords(True)
    def of_alpha(self):
        return state_of(self).alpha_derivative(ideal, by_tau, by_delta)

    return of_alpha


def until_update(method):
    """A decorator for a method without arguments that gives a float of the state."""
    global kept_methods
    cdef uint64_t code = <uint64_t>OF_METHOD << 8 | kept_methods
    kept_methods += 1

    @cython.always_allow_keywords(True)
    def kept(self):
        cdef MutableState state = state_of(self)
        cdef uint64_t update = state.updates
        if state.has(code):
            return state.place_of(code).value
        value = float(method(self))
        return state.keep(code, value) if update == state.updates else value

    return wraps(method)(kept)


cdef inline object unshared(object answer):
    return (<list>answer)[:] if type(answer) is list else answer


def fact(method):
    """A decorator for a method whose answer depends on the fluid alone, or on it and one name.

    If the answer is a list, each caller gets a copy.
    """
    global fact_methods
    cdef Py_ssize_t place = PARAMETERS + fact_methods
    fact_methods += 1

    @cython.always_allow_keywords(True)
    def without_arguments(self):
        cdef list facts = state_of(self).facts
        if place >= len(facts):
            return method(self)
        if facts[place] is None:
            facts[place] = method(self)
        return unshared(facts[place])

    def with_name(self, name, /):
        cdef list facts = state_of(self).facts
        if place >= len(facts) or type(name) is not str:
            return method(self, name)
        if facts[place] is None:
            facts[place] = {}
        answer = (<dict>facts[place]).get(name)
        if answer is None:
            answer = facts[place][name] = method(self, name)
        return answer

    return wraps(method)(without_arguments if method.__code__.co_argcount == 1 else with_name)
