# A simulated survey of 160 people, in 4 strata of 4 areas. The areas' numbers start again in each.
sampled <- function() {
  withr::with_seed(1, {
    data <- data.frame(
      region = factor(rep(c("north", "east", "south", "west"), each = 40)), area = rep(1:4, each = 10),
      age = round(stats::runif(160, 20, 80)), sex = factor(sample(c("F", "M"), 160, TRUE)),
      wt = stats::rlnorm(160)
    )
    data$y <- 0.05 * data$age + log(data$wt) + rep(stats::rnorm(16), each = 10) + stats::rnorm(160)
    data
  })
}

design_of <- function(data, ...) {
  testthat::skip_if_not_installed("survey")
  survey::svydesign(~area, strata = ~region, weights = ~wt, nest = TRUE, data = data, ...)
}

# Simulated trials: 5 in each of 4 sessions of 8 mice, which learn at their own rates.
trials <- function() {
  withr::with_seed(2, {
    data <- data.frame(
      id = factor(rep(letters[1:8], each = 20)), day = as.Date("2024-01-01") + rep(1:4, each = 5), trial = 0:4
    )
    own <- function(units) rep(stats::rnorm(units), each = 160 / units)
    data$y <- 2 * own(8) + own(32) + (1 + own(8)) * data$trial + stats::rnorm(160)
    data
  })
}

standard_errors <- function(fit) sqrt(diag(as.matrix(vcov(fit))))

test_that("a survey design gives svyglm's results, in the whole and in a subset", {
  needs_program()
  design <- design_of(sampled())
  fit <- fregmice(y ~ age + sex, design, quiet = TRUE)
  theirs <- survey::svyglm(y ~ age + sex, design)
  expect_equal(coef(fit), coef(theirs), tolerance = 1e-6)
  expect_equal(standard_errors(fit), standard_errors(theirs), tolerance = 1e-6)
  expect_equal(tidy(fit)$df, rep(survey::degf(design), 3))

  part <- analyze(fit, subset = ~ age >= 65 & sex == "F" | age < 25, quiet = TRUE)
  # The subset outlasts a change of formula.
  part <- analyze(part, y ~ age, quiet = TRUE)
  theirs <- survey::svyglm(y ~ age, subset(design, age >= 65 & sex == "F" | age < 25))
  expect_equal(coef(part), coef(theirs), tolerance = 1e-6)
  expect_equal(standard_errors(part), standard_errors(theirs), tolerance = 1e-6)
  expect_identical(nobs(analyze(part, job = list(analysis = list(subset = NULL)), quiet = TRUE)), 160)
})

test_that("named columns do as a design does, and come back with the completed data", {
  needs_program()
  data <- sampled()
  data$y[seq(3, 160, 7)] <- NA
  fit <- fregmice(y ~ sex, data,
    m = 2, iterations = 10, weights = ~wt, strata = "region", psu = "area", subset = "age >= 30", quiet = TRUE
  )
  expect_identical(completed(fit, 0), data)
  stored <- completed(read_results(fit$folder), 2)
  expect_equal(stored$wt, data$wt)
  expect_identical(stored$region, as.character(data$region))
  expect_identical(stored$area, as.character(data$area))

  designed <- fregmice(y ~ sex, design_of(data), m = 2, iterations = 10, subset = ~ age >= 30, quiet = TRUE)
  expect_equal(tidy(designed), tidy(fit), tolerance = 1e-6)
  expect_named(completed(designed, 1), names(data))
})

