"""Broadcasting in compiled code: inputs of any shape, as the kernel's columns.

`lengths` is the shape of the states, as a tuple. The code is plain loops, since numba takes
seconds to compile its own broadcasting, or an assignment to a slice.
"""

# What numba compiles takes its types in one pass and values in the next, so it has no annotations.
# mypy: allow-untyped-defs, allow-untyped-calls, allow-untyped-decorators

from __future__ import annotations

from typing import Any

import numpy as np
from numba import types
from numba.cpython.unsafe.tuple import tuple_setitem
from numba.extending import overload, register_jitable


def rank_of(*inputs: Any) -> int:
    """The number of axes of the states, from the types of their inputs."""
    return max(each.ndim if isinstance(each, types.Array) else 0 for each in inputs)


def as_number(value):
    """A number, or an array without axes, as a double."""


@overload(as_number)
def _compile_as_number(value):
    if isinstance(value, types.Array):
        return lambda value: np.float64(value[()])
    return lambda value: np.float64(value)


def widen(lengths, fit, value):
    """Broadcast `lengths` with an input or a tuple of inputs. `fit` turns false if they clash."""


@overload(widen)
def _compile_widen(lengths, fit, value):
    def of_array(lengths, fit, value):
        for k in range(value.ndim):
            axis, length = len(lengths) - value.ndim + k, value.shape[k]
            fit = fit and (length == 1 or lengths[axis] == 1 or lengths[axis] == length)
            if length != 1 and (lengths[axis] == 1 or lengths[axis] < length):
                lengths = tuple_setitem(lengths, axis, length)
        return lengths, fit

    def of_tuple(lengths, fit, value):
        wider, fits = widen(lengths, fit, value[0])
        return widen(wider, fits, value[1:])

    if isinstance(value, types.BaseTuple) and len(value):
        return of_tuple
    return of_array if rank_of(value) else lambda lengths, fit, value: (lengths, fit)


def column(value, lengths):
    """An input as contiguous doubles: one for each state, or one for all."""


@overload(column)
def _compile_column(value, lengths):
    def of_vector(value, lengths):
        return np.ascontiguousarray(np.asarray(value, np.float64))

    def of_array(value, lengths):
        flat, states = np.asarray(value, np.float64).ravel(), count_states(lengths)
        if len(flat) == 1 or len(flat) == states:
            return flat
        return _repeated(flat, value.shape, lengths, states)

    if not rank_of(value):
        return lambda value, lengths: np.full(1, as_number(value), np.float64)
    return of_vector if len(lengths) == 1 else of_array


def count_states(lengths):
    """Their product."""


@overload(count_states)
def _compile_count_states(lengths):
    if not len(lengths):
        return lambda lengths: 1
    return lambda lengths: lengths[0] * count_states(lengths[1:])


@register_jitable
def _repeated(flat, shape, lengths, states):
    """The values of an array of this shape, for each state."""
    result = np.empty(states)
    for state in range(states):
        rest, place, stride = state, 0, 1
        for k in range(1, len(shape) + 1):
            length, own = lengths[len(lengths) - k], shape[len(shape) - k]
            if own != 1:
                place += rest % length * stride
            rest, stride = rest // length, stride * own
        result[state] = flat[place]
    return result


def entries_of(fractions):
    """What `widen` needs of a tuple or an array that has an entry for each component."""


@overload(entries_of)
def _compile_entries_of(fractions):
    if isinstance(fractions, types.Array):
        return lambda fractions: fractions[0]
    return lambda fractions: fractions


def fill_table(table, row, fractions, lengths):
    """Write each entry of the fractions into a row of the table, from this row on."""


@overload(fill_table)
def _compile_fill_table(table, row, fractions, lengths):
    def of_array(table, row, fractions, lengths):
        for k in range(len(fractions)):
            _fill_row(table, k, column(fractions[k], lengths))

    def of_tuple(table, row, fractions, lengths):
        _fill_row(table, row, column(fractions[0], lengths))
        fill_table(table, row + 1, fractions[1:], lengths)

    if isinstance(fractions, types.Array):
        return of_array
    return of_tuple if len(fractions) else lambda table, row, fractions, lengths: None


@register_jitable
def _fill_row(table, row, values):
    for i in range(table.shape[1]):
        table[row, i] = values[0 if len(values) == 1 else i]
