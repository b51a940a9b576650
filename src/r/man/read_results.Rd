\name{read_results}
\alias{read_results}
\alias{report}
\title{Read a Result Folder, and Open Its Report}
\description{Reads the results of this package or of the command, from this or any earlier release.}
\usage{
read_results(folder)
report(x, to = NULL, browse = interactive() && is.null(to))
}
\arguments{
\item{folder}{a folder of finished results.}
\item{x}{a fit or a study.}
\item{to}{a file to copy the report to, replacing it. The report is one page that works offline.}
\item{browse}{whether to open the report in the browser.}
}
\value{
\code{read_results} gives a fit or a study: a list with a data frame for each CSV file
(\code{coefficients}, \code{tests}, \code{joint_tests}, \code{windows}, \code{variances}, \code{events} and so on), the
\code{manifest} and the \code{folder}. A fit also has its \code{answer} in sentences, and
\code{methods}, a paragraph to adapt for a manuscript.

\code{report} gives the report's path, invisibly.
}
\examples{
if (fregmice_available()) withAutoprint({
  fit <- fregmice(power ~ group + age + score, spectra, m = 5, out = file.path(tempdir(), "fit"))
  again <- read_results(fit$folder)
  again$tests
  writeLines(strwrap(again$methods))
  report(again, to = tempfile(fileext = ".html"))
})
}
