% `make openapi` writes this from the list of operations.
\name{compare}
\alias{compare}
\title{Compare how well curves fit a schedule, and recommend one}
\description{
Fit several curves to one schedule, rank them, and recommend one.

The result has each curve's fit and score, the reason for the recommendation, and a test for a
separate hump of fertility among young mothers.
}
\usage{
compare(schedule = NULL, ..., exposure = NULL, recode = NULL, layout = NULL,
  models = NULL, estimator = NULL, criterion = NULL, cross_validation = NULL,
  bootstrap = NULL, confidence = NULL, errors = NULL, seed = NULL)
}
\arguments{
\item{schedule}{The observed fertility by age, to which every curve is fitted. A data frame or a file's path.}
\item{\dots}{The \link{reading_options}, such as \verb{select} and \verb{age_definition}.}
\item{exposure}{A separate table of the women (or woman-years) by age, for a table of births that does not include them. The two are matched by age, year and any other keys. A data frame or a file's path.}
\item{recode}{A table that merges or splits areas whose boundaries changed. Its columns are \verb{from} (the old area), \verb{to} (the new area) and, for a split, \verb{share}. It is applied to both the births and the women. A data frame or a file's path. In R a named vector will do, as \verb{c(Dunmore = "Elmstead")}.}
\item{layout}{A layout saved from reading an earlier file of the same kind. The new file is read in the same way, and is refused if its columns, unit or definition of age have changed. Give the path of its JSON file, or the \verb{layout} from \verb{fertifit_read()}.}
\item{models}{The curves to compare. By default, all that \code{\link{models}} lists.}
\item{estimator}{The method of fitting every curve; \code{\link{models}} explains each. The choices are \verb{"least_squares"}, \verb{"weighted_least_squares"}, \verb{"minimum_chi_square"}, \verb{"poisson"}, \verb{"moments"}, \verb{"four_moments"}, \verb{"mean_and_mode"}, \verb{"mode_and_peak"}, \verb{"selected_points"}, \verb{"coale_trussell_matching"}. The default is \verb{"least_squares"}.}
\item{criterion}{The score that ranks the curves. 'aic' is Akaike's information criterion, 'aicc' the same corrected for few rows, and 'bic' the Bayesian criterion. 'cross_validation' is the error of predicting each row from the other rows. The choices are \verb{"aicc"}, \verb{"aic"}, \verb{"bic"}, \verb{"cross_validation"}. The default is \verb{"aicc"}.}
\item{cross_validation}{Also report each curve's cross-validation error when another criterion ranks the curves. This takes longer, since each curve is refitted once for each row. The default is \verb{FALSE}.}
\item{bootstrap}{A bootstrap for every curve's intervals. By default there is none, and the intervals are asymptotic. A named list with \verb{replicates}, \verb{seed}. One number stands for \verb{replicates}.}
\item{confidence}{The confidence level of every interval, from 0.5 to 0.9999. The default is \verb{0.95}.}
\item{errors}{Whether intervals allow for each curve's misfit, as well as for sampling error. \verb{auto} widens the intervals of the rates and of indicators such as total fertility. \verb{sampling} widens nothing, as if the curve were the true one. \verb{misfit} also widens standard errors and the parameters' intervals. The default is \verb{"auto"}.}
\item{seed}{The seed of the random numbers. The same seed gives the same result. The default is \verb{0}.}
}
\value{
A \link{fertifit_result}. Its table \verb{ranking} has a row for each curve, and \verb{verdict} names the one that is recommended.
}
\examples{
\dontshow{if (fertifit_running()) withAutoprint(\{ # examplesIf}
result <- compare(fertifit_example("rates.csv"), models = c("gamma", "hadwiger", "peristera_kostaki_2"))
result$verdict$recommended
plot(result)
\dontshow{\}) # examplesIf}
}
