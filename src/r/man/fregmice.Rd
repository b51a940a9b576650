\name{fregmice}
\alias{fregmice}
\alias{fregmice-package}
\title{Impute, Fit and Pool a Regression of Scalars and Curves}
\description{
Imputes the gaps in scalars and curves, fits the model to each completed data set, and pools the
fits. The work is done by the \command{fregmice} program (see \code{\link{fregmice_available}}),
whose \file{docs} folder is the manual of the method and of the job's keys.
}
\usage{
fregmice(formula = NULL, data, m = NULL, iterations = NULL, seed = NULL, family = NULL,
  cluster = NULL, visit = NULL, id = NULL, grid = list(), auxiliary = NULL, by = NULL,
  center = NULL, level = NULL, windows = NULL, tests = NULL, job = list(),
  out = NULL, overwrite = FALSE, master = NULL, submit = NULL, quiet = FALSE,
  weights = NULL, strata = NULL, psu = NULL, subset = NULL, contrasts = NULL)
}
\arguments{
\item{formula}{the model, such as \code{power ~ age + group * sex}, or that as text. Name a curve as
  it is. Every variable must be in \code{data}. A Gaussian model may have \pkg{lme4}'s random terms,
  such as \code{(1 + visit | subject)}. A dot stands for all other variables, but for the auxiliary
  ones and those of the design. Without a formula, every column is imputed from all the others, for
  \code{\link{analyze}} or \code{\link{completed}}. Such imputations know of no interaction or bend
  that the data do not show, so give the model if you have one.}
\item{data}{a data frame or tibble, with a row for each subject or visit; or a design from
  \code{survey::svydesign}.}
\item{m, iterations}{the number of imputations, and of rounds in each; by default 20 and 20.
  With \code{m = "auto"}, imputations are added until Monte Carlo errors are under a tenth of the
  standard errors.}
\item{seed}{fixes every random number; by default 1. \code{set.seed} has no effect.}
\item{family}{\code{gaussian}, \code{binomial} or \code{poisson}, or its name; by default from the
  response's type. An ordered factor gets proportional odds, and any other of three levels or more a
  multinomial logit. \code{poisson} takes any response that is never negative.}
\item{cluster}{for repeated visits, the name of the column that identifies the subject; or several
  nested levels, outermost first, as in \code{c("site", "subject")}.}
\item{visit}{the name of the column that numbers each subject's visits.}
\item{id}{the names of the columns that identify a row; by default a column called \code{id}, if any.}
\item{grid}{a list with the points of each curve, such as \code{list(power = 4:27)}.}
\item{auxiliary}{the names of variables that help to impute and are not in the model.}
\item{by}{the names of complete variables within whose groups everything is imputed separately.}
\item{center}{the names of predictors from which their observed mean is subtracted.}
\item{level}{of intervals and bands; by default 0.95.}
\item{windows}{stretches of the grid over which each coefficient function is averaged, such as
  \code{list(alpha = c(8, 12))}.}
\item{tests}{joint tests, such as \code{list(treatment = c("arm", "arm:dose"))}.}
\item{job}{any other keys of a job, as a nested list:
  \code{list(variables = list(score = list(min = 0)))}.}
\item{out}{the folder for the results; by default a temporary one, which lasts for the R session.
  The same call resumes an interrupted run there, and reads a finished one.}
\item{overwrite}{whether to replace the results of another job in \code{out}.}
\item{master}{the Spark master, such as \code{"local[4]"}; by default threads on all local cores, without Spark.}
\item{submit}{to run on a cluster, \command{spark-submit} and its options, a word each:
  \code{c("spark-submit", "--executor-memory", "8g")}. The driver runs on this machine.}
\item{quiet}{whether to hide progress and notes. Warnings always show.}
\item{weights, strata, psu}{the columns of a survey's weights, strata and primary sampling units, each
  as a name or a formula such as \code{~wt}. Each may be given alone.}
\item{subset}{the condition that analysed rows meet, such as \code{age >= 50 & sex == "F"}; or that as
  a one-sided formula or as text. It may use only complete columns of \code{data}. The other rows
  still serve the imputation, and a survey's variance.}
\item{contrasts}{a named list of lists, each with arguments of \code{\link{contrast}}, such as
  \code{list(arms = list(of = "arm", by = "sex"))}.}
}
\section{Survey designs}{
A design gives its variables, weights, strata and first-stage sampling units, which are taken as drawn
with replacement. A finite population correction is ignored, with a note. So is the effect of
calibration on the standard errors, though the calibrated weights are used. Designs with replicate
weights, two phases or a database are refused.

Give the whole design, and any condition as \code{subset}. A design from which \code{subset()} has
removed sampling units is refused.
}
\section{Columns}{
\describe{
\item{A matrix}{is a curve: on \code{grid}, else on its column names if they are numbers, else on
  1, 2, \dots. Five or more columns such as \code{fa_4}, \code{fa_4.25} are a curve \code{fa} too.}
\item{A factor}{keeps the order of its levels, and the first is the reference. An ordered one is
  imputed as ordinal. Contrasts are always treatment contrasts. A level made by \code{addNA} is a
  category called \code{NA} (or \code{<NA>}, if that name is taken), and is not imputed.}
\item{An \code{integer64} column}{is numbers. As an id it keeps all its digits.}
\item{A \code{difftime} or \code{hms} column}{is numbers in its own units, with a note. As the \code{t} of a
  long curve with \code{t-as}, it is a time, whatever its units.}
\item{Text}{is categorical, in alphabetical order. Empty text, and text such as \code{"N/A"}, is a gap.}
\item{A labelled column from \pkg{haven}}{is a factor if all its values have labels, and otherwise
  numbers. Tagged and declared missing values are gaps.}
}
}
\value{
An object of class \code{fregmice}; see \code{\link{summary.fregmice}} for its methods and
\code{\link{read_results}} for its parts. A mistake is an error of class \code{fregmice_error}, and the
program's warnings have the class \code{fregmice_warning}.
}
\references{
Ciarleglio, Petkova and Harel, Journal of the American Statistical Association 117(537),
\doi{10.1080/01621459.2021.1942011}.
}
\seealso{\code{\link{analyze}}, \code{\link{contrast}}, \code{\link{completed}}, \code{\link{plot.fregmice}}, \code{\link{report}}}
\examples{
if (fregmice_available()) {
  fit <- fregmice(power ~ group + age + score, spectra, m = 5, windows = list(alpha = c(8, 12)))
  summary(fit)
}
}
