% `make openapi` writes this from the list of operations.
\name{fit_marital_duration}
\alias{fit_marital_duration}
\title{Fit marital fertility by age and duration of marriage}
\description{
Fit Page's model of marital fertility by age and duration of marriage.

The model gives each rate as the product of a level for the year, a pattern by age, and an
exponential decline with duration of marriage. Each row of the data needs an age, a duration,
and either a rate or births with exposure.
}
\usage{
fit_marital_duration(rows = NULL, ..., unit = NULL, age_pattern = NULL, control = NULL,
  cohort_width = NULL, allowance = NULL, reference_duration = NULL, confidence = NULL)
}
\arguments{
\item{rows}{The married women's fertility: one row for each age, duration of marriage and year. A data frame or a file's path, with \verb{age}, \verb{width}, \verb{duration}, \verb{duration_width}, \verb{year}, \verb{rate}, \verb{births}, \verb{exposure}.}
\item{\dots}{Not used.}
\item{unit}{The unit of the rates in the table. The choices are \verb{"per_woman"}, \verb{"per_1000"}. The default is \verb{"per_woman"}.}
\item{age_pattern}{Whether the age pattern is \verb{estimated} from the table, or fixed at Coale and Trussell's schedule of \verb{natural} fertility. The default is \verb{"estimated"}.}
\item{control}{The control parameter says how fast fertility falls with duration of marriage. \verb{by_cohort} estimates one for each marriage cohort, and \verb{common} one for all. By default \verb{by_cohort} if the table has several years, and otherwise \verb{common}.}
\item{cohort_width}{The number of consecutive marriage cohorts that share one control parameter. Raise it if single cohorts have too few data. The default is \verb{1}.}
\item{allowance}{The amount added to the log rate in the first year of marriage, to allow for births conceived before marriage. By default it is estimated. Page (1977) used 0.3.}
\item{reference_duration}{The duration of marriage, in years, to which the estimated levels refer. The default is \verb{2}.}
\item{confidence}{The confidence level of every interval, from 0.5 to 0.9999. The default is \verb{0.95}.}
}
\value{
A \link{fertifit_result}. Its tables \verb{levels}, \verb{age_pattern} and \verb{control} have the parameters, and \verb{rates} has the fitted rates.
}
\examples{
\dontshow{if (fertifit_running()) withAutoprint(\{ # examplesIf}
rows <- expand.grid(age = c(20, 25, 30), width = 5, duration = 1:7)
rows$rate <- (0.6 - 0.007 * rows$age) * exp(-0.08 * rows$duration)
fit_marital_duration(rows)$control
\dontshow{\}) # examplesIf}
}
