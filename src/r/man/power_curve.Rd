\name{power_curve}
\alias{power_curve}
\alias{plot.fregmice_power}
\title{Power and Sample Size from a Pilot}
\description{
Simulates studies like the fit's own, gaps and all, and finds how often each size detects a term. The
method is in the program's \file{docs/methods/power.md}. A pilot's effect is itself uncertain, so plan for the
smallest effect that would matter.
}
\usage{
power_curve(fit, term, n, effect = 1, replicates = 500, job = list(), out = NULL,
  overwrite = FALSE, master = NULL, submit = NULL, quiet = FALSE)
\method{plot}{fregmice_power}(x, ...)
}
\arguments{
\item{fit}{the pilot's fit.}
\item{term}{the name of a term, a joint test or a contrast.}
\item{n}{the numbers of subjects, or of the clusters that hold them.}
\item{effect}{multiples of the pilot's estimate.}
\item{replicates}{the simulated studies of each size and effect.}
\item{job}{keys of the study to override, such as \code{list(seed = 2)}.}
\item{out, overwrite, master, submit, quiet}{as in \code{\link{fregmice}}.}
\item{x}{a result of \code{power_curve}.}
\item{...}{must be empty.}
}
\value{
A data frame like \file{power.csv}. Its attribute \code{study} is as from \code{\link{simulate_study}}, and
\code{\link{report}} on that gives the sizes for 80\% and 90\% power. \code{plot} gives a ggplot.
}
\examples{
if (fregmice_available()) {
  fit <- fregmice(power ~ group + age + score, spectra, m = 5, out = file.path(tempdir(), "fit"))
  power_curve(fit, "group", n = c(30, 60), replicates = 10)
}
}
