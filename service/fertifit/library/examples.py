"""What the help of each function says beside its arguments, which come from the schemas."""

HELP = {
    "fit": """\
Returns:
    The fit. `summary()` reports it, `tfr` and `mean_age` are its main figures, and `params` its
    parameters. `to_frame()` gives the rates, `predict` those at other ages, and `plot` a chart.

Example:
    >>> import fertifit
    >>> rates = [0.012, 0.048, 0.101, 0.118, 0.061, 0.013, 0.001]
    >>> result = fertifit.fit(ages=range(15, 50, 5), rates=rates, width=5, model="gamma")
    >>> round(result.tfr, 1), result.converged
    (1.8, True)
""",
    "fit_batch": """\
Returns:
    `results`, in the order given. Each has a `fit`, or the `error` that stopped that schedule
    alone. `to_frame("summary")` has a row for each, and `to_frame("rates")` their rates.

Example:
    >>> import fertifit
    >>> batch = fertifit.fit_batch("examples/regions.csv", model="gamma", estimator="poisson")
    >>> [item.fit.label for item in batch.results[:2]]
    ['Capital', 'Coast']
""",
    "evaluate": """\
Returns:
    The rates in `rows`, and total fertility and other summaries in `indicators`. If you gave
    observed rates, `diagnostics` has the measures of fit.

Example:
    >>> import fertifit
    >>> values = {"a": 1, "b": 3, "c": 30}
    >>> curve = fertifit.evaluate(
    ...     model="hadwiger", parameters=values, ages=[30], age_definition="reached"
    ... )
    >>> round(curve.rows[0].rate, 6)
    0.1
""",
    "compare": """\
Returns:
    The `recommended` curve with its `reason`, the `best_parametric` one, every fit in
    `ranking`, and the test for an `early_hump`.

Example:
    >>> import fertifit
    >>> models = ["gamma", "peristera_kostaki_2"]
    >>> fertifit.compare("examples/rates.csv", models=models).recommended
    'peristera_kostaki_2'
""",
    "split": """\
Returns:
    The rates at single ages in `rows`, each with its interval.

Example:
    >>> import fertifit
    >>> rates = [0.012, 0.048, 0.101, 0.118, 0.061, 0.013, 0.001]
    >>> single = fertifit.split(ages=range(15, 50, 5), rates=rates, width=5)
    >>> len(single.rows), round(single.tfr, 2)
    (35, 1.77)
""",
    "split_batch": """\
Returns:
    `results`, in the order given. Each has a `split`, or the `error` that stopped that schedule
    alone. `to_frame()` has the rates of them all.

Example:
    >>> import fertifit
    >>> rates = [[12, 48, 101, 118, 61, 13, 1], [24, 96, 202, 236, 122, 26, 2]]
    >>> batch = fertifit.split_batch(range(15, 50, 5), rates, width=5, unit="per_1000")
    >>> batch.tfr.round(2).tolist()
    [1.77, 3.54]
""",
    "smooth": """\
Returns:
    The smoothed schedules in `results`, in the order given, and the doubtful records in
    `to_check`. `to_frame()` has all the rates, and `to_frame("to_check")` lists those records.

Example:
    >>> import fertifit
    >>> result = fertifit.smooth("examples/areas.csv")
    >>> result.areas, result.results[result.to_check[0].index].label
    (4, 'Coast, 2021')
""",
    "project_births": """\
Returns:
    The births and rates of each of the `years`, what their `intervals` cover, and any
    `scenarios` and `backtest`.

Example:
    >>> import fertifit
    >>> women = [{"year": 2030, "age": age, "women": 1000} for age in range(15, 50)]
    >>> assumed = [{"year": 2030, "tfr": 1.6, "mean_age": 30.5}]
    >>> round(fertifit.project_births(population=women, assumptions=assumed).years[0].births)
    1600
""",
    "project_regions": """\
Returns:
    The births and rates by year of each of the `regions` and of their `total`. Any variants are
    in `scenarios`.

Example:
    >>> import fertifit
    >>> result = fertifit.project_regions(
    ...     "examples/area_stocks.csv", history="examples/areas.csv", last_year=2035
    ... )
    >>> births = sum(region.years[-1].births for region in result.regions)
    >>> round(births - result.total.years[-1].births)
    0
""",
    "complete_cohorts": """\
Returns:
    `cohorts`, oldest first, each with its `completed_fertility`, an interval, and its rates by
    age.

Example:
    >>> import fertifit
    >>> result = fertifit.complete_cohorts("examples/history.csv", first_cohort=1990)
    >>> cohort = result.cohorts[0]
    >>> cohort.last_observed_age, cohort.completed_fertility > cohort.observed_fertility
    (34, True)
""",
    "fit_census": """\
Returns:
    For each schedule in `results`: its adjusted `tfr` with an interval, its adjusted rates in
    `rows`, and its P/F `ratios`.

Example:
    >>> import fertifit
    >>> result = fertifit.fit_census("examples/census.csv", select="district=Highlands")
    >>> [round(each.adjustment, 1) for each in result.results]
    [1.3]
""",
    "fit_marital_duration": """\
Returns:
    The `levels`, `age_pattern` and `control` parameters, the fitted `rows`, and `implied_rates`
    by age.

Example:
    >>> import fertifit
    >>> from math import exp
    >>> rows = [
    ...     {"age": age, "width": 5, "duration": years, "rate": level * exp(-0.08 * years)}
    ...     for age, level in [(20, 0.46), (25, 0.43), (30, 0.39)]
    ...     for years in range(1, 8)
    ... ]
    >>> round(fertifit.fit_marital_duration(rows=rows).control[0].value, 3)
    -0.08
""",
    "read_table": """\
Returns:
    The `schedules`, with rates per woman, the `reading` that says what was guessed, and
    `warnings`.

Example:
    >>> import fertifit
    >>> table = fertifit.read_table("examples/history.csv", select=["year=2010..2012"])
    >>> [schedule.year for schedule in table.schedules]
    [2010, 2011, 2012]
""",
    "read_population": """\
Returns:
    One row for each year and age group.

Example:
    >>> import fertifit
    >>> fertifit.read_population(b"year,age,women\\n2030,15-49,35000\\n")
    [PopulationRow(year=2030, age=15, women=35000.0, width=35, scenario=None)]
""",
}
