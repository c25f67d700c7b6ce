"""PropsSI beside CoolProp's, on arrays and on single states."""

import numpy as np
import pytest
from CoolProp import CoolProp
from frostprop import Fluid, PropsSI
from numpy.testing import assert_allclose
from workload import STATES, substance, workload

MBWR = ["MBWR::R32", "MBWR::R123", "MBWR::R124", "MBWR::R125"]
REFERENCE = ["R32", "R125", "ParaHydrogen", "Helium"]
MBWR_TARGETS = {("TD", "P"): 100, ("PT", "D"): 80, ("PH", "T"): 250, ("PS", "T"): 250}
REFERENCE_TARGETS = {("TD", "P"): 30, ("PT", "D"): 30, ("PH", "T"): 100, ("PS", "T"): 100}
REFERENCE_TARGETS |= {("PH", "D"): None, ("DU", "P"): 80, ("HS", "T"): 50}
CALLS = [
    (model, pair, output, target)
    for models, targets in ((MBWR, MBWR_TARGETS), (REFERENCE, REFERENCE_TARGETS))
    for model in models
    for (pair, output), target in targets.items()
]


@pytest.mark.parametrize(("model", "pair", "output", "target"), CALLS)
def test_arrays(race, model, pair, output, target):
    (a, b), fluid = pair, substance(model)
    count = 10_000 if "T" in pair else 200 if pair == "HS" else 1000
    # The MBWR models have other numbers than CoolProp, which gets the states of its own equation.
    same = {key: values[:count] for key, values in workload(fluid, pair).items()}
    states = workload(model, pair)
    ours, theirs = race(
        f"{model} ({a}, {b}) to {output}",
        lambda: PropsSI(output, a, states[a], b, states[b], model),
        lambda: CoolProp.PropsSI(output, a, same[a], b, same[b], fluid),
        states=(STATES, count),
        target=target,
    )
    assert_allclose(ours, states[output], rtol=1e-7)
    assert np.mean(np.abs(theirs / same[output] - 1) < 1e-5) > 0.95


@pytest.mark.parametrize("model", MBWR + REFERENCE)
def test_single_calls(race, model):
    states, fluid = workload(model, "PT"), substance(model)
    inputs = list(zip(states["P"][:20_000].tolist(), states["T"][:20_000].tolist(), strict=True))
    few, theirs = inputs[:300], CoolProp.PropsSI
    ours, _ = race(
        f"{model} one scalar call, (P, T)",
        lambda: [PropsSI("D", "P", p, "T", T, model) for p, T in inputs],
        lambda: [theirs("D", "P", p, "T", T, fluid) for p, T in few],
        states=(len(inputs), len(few)),
        target=200,
        rounds=9,
    )
    assert_allclose(ours, states["D"][: len(inputs)], rtol=1e-10)


@pytest.mark.parametrize("made", ["once", "for each state"])
@pytest.mark.parametrize("model", ["R32", "Water"])
def test_a_state_and_three_reads(race, model, made):
    states, fluid = workload(model, "PT", 5000), Fluid(model)
    inputs = list(zip(states["P"].tolist(), states["T"].tolist(), strict=True))

    def with_one_fluid():
        return [((s := fluid.state(P=p, T=T)).density, s.enthalpy, s.cp) for p, T in inputs]

    def with_new_fluids():
        return [((s := Fluid(model).state(P=p, T=T)).density, s.enthalpy, s.cp) for p, T in inputs]

    def by_three_calls():
        return [
            (
                PropsSI("D", "P", p, "T", T, model),
                PropsSI("H", "P", p, "T", T, model),
                PropsSI("C", "P", p, "T", T, model),
            )
            for p, T in inputs
        ]

    found, called = race(
        f"{model} a State and three reads, Fluid made {made}",
        with_one_fluid if made == "once" else with_new_fluids,
        by_three_calls,
        states=(len(inputs), len(inputs)),
        peer="three PropsSI calls",
        target=1,
        rounds=15,
    )
    assert found == called
