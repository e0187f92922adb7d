# `make openapi` writes this from the list of operations.
# A table's entry is the column that a vector of bare numbers fills, if any.

OPERATIONS <- list(
  fit = list(
    route = "fit", main = "schedule",
    tables = c(standard_population = "age", standard_schedule = "", weight_matrix = "row_age", selected_ages = "age", schedule = "", exposure = "", recode = "", layout = "")
  ),
  fit_batch = list(
    route = "fit-batch", main = "schedules",
    tables = c(standard_population = "age", standard_schedule = "", weight_matrix = "row_age", selected_ages = "age", schedules = "", exposure = "", recode = "", layout = "")
  ),
  evaluate = list(
    route = "evaluate", main = "schedule",
    tables = c(standard_population = "age", standard_schedule = "", rows = "age", schedule = "", exposure = "", recode = "", layout = "")
  ),
  compare = list(
    route = "compare", main = "schedule",
    tables = c(schedule = "", exposure = "", recode = "", layout = "")
  ),
  split_ages = list(
    route = "split", main = "schedule",
    tables = c(schedule = "", exposure = "", recode = "", layout = "")
  ),
  split_batch = list(
    route = "split-batch", main = "schedules",
    tables = c(schedules = "", exposure = "", recode = "", layout = "")
  ),
  smooth_areas = list(
    route = "smooth", main = "schedules",
    tables = c(schedules = "", exposure = "", recode = "", layout = "")
  ),
  project_births = list(
    route = "project-births", main = "population",
    tables = c(population = "year", survival = "age", base = "", history = "", assumptions = "year", rates = "", total_births = "year", cohort_assumptions = "cohort", parameters = "year", exposure = "", recode = "", layout = "", population_layout = "")
  ),
  project_regions = list(
    route = "project-regions", main = "population",
    tables = c(survival = "age", assumptions = "year", rates = "", total_births = "year", population = "", history = "", exposure = "", recode = "", layout = "", population_layout = "")
  ),
  complete_cohorts = list(
    route = "complete-cohorts", main = "history",
    tables = c(history = "", cohorts = "", exposure = "", recode = "", layout = "")
  ),
  fit_census = list(
    route = "fit-census", main = "schedules",
    tables = c(schedules = "", exposure = "", recode = "", layout = "")
  ),
  fit_marital_duration = list(
    route = "fit-marital-duration", main = "rows",
    tables = c(rows = "age")
  ),
  read_table = list(
    route = "read-table", main = "file",
    tables = c(file = "", exposure = "", recode = "", layout = "")
  )
)

fit <- function(schedule = NULL, ..., standard_population = NULL,
  standard_schedule = NULL, weight_matrix = NULL, selected_ages = NULL, exposure = NULL,
  recode = NULL, layout = NULL, reproduction = NULL, standard = NULL,
  knot_spacing = NULL, model = NULL, estimator = NULL, parameters = NULL,
  bootstrap = NULL, confidence = NULL, errors = NULL, cumulative = NULL,
  smoothing = NULL, modal_age = NULL, seed = NULL) {
  perform("fit", c(as.list(environment()), list(...)))
}

fit_batch <- function(schedules = NULL, ..., standard_population = NULL,
  standard_schedule = NULL, weight_matrix = NULL, selected_ages = NULL, exposure = NULL,
  recode = NULL, layout = NULL, reproduction = NULL, standard = NULL,
  knot_spacing = NULL, model = NULL, estimator = NULL, parameters = NULL,
  bootstrap = NULL, confidence = NULL, errors = NULL, cumulative = NULL,
  smoothing = NULL, modal_age = NULL, borrow_strength = NULL, seed = NULL) {
  perform("fit_batch", c(as.list(environment()), list(...)))
}

evaluate <- function(schedule = NULL, ..., standard_population = NULL,
  standard_schedule = NULL, rows = NULL, exposure = NULL, recode = NULL, layout = NULL,
  reproduction = NULL, standard = NULL, knot_spacing = NULL, model = NULL,
  parameters = NULL, age_definition = NULL) {
  perform("evaluate", c(as.list(environment()), list(...)))
}

