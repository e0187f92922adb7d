\name{fertifit_result}
\alias{fertifit_result}
\alias{print.fertifit_result}
\alias{summary.fertifit_result}
\alias{plot.fertifit_result}
\title{The result of an operation}
\description{
A result is a list of data frames, such as \code{result$rates}. Each starts with your own key columns, in their own types, so
it merges back on your data. A table that would have no rows is left out, except \code{warnings} and \code{to_check}.

\code{result$warnings} lists every warning and note. \code{result$about} holds the service's \code{version}, the \code{options} in force
and the \code{inputs}, with the SHA-256 of each.

\code{print} shows the main figures, and \code{summary} adds the warnings and notes. \code{plot} draws a line for each schedule, region
or variant. Up to seven lines have colours and intervals.
}
\usage{
\method{print}{fertifit_result}(x, ...)
\method{summary}{fertifit_result}(object, ...)
\method{plot}{fertifit_result}(x, y = NULL, ..., table = NULL)
}
\arguments{
\item{x, object}{A result.}
\item{y}{The name of the column to draw. By default it is the table's main figure.}
\item{\dots}{For \code{plot}, settings such as \code{main} and \code{ylim}.}
\item{table}{The name of the table to draw, by age if it has ages and otherwise by year or cohort.}
}
\seealso{\code{\link{to_html}}, for a report with finished charts.}
\examples{
\dontshow{if (fertifit_running()) withAutoprint(\{ # examplesIf}
result <- fit_batch(fertifit_example("areas.csv"), select = list(region = "Capital"))
summary(result)
plot(result, "mean_age", table = "summary", main = "Capital, simulated")
\dontshow{\}) # examplesIf}
}
