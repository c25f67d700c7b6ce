"""Carry uncertain inputs through any vectorised model, in constant memory, on all cores.

`run` gives the distribution of each output, and `sensitivity` the share that each input has in it.

>>> from frostprop import PropsSI, montecarlo
>>> from scipy.stats import norm, uniform
>>> def model(T, P):
...     return {"D": PropsSI("D", "T", T, "P", P, "Helium")}
>>> inputs = {"T": norm(6, 0.02), "P": uniform(4e5, 1e4)}
>>> result = montecarlo.run(model, inputs, samples=10**5, seed=1)
>>> round(result.mean["D"]), result.failed
(82, 0)
"""

from ._bias import EquationBias
from ._composition import Composition
from ._indices import Sensitivity
from ._model import ModelError
from ._result import Result
from ._run import run
from ._samples import Samples
from ._sensitivity import sensitivity

__all__ = [
    "Composition",
    "EquationBias",
    "ModelError",
    "Result",
    "Samples",
    "Sensitivity",
    "run",
    "sensitivity",
]

# Pickles name a class by its module, and only this one is promised.
for _public in (Composition, EquationBias, ModelError, Result, Samples, Sensitivity):
    _public.__module__ = __name__
