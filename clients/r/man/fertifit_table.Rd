\name{fertifit_table}
\alias{fertifit_table}
\alias{fertifit_read}
\alias{fertifit_call}
\title{Call any route by its name}
\description{
\code{fertifit_table} sends a table to a route, and gives one table of the answer. \code{fertifit_read} gives the schedules or the women
in a table, in the form that a JSON request has them. \code{fertifit_call} sends a whole JSON request.
}
\usage{
fertifit_table(route, data, ..., exposure = NULL)
fertifit_read(data, ..., exposure = NULL)
fertifit_call(route, ..., table = NULL)
}
\arguments{
\item{route}{A route of the service, such as \code{"fit-batch"}.}
\item{data}{A data frame or a file's path.}
\item{\dots}{For \code{fertifit_call}, the fields of the request, in which a list of rows may be a data frame. For the others, the
\link{reading_options}, the route's own options, and the \code{table} to give.}
\item{exposure}{A second table, of the women who had the births in the first.}
\item{table}{The name of the table to give. By default it is the first.}
}
\value{
A data frame, as \code{read.csv} reads the answer. \code{fertifit_read} gives a list with the \code{schedules}, or with
\code{as_population = TRUE} the \code{populations}.
}
\examples{
\dontshow{if (fertifit_running()) withAutoprint(\{ # examplesIf}
totals <- fertifit_table("fit-batch", fertifit_example("regions.csv"), table = "summary")
totals[c("region", "tfr")]

schedules <- fertifit_read(fertifit_example("history.csv"))$schedules
cohorts <- fertifit_call("complete-cohorts", history = schedules, last_cohort = 1990)
\dontshow{\}) # examplesIf}
}
