# A logistic model of complete data, for which glm is the reference.
logistic <- local({
  pair <- NULL
  function() {
    needs_program()
    if (is.null(pair)) {
      data <- stats::na.omit(spectra[c("group", "age", "score")])
      pair <<- list(
        fit = fregmice(group ~ age + score, data,
          job = list(analysis = list(covariance = "model", quantile = "normal")), quiet = TRUE
        ),
        glm = stats::glm(group ~ age + score, stats::binomial, data, control = list(epsilon = 1e-14))
      )
    }
    pair
  }
})

test_that("tidy gives glm's statistics and p-values, after the columns of the file", {
  fit <- logistic()$fit
  expected <- unname(coef(summary(logistic()$glm)))
  expect_named(tidy(fit), c(names(fit$coefficients), "statistic", "p.value"))
  expect_equal(tidy(fit)$statistic, expected[, 3], tolerance = 1e-6)
  expect_equal(tidy(fit)$p.value, expected[, 4], tolerance = 1e-6)
})

test_that("tidy exponentiates estimates, intervals and bands, and nothing else", {
  fit <- logistic()$fit
  expected <- logistic()$glm
  ratios <- tidy(fit, conf.int = TRUE, conf.level = 0.9, exponentiate = TRUE)
  ends <- unname(exp(stats::confint.default(expected, level = 0.9)))
  expect_equal(ratios$estimate, unname(exp(coef(expected))), tolerance = 1e-6)
  expect_equal(cbind(ratios$conf.low, ratios$conf.high), ends, tolerance = 1e-6)
  expect_equal(cbind(ratios$band.low, ratios$band.high), ends, tolerance = 1e-6)
  expect_equal(
    cbind(ratios$std.error, ratios$statistic, ratios$p.value), unname(coef(summary(expected))[, 2:4]),
    tolerance = 1e-6
  )
  expect_error(tidy(fit, exponentiate = "yes"), "`exponentiate` must be TRUE or FALSE")
})

test_that("the arguments that callers of the generics pass are honoured", {
  fit <- logistic()$fit
  expect_identical(
    setdiff(names(tidy(fit)), names(tidy(fit, conf.int = FALSE, exponentiate = TRUE))),
    c("conf.low", "conf.high", "band.low", "band.high")
  )
  expect_identical(tidy(fit, "fregmice", 0.95, effects = "fixed"), tidy(fit))
  expect_error(tidy(fit, effects = "ran_pars"), "`effects` must be \"fixed\"")
  expect_equal(nobs(fit, use.fallback = TRUE), nobs(logistic()$glm))
  expect_output(print(list(fit, summary(fit)), digits = 3, quote = FALSE), "Scalar coefficients")
})

test_that("no method swallows an argument that it does not know", {
  fit <- logistic()$fit
  objects <- list(
    fregmice = fit, summary.fregmice = summary(fit),
    fregmice_study = structure(list(), class = "fregmice_study"),
    fregmice_power = structure(list(), class = "fregmice_power"),
    fregmice_contrast = structure(list(), class = "fregmice_contrast"),
    fregmice_mids = structure(list(), class = "fregmice_mids")
  )
  methods <- getNamespaceInfo("fregmice", "S3methods")
  for (i in which(!methods[, 1] %in% "deviance")) {
    expect_error(
      match.fun(methods[[i, 1]])(objects[[methods[[i, 2]]]], misspelt = TRUE),
      "Unused arguments: misspelt",
      info = methods[[i, 3]]
    )
  }
  expect_error(glance(fit, "cca", 1, other = no_such_object), "arguments: one without a name, other")
})

test_that("what a pooled fit does not hold is refused with a remedy, and is never NULL", {
  fit <- logistic()$fit
  expect_error(stats::deviance(fit), "glance\\(fit\\)", class = "fregmice_error")
})

test_that("confint takes places and the names of coefficients, as glm's does", {
  fit <- logistic()$fit
  for (parm in list(2, c(3, 1), -1, c(TRUE, FALSE, TRUE))) {
    expected <- stats::confint.default(logistic()$glm)[parm, , drop = FALSE]
    expect_equal(confint(fit, parm), expected, tolerance = 1e-6)
  }
  for (parm in list(4, 0, 1.5, c(-1, 2), NA, TRUE)) expect_error(confint(fit, parm), "from 1 to 3")
  expect_identical(rownames(confint(shared_fit(), 2)), "(Intercept)[5]")
  expect_identical(rownames(confint(shared_fit(), "age[10]")), "age[10]")
})

