\name{contrast}
\alias{contrast}
\alias{plot.fregmice_contrast}
\title{Differences and Ratios of Means}
\description{
Sets a variable to each of its values for everyone, averages the predicted responses, and compares
the averages. The answer comes from the stored imputations, on the response's scale: a mean, a risk, a
curve, or the chance of no event by each time.
}
\usage{
contrast(fit, of = NULL, by = NULL, from = NULL, to = NULL, pairs = NULL,
  scale = NULL, method = "fregmice")
\method{plot}{fregmice_contrast}(x, means = FALSE, ...)
}
\arguments{
\item{fit}{a fit.}
\item{of}{the predictor whose values are compared, as a name or as in \code{~arm}. By default, the
  contrasts that the fit was made with are returned.}
\item{by}{factors within whose groups the responses are averaged.}
\item{from, to}{the two values to compare. A number needs them.}
\item{pairs}{\code{"all"} for every pair of levels; by default each level against the first.}
\item{scale}{\code{"ratio"}; by default \code{"difference"}.}
\item{method}{as in \code{\link{summary.fregmice}}.}
\item{x}{a contrast.}
\item{means}{whether to draw the means, and not their comparisons.}
\item{...}{must be empty.}
}
\value{
A data frame like \file{contrasts.csv}, whose attribute \code{means} is like \file{means.csv}. Its band
holds over all its rows at once. \code{plot} returns a \pkg{ggplot2} figure.
}
\examples{
if (fregmice_available()) {
  fit <- fregmice(power ~ group + age + score, spectra, m = 5, out = file.path(tempdir(), "fit"))
  plot(contrast(fit, "group"))
}
}
