% `make openapi` writes this from the list of operations.
\name{fit}
\alias{fit}
\title{Smooth fertility rates by age, or fit a curve to them}
\description{
Smooth one population's fertility rates by age, or fit a curve to them.

By default the rates are smoothed without a formula. Name a \verb{model} to fit a published curve and
get its parameters. The result has the rates, total fertility and mean age with their intervals,
and measures of fit.
}
\usage{
fit(schedule = NULL, ..., standard_population = NULL, standard_schedule = NULL,
  weight_matrix = NULL, selected_ages = NULL, exposure = NULL, recode = NULL,
  layout = NULL, reproduction = NULL, standard = NULL, knot_spacing = NULL,
  model = NULL, estimator = NULL, parameters = NULL, bootstrap = NULL,
  confidence = NULL, errors = NULL, cumulative = NULL, smoothing = NULL,
  modal_age = NULL, seed = NULL)
}
\arguments{
\item{schedule}{The observed fertility by age: rates, or births and women. A data frame or a file's path.}
\item{\dots}{The \link{reading_options}, such as \verb{select} and \verb{age_definition}.}
\item{standard_population}{A standard population of women by age. It adds Murphy and Nagnur's net and gross error to the diagnostics: the curve's error in the births that these women would have. A data frame or a file's path, with \verb{age}, \verb{width}, \verb{women}.}
\item{standard_schedule}{A standard schedule of your own, such as the nation's. Smoothed rates are drawn towards its age pattern, which helps a small area. A relational curve or \verb{topals} uses it in place of the published standard. A data frame or a file's path.}
\item{weight_matrix}{A full matrix of weights for the estimator \verb{weighted_least_squares}, for errors that are correlated between ages. A data frame or a file's path, with \verb{row_age}, \verb{column_age}, \verb{value}.}
\item{selected_ages}{The three exact ages at which the estimator \verb{selected_points} matches cumulated fertility. By default, the ends of the age groups nearest to 25, 35 and 45. A data frame or a file's path, with \verb{age}.}
\item{exposure}{A separate table of the women (or woman-years) by age, for a table of births that does not include them. The two are matched by age, year and any other keys. A data frame or a file's path.}
\item{recode}{A table that merges or splits areas whose boundaries changed. Its columns are \verb{from} (the old area), \verb{to} (the new area) and, for a split, \verb{share}. It is applied to both the births and the women. A data frame or a file's path. In R a named vector will do, as \verb{c(Dunmore = "Elmstead")}.}
\item{layout}{A layout saved from reading an earlier file of the same kind. The new file is read in the same way, and is refused if its columns, unit or definition of age have changed. Give the path of its JSON file, or the \verb{layout} from \verb{fertifit_read()}.}
\item{reproduction}{The share of girls among births, and optionally their survival. These add the gross and net reproduction rates to the indicators. A named list with \verb{share_of_girls}, \verb{survival}.}
\item{standard}{The published standard schedule that \verb{relational_gompertz}, \verb{relational_logit} or \verb{topals} starts from. By default \verb{booth}, and \verb{zaba} for \verb{topals}.}
\item{knot_spacing}{The years of age between the knots of the spline in \verb{p_spline} (by default 2.5) or \verb{topals} (by default 5). Closer knots let the curve follow finer detail.}
\item{model}{The curve to fit, such as \verb{hadwiger}; \code{\link{models}} lists them. \verb{best_parametric} chooses the published formula that fits best, and uses one formula for all schedules. By default the rates are smoothed without a formula (\verb{empirical_prior}).}
\item{estimator}{The method of fitting; \code{\link{models}} explains each. By default \verb{poisson} for smoothed rates, and \verb{least_squares} for any other curve. If you choose an estimator other than \verb{poisson} and name no \verb{model}, you get the curve that fits best by that estimator, and not smoothed rates. The choices are \verb{"least_squares"}, \verb{"weighted_least_squares"}, \verb{"minimum_chi_square"}, \verb{"poisson"}, \verb{"moments"}, \verb{"four_moments"}, \verb{"mean_and_mode"}, \verb{"mode_and_peak"}, \verb{"selected_points"}, \verb{"coale_trussell_matching"}.}
\item{parameters}{Starting values, fixed values or bounds for some of the curve's parameters. A fit needs none of these. In R, give a named vector as \verb{c(a = 1, c = 29)}, or the table \verb{parameters} of a fit. To hold one in a fit, write \verb{list(c = list(fixed = 29))}.}
\item{bootstrap}{The bootstrap from which the intervals are computed, by default with 200 replicates. With 0 replicates, the intervals are asymptotic. A named list with \verb{replicates}, \verb{seed}. One number stands for \verb{replicates}.}
\item{confidence}{The confidence level of every interval, from 0.5 to 0.9999. The default is \verb{0.95}.}
\item{errors}{Whether intervals allow for the misfit of a named curve, as well as for sampling error. \verb{auto} widens the intervals of the rates and of indicators such as total fertility. \verb{sampling} widens nothing, as if the curve were the true one. \verb{misfit} also widens standard errors and the parameters' intervals. The estimates do not change. The default is \verb{"auto"}.}
\item{cumulative}{Fit by \verb{least_squares} to cumulated fertility, and not to the rates, as studies of the Gompertz curve do. The default is \verb{FALSE}.}
\item{smoothing}{The weight of the roughness penalty in \verb{p_spline} or \verb{topals}. A larger weight gives a smoother curve. By default it is estimated from the data.}
\item{modal_age}{The modal age for the estimators \verb{mean_and_mode} and \verb{mode_and_peak} to match. By default it is read from the highest observed rates, which chance can move.}
\item{seed}{The seed of the random numbers. The same seed gives the same result. The default is \verb{0}.}
}
\value{
A \link{fertifit_result}. Its table \verb{rates} has the observed and fitted rates, \verb{summary} has total fertility and mean age, and \verb{parameters} has those of the curve.
}
\examples{
\dontshow{if (fertifit_running()) withAutoprint(\{ # examplesIf}
result <- fit(fertifit_example("rates.csv"))
result
plot(result)

fit(fertifit_example("rates.csv"), model = "hadwiger")$parameters
\dontshow{\}) # examplesIf}
}
