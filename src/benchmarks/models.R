# Prints mgcv's processor time, in ms, for the models of Costs.java on the same simulated data.
suppressPackageStartupMessages(library(mgcv))
d <- as.list(read.csv(commandArgs(TRUE)[1]))
curve <- function(name) do.call(cbind, d[startsWith(names(d), paste0(name, "_"))])
X <- curve("X")
n <- nrow(X)
grid <- seq(0, 1, length.out = ncol(X))
d$t <- matrix(grid, n, length(grid), byrow = TRUE)
d$WX <- sweep(X, 2, c(0.5, rep(1, length(grid) - 2), 0.5) * grid[2], "*")
d$armWX <- d$arm * d$WX
long <- data.frame(Y = c(curve("Y")), X = c(X), t = c(d$t), x = d$x, square = d$x^2, logdays = log(d$days))
timed <- function(label, fit) {
  cat(label, "\t", 1000 * min(replicate(3, sum(system.time(fit())[1:2]))), "\n", sep = "")
}
scalar <- function(formula, ...) function() gam(formula, data = d, method = "REML", ...)
# For a curve response, the fastest route that we found.
functional <- function(formula, ...) function() bam(formula, data = long, discrete = TRUE, ...)
timed("Y ~ log(days) + I(x^2)", functional(Y ~ s(t, bs = "ps", k = 12) + s(t, by = logdays, bs = "ps", k = 12) + s(t, by = square, bs = "ps", k = 12)))
timed("falls ~ X + offset(log(days))", scalar(falls ~ s(t, by = WX, bs = "ps", k = 12) + offset(log(days)), family = poisson))
timed("y ~ s(x) + X", scalar(y ~ s(x, bs = "ps") + s(t, by = WX, bs = "ps", k = 12)))
timed("y ~ arm*X", scalar(y ~ arm + s(t, by = WX, bs = "ps", k = 12) + s(t, by = armWX, bs = "ps", k = 12)))
timed("Y ~ x + concurrent(X)", functional(Y ~ s(t, bs = "ps", k = 12) + s(t, by = x, bs = "ps", k = 12) + s(t, by = X, bs = "ps", k = 12)))
timed("Surv(time, died) ~ x + X", function() gam(time ~ x + s(t, by = WX, bs = "ps", k = 12), data = d, family = cox.ph, weights = died, method = "REML"))
timed("cyclic", functional(Y ~ s(t, bs = "cp", k = 12) + s(t, by = x, bs = "cp", k = 12), knots = list(t = c(0, 1.02))))
