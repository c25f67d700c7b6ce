# cython: always_allow_keywords=False
"""Decorators that answer a usual call without a Python frame. The function gets all the others.

The drop-in's small functions need them: a frame alone costs as much as CoolProp's whole call.
"""

from cpython.long cimport PyLong_Check

from functools import wraps

cdef enum:
    MOST_REMEMBERED = 4096


cdef inline bint is_name_or_number(object argument) noexcept:
    """A float would pass for the int that it equals."""
    return type(argument) is str or PyLong_Check(argument)


def remembered(function):
    """For a function of one or two names or whole numbers, whose answers never change."""
    cdef dict answers = {}  # by the first argument, and then by any second

    def of_one(argument, /):
        if not is_name_or_number(argument):
            return function(argument)
        answer = answers.get(argument)
        if answer is None:
            answer = function(argument)
            if len(answers) < MOST_REMEMBERED:
                answers[argument] = answer
        return answer

    def of_two(first, second, /):
        if not (is_name_or_number(first) and is_name_or_number(second)):
            return function(first, second)
        cdef dict by_second = answers.get(first)
        answer = None if by_second is None else by_second.get(second)
        if answer is None:
            answer = function(first, second)
            if len(answers) < MOST_REMEMBERED and len(by_second or ()) < MOST_REMEMBERED:
                answers.setdefault(first, {})[second] = answer
        return answer

    return wraps(function)(of_one if function.__code__.co_argcount == 1 else of_two)


def reading(dict values not None):
    """For a function that gives the value of a key in `values`."""

    def decorate(function):
        def get(key, /):
            value = values.get(key) if is_name_or_number(key) else None
            return function(key) if value is None else value

        return wraps(function)(get)

    return decorate


def writing(dict values not None):
    """For a function that replaces the value of a key in `values` by another of its type."""

    def decorate(function):
        def put(key, value, /):
            former = values.get(key) if is_name_or_number(key) else None
            if former is None or type(value) is not type(former):
                return function(key, value)
            values[key] = value

        return wraps(function)(put)

    return decorate


def ordering(dict pairs not None):
    """For `generate_update_pair`. `pairs[key1][key2]` is their pair, and whether to swap them."""

    def decorate(function):
        def generate(key1, value1, key2, value2, /):
            if PyLong_Check(key1) and PyLong_Check(key2) and type(value1) is float is type(value2):
                partners = pairs.get(key1)
                found = None if partners is None else (<dict?>partners).get(key2)
                if found is not None:
                    pair, swaps = <tuple?>found
                    return (pair, value2, value1) if swaps else (pair, value1, value2)
            return function(key1, value1, key2, value2)

        return wraps(function)(generate)

    return decorate


cdef object debug_level = 0


def get_debug_level():
    """What `set_debug_level` was given."""
    return debug_level


def set_debug_level(level, /):
    """Keep a level. Nothing is printed at any."""
    global debug_level
    debug_level = int(level)
