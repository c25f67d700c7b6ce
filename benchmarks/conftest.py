"""Each benchmark races a call of ours against a peer's. The ratios are printed, never asserted.

With --record they are kept, and the speed page is made from them. A new file gets a section
there, which starts with its docstring. The first line of that is the heading.
"""

import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import frostprop
import machine
import pytest

from tools.docs.speed import record
from tools.docs.speed.digits import duration
from tools.docs.speed.record import Figure, Map, Ratio

RUN = record.Record()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--record", action="store_true", help="keep this run, and remake the pages")
    parser.addoption("--save", metavar="FILE", help="write this run's record into another file")
    parser.addoption("--chart", metavar="FILE", help="draw the README's speed chart into this file")


def pytest_collection_finish(session: pytest.Session) -> None:
    option, files = session.config.option, {item.path.name for item in session.items}
    every = {path.name for path in Path(__file__).parent.glob("test_*.py")}
    if option.record and (option.keyword or option.deselect or len(files) < len(every) / 2):
        raise pytest.UsageError("--record takes a whole run. --save FILE keeps a part of one.")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item: pytest.Item) -> Iterator[None]:
    """The time of a wrong answer is no result."""
    before = [(results, len(results)) for results in (RUN.ratios, RUN.figures, RUN.maps)]
    try:
        return (yield)
    except Exception:
        for results, count in before:
            del results[count:]
        raise


def pytest_runtest_logreport(report: pytest.TestReport) -> None:
    if report.failed:
        RUN.failed.append(report.nodeid)


@pytest.fixture(autouse=True)
def one_thread() -> Iterator[None]:
    former = frostprop.set_num_threads(1)
    yield
    frostprop.set_num_threads(former)


@pytest.fixture
def topic(request: pytest.FixtureRequest) -> str:
    name = request.path.stem.removeprefix("test_")
    RUN.topics[name] = (request.module.__doc__ or name).strip()
    return name


@pytest.fixture
def figure(topic: str) -> Callable[[str | dict[str, str]], None]:
    """Report what is no ratio: a sentence, or a table's row with its cells by heading."""
    return lambda content: RUN.figures.append(Figure(topic, content))


@pytest.fixture
def maps() -> list[Map]:
    return RUN.maps


@pytest.fixture
def race(
    benchmark: Any, request: pytest.FixtureRequest, topic: str
) -> Callable[..., tuple[Any, Any]]:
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
        seconds = float(benchmark.stats["min"] / states[0]), float(min(times) / states[1])
        RUN.ratios.append(Ratio(topic, call, peer, *seconds, target, remark(answer, answers[0])))
        benchmark.extra_info.update(vars(RUN.ratios[-1]))
        return answer, answers[0]

    return run


def ratio_line(r: Ratio) -> str:
    verdict = f"{r.target:7.4g} {'missed' * r.missed:6}" if r.target else " " * 14
    times = f"{duration(r.our_seconds):>9}  {r.peer:18} {duration(r.peer_seconds):>9}"
    return f"{r.call:50} {times} {r.value:7.{2 * (r.value < 10)}f} {verdict} {r.remark}".rstrip()


def map_lines(found: Map) -> Iterator[str]:
    unit = duration(found.ordinary_seconds)
    yield f"\n{found.fluid}, in multiples of its ordinary (P, H), {unit}"
    yield " " * 20 + "".join(f"{pair:>7}" for pair in found.pairs)
    for region, cells in found.cells.items():
        numbers = (cells.get(pair) for pair in found.pairs)
        yield f"{region:20}" + "".join(f"{x:7.{x < 10:d}f}" if x else f"{'.':>7}" for x in numbers)


def pytest_sessionfinish(session: pytest.Session, exitstatus: int) -> None:
    """The record is written before anything is made of it, and only if the run came to its end."""
    option = session.config.option
    if exitstatus not in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED) or option.collectonly:
        option.record = option.save = option.chart = None
    if option.record or option.save or option.chart:
        RUN.setting = machine.setting()
    for path in filter(None, [option.save, option.record and record.PATH]):
        RUN.write(Path(path))


@pytest.hookimpl(trylast=True)
def pytest_terminal_summary(terminalreporter: Any) -> None:
    write, option = terminalreporter.write_line, terminalreporter.config.option
    terminalreporter.section(f"times as fast as the peer, with {frostprop.simd_path()}")
    write(f"{'call':50} {'frostprop':>9}  {'peer':18} {'':>9} {'ratio':>7} {'target':>7}")
    for ratio in RUN.ratios:
        write(ratio_line(ratio))
    for content in (each.content for each in RUN.figures):
        write(content if isinstance(content, str) else "; ".join(map(": ".join, content.items())))
    for found in RUN.maps:
        write("\n".join(map_lines(found)))
    if option.chart or option.record:
        from tools.docs.speed import charts, pages  # matplotlib is slow to import

        if option.chart:
            charts.bars(RUN).savefig(option.chart)
        if option.record:
            pages.write()
