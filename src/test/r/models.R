# Writes the expected values for functions in formulas, survival, smooths and shifts. All data are simulated.
# From the project's root, after fixtures.R and draws.R: Rscript src/test/r/models.R   (needs survival, mgcv and mice)
suppressPackageStartupMessages({ library(survival); library(mgcv); library(mice) })
set.seed(2029)
path <- function(name) file.path("src/test/resources/r", name)
save.csv <- function(x, name) write.csv(x, path(name), row.names = FALSE)

# ---- Columns of model.matrix, each with its sum ----
d <- read.csv(path("cohort.csv"), stringsAsFactors = TRUE)
d$flag <- factor(d$event, labels = c("no", "yes"))
formulas <- c(
  "~ log(age)", "~ log1p(age) + log2(age)", "~ log10( age )*arm", "~ sqrt(age):flag", "~ exp(y/10) + abs(y)", "~ age + I(age^2)",
  "~ I(age*y)", "~ I(age+y):arm", "~ I(1/age) - 1", "~ I((age-50)^2)", "~ I(-y)", "~ I(y*.50)", "~ log(age+1.0)", "~ I(age>50)",
  "~ I(age >= 50 & y < 1)*arm", "~ scale(age):flag", "~ scale(log(age)):arm", "~ factor(arm)", "~ 0 + factor(arm):age", "~ as.factor(flag)*y",
  "~ factor(round(age/20))", "~ (age + y + arm)^2", "~ (age + arm + flag)^3 - age:arm:flag", "~ (age + y + flag)^2 - age:y", "~ age*arm - age:arm",
  "~ arm + offset(log(age))", "~ (log(age) + arm)^2", "~ flag:(age + I(age^2))", "~ abs(y - 1):sqrt(age) + arm", "~ (flag + arm)^2 - 1")
save.csv(do.call(rbind, lapply(formulas, function(formula) {
  sums <- colSums(model.matrix(as.formula(formula), d))
  data.frame(formula, column = names(sums), sum = sums)
})), "functions.csv")

# ---- Survival with many ties, a smooth and an offset ----
n <- 240
s <- data.frame(site = rep(1:40, 6), age = round(runif(n, 30, 80), 1), arm = rbinom(n, 1, 0.5), days = sample(5:30, n, TRUE))
death <- ceiling(rexp(n, exp(0.03 * (s$age - 55) - 0.6 * s$arm + rnorm(40, sd = 0.4)[s$site]) / 6))
s$time <- pmin(death, sample(3:15, n, TRUE))
s$died <- +(death == s$time)
s$y <- round(sin(s$age / 8) + 0.5 * s$arm + rnorm(n, sd = 0.5), 3)
s$falls <- rpois(n, s$days * exp(-2 + 0.4 * s$arm))
save.csv(s, "survival.csv")
rows <- function(case, estimate, se, term = names(estimate), at = NA) data.frame(case, term, at, estimate, se)
cox <- coxph(Surv(time, died) ~ age + arm, s)
clustered <- coxph(Surv(time, died) ~ age + arm, s, cluster = site)
curve <- summary(survfit(cox, data.frame(age = 60, arm = 1)), times = c(1, 4, 9))
rate <- glm(falls ~ arm + offset(log(days)), poisson, s)
smooth <- gam(y ~ arm + s(age, bs = "ps", k = 8), data = s, method = "REML")
ages <- seq(min(s$age), max(s$age), length.out = 50)[c(1, 20, 50)]
effect <- predict(smooth, data.frame(age = ages, arm = 0), type = "terms", se.fit = TRUE)
save.csv(rbind(
  rows("cox", coef(cox), sqrt(diag(vcov(cox)))),
  rows("clustered", coef(clustered), sqrt(diag(vcov(clustered)) * 40 / 39)),
  rows("curve", curve$surv, curve$std.err, "survival", curve$time),
  rows("offset", coef(rate), sqrt(diag(vcov(rate)))),
  rows("smooth", effect$fit[, 2], effect$se.fit[, 2], "s(age)", c(0, 19, 49))), "models.csv")

# ---- Shifts, by mice ----
g <- read.csv(path("compatible.csv"))
m <- 300
shifted <- function(variable, method, delta) {
  data <- g[c("z", "y", variable)]
  blots <- setNames(list(list(ums = as.character(delta))), variable)
  imputed <- mice(data, m, c("", "", method), blots = blots, maxit = 1, printFlag = FALSE)
  means <- sapply(complete(imputed, "all"), function(filled) mean(filled[[variable]]))
  data.frame(variable, delta, estimate = mean(means), mcse = sd(means) / sqrt(m))
}
save.csv(rbind(shifted("x", "mnar.norm", -0.8), shifted("g", "mnar.logreg", 1.5)), "mnar.csv")
