# Writes the expected values of the tests of mixed models and surveys. All data here are simulated.
# From the project's root: Rscript src/test/r/sampling.R   (needs clubSandwich, lmerTest, mgcv, mitools and survey)
suppressPackageStartupMessages({ library(clubSandwich); library(lmerTest); library(mgcv); library(mitools); library(survey) })
set.seed(2028)
out <- function(name) file.path("src/test/resources/r", name)
save.csv <- function(x, name) write.csv(x, out(name), row.names = FALSE, quote = FALSE)
expected <- list()
expect <- function(case, ...) {
  values <- c(...)
  expected[[case]] <<- data.frame(case, name = names(values), value = unname(values))
}

# ---- Trials in sessions in 9 mice. Sessions start again at 1 in each mouse, and raters cross both ----
trials <- sample(1:8, 36, replace = TRUE)
own <- rep(seq_along(trials), trials)
n <- length(own)
d <- data.frame(id = (own - 1) %/% 4 + 1, session = (own - 1) %% 4 + 1, rater = sample(6, n, replace = TRUE),
                year = 2000 + round(runif(n, 0, 5), 1), x = round(rnorm(n), 3))
d$diet <- c("a", "b", "c")[d$id %% 3 + 1]
effect <- function(units, sd) rnorm(max(units), sd = sd)[units]
d$y <- round(0.5 * d$x + sin(d$year) + (d$diet == "b") + effect(d$id, 1.5) + effect(d$id, 0.7) * d$x + effect(own, 0.8) +
               effect(d$id, 0.4) * (d$year - 2002) + effect(d$rater, 0.6) + rnorm(n, sd = 0.6), 3)
level <- effect(d$id, 1)
for (t in 1:5) d[[paste0("Y_", t)]] <- round(t * d$x / 5 + (t - 1) * level / 2 + effect(d$id, 0.5) + rnorm(n, sd = 1.2 - t / 10), 3)
save.csv(d, "mice.csv")

precise <- lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-10), check.conv.grad = "ignore", check.conv.hess = "ignore")
variances <- function(model) {
  table <- as.data.frame(VarCorr(model))
  table <- table[is.na(table$var2), ]
  setNames(table$vcov, trimws(paste(table$grp, ifelse(is.na(table$var1), "", table$var1))))
}
mixed <- function(case, formula, nested = TRUE, ...) {
  model <- lmer(formula, d, control = precise)
  table <- coef(summary(model))
  robust <- if (nested) coef_test(lme4::lmer(formula, d, control = precise), vcov = "CR2", cluster = d$id)
  expect(case, estimate = table[, "Estimate"], model.se = table[, "Std. Error"], model.df = table[, "df"],
         robust.se = setNames(robust$SE, robust$Coef), robust.df = setNames(robust$df_Satt, robust$Coef), variance = variances(model), ...)
  invisible(model)
}
joint <- anova(lmer(y ~ x + diet + (1 | id), d, control = precise))["diet", "Pr(>F)"]
mixed("intercept", y ~ x + diet + (1 | id), diet = joint)
mixed("slope", y ~ x + (1 + x | id))
mixed("apart", y ~ x + (1 + x || id), nested = FALSE)
mixed("nested", y ~ x + (1 | id/session))
mixed("crossed", y ~ x + (1 + x | id) + (1 | rater), nested = FALSE)
# lme4 cannot fit a slope so far from its origin, so it is given the same model about 2002.
centred <- lmer(y ~ I(year - 2002) + (1 + I(year - 2002) | id), d, control = precise)
expect("year", estimate = fixef(centred)[[2]], se = sqrt(vcov(centred)[2, 2]), variance = VarCorr(centred)$id[2, 2])
expect("curve", unlist(lapply(setNames(1:5, 1:5), function(t) variances(lmer(paste0("Y_", t, " ~ x + (1 | id)"), d, control = precise)))))
smooth <- gam(y ~ x + s(year, bs = "ps") + s(mouse, bs = "re"), data = transform(d, mouse = factor(id)), method = "REML")
expect("smooth", x = coef(smooth)[["x"]], se = sqrt(vcov(smooth)["x", "x"]), residual = smooth$sig2)

