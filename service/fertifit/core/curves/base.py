"""The definition of a curve: its formula, parameters, starting values and optional extras.

A curve f(x; p) gives the fertility rate at exact age x. The rate of a row is the mean of f at the
midpoints of the row's single years. A curve defined by its cumulative F has f(x) = F(x + 0.5) - F(x
- 0.5).

Shapes: parameters are (fits, k). A rate function gets ages as (ages) or (fits, ages) and each
parameter as a column (fits, 1), and returns values (fits, ages). Jacobians are (fits, k, ages).

The default bounds of parameters are released, and listed in docs/reference/models.md. They were
set by judgement, wide enough for real schedules, and a request may move them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.prior import GaussianApproximation
from fertifit.core.schedule import AgeGroups, Schedule, ScheduleBatch
from fertifit.core.solver import DifferenceBound

Evaluation = tuple[Array, Callable[[], Sequence[Array] | Array]]
"""A curve's values, and a function that gives their derivative by each parameter in turn.

A rate function takes exact ages and then each parameter as a column, and broadcasts them. The
derivatives may also come as one array with the parameters on its second axis.
"""

Columns = Sequence[Array | float]
ANY = (-np.inf, np.inf)
POSITIVE = (1e-9, np.inf)
NOT_NEGATIVE = (0.0, np.inf)
# The parameters in which Hoem and Berge (1975) fit. They describe the whole curve, at all ages.
MOMENTS = ("total", "mode", "mean", "variance")


class Parameter(NamedTuple):
    """One parameter of a curve, as its source prints it.

    `lower` and `upper` are default bounds, which a request may move within `domain`, where the
    formula is defined. With `held_at`, it is held at that value unless a request frees it.
    """

    name: str
    meaning: str
    lower: float = -np.inf
    upper: float = np.inf
    domain: tuple[float, float] = ANY
    held_at: float | None = None


def level(name: str, meaning: str = "Total fertility") -> Parameter:
    """A parameter on the scale of total fertility."""
    return Parameter(name, meaning, 0, 30, NOT_NEGATIVE)


def peak(name: str, meaning: str) -> Parameter:
    """A parameter on the scale of a single age's rate."""
    return Parameter(name, meaning, 0, 2, NOT_NEGATIVE)


def age(name: str, meaning: str) -> Parameter:
    """A parameter that is an age of childbearing."""
    return Parameter(name, meaning, 12, 50, POSITIVE)


def spread(name: str, meaning: str) -> Parameter:
    """A parameter that is a width in years."""
    return Parameter(name, meaning, 1, 30, POSITIVE)


class Form(NamedTuple):
    """Another set of parameters, and the function between it and the printed ones."""

    names: tuple[str, ...]
    convert: Callable[..., Columns]


class Reparametrisation(NamedTuple):
    """Coordinates q = forward(p), with p = backward(q), along which the solver takes its steps.

    Where the printed parameters p are strongly and nonlinearly correlated, straight steps in p must
    be tiny. In coordinates such as total, mean and standard deviation they can be long. Bounds
    still apply to p. `forward` must accept complex numbers.
    """

    forward: Callable[..., Columns]
    backward: Callable[..., Columns]

    @staticmethod
    def through_values(
        rate: Callable[..., Evaluation], linear: int, ages_of: Callable[..., list[Array]]
    ) -> "Reparametrisation":
        """For a curve that is linear in its first parameters: its values at as many ages.

        The other parameters can then move while the curve stays nearly where it is.
        """

        def evaluated(columns: tuple[Array, ...]) -> Evaluation:
            ages = np.stack(ages_of(*columns[linear:]), axis=1)
            return rate(ages, *(column[:, None] for column in columns))

        def backward(*columns: Array) -> Columns:
            basis = joined(list(evaluated(columns)[1]())[:linear])
            basis[np.linalg.slogdet(basis).sign == 0] = np.nan
            solved = np.linalg.solve(basis, joined(columns[:linear])[..., None])
            return (*solved[..., 0].T, *columns[linear:])

        return Reparametrisation(
            lambda *columns: (*evaluated(columns)[0].T, *columns[linear:]), backward
        )

    def move(self, points: Array, steps: Array) -> Array:
        """backward(forward(p) + Q s) for points p and steps s, where Q is forward's Jacobian."""
        # A complex step differentiates to full precision.
        image = np.array(self.forward(*(points + 1e-30j * steps).T))
        return np.array(self.backward(*(image.real + 1e30 * image.imag))).T


class Nested(NamedTuple):
    """A simpler curve whose fits start this one, which then never fits worse.

    `lift` takes that curve's best optima (schedules, optima, its parameters) and gives starts.
    """

    curve: "Curve"
    lift: Callable[[Array, ScheduleBatch], Array]


class Mixture(NamedTuple):
    """`parts` gives the parameters of each component alone; `swap` exchanges the two."""

    parts: Callable[..., tuple[Columns, Columns]]
    swap: Callable[..., Columns] | None = None


@dataclass(frozen=True)
class CurveOptions:
    """A caller's choices that shape a curve. `constants` are those of an earlier fit."""

    standard: str | None = None
    standard_schedule: Schedule | None = None
    knot_spacing: float | None = None
    smoothing: float | None = None
    borrow_strength: Sequence[Schedule] | None = None
    """All the schedules of a batch whose areas are to learn from each other."""
    constants: dict[str, float] = field(default_factory=dict)


