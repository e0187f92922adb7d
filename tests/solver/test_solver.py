"""The solver against scipy, on problems that have nothing to do with fertility."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import LinearConstraint, least_squares, lsq_linear, minimize

from fertifit.core.interrupt import watched_by
from fertifit.core.solver import Constraints, DifferenceBound, Linearised, Settings, solve
from tests.support.nearly import BATCH_TOLERANCE

T = np.linspace(0.1, 4, 25)
NOISE = np.random.default_rng(0).normal(0, 0.02, len(T))
INF = np.inf


def rosenbrock(p):
    return np.array([10 * (p[1] - p[0] ** 2), 1 - p[0]])


def decay(p):
    return p[0] * np.exp(-p[1] * T) + p[2] - (2.5 * np.exp(-1.3 * T) + 0.5 + NOISE)


def michaelis_menten(p):
    return p[0] * T / (p[1] + T) - (2e4 * T / (0.7 + T) + 1e4 * NOISE)


def logistic(p):
    return p[0] / (1 + np.exp(p[1] - p[2] * T)) - (3 / (1 + np.exp(4 - 2 * T)) + NOISE)


def brown_dennis(p):
    t = np.arange(1, 21) / 5
    return (p[0] + t * p[1] - np.exp(t)) ** 2 + (p[2] + p[3] * np.sin(t) - np.cos(t)) ** 2


def batched(residuals):
    def model(points, _):
        values = np.array([residuals(p) for p in points])
        steps = 1e-30j * np.eye(points.shape[1])
        jacobian = np.array([[residuals(p + s).imag / 1e-30 for s in steps] for p in points])
        return Linearised(values, jacobian, (values**2).sum(axis=1))

    return model


def box(size, lower=-INF, upper=INF, difference_bounds=()):
    return Constraints(
        np.full(size, lower, dtype=float), np.full(size, upper, dtype=float), difference_bounds
    )


@pytest.mark.parametrize(
    ("residuals", "start", "lower", "upper", "active"),
    [
        (rosenbrock, (-1.2, 1), -INF, INF, 0),
        (rosenbrock, (2, 2), (-INF, 1.5), INF, 1),
        (rosenbrock, (-1.2, 0), -INF, (0.5, 0.2), 1),
        (decay, (1, 1, 1), -INF, INF, 0),
        (decay, (1, 0.5, 0.1), 0, (2, 1, 0.5), 2),
        (michaelis_menten, (1, 1), 0, INF, 0),
        (logistic, (1, 1, 1), -INF, INF, 0),
        (logistic, (1, 1, 1), 0, (2.8, 10, 10), 1),
        (brown_dennis, (25, 5, -5, -1), -INF, INF, 0),
        (brown_dennis, (25, 5, -5, -1), (-10, 0, -100, -20), (100, 15, 0, 0.2), 2),
    ],
)
def test_agrees_with_scipy(residuals, start, lower, upper, active):
    tight = {"xtol": 1e-15, "ftol": 1e-15, "gtol": 1e-15, "max_nfev": 5000}
    theirs = least_squares(residuals, start, "cs", (lower, upper), **tight)
    constraints = box(len(start), lower, upper)
    ours = solve(batched(residuals), np.array([start], float), constraints, negligible=1e-25)
    assert ours.converged[0]
    assert ours.parameters[0] == pytest.approx(theirs.x, rel=1e-5)
    assert ours.cost[0] == pytest.approx(2 * theirs.cost, rel=1e-9, abs=1e-20)
    assert constraints.on_bound(ours.parameters).sum() == active


@given(st.integers(0, 10_000), st.integers(1, 7))
def test_bounded_linear_problems(seed, size):
    generator = np.random.default_rng(seed)
    design = generator.normal(size=(12, size)) + generator.normal(size=(12, 1))
    wanted = 3 * generator.normal(size=12)
    start = generator.uniform(-0.5, 0.5, (1, size))
    ours = solve(batched(lambda p: design @ p - wanted), start, box(size, -0.5, 0.5))
    assert ours.converged[0]
    theirs = lsq_linear(design, wanted, (-0.5, 0.5), "bvls")
    assert ours.parameters[0] == pytest.approx(theirs.x, abs=1e-5)


@pytest.mark.parametrize(
    "bound", [DifferenceBound(0, 1), DifferenceBound(2, 1, 1, 2), DifferenceBound(2, 0, 0, 1)]
)
def test_slides_along_a_difference_bound(bound):
    row = np.eye(3)[bound.later] - np.eye(3)[bound.earlier]
    theirs = minimize(
        lambda p: (decay(p) ** 2).sum(),
        (1.5, 2, 0.5),
        method="SLSQP",
        constraints=LinearConstraint(row, bound.least, bound.most),
        tol=1e-14,
    )
    constraints = box(3, difference_bounds=(bound,))
    ours = solve(batched(decay), np.ones((1, 3)), constraints)
    assert ours.converged[0]
    assert ours.parameters[0] == pytest.approx(theirs.x, abs=1e-5)
    assert constraints.on_bound(ours.parameters)[0, bound.later]


def test_equal_bounds_hold_a_parameter():
    ours = solve(batched(rosenbrock), np.zeros((1, 2)), box(2, (3, -INF), (3, INF)))
    assert ours.parameters[0] == pytest.approx([3, 9])


def test_a_problem_does_not_depend_on_its_batch():
    starts = np.random.default_rng(1).uniform(0.2, 3, (9, 3))
    starts[4] = np.nan
    together = solve(batched(decay), starts, box(3, 0))
    assert together.converged.tolist() == [True] * 4 + [False] + [True] * 4
    for place in (0, 8):
        alone = solve(batched(decay), starts[[place]], box(3, 0))
        assert alone.parameters[0] == pytest.approx(together.parameters[place], **BATCH_TOLERANCE)


def test_running_out_of_steps_is_not_convergence():
    ours = solve(batched(rosenbrock), np.array([[-1.2, 1]]), box(2), Settings(iterations=3))
    assert not ours.converged[0]


def test_a_stall_on_a_steep_slope_is_not_convergence():
    def uphill(points, problems):
        residuals, jacobian, cost = batched(decay)(points, problems)
        return Linearised(residuals, -jacobian, cost)

    assert not solve(uphill, np.ones((1, 3)), box(3)).converged[0]


def test_a_watcher_can_stop_it():
    def stop():
        raise TimeoutError

    with watched_by(stop), pytest.raises(TimeoutError):
        solve(batched(decay), np.ones((1, 3)), box(3))
