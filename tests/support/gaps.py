"""Sound tables of areas and years, damaged as offices' extracts are, and the totals they give."""

import numpy as np
import pandas as pd

import fertifit

DAMAGES = ("cells", "ends", "years", "zero year", "no women", "areas", "rates")


def frame_of(country):
    """A `Country` as a tidy table, with a row for each region, year and age."""
    names = [f"Region {chr(ord('A') + place)}" for place in range(len(country.births))]
    rows = pd.MultiIndex.from_product(
        [names, country.years, country.ages], names=["region", "year", "age"]
    )
    table = pd.DataFrame({"births": country.births.ravel(), "women": country.women.ravel()}, rows)
    widths = np.resize(country.widths, len(table))
    return table.reset_index().assign(width=widths)


def with_total(table, name="Total"):
    counts = [column for column in ("births", "women") if column in table]
    total = table.groupby([c for c in table if c not in ("region", *counts)], as_index=False)
    return pd.concat([table, total[counts].sum().assign(region=name)], ignore_index=True)


def next_women(table):
    """The women of the last year, as those of the year after."""
    last = table[table.year == table.year.max()]
    return last.assign(year=last.year + 1).drop(columns="births")


def damaged(table, damages, generator):
    """A copy with each of these `DAMAGES`, in regions and years that are drawn at random."""
    table = table.copy()
    regions, years = table.region[table.region != "Total"].unique(), np.unique(table.year)

    def a_region():
        return table.region == generator.choice(regions)

    def in_a_year():
        return a_region() & (table.year == generator.choice(years))

    if "cells" in damages:
        table = table[generator.random(len(table)) > 0.05]
    if "ends" in damages:
        table = table[~(in_a_year() & (table.age < 25)) & ~(in_a_year() & (table.age >= 35))]
    if "years" in damages:
        table = table[~(a_region() & table.year.isin(years[-4:]))]
    if "zero year" in damages:
        table.loc[table.year == generator.choice(years[:-1]), "births"] = 0
    if "no women" in damages:
        table.loc[in_a_year(), "women"] = 0
    if "areas" in damages:
        table = table[~a_region()]
    if "rates" in damages:
        chosen = (a_region() | in_a_year()) & (table.women > 0)
        table["rate"] = (table.births / table.women).where(chosen)
        table.loc[chosen, ["births", "women"]] = np.nan
    return table


def smoothed_totals(table, **options):
    """Total fertility and its interval, by region and year."""
    summary = fertifit.smooth(table, **options).to_frame("summary")
    totals = summary.set_index(["region", "year"])[["tfr", "tfr_lower", "tfr_upper"]]
    return totals.set_axis(["value", "lower", "upper"], axis=1)


def projected_totals(table, women, **options):
    """The births of the first year projected and their interval, by region and for the whole."""
    result = fertifit.project_regions(
        women[women.region.isin(table.region)], history=table, **options
    )
    years = {each.label: each.years[0] for each in result.regions} | {"": result.total.years[0]}
    rows = {name: (year.births, year.lower, year.upper) for name, year in years.items()}
    return pd.DataFrame(rows, ["value", "lower", "upper"]).T


def against(full, found):
    """For each total that was found: its relative distance from the full table's, and whether its
    interval holds that one.
    """
    truth = full.value.loc[found.index]
    return (found.value / truth - 1).abs(), (found.lower <= truth) & (truth <= found.upper)
