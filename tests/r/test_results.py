"""What the R functions take and give, against a live server."""

import json

import numpy as np
import pandas as pd
import pytest

import fertifit
from fertifit.operations import OPERATIONS
from scripts.make_r_package import RENAMED
from tests.support.r import ROOT

MARITAL = "age,width,duration,rate\n" + "".join(
    f"{age},5,{years},{(0.6 - 0.007 * age) * 0.92**years:.4f}\n"
    for age in (20, 25, 30)
    for years in range(1, 8)
)
# Each operation's first table, its other tables, and its options.
CALLS = {
    "fit": ("rates.csv", {}, {"model": "hadwiger", "bootstrap": 20, "confidence": 0.9}),
    "fit_batch": ("survey.csv", {}, {}),
    "evaluate": ("rates.csv", {}, {"model": "hadwiger", "parameters": {"a": 1, "b": 3, "c": 29}}),
    "compare": ("five_year.csv", {}, {"models": ["gamma", "hadwiger"]}),
    "split": ("five_year.csv", {}, {"open_last_group": True}),
    "split_batch": ("areas.csv", {}, {"select": {"year": [2023, 2024]}}),
    "smooth": (
        "extract_births.csv",
        {"exposure": "extract_women.csv", "recode": "mergers.csv"},
        {},
    ),
    "project_births": (
        "stock.csv",
        {"history": "history.csv", "assumptions": "variants.csv"},
        {"last_year": 2030, "period_years": 5},
    ),
    "project_regions": ("area_stocks.csv", {"history": "areas.csv"}, {"last_year": 2027}),
    "complete_cohorts": ("history.csv", {}, {"first_cohort": 1985, "last_cohort": 1990}),
    "fit_census": ("census.csv", {}, {"parity_ages": [20, 25]}),
    "fit_marital_duration": ("marital.csv", {}, {}),
}


def test_each_operation_gives_pythons_tables_and_repeats_from_its_about(r, tmp_path):
    assert CALLS.keys() == OPERATIONS.keys()
    (tmp_path / "marital.csv").write_text(MARITAL)

    def path(file):
        return str((tmp_path if file == "marital.csv" else ROOT / "examples") / file)

    calls = {
        RENAMED.get(name, name): [path(first), {n: path(f) for n, f in tables.items()}, options]
        for name, (first, tables, options) in CALLS.items()
    }
    (tmp_path / "calls.json").write_text(json.dumps(calls))
    r("""
    but <- \\(x, names) x[!names(x) %in% names]
    figures <- \\(result) lapply(but(result, c("warnings", "about")), but, "warnings")
    calls <- jsonlite::read_json(file.path(out, "calls.json"), TRUE, simplifyMatrix = FALSE)
    for (name in names(calls)) {
      frames <- lapply(c(calls[[name]][1], calls[[name]][[2]]), read.csv)
      result <- quietly(do.call(name, c(frames, calls[[name]][[3]])))
      again <- quietly(do.call(name, c(frames, result$about$options)))
      same <- all.equal(figures(again), figures(result), tolerance = 0)
      if (!isTRUE(same)) stop(name, ": ", same)
      columns <- lapply(Filter(is.data.frame, result), as.list)
      jsonlite::write_json(columns, file.path(out, name), digits = NA, na = "null")
    }
    """)
    for name, (first, tables, options) in zip(CALLS, calls.values(), strict=True):
        result = getattr(fertifit, name)(first, **tables, **options)
        from_r = json.loads((tmp_path / RENAMED.get(name, name)).read_text())
        assert list(from_r) == result.table_names, name
        for table in result.table_names[:-1]:
            expected = result.to_frame(table).drop(columns="warning_messages")
            assert list(from_r[table]) == list(expected), (name, table)
            for column, values in expected.select_dtypes("number").items():
                got = np.array(from_r[table][column], dtype=float)
                np.testing.assert_allclose(got, values, 1e-12, err_msg=f"{name} {table} {column}")


