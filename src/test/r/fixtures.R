# Writes the tests' expected values and sample files. All data here are simulated.
# From the project's root: Rscript src/test/r/fixtures.R   (needs mgcv and mice)
suppressPackageStartupMessages({ library(mgcv); library(mice) })
set.seed(2026)
out <- function(...) {
  path <- file.path("src/test/resources", ...)
  dir.create(dirname(path), recursive = TRUE, showWarnings = FALSE)
  path
}
writeLines(c(R.version.string, paste("mgcv", packageVersion("mgcv")), paste("mice", packageVersion("mice"))),
           out("r", "versions.txt"))

# ---- A complete cohort, with an even grid and an uneven one that has a hole ----
n <- 70
even <- seq(0, 2, length.out = 21)
uneven <- c(1, 1.5, 2.5, 3, 4, 4.25, 5, 6, 6.5, 8, 12, 12.5, 13, 14.5, 15, 16, 17.5, 18)
trapezoid <- function(t) (c(diff(t), 0) + c(0, diff(t))) / 2
process <- function(t, range) matrix(rnorm(n * length(t)), n) %*% chol(exp(-abs(outer(t, t, "-")) / range))
d <- data.frame(age = round(rnorm(n, 40, 9), 1), arm = sample(c("a", "b", "c"), n, TRUE), site = rep(1:35, each = 2))
curves <- list(u = round(process(even, 0.7), 4), v = round(3 + process(uneven, 5), 4))
grids <- list(u = even, v = uneven, g = even, h = even, k = even)
eta <- outer((d$age - 40) / 9, sin(pi * even)) + outer(d$arm == "b", even^2 / 2) +
  (curves$v - 3) %*% (trapezoid(uneven) * outer(sin(uneven / 3), cos(2 * even))) / 8
curves$g <- round(eta + process(even, 0.5), 4)
curves$h <- matrix(rbinom(length(eta), 1, plogis(eta)), n)
curves$k <- matrix(rpois(length(eta), exp(0.5 + eta / 2)), n)
signal <- drop((d$age - 40) / 18 + curves$u %*% (trapezoid(even) * 2 * sin(pi * even)) +
                 (curves$v - 3) %*% (trapezoid(uneven) * cos(uneven / 3) / 6))
d$y <- round(signal + rnorm(n, sd = 0.4), 4)
d$event <- rbinom(n, 1, plogis(signal))
d$visits <- rpois(n, exp(1 + signal / 2))
wide <- d
for (name in names(curves)) wide[paste0(name, "_", grids[[name]])] <- curves[[name]]
write.csv(wide, out("r", "cohort.csv"), row.names = FALSE, quote = FALSE)

# ---- Fits by mgcv, on the full design that fregmice never forms ----
spline <- function(t, k, type) smoothCon(s(t, bs = type, k = k), data.frame(t = t), absorb.cons = FALSE)[[1]]

