test_that("the summary has the answer, the tests and the windows", {
  fit <- shared_fit()
  expect_output(print(fit), "grouppatient \\(p < 0.001\\) goes with power being")
  expect_output(print(summary(fit)), "zero throughout.*Joint tests.*both.*windows.*alpha")
  expect_match(fit$methods, "4 imputed data sets")
  expect_equal(nobs(fit, "cca"), sum(stats::complete.cases(spectra)))
  expect_named(coef(fit, "age"), paste0("age[", 4:27, "]"))
  expect_error(coef(fit, "group"), "group is no term. Choose from: .*grouppatient")
  expect_error(confint(fit, simultanous = TRUE), "Unused arguments: simultanous")
})

test_that("the figure draws the estimate and both bands", {
  fit <- shared_fit()
  figure <- plot(fit, "score", compare = TRUE)
  rows <- tidy(fit)[tidy(fit)$term == "score", ]
  expect_identical(ggplot2::layer_data(figure, 1)$ymax, rows$band.high)
  expect_identical(ggplot2::layer_data(figure, 2)$ymin, rows$conf.low)
  expect_identical(
    ggplot2::layer_data(figure, 4)$y, fit$coefficients$estimate[fit$coefficients$term == "score"]
  )
})

test_that("completed data keep what was observed, and mice pools them as the command does", {
  fit <- shared_fit()
  expect_identical(completed(fit, 0), spectra)
  seen <- !is.na(spectra$power)
  expect_identical(completed(fit, 3)$power[seen], spectra$power[seen])
  expect_false(anyNA(completed(fit, 3)$power))
  expect_error(completed(fit, 5), "from 1 to 4")
  skip_if_not_installed("mice")
  withr::local_seed(1)
  before <- globalenv()$.Random.seed
  mids <- as_mids(fit)
  expect_identical(globalenv()$.Random.seed, before)
  pooled <- summary(mice::pool(with(mids, stats::lm(score ~ group + age))))
  own <- tidy(analyze(fit, score ~ group + age, job = as_lm, quiet = TRUE))
  expect_equal(own[c("estimate", "std.error", "df")], pooled[c("estimate", "std.error", "df")],
    ignore_attr = TRUE
  )
})

test_that("a new analysis predicts from its own model, and takes a curve for a subject", {
  fit <- analyze(shared_fit(), score ~ age + power, quiet = TRUE)
  means <- predict(fit, list(age = c(30, 31)))
  expect_equal(diff(means$estimate), coef(fit)[["age"]])
  expect_error(predict(fit, spectra[1, ], subjects = FALSE), "newdata\\$power is a curve")
  expect_equal(predict(fit, spectra[1:3, ])$estimate, unname(fitted(fit)[1:3]))
  expect_error(predict(fit, data.frame(agee = 1)), "`newdata` has agee")
  expect_match(plot(fit)$labels$subtitle, "Not shown.*age")
  expect_error(completed(read_results(fit$folder)), "without its imputations")
})

test_that("a surface is drawn with a cell around each point", {
  needs_program()
  data <- data.frame(row.names = 1:120)
  data$low <- spectra$power[, c(1, 2, 4, 8)]
  data$high <- spectra$power[, 10:14]
  fit <- fregmice(high ~ low, data[!is.na(data$low[, 1]), ], quiet = TRUE)
  cells <- ggplot2::layer_data(plot(fit, "low"))
  expect_identical(unique(cells$ymin), c(4, 4.5, 6, 9))
  expect_identical(unique(cells$xmax), c(13.5, 14.5, 15.5, 16.5, 17))
  expect_identical(names(coef(fit, "low"))[2], "low[4,14]")
  expect_equal(unname(sqrt(diag(vcov(fit)))), tidy(fit)$std.error)
})

test_that("results that have changed on disk are refused", {
  copy <- withr::local_tempdir()
  file.copy(list.files(shared_fit()$folder, full.names = TRUE), copy, recursive = TRUE)
  fit <- read_results(copy)
  page <- report(fit, to = withr::local_tempfile(fileext = ".html"))
  expect_identical(file_text(dirname(page), basename(page)), file_text(copy, "report.html"))
  writeLines(file_text(copy, "tests.csv")[1:2], file.path(copy, "tests.csv"))
  expect_error(read_results(copy), "tests.csv is absent or was changed")
  manifest <- file_text(copy, "manifest.json")
  writeLines(sub(fit$manifest$request$key, "other", manifest), file.path(copy, "manifest.json"))
  expect_error(completed(fit), "now holds other results")
  expect_error(read_results(tempdir()), "holds no finished results")
})

test_that("a study runs from a list, with overrides, for the settings asked", {
  needs_program()
  study <- simulate_study(
    list(
      factors = list(n = c(30, 40, 50)), methods = "anm", analysis = list(formula = y ~ x),
      variables = list(
        x = list(distribution = "normal", mean = 0, sd = 1),
        y = list(coefficients = list(x = 2), sd = 1)
      )
    ),
    job = list(replicates = 3), only = list(n = c(30, 50)), quiet = TRUE
  )
  counts <- tidy(study)[tidy(study)$stat == "nsim", ]
  expect_identical(unique(counts$n), c(30, 50))
  expect_identical(unique(counts$est), 3)
  expect_output(print(study), "simulated data")
})
