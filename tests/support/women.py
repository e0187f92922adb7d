"""Backtests of the women: one count aged forward, and the years between counts."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fertifit.core.projection.women.cohorts import by_single_age
from fertifit.core.schedule import AgeGroups
from fertifit.operations.project_births import project_births
from fertifit.operations.project_regions import project_regions
from fertifit_schemas.project_births import ProjectBirthsRequest
from fertifit_schemas.project_regions import ProjectRegionsRequest
from tests.projection.helpers import in_every_year
from tests.support.areas import Country
from tests.support.data import between, tidy

YEARS_SENT = 20
# The share of a small area's women who leave in a year and are replaced, beyond any net migration.
LEAVING = 0.05


class Score(NamedTuple):
    """Each is a pair: with `migration` as `history`, and as `none`.

    `births` is the mean error in per cent, and `of_women` that with each area's own true rates.
    """

    births: np.ndarray
    of_women: np.ndarray
    covered: np.ndarray


def women_of(country, area, place):
    year, counts = int(country.years[place]), country.women[area, place].tolist()
    return [
        {"year": year, "age": age, "width": width, "women": count}
        for age, width, count in zip(country.ages, country.widths, counts, strict=True)
    ]


def smaller(country, share, generator):
    """Areas of `share` the size, whose women come and go one by one at the real areas' ratios."""
    if share == 1:
        return country
    groups = AgeGroups(country.ages, country.widths)
    real = by_single_age(groups, country.women / groups.width)[..., groups.single_years]
    women = generator.poisson(share * real)
    for year in range(1, len(country.years)):
        before, after = real[:, year - 1, :-1], real[:, year, 1:]
        staying = (1 - LEAVING) * np.minimum(after / before, 1)
        women[:, year, 1:] = generator.binomial(women[:, year - 1, :-1], staying)
        women[:, year, 1:] += generator.poisson(share * (after - staying * before))
    women = (groups.row_means(women) * groups.width).clip(1)
    births = generator.poisson(women * country.births / country.women).astype(float)
    return replace(country, births=births, women=women)


def in_groups(country):
    """Single ages added up into groups of five."""
    starts = np.arange(0, len(country.ages), 5)
    births, women = (np.add.reduceat(each, starts, -1) for each in (country.births, country.women))
    widths = tuple(np.diff(starts, append=len(country.ages)).tolist())
    return replace(country, births=births, women=women, ages=country.ages[::5], widths=widths)


def us_counties():
    """Those that have every year."""
    found = tidy("us_counties")
    return _as_areas(found, range(2006, 2011), ages=tuple(range(15, 45, 5)), widths=(5,) * 6)


def nations(first=1960, last=2009):
    """Those of the Human Fertility Database that have all these years, as areas."""
    return _as_areas(tidy("national_births_exposure"), range(first, last + 1))


def _as_areas(found, years, **groups):
    codes = sorted(c for c in {c for c, _ in found} if all((c, y) in found for y in years))
    births, women = (
        np.array([[[row[name] for row in between(found[c, y])] for y in years] for c in codes])
        for name in ("births", "exposure")
    )
    return Country(births, women, np.array(years), **groups)


def _true_rates(country, later, areas):
    rates = country.births[areas, later].sum(axis=0) / country.women[areas, later].sum(axis=0)
    rows = zip(country.ages, country.widths, rates.tolist(), strict=True)
    schedule = {"year": int(country.years[later]), "age_definition": country.age_definition}
    return [schedule | {"rows": [{"age": a, "width": w, "rate": r} for a, w, r in rows]}]


def _last_years(country, origin, horizon, true_rates, alone, migration):
    """Each area's last year, projected from its women of the `origin`."""
    past = country.in_years((country.years > origin - YEARS_SENT) & (country.years <= origin))
    later, areas = country.years.tolist().index(origin + horizon), range(len(country.women))
    given = [{"history": past.schedules_of(a), "population": women_of(past, a, -1)} for a in areas]

    def options(whole):
        rates = _true_rates(country, later, list(whole)) if true_rates else None
        return {"last_year": origin + horizon, "migration": migration, "rates": rates}

    if alone:
        found = [project_births(ProjectBirthsRequest(**given[a], **options([a]))) for a in areas]
    else:
        found = project_regions(ProjectRegionsRequest(regions=given, **options(areas))).regions
    return [each.years[-1] for each in found]


def ageing(country, origins, horizon, *, true_rates, share=1, alone=False):
    """With `true_rates`, those of the whole are given. `alone`, each area is its own whole."""
    country, scores = smaller(country, share, np.random.default_rng(0)), []
    later = np.searchsorted(country.years, np.add(origins, horizon))
    born, women = (
        np.concatenate(each[:, later].swapaxes(0, 1)) for each in (country.births, country.women)
    )
    truth = born.sum(axis=1)
    for migration in ("history", "none"):
        trials = [_last_years(country, o, horizon, true_rates, alone, migration) for o in origins]
        years = [year for found in trials for year in found]
        births, lower, upper = np.array([(y.births, y.lower, y.upper) for y in years], float).T
        of_women = ([[row.women for row in y.rows] for y in years] * born / women).sum(axis=1)
        errors = 100 * np.abs([births, of_women] / truth.clip(1) - 1).mean(axis=1)
        inside = np.mean((lower <= truth) & (truth <= upper))
        scores.append([*errors, np.nan if np.isnan(lower).any() else inside])
    return Score(*np.transpose(scores))


def between_counts(country):
    """The mean error in per cent of the births between counts that are five years apart.

    First along cohorts, and then if the women are interpolated at the same age.
    """
    groups, errors = AgeGroups(country.ages, country.widths), []
    counted = range(0, len(country.years), 5)
    filled = np.setdiff1d(np.arange(counted[-1]), counted)
    for area, (births, women) in enumerate(zip(country.births, country.women, strict=True)):
        rows = [row for place in counted for row in women_of(country, area, place)]
        singles = in_every_year(rows).exposure[filled][:, groups.single_years]
        usual = np.transpose([np.interp(filled, counted, own[counted]) for own in women.T])
        found = np.array([groups.row_means(singles) * groups.width, usual])
        errors.append((found * (births / women)[filled]).sum(-1) / births[filled].sum(-1) - 1)
    return 100 * np.abs(errors).mean(axis=(0, 2))
