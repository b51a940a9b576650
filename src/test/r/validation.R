# Writes the expected measures of a cross-validation, on the simulated data of answers.R. The folds are the
# product's own, and are stored too. From the project's root: Rscript src/test/r/validation.R  (needs MASS and survival)
suppressPackageStartupMessages({ library(MASS); library(survival) })
path <- function(name) file.path("src/test/resources/r", name)
d <- read.csv(path("answers-data.csv"))
grades <- c("none", "mild", "moderate", "severe")
folds <- list()
expected <- NULL

# Returns each row's prediction by a model that was fitted without its fold.
held_out <- function(case, formula, keys, predictor) {
  out <- tempfile()
  system2(Sys.getenv("FREGMICE", "bin/fregmice"), shQuote(c(
    "run", "--data", path("answers-data.csv"), "--formula", formula, "--out", out, "--quiet",
    paste0("--set=", c("analysis.folds=4", keys))
  )))
  rows <- read.csv(file.path(out, "held-out.csv"))
  fold <- folds[[case]] <<- rows$fold[!duplicated(rows$id)]
  parts <- lapply(1:4, function(k) as.matrix(predictor(d[fold != k, ], d[fold == k, ])))
  do.call(rbind, parts)[order(order(fold)), ]
}
put <- function(case, ...) expected <<- rbind(expected, data.frame(case, stat = names(c(...)), estimate = c(...)))
auc <- function(y, p, w = rep(1, length(y))) {
  pairs <- outer(w[y == 1], w[y == 0])
  c(sum(pairs * (sign(outer(p[y == 1], p[y == 0], "-")) + 1) / 2), sum(pairs))
}

p <- held_out("linear", "age ~ arm + cost", NULL, function(train, test) predict(lm(age ~ arm + cost, train), test))
put("linear", r.squared = 1 - sum((d$age - p)^2) / sum((d$age - mean(d$age))^2), rmse = sqrt(mean((d$age - p)^2)),
    calibration.slope = coef(lm(d$age ~ p))[[2]])

p <- held_out("survey", "ill ~ arm + age", c("data.weights=wt", "data.psu=site"), function(train, test) {
  predict(glm(ill ~ arm + age, quasibinomial, train, weights = wt), test, type = "response")
})
put("survey", auc = Reduce(`/`, auc(d$ill, p, d$wt)), brier = weighted.mean((d$ill - p)^2, d$wt),
    calibration.slope = coef(glm(d$ill ~ qlogis(p), quasibinomial, weights = d$wt))[[2]])

p <- held_out("cox", "Surv(entry, exit, died) ~ arm + age + strata(sex)", NULL, function(train, test) {
  fit <- coxph(Surv(entry, exit, died) ~ arm + age + strata(sex), train)
  score <- function(rows) drop(model.matrix(~ arm + age, rows)[, -1] %*% coef(fit))
  score(test) - mean(score(train))
})
put("cox", concordance = concordance(Surv(entry, exit, died) ~ p + strata(sex), d, reverse = TRUE)$concordance,
    calibration.slope = coef(coxph(Surv(entry, exit, died) ~ p + strata(sex), d, ties = "breslow"))[[1]])

keys <- "variables.grade={type: ordinal, levels: [none, mild, moderate, severe]}"
p <- held_out("ordinal", "grade ~ arm + age", keys, function(train, test) {
  predict(polr(factor(grade, grades) ~ arm + I(age / 10), train, control = list(reltol = 1e-14)), test, type = "probs")
})
y <- outer(d$grade, grades, "==") + 0
put("ordinal", auc = Reduce(`/`, rowSums(sapply(1:4, function(k) auc(y[, k], p[, k])))), brier = mean(rowSums((y - p)^2)),
    calibration.slope = coef(glm(c(y) ~ qlogis(c(p)) + factor(col(y)), binomial))[[2]])

write.csv(expected, path("validation.csv"), row.names = FALSE)
write.csv(data.frame(folds), path("validation-folds.csv"), row.names = FALSE)
