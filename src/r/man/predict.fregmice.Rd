\name{predict.fregmice}
\alias{predict.fregmice}
\title{Mean Responses}
\description{
The mean response at given values of scalar predictors, with pointwise intervals, on the response's
scale. Other predictors stand at their observed means, and a factor at its mix of levels. A
predictor curve cannot be given.

Each row is thus for one subject with average predictors. Outside the Gaussian family that is not the
mean of the cohort: for a prevalence, use \code{\link{contrast}}.
}
\usage{\method{predict}{fregmice}(object, newdata = NULL, method = "fregmice", ...)}
\arguments{
\item{object}{a fit.}
\item{newdata}{a data frame, for each of its rows; or a list, for every combination of its values.
  Either way the distinct values may make at most 10,000 combinations. By default, the job's
  \code{analysis$predict}.}
\item{method}{as in \code{\link{summary.fregmice}}.}
\item{...}{must be empty.}
}
\value{A data frame like \file{predictions.csv}. A curve response has a row for each \code{t}.}
\examples{
if (fregmice_available()) {
  fit <- fregmice(power ~ group + age + score, spectra, m = 5, out = file.path(tempdir(), "fit"))
  head(predict(fit, data.frame(group = c("control", "patient"), age = 40)))
}
}
