\name{analyze}
\alias{analyze}
\title{Another Model on the Same Imputations}
\description{
Fits and pools a model without imputing again. It may use the job's variables, and other columns
that have no gaps. A term that the imputation left out gets a warning, since its estimate may be
biased toward zero. So does a subset or a random term that the imputation did not know of. The weights,
strata and sampling units are those of the run that imputed.
}
\usage{
analyze(fit, formula = NULL, family = NULL, center = NULL, level = NULL,
  windows = NULL, tests = NULL, job = list(), out = NULL, overwrite = FALSE,
  master = NULL, submit = NULL, quiet = FALSE, subset = NULL, contrasts = NULL)
}
\arguments{
\item{fit}{a fit.}
\item{formula}{the new model, which takes the settings of the run that imputed where they still
  apply. It also keeps each window of \code{fit} whose curve still has coefficient functions, as
  when the response becomes a predictor. A note names the windows, tests, contrasts and predictions of
  \code{fit} that are left out. By default, the model and settings of \code{fit}.}
\item{family, center, level, windows, tests, contrasts, out, overwrite, master, submit, quiet}{as in
  \code{\link{fregmice}}.}
\item{subset}{as in \code{\link{fregmice}}; by default that of \code{fit}. To analyse all rows again,
  give \code{job = list(analysis = list(subset = NULL))}.}
\item{job}{other keys under \code{analysis} and \code{report}, as a nested list.}
}
\value{A fit.}
\examples{
if (fregmice_available()) {
  fit <- fregmice(power ~ group + age + score, spectra, m = 5, out = file.path(tempdir(), "fit"))
  summary(analyze(fit, score ~ group + power))
}
}
