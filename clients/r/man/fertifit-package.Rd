\name{fertifit-package}
\alias{fertifit-package}
\alias{fertifit}
\docType{package}
\title{Smooth fertility rates and project births}
\description{
This package sends your tables to a fertifit service, and gives the answers as data frames. Start with
\code{\link{fit_batch}}, \code{\link{smooth_areas}} or \code{\link{project_regions}}.
}
\section{The service}{
Start one with the command \verb{fertifit serve}, or ask your office for its address. The environment variable
\env{FERTIFIT_URL} holds that address, which is \verb{http://127.0.0.1:8000} by default. If the service wants a key, put it in
\env{FERTIFIT_API_KEY}. While the service is busy, a call waits and tries again, up to six times in all.
}
\section{Tables}{
A table is a data frame, a matrix with labelled rows and columns, or the path of a file such as a CSV or a workbook.
The service finds the columns by their headers, and the \link{reading_options} override it. A data frame's row names are not sent.
}
\section{Warnings and errors}{
A warning of fertifit's is an R warning of class \code{fertifit_warning}, whose \code{code} names its kind. It also has
a class for that code, such as \code{fertifit_curve_misfit}. A refusal is an error of class \code{fertifit_error}. Its message gives the
remedy, and it holds the HTTP \code{status} and a data frame of \code{faults}.
}
\examples{
\dontshow{if (fertifit_running()) withAutoprint(\{ # examplesIf}
result <- suppressWarnings(
  fit(fertifit_example("rates.csv"), model = "gamma"),
  classes = "fertifit_curve_misfit"
)
tryCatch(fit(fertifit_example("regions.csv")), fertifit_error = conditionMessage)
\dontshow{\}) # examplesIf}
}
