% `make openapi` writes this from the list of operations.
\name{reading_options}
\alias{reading_options}
\title{Options for reading a table}
\description{
Every function that reads a table of fertility takes these. Each overrides a guess.
}
\details{
\describe{
\item{\code{sheet}}{The sheet of a workbook, or the file in a zip, by its name or its number from 1. By default, the one that holds fertility by age.}
\item{\code{encoding}}{The character encoding of a text file, such as \verb{utf-8} or \verb{cp1250}. By default it is detected. Set it if place names come out wrong.}
\item{\code{delimiter}}{What separates the columns of a text file: \verb{comma}, \verb{semicolon}, \verb{tab}, \verb{space}, or any one character. By default it is detected.}
\item{\code{decimal_mark}}{The decimal mark, \verb{point} or \verb{comma}. The other is then read as a thousands separator. By default it is detected.}
\item{\code{header_row}}{The number of the header's last row, counted from 1. Give 0 if there is no header. By default it is detected.}
\item{\code{ages}}{Whether the ages run \verb{down} a column or \verb{across} the header. By default it is detected.}
\item{\code{age_column}}{The column of mothers' ages.}
\item{\code{width_column}}{The column that gives the width of each age group, in years.}
\item{\code{year_column}}{The column of calendar years.}
\item{\code{cohort_column}}{The column of mothers' years of birth.}
\item{\code{birth_order_column}}{The column of birth orders.}
\item{\code{rate_column}}{The column of fertility rates.}
\item{\code{births_column}}{The column of births.}
\item{\code{exposure_column}}{The column of women, or of woman-years.}
\item{\code{weight_column}}{The column of weights for the estimator \verb{weighted_least_squares}.}
\item{\code{standard_error_column}}{The column of the rates' standard errors, in the rates' unit.}
\item{\code{children_ever_born_column}}{The column of children ever born, as a total for the women of each age.}
\item{\code{mean_parity_column}}{The column of the mean number of children ever born per woman.}
\item{\code{parity_unknown_column}}{The column of women who did not state their children ever born.}
\item{\code{value_columns}}{The columns that each hold a separate schedule, as in a table with one column for each region.}
\item{\code{key_columns}}{The columns that tell one schedule from another, such as region and year. If you name any, name them all.}
\item{\code{ignore_columns}}{Columns to leave out.}
\item{\code{values}}{Whether the table's figures are rates, births or women. Set it if the headers do not say, and the guess is wrong. The choices are \verb{"rates"}, \verb{"births"}, \verb{"women"}.}
\item{\code{unit}}{The unit of the file's rates. By default it is taken from the file, or guessed from the size of the rates. With \verb{percent}, each figure is the age group's share of total fertility. The choices are \verb{"per_woman"}, \verb{"per_100"}, \verb{"per_1000"}, \verb{"per_10000"}, \verb{"per_100000"}, \verb{"percent"}.}
\item{\code{tfr}}{The total fertility of a table whose unit is \verb{percent}, if the file does not state it.}
\item{\code{multiplier}}{Multiply the file's counts of births and women by this number, such as 1000 if they are in thousands. It replaces any scale that the file states.}
\item{\code{age_definition}}{How the file defines age. \verb{completed} is age at last birthday. \verb{reached} is the calendar year minus the year of birth. By default it is what the file says, or else \verb{completed}. A wrong definition shifts the ages by half a year.}
\item{\code{width}}{The width in years of age groups that are labelled by their first age only, such as 5 if 20 stands for 20-24. By default it is the step between the ages.}
\item{\code{youngest_age}}{The first age of an open group such as \verb{under 20}, which by default starts at 15. For a row or column of figures without ages, it is the age of the first figure.}
\item{\code{oldest_age}}{The last age of an open group such as \verb{45+}. By default such a group is as wide as the one before it, or runs to 49 among single ages. Set it only if the group's rate is for all the women up to that age.}
\item{\code{dash}}{Whether a dash in place of a figure means \verb{zero} or \verb{missing}. By default it is zero if the ages next to it have small figures, and otherwise missing. Among births it may also be a hidden count.}
\item{\code{absent}}{What it means when a table of births has no row for an age: no births (\verb{zero}), a small count that was withheld (\verb{suppressed}), or an unknown count (\verb{missing}). By default this is inferred from the smallest counts that the table shows.}
\item{\code{suppressed_below}}{The threshold below which counts of births are suppressed, such as 5 if 1 to 4 are withheld. A blank or marked cell is then estimated as a count below it. By default the threshold is inferred from the file.}
\item{\code{keep_heaping}}{Do not correct age heaping. By default, heaping of single ages, such as on ages that end in 0 and 5, is detected and removed before the calculation. Set this if you know that the pattern is real, or need the figures exactly as given. The default is \verb{FALSE}.}
\item{\code{exposure_date}}{When in the year the women in the rates' denominator were counted. With \verb{january_1} or \verb{december_31}, a year's exposure is the mean of the counts at its start and its end. By default it is the date that the file states, or else \verb{mid_year}.}
\item{\code{year}}{The calendar year of a table that has no years in it. It overrides any year in the table's title.}
\item{\code{select}}{Keep only part of the table, such as \verb{region=North}, \verb{year=2000..2010}, \verb{year=latest} or \verb{age=15..49}. If you give several values of one column, any of them may match. Conditions on different columns must all be met. In R a named list will do, as \verb{list(year = 2010:2020, region = "Coast")}.}
\item{\code{add_up}}{Add up the counts over the categories of these columns, such as marital status.}
\item{\code{as_population}}{Read the file as the women of a projection. Figures without a clear header are then taken as women, and a table of births or rates, or one without years, is refused. The default is \verb{FALSE}.}
\item{\code{exposure_sheet}}{The sheet that holds the women: in the second file if you give one, and otherwise in the same workbook as the births.}
\item{\code{exposure_select}}{Like \verb{select}, for the separate table of women.}
\item{\code{exposure_multiplier}}{Multiply only the women by this number, whether they are in the same table as the births or in a second one. Give 1000 if they are in thousands, or 3 if the births are those of three years.}
\item{\code{exposure_add_up}}{Like \verb{add_up}, for the separate table of women.}
}
}