# ---- A survey of 6 strata with 1 to 4 PSUs each. Its times are tied ----
psus <- c(2, 3, 1, 4, 2, 2)
unit <- sample(sum(psus), 260, replace = TRUE)
s <- data.frame(stratum = rep(seq_along(psus), psus)[unit], psu = sequence(psus)[unit], weight = round(exp(rnorm(260, 6, 0.7))),
                race = sample(c("black", "other", "white"), 260, replace = TRUE), age = sample(20:80, 260, replace = TRUE), x = round(rnorm(260), 3))
s$race[unit == 1] <- "black"
signal <- 0.5 * s$x * (1 + (s$weight < 400)) + 0.02 * (s$age - 50) + effect(unit, 0.4)
s$y <- round(signal + rnorm(260), 3)
s$count <- rpois(260, exp(signal / 2))
s$time <- ceiling(6 * rexp(260, exp(signal)))
s$died <- rbinom(260, 1, 0.7)
s$z <- ifelse(runif(260) < plogis(s$y - 1.2), NA, s$x)
save.csv(s, "survey.csv")

options(survey.lonely.psu = "adjust")
sampled <- function(data) svydesign(~psu, strata = ~stratum, weights = ~weight, nest = TRUE, data = data)
surveyed <- function(case, model, design) expect(case, estimate = coef(model), se = sqrt(diag(vcov(model))), df = degf(design))
whole <- sampled(s)
surveyed("linear", svyglm(y ~ age + x, whole), whole)
surveyed("poisson", svyglm(count ~ age + x, whole, family = quasipoisson, control = list(epsilon = 1e-12)), whole)
surveyed("cox", svycoxph(Surv(time, died) ~ age + x, whole), whole)
part <- subset(whole, race != "black" & age > 30)
surveyed("domain", svyglm(y ~ race + x, part), part)
cases <- subset(whole, !is.na(z))
surveyed("cases", svyglm(y ~ age + z, cases), cases)

# The survival of the average subject, whose error comes from the derivative by each PSU's weights.
hazard <- function(weights) {
  at <- data.frame(age = weighted.mean(s$age, s$weight), x = weighted.mean(s$x, s$weight))
  log(summary(survfit(coxph(Surv(time, died) ~ age + x, s, weights = weights, robust = FALSE), at, se.fit = FALSE), times = 4)$cumhaz)
}
s$influence <- (vapply(seq_len(sum(psus)), function(u) hazard(s$weight * (1 + 1e-5 * (unit == u))), 0) - hazard(s$weight))[unit] / 1e-5 /
  ave(s$weight, unit, FUN = sum)
expect("hazard", estimate = hazard(s$weight), se = SE(svytotal(~influence, sampled(s)))[[1]])

# The imputations are fregmice's own. What is expected of them is R's.
fregmice <- function(...) stopifnot(system2(Sys.getenv("FREGMICE", "bin/fregmice"), shQuote(c(...)), stdout = FALSE) == 0)
folder <- tempfile()
fregmice("impute", "--data", out("survey.csv"), "--formula", "y ~ age + z", "--out", folder, "--set", "impute.m=5",
         rbind("--set", paste0("data.", c("weights=weight", "strata=stratum", "psu=psu"))))
fregmice("export", folder, "--to", paste0(folder, ".csv"))
long <- read.csv(paste0(folder, ".csv"))
long <- long[long$.imp > 0, ]
long$z <- round(long$z, 4)
save.csv(setNames(long[is.na(s$z[long$.id]), c(".imp", "z")], c("imp", "z")), "survey-imputed.csv")
pooled <- MIcombine(with(sampled(imputationList(split(long, long$.imp))), svyglm(y ~ age + z)))
expect("pooled", estimate = coef(pooled), se = sqrt(diag(vcov(pooled))))

save.csv(do.call(rbind, expected), "sampling.csv")
