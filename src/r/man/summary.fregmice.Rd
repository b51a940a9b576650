\name{summary.fregmice}
\alias{summary.fregmice}
\alias{print.fregmice}
\alias{print.summary.fregmice}
\alias{coef.fregmice}
\alias{confint.fregmice}
\alias{nobs.fregmice}
\alias{tidy.fregmice}
\alias{glance.fregmice}
\alias{tidy}
\alias{glance}
\title{Estimates, Intervals and Tests of a Fit}
\description{The pooled results. Coefficients are on the link scale.}
\usage{
\method{summary}{fregmice}(object, method = "fregmice", ...)
\method{coef}{fregmice}(object, terms = NULL, method = "fregmice", ...)
\method{confint}{fregmice}(object, parm = NULL, level = NULL, simultaneous = FALSE,
  method = "fregmice", ...)
\method{nobs}{fregmice}(object, method = "fregmice", ...)
\method{tidy}{fregmice}(x, method = "fregmice", conf.level = NULL, ...)
\method{glance}{fregmice}(x, method = "fregmice", ...)
}
\arguments{
\item{object, x}{a fit.}
\item{method}{\code{"fregmice"}; or for comparison \code{"cca"}, the complete cases, or
  \code{"mean"}, with gaps filled by means.}
\item{terms, parm}{the names of terms, such as \code{"grouppatient"}; by default all.}
\item{level, conf.level}{by default the fit's own. Another runs the analysis again, on the same
  imputations.}
\item{simultaneous}{whether to give the band that holds a whole function, in place of pointwise
  intervals.}
\item{...}{unused.}
}
\value{
\code{summary} gives a list with the tables \code{scalars}, \code{functions}, \code{joint_tests} and
\code{windows}.

\code{coef} gives a vector and \code{confint} a matrix, with names such as \code{age} for a scalar,
\code{age[10]} for a function at t = 10, and \code{x[2,10]} for a surface at s = 2.

\code{tidy} gives the method's rows of \file{coefficients.csv}, with all its columns. \code{glance}
gives one row: \code{nobs}, \code{subjects}, \code{r.squared}, \code{dispersion}, \code{family},
\code{m} and the number of \code{warnings}.
}
\examples{
if (fregmice_available()) withAutoprint({
  fit <- fregmice(power ~ group + age + score, spectra, m = 5, out = file.path(tempdir(), "fit"))
  coef(fit, "grouppatient")
  head(confint(fit, "grouppatient", simultaneous = TRUE))
  head(tidy(fit))
  glance(fit)
})
}