@pytest.mark.parametrize("locale", ["C.UTF-8", "C"])
def test_keys_come_back_as_the_callers_own(r, locale):
    r(
        r"""
    places <- data.frame(
      name = c("V\u00e4stra  G\u00f6taland ", "\uc11c\uc6b8", "=A1, \"x\"", "NA"),
      code = c("0114", "10", "007", "21"),
      number = c(100000, 2e6, 3, 4),
      size = factor(c("b", "a", "b", "c"), c("c", "b", "a", "none"), ordered = TRUE)
    )
    sent <- merge(places, data.frame(age = seq(15, 45, 5), rate = c(21, 67, 104, 96, 47, 11, 1)))
    sent$rate <- sent$rate + 0.123
    sent$date <- as.Date("2020-07-01")
    keys <- names(places)
    result <- quietly(fit_batch(sent, key_columns = keys, year_column = "date"))
    stopifnot(identical(result$summary[keys], places))
    stopifnot(identical(result$summary$date, sent$date[1:4]))
    stopifnot(result$indicators$name[1] == "tfr", result$indicators$name_key[1] == places$name[1])
    merged <- merge(sent, result$rates, by = c(keys, "age"))
    stopifnot(nrow(merged) == 28, abs(merged$observed - merged$rate / 1000) < 1e-12)

    one <- fit(sent, key_columns = keys, year_column = "date", select = list(number = 1e5))
    stopifnot(identical(one$summary$name, places$name[1]))
    one <- fit(sent, key_columns = keys, year_column = "date", select = c(name = places$name[2]))
    stopifnot(identical(one$summary$code, "10"))

    write.csv(sent[c("code", "age", "rate")], file <- file.path(out, "a.csv"), row.names = FALSE)
    stopifnot(identical(fit_batch(file)$summary$code, places$code))
    """,
        LC_ALL=locale,
    )


def test_rs_own_forms_of_a_table_give_the_same_rates(r):
    r("""
    long <- read.csv("history.csv")
    long <- long[long$year > 2021, c("year", "age", "rate")]
    wide <- tapply(long$rate, list(long$age, long$year), sum)
    forms <- list(
      wide, t(wide), xtabs(rate ~ age + year, long), data.frame(age = rownames(wide), wide),
      transform(long, age = factor(age), year = as.character(year))
    )
    expected <- fit_batch(long)$summary[c("year", "tfr")]
    options(OutDec = ",", scipen = -10, digits = 3)
    for (form in forms) {
      found <- fit_batch(form, confidence = 0.95)$summary
      stopifnot(found$year == 2022:2024 | found$year == c("2022", "2023", "2024"))
      stopifnot(identical(found$tfr, expected$tfr))
    }
    """)


def test_warnings_are_warnings_and_notes_are_not(r):
    printed = r("""
    heard <- list()
    result <- withCallingHandlers(smooth_areas("areas.csv"), fertifit_warning = \\(w) {
      heard[[w$code]] <<- w
      invokeRestart("muffleWarning")
    })
    stopifnot(identical(names(heard), "record_to_check"), "note" %in% result$warnings$severity)
    stopifnot(inherits(heard[[1]], "fertifit_record_to_check"))
    stopifnot(startsWith(conditionMessage(heard[[1]]), "Coast, 2021: "))
    print(result)

    regions <- read.csv("regions.csv")
    regions$births[regions$region == "Coast"] <- 0
    failed <- tryCatch(
      fit_batch(regions, model = "hadwiger", bootstrap = 0),
      fertifit_not_fitted = conditionMessage
    )
    stopifnot(startsWith(failed, "Coast: Every rate"))

    census <- quietly(fit_census("census.csv", select = list(district = "Capital")))
    stopifnot(tryCatch(split_ages(census), fertifit_fertility_falling = \\(w) TRUE))
    """)
    assert len(printed.splitlines()) < 30
    assert "Warnings: record_to_check" in printed
    assert "$to_check" in printed


