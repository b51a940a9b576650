\name{summary.fregmice}
\alias{summary.fregmice}
\alias{print.fregmice}
\alias{print.summary.fregmice}
\alias{coef.fregmice}
\alias{confint.fregmice}
\alias{vcov.fregmice}
\alias{nobs.fregmice}
\alias{deviance.fregmice}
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
\method{vcov}{fregmice}(object, terms = NULL, method = "fregmice", complete = TRUE, ...)
\method{nobs}{fregmice}(object, method = "fregmice", use.fallback = FALSE, ...)
\method{tidy}{fregmice}(x, method = "fregmice", conf.level = NULL, conf.int = TRUE,
  exponentiate = FALSE, effects = "fixed", ...)
\method{glance}{fregmice}(x, method = "fregmice", ...)
}
\arguments{
\item{object, x}{a fit.}
\item{method}{\code{"fregmice"}; or for comparison \code{"cca"}, the complete cases, or
  \code{"mean"}, with gaps filled by means.}
\item{terms, parm}{the names of terms, such as \code{"grouppatient"}, or of single coefficients, such as
  \code{"age[10]"}; or places in \code{coef(object)}. By default all. Places give their coefficients
  in the order asked, and names in the fit's order.}
\item{level, conf.level}{by default the fit's own. Another runs the analysis again, on the same
  imputations.}
\item{simultaneous}{whether to give the band that holds a whole function, in place of pointwise
  intervals.}
\item{conf.int}{whether to give the columns of the intervals and bands.}
\item{exponentiate}{whether to exponentiate the estimates, intervals and bands, as for odds, rate or
  hazard ratios. The other columns stay on the link scale.}
\item{effects, complete, use.fallback}{for the callers of these generics. Only
  \code{"fixed"} effects are given, no coefficient is aliased, and the number of rows is always known.}
\item{...}{must be empty. An unknown argument is an error.}
}
\value{
\code{summary} gives a list with the tables \code{scalars}, \code{functions}, \code{joint_tests},
\code{windows} and, for a model with random terms, \code{variances}: each \code{group} and \code{term}
with its \code{variance} and \code{sd}. For a curve the variance is the mean over its points, and
\code{object$variances} has it at each.

\code{coef} gives a vector and \code{confint} a matrix, with names such as \code{age} for a scalar,
\code{age[10]} for a function at t = 10, and \code{x[2,10]} for a surface at s = 2.

\code{vcov} gives their covariance by Rubin's rules, \eqn{W + (1 + 1/m) B}, for up to 10,000
coefficients at a time. It reads the fit's folder. A function's points come from fewer basis
functions, so its matrix may be singular.

\code{tidy} gives the method's rows of \file{coefficients.csv}, with all its columns, and then
\code{statistic} and \code{p.value}: the t test of each row, on its \code{df}. For a function these
are pointwise, and \code{summary} has the test of the whole function.

\code{glance} gives one row: \code{nobs}, \code{subjects}, \code{r.squared}, \code{dispersion}, \code{family},
\code{m} and the number of \code{warnings}.

\code{deviance} stops with an error, since it differs between imputations and is not stored. For
\code{fitted} and \code{residuals}, see \code{\link{predict.fregmice}}.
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
