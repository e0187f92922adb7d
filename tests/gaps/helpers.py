"""The made-up tables of cases/. The sound pair gives 35,754 births a year, and North 1.416."""

from pathlib import Path

import pandas as pd

import fertifit

CASES = Path(__file__).parent / "cases"
BIRTHS, NORTH = 35_754, 1.416


def table(name):
    return pd.read_csv(CASES / f"{name}.csv")


def projected(history=None, women=None, **options):
    history = table("regions") if history is None else history
    women = table("women") if women is None else women
    return fertifit.project_regions(women, history=history, **options)


def births_of(result):
    return result.total.years[0].births


def record_of(result, label):
    return next(each for each in result.results if each.label == label)


def totals_of(result):
    return result.to_frame("summary").set_index(["region", "year"])["tfr"]


def warned(result):
    return {notice.code: notice.message for notice in result.warnings if notice.severity != "note"}


def noted(result):
    return {notice.code: notice.message for notice in result.warnings if notice.severity == "note"}
