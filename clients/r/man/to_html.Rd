\name{to_html}
\alias{to_html}
\alias{to_xlsx}
\title{Save a result as a report or a workbook}
\description{
\code{to_html} writes one self-contained report, with the main figures, charts, warnings, method and inputs. \code{to_xlsx} writes a
workbook with a sheet for each table.

The service keeps nothing, so it does the work again. Save in the R session that made the result. If an input file or the
service's version has changed since, saving is refused. Changes that you made to the result's tables are not saved.
}
\usage{
to_html(result, path)
to_xlsx(result, path)
}
\arguments{
\item{result}{A \link{fertifit_result}.}
\item{path}{The file to write. An earlier one is replaced once the new one is complete.}
}
\value{The path, invisibly.}
\examples{
\dontshow{if (fertifit_running()) withAutoprint(\{ # examplesIf}
result <- fit(fertifit_example("rates.csv"))
to_html(result, file.path(tempdir(), "report.html"))
to_xlsx(result, file.path(tempdir(), "tables.xlsx"))
\dontshow{\}) # examplesIf}
}
