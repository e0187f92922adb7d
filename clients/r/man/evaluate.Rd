% `make openapi` writes this from the list of operations.
\name{evaluate}
\alias{evaluate}
\title{Compute the rates of a curve with known parameters}
\description{
Compute the rates of a curve whose parameters you know.

Use it for published parameters, or to get a fitted curve's rates at other ages. Given observed
rates too, it also measures how closely the curve follows them.
}
\usage{
evaluate(schedule = NULL, ..., standard_population = NULL, standard_schedule = NULL,
  rows = NULL, exposure = NULL, recode = NULL, layout = NULL, reproduction = NULL,
  standard = NULL, knot_spacing = NULL, model = NULL, parameters = NULL,
  age_definition = NULL)
}
\arguments{
\item{schedule}{Observed rates to compare the curve with. The curve's rates are then computed for the same age groups, so leave out \verb{rows}. A data frame or a file's path.}
\item{\dots}{The \link{reading_options}, such as \verb{select} and \verb{age_definition}.}
\item{standard_population}{A standard population of women by age. It adds Murphy and Nagnur's net and gross error to the diagnostics: the curve's error in the births that these women would have. A data frame or a file's path, with \verb{age}, \verb{width}, \verb{women}.}
\item{standard_schedule}{A standard schedule of your own, such as the nation's. Smoothed rates are drawn towards its age pattern, which helps a small area. A relational curve or \verb{topals} uses it in place of the published standard. A data frame or a file's path.}
\item{rows}{The age groups to compute rates for. By default, single ages from 15 to 49. A data frame or a file's path, with \verb{age}, \verb{width}.}
\item{exposure}{A separate table of the women (or woman-years) by age, for a table of births that does not include them. The two are matched by age, year and any other keys. A data frame or a file's path.}
\item{recode}{A table that merges or splits areas whose boundaries changed. Its columns are \verb{from} (the old area), \verb{to} (the new area) and, for a split, \verb{share}. It is applied to both the births and the women. A data frame or a file's path. In R a named vector will do, as \verb{c(Dunmore = "Elmstead")}.}
\item{layout}{A layout saved from reading an earlier file of the same kind. The new file is read in the same way, and is refused if its columns, unit or definition of age have changed. Give the path of its JSON file, or the \verb{layout} from \verb{fertifit_read()}.}
\item{reproduction}{The share of girls among births, and optionally their survival. These add the gross and net reproduction rates to the indicators. A named list with \verb{share_of_girls}, \verb{survival}.}
\item{standard}{The published standard schedule that \verb{relational_gompertz}, \verb{relational_logit} or \verb{topals} starts from. By default \verb{booth}, and \verb{zaba} for \verb{topals}.}
\item{knot_spacing}{The years of age between the knots of the spline in \verb{p_spline} (by default 2.5) or \verb{topals} (by default 5). Closer knots let the curve follow finer detail.}
\item{model}{The curve, such as \verb{hadwiger}; \code{\link{models}} lists them.}
\item{parameters}{The value of each of the curve's parameters. Some curves can instead be given by their \verb{total}, \verb{mode}, \verb{mean} and \verb{variance}; \code{\link{models}} says which. In R, give a named vector as \verb{c(a = 1, c = 29)}, or the table \verb{parameters} of a fit. To hold one in a fit, write \verb{list(c = list(fixed = 29))}.}
\item{age_definition}{How the ages are defined. \verb{completed} is age at last birthday. \verb{reached} is the calendar year minus the year of birth. The default is \verb{"completed"}.}
}
\value{
A \link{fertifit_result}. Its table \verb{rates} has the curve's rates, and \verb{indicators} its total fertility and mean age.
}
\examples{
\dontshow{if (fertifit_running()) withAutoprint(\{ # examplesIf}
evaluate(model = "hadwiger", parameters = c(a = 1, b = 3.5, c = 29), rows = 20:40)
\dontshow{\}) # examplesIf}
}
