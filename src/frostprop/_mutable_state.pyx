# cython: embedsignature.format=clinic
"""The compiled base of CoolProp's AbstractState: the binding of fp_cp_state."""

cimport cython
cimport kernel
cimport numpy as cnp
cimport rules
from libc.math cimport isfinite

from frostprop._arrays cimport as_double
from frostprop._coolprop cimport (
    Output, checked_pair, checked_parameter, checked_phase, described, fail, is_constant,
    mixing_place, output_of, pair_keys,
)
from frostprop._errors cimport check_call
from frostprop._names cimport MOST_CACHED_NAMES, Model, c_name

import numpy as np

from ._errors import StateError
from ._values import plain

cnp.import_array()

cdef tuple NUMBERS = (float, int, np.number)
cdef dict known_derivatives = {}  # by their kind, order and parameters, packed into one number
cdef tuple phase_members = ()
cdef rules.fp_cp_output outputs_by_number[rules.FP_I_undefined_parameter + 1]
cdef bint is_resolved[rules.FP_I_undefined_parameter + 1]


def set_phase_members(members):
    """Hand in what `MutableState.phase` returns for each number: the members of an enum."""
    global phase_members
    if len(members) != rules.FP_CP_PHASES:
        raise ValueError(f"there are {rules.FP_CP_PHASES} phases")
    phase_members = tuple(members)


cdef Output derivative_of(rules.fp_cp_derivative kind, tuple parameters):
    cdef rules.fp_cp_cause cause
    cdef char name[rules.FP_CP_DERIVATIVE_NAME]
    cdef rules.fp_cp_output output
    cdef long numbers[5]
    cdef int k, count = len(parameters)
    cdef bint is_along = kind == rules.FP_CP_ALONG_SATURATION
    cdef int order = count - 1 if is_along else count // 2
    cdef long long packed = 2 * <int>kind + order
    for k in range(5):
        numbers[k] = checked_parameter(parameters[k]) if k < count else 0
        packed = 256 * packed + numbers[k]
    found = known_derivatives.get(packed)
    if found is None:
        if not rules.fp_cp_derivative_at(kind, order, numbers, name, &output, &cause):
            fail(&cause)
        found = output_of(name.decode())  # which keeps the name
        if len(known_derivatives) < MOST_CACHED_NAMES:
            known_derivatives[packed] = found
    return found