class Penalty(NamedTuple):
    """Adds `weight * |root @ (parameters - centre)|²` to the cost of each schedule.

    `root` is (schedules, m, k) with independent rows; `centre` and `start` are (schedules, k).
    `weight` is None where the data are to choose it. Against a Poisson deviance, a weight of 1
    makes this a Gaussian prior of precision root'root.
    """

    root: Array
    centre: Array
    start: Array
    weight: float | None


@dataclass(frozen=True, eq=False)
class Curve:
    """One published curve. Only the first six fields are required.

    `citation` lists "Authors year" entries of docs/methods/bibliography.md, between semicolons.
    """

    name: str
    title: str
    formula: str
    citation: str
    parameters: tuple[Parameter, ...]
    rate: Callable[..., Evaluation]
    starts: Callable[[ScheduleBatch], Array] | None = None
    """Gives (schedules, starts, parameters). A start that holds NaN is passed over."""
    nested: tuple[Nested, ...] = ()
    difference_bounds: tuple[DifferenceBound, ...] = ()
    reparametrisation: Reparametrisation | None = None
    mixture: Mixture | None = None
    derived: Form | None = None
    """Reported beside the printed parameters."""
    alternatives: tuple[Form, ...] = ()
    """Accepted by /evaluate in place of the printed parameters."""
    special_estimators: tuple[str, ...] = ()
    """The estimators that it takes besides those that every curve takes."""
    takes_matrix: bool = False
    """`rate` takes the parameters as one array (fits, k), since they are too many to take apart."""
    can_be_negative: bool = False
    has_corners: bool = False
    """Its slope jumps from one age to the next."""
    reproduces: bool = False
    """It is meant to be fitted with as many parameters as rows."""
    penalty: Callable[[ScheduleBatch], Penalty] | None = None
    """Makes it a smoother, whose parameters a roughness penalty ties together."""
    prior: Callable[[ScheduleBatch], GaussianApproximation] | None = None
    """Makes it a posterior, whose parameters are log rates with this prior."""
    options: tuple[str, ...] = ()
    variant: Callable[[CurveOptions], "Curve"] | None = None
    """Builds the curve anew under the `options` that it names."""
    constants: tuple[tuple[str, float], ...] = ()
    """Reported as held parameters, so that a variant can be rebuilt from its fit alone."""

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The parameters' names, in order."""
        return tuple(parameter.name for parameter in self.parameters)

    def _evaluated(self, ages: Array, parameters: Array) -> Evaluation:
        return self.rate(ages, *([parameters] if self.takes_matrix else parameters.T[..., None]))

    def at(self, ages: Array, parameters: Array) -> Array:
        """The curve at exact ages, (ages) or (fits, ages), for parameters (fits, k)."""
        with np.errstate(all="ignore"):
            return self._evaluated(ages, parameters)[0]

    def with_jacobian(self, ages: Array, parameters: Array) -> tuple[Array, Array]:
        """As `at`, with the derivatives as (fits, k, ages)."""
        with np.errstate(all="ignore"):
            values, differentiate = self._evaluated(ages, parameters)
            derivatives = differentiate()
        shape = (len(values), parameters.shape[1], values.shape[1])
        if isinstance(derivatives, np.ndarray):
            return values, np.broadcast_to(derivatives, shape)
        jacobian = np.empty(shape)
        for index, derivative in enumerate(derivatives):
            jacobian[:, index] = derivative
        return values, jacobian

    def row_rates(self, groups: AgeGroups, parameters: Array) -> Array:
        """The rate of each age group, (fits, rows)."""
        return groups.row_means(self.at(groups.midpoints, parameters))

    def row_jacobian(self, groups: AgeGroups, parameters: Array) -> tuple[Array, Array]:
        """As `row_rates`, with the derivatives as (fits, k, rows)."""
        values, jacobian = self.with_jacobian(groups.midpoints, parameters)
        return groups.row_means(values), groups.row_means(jacobian)


def joined(columns: Columns) -> Array:
    """Broadcast columns of parameters and put them on a last axis."""
    return np.stack(np.broadcast_arrays(*columns), axis=-1).astype(float)


def columns_of(parameters: Array) -> Array:
    """The reverse of `joined`, for unpacking."""
    return np.moveaxis(parameters, -1, 0)


def applied(function: Callable[..., Columns], parameters: Array) -> Array:
    """Apply a function of columns to parameters (..., k), and join the columns that it gives."""
    with np.errstate(all="ignore"):
        return joined(function(*columns_of(parameters)))


def yearly_rise(cumulative: Callable[..., Evaluation]) -> Callable[..., Evaluation]:
    """The rate function of a curve that is defined by its cumulative."""

    def rate(x: Array, *parameters: Array) -> Evaluation:
        upper, by_upper = cumulative(x + 0.5, *parameters)
        lower, by_lower = cumulative(x - 0.5, *parameters)
        return upper - lower, lambda: [a - b for a, b in zip(by_upper(), by_lower(), strict=True)]

    return rate
