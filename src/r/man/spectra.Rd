\name{spectra}
\alias{spectra}
\docType{data}
\title{A Simulated Cohort with Spectra}
\description{
120 simulated subjects; no real person is among them. The true effect of being a patient is
\eqn{-0.5 \exp(-(t - 10)^2 / 8)}{-0.5 exp(-(t - 10)^2 / 8)}, that of \code{score} is 0.01
throughout, and that of \code{age} is zero.
}
\usage{spectra}
\format{
A data frame.
\describe{
\item{group}{\code{control} or \code{patient}.}
\item{age}{in years.}
\item{score}{a test score, missing completely at random.}
\item{power}{a matrix with a column for each of 4 to 27 Hz. Whole curves are missing, more often in
  older subjects.}
}
}
\examples{matplot(4:27, t(spectra$power), type = "l", lty = 1, col = spectra$group)}
\keyword{datasets}
