"""The ``frostprop`` command: its arguments, and how it ends. Each subcommand is a module."""

from __future__ import annotations

import argparse
import io
import itertools
import os
import re
import sys
from collections.abc import Sequence
from typing import NoReturn

from .. import __version__, _embedding, _reference
from .._display import keys, units
from . import air, fluids, key_list, messages, plot, state, table

_VALUES = """\
A value is a number and its unit, as in 25C, 77F, 100 kPa, 14.7psia, 760 torr or 20mol/L.
A bare number is SI. The inputs are T, P, D, H, S, U and Q.
A mixture is a blend, as R454B, or has mole fractions, as 'Methane[0.9]&Ethane[0.1]'. Its Q is by
mole, and Qmass by mass."""
_AIR_VALUES = """\
Give two of T (dry bulb), B (wet bulb), D (dew point), R (relative humidity), W (humidity ratio),
and H, S, U and V per kilogram of dry air. P is one atmosphere unless it is given.
A value is a number and its unit, as in 25C, 77F, 50% or 8g/kg. A bare number is SI."""
_EXAMPLES = {
    "state": [
        "state Helium T=1.8K P=1bar",
        "state R134a T=40F Q=1 --units ip",
        "state Water T=25C P=1atm --columns D,cp,viscosity:cP",
        "state Nitrogen P=1atm H=50kJ/kg --json",
        "state 'R32[0.5]&R125[0.5]' --by-mass P=10bar Qmass=0.3",
    ],
    "table": [
        "table R32 T=-40C:60C:5 P=1bar --csv",
        "table Nitrogen T=80 T=90 T=100:300:50 P=10bar",
        "table Helium T=4.5K P=0.1bar:100bar:3/decade --units cryogenic",
        "table R32 T=-40C:60C:5 --saturation --units engineering",
        "table ParaHydrogen T=20:100:5 P=10bar --columns T,volume:cm3/g,H:J/g,viscosity",
    ],
    "air": ["air T=25C R=50%", "air T=95F B=75F P=12.1psia --units ip", "air H=50kJ/kg W=8g/kg"],
    "plot": [
        "plot Helium3 hs -o mollier.png",
        "plot R134a ph T=-40C:120C P=0.5bar:50bar --units engineering",
        "plot CO2 cp T=10C:80C P=75bar P=90bar P=120bar",
        "plot 'R32&R1234yf' txy P=5bar P=20bar",
        "plot Helium spectrum T=1.1K P=25atm",
        "plot Air psychrometric --process 'T=35C B=24C' --process 'T=13C R=95%'",
    ],
    "fluids": ["fluids", "fluids MBWR::R32", "fluids butane", "fluids C2H2F4", "fluids --long"],
    "keys": ["keys", "keys sound", "keys --units ip"],
    "config": ["config --cflags --libs"],
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        messages.report("error", message)
        self.exit(2, f"See {self.prog} --help.\n")


def _kind(typed: str) -> str:
    """A diagram, which may be written as in print: p-h, T-s. Or a key, perhaps with its unit."""
    if (kind := typed.lower().replace("-", "")) in plot.DIAGRAMS:
        return kind
    try:
        keys.spelled(typed.partition(":")[0])
    except ValueError as error:
        choices = f"choose from {', '.join(plot.DIAGRAMS)}, or a key"
        message = f"invalid choice: {typed!r:.60} ({choices}); {error}"
        raise argparse.ArgumentTypeError(message) from None
    return typed


def _config(options: argparse.Namespace) -> None:
    if options.cmake_dir:
        print(_embedding.cmake_dir())
        return
    if not (options.cflags or options.libs):
        raise ValueError("config needs --cflags, --libs or both; or --cmake-dir")
    wanted = ((options.cflags, _embedding.cflags), (options.libs, _embedding.libs))
    print(*(flags() for asked, flags in wanted if asked))


def _parser(prog: str, description: str, examples: list[str]) -> _Parser:
    return _Parser(
        prog=prog,
        description=description,
        epilog="examples:" + "".join(f"\n  frostprop {example}" for example in examples),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # or a new flag could break a script
    )


_COMMANDS = {
    "state": (state.run, "every property of one state"),
    "table": (table.run, "an isobar, an isotherm, a grid or the saturation line"),
    "air": (air.run, "every property of humid air"),
    "plot": (plot.run, "a diagram, or a property against T or P, in a file"),
    "fluids": (
        fluids.run,
        "the models, or those that match; for one, its uncertainties and sources",
    ),
    "keys": (key_list.run, "the keys of inputs and outputs, or those that match"),
    "config": (_config, "the flags that compile and link a C program with the library"),
}


def _command_parser(name: str) -> _Parser:
    solves = name in ("state", "table", "plot")
    about = f"Gives {_COMMANDS[name][1]}." + (f"\n\n{_VALUES}" if solves else "")
    about += f"\n\n{_AIR_VALUES}" if name == "air" else ""
    parser = _parser(f"frostprop {name}", about, _EXAMPLES[name])
    add = parser.add_argument
    if name == "config":
        add("--cflags", action="store_true", help="those for compiling")
        add("--libs", action="store_true", help="those for linking")
        add("--cmake-dir", action="store_true", help="instead, the folder for frostprop_DIR")
    if name == "fluids":
        wanted = "a name, an alias or a CAS number, or part of one; or a formula"
        add("fluid", metavar="TEXT", nargs="?", help=wanted)
        add("-l", "--long", action="store_true", help="always a table, with ranges and sources")
    if name == "keys":
        add("text", metavar="TEXT", nargs="*", default=[], help="part of a key, or of its meaning")
    if name == "air":
        add("inputs", metavar="KEY=VALUE", nargs="*", default=[], help="two inputs, and perhaps P")
        add("--json", action="store_true", help="every output, in SI, under the keys of HAPropsSI")
    if solves:
        add("fluid", metavar="FLUID", help="a name, in any case")
        add("--by-mass", action="store_true", help="the fractions in FLUID are by mass")
    if name == "state":
        add("inputs", metavar="KEY=VALUE", nargs="*", default=[], help="two inputs")
        add("--json", action="store_true", help="every output, in SI, under the keys of PropsSI")
    if name == "table":
        ranges = "two inputs, each a value or FIRST:LAST:STEP; repeat a key for a list"
        ranges += "; a step such as x2 or 5/decade is logarithmic"
        add("inputs", metavar="KEY=VALUES", nargs="*", default=[], help=ranges)
        add("--saturation", action="store_true", help="both phases, from T or P alone")
        add("--csv", action="store_true", help="for a spreadsheet, with 12 digits")
        add("--json", action="store_true", help="an object for each row, in SI")
    if name == "plot":
        kinds = f"{', '.join(plot.DIAGRAMS)}; or the KEY[:UNIT] of a property"
        add("kind", metavar="KIND", type=_kind, help=kinds)
        spans = "spans of T and P; for spectrum, one of each; for psychrometric, T, W and one P"
        spans += "; for txy, up to six values of P"
        spans += "; for a property, a span of T or P, and up to ten values of another input"
        add("inputs", metavar="KEY=LOW:HIGH", nargs="*", default=[], help=spans)
        add("-o", "--output", metavar="FILE", help=".png, .pdf or .svg; by default FLUID-KIND.png")
        for flag in ("--xscale", "--yscale"):
            default = "by default, log if the axis spans decades"
            add(flag, type=str.lower, choices=["linear", "log"], help=default)
        for flag, use in (("--state", "to mark"), ("--process", "to number and join to the next")):
            add(flag, metavar="'KEY=VALUE KEY=VALUE'", action="append", help=f"humid air {use}")
    if solves or name in ("air", "keys"):
        add("--units", type=str.lower, choices=units.SYSTEMS, default="si", help="of the output")
    if solves:
        zeros = f"the zeros of H and S: {', '.join(_reference.NAMES)}"
        add("--reference", metavar="NAME", default="default", help=zeros)
    if name in ("state", "table"):
        add("--columns", metavar="KEY[:UNIT],...", help="the outputs: see frostprop keys")
        add("--extrapolate", action="store_true", help="go above the model's highest T or P")
        several = "of several states with these inputs, which to give, by rising T and then P"
        add("--root", type=str.lower, choices=["first", "last"], help=several)
    return parser


def _run(arguments: Sequence[str]) -> None:
    listed = "".join(f"\n  {name:<8}{about}" for name, (_, about) in _COMMANDS.items())
    about = f"Properties of fluids.\n\ncommands:{listed}\n\n{_VALUES}"
    parser = _parser("frostprop", about, [examples[0] for examples in _EXAMPLES.values()])
    parser.add_argument("--version", action="version", version=f"frostprop {__version__}")
    more = "one of the above; each has its own --help"
    parser.add_argument("command", metavar="COMMAND", type=str.lower, choices=_COMMANDS, help=more)
    # Subparsers would not let a flag stand between two inputs.
    name = parser.parse_args(arguments[:1] or ["--help"]).command
    # After a blank, the value in T = -40C is not taken for a flag.
    words = [
        f" {word}" if before.endswith("=") and re.match(r"-[.,]?\d", word) else word
        for before, word in itertools.pairwise(arguments)
    ]
    _COMMANDS[name][0](_command_parser(name).parse_intermixed_args(words))


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    if sys.stdout is None:
        messages.report("error", "standard output is closed")
        return 1
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        _run(sys.argv[1:] if arguments is None else arguments)
        sys.stdout.flush()
    except BrokenPipeError:  # the reader, such as head, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        return 130
    except (ValueError, OSError) as error:
        messages.report("error", str(error))
        return 1
    return 0
