# Writes the expected values for contrasts, responses with levels, late entry and Table 1. All data are simulated.
# From the project's root: Rscript src/test/r/answers.R   (needs MASS, nnet, survival and survey)
suppressPackageStartupMessages({ library(MASS); library(nnet); library(survival); library(survey) })
set.seed(2031)
path <- function(name) file.path("src/test/resources/r", name)
n <- 300
d <- data.frame(site = rep(1:30, each = 10), region = rep(1:3, each = 100), wt = round(runif(n, 1, 4), 2),
                arm = sample(letters[1:3], n, TRUE), sex = sample(c("F", "M"), n, TRUE), age = round(runif(n, 30, 80)))
eta <- 0.7 * (d$arm == "b") + (d$age - 55) / 20 + 0.5 * (d$sex == "M") * (d$arm == "c") + rnorm(30, sd = 0.4)[d$site]
d$ill <- rbinom(n, 1, plogis(eta - 0.5))
d$cost <- round(rexp(n) * exp(eta) * rbinom(n, 1, 0.9), 3)
grades <- c("none", "mild", "moderate", "severe")
d$grade <- cut(eta + rlogis(n), c(-Inf, -0.7, 0.5, 1.8, Inf), grades, ordered_result = TRUE)
d$entry <- sample(0:6, n, TRUE)
death <- ceiling(rexp(n, exp(eta) / ifelse(d$sex == "M", 5, 12)))
follow <- pmin(death, sample(3:15, n, TRUE))
d$exit <- d$entry + follow
d$died <- +(death == follow)
act <- round(matrix(rnorm(n * 8), n) + eta %o% sin(1:8 / 2), 2)
d[paste0("act_", 0:7 * 3)] <- act
write.csv(d, path("answers-data.csv"), row.names = FALSE)

expected <- NULL
put <- function(case, estimate, se, name = names(estimate)) expected <<- rbind(expected, data.frame(case, name, estimate, se))
put.fit <- function(case, fit, covariance = vcov(fit)) put(case, coef(fit), sqrt(diag(covariance)))
# A function of the coefficients, with the delta method by differences.
put.delta <- function(case, name, f, b, covariance, more = 0) {
  slope <- sapply(seq_along(b), function(j) (f(replace(b, j, b[j] + 1e-6)) - f(replace(b, j, b[j] - 1e-6))) / 2e-6)
  put(case, f(b), sqrt(drop(slope %*% covariance %*% slope) + more), name)
}
design <- svydesign(~site, strata = ~region, weights = ~wt, data = d)

ordinal <- polr(grade ~ arm + I(age / 10), d, Hess = TRUE, control = list(reltol = 1e-14, ndeps = rep(1e-5, 6)))
put("ordinal", c(coef(ordinal), ordinal$zeta), sqrt(diag(vcov(ordinal))))
set <- function(...) replace(d, names(list(...)), list(...))
x <- function(formula, ...) model.matrix(formula, set(...), xlev = list(arm = letters[1:3]))
severe <- function(b, level) mean(plogis(x(~ arm + I(age / 10), arm = level)[, -1] %*% b[1:3] - b[6]))
put.delta("ordinal-contrast", "b - a", function(b) severe(b, "b") - severe(b, "a"), c(coef(ordinal), ordinal$zeta), vcov(ordinal))
surveyed <- svyolr(grade ~ arm + I(age / 10), design, control = list(reltol = 1e-14, ndeps = rep(1e-5, 6)))
put.fit("ordinal-survey", surveyed)
nominal <- multinom(factor(grade, ordered = FALSE) ~ sex + I(age / 10), d, trace = FALSE, reltol = 1e-14, Hess = TRUE)
put("multinomial", c(t(coef(nominal))), sqrt(diag(vcov(nominal))), rownames(vcov(nominal)))
put.fit("cost-survey", svyglm(cost ~ arm + age, design, family = quasipoisson))

late <- Surv(entry, exit, died) ~ arm + age + strata(sex)
cox <- coxph(late, d)
put.fit("late", cox)
clustered <- coxph(late, d, cluster = site)
put.fit("late-clustered", clustered, vcov(clustered) * 30 / 29)
put.fit("late-survey", svycoxph(late, design))
for (sex in c("F", "M")) {
  curve <- summary(survfit(cox, data.frame(arm = "b", age = 60, sex)), times = 8)
  put("late-curve", curve$surv, curve$std.err, sex)
}
# Each subject's chance of no event by time 8. Its standard error is not R's to give.
alive <- function(level) mean(exp(-predict(cox, set(arm = level, entry = -1, exit = 8), type = "expected")))
put("late-contrast", alive("b") - alive("a"), NA, "b - a")

# Under robust covariance, the variance of the average itself is added.
risk <- glm(ill ~ arm * sex + age + I(age^2), binomial, d, control = list(epsilon = 1e-13))
risks <- function(b, ...) drop(plogis(x(~ arm * sex + age + I(age^2), ...) %*% b))
gain <- function(b) risks(b, age = 60) - risks(b, age = 50)
covariance <- function(fit) {
  scale <- c(1, 1, 1, 1, 1e2, 1e4, 1, 1)
  list(b = coef(fit) * scale, v = vcov(fit) * (scale %o% scale), back = function(b) b / scale)
}
own <- covariance(risk)
put.delta("risk-robust", "60 - 50", function(b) mean(gain(own$back(b))), own$b, own$v, var(gain(coef(risk))) / n)
men <- d$sex == "M"
put.delta("risk-log-ratio", "c / a", function(b) log(mean(risks(own$back(b), arm = "c")[men]) / mean(risks(own$back(b), arm = "a")[men])), own$b, own$v)
weighted <- svyglm(ill ~ arm * sex + age + I(age^2), design, family = quasibinomial, control = list(epsilon = 1e-13))
own <- covariance(weighted)
put.delta("risk-survey", "b", function(b) weighted.mean(risks(own$back(b), arm = "b")[men], d$wt[men]), own$b, own$v,
          drop(vcov(svymean(~p, subset(update(design, p = risks(coef(weighted), arm = "b")), men)))))

put.fit("share", lm(rowMeans(act[, 3:7] > 0.5) ~ age, d))
put.fit("peak-at", lm(3 * (max.col(act, "first") - 1) ~ age, d))
put.fit("range", lm(apply(act, 1, max) - apply(act[, 1:4], 1, min) ~ age, d))
put.fit("sum", lm(rowSums(act[, 5:8] - d$age / 50) ~ sex, d))
put("table-one", c(mean = mean(d$cost), sd = sd(d$cost), setNames(quantile(d$cost, 1:3 / 4), c("q1", "median", "q3"))), NA)
write.csv(expected, path("answers.csv"), row.names = FALSE)
