% `make openapi` writes this from the list of operations.
\name{smooth_areas}
\alias{smooth_areas}
\title{Smooth areas' rates over several years, and list doubtful records}
\description{
Smooth the rates of one or many areas over several years, and list doubtful records.

Each rate is estimated with the help of the neighbouring ages and years, and of the other areas.
Missing figures are estimated too. A record, which is one area in one year, is listed if it
disagrees with the rest by more than chance explains. For a single year, use \code{\link{fit}} or
\code{\link{fit_batch}}.
}
\usage{
smooth_areas(schedules = NULL, ..., exposure = NULL, recode = NULL, layout = NULL,
  keep_births = NULL, keep_area_births = NULL, rate_width = NULL, confidence = NULL)
}
\arguments{
\item{schedules}{The observed fertility by age of each area in each year, in any age groups. Every schedule needs its year. Schedules with the same keys, apart from the year, belong to the same area. A data frame or a file's path.}
\item{\dots}{The \link{reading_options}, such as \verb{select} and \verb{age_definition}.}
\item{exposure}{A separate table of the women (or woman-years) by age, for a table of births that does not include them. The two are matched by age, year and any other keys. A data frame or a file's path.}
\item{recode}{A table that merges or splits areas whose boundaries changed. Its columns are \verb{from} (the old area), \verb{to} (the new area) and, for a split, \verb{share}. It is applied to both the births and the women. A data frame or a file's path. In R a named vector will do, as \verb{c(Dunmore = "Elmstead")}.}
\item{layout}{A layout saved from reading an earlier file of the same kind. The new file is read in the same way, and is refused if its columns, unit or definition of age have changed. Give the path of its JSON file, or the \verb{layout} from \verb{fertifit_read()}.}
\item{keep_births}{Scale each year's smoothed rates so that they reproduce that year's births, summed over the areas that have counts. By default this is done when several areas have counts. It is not done for a single area, whose level would then not be smoothed.}
\item{keep_area_births}{Scale the smoothed rates so that they reproduce the births of each area in each year. Use it for tables that must add up to the register. Only the age pattern is then smoothed, and not the level. Ages and schedules without counts are not scaled. The default is \verb{FALSE}.}
\item{rate_width}{The width of the age groups of the result's rates: 1 for single ages, or 5 for five-year groups. By default the rates keep the age groups of the input. Total fertility is the same either way.}
\item{confidence}{The confidence level of every interval, from 0.5 to 0.9999. The default is \verb{0.95}.}
}
\value{
A \link{fertifit_result}. Its table \verb{rates} has the smoothed rates, \verb{summary} a row for each area and year, and \verb{to_check} the records that look wrong.
}
\examples{
\dontshow{if (fertifit_running()) withAutoprint(\{ # examplesIf}
result <- smooth_areas(read.csv(fertifit_example("areas.csv")))
result$to_check[c("region", "year", "reason")]
plot(result, "tfr", table = "summary")
\dontshow{\}) # examplesIf}
}
