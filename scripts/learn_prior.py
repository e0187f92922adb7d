"""Rebuild the learned shapes from the HFD and UN files in the folder that FERTIFIT_DATA names.

python -m scripts.learn_prior
"""

import json
from collections.abc import Container
from pathlib import Path

import numpy as np

from fertifit.core.prior import GaussianMixture, store
from fertifit.core.prior.learning import Collection, learn
from fertifit.core.schedule import AgeGroups
from tests.support.data import between, tidy

# The database's last age, 55, is an open group.
HFD_AGES = AgeGroups.single_ages(12, 54)
UN_GROUPS = AgeGroups(tuple(range(10, 55, 5)), (5,) * 9)
HFD_WEIGHTS = {"national_rates": 1.0, "national_cohort_rates": 0.5, "germany_birth_order": 0.3}
UN_WEIGHT = 0.06
HFD_CODE_OF = {
    "Bulgaria": "BGR",
    "Canada": "CAN",
    "China, Taiwan Province of China": "TWN",
    "Czechia": "CZE",
    "Denmark": "DNK",
    "France": "FRA",
    "Germany": "DEU",
    "Iceland": "ISL",
    "Italy": "ITA",
    "Japan": "JPN",
    "Netherlands": "NLD",
    "Norway": "NOR",
    "Russian Federation": "RUS",
    "Spain": "ESP",
    "Sweden": "SWE",
    "United Kingdom": "GBR",
    "United States of America": "USA",
}
ABOUT = {
    "about": "A mixture of normal distributions of log fertility rates at ages 10.5 to 55.5, at a "
    "total fertility of 1. Each component has a weight, a mean and the lower Cholesky root of its "
    "covariance, row by row, all in units of 0.0001. Rebuild with: python -m scripts.learn_prior",
    "credit": [
        "Learned from the Human Fertility Database, Max Planck Institute for Demographic Research "
        "and Vienna Institute of Demography, www.humanfertility.org (CC BY 4.0).",
        "Learned from United Nations, Department of Economic and Social Affairs, Population "
        "Division, World Population Prospects 2024 (CC BY 3.0 IGO).",
    ],
}


def country_of(population: str) -> str:
    """One code for a country in both sources, and for its parts: DEUTE and DEUTNP are DEU."""
    return HFD_CODE_OF.get(population, population[:3] if population.isupper() else population)


def collection(name: str, groups: AgeGroups, weight: float, left_out: Container[str]) -> Collection:
    schedules = (
        [row["rate"] for row in between(rows, groups.ages[0], groups.ages[-1])]
        for key, rows in tidy(name).items()
        if country_of(key[0]) not in left_out
    )
    whole = [rates for rates in schedules if len(rates) == len(groups)]
    return Collection(groups, np.array(whole), weight)


def learn_without(left_out: Container[str] = ()) -> GaussianMixture:
    """The shapes, had these countries been in neither source."""
    hfd = [collection(name, HFD_AGES, weight, left_out) for name, weight in HFD_WEIGHTS.items()]
    world = collection("world_five_year", UN_GROUPS, UN_WEIGHT, left_out)
    return learn([part for part in hfd if len(part.rates)], world)


def main() -> None:
    components = (
        json.dumps(component, separators=(",", ":"))
        for component in store.to_figures(learn_without())
    )
    header = json.dumps(ABOUT, indent=1).removesuffix("\n}")
    path = Path(store.__file__).with_name(store.FILE_NAME)
    path.write_text(
        f'{header},\n "components": [\n' + ",\n".join(components) + "\n ]\n}\n", encoding="utf-8"
    )
    print(f"Wrote {path.name}, {path.stat().st_size / 1000:.0f} kB")


if __name__ == "__main__":
    main()
