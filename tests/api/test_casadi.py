"""frostprop.casadi gives exact derivatives, with their sparsity, and IPOPT can use them."""

import gc

import frostprop
import numpy as np
import pytest
from differences import STEPS, WEIGHTS, assert_agree, values
from frostprop import CoolProp
from numpy.testing import assert_allclose, assert_array_equal

casadi = pytest.importorskip("casadi")

from frostprop.casadi import PropsSI  # noqa: E402

QUIET = {"print_time": False, "show_eval_warnings": False, "ipopt": {"print_level": 0, "sb": "yes"}}


def value_of(expression, symbol, point):
    return casadi.Function("f", [symbol], [expression])(point).full()


def check(outputs, names, point, fluid):
    x = casadi.MX.sym("x", 2)
    found = casadi.vertcat(*PropsSI(outputs, names[0], x[0], names[1], x[1], fluid))
    jacobian = casadi.jacobian(found, x)
    hessians = value_of(casadi.jacobian(jacobian.T, x), x, point).reshape(-1, 2, 2)
    derivatives = zip(value_of(jacobian, x, point), hessians, strict=True)
    assert_agree(derivatives, outputs, names, point, fluid)


@pytest.mark.parametrize("pair", ["TP", "TD", "TS", "PD", "PH", "PS", "PU", "DH", "DS", "DU", "HS"])
@pytest.mark.parametrize(("T", "p"), [(260, 8e6), (300, 2e6), (340, 1.2e7)])
def test_one_phase_agrees_with_differences_of_coolprop(pair, T, p):
    point = frostprop.PropsSI(list(pair), "T", T, "P", p, "CO2")
    check([key for key in "TPDHSCA" if key not in pair], pair, point, "CO2")


@pytest.mark.parametrize("pair", ["TD", "TS", "TQ", "PD", "PH", "PS", "PU", "PQ", "DH", "DU"])
def test_two_phases_agree_with_differences_of_coolprop(pair):
    point = frostprop.PropsSI(list(pair), "T", 280, "Q", 0.4, "R134a")
    check([key for key in "TPDHSQ" if key not in pair], pair, point, "R134a")


@pytest.mark.parametrize("quality", [0, 1])
def test_a_saturated_phase_is_followed_along_its_line(quality):
    p, outputs = casadi.MX.sym("p"), ["T", "D", "H", "C", "V"]
    found = casadi.vertcat(*PropsSI(outputs, "P", p, "Q", quality, "CO2"))
    first = casadi.jacobian(found, p)
    table = values(outputs, "PQ", 3e6 + 3e3 * STEPS, np.full(5, quality), "CO2")
    assert_allclose(value_of(first, p, 3e6).ravel(), WEIGHTS[1] @ table / 3e3, rtol=1e-6)
    second = value_of(casadi.jacobian(first, p), p, 3e6).ravel()
    assert_allclose(second, WEIGHTS[2] @ table / 3e3**2, rtol=1e-4)


@pytest.mark.parametrize(
    ("outputs", "names", "point", "fluid"),
    [
        (["Hmolar", "Z"], ("Dmolar", "T"), (500, 300), "Nitrogen"),
        (["V", "L", "Prandtl"], "PH", (1e7, 4.5e5), "CO2"),
        (["D", "C", "V", "L"], "TP", (300, 2e5), "INCOMP::MEG-30%"),
        (["T", "D", "H"], "PQ", (1e6, 0.4), "R32[0.5]&R1234yf[0.5]"),
        (["D", "H"], "TP", (500, 1e7), "IF97::Water"),
        (["D", "H"], "TP", (250, 5e6), "Methane[0.9]&Ethane[0.1]"),
    ],
)
def test_other_keys_and_models(outputs, names, point, fluid):
    check(outputs, names, point, fluid)


