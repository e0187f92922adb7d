"""Results show themselves, and turn into frames, files and figures."""

import copy
import csv
import datetime
import io
import pickle
import subprocess
import sys

import matplotlib.figure
import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import fertifit
from fertifit_schemas.fit import FitBatchResponse
from fertifit_schemas.fit_result import FitResult
from tests.library.test_functions import REQUESTS
from tests.samples import BASE_RATES, EXAMPLES, base
from tests.support import plain_curves

AGES = list(range(15, 50, 5))
CALLS = {name: (lambda n=name: getattr(fertifit, n)(REQUESTS[n])) for name in REQUESTS} | {
    "models": fertifit.models,
    "read_table": lambda: fertifit.read_table(EXAMPLES / "regions.csv"),
}


def areas(names, years=(2020, 2021)):
    """The columns of a long table with a schedule for each name and year."""
    rows = [
        {"Område": name, "år": year, "age": age, "width": 5, "births": 900 * rate, "women": 900.0}
        for name in names
        for year in years
        for age, rate in zip(AGES, BASE_RATES, strict=True)
    ]
    return {column: [row[column] for row in rows] for column in rows[0]}


@pytest.mark.parametrize("name", CALLS)
def test_every_result_is_a_response_that_shows_itself(name):
    result = CALLS[name]()
    loaded = result.schema.model_validate_json(result.model_dump_json())
    assert type(result).model_validate_json(result.model_dump_json()) == result
    assert result == loaded == pickle.loads(pickle.dumps(result)) == copy.deepcopy(result)
    assert str(result) == repr(result) == repr(type(result).of(loaded))
    assert len(repr(result)) < 150
    assert repr(result.summary()).count("\n") > 3
    assert "<table" in result._repr_html_()
    assert "<table" in result.summary()._repr_html_()
    for table in result.table_names:
        header, *rows = csv.reader(io.StringIO(result.to_csv(table=table)))
        for library in ("pandas", "polars"):
            frame = result.to_frame(table, library=library)
            assert (len(frame), set(frame.columns)) == (len(rows), set(header))


def test_results_of_other_data_differ():
    assert fertifit.split(base()) != fertifit.split(base(label="b"))
    assert fertifit.split(base()) != "text"


def test_warnings_show_in_the_repr_and_come_first_in_the_summary():
    result = fertifit.fit(EXAMPLES / "rates.csv", model="hadwiger")
    assert "curve_misfit" in repr(result)
    assert result.summary().startswith("Warning: ")
    assert "`fertifit.compare`" in result.summary()
    assert "From rates.csv: Read 1 schedule" in result.summary()
    assert "warning" not in repr(fertifit.fit(EXAMPLES / "rates.csv"))
    assert "curve_misfit" in repr(fertifit.fit_batch(EXAMPLES / "rates.csv", model="hadwiger"))


def test_a_label_is_not_markup():
    assert "<b>" not in fertifit.fit(base(label="<b>North</b>"))._repr_html_()


def test_predict_gives_the_formula_at_the_middle_of_each_age():
    fit, ages = fertifit.fit(base(), model="hadwiger"), np.array([31, 20, 31, 54])
    assert fit.predict(ages) == pytest.approx(plain_curves.hadwiger(ages + 0.5, **fit.params))
    assert fit.predict(20) == fit.predict([20])[0]
    single = fit.predict(range(15, 50))
    assert fit.tfr == pytest.approx(single.sum())
    assert fit.mean_age == pytest.approx(np.average(np.arange(15.5, 50), weights=single))
    with pytest.raises(fertifit.InputError, match="whole ages"):
        fit.predict([20.5])


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"model": "topals", "knot_spacing": 7},
        {"model": "p_spline", "knot_spacing": 4},
        {"model": "relational_logit", "standard_schedule": EXAMPLES / "rates.csv"},
        {"standard_schedule": EXAMPLES / "rates.csv"},
        {"model": "relational_gompertz", "standard": "zaba"},
        {"model": "topals", "standard_schedule": EXAMPLES / "rates.csv"},
    ],
)
def test_a_saved_fit_predicts_with_what_shaped_the_curve(options):
    fit = fertifit.Fit.model_validate_json(fertifit.fit(base(), **options).model_dump_json())
    means = fit.predict(range(15, 50)).reshape(7, 5).mean(axis=1)
    assert means == pytest.approx([row.fitted for row in fit.rows])


def test_predict_warns_of_negative_rates():
    with pytest.warns(UserWarning, match="negative"):
        fertifit.fit(EXAMPLES / "rates.csv", model="makeham").predict([54])


