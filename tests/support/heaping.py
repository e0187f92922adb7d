"""Ways to heap the ages of a table, and real schedules to heap."""

from typing import NamedTuple

import numpy as np

from tests.support.data import tidy

# Ages are misstated over a wider span than is published, so some cross the table's ends.
AGES = np.arange(5, 65)
# The settings of `core.heaping` were chosen on these populations, and on no others.
TUNED_ON = {
    *("BGR", "DEUTE", "DEUTNP", "DEUTW", "ESP", "ITA", "JPN", "RUS", "SWE", "USA"),
    *("ALB", "CHN", "MKD", "NZL"),
}


def rounded(share, step=5, digit=0, growth=0.0, down=0.0):
    """[true, stated]: this share round to the nearest multiple of `step`, and fewer to a 5.

    The share grows by `growth` of itself every ten years from 30. `digit` moves the multiples, as
    rounding the year of birth does, and `down` is the years by which people lean younger.
    """
    distance = np.abs(AGES[:, None] - down - AGES)
    pull = np.where((AGES - digit) % step == 0, np.clip(step / 2 + 0.5 - distance, 0, 1), 0)
    pull *= np.where((AGES - digit) % 10 == 5, 0.7, 1)
    moves = share * (1 + growth * (AGES[:, None] - 30) / 10).clip(0, 2) * pull
    return moves + np.diag(1 - moves.sum(axis=1))


def scaled(*by_digit):
    """Each count is multiplied by the factor of its last digit, and nobody moves."""
    return np.diag((by_digit / np.mean(by_digit))[AGES % 10])


class Heaping(NamedTuple):
    women: np.ndarray
    births: np.ndarray


EXACT = np.eye(len(AGES))
MYERS = scaled(1.6, 0.65, 1.1, 0.8, 0.8, 1.45, 0.9, 0.8, 1.15, 0.7)
KINDS = {
    "women": Heaping(rounded(0.25), EXACT),
    "births": Heaping(EXACT, rounded(0.25)),
    "women more than births": Heaping(rounded(0.4), rounded(0.2)),
    "weak, in women": Heaping(rounded(0.06), EXACT),
    "weak, in births": Heaping(EXACT, rounded(0.06)),
    "very strong": Heaping(rounded(0.7), rounded(0.3)),
    "growing with age": Heaping(rounded(0.25, growth=0.5), rounded(0.08, growth=0.5)),
    "on 0 alone": Heaping(EXACT, rounded(0.08, step=10)),
    "on even digits": Heaping(rounded(0.2, step=2), EXACT),
    "on year of birth": Heaping(rounded(0.25, digit=3), EXACT),
    "a factor for each digit": Heaping(MYERS, np.sqrt(MYERS) / np.sqrt(MYERS.diagonal()).mean()),
    "both alike": Heaping(rounded(0.4), rounded(0.4)),
    "both alike, downwards": Heaping(rounded(0.4, down=1), rounded(0.4, down=1)),
}


def heaped(rates, women, heaping, generator):
    """The stated births and women, from true rates and women at `AGES`."""
    births = generator.poisson((rates * women) @ heaping.births)
    stated = women @ heaping.women
    # Who rounds is a matter of chance, too.
    chance = np.sqrt(np.abs(stated - women)) * generator.standard_normal(stated.shape)
    return births.astype(float), np.maximum(np.round(stated + chance), 1)


def real_truths(held_out):
    """Rates and women at `AGES`, (schedules, ages). The women are about 1 at each age.

    They have their real cohorts' sizes where those are published, and otherwise a young pyramid.
    """
    rates, women = [], []
    for name in ("national_births_exposure", "hfc_single_ages"):
        for (population, _), rows in tidy(name).items():
            if (population not in TUNED_ON) == held_out:
                ages = [row["age"] for row in rows]
                lived = [row.get("exposure", np.exp(-0.03 * row["age"])) for row in rows]
                own = [
                    row.get("rate") or row.get("births", 0) / row.get("exposure", 1) for row in rows
                ]
                rates.append(np.interp(AGES, ages, own, left=0, right=0))
                women.append(np.interp(AGES, ages, lived) / np.mean(lived))
    return np.array(rates), np.array(women)
