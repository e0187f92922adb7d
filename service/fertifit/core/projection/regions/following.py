"""Each region's rates, as those of the whole times its own fading differential.

    f(r, t, x) = c(t, x) f(t, x) exp(FADING^h d(r, x - m(t))),    h years after the history

d is the region's smoothed log ratio to the whole in the last year. It moves up the ages with the
whole's mean age, which has risen by m(t) since then: a region that is early stays early. The factor
c makes the regions' births add up to the whole's, in each year and at each single age.

The rates are then moved to the regions' `own` assumptions, if any have them, and the whole becomes
their sum.

Shapes: rates and women are (regions, years, single ages).
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array, Indices
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.prior import times
from fertifit.core.projection.assumptions import Path, targets_for
from fertifit.core.projection.births import Projection
from fertifit.core.projection.figures import normalised, summary
from fertifit.core.projection.regions.bounds import (
    bounds_of_sum,
    multiples_of,
    region_bounds,
    with_error_of_women,
)
from fertifit.core.projection.regions.own import Aim, meeting, shares_of_women
from fertifit.core.projection.regions.sharing import adding_up, ratios_of
from fertifit.core.projection.scenarios import ProjectedScenario
from fertifit.core.projection.women import Women
from fertifit.core.schedule import OLDEST_AGE
from fertifit.core.smoothing import Differentials

# The share of a differential that is left after each year. On Sweden's counties up to 1990
# (benchmarks/regions.py), a faster fading suits the births and a slower one the age pattern.
FADING = 0.99
# By judgement: a warning if a region's total fertility lies further than this factor from that of
# the whole.
USUAL_RATIO = 2.5


class Own(NamedTuple):
    """The places of some regions, what messages call them, and what is assumed of them together."""

    name: str
    members: Indices
    paths: Mapping[str, Path]


@dataclass(frozen=True)
class Followers:
    """All that is needed to share out any projection of the whole.

    Attributes:
        women: With a first axis over the regions.
        origin: The last year of the histories.
        mean_age: That of the whole at the origin.
    """

    differentials: Differentials
    women: Women
    origin: int
    mean_age: float

    def sharing(
        self, scenario: ProjectedScenario, own: Sequence[Own], confidence: float
    ) -> tuple[ProjectedScenario, Iterator[Projection]]:
        """The whole, and then one projection for each region."""
        whole, notices = scenario.projection, scenario.notices
        groups, ages = whole.groups, whole.groups.single_years
        horizons = (self.women.years - self.origin).clip(0)
        later = np.nan_to_num(whole.figures["mean_age"] - self.mean_age) * (horizons > 0)
        basis = self.differentials.cells.basis_at(groups.midpoints - later[:, None])
        ratios = self._ratios(basis, FADING**horizons)

        def following(exposure: Array) -> Array:
            return adding_up(whole.central.singles, ratios, exposure)

        exposure = self.women.with_daughters(lambda w: (following(w) * w).sum(axis=-1), ages)
        singles, aims = following(exposure), list[Aim]()
        if own:
            # The women may reach far back, and only those next to the origin weight its rates.
            first = min(int((horizons == 0).sum()), len(horizons) - 1)
            aims, of_paths = self._aims(scenario, own, exposure[:, [first]])
            every, free = [*aims, _aim_of_whole(scenario, len(singles))], singles
            exposure = self.women.with_daughters(
                lambda w: (meeting(every, groups, free, w)[0] * w).sum(axis=-1), ages
            )
            singles, of_room = meeting(every, groups, free, exposure)
            if any(aim.sets_level for aim in aims):
                notices = [notice for notice in notices if notice.code != Code.LONG_RUN_LEVEL]
            notices = list(dict.fromkeys([*notices, _say_own(aims), *of_paths, *of_room]))
        births = (singles * exposure).sum(axis=-1)
        all_ages = self.women.exposure + self.women.born(births, np.arange(OLDEST_AGE + 1))

        shares = normalised(births.T + TINY).T
        of_whole = [multiples_of(whole, confidence)] * len(singles)
        inherited, within = of_whole.copy(), shares.copy()
        # The smallest set comes last, and so has the say.
        for aim in (aim for aim in reversed(aims) if aim.sets_level):
            checkpoint()
            multiples = multiples_of(whole, confidence, aim.targets)
            within[aim.members] = normalised(births[aim.members].T + TINY).T
            for member in aim.members:
                inherited[member] = multiples
        if own:
            rates = (singles * shares_of_women(exposure)).sum(axis=0)
            whole = _with_rates(whole, rates, exposure.sum(axis=0), all_ages.sum(axis=0))
            bounds = bounds_of_sum(whole, of_whole if scenario.sets_level else inherited, shares)
            whole = replace(whole, bounds=bounds)

        def regions() -> Iterator[Projection]:
            for n, rest in enumerate(zip(1 - shares, 1 - within, strict=True)):
                checkpoint()
                region = _with_rates(whole, singles[n], exposure[n], all_ages[n])
                covariance = self.differentials.covariance_after(n, horizons, FADING)
                bounds = region_bounds(region, inherited[n], basis, covariance, rest, confidence)
                region = replace(region, bounds=bounds, notices=_check_level(region, whole))
                if drift := self.women.drift:
                    drift = drift._replace(variance=drift.variance[n])
                    bounds = with_error_of_women(region, whole, inherited[n], drift, confidence)
                yield replace(region, bounds=bounds)

        return scenario._replace(projection=whole, notices=notices), regions()

    def _ratios(self, basis: Array, fading: Array) -> Array:
        return ratios_of(fading[:, None] * times(basis, self.differentials.mean[:, None]))

    def _aims(
        self, scenario: ProjectedScenario, own: Sequence[Own], first_women: Array
    ) -> tuple[list[Aim], list[Notice]]:
        """From the smallest set up. Each sets out from its own rates at the origin."""
        groups, past = scenario.projection.groups, scenario.source.forecast
        assert past is not None
        assert past.origin_rates is not None
        start = np.interp(groups.midpoints, past.groups.midpoints, past.origin_rates, 0, 0)
        ratios = self._ratios(self.differentials.cells.basis_at(groups.midpoints[None]), np.ones(1))
        singles, aims, notices = adding_up(start, ratios, first_women), [], []
        for name, members, paths in sorted(own, key=lambda each: len(each.members)):
            rates = (singles[members] * shares_of_women(first_women[members])).sum(axis=(0, 1))
            at_origin = {n: float(v) for n, v in summary(groups, groups.row_means(rates)).items()}
            targets, said = targets_for(self.women.years, paths, past.origin, at_origin)
            aims.append(Aim(name, members, targets, targets["tfr"]))
            notices += said
        return aims, notices


def _aim_of_whole(scenario: ProjectedScenario, regions: int) -> Aim:
    """What was assumed of it, and not what was forecast."""
    central = scenario.projection.central
    is_known = np.isin(np.arange(len(central.singles)), central.known.places)
    weights = np.where(is_known[:, None], central.exposure, 1)
    level = np.where(
        is_known | scenario.sets_level, (central.singles * weights).sum(axis=1), np.nan
    )
    pattern = normalised(central.singles) if scenario.sets_rates else None
    return Aim("the total", np.arange(regions), central.targets, level, weights, pattern)


def _with_rates(like: Projection, singles: Array, exposure: Array, all_ages: Array) -> Projection:
    central = like.central._replace(singles=singles, exposure=exposure)
    figures = summary(like.groups, like.groups.row_means(singles))
    return replace(like, central=central, figures=figures, exposure=all_ages)


def _say_own(aims: Sequence[Aim]) -> Notice:
    largest, names = aims[-1], [aim.name for aim in reversed(aims)]
    more = f" and {len(names) - 5:,} more" * (len(names) > 5)
    message = f"These follow assumptions of their own: {', '.join(names[:5])}{more}."
    if len(largest.members) > 1:
        message += (
            f" The {len(largest.members):,} regions of {largest.name} meet their assumptions "
            "together, and keep the differences between them."
        )
    return Notice(Code.OWN_ASSUMPTIONS, f"{message} The regions still add up to the total.")


def _check_level(region: Projection, whole: Projection) -> list[Notice]:
    own, usual = region.figures["tfr"], whole.figures["tfr"]
    for year in np.flatnonzero((own > USUAL_RATIO * usual) | (own < usual / USUAL_RATIO)):
        message = (
            f"In {whole.central.targets.years[year]:.0f} its total fertility is {own[year]:.3g}, "
            f"while that of all the regions together is {usual[year]:.3g}. Check any assumptions "
            "for it, and its history, which is best given as births and women."
        )
        return [Notice(Code.UNUSUAL_FERTILITY, message)]
    return []