test_that("vcov is glm's, and after imputation is that of Rubin's rules", {
  expect_equal(vcov(logistic()$fit), vcov(logistic()$glm), tolerance = 1e-6)
  expect_equal(vcov(logistic()$fit, c(3, 2)), vcov(logistic()$glm)[3:2, 3:2], tolerance = 1e-6)
  fit <- analyze(shared_fit(), score ~ group + age, job = as_lm, quiet = TRUE)
  fits <- lapply(1:4, function(i) stats::lm(score ~ group + age, completed(fit, i)))
  within <- Reduce(`+`, lapply(fits, vcov)) / 4
  expect_equal(vcov(fit, complete = FALSE), within + (1 + 1 / 4) * stats::cov(t(sapply(fits, coef))))
  expect_equal(vcov(fit, method = "cca"), vcov(stats::lm(score ~ group + age, spectra)))
})

test_that("vcov of functions holds the variance of each point, and of a window's mean", {
  fit <- shared_fit()
  expect_equal(sqrt(diag(vcov(fit))), stats::setNames(tidy(fit)$std.error, names(coef(fit))))
  trapezoid <- c(1, 2, 2, 2, 1) / 8
  windows <- summary(fit)$windows
  expect_equal(
    sqrt(drop(trapezoid %*% vcov(fit, paste0("age[", 8:12, "]")) %*% trapezoid)),
    windows$std.error[windows$term == "age"]
  )
})

test_that("analyze keeps the windows of a curve that stays in the model, and names what it leaves out", {
  notes <- capture_messages(fit <- analyze(shared_fit(), score ~ age + power))
  beta <- coef(fit, paste0("power[", 8:12, "]"))
  expect_equal(summary(fit)$windows$estimate, sum(beta * c(1, 2, 2, 2, 1) / 8))
  expect_match(notes, "leaves out tests\\$both\\.", all = FALSE)
  fit <- analyze(fit, windows = list(theta = c(4, 8)), quiet = TRUE)
  expect_setequal(analyze(fit, score ~ power, quiet = TRUE)$windows$window, c("alpha", "theta"))
  expect_match(
    capture_messages(analyze(fit, score ~ age)), "leaves out windows\\$alpha, windows\\$theta\\.",
    all = FALSE
  )
})

test_that("plot of the mids draws the chains, which end at the means of the imputed values", {
  skip_if_not_installed("mice")
  fit <- shared_fit()
  mids <- as_mids(fit)
  expect_s3_class(ggplot2::ggplotGrob(plot(mids)), "gtable")
  last <- plot(mids, c("score", "power"))$data
  last <- last[last$iteration == 10, ]
  imputed <- function(name, summarise) {
    vapply(1:4, function(i) summarise(completed(fit, i)[[name]][is.na(spectra[[name]])]), 0)
  }
  # The report holds its figures' values to five digits.
  expect_equal(last$value[last$panel == "score: mean"], imputed("score", mean), tolerance = 1e-4)
  expect_equal(last$value[last$panel == "score: SD"], imputed("score", stats::sd), tolerance = 1e-4)
  expect_equal(last$value[last$panel == "power: mean"], imputed("power", mean), tolerance = 1e-3)
  expect_error(plot(mids, "age"), "age has no chain. Choose from: ")
})

test_that("data without gaps give a mids with no chains, in a session that has drawn no random number", {
  skip_if_not_installed("mice")
  fit <- logistic()$fit
  withr::local_seed(1)
  rm(".Random.seed", envir = globalenv())
  expect_error(plot(as_mids(fit)), "no chains to draw")
})

test_that("mice goes on from the imputations, and leaves alone the columns that were not imputed", {
  skip_if_not_installed("mice")
  needs_program()
  withr::local_seed(1)
  data <- data.frame(spectra[c("group", "age", "score")], unused = c(NA, sqrt(1:3)))
  mids <- as_mids(fregmice(score ~ group + I(age^2), data, m = 2, quiet = TRUE))
  further <- mice::mice.mids(mids, maxit = 2, printFlag = FALSE)
  second <- mice::complete(further, 2)
  expect_false(anyNA(second$score))
  expect_identical(second$score[!is.na(data$score)], data$score[!is.na(data$score)])
  expect_identical(second$unused, data$unused)
  expect_s3_class(plot(further), "trellis")
})
