# Prints the processor time, in ms, of lmer or svyglm at each point of the simulated curves that
# Costs.java wrote, and the package's version. Usage: Rscript sampling.R mixed|survey FILE
arguments <- commandArgs(TRUE)
d <- read.csv(arguments[2])
points <- grep("^(photometry|wear)_", names(d))
curves <- as.matrix(d[points])
d <- d[-points]
if (arguments[1] == "mixed") {
  package <- "lme4"
  fit <- function(y) lme4::lmer(y ~ licks + (1 + licks | subject), cbind(d, y = y))
} else {
  package <- "survey"
  design <- survey::svydesign(~psu, strata = ~stratum, weights = ~weight, data = d)
  fit <- function(y) survey::svyglm(y ~ age + sex, update(design, y = y))
}
# lmer doubts its convergence at a few points.
quietly <- function(code) suppressWarnings(suppressMessages(code))
at_each_point <- function() for (t in seq_along(points)) quietly(vcov(fit(curves[, t])))
seconds <- min(replicate(3, sum(system.time(at_each_point())[1:2])))
cat(1000 * seconds, " ", package, " ", format(packageVersion(package)), "\n", sep = "")
