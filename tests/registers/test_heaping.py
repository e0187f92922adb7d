"""Age heaping is taken out before any operation, and what is not periodic stays."""

import numpy as np
import pandas as pd
import pytest

import fertifit
from fertifit.data import Schedules
from fertifit.data.heaping import unheaped
from fertifit.data.schedules import BIRTHS, EXPOSURE
from fertifit_schemas.common import Schedule
from tests.registers.helpers import CASES, codes
from tests.support.heaping import AGES, EXACT, KINDS, Heaping, heaped

CASE = CASES / "heaped_ages.csv"
# The made-up truth behind the case, at ages 29 to 31.
AT_30 = np.array([0.272, 0.263, 0.249])
SHOWN = (AGES >= 15) & (AGES <= 49)
_SHAPE = (AGES - 12.0).clip(0) ** 3 * np.exp(-(((AGES - 12.0).clip(0) / 11) ** 1.55))
RATES, WOMEN = 4 * _SHAPE / _SHAPE.sum(), np.exp(-0.025 * (AGES - 30))
TRUTH = RATES[SHOWN]
NONE = Heaping(EXACT, EXACT)


def table(kind="women", size=50_000, seed=0, rates=RATES, women=WOMEN, shown=SHOWN):
    heaping = KINDS.get(kind, NONE)
    births, women = heaped(rates, women * size, heaping, np.random.default_rng(seed))
    return pd.DataFrame({"age": AGES, "births": births, "women": women})[shown]


def schedule(frame, **more):
    rows = frame.rename(columns={"women": "exposure"}).to_dict("records")
    return {"rows": rows, **more}


def column(result, name):
    return np.array([getattr(row, name) for row in result.rows])


def error(rates, truth=TRUTH):
    return np.linalg.norm(np.asarray(rates) - truth)


def raw(frame):
    return (frame.births / frame.women).to_numpy()


def ridge(**by_age):
    return np.array([by_age.get(f"at{age}", 1) for age in AGES])


def test_the_saw_teeth_go_and_the_answer_says_so():
    fit, sent = fertifit.fit(CASE), pd.read_csv(CASE)
    assert column(fit, "fitted")[14:17] == pytest.approx(AT_30, rel=0.02)
    assert (column(fit, "lower")[14:17] < AT_30).all()
    assert (column(fit, "upper")[14:17] > AT_30).all()
    (notice,) = (each for each in fit.warnings if each.code == "age_heaping")
    assert "women at ages ending in 0 or 5" in notice.message
    assert "births at ages ending in 0 or 5" in notice.message
    assert [(each.treatment, each.ages) for each in fit.prepared] == [("heaped", "15-49")]
    assert column(fit, "observed") == pytest.approx(raw(sent))
    assert column(fit, "residual") == pytest.approx(raw(sent) - column(fit, "fitted"))
    assert fit.indicators[0].observed == pytest.approx(raw(sent).sum())
    assert column(fit, "births").tolist() == sent.births.tolist()
    assert column(fit, "exposure").tolist() == sent.women.tolist()


def test_the_figures_can_be_kept_as_sent():
    sent = pd.read_csv(CASE)
    for fit in (
        fertifit.fit(CASE, keep_heaping=True),
        fertifit.fit(schedule(sent, keep_heaping=True)),
    ):
        assert column(fit, "fitted")[14:17] == pytest.approx(raw(sent)[14:17], rel=0.01)
        assert "age_heaping" not in codes(fit)


@pytest.mark.parametrize("kind", KINDS)
def test_births_and_women_are_kept(kind):
    sent = table(kind)
    given = Schedules.of([Schedule(**schedule(sent))])
    (found,) = unheaped(given, pools=False).schedules
    assert found.heaping is not None
    totals = found.rows[:, [BIRTHS, EXPOSURE]].sum(axis=0)
    assert totals == pytest.approx([sent.births.sum(), sent.women.sum()], rel=1e-12)


