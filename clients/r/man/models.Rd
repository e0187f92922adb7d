\name{models}
\alias{models}
\title{List the curves}
\description{Lists the curves that can be named as a \code{model}.}
\usage{models()}
\value{A data frame with each curve's name, title, formula, citation, parameters and estimators.}
\examples{
\dontshow{if (fertifit_running()) withAutoprint(\{ # examplesIf}
models()[c("name", "parameters")]
\dontshow{\}) # examplesIf}
}
