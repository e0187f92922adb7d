"""Real regions as small areas, and their counts as offices' extracts have them."""

import numpy as np
import pandas as pd

import fertifit
from tests.support.gaps import frame_of

KEYS = ["region", "year"]
THRESHOLD, UNKNOWN_SHARE = 10, 0.1


def small_areas(country, women_an_age, generator, rates=None):
    """Each region's real births, thinned at random to this size. And its true totals.

    The true `rates` are by default the observed ones. A region that is too small is made up with
    Poisson births at those rates.
    """
    table = frame_of(country)
    rates = table.births / table.women if rates is None else rates
    share = women_an_age / (table.women / table.width).groupby(table.region).transform("mean")
    kept = generator.binomial(table.births.round().astype(int), share.clip(upper=1))
    table["births"] = kept + generator.poisson(rates * table.women * (share - 1).clip(lower=0))
    table["women"] = (table.women * share).round(2)
    return table, (rates * table.width).groupby([table.region, table.year]).sum()


def labelled(table):
    """With the ages as text, as a file has them."""
    last = (table.age + table.width - 1).astype(str)
    ages = table.age.astype(str) + ("-" + last).where(table.width > 1, "")
    return table.assign(age=ages).drop(columns="width")


def _apart(table, kept):
    return {"table": table[kept].drop(columns="women"), "exposure": table.drop(columns="births")}


def _marked(table, mark):
    is_small = table.births.between(1, THRESHOLD - 1)
    return {"table": table.assign(births=table.births.astype(object).mask(is_small, mark))}


def _with_row(table, births, label):
    rows = births.groupby([table.region, table.year]).sum().rename("births").reset_index()
    return pd.concat([table, rows.assign(age=label)], ignore_index=True)


def _unknown_ages(table, generator):
    lost = pd.Series(generator.binomial(table.births, UNKNOWN_SHARE), table.index)
    return {"table": _with_row(table.assign(births=table.births - lost), lost, "Not stated")}


def _totals_only(table, _):
    """Every third region."""
    is_bare = table.region.isin(table.region.unique()[::3])
    whole = _with_row(table.assign(births=table.births.mask(is_bare)), table.births, "Total")
    return {"table": whole}


def _stocks(table, _):
    """Each year's stock of 31 December, of which the year's women are roughly the mean."""
    women = table.set_index([*KEYS, "age"]).women.unstack("year")
    ends = (women + women.shift(-1, axis=1).fillna(women)) / 2
    ends[women.columns[0] - 1] = 2 * women.iloc[:, 0] - ends.iloc[:, 0]
    stocks = ends.clip(lower=1).stack().rename("women on 31 December").reset_index()
    return {"table": table.drop(columns="women"), "exposure": stocks}


def _boundaries(table, generator):
    """Before the middle year, each region was two."""
    is_old = table.year < table.year.median()
    old, new = table[is_old], table[~is_old]
    east = old.assign(births=generator.binomial(old.births, 0.4), women=0.4 * old.women)
    west = old.assign(births=old.births - east.births, women=0.6 * old.women)
    halves = [half.assign(region=old.region + side) for half, side in ((east, " E"), (west, " W"))]
    recode = {name: name[:-2] for half in halves for name in half.region.unique()}
    return {"table": pd.concat([*halves, new]), "recode": recode}


DAMAGES = {
    "no rows for zeros": lambda table, _: _apart(table, table.births > 0),
    "1-9": lambda table, _: _marked(table, f"1-{THRESHOLD - 1}"),
    "a mark for 1 to 9": lambda table, _: _marked(table, "Suppressed"),
    "no rows under 10": lambda table, _: _apart(table, table.births >= THRESHOLD),
    "unknown ages": _unknown_ages,
    "totals only": _totals_only,
    "year-end stocks": _stocks,
    "new boundaries": _boundaries,
}


def damaged(table, damage, generator):
    """The arguments `table`, and perhaps `exposure` and `recode`."""
    return DAMAGES[damage](labelled(table), generator)


def totals_of(result):
    """Total fertility and its interval by region and year, of those that have one."""
    summary = result.to_frame("summary").astype({"year": int}).set_index(KEYS)
    return summary[["tfr", "tfr_lower", "tfr_upper"]].dropna()


def fitted_alone(schedules):
    """As `totals_of`, with each schedule sent to /fit by itself."""
    rows = {}
    for each in schedules:
        try:
            total = fertifit.fit(each, bootstrap=0).indicators[0]
        except fertifit.InputError:
            continue
        region = next(key.value for key in each.keys if key.name == "region")
        rows[region, each.year] = total.value, total.lower, total.upper
    index = pd.MultiIndex.from_tuples(rows, names=KEYS)
    return pd.DataFrame(list(rows.values()), index, ["tfr", "tfr_lower", "tfr_upper"], float)


def score(found, undamaged, truth):
    """The error of the mean total, the share of true totals covered, and the share answered."""
    both = found.index.intersection(undamaged.index)
    if both.empty:
        return np.nan, np.nan, 0.0
    found, truth = found.loc[both], truth.loc[both]
    covered = ((found.tfr_lower <= truth) & (truth <= found.tfr_upper)).mean()
    return found.tfr.mean() / undamaged.tfr[both].mean() - 1, covered, len(both) / len(undamaged)