fit <- function(case, response, scalars, predictors, family, k.t, k.s, type = "ps", cluster = seq_len(n)) {
  is.curve <- response %in% names(curves)
  along <- if (is.curve) spline(grids[[response]], k.t, "ps") else list(X = matrix(1))
  Z <- model.matrix(scalars, d)
  terms <- list()
  for (name in colnames(Z)) {
    terms[[name]] <- list(X = Z[, name] %x% along$X, at = along$X, s = NA, t = if (is.curve) grids[[response]] else NA,
                          S = if (is.curve) along$S)
  }
  for (name in predictors) {
    grid <- grids[[name]]
    across <- spline(grid, k.s, type)
    terms[[name]] <- list(
      X = (curves[[name]] %*% (trapezoid(grid) * across$X)) %x% along$X, at = across$X %x% along$X,
      s = if (is.curve) rep(grid, each = nrow(along$X)) else NA, t = if (is.curve) grids[[response]] else grid,
      S = if (is.curve) list(across$S[[1]] %x% crossprod(along$X), crossprod(across$X) %x% along$S[[1]]) else across$S)
  }
  labels <- paste0("X", seq_along(terms))
  frame <- c(list(y = if (is.curve) c(t(curves[[response]])) else d[[response]]), setNames(lapply(terms, function(term) as.matrix(term$X)), labels))
  penalties <- Filter(length, setNames(lapply(terms, `[[`, "S"), labels))
  fit.with <- function(penalties) {
    gam(reformulate(labels, "y", intercept = FALSE), data = frame, paraPen = penalties, family = family,
        method = "REML", control = list(newton = list(conv.tol = 1e-10)))
  }
  refit <- function(sp) fit.with(Map(function(penalty, lambda) c(penalty, sp = lambda), penalties, unname(sp)))
  model <- fit.with(penalties)
  X <- model.matrix(model)
  # CR2 by whole matrices, at the chosen smoothing. The subject-level design is X at a constant function of t.
  points <- nrow(along$X)
  flat <- qr.solve(along$X, rep(1 / sqrt(points), points))
  constant <- diag(ncol(X) / length(flat)) %x% flat
  D <- (X %*% constant)[seq(1, nrow(X), by = points), , drop = FALSE] * sqrt(points)
  root <- sqrt(colMeans(matrix(family$variance(fitted(model)), points)))
  information <- t(constant) %*% solve(model$Vp / model$sig2) %*% constant
  P <- (root * D) %*% solve(information, t(root * D))
  A <- matrix(0, n, n)
  for (own in split(seq_len(n), cluster)) {
    rest <- eigen(diag(length(own)) - P[own, own], symmetric = TRUE)
    A[own, own] <- rest$vectors %*% (t(rest$vectors) / sqrt(rest$values))
  }
  dispersion <- if (is.curve || family$family != "poisson") 1 else
    max(1, sum(residuals(model, "pearson")^2) / (n - sum(model$edf)))
  sandwich <- function(m) {
    H <- m$Vp / m$sig2
    corrected <- root * A %*% (matrix(m$y - fitted(m), n, byrow = TRUE) / root)
    scores <- rowsum(X * c(t(corrected)), rep(cluster, each = points))
    H %*% crossprod(scores) %*% H + dispersion * (m$Vp - m$Ve)
  }
  robust <- if (is.curve) sandwich(model) else {
    # Each smoothing parameter in turn, on a finer grid than fregmice's, between the exact ends of its range.
    given <- if (anyDuplicated(cluster) || family$family == "gaussian") sandwich else function(m) dispersion * m$Vp
    increases <- lapply(seq_along(model$sp), function(j) {
      shifted <- function(shift) refit(sp = replace(model$sp, j, model$sp[j] * exp(shift)))
      excess <- function(shift) shifted(shift)$gcv.ubre - model$gcv.ubre - 3
      ends <- sapply(c(-1, 1), function(direction) {
        beyond <- Find(function(shift) excess(shift) > 0, direction * 1:20)
        if (is.null(beyond)) direction * 20 else uniroot(excess, c(beyond - direction, beyond))$root
      })
      shifts <- ends[1] + diff(ends) * (1:80 - 0.5) / 80
      fits <- lapply(shifts, shifted)
      log.weights <- -sapply(fits, `[[`, "gcv.ubre") - shifts / 2
      weights <- proportions(exp(log.weights - max(log.weights)))
      Reduce(`+`, Map(function(m, w) w * (given(m) + tcrossprod(coef(m) - coef(model))), fits, weights)) - given(model)
    })
    Reduce(`+`, increases, given(model))
  }
  places <- split(seq_len(ncol(X)), rep(seq_along(terms), sapply(terms, function(term) ncol(term$at))))
  do.call(rbind, Map(function(name, term, own) {
    se <- function(V) sqrt(rowSums((term$at %*% V[own, own]) * term$at))
    data.frame(case, term = name, s = term$s, t = term$t, estimate = signif(drop(term$at %*% coef(model)[own]), 8),
               model = signif(se(model$Vp), 8), robust = signif(se(robust), 8))
  }, names(terms), terms, places))
}

