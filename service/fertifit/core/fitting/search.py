"""The search for the best optimum: many starts, all solved as one batch."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.core.curves import Curve, applied
from fertifit.core.estimators import Objective
from fertifit.core.fitting.spec import FitSpec, default_constraints
from fertifit.core.schedule import ScheduleBatch
from fertifit.core.solver import Constraints, Linearised, Settings, Solution, solve

# The share of a schedule's own size below which a cost is rounding error.
ROUNDING = 1e-25
OPTIMA_PASSED_ON = 3
CUSP = Settings(iterations=30)


class Optima(NamedTuple):
    """Where the starts of each schedule ended, best first: (schedules, starts, ...)."""

    parameters: Array
    cost: Array
    converged: Mask

    @staticmethod
    def single(solution: Solution) -> "Optima":
        parameters, cost, converged = solution
        return Optima(parameters[:, None], cost[:, None], converged[:, None])

    def distinct(self, count: int) -> Array:
        """The parameters of the best few different optima, padded with NaN."""
        new = np.diff(self.cost, prepend=-np.inf) > 0.003 * self.cost
        order = np.argsort(~new, axis=1, kind="stable")[:, :count, None]
        return np.take_along_axis(np.where(new[..., None], self.parameters, np.nan), order, axis=1)


def minimise(
    curve: Curve,
    objective: Objective,
    starts: Array,
    constraints: Constraints,
    settings: Settings | None = None,
    *,
    of: Indices | None = None,
    reorder: bool = False,
    frozen: Mask | None = None,
) -> Solution:
    """Fit from each start to its own schedule, or to the schedule that `of` names for it.

    With `reorder`, the components of a mixture may pass each other and are sorted afterwards.
    `frozen` marks, for each start, parameters that stay where they are.
    """

    def model(parameters: Array, problems: Indices) -> Linearised:
        fitted, jacobian = curve.row_jacobian(objective.groups, parameters)
        if frozen is not None:
            jacobian = np.where(frozen[problems, :, None], 0.0, jacobian)
        schedules = problems if of is None else of[problems]
        return objective.linearise(fitted, jacobian, parameters, schedules)

    swap = curve.mixture.swap if curve.mixture and reorder else None
    negligible = ROUNDING * objective.size * (1 if objective.floor is None else 1e5)
    solution = solve(
        model,
        starts,
        replace(constraints, difference_bounds=()) if swap else constraints,
        replace(
            settings or Settings(),
            move=curve.reparametrisation.move if curve.reparametrisation else None,
        ),
        negligible=negligible if of is None else negligible[of],
        start_group=of,
    )
    if swap:
        found, order = solution.parameters, curve.difference_bounds[0]
        crossed = found[:, order.earlier] > found[:, order.later]
        found[crossed] = applied(swap, found[crossed])
    return solution


def _at_cusp(
    curve: Curve, objective: Objective, stalled: Array, constraints: Constraints
) -> tuple[Array, float] | None:
    """An optimum with no gradient in one parameter, as when a curve ends just on a row's age.

    It counts as converged if the gradient vanishes in the others, and the cost rises on both sides.
    """
    frozen = np.eye(len(stalled), dtype=bool)
    copies = objective.take(np.zeros(len(stalled), dtype=int))
    found = minimise(
        curve, copies, np.tile(stalled, (len(stalled), 1)), constraints, CUSP, frozen=frozen
    )
    nudge = 1e-7 * frozen * np.abs(found.parameters)
    moved = (found.parameters + steps * nudge for steps in (-1, 1, -4, 4))
    rises = (
        np.array([copies.misfit(curve.row_rates(objective.groups, p)) for p in moved]) - found.cost
    )
    # The walls of a smooth valley rise too, but with the square of the distance: 16-fold here.
    sharp = rises[2:].sum(axis=0) < 8 * rises[:2].sum(axis=0)
    cusps = np.flatnonzero(found.converged & sharp & (rises > 1e-11 * found.cost).all(axis=0))
    if not len(cusps):
        return None
    best = cusps[found.cost[cusps].argmin()]
    return found.parameters[best], found.cost[best]


class Search:
    """Searches on one objective. It remembers them, since curves start from each other's fits."""

    def __init__(
        self, batch: ScheduleBatch, objective: Objective, plain: "Search | None" = None
    ) -> None:
        self.batch, self.objective, self.plain = batch, objective, plain
        self._found: dict[Curve, Optima] = {}

    def by_default(self, curve: Curve) -> Optima:
        if curve not in self._found:
            self._found[curve] = self._run(
                curve, self._starts(curve), default_constraints(curve), True
            )
        return self._found[curve]

    def under(self, spec: FitSpec) -> Optima:
        curve = spec.curve
        if spec.start is None and not spec.constrained:
            return self.by_default(curve)
        starts = np.hstack([self._starts(curve), self.by_default(curve).distinct(OPTIMA_PASSED_ON)])
        if spec.constrained and curve.mixture and curve.mixture.swap:
            # A constraint tells the components apart, so each start is tried both ways round.
            starts = np.hstack([starts, applied(curve.mixture.swap, starts)])
        if spec.start is not None:
            starts = np.hstack([starts, np.where(np.isnan(spec.start), starts, spec.start)])
        return self._run(curve, starts, spec.recipe.constraints, not spec.constrained)

    def _starts(self, curve: Curve) -> Array:
        starts = [curve.starts(self.batch)] if curve.starts else []
        for simpler, lift in curve.nested:
            starts.append(lift(self.by_default(simpler).distinct(OPTIMA_PASSED_ON), self.batch))
        if self.plain is not None:
            # Weights in the tails roughen the cost; the plain fit is a start past most of that.
            starts.append(self.plain.by_default(curve).distinct(OPTIMA_PASSED_ON))
        return np.hstack(starts)

    def _run(self, curve: Curve, starts: Array, constraints: Constraints, reorder: bool) -> Optima:
        schedules, places = np.nonzero(np.isfinite(starts).all(axis=2))
        solution = minimise(
            curve,
            self.objective,
            starts[schedules, places],
            constraints,
            of=schedules,
            reorder=reorder,
        )
        ends = Optima(
            np.full(starts.shape, np.nan),
            np.full(starts.shape[:2], np.inf),
            np.zeros(starts.shape[:2], dtype=bool),
        )
        for everywhere, found in zip(ends, solution, strict=True):
            everywhere[schedules, places] = found
        # Among ends that are equal but for rounding, one that converged is put first.
        order = np.argsort(ends.cost * (1 + 1e-9 * ~ends.converged), axis=1, kind="stable")
        rows = np.arange(len(order))[:, None]
        optima = Optima._make(field[rows, order] for field in ends)
        for schedule in np.flatnonzero(~optima.converged[:, 0] & np.isfinite(optima.cost[:, 0])):
            own = self.objective.take(slice(schedule, schedule + 1))
            if cusp := _at_cusp(curve, own, optima.parameters[schedule, 0], constraints):
                optima.parameters[schedule, 0], optima.cost[schedule, 0] = cusp
                optima.converged[schedule, 0] = True
        return optima


class Searches:
    """The searches on one stack, so that curves fitted one after another share their work."""

    def __init__(self, batch: ScheduleBatch) -> None:
        self.plain = Search(batch, Objective(batch.groups, batch.rates))
        self._all = [self.plain]

    def on(self, objective: Objective) -> Search:
        for search in self._all:
            known = search.objective
            pairs = (
                (known.weights, objective.weights),
                (known.matrix, objective.matrix),
                (known.floor, objective.floor),
            )
            if all(
                a is b or (a is not None and b is not None and np.array_equal(a, b))
                for a, b in pairs
            ):
                return search
        self._all.append(Search(self.plain.batch, objective, self.plain))
        return self._all[-1]