@cython.binding(False)  # plain methods cost less, both to import and to call
@cython.embedsignature(True)
cdef class MutableState:
    """A model, and the state that it was last updated to.

    The subclass supplies `_constant`.
    """

    cdef readonly tuple _names  # the backend and the fluid, as they were given
    cdef Model model  # made when it is first asked for
    cdef dict constants  # those that were asked for, by number
    cdef rules.fp_cp_state state

    def __cinit__(self):
        self.state.imposed = self.state.last_imposed = rules.FP_CP_NOT_IMPOSED
        self.constants = {}

    def __dealloc__(self):
        rules.fp_cp_close(&self.state)

    cdef adopt(self, const rules.fp_cp_state *opened, tuple names):
        rules.fp_cp_close(&self.state)
        self.state = opened[0]
        self._names, self.model, self.constants = names, None, {}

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

    def _set_fractions(self, fractions, bytes basis):
        """By b"mole", b"mass" or b"volume", or with None as the fluid counts them."""
        cdef rules.fp_cp_cause cause
        cdef const char *by = NULL
        if basis is not None:
            by = basis
        cdef cnp.ndarray given = np.array([float(fraction) for fraction in fractions], np.float64)
        cdef const kernel.frostprop_fluid *before = self.state.query.fluid
        self.check(
            rules.fp_cp_set_fractions(
                &self.state, by, <double *>cnp.PyArray_DATA(given), len(given), &cause
            ),
            &cause,
        )
        if self.state.query.fluid != before:
            self.model, self.constants = None, {}
            if not self.state.system:
                self._names = tuple(self._model.name.split("::"))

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
        cdef rules.fp_cp_cause cause
        cdef double value = 0
        cdef rules.fp_cp_output *output = &outputs_by_number[number]
        if not is_resolved[number]:
            self.check(rules.fp_cp_output_at(number, output, &cause), &cause)
            is_resolved[number] = True
        self.check(rules.fp_cp_read(&self.state, output, &value, &cause), &cause)
        return value

    @cython.final
    cdef double derivative(self, rules.fp_cp_derivative kind, tuple parameters) except? -1:
        cdef rules.fp_cp_cause cause
        cdef double value = 0
        cdef Output output = derivative_of(kind, parameters)
        self.check(
            rules.fp_cp_read_derivative(&self.state, kind, &output.output, &value, &cause), &cause
        )
        return value

    @cython.final
    cdef saturated(self, int Q, Py_ssize_t key):
        cdef rules.fp_cp_cause cause
        cdef double value = 0
        found = rules.fp_cp_read_saturated(&self.state, Q, checked_parameter(key), &value, &cause)
        if not found and cause.status == kernel.FROSTPROP_UNKNOWN_KEY:  # such as a rating
            return self.trivial_keyed_output(key)
        self.check(found, &cause)
        return value

    def _read(self, name):
        """The value of any key of the state."""
        cdef Output output = output_of(name)
        cdef rules.fp_cp_cause cause
        cdef double value = 0
        self.check(rules.fp_cp_read(&self.state, &output.output, &value, &cause), &cause)
        return value

    def _alpha(self, bint ideal, int by_tau, int by_delta):
        """A derivative of the reduced Helmholtz energy, on the model's own reference state."""
        cdef double T = self.read(rules.FP_I_T), rho = self.read(rules.FP_I_Dmass)
        if not ideal and 0 < self.read(rules.FP_I_Q) < 1:
            self.read(rules.FP_I_alphar)  # raises, and says why two phases have no alphar
        value = kernel.fp_alpha_derivative(self.state.query.fluid, T, rho, ideal, by_tau, by_delta)
        if not isfinite(value):
            raise StateError(f"{self._model.name} has no such derivative at this state")
        return value

    def _fractions(self, int Q, bint by_mass):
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

    cdef double of_component(self, const char *quantity, long index) except? -1:
        cdef rules.fp_cp_cause cause
        cdef double value = 0
        self.check(rules.fp_cp_read_component(&self.state, quantity, index, &value, &cause), &cause)
        return value

    cdef kernel.fp_mixing pair_of(self, long i, long j) except *:
        cdef kernel.fp_mixing pair
        cdef rules.fp_cp_cause cause
        self.check(rules.fp_cp_read_pair(&self.state, i, j, &pair, &cause), &cause)
        return pair

    cdef set_pair(self, const kernel.fp_mixing *pair):
        cdef rules.fp_cp_cause cause
        self.check(rules.fp_cp_set_pair(&self.state, pair, &cause), &cause)
        self.model, self.constants = None, {}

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
        return self.of_component(b"fugacity", component)

    def fugacity_coefficient(self, long component, /):
        """The fugacity over the component's share of the pressure."""
        return self.of_component(b"fugacity_coefficient", component)

    def chemical_potential(self, long component, /):
        """J/mol"""
        return self.of_component(b"chemical_potential", component)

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

    def update(self, Py_ssize_t pair, value1, value2, /):
        """Solve for the state that a pair such as PT_INPUTS fixes, its values in that order."""
        self.solve(pair, value1, value2, False)

    def update_nogil(self, Py_ssize_t input_pair, value1, value2):
        """`update`, while other threads run."""
        self.solve(input_pair, value1, value2, True)

    def clear(self):
        """Forget the state."""
        self.state.is_solved = False
        return True

    def specify_phase(self, phase, /):
        """Impose liquid or gas on later updates from T and one of P, D, H and S."""
        self.state.imposed = checked_phase(phase)

    def unspecify_phase(self):
        """Let later updates find the stable phase."""
        self.state.imposed = rules.FP_CP_NOT_IMPOSED

    def keyed_output(self, Py_ssize_t key, /):
        """The value of a parameter, such as iHmass."""
        if not is_constant(key):
            return self.read(key)
        value = self.constants.get(key)
        return self.trivial_keyed_output(key) if value is None else value

    def trivial_keyed_output(self, Py_ssize_t key, /):
        """A constant of the fluid, such as iT_critical."""
        value = self.constants.get(key)
        if value is None:
            value = self.constants[key] = self._constant(key)
        return value

    def saturated_liquid_keyed_output(self, Py_ssize_t key, /):
        """`keyed_output` of the liquid in a two-phase state."""
        return self.saturated(0, key)

    def saturated_vapor_keyed_output(self, Py_ssize_t key, /):
        """`keyed_output` of the vapour in a two-phase state."""
        return self.saturated(1, key)

    def first_partial_deriv(self, of, by, held, /):
        """d(of)/d(by) at constant `held`. In the dome it is that of both phases together."""
        return self.derivative(rules.FP_CP_PARTIAL, (of, by, held))

    def second_partial_deriv(self, of, by1, held1, by2, held2, /):
        """The derivative of `first_partial_deriv` by `by2` at constant `held2`."""
        return self.derivative(rules.FP_CP_PARTIAL, (of, by1, held1, by2, held2))

    def first_two_phase_deriv_splined(
        self, Py_ssize_t of, Py_ssize_t by, Py_ssize_t held, double x_end, /
    ):
        """A slope of density by enthalpy or pressure, smoothed from Q = 0 to `x_end`.

        With a density for all three parameters, it is the smoothed density itself.
        """
        cdef rules.fp_cp_cause cause
        cdef double value = 0
        for number in (of, by, held):
            checked_parameter(number)
        found = rules.fp_cp_read_spline(&self.state, of, by, held, x_end, &value, &cause)
        self.check(found, &cause)
        return value

    @cython.final
    cdef dict contributions(self, bint conducts):
        cdef rules.fp_cp_cause cause
        cdef double terms[4]
        self.check(rules.fp_cp_read_contributions(&self.state, conducts, terms, &cause), &cause)
        return dict(dilute=terms[0], initial_density=terms[1], residual=terms[2], critical=terms[3])

    def viscosity_contributions(self):
        """The terms of a pure fluid's viscosity: dilute, initial_density, residual and critical."""
        return self.contributions(False)

    def conductivity_contributions(self):
        """Likewise of its conductivity."""
        return self.contributions(True)

    def first_saturation_deriv(self, of, by, /):
        """d(of)/d(by) along the saturation line, at constant quality."""
        return self.derivative(rules.FP_CP_ALONG_SATURATION, (of, by))

    def second_saturation_deriv(self, of, by1, by2, /):
        """The derivative of `first_saturation_deriv` by `by2`."""
        return self.derivative(rules.FP_CP_ALONG_SATURATION, (of, by1, by2))

    def first_two_phase_deriv(self, of, by, held, /):
        """`first_partial_deriv` of both phases together, at Q = 0 and Q = 1 too."""
        return self.derivative(rules.FP_CP_OF_TWO_PHASES, (of, by, held))

    def second_two_phase_deriv(self, of, by1, held1, by2, held2, /):
        """`second_partial_deriv` of both phases together, at Q = 0 and Q = 1 too."""
        return self.derivative(rules.FP_CP_OF_TWO_PHASES, (of, by1, held1, by2, held2))

    def phase(self):
        """One of `phases`. He II is iphase_liquid."""
        cdef int number = <int>self.read(rules.FP_I_Phase)
        return phase_members[number] if phase_members else number

    def T(self):
        """K"""
        return self.read(rules.FP_I_T)

    def p(self):
        """Pa"""
        return self.read(rules.FP_I_P)

    def Q(self):
        """The vapour's share, or -1 outside the dome."""
        return self.read(rules.FP_I_Q)

    def rhomass(self):
        """kg/m3"""
        return self.read(rules.FP_I_Dmass)

    def rhomolar(self):
        """mol/m3"""
        return self.read(rules.FP_I_Dmolar)

    def hmass(self):
        """J/kg"""
        return self.read(rules.FP_I_Hmass)

    def hmolar(self):
        """J/mol"""
        return self.read(rules.FP_I_Hmolar)

    def smass(self):
        """J/(kg K)"""
        return self.read(rules.FP_I_Smass)

    def smolar(self):
        """J/(mol K)"""
        return self.read(rules.FP_I_Smolar)

    def umass(self):
        """J/kg"""
        return self.read(rules.FP_I_Umass)

    def cpmass(self):
        """J/(kg K)"""
        return self.read(rules.FP_I_Cpmass)

    def cvmass(self):
        """J/(kg K)"""
        return self.read(rules.FP_I_Cvmass)

    def speed_sound(self):
        """m/s"""
        return self.read(rules.FP_I_speed_sound)
