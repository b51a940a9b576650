\name{simulate_study}
\alias{simulate_study}
\alias{print.fregmice_study}
\alias{tidy.fregmice_study}
\title{Run a Simulation Study}
\description{
Generates data sets with gaps, and measures the bias, error and coverage of each method on them. The
keys of a study are in the program's \file{docs/reference/study-files.md}.
}
\usage{
simulate_study(study, job = list(), only = NULL, replicate = NULL, out = NULL,
  overwrite = FALSE, master = NULL, submit = NULL, quiet = FALSE)
}
\arguments{
\item{study}{the path of a study file, or its keys as a nested list, with expressions as text.}
\item{job}{keys to override, such as \code{list(replicates = 10)}.}
\item{only}{the settings to run, such as \code{list(n = 100)}.}
\item{replicate}{the number of the one replicate to run.}
\item{out, overwrite, master, submit, quiet}{as in \code{\link{fregmice}}.}
}
\value{
An object of class \code{fregmice_study}, with the tables \code{performance}, \code{pointwise},
\code{missingness}, \code{failures} and \code{events}. \code{tidy} gives the first.
}
\examples{
study <- list(
  replicates = 20, n = 80,
  variables = list(
    dose = list(distribution = "normal", mean = 0, sd = 1),
    y = list(
      grid = list(from = 0, to = 1, points = 11),
      coefficients = list(dose = "1 + sin(2*pi*t)"), covariance = "exp(-3*abs(s - t))"
    )
  ),
  missing = list(dose = list(probability = 0.3)),
  impute = list(m = 5), analysis = list(formula = y ~ dose)
)
if (fregmice_available()) simulate_study(study)
}
