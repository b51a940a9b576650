\name{completed}
\alias{completed}
\alias{as_mids}
\alias{plot.fregmice_mids}
\title{The Completed Data Sets}
\description{One completed data set, or all of them for \pkg{mice}.}
\usage{
completed(fit, i = 1)
as_mids(fit)
\method{plot}{fregmice_mids}(x, y = NULL, ...)
}
\arguments{
\item{fit}{a fit.}
\item{i}{the imputation's number, or 0 for the data as they were read.}
\item{x}{a result of \code{as_mids}.}
\item{y}{the names of the variables to draw, with a curve named as it is; by default all that were imputed.}
\item{...}{must be empty.}
}
\value{
\code{completed} gives the fit's \code{data}, with the gaps in the job's variables filled and its
other columns untouched. After \code{\link{read_results}}, with long data or with \code{absent-visits},
it gives \code{.id}, the columns of any levels and survey design, and the job's variables, with each
curve as a matrix.

\code{as_mids} gives a \code{mids} object for \code{with} and \code{mice::pool}. Each point of a curve
is a column, named by the curve and t (\code{power_10}), unless the matrix's own column names begin
with the curve's. \code{mice::mice.mids} starts from these imputations and replaces them by those of
\pkg{mice}'s default models, which know nothing of the job's curves, bounds or clusters, and need
syntactic column names. The column of a formula's function, such as \code{log(x)}, is left as it is.
For longer chains of the same models, fit again with more \code{iterations}.

\code{plot} gives a \pkg{ggplot2} figure of the chains, as the fit's report holds them: for the first
20, the mean and SD of a scalar's imputed values by iteration, and a curve's mean averaged over its
points. An imputation of one iteration has no chains to draw.
}
\examples{
if (fregmice_available()) withAutoprint({
  fit <- fregmice(power ~ group + age + score, spectra, m = 5, out = file.path(tempdir(), "fit"))
  completed(fit, 1)$power[1:3, 1:5]
  if (requireNamespace("mice", quietly = TRUE)) {
    summary(mice::pool(with(as_mids(fit), lm(power_10 ~ group + score))))
  }
})
}
