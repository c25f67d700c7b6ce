from collections.abc import Sequence
from typing import Any, Literal, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import num_threads as num_threads
from ._arrays import real_array as real_array
from ._arrays import set_num_threads as set_num_threads
from ._arrays import simd_path as simd_path
from ._errors import StateError as StateError
from ._errors import StateWarning as StateWarning
from ._errors import _Errors
from ._errors import check_errors as check_errors
from ._errors import collector as collector
from ._errors import report as report
from ._fluid import Fluid
from ._names import Model as Model
from ._names import key_names as key_names
from ._names import model_names as model_names
from ._names import quantity_of as quantity_of
from ._names import with_root as with_root
from ._questions import read as read

_Root: TypeAlias = Literal["first", "last"] | None

@overload
def PropsSI(output: str, fluid: str | Fluid | Model, /) -> float: ...
@overload
def PropsSI(output: list[str] | tuple[str, ...], fluid: str | Fluid, /) -> NDArray[np.float64]: ...
@overload
def PropsSI(
    output: str,
    name1: str,
    value1: float,
    name2: str,
    value2: float,
    fluid: str | Fluid,
    /,
    *,
    errors: _Errors = None,
    extrapolate: bool = False,
    root: _Root = None,
) -> float: ...
@overload
def PropsSI(
    output: str | Sequence[str],
    name1: str,
    value1: ArrayLike,
    name2: str,
    value2: ArrayLike,
    fluid: str | Fluid | Model,
    /,
    *,
    errors: _Errors = None,
    extrapolate: bool = False,
    root: _Root = None,
    out: NDArray[np.float64] | None = None,
    fractions: Sequence[ArrayLike] | NDArray[Any] | None = None,
) -> Any: ...
