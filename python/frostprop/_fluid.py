"""A fluid whose name is resolved once."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, Self, cast

import numpy as np

from . import _core
from ._components import ByComponent, bare_name, own_name
from ._envelope import Envelope, envelope_of
from ._names import model_of
from ._single_state import opens_by_name, solves_at_once
from ._state import Errors, Root, State, packed, unpacked
from ._varying import Varying, number_or_column

if TYPE_CHECKING:
    from collections.abc import Sequence

    from numpy.typing import ArrayLike


def fluids() -> list[str]:
    """List the names that pick each model: the bare ones, and then those with a prefix."""
    from ._catalog import catalog

    models = _core.model_names()
    bare = {entry["name"] for entry in catalog().values() if entry["default"]}
    return sorted(bare) + sorted(name for name in models if "::" in name)


def _not_a_pair(inputs: dict[str, ArrayLike]) -> TypeError:
    given = ", ".join(inputs) or "none"
    return TypeError(f"a state needs two inputs, such as T and P; given: {given:.200}")


def _bare_uncertainty(
    fluid: Fluid, output: str, errors: Errors, root: Root, names: tuple[str, ...], *values: Any
) -> Any:
    from . import _uncertainty

    inputs = dict(zip(names, values, strict=True))
    return _uncertainty.checked(fluid.state(errors=errors, root=root, **inputs), output, errors)


class Limits(NamedTuple):
    """Where a model holds. Its melting line, if it has one, bounds it too.

    Attributes
    ----------
    T_min, T_max : float
        In K. A brine's lowest temperature is its freezing point, if its fits reach that far.
    p_max : float
        In Pa.
    """

    T_min: float
    T_max: float
    p_max: float


class Fluid:
    """One model of a fluid. It is immutable, can be pickled, and can stand for a name in `PropsSI`.

    Parameters
    ----------
    name : str
        One of `fluids`, an alias or a CAS number. Case, blanks and hyphens do not matter. Or
        an incompressible liquid, such as ``"INCOMP::T66"`` or ``"INCOMP::MEG-30%"``. Or a mixture,
        such as ``"R454B.mix"`` or ``"R32[0.7]&R125[0.3]"``, which can do all that a `Mixture` can.
    reference : {"default", "IIR", "ASHRAE", "NBP", "absolute"}
        The zeros of enthalpy and entropy. ``"absolute"`` gives helium its third-law entropy, and
        puts all the hydrogens, and all the deuteriums, on one reference state.
    ortho_fraction : float or array_like, optional
        Of ``"Hydrogen"`` or ``"Deuterium"``: the share of ortho molecules, from 0 to 1, which then
        stays frozen. The reference state is the absolute one, so the enthalpy includes the heat of
        conversion. An array is broadcast with the inputs of each call.

    Examples
    --------
    >>> state = Fluid("R32", reference="ASHRAE").state(T=233.15, Q=0)
    >>> state.phase, round(abs(state.enthalpy), 6)
    ('twophase', 0.0)
    """

    __slots__ = ("_model", "_reference")
    _model: Any  # a Model or a Varying

    @opens_by_name
    def __init__(
        self, name: str, *, reference: str = "default", ortho_fraction: ArrayLike | None = None
    ) -> None:
        model = model_of(name) if type(name) is str else _core.Model(name)
        if ortho_fraction is None:
            self._adopt(model, reference)
            return
        if model.name not in ("HEOS::Hydrogen", "HEOS::Deuterium"):
            raise ValueError(f"ortho_fraction is for Hydrogen and Deuterium, not {model.name}")
        x = number_or_column(ortho_fraction, "ortho_fraction")
        if type(x) is float:
            if not 0 <= x <= 1:
                raise ValueError(f"ortho_fraction must be from 0 to 1, not {x}")
            self._adopt(_core.Model(f"{model.name}(ortho={x!r})"), reference)
            return
        if not (isinstance(reference, str) and reference.lower() in ("default", "absolute")):
            raise ValueError(f"the reference state {reference!r:.60} needs one ortho_fraction")
        self._adopt(_core.Model(f"{model.name}(ortho=x)"), reference)
        self._model = Varying(self._model, ("ortho_fraction",), (x,))

    def _adopt(self, model: _core.Model, reference: str) -> None:
        self._model = model
        self._reference = "default"
        if not (isinstance(reference, str) and reference == "default"):
            from ._reference import canonical, offsets

            self._reference = canonical(reference)
            self._model = _core.Model(self.name, *offsets(self.name, self._reference))

    def _fixed_model(self, purpose: str) -> _core.Model:
        if isinstance(self._model, Varying):
            raise ValueError(
                f"{purpose} needs one composition, and that of {self.name} is an array"
            )
        return cast(_core.Model, self._model)

    def _snapshot(self) -> Self:
        """A twin that is safe from later changes to the arrays of its composition."""
        twin = object.__new__(type(self))
        for owner in type(self).__mro__:
            for slot in getattr(owner, "__slots__", ()):
                setattr(twin, slot, getattr(self, slot))
        twin._model = self._model.copy()
        return twin

    @property
    def name(self) -> str:
        """The name that picks this model and no other. Fractions that are arrays are left out."""
        return str(self._model.name)

    @property
    def components(self) -> tuple[str, ...]:
        """The names of a mixture's components. A pure or pseudo-pure fluid has one."""
        return tuple(map(bare_name, self._model.components))

    @property
    def composition(self) -> dict[str, Any]:
        """The mole fraction of each component, by any of its names."""
        return self._composition(by_mass=False)

    @property
    def composition_by_mass(self) -> dict[str, Any]:
        """The mass fraction of each component."""
        return self._composition(by_mass=True)

    def _composition(self, by_mass: bool) -> ByComponent:
        present = self._model.components
        fractions: Sequence[Any] = [1.0]
        if len(present) > 1:
            fractions = self._fixed_model("a composition").fractions
        if len(present) > 1 and by_mass:
            masses = [x * _core.PropsSI("M", k) for x, k in zip(fractions, present, strict=True)]
            fractions = [mass / sum(masses) for mass in masses]
        return self._by_component(fractions, 0.0)

    def _by_component(self, values: Sequence[Any], absent: Any) -> ByComponent:
        """Name a value for each of the model's components.

        A mixture with one fraction above 0 has the pure fluid's model. Its others get `absent`.
        """
        names = self.components
        if len(values) < len(names):
            alone = own_name(bare_name(self.name))
            values = [values[0] if own_name(name) == alone else absent for name in names]
        return ByComponent(zip(names, values, strict=True))

    @property
    def reference(self) -> str:
        """The name of the reference state."""
        return self._reference

    @property
    def source(self) -> str:
        """The papers behind the equation of state, the melting line and the transport models."""
        from ._catalog import catalog

        model = self._model.model if isinstance(self._model, Varying) else self._model
        entry = catalog()[model.name]
        parts = {
            "melting_line": entry.get("melting", {}).get("source"),
            **entry["transport_sources"],
        }
        named = (
            f"{key.replace('_', ' ').capitalize()}: {text}" for key, text in parts.items() if text
        )
        return ". ".join([entry["source"], *named])

    @property
    def limits(self) -> Limits:
        """The range of temperature and pressure in which the model holds, as `Limits`."""
        if len(self._model.components) > 1:
            from ._extras import lowest_temperature

            T_min = lowest_temperature(self._fixed_model("the range"))
            return Limits(T_min, *_core.PropsSI(["Tmax", "pmax"], self).tolist())
        T_min, T_max, p_max = _core.PropsSI(["Tmin", "Tmax", "pmax"], self).tolist()
        try:
            return Limits(max(T_min, _core.PropsSI("T_freeze", self)), T_max, p_max)
        except ValueError:  # it has no freezing point on record
            return Limits(T_min, T_max, p_max)

    def envelope(self) -> Envelope:
        """Trace the boundary of the two-phase region: the bubble line, and then the dew line."""
        return envelope_of(self, self._fixed_model("an envelope"))

    @solves_at_once(State)
    def state(
        self,
        *,
        phase: str | None = None,
        errors: Errors = None,
        extrapolate: bool = False,
        root: Root = None,
        **inputs: ArrayLike,
    ) -> State:
        """Solve for the state, or array of states, that two properties fix.

        Parameters
        ----------
        **inputs : float or array_like
            Two keys, broadcast together, such as ``T`` [K] and ``P`` [Pa]. They may have
            labels or units, as in `PropsSI`.
        phase : str, optional
            Impose a phase: ``"liquid"``, ``"gas"``, ``"twophase"`` or any other name that
            `State.phase` gives. A liquid or a gas may then be metastable.
        errors, extrapolate, root
            As in `PropsSI`. `errors` also holds for what is read from the state.

        Raises
        ------
        StateError
            If scalar inputs have no answer. In an array that state is NaN, and one `StateWarning`
            gives the count.
        """
        if len(inputs) != 2:
            raise _not_a_pair(inputs)
        (name1, value1), (name2, value2) = inputs.items()
        if phase is not None:
            if not isinstance(phase, str):
                raise TypeError(f"phase must be one name for all states, not {phase!r:.60}")
            name1 += f"|{phase}"
        if root is not None:
            name1 = _core.with_root(name1, root)
        fluid = self._snapshot() if type(self._model) is Varying else self
        members = self._model.members
        solved = _core.PropsSI(
            members, name1, value1, name2, value2, fluid, errors=errors, extrapolate=extrapolate
        )
        return State(fluid, solved, errors, "twophase" in name1 or "twophase" in name2)

    def uncertainty(
        self, output: str, /, *, errors: Errors = None, root: Root = None, **inputs: ArrayLike
    ) -> Any:
        """How good an output is: its relative uncertainty, as the model's source states it.

        The figure is that of the output at the state's T and P, or at its T on saturation,
        whichever inputs fix the state. Sources differ in what they mean by it, and our own fits
        give what we measured: ``frostprop fluids NAME`` prints what each means.

        Parameters
        ----------
        output : str
            A key, such as ``"D"``. ``"P"`` is the vapour pressure, and needs a saturated state.
        errors, root, **inputs
            As in `state`.

        Raises
        ------
        StateError
            If scalar inputs have no answer, or if no figure is on record there. In an array that
            state is NaN, with a `StateWarning`.
        ValueError
            For a mixture, which has no figures on record.

        Examples
        --------
        >>> Fluid("Nitrogen").uncertainty("D", T=300, P=1e6)
        0.0001
        """
        if len(inputs) != 2:
            raise _not_a_pair(inputs)
        if len(self._model.components) > 1:
            raise ValueError(
                f"no uncertainty is on record for the mixture {self.name}: it depends on how well "
                "each pair of its components was fitted. `source` names the papers"
            )
        self._fixed_model("an uncertainty")
        from . import _labelled, _values

        function = partial(_bare_uncertainty, self, output, errors, root, tuple(inputs))
        values = (_values.in_si(value, name) for name, value in inputs.items())
        return _labelled.named(_labelled.apply(function, None, *values), output)

    def __getstate__(self) -> dict[str, Any]:
        stored: dict[str, Any] = {"name": self.name, "reference": self._reference}
        if isinstance(self._model, Varying):
            [x] = self._model.values
            stored["name"] = self.name.partition("(")[0]
            stored["ortho_fraction"] = (packed(x), x.shape) if type(x) is np.ndarray else x
        return stored

    def __setstate__(self, stored: dict[str, Any]) -> None:
        if type(stored.get("ortho_fraction")) is tuple:
            stored = stored | {"ortho_fraction": unpacked(*stored["ortho_fraction"])}
        Fluid.__init__(self, **stored)

    def _identity(self) -> object:
        """One whose composition is an array equals only itself."""
        return id(self) if isinstance(self._model, Varying) else (self.name, self._reference)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fluid) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        option = "" if self._reference == "default" else f", reference={self._reference!r}"
        return f"Fluid({self.name!r}{option})"
