"""Each benchmark races a call of ours against a peer's. The ratios are printed, never asserted."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import frostprop
import pytest


@dataclass
class Ratio:
    call: str
    peer: str
    our_seconds: float  # for one state
    peer_seconds: float
    target: float | None
    remark: str


RATIOS: list[Ratio] = []
FIGURES: list[str] = []
MAPS: dict[str, dict[str, Any]] = {}


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--chart", metavar="FILE", help="draw the README's speed chart into this file")


@pytest.fixture(autouse=True)
def one_thread() -> Iterator[None]:
    former = frostprop.set_num_threads(1)
    yield
    frostprop.set_num_threads(former)


@pytest.fixture
def figure() -> Callable[[str], None]:
    """Add a line that is no ratio to the summary."""
    return FIGURES.append


@pytest.fixture
def maps() -> dict[str, dict[str, Any]]:
    """Each fluid's map of input pairs and regions."""
    return MAPS


@pytest.fixture
def race(benchmark: Any, request: pytest.FixtureRequest) -> Callable[..., tuple[Any, Any]]:
    """Run two calls in turns, keep the best time of each, and return the answers of both.

    Threads and other processes need ``@pytest.mark.benchmark(timer=time.perf_counter)``.
    """
    marker = request.node.get_closest_marker("benchmark")
    clock = (marker.kwargs if marker else {}).get("timer", time.process_time)

    def run(
        call: str,
        ours: Callable[[], Any],
        theirs: Callable[[], Any],
        *,
        states: tuple[int, int] = (1, 1),  # in one call: ours and theirs
        target: float | None = None,
        peer: str = "CoolProp",
        rounds: int = 5,
        remark: Callable[[Any, Any], str] = lambda ours, theirs: "",
    ) -> tuple[Any, Any]:
        times: list[float] = []
        answers: list[Any] = []

        def their_turn() -> None:
            start = clock()
            answers[:] = [theirs()]
            times.append(clock() - start)

        answer = benchmark.pedantic(ours, setup=their_turn, rounds=rounds)
        seconds = benchmark.stats["min"] / states[0], min(times) / states[1]
        RATIOS.append(Ratio(call, peer, *seconds, target, remark(answer, answers[0])))
        benchmark.extra_info.update(vars(RATIOS[-1]))
        return answer, answers[0]

    return run


def duration(seconds: float) -> str:
    units = [(1e-5, 1e9, "ns"), (1e-2, 1e6, "us"), (10, 1e3, "ms"), (float("inf"), 1, "s")]
    return next(f"{seconds * scale:,.0f} {unit}" for top, scale, unit in units if seconds < top)


def at_one_pace(ratios: list[Ratio]) -> dict[tuple[str, str], float]:
    """Our best time for each call, and each peer's at the ratio that was measured beside it.

    A machine's pace changes during a run, so times from two benchmarks do not compare.
    """
    best = {r.call: min(s.our_seconds for s in ratios if s.call == r.call) for r in ratios}
    theirs = {(r.call, r.peer): best[r.call] * r.peer_seconds / r.our_seconds for r in ratios}
    return theirs | {(call, "frostprop"): seconds for call, seconds in best.items()}


def map_lines(fluid: str, found: dict[str, Any]) -> Iterator[str]:
    yield f"{fluid}, in multiples of its ordinary (P, H), {duration(found['ordinary_seconds'])}"
    yield " " * 20 + "".join(f"{pair:>7}" for pair in found["pairs"])
    for region, cells in found["cells"].items():
        numbers = (cells.get(pair) for pair in found["pairs"])
        yield f"{region:20}" + "".join(f"{x:7.{x < 10:d}f}" if x else f"{'.':>7}" for x in numbers)


@pytest.hookimpl(trylast=True)
def pytest_terminal_summary(terminalreporter: Any) -> None:
    write = terminalreporter.write_line
    terminalreporter.section(f"times as fast as the peer, with {frostprop.simd_path()}")
    write(f"{'call':50} {'frostprop':>9}  {'peer':18} {'':>9} {'ratio':>7} {'target':>7}")
    for r in RATIOS:
        ratio = r.peer_seconds / r.our_seconds
        verdict = (
            f"{r.target:7.4g} {'missed' if ratio < r.target else '':6}" if r.target else " " * 14
        )
        times = f"{duration(r.our_seconds):>9}  {r.peer:18} {duration(r.peer_seconds):>9}"
        write(f"{r.call:50} {times} {ratio:7.{2 * (ratio < 10)}f} {verdict} {r.remark}".rstrip())
    for line in FIGURES:
        write(line)
    for fluid, found in MAPS.items():
        write("\n".join(["", *map_lines(fluid, found)]))
    if path := terminalreporter.config.getoption("--chart"):
        import chart

        chart.draw(at_one_pace(RATIOS), path)
