"""The best pressures of a transcritical CO2 cycle, found by gradient in JAX and in CasADi.

The cycle has parallel compression. The gas cooler's outlet is throttled into a receiver, whose
liquid feeds the evaporator, and whose vapour goes to a compressor of its own. One function gives
the COP for all three versions of PropsSI.

    pip install "frostprop[jax,casadi]"
"""

from importlib.util import find_spec

import frostprop
import numpy as np
from scipy.optimize import minimize

T_EVAPORATOR = 263.15  # K
SUPERHEAT = 5.0  # K
T_GAS_COOLER = 308.15  # K, at its outlet
BOUNDS = np.array([[78.0, 120.0], [30.0, 70.0]])  # bar: the gas cooler, and the receiver
START = [110.0, 35.0]


def cop(PropsSI, gas_cooler_bar, receiver_bar):
    """The cooling over the work of both compressors."""
    high, middle = 1e5 * gas_cooler_bar, 1e5 * receiver_bar

    def work(p, h):
        """Of compressing a kilogram to the gas cooler. The efficiency falls with the ratio."""
        s = PropsSI("S", "P", p, "H", h, "CO2")
        return (PropsSI("H", "P", high, "S", s, "CO2") - h) / (0.85 - 0.04 * high / p)

    cooled = PropsSI("H", "P", high, "T", T_GAS_COOLER, "CO2")
    liquid = PropsSI("H", "P", middle, "Q", 0, "CO2")
    vapour = PropsSI("H", "P", middle, "Q", 1, "CO2")
    flashed = (cooled - liquid) / (vapour - liquid)
    low = PropsSI("P", "T", T_EVAPORATOR, "Q", 1, "CO2")
    suction = PropsSI("H", "P", low, "T", T_EVAPORATOR + SUPERHEAT, "CO2")
    cooling = (1 - flashed) * (suction - liquid)
    return cooling / ((1 - flashed) * work(low, suction) + flashed * work(middle, vapour))


def by_grid(step=0.1):
    """Each method returns the two pressures, the COP, and how many cycles it computed."""
    axes = [np.arange(lowest, highest, step) for lowest, highest in BOUNDS]
    table = cop(frostprop.PropsSI, axes[0][:, None], axes[1])
    i, j = np.unravel_index(np.argmax(table), table.shape)
    return axes[0][i], axes[1][j], table[i, j], table.size


def by_jax():
    import jax
    from frostprop.jax import PropsSI

    jax.config.update("jax_enable_x64", True)
    loss = jax.jit(jax.value_and_grad(lambda bar: -cop(PropsSI, *bar)))
    found = minimize(loss, START, method="L-BFGS-B", jac=True, bounds=BOUNDS, tol=1e-12)
    if not found.success:
        raise RuntimeError(found.message)
    return *found.x, -found.fun, found.nfev


def by_casadi():
    import casadi
    from frostprop.casadi import PropsSI

    problem = casadi.Opti()
    bar = problem.variable(2)
    objective = cop(PropsSI, bar[0], bar[1])
    problem.minimize(-objective)
    problem.subject_to(problem.bounded(BOUNDS[:, 0], bar, BOUNDS[:, 1]))
    problem.set_initial(bar, START)
    problem.solver("ipopt", {"print_time": False}, {"print_level": 0, "sb": "yes"})
    found = problem.solve()
    return *found.value(bar), found.value(objective), found.stats()["n_call_nlp_f"]


if __name__ == "__main__":
    print("method   gas cooler, bar  receiver, bar       COP  cycles computed")
    for name, needs, method in [
        ("grid", "numpy", by_grid),
        ("JAX", "jax", by_jax),
        ("CasADi", "casadi", by_casadi),
    ]:
        if find_spec(needs):
            print("{:8} {:15.3f} {:14.3f} {:9.6f} {:16,}".format(name, *method()))
        else:
            print(f'{name:8} needs: pip install "frostprop[{needs}]"')
