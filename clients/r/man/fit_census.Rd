% `make openapi` writes this from the list of operations.
\name{fit_census}
\alias{fit_census}
\title{Adjust a census's recent births, using the children ever born}
\description{
Adjust the recent births that a census reports, using the children ever born.

Recent births are often under-reported or over-reported. The P/F ratio method, or the relational
Gompertz model, takes the age pattern from the recent births and the level from the women's mean
parities. It handles one area or many.
}
\usage{
fit_census(schedules = NULL, ..., exposure = NULL, recode = NULL, layout = NULL,
  method = NULL, parity_ages = NULL, rate_ages = NULL, recall_months = NULL,
  borrow_strength = NULL, confidence = NULL)
}
\arguments{
\item{schedules}{The census figures of each area, by the women's age at the census, whatever \verb{age_definition} says. Each row gives the recent births and the women, or a rate, and also \verb{children_ever_born} or \verb{mean_parity}. A data frame or a file's path.}
\item{\dots}{The \link{reading_options}, such as \verb{select} and \verb{age_definition}.}
\item{exposure}{A separate table of the women (or woman-years) by age, for a table of births that does not include them. The two are matched by age, year and any other keys. A data frame or a file's path.}
\item{recode}{A table that merges or splits areas whose boundaries changed. Its columns are \verb{from} (the old area), \verb{to} (the new area) and, for a split, \verb{share}. It is applied to both the births and the women. A data frame or a file's path. In R a named vector will do, as \verb{c(Dunmore = "Elmstead")}.}
\item{layout}{A layout saved from reading an earlier file of the same kind. The new file is read in the same way, and is refused if its columns, unit or definition of age have changed. Give the path of its JSON file, or the \verb{layout} from \verb{fertifit_read()}.}
\item{method}{\verb{pf_ratio} is Brass's method: it scales the reported rates by the ratios of the mean parities (P) to the parities that those rates imply (F). \verb{relational_gompertz} fits one curve, taking its shape from the rates and its level from the parities. The default is \verb{"pf_ratio"}.}
\item{parity_ages}{The five-year groups whose parities set the level of fertility, with equal weights. Name each by its first age, from 20 to 45: 20 stands for 20-24. By default all groups are used, weighted to give the smallest expected error.}
\item{rate_ages}{For \verb{relational_gompertz}: the five-year groups whose rates set the curve's shape. Name each by its first age, from 15 to 45. By default all groups are used.}
\item{recall_months}{The length in months of the period before the census for which births were reported. Counts of births, but not rates, are scaled to one year, and the mothers' ages are moved back by half of the period. By default 12, or what the file's header says. Give 0 for a year's registered births, which are by age at the birth.}
\item{borrow_strength}{Draw the P/F ratios of an area with few women towards those of the other areas in the same year. This is on by default; turn it off to adjust each area by its own figures alone. The default is \verb{TRUE}.}
\item{confidence}{The confidence level of every interval, from 0.5 to 0.9999. The default is \verb{0.95}.}
}
\value{
A \link{fertifit_result}. Its table \verb{summary} has the reported and adjusted total fertility, \verb{ratios} the P/F ratios, and \verb{rates} the adjusted rates. The whole result can be the \verb{base} or the \verb{history} of a projection.
}
\examples{
\dontshow{if (fertifit_running()) withAutoprint(\{ # examplesIf}
result <- fit_census(fertifit_example("census.csv"))
result$summary[c("district", "tfr_observed", "tfr", "tfr_lower", "tfr_upper")]
\dontshow{\}) # examplesIf}
}
