"""The phase envelope and the critical point, as CoolProp hands them over."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass
class CriticalState:
    """A critical point, in SI units."""

    T: float = math.inf
    p: float = math.inf
    rhomolar: float = math.inf
    stable: bool = True


class PhaseEnvelopeData:
    """Lists of values, up the dew line (Q = 1) and down the bubble line (Q = 0).

    As in CoolProp, the names with ``vap`` and `y` are of the feed all the way round, and those with
    ``liq`` and `x` of the incipient phase. `x`, `y` and `K` hold a list for each component.
    """

    def __init__(self, table: NDArray[np.float64] | None = None) -> None:
        self._table = table  # the lists are made when one is first asked for

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_") and "_table" in vars(self):
            self._make_lists()
        return object.__getattribute__(self, name)

    def __dir__(self) -> Iterable[str]:
        if "_table" in vars(self):
            self._make_lists()
        return super().__dir__()

    def _make_lists(self) -> None:
        given = dict(vars(self))  # what a caller has set stays
        table = given.pop("_table", None)
        columns = np.empty((9, 0)) if table is None else table.T
        incipient, feed = np.split(columns[3:], 2)
        self.T, self.p, self.Q = columns[:3].tolist()
        self.rhomolar_liq, self.hmolar_liq, self.smolar_liq, *self.x = incipient.tolist()
        self.rhomolar_vap, self.hmolar_vap, self.smolar_vap, *self.y = feed.tolist()
        with np.errstate(all="ignore"):  # a component whose fraction is 0 has no K
            K = feed[3:] / incipient[3:]
            self.K, self.lnK = K.tolist(), np.log(K).tolist()
            logarithms = np.log([self.T, self.p, self.rhomolar_liq, self.rhomolar_vap]).tolist()
        self.lnT, self.lnp, self.lnrhomolar_liq, self.lnrhomolar_vap = logarithms
        vars(self).update(given)
        vars(self).pop("_table", None)
