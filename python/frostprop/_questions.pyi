from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import _Errors
from ._names import Model

def read(
    model: Model,
    solved: NDArray[np.float64],
    output: str | Sequence[str],
    errors: _Errors = None,
    two_phase_imposed: bool = False,
    *,
    columns: Sequence[Any] = (),
    by_mass: bool = False,
    singly: bool = False,
    name: str | None = None,
) -> Any: ...
def solve_with_columns(
    model: Model,
    output: str | Sequence[str],
    names: tuple[str, ...],
    values: tuple[Any, ...],
    errors: _Errors,
    extrapolate: bool,
    out: NDArray[np.float64] | None,
    by_mass: bool,
    singly: bool,
) -> Any: ...