@pytest.mark.parametrize("kind", [casadi.MX, casadi.SX])
def test_a_vector_of_states_has_diagonal_derivatives(kind):
    T, p, point = kind.sym("T", 6), 1e6, np.linspace(300, 400, 6)
    h = PropsSI("H", "T", T, "P", p, "CO2")
    gc.collect()  # the expression outlives whatever made it
    jacobian, hessian = casadi.jacobian(h, T), casadi.hessian(casadi.sum1(h), T)[0]
    assert jacobian.sparsity() == hessian.sparsity() == casadi.Sparsity.diag(6)
    cp, slope = frostprop.PropsSI(["C", "d(C)/d(T)|P"], "T", point, "P", p, "CO2").T
    assert_allclose(value_of(jacobian, T, point), np.diag(cp), rtol=1e-11)
    assert_allclose(value_of(hessian, T, point), np.diag(slope), rtol=1e-9)


def test_shapes_numbers_and_options():
    T, point = casadi.MX.sym("T", 2, 3), np.linspace(300, 2100, 6).reshape(2, 3)
    fluid = frostprop.Fluid("CO2", reference="IIR")
    expected = frostprop.PropsSI("H", "T", point, "P", 1e5, fluid, extrapolate=True)
    symbolic, numeric = (
        PropsSI("H", "T", x, "P", 1e5, fluid, extrapolate=True) for x in (T, point)
    )
    assert_array_equal(value_of(symbolic, T, point), expected)
    assert_array_equal(numeric.full(), expected)
    assert PropsSI("Tcrit", fluid) == frostprop.PropsSI("Tcrit", "CO2")
    with pytest.raises(ValueError, match=r"one shape.*T \(2, 3\), P \(3, 2\)"):
        PropsSI("H", "T", T, "P", T.T, fluid)
    with pytest.raises(NotImplementedError, match="by composition"):
        PropsSI("H", "T", 300, "P", 1e5, "R454B.mix", fractions=[T[0], 1 - T[0]])


def test_a_third_derivative_is_an_error():
    T = casadi.MX.sym("T")
    second = casadi.hessian(PropsSI("H", "T", T, "P", 1e5, "CO2"), T)[0]
    with pytest.raises(RuntimeError, match="asks for a third of H"):
        casadi.jacobian(second, T)


def test_ipopt_comes_back_from_a_step_out_of_range():
    """Far from its root the residual is flat, so Newton's first step overshoots."""
    T, wanted = casadi.MX.sym("T"), frostprop.PropsSI("D", "T", 250, "P", 1e5, "CO2")
    residual = PropsSI("D", "T", T, "P", 1e5, "CO2") - wanted
    solver = casadi.nlpsol("solver", "ipopt", {"x": T, "f": 0, "g": residual}, QUIET)
    with pytest.warns(frostprop.StateWarning, match="temperature is below"):
        found = solver(x0=1500, lbg=0, ubg=0)
    assert solver.stats()["success"] and float(found["x"]) == pytest.approx(250, rel=1e-7)


@pytest.mark.parametrize("kind", [casadi.MX, casadi.SX])
@pytest.mark.parametrize(
    "function",
    [
        lambda T: frostprop.PropsSI("D", "T", T, "P", 1e5, "CO2"),
        lambda T: frostprop.PropsSI("D", "T", [300, T], "P", 1e5, "CO2"),
        lambda T: frostprop.HAPropsSI("H", "T", T, "P", 1e5, "R", 0.5),
        lambda T: frostprop.Fluid("CO2").state(T=T, P=1e5),
        lambda x: frostprop.Mixture({"R32": x, "R125": 1 - x}),
        lambda T: CoolProp.PropsSI("D", "T", T, "P", 1e5, "CO2"),
        lambda T: CoolProp.PhaseSI("T", T, "P", 1e5, "CO2"),
        lambda T: CoolProp.HAPropsSI("H", "T", T, "P", 1e5, "R", 0.5),
        lambda T: CoolProp.AbstractState("HEOS", "CO2").update(CoolProp.PT_INPUTS, 1e5, T),
    ],
)
def test_the_plain_functions_point_here(function, kind):
    with pytest.raises(TypeError, match=r"frostprop\.casadi\.PropsSI"):
        function(kind.sym("T"))
