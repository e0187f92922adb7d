"""Run the product on a country with a prior that was learned without it."""

from collections.abc import Iterator
from functools import cache
from typing import Any
from unittest.mock import patch

from fertifit.core.prior import GaussianMixture, store
from scripts.learn_prior import country_of, learn_without
from tests.support.data import between, tidy

Rows = list[dict[str, Any]]


@cache
def shapes_without(country: str) -> GaussianMixture:
    return learn_without([country])


def prior_without(country: str) -> Any:
    """A context in which the product has never seen the country, its parts or its UN figures."""
    shapes = shapes_without(country)
    return patch.object(store, "learned_shapes", lambda: shapes)


def by_country(name: str, every: int = 1) -> Iterator[tuple[str, list[Rows]]]:
    """Each country's whole schedules at ages 15 to 49, with that country left out meanwhile."""
    whole = [(key, rows) for key, all_ in tidy(name).items() if len(rows := between(all_)) == 35]
    for country in sorted({country_of(key[0]) for key, _ in whole}):
        with prior_without(country):
            yield country, [rows for key, rows in whole[::every] if country_of(key[0]) == country]