test_that("what a design has beyond weights, strata and PSUs is refused or noted", {
  data <- sampled()
  design <- design_of(data)
  expect_error(fregmice(y ~ age, survey::as.svrepdesign(design)), "replicate weights", class = "fregmice_error")
  expect_error(fregmice(y ~ age, survey::twophase(list(~1, ~1), subset = ~ I(age > 40), data = data)), "twophase")
  expect_error(fregmice(y ~ age, subset(design, age > 75)), "condition as `subset`")
  expect_error(fregmice(y ~ age, design, weights = "wt"), "`weights` is given, but `data` is a survey design")
  expect_message(sample_of(subset(design, age > 25), FALSE), "The design is a subset")
  expect_message(sample_of(design_of(cbind(data, all = 50), fpc = ~all), FALSE), "finite population")
  raked <- survey::postStratify(design, ~sex, data.frame(sex = c("F", "M"), Freq = c(500, 400)))
  expect_message(given <- sample_of(raked, FALSE), "ignore the calibration")
  expect_equal(sum(given$design$weights), 900)
  expect_named(expect_silent(sample_of(survey::svydesign(~1, weights = ~wt, data = data), FALSE))$design, "weights")
})

test_that("weights and a subset are columns of the data, and not vectors", {
  data <- sampled()
  expect_error(fregmice(y ~ age, data, weights = data$wt), "`weights` must name one column")
  expect_error(fregmice(y ~ age, data, psu = area), "`psu` must name one column")
  expect_error(fregmice(y ~ age, data, subset = data$age > 50), "condition on the columns")
})

test_that("random terms give lmer's results", {
  needs_program()
  skip_if_not_installed("lme4")
  data <- trials()
  formula <- y ~ trial + (1 + trial | id) + (1 | day:id)
  fit <- fregmice(formula, data, job = list(analysis = list(covariance = "model")), quiet = TRUE)
  theirs <- lme4::lmer(formula, data)
  expect_equal(coef(fit), lme4::fixef(theirs), tolerance = 1e-4)
  expect_equal(standard_errors(fit), standard_errors(theirs), tolerance = 1e-3)
  expected <- as.data.frame(lme4::VarCorr(theirs))
  expected <- expected[is.na(expected$var2), ]
  ours <- summary(fit)$variances
  expect_equal(ours$variance[order(ours$group)], expected$vcov[order(expected$grp)], tolerance = 1e-3)
  expect_output(print(summary(fit)), "Variances:.*Residual")
  expect_equal(predict(fit, data[2, ])$estimate, sum(coef(fit)))
})

test_that("a curve is imputed in several levels, and its variances are averaged along it", {
  needs_program()
  data <- trials()
  data$session <- paste(data$id, data$day)
  data$y <- outer(data$y, 1:5) + withr::with_seed(3, stats::rnorm(800))
  data$y[seq(2, 160, 9), ] <- NA
  # Eight mice and two imputations may be warned of.
  fit <- suppressWarnings(fregmice(y ~ trial, data, m = 2, iterations = 5, cluster = c("id", "session"), quiet = TRUE))
  expect_null(summary(fit)$variances)
  expect_false(anyNA(completed(fit, 1)$y))
  expect_identical(as.list(completed(read_results(fit$folder))[c("id", "session")]), list(
    id = as.character(data$id), session = data$session
  ))
  mixed <- suppressWarnings(analyze(fit, y ~ trial + (1 | id), quiet = TRUE))
  residual <- mixed$variances[mixed$variances$method == "fregmice" & mixed$variances$group == "Residual", ]
  expect_identical(residual$t, c(1, 2, 3, 4, 5))
  expect_equal(summary(mixed)$variances$variance[2], mean(residual$variance))
})

test_that("a labelled column keeps its codes if it only groups, and its labels if it predicts", {
  skip_if_not_installed("haven")
  data <- tibble::tibble(y = 1:2, g = haven::labelled(1:2, c(a = 1, b = 2)))
  lines <- function(formula, ...) staged(data, list(data = list(...), analysis = list(formula = formula)))$lines[2]
  expect_identical(lines("y ~ (1 | g)"), "1,1")
  expect_identical(lines("y ~ 1", strata = "g"), "1,1")
  expect_identical(lines("y ~ g", strata = "g"), '1,"a"')
})