def test_a_comparison_speaks_for_the_curve_that_it_recommends():
    comparison = fertifit.compare(EXAMPLES / "rates.csv", models=["gamma", "peristera_kostaki_2"])
    alone = fertifit.fit(EXAMPLES / "rates.csv", model="peristera_kostaki_2")
    assert comparison.params == pytest.approx(alone.params)
    assert comparison.predict([30]) == pytest.approx(alone.predict([30]))
    assert (comparison.tfr, comparison.mean_age) == pytest.approx((alone.tfr, alone.mean_age))
    with pytest.raises(fertifit.InputError, match="`ranking`"):
        _ = fertifit.compare(EXAMPLES / "rates.csv", models="hadwiger").tfr


def test_a_batch_has_nan_for_a_schedule_that_failed():
    schedules = [base(), {"rows": [{"age": 20, "rate": -1}]}]
    batch, alone = fertifit.fit_batch(schedules, model="gamma"), fertifit.fit(base(), model="gamma")
    assert "1 failed" in repr(batch)
    assert batch.tfr == pytest.approx([alone.tfr, np.nan], nan_ok=True)
    assert batch.params["R"] == pytest.approx([alone.params["R"], np.nan], nan_ok=True)
    assert batch.predict([30])[:, 0] == pytest.approx([alone.predict(30), np.nan], nan_ok=True)
    assert batch.to_frame("summary").warnings.tolist()[1] == "not_fitted"
    loaded = FitBatchResponse.model_validate(batch.model_dump())
    assert type(loaded.results[0].fit) is FitResult
    assert fertifit.Fits.of(loaded).results[0].fit.tfr == batch.tfr[0]


def test_a_split_predicts_within_its_ages():
    split = fertifit.split(base())
    assert split.predict([16, 15]).tolist() == [split.rows[1].rate, split.rows[0].rate]
    with pytest.raises(fertifit.InputError, match="15 to 49"):
        split.predict([14])


@pytest.mark.parametrize(
    "names",
    [
        ["Örebro", "Malmö"],
        ["01", "10"],
        ["1", "2"],
        [101, 102],
        ["a  b ", "North"],
        ["North", None],
    ],
    ids=str,
)
@pytest.mark.parametrize("library", [pd, pl], ids=lambda library: library.__name__)
def test_fitted_rates_merge_back_on_the_callers_own_keys(library, names):
    frame, keys = library.DataFrame(areas(names)), ["Område", "år", "age"]
    rates = fertifit.fit_batch(frame, bootstrap=0).to_frame("rates")
    assert type(rates) is type(frame)
    assert list(rates.columns[:2]) == keys[:2]
    assert [rates[key].dtype for key in keys] == [frame[key].dtype for key in keys]
    if library is pd:
        assert len(frame.merge(rates, on=keys, validate="1:1")) == len(frame)
    else:
        assert len(frame.join(rates, on=keys, validate="1:1", nulls_equal=True)) == len(frame)


@pytest.mark.parametrize("in_pandas", [False, True])
def test_keys_of_pyarrows_string_view_come_back_as_strings(in_pandas):
    plain = pa.table(areas(["Örebro", "Malmö"]))
    views = plain.set_column(0, "Område", plain["Område"].cast(pa.string_view()))
    frame = views.to_pandas(types_mapper=pd.ArrowDtype) if in_pandas else views
    found, expected = (fertifit.split_batch(each).to_frame("summary") for each in (frame, plain))
    assert type(found) is type(frame)
    assert pa.table(found).select(["Område", "tfr"]).to_pydict() == {
        name: expected[name].to_pylist() for name in ("Område", "tfr")
    }


def test_keys_keep_categories_and_dates():
    dates = [datetime.date(year, 1, 1) for year in (2020, 2021)]
    frame = pd.DataFrame(areas(["North", "South"], dates)).astype({"Område": "category"})
    summary = fertifit.split_batch(frame).to_frame("summary")
    assert summary["Område"].dtype == frame["Område"].dtype
    assert (summary["år"].tolist(), summary["year"].tolist()) == (dates * 2, [2020, 2021] * 2)


def test_the_levels_of_a_pivot_table_keep_their_names():
    frame = pd.DataFrame(areas(["North", "South"])).assign(rate=lambda f: f.births / f.women)
    pivot = frame.pivot(index="age", columns=["Område", "år"], values="rate")
    summary = fertifit.split_batch(pivot, width=5).to_frame("summary")
    assert summary.set_index(["Område", "år"]).tfr["South", 2021] == pytest.approx(1.77)


def test_the_keys_of_a_file_are_whole_numbers_unless_they_are_codes():
    text = pd.DataFrame(areas(["01", "10"])).to_csv(index=False).encode()
    summary = fertifit.split_batch(text).to_frame("summary", library="polars")
    assert summary.select("Område", "år").row(0) == ("01", 2020)


