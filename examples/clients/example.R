# Call fertifit through the R client of openapi-generator. The rates are made up.
library(fertifitclient)
options(digits = 15)

api <- DefaultApi$new(ApiClient$new(base_path = commandArgs(trailingOnly = TRUE)[1]))
rates <- c(0.021, 0.067, 0.104, 0.096, 0.047, 0.011, 0.0007)
ages <- seq(15, 45, by = 5)
schedule_of <- function(rates) {
  Schedule$new(rows = Map(function(age, rate) Row$new(age, width = 5, rate = rate), ages, rates))
}
schedule <- schedule_of(rates)

fitted <- api$Fit(FitRequest$new(schedule, model = "hadwiger"))
cat("tfr:", Find(function(each) each$name == "tfr", fitted$indicators)$value, "\n")

cat("default:", api$Fit(FitRequest$new(schedule, estimator = NULL))$model, "\n")
cat("best formula:", api$Fit(FitRequest$new(schedule, model = "best_parametric"))$model, "\n")

parameters <- lapply(fitted$parameters, function(p) ParameterValue$new(p$name, p$value))
curve <- api$Evaluate(EvaluateRequest$new("hadwiger", parameters, rows = list(AgeGroup$new(30))))
cat("rate at 30:", curve$rows[[1]]$rate, "\n")

verdict <- api$Compare(CompareRequest$new(schedule))
cat("recommended:", verdict$recommended, "\n")

north <- Schedule$new(schedule$rows, keys = list(Key$new("region", "North")))
fits <- api$FitBatch(FitBatchRequest$new(list(north)))$results
splits <- api$SplitBatch(SplitBatchRequest$new(list(north)))$results
cat("keys:", fits[[1]]$fit$keys[[1]]$value, splits[[1]]$split$keys[[1]]$value, "\n")

women <- lapply(ages, function(age) PopulationRow$new(2030, age, women = 100000, width = 5))
projection <- api$ProjectBirths(ProjectBirthsRequest$new(women, base = schedule))
cat("births:", projection$years[[1]]$births, "\n")

refusal <- api$Fit(FitRequest$new(schedule_of(replace(rates, 3, -0.1)), model = "hadwiger"))
problem <- Problem$new()$fromJSONString(refusal$response$response_as_text())
cat("error:", problem$status, problem$errors[[1]]$pointer, "\n")
