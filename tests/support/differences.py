"""First and second derivatives by finite differences of CoolProp's values."""

import numpy as np
from CoolProp.CoolProp import PropsSI
from numpy.testing import assert_allclose

STEPS = np.arange(-2, 3)
# Central differences of fourth order: of the value, its slope and its curvature.
WEIGHTS = np.array([[0, 0, 12, 0, 0], [1, -8, 0, 8, -1], [-1, 16, -30, 16, -1]]) / 12


def values(outputs, names, x, y, fluid):
    """A row of outputs for each state. CoolProp's flashes without T stop at about 1e-9."""
    if "T" in names or "Q" in names or "&" in fluid or "::" in fluid:
        return PropsSI(outputs, names[0], x, names[1], y, fluid).reshape(len(x), -1)

    def at(keys, states):
        return PropsSI(list(keys), "T", states[:, 0], "D", states[:, 1], fluid).reshape(len(x), -1)

    states = PropsSI(["T", "D"], names[0], x, names[1], y, fluid)
    found = at(names, states)  # so one step of Newton's method follows
    slopes = np.stack([at(names, states * (1 + 1e-6 * k)) - found for k in np.eye(2)], axis=-1)
    change = np.linalg.solve(slopes, (np.transpose([x, y]) - found)[..., None])[..., 0]
    return at(outputs, states * (1 + 1e-6 * change))


def by_differences(outputs, names, point, fluid, step=1e-3):
    """The gradient and the Hessian of each output, by relative changes of the two inputs."""
    x, y = np.meshgrid(*(value * (1 + step * STEPS) for value in point), indexing="ij")
    for table in values(outputs, names, x.ravel(), y.ravel(), fluid).T:
        found = WEIGHTS @ table.reshape(x.shape) @ WEIGHTS.T
        hessian = np.array([[found[2, 0], found[1, 1]], [found[1, 1], found[0, 2]]])
        yield np.array([found[1, 0], found[0, 1]]) / step, hessian / step**2


def assert_agree(derivatives, outputs, names, point, fluid):
    """`derivatives` holds the gradient and the Hessian of each output. A Hessian may be None.

    An entry is compared with the largest of its kind. The differences set the tolerances.
    """
    expected = by_differences(list(outputs), names, point, fluid)
    for key, (gradient, hessian), (first, second) in zip(
        outputs, derivatives, expected, strict=True
    ):
        message, scale = f"{key} of {fluid} by {names}", abs(first).max()
        assert_allclose(np.ravel(gradient) * point, first, 0, 1e-6 * scale, err_msg=message)
        if hessian is not None:
            scale = max(scale, abs(second).max())
            relative = hessian * np.outer(point, point)
            assert_allclose(relative, second, 0, 1e-4 * scale, err_msg=message)
