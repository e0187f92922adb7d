% `make openapi` writes this from the list of operations.
\name{project_births}
\alias{project_births}
\title{Project fertility rates and births}
\description{
Project one population's fertility rates and births, by year and age of mother.

Give the women as \verb{population}. The future rates come from a \verb{history} that is extrapolated,
from one \verb{base} schedule, or from future \verb{rates} that you supply. Your \verb{assumptions} of total
fertility and mean age adjust any of these, or can be used alone. Without women, give
\verb{last_year} to project only the rates.
}
\usage{
project_births(population = NULL, ..., survival = NULL, base = NULL, history = NULL,
  assumptions = NULL, rates = NULL, total_births = NULL, cohort_assumptions = NULL,
  parameters = NULL, exposure = NULL, recode = NULL, layout = NULL,
  population_layout = NULL, population_keys = NULL, last_year = NULL, migration = NULL,
  population_date = NULL, population_age_definition = NULL, long_run_tfr = NULL,
  scenarios = NULL, model = NULL, estimator = NULL, age_span = NULL, translation = NULL,
  rate_width = NULL, period_years = NULL, sex_ratio = NULL, confidence = NULL,
  bootstrap = NULL, backtest = NULL, trajectories = NULL, seed = NULL)
}
\arguments{
\item{population}{The number of women by year and age. Births are projected for these years, and on to \verb{last_year} if you give it. A data frame or a file's path, with \verb{year}, \verb{age}, \verb{women}, \verb{width}, \verb{scenario}.}
\item{\dots}{The \link{reading_options}, such as \verb{select} and \verb{age_definition}. With the prefix \verb{population_} they apply to the table of women.}
\item{survival}{The share of women who survive one more year, by age. It is used when the women are aged forward to \verb{last_year}; give it where mortality is high. Without it, deaths are allowed for only through the history's cohort change ratios (see \verb{migration}). A data frame or a file's path, with \verb{age}, \verb{survival}, \verb{width}.}
\item{base}{One recent schedule to start from, if you have no \verb{history}. Its rates stay constant, unless \verb{assumptions} change their level or timing. A data frame or a file's path.}
\item{history}{The population's past fertility by age and year. Its trends are extrapolated, with forecast intervals. A data frame or a file's path.}
\item{assumptions}{Your assumed total fertility, mean age or spread of ages in some years, interpolated for the years between. An assumed figure replaces the forecast one, and the rest is kept. Without any other source of rates, give both \verb{tfr} and \verb{mean_age}. A file may instead have one column of total fertility for each variant. A data frame or a file's path, with \verb{year}, \verb{tfr}, \verb{mean_age}, \verb{modal_age}, \verb{variance}, \verb{tfr_lower}, \verb{tfr_upper}, \verb{scenario}.}
\item{rates}{Future rates by age and year, such as those of another projection. They are used as given, and interpolated for the years between. A key column named \verb{scenario} or \verb{variant} tells variants apart. A data frame or a file's path.}
\item{total_births}{The total births of years for which they are already known, such as a provisional count. The rates of those years are scaled to give them, and later years continue from that level. A data frame or a file's path, with \verb{year}, \verb{births}.}
\item{cohort_assumptions}{Your assumed completed fertility and mean age for some birth cohorts. They are converted to period total fertility and mean age; see \verb{translation}. A data frame or a file's path, with \verb{cohort}, \verb{completed_fertility}, \verb{mean_age}, \verb{birth_order}, \verb{completed_fertility_lower}, \verb{completed_fertility_upper}, \verb{scenario}.}
\item{parameters}{Your assumed parameters of the curve \verb{model} in some years, which then give the future rates. You can edit an earlier result's table of parameters and use it here. A file may instead have one column for each parameter. A data frame or a file's path, with \verb{year}, \verb{name}, \verb{value}, \verb{scenario}.}
\item{exposure}{A separate table of the women (or woman-years) by age, for a table of births that does not include them. The two are matched by age, year and any other keys. A data frame or a file's path.}
\item{recode}{A table that merges or splits areas whose boundaries changed. Its columns are \verb{from} (the old area), \verb{to} (the new area) and, for a split, \verb{share}. It is applied to both the births and the women. A data frame or a file's path. In R a named vector will do, as \verb{c(Dunmore = "Elmstead")}.}
\item{layout}{A layout saved from reading an earlier file of the same kind. The new file is read in the same way, and is refused if its columns, unit or definition of age have changed. Give the path of its JSON file, or the \verb{layout} from \verb{fertifit_read()}.}
\item{population_layout}{Like \verb{layout}, for the table of the projection's women.}
\item{population_keys}{The population that the women belong to, such as their region. You get a warning if it differs from the keys of the rates. A list of lists, each with \verb{name}, \verb{value}.}
\item{last_year}{The last year of the projection. If the women end earlier, the last ones given are aged forward to this year; see \verb{migration}. If no women are given, only the rates are projected. By default the projection ends with the last year of the women.}
\item{migration}{How cohorts change in size when the women are aged forward to \verb{last_year}. With 'history', they gain or lose women by migration and deaths as the cohorts in the past did (cohort change ratios). With 'none', or if the history has no counts of women, there is no migration. The choices are \verb{"history"}, \verb{"none"}. The default is \verb{"history"}.}
\item{population_date}{When in the year the projection's women were counted. Use \verb{mid_year} for mean populations and woman-years too. With \verb{january_1} or \verb{december_31}, a year's exposure is the mean of the counts at its start and its end. A file that states its date needs no setting. The default is \verb{"mid_year"}.}
\item{population_age_definition}{How the age of the projection's women is defined: at last birthday (\verb{completed}), or as reached during the year (\verb{reached}). By default, counts at the turn of the year are by completed age, and mid-year counts have the same definition as the rates.}
\item{long_run_tfr}{The total fertility that the projection approaches in the long run. Half of the gap is closed in 9 years, and nearly all of it in 30. Set it if you expect a recovery or a further fall: by default, low fertility is forecast to stay near its last level.}
\item{scenarios}{Named variants, such as low and high, each projected as well as the main projection. A list of lists, each with \verb{name}, \verb{assumptions}, \verb{cohort_assumptions}, \verb{rates}, \verb{total_births}, \verb{long_run_tfr}.}
\item{model}{A curve for the age pattern; \code{\link{models}} lists them. With \verb{base}, it graduates that schedule. With \verb{history}, it is fitted to each year and its parameters are extrapolated. By default neither uses a curve. With \verb{assumptions} alone, choose \verb{pearson_1} (the default), \verb{hadwiger} or \verb{gamma}. With \verb{parameters}, name the curve that they belong to.}
\item{estimator}{The method of fitting \verb{model} to the base or the history; \code{\link{models}} explains each. The choices are \verb{"least_squares"}, \verb{"weighted_least_squares"}, \verb{"minimum_chi_square"}, \verb{"poisson"}, \verb{"moments"}, \verb{"four_moments"}, \verb{"mean_and_mode"}, \verb{"mode_and_peak"}, \verb{"selected_points"}, \verb{"coale_trussell_matching"}. The default is \verb{"least_squares"}.}
\item{age_span}{The exact ages at which childbearing starts and ends, for a curve that is built from assumptions or parameters alone. By default 15 and 50. A named list with \verb{start}, \verb{end}.}
\item{translation}{How \verb{cohort_assumptions} are converted to period total fertility. \verb{ryder} multiplies completed fertility by 1 - r, and \verb{rigid_shift} divides it by 1 + r, where r is the rise in mean age from one cohort to the next. The default is \verb{"ryder"}.}
\item{rate_width}{The width of the age groups of the result's rates: 1 for single ages, or 5 for five-year groups. By default the rates keep the age groups of the input. Total fertility is the same either way.}
\item{period_years}{Also give the births and mean rates of periods of this many years, such as 5, starting from the first projected year. If the women are given for only some years, the years between are interpolated.}
\item{sex_ratio}{The sex ratio at birth, in boys per girl. It divides the births into boys and girls. The default is \verb{1.05}.}
\item{confidence}{The confidence level of every interval, from 0.5 to 0.9999. The default is \verb{0.95}.}
\item{bootstrap}{The bootstrap that measures the sampling error of \verb{base}, by default with 200 replicates. A projection takes at most 2,000. A named list with \verb{replicates}, \verb{seed}. One number stands for \verb{replicates}.}
\item{backtest}{Also test the method: forecast the last years of \verb{history} from the earlier years, and report the errors. A named list with \verb{years}. One number stands for \verb{years}.}
\item{trajectories}{Also draw random future paths of the main projection's rates and births. Use them for a probabilistic projection, or for the interval of a sum over years. A named list with \verb{count}, \verb{seed}. One number stands for \verb{count}.}
\item{seed}{The seed of the random numbers. The same seed gives the same result. The default is \verb{0}.}
}
\value{
A \link{fertifit_result}. Its table \verb{years} has the births and total fertility of each year and variant, and \verb{rates} and \verb{births_by_age} have them by age.
}
\examples{
\dontshow{if (fertifit_running()) withAutoprint(\{ # examplesIf}
variants <- data.frame(scenario = c("low", "high"), year = 2045, tfr = c(1.3, 1.8))
result <- project_births(
  fertifit_example("area_stocks.csv"), population_select = list(region = "Capital"),
  history = fertifit_example("areas.csv"), select = list(region = "Capital"),
  assumptions = variants, last_year = 2045
)
plot(result)
\dontshow{\}) # examplesIf}
}