write.csv(rbind(
  fit("curve", "g", ~ age * arm, NULL, gaussian(), 9),
  fit("curve-clustered", "g", ~ age + arm, NULL, gaussian(), 9, cluster = d$site),
  fit("curve-no-intercept", "g", ~ arm - 1, NULL, gaussian(), 7),
  fit("curve-on-curve", "g", ~ age, "v", gaussian(), 7, 6),
  fit("curve-binomial", "h", ~ age + arm, NULL, binomial(), 7),
  fit("curve-poisson-on-curve", "k", ~ age, "v", poisson(), 6, 5),
  fit("scalar", "y", ~ age * arm, c("u", "v"), gaussian(), k.s = 10),
  fit("scalar-thin-plate", "y", ~ age, c("u", "v"), gaussian(), k.s = 10, type = "tp"),
  fit("scalar-clustered", "y", ~ age, "u", gaussian(), k.s = 10, cluster = d$site),
  fit("scalar-binomial", "event", ~ age, "u", binomial(), k.s = 8),
  fit("scalar-poisson", "visits", ~ age, c("u", "v"), poisson(), k.s = 8)
), out("r", "fits.csv"), row.names = FALSE, quote = FALSE, na = "")

# ---- Columns of model.matrix, each with its sum ----
d$flag <- factor(d$event, labels = c("no", "yes"))
formulas <- c("~ age * arm", "~ arm:age", "~ arm * flag", "~ arm:flag + flag", "~ arm + flag - 1", "~ 0 + age + flag:arm",
              "~ (age + y) * arm - y:arm", "~ flag * age + y:age", "~ age * arm * flag", "~ age:y + age:arm")
write.csv(do.call(rbind, lapply(formulas, function(formula) {
  sums <- colSums(model.matrix(as.formula(formula), d))
  data.frame(formula, column = names(sums), sum = sums)
})), out("r", "columns.csv"), row.names = FALSE, quote = FALSE)

# ---- Rubin's rules ----
settings <- expand.grid(m = c(2, 5, 20), dfcom = c(6, 80, Inf), spread = c(0.05, 1))
write.csv(do.call(rbind, Map(function(m, dfcom, spread) {
  q <- round(rnorm(m, 2, spread), 5)
  u <- round(runif(m, 0.02, 0.06), 5)
  pooled <- pool.scalar(q, u, n = dfcom + 1, k = 1)
  data.frame(estimates = paste(q, collapse = " "), variances = paste(u, collapse = " "), dfcom, estimate = pooled$qbar,
             total = pooled$t, df = pooled$df, fmi = pooled$fmi, critical = qt(0.975, pooled$df))
}, settings$m, settings$dfcom, settings$spread)), out("r", "pooling.csv"), row.names = FALSE, quote = FALSE)

# ---- One small incomplete cohort, as R saves it ----
n <- 36
grid <- c(-100, -50, -0.5, 0, 0.5, 25, 50, 100)
small <- data.frame(id = sprintf("%03d", 1:n), age = round(rnorm(n, 40, 9), 1), site = sample(c("Besan\u00e7on", "Oslo"), n, TRUE),
                    smoker = runif(n) < 0.4)
fa <- round(outer(small$age / 40, sin(grid / 60)) + small$smoker / 2 + process(grid, 80) / 3, 3)
small$age[c(4, 17, 30)] <- NA
fa[c(2, 9, 17), ] <- NA
fa[12, 3:4] <- NA
named <- function(names, ...) data.frame(small, setNames(data.frame(fa), names), ...)
tidy <- named(paste0("fa_", grid), check.names = FALSE)
write.csv(tidy, out("forms", "tidy.csv"), row.names = FALSE, quote = FALSE, fileEncoding = "UTF-8")
write.csv(tidy, out("forms", "write-csv.csv"), fileEncoding = "UTF-8")
write.csv2(tidy, out("forms", "write-csv2.csv"), fileEncoding = "UTF-8")
write.table(tidy, out("forms", "write-table.tsv"), sep = "\t", fileEncoding = "UTF-8")
write.csv(tidy, out("forms", "windows.csv"), eol = "\r\n", fileEncoding = "CP1252")
write.csv(data.frame(small, fa = I(fa)), out("forms", "matrix-column.csv"), fileEncoding = "UTF-8")
write.csv(named(grid), out("forms", "repaired-bare.csv"), fileEncoding = "UTF-8")
write.csv(named(paste0("fa_", grid)), out("forms", "repaired-named.csv"), fileEncoding = "UTF-8")
