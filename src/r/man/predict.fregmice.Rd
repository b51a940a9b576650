\name{predict.fregmice}
\alias{predict.fregmice}
\alias{fitted.fregmice}
\alias{residuals.fregmice}
\title{Mean Responses, and Predictions for Subjects}
\description{
\code{predict} answers one of two questions, on the response's scale.

\strong{For new subjects}, it gives each one's prediction from all of that subject's predictors, which
may be curves, and may have gaps. The gaps are filled from the fit's own cohort, and never from a
response or another row of \code{newdata}.

\strong{At given values} of some scalar predictors, it gives the mean response of one subject whose other
predictors stand at their observed means, and a factor at its mix of levels. Outside the Gaussian family
that is not the mean of the cohort: for a prevalence, use \code{\link{contrast}}.

\code{fitted} predicts the fit's own subjects as if they were new, and \code{residuals} subtracts that from
their responses.
}
\usage{
\method{predict}{fregmice}(object, newdata = NULL, method = "fregmice", ..., subjects = NULL)
\method{fitted}{fregmice}(object, ...)
\method{residuals}{fregmice}(object, ...)
}
\arguments{
\item{object}{a fit.}
\item{newdata}{a data frame, for each of its rows; or a list, for every combination of its values.
  Given values may make at most 10,000 distinct combinations. By default, the job's
  \code{analysis$predict}.}
\item{method}{as in \code{\link{summary.fregmice}}. Subjects are predicted by \code{"fregmice"} alone.}
\item{...}{must be empty.}
\item{subjects}{whether the rows are new subjects. By default they are if \code{newdata} is a data frame
  with a predictor curve, or with a gap in a predictor.}
}
\value{
\code{predict} gives a data frame, with a row for each \code{t} of a curve response. For subjects,
\code{pred.low} and \code{pred.high} are the interval for the response itself.

\code{fitted} and \code{residuals} give a vector, or a matrix with a column for each point or level.
}
\examples{
if (fregmice_available()) {
  fit <- fregmice(power ~ group + age + score, spectra, m = 5, out = file.path(tempdir(), "fit"))
  head(predict(fit, data.frame(group = c("control", "patient"), age = 40)))
  head(predict(fit, data.frame(group = "patient", age = 40, score = NA)))
}
}
