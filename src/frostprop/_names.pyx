"""Names of fluids and keys, each resolved once."""

cimport cython
cimport kernel
from cpython.object cimport PyObject
from cpython.ref cimport Py_INCREF, Py_XDECREF

from frostprop._errors cimport shown, status_text


cdef enum:
    LONGEST_NAME = 60000  # more than the kernel takes
    LONGEST_MISSPELT = 2000

known_models = {}
cdef dict recent_mixtures = {}  # by name, the last used last; each may hold a megabyte of tables


cdef bytes c_name(object name, str kind):
    """The name as a C string. What cannot be in one is escaped, so the name stays unknown."""
    if not isinstance(name, str):
        raise TypeError(f"a {kind} must be a str, not {type(name).__name__}")
    cdef str text = str(name[:LONGEST_NAME]).replace("\0", "\\0")
    if not text.isascii():
        for dash in "\u2010\u2011\u2012\u2013\u2212\u00a0":  # as a word processor sets them
            text = text.replace(dash, "-")
    return text.encode("ascii", "backslashreplace")


cdef str suggestion(object meant):
    return "" if meant is None else f" Did you mean {meant!r}?"


def model_names():
    """The name of every model, with its prefix."""
    names = []
    while kernel.fp_fluid_at(len(names)):
        names.append(kernel.fp_fluid_name(kernel.fp_fluid_at(len(names))).decode())
    return names


def key_names():
    """Every key that is a single word."""
    cdef int index = 0
    names = []
    while kernel.fp_quantity_keys(index, 0):
        for molar in range(2):
            names += kernel.fp_quantity_keys(index, molar).decode().split()
        index += 1
    return names


cdef lookup_error(str name, const double *fractions, bint by_mass):
    """Why a name, or some components and their fractions, gave no model."""
    cdef char text[1000]
    cdef int status = kernel.frostprop_explain_fluid(
        c_name(name, ""), fractions, by_mass, text, sizeof(text)
    )
    cdef str cause = text.decode(), plain = status_text(kernel.FROSTPROP_UNKNOWN_FLUID)
    if status in (kernel.FROSTPROP_NO_MEMORY, kernel.FROSTPROP_OK):
        return MemoryError(status_text(kernel.FROSTPROP_NO_MEMORY))
    if cause == plain:
        return ValueError(unknown_fluid(name[:LONGEST_MISSPELT]))
    if cause.startswith(plain):  # and then a component's name, in quotes
        cause = unknown_fluid(cause[len(plain) + 2 : len(cause) - 1])
    return ValueError(f"{shown(name)}: {cause}")


cdef str unknown_fluid(str name):
    from ._catalog import catalog
    from ._spelling import fluid_meant

    if name.upper().startswith("INCOMP::"):
        return f"unknown fluid {shown(name)}. `frostprop fluids INCOMP` lists them."
    if name.lower().endswith(".mix"):
        return f"unknown blend {shown(name)}. They are: {', '.join(sorted(catalog().blends))}."
    spellings = {}
    for index, model in enumerate(model_names()):
        listed = kernel.fp_fluid_spellings(kernel.fp_fluid_at(index)).decode()
        spellings[model] = listed.rstrip("|").split("|")
    meant = fluid_meant(name, spellings)
    if meant is None and len(name) < 60:
        meant = f"INCOMP::{name.rpartition(':')[2]}"
        if not kernel.fp_liquid_in_name(c_name(meant, "")).name:
            meant = None
    return f"unknown fluid {shown(name)}.{suggestion(meant)} frostprop.fluids() lists them."


def unknown_key(str name):
    from ._spelling import key_meant

    hint = suggestion(key_meant(name, key_names()))
    if name.startswith("d("):
        hint = (
            " A derivative is written d(Hmass)/d(T)|P, d(d(Hmass)/d(T)|P)/d(T)|P or"
            " d(P)/d(T)|sigma, in T, P, D, H, S, U, Q, Qmass, G, Helmholtzmass, Z, C, O, A, Tau,"
            " Delta, V, L, I, Prandtl, kinematic_viscosity, thermal_diffusivity, joule_thomson,"
            " isothermal_compressibility, isobaric_expansion_coefficient,"
            " isentropic_expansion_coefficient, latent_heat and void_fraction."
        )
    elif "|" in name:
        hint = (
            " A phase is imposed on an input as T|liquid, T|gas, T|twophase or T|superfluid, and"
            " one of several answers is chosen as D|first or D|last."
        )
    return ValueError(f"unknown key {shown(name)}.{hint}")


@cython.final
cdef class Keys:
    """The keys of fluids, or those of humid air. Each set lasts as long as the process."""

    cdef kernel.frostprop_key look_up(self, object name) except -1:
        cdef kernel.frostprop_key key
        cdef size_t place = place_of(name)
        found = self.known.get(name) if type(name) is str else None
        if found is not None:
            key = found
            Py_INCREF(name)
            Py_XDECREF(self.recent_name[place])
            self.recent_name[place], self.recent_key[place] = <PyObject *>name, key
        elif self.find(c_name(name, "key"), &key):
            raise self.unknown(str(name))
        elif len(self.known) < MOST_CACHED_NAMES:
            self.known[str(name)] = key
        return key


cdef Keys keys_by(KeyFinder find, object unknown):
    """`unknown` makes the error for a name that `find` does not know."""
    cdef Keys keys = Keys()
    keys.find, keys.unknown, keys.known = find, unknown, {}
    return keys


