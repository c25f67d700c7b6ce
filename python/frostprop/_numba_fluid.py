"""A `Fluid` as a value in compiled code. All have one type, so a function is compiled once for all.

The value holds what a query needs, and a reference to the Python object. That keeps a mixture's
model alive wherever the value is stored, as in a typed list or a jitclass.
"""

# What numba compiles takes its types in one pass and values in the next, so it has no annotations.
# mypy: allow-untyped-defs, allow-untyped-calls, allow-untyped-decorators, allow-subclassing-any

from __future__ import annotations

import ctypes

from numba import types
from numba.core import cgutils
from numba.core.imputils import lower_constant
from numba.extending import NativeValue, box, intrinsic, models, register_model, typeof_impl, unbox

from ._fluid import Fluid
from ._varying import Varying


class Query(ctypes.Structure):
    """frostprop_query, of frostprop.h."""

    _fields_ = (
        ("fluid", ctypes.c_void_p),
        ("input1", ctypes.c_int64),
        ("input2", ctypes.c_int64),
        ("extrapolate", ctypes.c_int),
        ("enthalpy_offset", ctypes.c_double),
        ("entropy_offset", ctypes.c_double),
    )


class FluidType(types.Type):
    """numba's type of a Fluid or a Mixture."""

    def __init__(self) -> None:
        super().__init__("Fluid")


_OFFSETS = ("enthalpy_offset", "entropy_offset")
_constants: dict[int, Fluid] = {}  # compiled code holds their addresses


@register_model(FluidType)
class _FluidModel(models.StructModel):
    def __init__(self, manager, kind):
        members = [
            ("reference", types.MemInfoPointer(types.voidptr)),
            ("object", types.voidptr),
            ("fluid", types.uintp),
            *((name, types.float64) for name in _OFFSETS),
        ]
        super().__init__(manager, kind, members)


@typeof_impl.register(Fluid)
def _type_of(fluid, context):
    if isinstance(fluid._model, Varying):
        raise ValueError(
            f"compiled code needs a fluid of one composition, and that of {fluid.name} is an "
            "array. Give PropsSI a mixture's arrays as fractions="
        )
    return FluidType()


@unbox(FluidType)
def _unbox(kind, fluid, c):
    python, value = c.pyapi, cgutils.create_struct_proxy(kind)(c.context, c.builder)
    # A function with a signature is handed only what `_type_of` has passed, so these are there.
    model = python.object_getattr_string(fluid, "_model")
    address, offsets = (python.object_getattr_string(model, k) for k in ("address", "offsets"))
    value.fluid = c.unbox(types.uintp, address).value
    for k, name in enumerate(_OFFSETS):
        setattr(value, name, python.float_as_double(python.tuple_getitem(offsets, k)))
    for each in (model, address, offsets):
        python.decref(each)
    value.object = c.builder.bitcast(fluid, cgutils.voidptr_t)
    value.reference = python.nrt_meminfo_new_from_pyobject(value.object, fluid)
    return NativeValue(value._getvalue(), is_error=python.c_api_error())


@box(FluidType)
def _box(kind, native, c):
    value = cgutils.create_struct_proxy(kind)(c.context, c.builder, value=native)
    fluid = c.builder.bitcast(value.object, c.pyapi.pyobj)
    c.pyapi.incref(fluid)
    c.context.nrt.decref(c.builder, kind, native)
    return fluid


@lower_constant(FluidType)
def _constant(context, builder, kind, fluid):
    """A global or a closure's variable."""
    _constants[id(fluid)] = fluid
    value = cgutils.create_struct_proxy(kind)(context, builder)
    value.object = context.add_dynamic_addr(builder, id(fluid), info="Fluid")
    value.fluid = context.get_constant(types.uintp, fluid._model.address)
    for name, offset in zip(_OFFSETS, fluid._model.offsets, strict=True):
        setattr(value, name, context.get_constant(types.float64, offset))
    return value._getvalue()


@intrinsic
def query_for(typing_context, template, fluid):
    """The address of a query: the template's for a name, and of a copy on the stack for a Fluid."""

    def generate(context, builder, signature, arguments):
        if not isinstance(fluid, FluidType):
            return arguments[0]
        value = cgutils.create_struct_proxy(fluid)(context, builder, value=arguments[1])
        word = context.get_value_type(types.int64)
        size = ctypes.sizeof(Query)
        copy = cgutils.alloca_once(builder, word, size=size // 8)
        source = builder.inttoptr(arguments[0], copy.type)
        cgutils.raw_memcpy(builder, copy, source, cgutils.intp_t(size), 1)
        for name in ("fluid", *_OFFSETS):
            member = getattr(value, name)
            offset = getattr(Query, name).offset
            builder.store(
                member, cgutils.pointer_add(builder, copy, offset, member.type.as_pointer())
            )
        return builder.ptrtoint(copy, cgutils.intp_t)

    return types.intp(types.intp, fluid), generate


@intrinsic
def model_in(typing_context, query):
    """The address of a query's model, which is its first member."""

    def generate(context, builder, signature, arguments):
        return builder.load(builder.inttoptr(arguments[0], cgutils.intp_t.as_pointer()))

    return types.intp(types.intp), generate
