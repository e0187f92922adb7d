"""Births from women and rates: B(t, x) = W(t, x) f(t, x), for year t and single age x.

W is woman-years, even within the caller's age groups. f is the forecast at single ages, after it is
moved to the assumptions and scaled to any known births.
"""

from dataclasses import dataclass

import numpy as np

from fertifit.core.arrays import TINY, Array, Indices, Mask
from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.assumptions import KnownBirths, Targets, meet, split_like
from fertifit.core.projection.figures import normalised, summary
from fertifit.core.projection.forecast import RateForecast
from fertifit.core.projection.uncertainty import Bounds, Central, bounds_of
from fertifit.core.projection.women import Women, ages_with_women
from fertifit.core.schedule import OLDEST_AGE, AgeGroups, age_ranges, shared_groups
from fertifit.core.smoothing import NARROWEST_SPAN

# Set by judgement, wide enough that nearly all schedules on record lie within them.
USUAL_RANGES = {"tfr": (0.0, 10.0), "mean_age": (21.0, 37.0), "variance": (12.0, 80.0)}
# Also by judgement: a warning if assumed timing multiplies the share of births from this age on by
# more than this, and so brings it above this.
LATE_AGE, LATE_GROWTH, LATE_SHARE = 45, 4.0, 0.0005
# And if known births lie further than this share from those projected. Beyond this factor, they
# are in another unit or of other women, and are refused.
USUAL_SCALING, LARGEST_SCALING = 0.2, 3.0


@dataclass(frozen=True)
class Projection:
    """The births of one scenario.

    Attributes:
        central: Its rates and women, in the age groups of the rates less any ages without women.
        figures: Those of `figures.summary`, each as (years,).
        exposure: The woman-years as (years, single ages from 0), with those of the girls born.
        scaling: What each year's rates were multiplied by to meet known births.
    """

    central: Central
    figures: dict[str, Array]
    exposure: Array
    scaling: Array
    bounds: Bounds
    notices: list[Notice]

    @property
    def groups(self) -> AgeGroups:
        return self.central.groups

    @property
    def rates(self) -> Array:
        """As (years, groups shown)."""
        return self.central.as_shown(self.central.singles)


def project(
    women: Women,
    forecast: RateForecast,
    targets: Targets,
    known: KnownBirths,
    confidence: float,
    rate_width: int | None,
) -> Projection:
    """Move the forecast to the targets, apply it to the women, and scale it to the known births."""
    kept, notices = ages_with_women(women, forecast.groups, forecast.singles)
    _refuse_cut_short(women, forecast)
    groups, unmoved = _trimmed(forecast.groups, kept), forecast.singles[:, kept]
    if forecast.curve_mode is not None:
        # The curve was built to have the assumed mode, so the rates need not be moved to it.
        figures = {name: targets[name] for name in targets.figures if name != "modal_age"}
        targets = Targets(targets.years, figures, targets.paths)
    ages = groups.single_years
    moved = split_like(groups, unmoved, meet(groups, groups.row_means(unmoved), targets))

    def scaled_births(exposure: Array) -> Array:
        births = (moved * exposure).sum(axis=1)
        return np.asarray(births * known.factors(births[known.places]))

    exposure = women.with_daughters(scaled_births, ages)
    scaling = known.factors((moved * exposure).sum(axis=1)[known.places])
    singles = moved * scaling[:, None]
    births = (singles * exposure).sum(axis=1)
    for place in known.places[(births[known.places] == 0) & (known.births > 0)]:
        detail = "there are no women or no fertility, so no rates can give these births."
        raise targets.refusal(place, detail, "births")
    mothers = (women.born(np.diag(births), ages) * singles).sum(axis=2).T / (births[:, None] + TINY)
    mothers[known.places] = 0
    replicates = forecast.replicates
    replicates = None if replicates is None else forecast.groups.spread(replicates)[:, kept]
    shown = groups.in_width(rate_width)
    central = Central(
        groups,
        singles,
        exposure,
        mothers,
        targets,
        known,
        forecast.error,
        replicates,
        shown,
        women.drift,
    )

    figures = summary(groups, groups.row_means(singles))
    if forecast.curve_mode is not None:
        figures["modal_age"] = np.where(figures["tfr"] > 0, forecast.curve_mode, np.nan)
    notices += _check_figures(figures, targets) + check_late_ages(ages, unmoved, singles, targets)
    # A curve built with no `tfr` has no level of its own to depart from.
    if len(known.places) and (forecast.curve_mode is None or "tfr" in targets):
        notices += _say_scaled(targets, scaling, known.places)
    all_ages = women.exposure + women.born(births, np.arange(OLDEST_AGE + 1))
    return Projection(central, figures, all_ages, scaling, bounds_of(central, confidence), notices)