def test_a_problem_is_an_error_with_its_remedy(r):
    r("""
    says(fit("regions.csv"), "`fit_batch()`")
    says(fit("rates.csv", modle = "gamma"), "Did you mean `model`?")
    says(fit("rates.csv", "gamma"), "by its name")
    says(fit("absent.csv"), "there is no file 'absent.csv'")
    says(fit(1:35), "must be a data frame")
    says(fit(), "`schedule`")
    says(fit_batch("regions.csv", select = character()), "`select` is empty")
    says(fit_batch("regions.csv", select = list(region = NULL)), "empty or missing")
    says(fit("rates.csv", model = NA), "`model` holds NA")
    says(split_ages(fit("rates.csv")), "census or of a split")
    problem <- refusal(fit("rates.csv", confidence = 2, bootstrap = -1))
    stopifnot(problem$status == 422)
    stopifnot(setequal(problem$faults$pointer, c("/confidence", "/bootstrap")))
    """)


def test_a_fits_parameters_can_be_held_and_evaluated(r):
    r("""
    held <- quietly(fit("rates.csv", model = "hadwiger", parameters = list(c = list(fixed = 30))))
    again <- quietly(fit("five_year.csv", model = "hadwiger", parameters = held$parameters))
    stopifnot(again$parameters$value[3] == 30, again$parameters$fixed == c(FALSE, FALSE, TRUE))
    curve <- evaluate(model = "hadwiger", parameters = held$parameters, rows = 15:49)
    stopifnot(all.equal(curve$rates$rate, held$rates$fitted))
    """)


def test_a_plot_has_a_line_for_each_area_with_its_own_interval(r):
    r("""
    drawn <- NULL
    trace("draw", quote(drawn <<- lines), where = asNamespace("fertifit"), print = FALSE)
    pdf(NULL)
    result <- quietly(project_regions("area_stocks.csv", history = "areas.csv", last_year = 2027))
    coast <- result$years[result$years$region == "Coast", ]
    plot(result)
    stopifnot(names(drawn) == unique(result$years$region), drawn$Coast$upper == coast$upper)
    plot(result, "tfr")
    stopifnot(drawn$Coast$value == coast$tfr, drawn$Coast$upper == coast$tfr_upper)
    plot(result, "mean_age")
    stopifnot(is.na(drawn$Coast$upper))
    plot(quietly(smooth_areas("areas.csv")), table = "summary")
    stopifnot(length(drawn) == 4, drawn$Coast$at == 2015:2024)
    says(plot(result, "none"), "one of its columns: births")
    says(plot(result, kind = "ranked"), "have no `kind`")
    census <- quietly(fit_census("census.csv"))
    plot(census, table = "ratios")
    stopifnot(drawn$Capital$value == subset(census$ratios, district == "Capital")$ratio)
    """)


def test_saving_gives_the_results_figures_and_never_another_or_over_an_input(r, tmp_path):
    r("""
    file.copy("regions.csv", input <- file.path(out, "input.csv"))
    result <- fit_batch(input, select = list(region = "Coast"))
    to_xlsx(result, file.path(out, "tables.xlsx"))
    to_html(fit_batch(read.csv(input)), file.path(out, "report.html"))
    write.csv(result$summary, file.path(out, "summary.csv"))
    says(to_xlsx(result, input), "was read from")
    says(to_html(result$rates, "a.html"), "whole result")
    says(to_html(result, file.path(out, "none", "a.html")), "no folder")
    saved <- serialize(fit(read.csv(input), select = "region=Coast"), NULL)
    stopifnot(length(grepRaw("Coast", saved)) > 0, !length(grepRaw("Islands", saved)))
    older <- result
    older$about$version <- "0.1.0"
    says(to_html(older, file.path(out, "a.html")), "no longer fertifit 0.1.0")
    cat("Coast,50,1,1000,x\\n", file = input, append = TRUE)
    says(to_xlsx(result, file.path(out, "tables.xlsx")), "have changed")
    """)
    saved = pd.read_excel(tmp_path / "tables.xlsx", "summary", engine="openpyxl")
    assert saved.tfr.tolist() == pytest.approx(pd.read_csv(tmp_path / "summary.csv").tfr.tolist())
    assert "Islands" in (tmp_path / "report.html").read_text(encoding="utf-8")
