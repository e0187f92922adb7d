\name{fertifit_example}
\alias{fertifit_example}
\alias{fertifit_running}
\title{Example files, and whether the service answers}
\description{
\code{fertifit_example} gives the path of one of the package's example files. All their figures are simulated.
\code{fertifit_running} tells whether a service answers at \env{FERTIFIT_URL}.
}
\usage{
fertifit_example(file)
fertifit_running()
}
\arguments{
\item{file}{A file's name. Without it, the names are listed.}
}
\value{A path or the names; and \code{TRUE} or \code{FALSE}.}
\examples{
fertifit_example()
head(read.csv(fertifit_example("areas.csv")))
fertifit_running()
}
