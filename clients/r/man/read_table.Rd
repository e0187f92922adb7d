% `make openapi` writes this from the list of operations.
\name{read_table}
\alias{read_table}
\title{Check a file}
\description{
Shows how a table is read: the role of each column, and the rows that were found.
}
\usage{
read_table(file = NULL, ..., exposure = NULL, recode = NULL, layout = NULL)
}
\arguments{
\item{file}{A table of fertility, or of women. A data frame or a file's path.}
\item{\dots}{The \link{reading_options}. Each overrides a guess.}
\item{exposure}{A separate table of the women (or woman-years) by age, for a table of births that does not include them. The two are matched by age, year and any other keys. A data frame or a file's path.}
\item{recode}{A table that merges or splits areas whose boundaries changed. Its columns are \verb{from} (the old area), \verb{to} (the new area) and, for a split, \verb{share}. It is applied to both the births and the women. A data frame or a file's path. In R a named vector will do, as \verb{c(Dunmore = "Elmstead")}.}
\item{layout}{A layout saved from reading an earlier file of the same kind. The new file is read in the same way, and is refused if its columns, unit or definition of age have changed. Give the path of its JSON file, or the \verb{layout} from \verb{fertifit_read()}.}
}
\value{
A \link{fertifit_result}. Its table \verb{rows} has what was read, and \verb{columns} the role of each column.
}
\examples{
\dontshow{if (fertifit_running()) withAutoprint(\{ # examplesIf}
read_table(fertifit_example("regions.csv"))
\dontshow{\}) # examplesIf}
}
