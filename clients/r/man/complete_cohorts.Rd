% `make openapi` writes this from the list of operations.
\name{complete_cohorts}
\alias{complete_cohorts}
\title{Forecast the completed fertility of cohorts}
\description{
Forecast the completed fertility of cohorts that are still of childbearing age.

Give period rates for past years, or the cohorts' own rates so far. The observed rates are kept,
and those at the remaining ages are forecast.
}
\usage{
complete_cohorts(history = NULL, ..., cohorts = NULL, exposure = NULL, recode = NULL,
  layout = NULL, method = NULL, model = NULL, cohort_rule = NULL, first_cohort = NULL,
  last_cohort = NULL, confidence = NULL)
}
\arguments{
\item{history}{Past fertility by age and calendar year, from which the cohorts are assembled. Give this or \verb{cohorts}. A data frame or a file's path.}
\item{\dots}{The \link{reading_options}, such as \verb{select} and \verb{age_definition}.}
\item{cohorts}{Fertility by age and year of birth, up to the last age at which each cohort was observed. Give this in place of period rates. A data frame or a file's path.}
\item{exposure}{A separate table of the women (or woman-years) by age, for a table of births that does not include them. The two are matched by age, year and any other keys. A data frame or a file's path.}
\item{recode}{A table that merges or splits areas whose boundaries changed. Its columns are \verb{from} (the old area), \verb{to} (the new area) and, for a split, \verb{share}. It is applied to both the births and the women. A data frame or a file's path. In R a named vector will do, as \verb{c(Dunmore = "Elmstead")}.}
\item{layout}{A layout saved from reading an earlier file of the same kind. The new file is read in the same way, and is refused if its columns, unit or definition of age have changed. Give the path of its JSON file, or the \verb{layout} from \verb{fertifit_read()}.}
\item{method}{How to forecast the ages that a cohort has not yet reached. \verb{damped_trend}, the default, forecasts the period rates as \code{\link{project_births}} does. \verb{five_year_extrapolation} continues each age's trend of the last five years for five more. \verb{frozen_rates} keeps the latest rate at each age. \verb{gompertz} fits a Gompertz curve to the cohort's cumulated rates, and \verb{curve} fits the curve that \verb{model} names.}
\item{model}{A curve to fit to each cohort's own rates; \code{\link{models}} lists them. Naming one selects the method \verb{curve}, which is usually less accurate than the default.}
\item{cohort_rule}{How period rates by completed age are assigned to cohorts. With \verb{diagonal}, the cohort of 1990 at age 30 takes the rate of 2020. With \verb{two_years}, it takes the mean of 2020 and 2021, the two years in which those women were aged 30. The default is \verb{"diagonal"}.}
\item{first_cohort}{The year of birth of the oldest cohort to report. By default, the oldest that the data allow. Older cohorts are still used in the forecast.}
\item{last_cohort}{The year of birth of the youngest cohort to report. By default, the youngest that the data allow.}
\item{confidence}{The confidence level of every interval, from 0.5 to 0.9999. The default is \verb{0.95}.}
}
\value{
A \link{fertifit_result}. Its table \verb{cohorts} has each cohort's completed fertility with an interval, and \verb{rates} has its rates by age.
}
\examples{
\dontshow{if (fertifit_running()) withAutoprint(\{ # examplesIf}
result <- complete_cohorts(fertifit_example("history.csv"), last_cohort = 1995)
plot(result)
\dontshow{\}) # examplesIf}
}