@pytest.mark.parametrize("library", [pd, pl], ids=lambda library: library.__name__)
def test_every_swedish_county_and_year_merges_back(real_data, library):
    counties = library.read_csv(real_data / "tidy" / "sweden_counties.csv")
    rates = fertifit.fit_batch(counties, age_definition="reached", bootstrap=0).to_frame("rates")
    keys = ["population", "year", "age"]
    merged = counties.merge(rates, on=keys) if library is pd else counties.join(rates, on=keys)
    births = merged["births_x" if library is pd else "births"].to_numpy()
    women = merged["exposure_x" if library is pd else "exposure"].to_numpy()
    assert len(merged) == len(counties) == 987 * 34
    assert merged["observed"].to_numpy() == pytest.approx(births / women)
    assert merged["fitted"].to_numpy() @ women == pytest.approx(births.sum(), rel=1e-4)


def test_files_are_written_to_a_path(tmp_path):
    result = fertifit.fit(EXAMPLES / "rates.csv", model="gamma", unit="per_woman")
    result.to_csv(tmp_path / "a.csv", "parameters", excel=True)
    fertifit.to_csv(result, str(tmp_path / "b.csv"))
    assert (tmp_path / "a.csv").read_bytes().decode("utf-8-sig") == result.to_csv(
        None, "parameters"
    )
    assert (tmp_path / "b.csv").read_bytes().decode() == fertifit.to_csv(result)
    with pytest.raises(fertifit.InputError, match="table='summary'"):
        result.to_csv("summary")
    result.to_xlsx(tmp_path / "a.xlsx")
    about = [row[1:] for row in openpyxl.load_workbook(tmp_path / "a.xlsx")["about"].values]
    assert {("name", "rates.csv"), ("model", "gamma"), ("unit", "per_woman")} <= set(about)
    assert any(name == "table_read" for name, _ in about)


def test_plot_gives_a_figure_with_the_curve():
    fit = fertifit.fit(base(label="North"), model="gamma")
    figure = fit.plot()
    (curve,) = (line for line in figure.axes[0].lines if line.get_gid() == "curve")
    assert curve.get_ydata() == pytest.approx(fit.predict(range(15, 50)))
    assert figure._repr_mimebundle_()[0]["image/png"].startswith(b"\x89PNG")


def test_plot_keeps_to_the_axes_that_it_is_given():
    figure = matplotlib.figure.Figure((6, 3))
    left, right = figure.subplots(1, 2)
    assert fertifit.split(base(label="North")).plot(ax=right) is figure
    assert (len(left.lines), figure.legends, figure.get_suptitle()) == (0, [], "")
    assert (right.get_title(), tuple(figure.get_size_inches())) == ("North", (6, 3))
    assert "Observed" in [text.get_text() for text in right.get_legend().get_texts()]
    with pytest.raises(fertifit.InputError, match="several panels"):
        fertifit.fit_batch([base(), base()], model="gamma").plot("parameters", ax=left)


def test_plots_that_share_an_axis_are_all_in_view():
    left, right = matplotlib.figure.Figure().subplots(1, 2, sharey=True)
    low, high = (
        fertifit.evaluate(model="hadwiger", parameters={"a": a, "b": 3, "c": 28}) for a in (1, 3)
    )
    low.plot(ax=left)
    high.plot(ax=right)
    assert right.get_ylim()[1] > max(row.rate for row in high.rows)
    left.set_ylim(0, 0.9)
    low.plot(ax=left)
    assert left.get_ylim() == (0, 0.9)


def test_no_frame_library_is_needed():
    code = (
        "import sys; sys.modules.update(pandas=None, polars=None, pyarrow=None)\n"
        "import fertifit; result = fertifit.fit(range(15, 50, 5), %r); result.summary()\n"
        "try: result.to_frame()\nexcept ImportError as error: print(error)"
    )
    ran = subprocess.run(
        [sys.executable, "-c", code % (BASE_RATES,)], capture_output=True, text=True
    )
    assert "needs pandas or polars" in ran.stdout, ran.stderr


def test_a_result_refuses_a_change_that_its_tables_would_not_follow():
    fits = fertifit.fit_batch(EXAMPLES / "regions.csv", bootstrap=0)
    with pytest.raises(TypeError, match="to_model"):
        fits.results.sort(key=lambda item: item.fit.tfr)
    with pytest.raises(AttributeError, match="to_model"):
        fits.results[0].fit.label = "Mine"
    assert pickle.loads(pickle.dumps(fits)).results == fits.results
    assert len(repr(fits.results)) < 2000
