\name{completed}
\alias{completed}
\alias{as_mids}
\title{The Completed Data Sets}
\description{One completed data set, or all of them for \pkg{mice}.}
\usage{
completed(fit, i = 1)
as_mids(fit)
}
\arguments{
\item{fit}{a fit.}
\item{i}{the imputation's number, or 0 for the data as they were read.}
}
\value{
\code{completed} gives the fit's \code{data}, with the gaps in the job's variables filled and its
other columns untouched. After \code{\link{read_results}}, with long data or with \code{absent-visits},
it gives \code{.id} and the job's variables, with each curve as a matrix.

\code{as_mids} gives a \code{mids} object for \code{with} and \code{mice::pool}. Each point of a curve
is a column, named by the curve and t (\code{power_10}), unless the matrix's own column names begin
with the curve's. \pkg{mice} cannot continue these imputations.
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