compare <- function(schedule = NULL, ..., exposure = NULL, recode = NULL, layout = NULL,
  models = NULL, estimator = NULL, criterion = NULL, cross_validation = NULL,
  bootstrap = NULL, confidence = NULL, errors = NULL, seed = NULL) {
  perform("compare", c(as.list(environment()), list(...)))
}

split_ages <- function(schedule = NULL, ..., exposure = NULL, recode = NULL,
  layout = NULL, method = NULL, model = NULL, output_age_definition = NULL,
  open_first_group = NULL, open_last_group = NULL, confidence = NULL) {
  perform("split_ages", c(as.list(environment()), list(...)))
}

split_batch <- function(schedules = NULL, ..., exposure = NULL, recode = NULL,
  layout = NULL, method = NULL, model = NULL, output_age_definition = NULL,
  open_first_group = NULL, open_last_group = NULL, confidence = NULL) {
  perform("split_batch", c(as.list(environment()), list(...)))
}

smooth_areas <- function(schedules = NULL, ..., exposure = NULL, recode = NULL,
  layout = NULL, keep_births = NULL, keep_area_births = NULL, rate_width = NULL,
  confidence = NULL) {
  perform("smooth_areas", c(as.list(environment()), list(...)))
}

project_births <- function(population = NULL, ..., survival = NULL, base = NULL,
  history = NULL, assumptions = NULL, rates = NULL, total_births = NULL,
  cohort_assumptions = NULL, parameters = NULL, exposure = NULL, recode = NULL,
  layout = NULL, population_layout = NULL, population_keys = NULL, last_year = NULL,
  migration = NULL, population_date = NULL, population_age_definition = NULL,
  long_run_tfr = NULL, scenarios = NULL, model = NULL, estimator = NULL,
  age_span = NULL, translation = NULL, rate_width = NULL, period_years = NULL,
  sex_ratio = NULL, confidence = NULL, bootstrap = NULL, backtest = NULL,
  trajectories = NULL, seed = NULL) {
  perform("project_births", c(as.list(environment()), list(...)))
}

project_regions <- function(population = NULL, ..., survival = NULL, assumptions = NULL,
  rates = NULL, total_births = NULL, history = NULL, exposure = NULL, recode = NULL,
  layout = NULL, population_layout = NULL, regions = NULL, groups = NULL,
  last_year = NULL, migration = NULL, population_date = NULL,
  population_age_definition = NULL, long_run_tfr = NULL, scenarios = NULL,
  rate_width = NULL, period_years = NULL, sex_ratio = NULL, confidence = NULL) {
  perform("project_regions", c(as.list(environment()), list(...)))
}

complete_cohorts <- function(history = NULL, ..., cohorts = NULL, exposure = NULL,
  recode = NULL, layout = NULL, method = NULL, model = NULL, cohort_rule = NULL,
  first_cohort = NULL, last_cohort = NULL, confidence = NULL) {
  perform("complete_cohorts", c(as.list(environment()), list(...)))
}

fit_census <- function(schedules = NULL, ..., exposure = NULL, recode = NULL,
  layout = NULL, method = NULL, parity_ages = NULL, rate_ages = NULL,
  recall_months = NULL, borrow_strength = NULL, confidence = NULL) {
  perform("fit_census", c(as.list(environment()), list(...)))
}

fit_marital_duration <- function(rows = NULL, ..., unit = NULL, age_pattern = NULL,
  control = NULL, cohort_width = NULL, allowance = NULL, reference_duration = NULL,
  confidence = NULL) {
  perform("fit_marital_duration", c(as.list(environment()), list(...)))
}

read_table <- function(file = NULL, ..., exposure = NULL, recode = NULL, layout = NULL) {
  perform("read_table", c(as.list(environment()), list(...)))
}