def test_women_who_cannot_round_across_the_ends_are_put_back_too():
    moves = KINDS["both alike"].women * np.outer(SHOWN, SHOWN)
    moves += np.diag(1 - moves.sum(axis=1))
    sent = pd.DataFrame({"age": AGES, "births": 1e6 * RATES @ moves, "women": 1e6 * moves.sum(0)})
    (found,) = unheaped(Schedules.of([Schedule(**schedule(sent[SHOWN]))]), pools=False).schedules
    assert found.rows[:, EXPOSURE] == pytest.approx(1e6, rel=0.05)


@pytest.mark.parametrize("has_counts", [True, False])
@pytest.mark.parametrize("kind", [kind for kind in KINDS if "alike" not in kind])
def test_the_error_is_at_most_half_that_of_the_raw_rates(kind, has_counts):
    sent = table(kind)
    fit = fertifit.fit(sent if has_counts else sent[["age"]].assign(rate=raw(sent)), bootstrap=0)
    assert "age_heaping" in codes(fit)
    assert error(column(fit, "fitted")) < error(raw(sent)) / 2


def test_intervals_hold_the_truth():
    rates = fertifit.fit_batch([schedule(table(kind)) for kind in KINDS]).to_frame("rates")
    truth = np.tile(TRUTH, len(KINDS))
    assert ((rates.lower < truth) & (rates.upper > truth)).mean() > 0.9


@pytest.mark.parametrize(
    ("rates", "women"),
    [
        (1, 1),
        (ridge(at30=1.3), 1),
        (ridge(at24=1.1, at25=0.75, at26=1.1), ridge(at25=0.75)),
        (1, ridge(at20=0.75, at40=0.7)),
        (ridge(at29=1.1, at32=0.9), ridge(at28=0.8, at29=0.55, at30=0.5, at31=0.6, at32=1.2)),
    ],
)
def test_a_cohort_that_stands_apart_is_not_heaping(rates, women):
    sent = [table(None, 500_000, seed, RATES * rates, WOMEN * women) for seed in range(5)]
    assert not fertifit.fit_batch([schedule(each) for each in sent], bootstrap=0).prepared


def test_the_noise_of_small_areas_is_seldom_called_heaping():
    sent = [schedule(table(None, 100, seed)) for seed in range(300)]
    assert len(fertifit.fit_batch(sent, model="gamma", bootstrap=0).prepared) <= 3


@pytest.mark.parametrize("age", [27, 30])
def test_a_ridge_survives_among_heaps(age):
    rates = RATES * ridge(**{f"at{age}": 0.75})
    fit = fertifit.fit(table("women", 500_000, rates=rates))
    assert column(fit, "fitted")[age - 15] == pytest.approx(rates[age == AGES][0], rel=0.05)


def test_other_ages_gaps_open_ends_and_any_order():
    shown = (AGES >= 10) & (AGES <= 54) & ~np.isin(AGES, [22, 35])
    sent = table("births", shown=shown).sample(frac=1, random_state=0)
    fit = fertifit.fit(schedule(sent, age_definition="reached", open_last_group=True))
    assert (
        error(column(fit, "fitted"), RATES[shown]) < error(raw(sent.sort_index()), RATES[shown]) / 4
    )
    assert fit.prepared[0].ages == "10-21, 23-34, 36-53"


@pytest.mark.parametrize("form", ["rounded", "survey", "percent", "hidden"])
def test_every_form_of_row(form):
    sent = table("births", 5000)
    rates, more = raw(sent), {}
    if form == "rounded":
        sent, more = sent.assign(rate=(1000 * rates).round(1)), {"unit": "per_1000"}
    if form == "survey":
        sent = sent[["age"]].assign(rate=rates, standard_error=np.sqrt(rates / 5000))
    if form == "percent":
        sent = sent[["age"]].assign(rate=100 * rates / rates.sum())
        more = {"unit": "percent", "tfr": rates.sum()}
    given = schedule(sent, **more)
    if form == "hidden":
        given["rows"][-1] |= {"births": None, "births_lower": 1, "births_upper": 99}
    fit = fertifit.fit(given)
    assert error(column(fit, "fitted")) < error(rates) / 4
    assert column(fit, "observed")[:-1] == pytest.approx(rates[:-1])
    assert {each.code for each in fit.warnings if each.severity == "warning"} == {"age_heaping"}


