\name{fregmice_available}
\alias{fregmice_available}
\title{Find the Program}
\description{
The package runs the \command{fregmice} program, which needs Java 17 or later. It looks in the
folder that \env{FREGMICE_HOME} names (the unpacked archive, or a clone of the source), and if that is
not set, on the \env{PATH}. Set it in \file{~/.Renviron}, or by \code{Sys.setenv}.
\env{FREGMICE_MEMORY}, such as \code{"8g"}, sets Java's heap.
}
\usage{fregmice_available()}
\value{Whether \env{FREGMICE_HOME} is set or the program is on the \env{PATH}.}
\examples{fregmice_available()}
