% `make openapi` writes this from the list of operations.
\name{project_regions}
\alias{project_regions}
\title{Project regions' births so that they add up to their total}
\description{
Project the rates and births of regions, so that they add up to their total.

The total is projected as one population, as in \code{\link{project_births}}. Each region keeps its past
difference from the total, which fades slowly, unless you give it assumptions of its own.
}
\usage{
project_regions(population = NULL, ..., survival = NULL, assumptions = NULL,
  rates = NULL, total_births = NULL, history = NULL, exposure = NULL, recode = NULL,
  layout = NULL, population_layout = NULL, regions = NULL, groups = NULL,
  last_year = NULL, migration = NULL, population_date = NULL,
  population_age_definition = NULL, long_run_tfr = NULL, scenarios = NULL,
  rate_width = NULL, period_years = NULL, sex_ratio = NULL, confidence = NULL)
}
\arguments{
\item{population}{The number of women by region, year and age. Without them, only the rates are projected. A data frame or a file's path.}
\item{\dots}{The \link{reading_options}, such as \verb{select} and \verb{age_definition}. With the prefix \verb{population_} they apply to the table of women.}
\item{survival}{The share of women who survive one more year, by age. It is used when the women are aged forward to \verb{last_year}; give it where mortality is high. Without it, deaths are allowed for only through the history's cohort change ratios (see \verb{migration}). A data frame or a file's path, with \verb{age}, \verb{survival}, \verb{width}.}
\item{assumptions}{Your assumed total fertility, mean age or spread of ages in some years, interpolated for the years between. An assumed figure replaces the forecast one, and the rest is kept. Without any other source of rates, give both \verb{tfr} and \verb{mean_age}. A file may instead have one column of total fertility for each variant. A data frame or a file's path, with \verb{year}, \verb{tfr}, \verb{mean_age}, \verb{modal_age}, \verb{variance}, \verb{tfr_lower}, \verb{tfr_upper}, \verb{scenario}.}
\item{rates}{Future rates by age and year, such as those of another projection. They are used as given, and interpolated for the years between. A key column named \verb{scenario} or \verb{variant} tells variants apart. A data frame or a file's path.}
\item{total_births}{The total births of years for which they are already known, such as a provisional count. The rates of those years are scaled to give them, and later years continue from that level. A data frame or a file's path, with \verb{year}, \verb{births}.}
\item{history}{Each region's past fertility by age and year: births and women, or rates. A data frame or a file's path.}
\item{exposure}{A separate table of the women (or woman-years) by age, for a table of births that does not include them. The two are matched by age, year and any other keys. A data frame or a file's path.}
\item{recode}{A table that merges or splits areas whose boundaries changed. Its columns are \verb{from} (the old area), \verb{to} (the new area) and, for a split, \verb{share}. It is applied to both the births and the women. A data frame or a file's path. In R a named vector will do, as \verb{c(Dunmore = "Elmstead")}.}
\item{layout}{A layout saved from reading an earlier file of the same kind. The new file is read in the same way, and is refused if its columns, unit or definition of age have changed. Give the path of its JSON file, or the \verb{layout} from \verb{fertifit_read()}.}
\item{population_layout}{Like \verb{layout}, for the table of the projection's women.}
\item{regions}{The regions, which must not overlap. If their total, such as the nation, is among them, it is recognised and used as the total. A list of lists, each with \verb{label}, \verb{keys}, \verb{history}, \verb{population}, \verb{assumptions}.}
\item{groups}{Assumptions for groups of regions, such as all those of one nationality. In a table of \verb{assumptions}, a row with keys is for the region or the group that has those keys, and a row without keys is for the total. A list of lists, each with \verb{keys}, \verb{assumptions}.}
\item{last_year}{The last year of the projection. If the women end earlier, the last ones given are aged forward to this year; see \verb{migration}. If no women are given, only the rates are projected. By default the projection ends with the last year of the women.}
\item{migration}{How cohorts change in size when the women are aged forward to \verb{last_year}. With 'history', they gain or lose women by migration and deaths as the cohorts in the past did (cohort change ratios). With 'none', or if the history has no counts of women, there is no migration. The choices are \verb{"history"}, \verb{"none"}. The default is \verb{"history"}.}
\item{population_date}{When in the year the projection's women were counted. Use \verb{mid_year} for mean populations and woman-years too. With \verb{january_1} or \verb{december_31}, a year's exposure is the mean of the counts at its start and its end. A file that states its date needs no setting. The default is \verb{"mid_year"}.}
\item{population_age_definition}{How the age of the projection's women is defined: at last birthday (\verb{completed}), or as reached during the year (\verb{reached}). By default, counts at the turn of the year are by completed age, and mid-year counts have the same definition as the rates.}
\item{long_run_tfr}{The total fertility that the projection approaches in the long run. Half of the gap is closed in 9 years, and nearly all of it in 30. Set it if you expect a recovery or a further fall: by default, low fertility is forecast to stay near its last level.}
\item{scenarios}{Named variants, such as low and high, each projected as well as the main projection. A list of lists, each with \verb{name}, \verb{assumptions}, \verb{cohort_assumptions}, \verb{rates}, \verb{total_births}, \verb{long_run_tfr}.}
\item{rate_width}{The width of the age groups of the result's rates: 1 for single ages, or 5 for five-year groups. By default the rates keep the age groups of the input. Total fertility is the same either way.}
\item{period_years}{Also give the births and mean rates of periods of this many years, such as 5, starting from the first projected year. If the women are given for only some years, the years between are interpolated.}
\item{sex_ratio}{The sex ratio at birth, in boys per girl. It divides the births into boys and girls. The default is \verb{1.05}.}
\item{confidence}{The confidence level of every interval, from 0.5 to 0.9999. The default is \verb{0.95}.}
}
\value{
A \link{fertifit_result}. Its tables \verb{years} and \verb{rates} hold the regions, and \verb{total_years} and \verb{total_rates} hold their sum.
}
\examples{
\dontshow{if (fertifit_running()) withAutoprint(\{ # examplesIf}
women <- read.csv(fertifit_example("area_stocks.csv"))
history <- read.csv(fertifit_example("areas.csv"))
result <- project_regions(women, history = history, last_year = 2035)
head(result$years[c("region", "year", "births", "lower", "upper")])
plot(result, table = "total_years")
\dontshow{\}) # examplesIf}
}
