# Writes the expected values of the tests of intervals, tests and fit. All data here are simulated.
# From the project's root, after fixtures.R: Rscript src/test/r/inference.R   (needs clubSandwich, mgcv, mice and mitml)
suppressPackageStartupMessages({ library(clubSandwich); library(mgcv); library(mice) })
set.seed(2027)
out <- function(name) file.path("src/test/resources/r", name)
save.csv <- function(x, name) write.csv(x, out(name), row.names = FALSE, quote = FALSE)
expected <- list()
expect <- function(case, ...) {
  values <- c(...)
  expected[[case]] <<- data.frame(case, name = names(values), value = unname(values))
}

# ---- Visits: 24 subjects of 1 to 9 rows. Site d has three of them, and one alone is `odd` ----
sizes <- rep(c(1, 2, 3, 9, 4, 6), 4)
subject <- rep(seq_along(sizes), sizes)
n <- length(subject)
d <- data.frame(subject, site = c(rep(c("a", "b", "c"), 7), "d", "d", "d")[subject], dose = round(rexp(n), 3), odd = +(subject == 4))
signal <- 0.4 * d$dose + 0.8 * (d$site == "b") + rnorm(24, sd = 0.7)[subject]
d$y <- round(signal + rnorm(n), 3)
d$event <- rbinom(n, 1, plogis(signal - 0.7))
d$count <- rnbinom(n, mu = exp(1 + signal / 2), size = 2)
save.csv(d, "visits.csv")

corrected <- function(case, model, ...) {
  table <- coef_test(model, vcov = "CR2", cluster = d$subject)
  expect(case, se = setNames(table$SE, table$Coef), df = setNames(table$df_Satt, table$Coef), ...)
}
model <- lm(y ~ site + dose, d)
V <- vcovCR(model, d$subject, type = "CR2")
at <- linear_contrast(model, V, rbind(at = c(1, 0, 0, 1, 2)))
hotelling <- function(columns) Wald_test(model, constrain_zero(columns), V, test = "HTZ")$p_val
corrected("clustered", model, at.se = at$SE, at.df = at$df, site = hotelling(2:4), both = hotelling(c(2, 5)))
corrected("singular", lm(y ~ odd + dose, d))
corrected("logistic", glm(event ~ dose, binomial, d))

# ---- The same rows as though independent ----
full <- lm(y ~ dose * site, d)
dropped <- function(reduced) anova(reduced, full)$`Pr(>F)`[2]
expect("anova", interaction = dropped(lm(y ~ dose + site, d)), dose = dropped(lm(y ~ site, d)),
       r.squared = summary(full)$r.squared, dispersion = sigma(full)^2)
quasi <- glm(count ~ site + dose, quasipoisson, d, control = list(epsilon = 1e-13))
expect("quasi", se = sqrt(diag(vcov(quasi))), dispersion = summary(quasi)$dispersion, r.squared = 1 - quasi$deviance / quasi$null.deviance)
logistic <- glm(event ~ dose, binomial, d)
expect("deviance", r.squared = 1 - logistic$deviance / logistic$null.deviance)

gaps <- transform(d[c("y", "dose", "site")], y = replace(y, sample(n, 30), NA), site = factor(site))
imputed <- mice(gaps, m = 6, method = "norm", printFlag = FALSE)
save.csv(setNames(data.frame(sapply(1:6, function(m) complete(imputed, m)$y)), paste0("y", 1:6)), "imputed.csv")
expect("d1", site = D1(with(imputed, lm(y ~ site + dose)), with(imputed, lm(y ~ dose)))$result[[4]])

# ---- A curve as a predictor: its components within ten splines, a window, and its edf ----
cohort <- read.csv(out("cohort.csv"))
curves <- as.matrix(cohort[startsWith(names(cohort), "v_")])
grid <- as.numeric(sub("v_", "", colnames(curves)))
trapezoid <- function(t) (c(diff(t), 0) + c(0, diff(t))) / 2
basis <- smoothCon(s(t, bs = "ps", k = 10), data.frame(t = grid), absorb.cons = FALSE)[[1]]
root <- sqrt(trapezoid(grid))
scores <- prcomp(curves %*% (root * qr.Q(qr(root * basis$X))))$x
p <- sapply(c(1, 2, 4, 8), function(k) {
  model <- lm(y ~ age + scores[, 1:k], cohort)
  Wald_test(model, constrain_zero(2 + 1:k), vcovCR(model, seq_len(nrow(cohort)), "CR2"), test = "HTZ")$p_val
})
integrals <- curves %*% (trapezoid(grid) * basis$X)
smooth <- gam(y ~ age + integrals, data = cohort, paraPen = list(integrals = basis$S), method = "REML")
inside <- c(2, grid[grid > 2 & grid < 9], 9)
window <- c(0, 0, apply(basis$X, 2, function(f) weighted.mean(approx(grid, f, inside)$y, trapezoid(inside))))
expect("curve", p = pcauchy(mean(tan((0.5 - p) * pi)), lower.tail = FALSE), edf = sum(smooth$edf[-(1:2)]),
       window = sum(window * coef(smooth)), window.se = sqrt(drop(window %*% smooth$Vp %*% window)))

save.csv(do.call(rbind, expected), "inference.csv")