fluid_keys = keys_by(kernel.frostprop_find_key, unknown_key)


cpdef str with_root(object name, object root):
    """An input key that chooses among several answers, as the option `root` asks."""
    if not isinstance(root, str) or root not in ("first", "last"):
        raise ValueError(f"root must be 'first' or 'last', not {shown(root)}")
    key_of(name)
    if "|first" in name or "|last" in name:
        raise ValueError(f"the root is chosen twice: by root={root!r} and in {shown(name)}")
    cdef kernel.frostprop_key key
    if kernel.frostprop_find_key(c_name(name + "|" + root, "key"), &key):
        return str(name)  # not an input: the call itself will report that
    return name + "|" + root


def quantity_of(name):
    """One name for all the keys of a quantity, by mass or by mole. A derivative keeps its own."""
    cdef kernel.frostprop_key key = key_of(name)
    cdef int index = 0
    while kernel.fp_quantity_keys(index, 0):
        for molar in range(2):
            names = kernel.fp_quantity_keys(index, molar).decode().split()
            if names and key_of(names[0]) == key:
                return kernel.fp_quantity_keys(index, 0).decode().split()[0]
        index += 1
    return name


cdef const kernel.frostprop_fluid *find(object name, object fractions, bint by_mass) except NULL:
    """A reference to the model of a name, or of some components and their fractions."""
    cdef const kernel.frostprop_fluid *fluid
    cdef double given[kernel.FP_MOST_FRACTIONS]
    cdef bytes text = c_name(name, "fluid's name")
    if fractions is None:
        if kernel.frostprop_find_fluid(text, &fluid):
            raise lookup_error(str(name), NULL, False)
        return fluid
    count = text.partition(b"{")[0].count(b"&") + 1
    if len(fractions) != count:
        raise ValueError(f"{shown(name)} needs {count} fractions, not {len(fractions)}")
    for index, fraction in enumerate(list(fractions)[: kernel.FP_MOST_FRACTIONS]):  # or it fails
        given[index] = fraction
    if kernel.frostprop_make_mixture(text, given, by_mass, &fluid):
        raise lookup_error(str(name), given, by_mass)
    return fluid


@cython.final
cdef class Model:
    """A model, with offsets that move its enthalpy and entropy to another reference state.

    With `fractions`, the name is that of some components, such as "R32&R125". `members` holds the
    keys of the outputs that make up a solved state of this model. A mixture's `query` is valid only
    as long as its Model lives.
    """

    def __cinit__(
        self, name, double enthalpy_offset=0, double entropy_offset=0, fractions=None,
        bint by_mass=False,
    ):
        self.query.fluid = find(name, fractions, by_mass)
        kernel.fp_keep_recent_fluid(self.query.fluid)
        self.query.enthalpy_offset = enthalpy_offset
        self.query.entropy_offset = entropy_offset
        members = []
        while kernel.fp_state_member(self.query.fluid, len(members)):
            members.append(kernel.fp_state_member(self.query.fluid, len(members)).decode())
        self.members = tuple(members)

    def __dealloc__(self):
        kernel.frostprop_release_fluid(self.query.fluid)

    def __reduce__(self):
        return Model, (self.name, *self.offsets)

    @property
    def offsets(self):
        """What is added to the enthalpy [J/kg] and to the entropy [J/(kg K)]."""
        return self.query.enthalpy_offset, self.query.entropy_offset

    @property
    def address(self):
        """That of the kernel's model, for compiled callers. It is valid while this Model lives."""
        return <size_t>self.query.fluid

    @property
    def name(self):
        """The model's name, with its prefix."""
        return kernel.fp_fluid_name(self.query.fluid).decode()

    @property
    def components(self):
        """The names of a mixture's pure models. Any other model is its own only component."""
        return tuple([
            kernel.fp_fluid_name(kernel.fp_component_model(self.query.fluid, index)).decode()
            for index in range(kernel.fp_component_count(self.query.fluid))
        ])

    @property
    def fractions(self):
        """The components' mole fractions."""
        return tuple([
            kernel.fp_component_fraction(self.query.fluid, index)
            for index in range(kernel.fp_component_count(self.query.fluid))
        ])


cdef Model model_named(object name):
    """The model of a name that is not in `known_models`. Only the latest mixtures are kept."""
    cdef Model model = recent_mixtures.pop(name, None) if type(name) is str else None
    if model is None:
        model = Model(name)
    if kernel.fp_component_count(model.query.fluid) > 1:
        recent_mixtures[str(name)] = model
        excess = len(recent_mixtures) - kernel.FP_RECENT_MIXTURES
        if excess > 0:
            for oldest in list(recent_mixtures)[:excess]:
                recent_mixtures.pop(oldest, None)
    elif len(known_models) < MOST_CACHED_NAMES:
        known_models[str(name)] = model
    return model


cpdef Model model_of(object fluid):
    """The model of a name, a Fluid or a Model."""
    if type(fluid) is str:
        model = known_models.get(fluid)
        if model is not None:
            return <Model>model
    model = fluid if type(fluid) is Model else getattr(fluid, "_model", fluid)
    if type(model) is Model:
        return <Model>model
    if hasattr(model, "components"):  # further columns, which stand in the place of a Model
        raise ValueError(f"this needs one composition, and that of {model.name} is an array")
    return model_named(fluid)