def _refuse_cut_short(women: Women, forecast: RateForecast) -> None:
    """Women in the midst of childbearing who have no rate would be given no births."""
    is_cut = any(notice.code == Code.AGES_CUT_SHORT for notice in forecast.notices)
    beyond = np.setdiff1d(NARROWEST_SPAN, forecast.groups.single_years)
    if is_cut and len(lacking := beyond[(women.exposure[:, beyond] > 0).any(axis=0)]):
        raise InputError(
            "The rates stop in the midst of childbearing, so the women aged "
            f"{age_ranges(lacking.tolist())} would have no births. Supply the rates of those ages, "
            "or leave out their women.",
            "/population",
        )


def _trimmed(groups: AgeGroups, kept: Mask) -> AgeGroups:
    """The groups cut to the consecutive single years `kept`."""
    first, last = groups.single_years[kept][[0, -1]]
    starts = np.maximum(groups.ages, first)
    widths = np.minimum(np.add(groups.ages, groups.widths), last + 1) - starts
    ages, widths = (tuple(column[widths > 0].tolist()) for column in (starts, widths))
    return shared_groups(ages, widths, groups.age_definition)


def births_by_group(
    groups: AgeGroups, projection: Projection, place: int
) -> tuple[Array, Array, Array]:
    """Woman-years, rates and births in the year at `place`, in these groups of women.

    A group's rate is its births over its women; without women, the mean of its single-age rates.
    """
    singles = np.zeros(OLDEST_AGE + 1)
    singles[projection.groups.single_years] = projection.central.singles[place]
    by_age = np.array([projection.exposure[place], projection.exposure[place] * singles, singles])
    exposure, births, unweighted_rates = groups.row_means(by_age[:, groups.single_years])
    rates = np.divide(births, exposure, out=unweighted_rates, where=exposure > 1e-100)
    return exposure * groups.width, rates, births * groups.width


def births_by_sex(births: Array, sex_ratio: float) -> tuple[Array, Array]:
    """Girls and boys, with `sex_ratio` boys born for each girl."""
    return births / (1 + sex_ratio), births * sex_ratio / (1 + sex_ratio)


def _check_figures(figures: dict[str, Array], targets: Targets) -> list[Notice]:
    notices = []
    for name, (low, high) in USUAL_RANGES.items():
        odd = np.flatnonzero((figures[name] < low) | (figures[name] > high))
        if len(odd):
            message = (
                f"In {targets.years[odd[0]]:.0f} the rates have a `{name}` of "
                f"{figures[name][odd[0]]:.3g}; nearly all populations lie between {low:g} and "
                f"{high:g}. Check the assumptions and the ages of the schedules."
            )
            notices.append(Notice(Code.UNUSUAL_FERTILITY, message))
    if (figures["tfr"] == 0).any():
        message = "Some years have no fertility, so they have no mean age. Check `tfr`."
        notices.append(Notice(Code.NO_FERTILITY, message))
    return notices


def _say_scaled(targets: Targets, scaling: Array, places: Indices) -> list[Notice]:
    years, furthest = targets.years, places[np.abs(np.log(scaling[places] + TINY)).argmax()]
    if not 1 / LARGEST_SCALING <= scaling[furthest] <= LARGEST_SCALING:
        detail = (
            f"these births are {scaling[furthest]:.3g} times those that the rates give. Check "
            "that they are the births of these women in a whole year, and that births and women "
            "are in the same unit."
        )
        raise targets.refusal(furthest, detail, "births")
    is_small = bool(abs(scaling[furthest] - 1) <= USUAL_SCALING)
    message = (
        f"To meet `total_births`, the rates of {years[furthest]:.0f} were multiplied by "
        f"{scaling[furthest]:.3g}. Later years continue from that level, unless their total "
        "fertility is assumed."
    )
    advice = "" if is_small else " Check that these are the births of these women, in a whole year."
    return [Notice(Code.SCALED_TO_BIRTHS, message + advice, routine=is_small)]


def check_late_ages(ages: Indices, before: Array, after: Array, targets: Targets) -> list[Notice]:
    """A tilt knows nothing of the menopause, and multiplies the oldest ages the most."""
    had, has = (normalised(rates)[:, ages >= LATE_AGE].sum(axis=1) for rates in (before, after))
    growth = np.where(has > LATE_SHARE, has / (had + TINY), 0)
    if growth.max() <= LATE_GROWTH:
        return []
    worst = growth.argmax()
    message = (
        f"In {targets.years[worst]:.0f} the assumed timing multiplies the rates from age "
        f"{LATE_AGE} by {growth[worst]:.0f}, to {has[worst]:.1%} of fertility. If that is too "
        "much, assume a smaller `variance` too, or give the future `rates`."
    )
    return [Notice(Code.LATE_RATES_INFLATED, message)]