def test_a_fault_is_found_in_the_figures_that_were_sent():
    given = schedule(table())
    given["rows"][3]["rate"] = 0.9
    with pytest.raises(fertifit.InputError, match="contradicts"):
        fertifit.fit(given)


def test_a_result_does_not_depend_on_its_batch():
    sent = [schedule(table(kind, 2000)) for kind in ("women", None, "on even digits")]
    batch = fertifit.fit_batch(sent)
    assert [each.index for each in batch.prepared] == [0, 2]
    for given, item in zip(sent, batch.results, strict=True):
        assert column(item.fit, "upper") == pytest.approx(column(fertifit.fit(given), "upper"))


def test_small_areas_show_their_heaping_together_and_a_sound_city_is_left_alone():
    sent = [table("weak, in births", 300, seed).assign(area=f"a{seed}") for seed in range(60)]
    areas = pd.concat([*sent, table(None, 4000).assign(area="city")]).assign(year=2020)
    found, kept = (fertifit.smooth(areas, keep_heaping=keep) for keep in (False, True))
    assert len(found.prepared) > 50
    assert 60 not in [each.index for each in found.prepared]
    first, as_sent = (column(each.results[0], "fitted") for each in (found, kept))
    assert (
        error(first / first.sum() * TRUTH.sum()) < error(as_sent / as_sent.sum() * TRUTH.sum()) / 2
    )
    assert column(found.results[0], "observed") == pytest.approx(raw(sent[0]))
    assert found.results[0].indicators[0].observed == pytest.approx(raw(sent[0]).sum())


def test_intervals_hold_what_is_lost_in_a_smoothing_and_a_split():
    sent = table("very strong", 5_000_000)
    smoothed = fertifit.smooth(pd.concat(sent.assign(year=year) for year in (2020, 2021)))
    for result in smoothed.results[0], fertifit.split(sent):
        assert np.mean((column(result, "lower") < TRUTH) & (column(result, "upper") > TRUTH)) > 0.85
    assert error(column(fertifit.split(sent), "rate")) < error(raw(sent)) / 10


def test_curves_are_fitted_and_compared_without_it():
    sent, sound = table("very strong"), table(None)
    right = fertifit.fit(sound, model="gamma").tfr
    assert fertifit.fit(sent, model="gamma").tfr == pytest.approx(right, rel=0.02)
    ranking = fertifit.compare(sent, models=["gamma", "hadwiger"])
    assert "age_heaping" in codes(ranking)
    assert ranking.ranking[0].tfr == pytest.approx(right, rel=0.03)


def test_projections_and_cohorts_start_without_it():
    years = range(2005, 2025)
    women = pd.DataFrame({"year": 2025, "age": AGES[SHOWN], "women": 1000})
    sent, sound = (
        pd.concat(table(kind, seed=year).assign(year=year) for year in years)
        for kind in ("very strong", None)
    )
    for sources in {"history": sent}, {"base": sent[sent.year == 2024]}:
        births = fertifit.project_births(women, **sources).to_frame("years").births[0]
        assert births == pytest.approx(1000 * TRUTH.sum(), rel=0.02)
    found, right = (fertifit.complete_cohorts(each) for each in (sent, sound))
    assert len(found.prepared) == len(years)
    totals = [[cohort.completed_fertility for cohort in each.cohorts] for each in (found, right)]
    assert totals[0] == pytest.approx(totals[1], rel=0.03)


def test_a_census_keeps_its_parities():
    parities = (np.cumsum(RATES) - RATES / 2)[SHOWN]
    found, right = (
        fertifit.fit_census(each.assign(children_ever_born=each.women * parities)).results[0]
        for each in (table("very strong"), table(None))
    )
    assert found.tfr == pytest.approx(right.tfr, rel=0.02)
    assert found.tfr_observed == pytest.approx(right.tfr_observed, rel=0.02)
