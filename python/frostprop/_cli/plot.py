"""``frostprop plot``: a diagram in a file."""

from __future__ import annotations

import re
from argparse import Namespace
from pathlib import Path
from typing import Any

import numpy as np

from .._catalog import blend_name, short_name
from .._fluid import Fluid
from . import air, inputs, messages, mixtures

DIAGRAMS = ("ph", "ts", "hs", "phase", "txy", "spectrum", "dilution", "psychrometric")
_WITH_FIXED_AXES = DIAGRAMS[4:]


def _spans(options: Namespace, count: int, example: str, keys: str = "TP") -> dict[str, Any]:
    given = inputs.read(options.inputs)
    spans = {one.key: one.ends for one in given}
    misfit = any(len(one.ends) != count or one.step for one in given)
    if misfit or len(spans) < len(given) or not spans.keys() <= set(keys):
        raise ValueError(f"this diagram takes {' and '.join(keys)}, as in {example}")
    return spans


def _of_humid_air(options: Namespace, fluid: Fluid) -> dict[str, Any]:
    """The arguments of plot.psychrometric."""
    if fluid.name != "HEOS::Air":
        raise ValueError(f"the psychrometric chart is of humid air, not {fluid.name}: ask for Air")
    if fluid.reference != "default":
        raise ValueError("humid air has one reference state: leave --reference out")
    given, counts = air.read(options.inputs), {"T": 2, "W": 2, "P": 1}
    if any(len(one.ends) != counts.get(key) or one.step for key, one in given.items()):
        raise ValueError("this chart takes T, W and P, as in T=0C:50C W=0g/kg:30g/kg P=1atm")
    spans = {key: one.ends[0] if key == "P" else one.ends for key, one in given.items()}
    return spans | {
        name: [air.state([text]) for text in typed or ()]
        for name, typed in (("states", options.state), ("process", options.process))
    }


def _pressures(options: Namespace) -> dict[str, Any]:
    """The arguments of plot.txy."""
    given = inputs.read(options.inputs)
    if any(one.key != "P" or len(one.ends) != 1 for one in given):
        raise ValueError("this diagram takes values of P, as in P=1atm P=10bar")
    if options.by_mass:
        raise ValueError("this diagram is by mole: leave --by-mass out")
    return {"P": [one.ends[0] for one in given]} if given else {}


def _of_a_property(options: Namespace, most: int) -> dict[str, Any]:
    """The arguments of plot.curves."""
    given = inputs.read(options.inputs, for_table=True)
    spans = [one for one in given if len(one.ends) == 2 and not one.step]
    held = inputs.by_key([one for one in given if one not in spans])
    if len(spans) != 1 or spans[0].key not in ("T", "P") or len(held) != 1:
        raise ValueError(
            "a property is drawn against a span of T or P, at values of one other input: "
            "as in T=2K:20K P=1bar P=5bar, or T=0C:100C Q=0 Q=1"
        )
    for one in given:
        if one.doubt:
            messages.report("warning", one.doubt)
    [series] = held
    if series.count > most:
        raise ValueError(f"a plot takes at most {most} values of {series.key}")
    values = series.at(np.arange(series.count))
    return {"against": spans[0].key, "span": spans[0].ends, "at": {series.key: values}}


def _file_name(fluid: Fluid, kind: str) -> str:
    kind = re.sub(r"\W+", "-", kind.partition(":")[0]).strip("-")
    if len(fluid.components) == 1:
        return f"{short_name(fluid.name).replace('::', '-')}-{kind}.png"
    blend = "" if kind == "txy" else blend_name(fluid.composition)
    return f"{blend or '-'.join(fluid.components[:3])}-{kind}.png"


def run(options: Namespace) -> None:
    try:
        from .. import plot
    except ImportError as error:
        raise ValueError(str(error)) from None
    from matplotlib.figure import Figure

    is_txy = options.kind == "txy"
    fluid = plot._mixtures.binary(options.fluid) if is_txy else mixtures.fluid_of(options)
    scales = {"xscale": options.xscale, "yscale": options.yscale}
    if options.kind in _WITH_FIXED_AXES and any(scales.values()):
        raise ValueError(f"the axes of {options.kind} are linear: leave --xscale and --yscale out")
    if options.kind == "psychrometric":
        spans = _of_humid_air(options, fluid)
    elif options.state or options.process:
        raise ValueError("--state and --process are for the psychrometric chart")
    elif is_txy:
        spans = _pressures(options)
    elif options.kind == "spectrum":
        if fluid.name not in ("Helium", "Landau::Helium"):
            raise ValueError(f"the spectrum is that of He II, not {fluid.name}: ask for Helium")
        spans = {key: ends[0] for key, ends in _spans(options, 1, "T=1.1K P=25atm").items()}
    elif options.kind == "dilution":
        if fluid.name not in ("Helium", "HEOS::Helium3", "Helium3"):
            raise ValueError(f"dilution is that of helium-3, not {fluid.name}: ask for Helium3")
        spans = {key: ends[0] for key, ends in _spans(options, 1, "P=5bar", "P").items()}
    elif options.kind in DIAGRAMS:
        spans = _spans(options, 2, "T=1K:20K P=0.1atm:100atm") | scales
    else:
        spans = _of_a_property(options, plot._properties.MOST_CURVES) | scales

    figure = Figure(figsize=plot._SIZE, layout="constrained")
    path = Path(_file_name(fluid, options.kind) if options.output is None else options.output)
    if path.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise ValueError(f"the file's name must end in .png, .pdf or .svg: {str(path)!r:.200}")
    if options.kind == "spectrum":
        plot.spectrum(**spans, ax=figure.add_subplot())
    elif options.kind == "dilution":
        plot.dilution(**spans, ax=figure.add_subplot())
    elif options.kind == "psychrometric":
        plot.psychrometric(**spans, units=options.units, ax=figure.add_subplot())
    elif is_txy:
        plot.txy(fluid, **spans, units=options.units, ax=figure.add_subplot())
    else:
        draw = plot.diagram if options.kind in DIAGRAMS else plot.curves
        draw(fluid, options.kind, **spans, units=options.units, ax=figure.add_subplot())
    figure.savefig(path, dpi=200)
    if options.output is None:
        print(path)
