"""Single (D, U) calls from C, beside CoolProp's AbstractState.

CoolProp's wheel has no C interface, so its loop is in Python. What that adds is measured, by the
same loop without the update, and shown beside the ratio.
"""

import ctypes
import shlex
import subprocess
import timeit
from pathlib import Path

import numpy as np
import pytest
from CoolProp import CoolProp
from frostprop import _embedding
from numpy.testing import assert_allclose
from workload import workload

OURS, THEIRS = 50_000, 1000


@pytest.fixture(scope="module")
def loops(tmp_path_factory):
    library = tmp_path_factory.mktemp("loops") / "loops.so"
    flags = shlex.split(f"{_embedding.cflags()} -lfrostprop_coolprop {_embedding.libs()}")
    source = Path(__file__).with_name("scalar_calls.c")
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", source, *flags, "-o", library], check=True)
    return ctypes.CDLL(str(library))


@pytest.mark.parametrize("call", ["frostprop_state", "abstract_state"])
@pytest.mark.parametrize("fluid", ["R32", "ParaHydrogen", "Helium"])
def test_single_calls_from_c(race, loops, fluid, call):
    states, found = workload(fluid, "DU"), np.empty((OURS, 2))
    D, U = states["D"][:OURS], states["U"][:OURS]
    few = list(zip(D[:THEIRS].tolist(), U[:THEIRS].tolist(), strict=True))
    peer, loop = CoolProp.AbstractState("HEOS", fluid), getattr(loops, f"with_{call}")
    pair = CoolProp.DmassUmass_INPUTS

    def theirs():
        return [peer.update(pair, d, u) or (peer.T(), peer.p()) for d, u in few]

    def overhead(*_):
        idle = timeit.repeat(lambda: [(peer.T(), peer.p(), peer.Q()) for _ in few], number=1)
        return f"{min(idle) / THEIRS * 1e9:.0f} ns of the peer's are Python"

    _, answers = race(
        f"{fluid} (D, U) from C, {call}",
        lambda: loop(fluid.encode(), ctypes.c_size_t(OURS), D.ctypes, U.ctypes, found.ctypes),
        theirs,
        states=(OURS, THEIRS),
        target=60,
        rounds=9,
        peer="AbstractState",
        remark=overhead,
    )
    assert_allclose(found, np.column_stack([states["T"], states["P"]])[:OURS], rtol=1e-7)
    assert np.mean(np.isclose(answers, found[:THEIRS], rtol=1e-5)) > 0.95
