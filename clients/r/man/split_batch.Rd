% `make openapi` writes this from the list of operations.
\name{split_batch}
\alias{split_batch}
\title{Split many schedules into single ages}
\description{
Split the age groups of many schedules into single ages, with the options of \code{\link{split_ages}}.

A schedule that cannot be split gets its own \verb{error}, and does not stop the others.
}
\usage{
split_batch(schedules = NULL, ..., exposure = NULL, recode = NULL, layout = NULL,
  method = NULL, model = NULL, output_age_definition = NULL, open_first_group = NULL,
  open_last_group = NULL, confidence = NULL)
}
\arguments{
\item{schedules}{The schedules to split. Their age groups may differ. A data frame or a file's path.}
\item{\dots}{The \link{reading_options}, such as \verb{select} and \verb{age_definition}.}
\item{exposure}{A separate table of the women (or woman-years) by age, for a table of births that does not include them. The two are matched by age, year and any other keys. A data frame or a file's path.}
\item{recode}{A table that merges or splits areas whose boundaries changed. Its columns are \verb{from} (the old area), \verb{to} (the new area) and, for a split, \verb{share}. It is applied to both the births and the women. A data frame or a file's path. In R a named vector will do, as \verb{c(Dunmore = "Elmstead")}.}
\item{layout}{A layout saved from reading an earlier file of the same kind. The new file is read in the same way, and is refused if its columns, unit or definition of age have changed. Give the path of its JSON file, or the \verb{layout} from \verb{fertifit_read()}.}
\item{method}{How each group's fertility is spread over its single ages. \verb{learned} follows the shapes of real single-age schedules. \verb{hfd} is the Human Fertility Database's interpolation. \verb{p_spline} is a penalised spline (the composite link model). \verb{curve} follows the curve that \verb{model} names, or else the published formula that fits best. The default is \verb{"learned"}.}
\item{model}{A curve for the single ages to follow, such as \verb{hadwiger}; \code{\link{models}} lists them. Naming one selects the method \verb{curve}.}
\item{output_age_definition}{Convert the result to age at last birthday (\verb{completed}), or to age reached during the year (\verb{reached}). By default it keeps the definition of the input.}
\item{open_first_group}{Set this if the first group includes the births to all younger women, as when births under 20 are divided by the women aged 15-19. Those births are then spread down to age 12 or below. The default is \verb{FALSE}.}
\item{open_last_group}{Set this if the last group includes the births to all older women, as when births at 40 and over are divided by the women aged 40-44. Those births are then spread up to age 54 or beyond. The default is \verb{FALSE}.}
\item{confidence}{The confidence level of every interval, from 0.5 to 0.9999. The default is \verb{0.95}.}
}
\value{
A \link{fertifit_result}. Its table \verb{rates} has a rate and an interval for each schedule and single age.
}
\examples{
\dontshow{if (fertifit_running()) withAutoprint(\{ # examplesIf}
result <- split_batch(fertifit_example("areas.csv"), select = list(year = 2024))
head(result$rates[c("region", "age", "rate", "lower", "upper")])
\dontshow{\}) # examplesIf}
}
