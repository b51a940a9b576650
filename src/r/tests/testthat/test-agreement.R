# Simulated visits: two for each subject, with a curve that is wholly or partly missing.
visits <- function() {
  data <- fregmice::spectra
  data$subject <- rep(1:60, each = 2)
  data$power[3, 5:9] <- NA
  data
}

test_that("a data frame with a matrix column gives the digits of the command on a CSV file", {
  needs_program()
  data <- visits()
  file <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(data, file, row.names = FALSE)
  out <- by_command(
    "run", "--data", file, "--formula", "power ~ group + score", "--set", "data.cluster=subject",
    "--set", "impute={m: 3, iterations: 10, auxiliary: [age]}", "--set", "seed=7",
    "--set", "data.curves.power.grid={from: 0, to: 1}"
  )
  fit <- fregmice(power ~ group + score, data,
    m = 3, iterations = 10, seed = 7, cluster = "subject", auxiliary = "age",
    grid = list(power = seq(0, 1, length.out = 24)), quiet = TRUE
  )
  expect_identical(file_text(fit$folder, "coefficients.csv"), file_text(out, "coefficients.csv"))
  expected <- utils::read.csv(file.path(out, "coefficients.csv"), colClasses = c(s = "numeric"))
  expected <- expected[expected$method == "fregmice", ]
  expected$statistic <- expected$estimate / expected$std.error
  expected$p.value <- 2 * stats::pt(-abs(expected$statistic), expected$df)
  expect_equal(tidy(read_results(out)), expected, tolerance = 0)
  expect_identical(unname(completed(read_results(out), 2)$power), unname(completed(fit, 2)$power))
})

test_that("Stata and SPSS files read by haven give the results of the same CSV file", {
  needs_program()
  skip_if_not_installed("haven")
  plain <- data.frame(spectra[c("group", "age", "score")], y = spectra$power[, 5:10])
  plain$group[c(4, 9)] <- NA
  csv <- withr::local_tempfile(fileext = ".csv")
  names(plain) <- chartr(".", "_", names(plain))
  utils::write.csv(plain, csv, row.names = FALSE)
  out <- by_command(
    "run", "--data", csv, "--formula", "y ~ group + score", "--set", "impute={m: 2, iterations: 10}",
    "--set", "variables.group.levels=[patient, control]"
  )
  codes <- c(patient = 1, control = 2)
  group <- unname(codes[as.character(plain$group)])
  stata <- spss <- plain
  stata$group <- haven::labelled(replace(group, is.na(group), haven::tagged_na("a")), codes)
  stata$score[is.na(plain$score)] <- haven::tagged_na("b")
  spss$group <- haven::labelled_spss(replace(group, is.na(group), 9), c(codes, refused = 9), 9)
  spss$score <- haven::labelled_spss(replace(plain$score, is.na(plain$score), -1), na_values = -1)
  dta <- withr::local_tempfile(fileext = ".dta")
  sav <- withr::local_tempfile(fileext = ".sav")
  haven::write_dta(stata, dta)
  haven::write_sav(spss, sav)
  for (data in list(haven::read_dta(dta), haven::read_sav(sav, user_na = TRUE))) {
    fit <- fregmice(y ~ group + score, data, m = 2, iterations = 10, quiet = TRUE)
    expect_identical(file_text(fit$folder, "coefficients.csv"), file_text(out, "coefficients.csv"))
  }
})

test_that("names, levels and paths with spaces, quotes, accents and shell signs survive", {
  needs_program()
  skip_if_not(l10n_info()$`UTF-8`)
  withr::local_dir(withr::local_tempdir())
  levels <- c("z\u00fcrich, \"old\"", "=1+1", "NA")
  data <- data.frame(
    spectra$score, factor(rep(levels, 40), levels), spectra$age / 7, spectra$group == "patient"
  )
  names(data) <- c("l'\u00e9preuve", "$(touch x) \"site\"", "a\\b.c", "is ill")
  data[c(5, 6), 2] <- NA
  data[["f\u00e4 (z)"]] <- I(spectra$power[, 12:7])
  formula <- stats::reformulate(paste0("`", gsub("\\\\", "\\\\\\\\", names(data)[1:4]), "`"),
    response = as.name(names(data)[5])
  )
  fit <- fregmice(formula, data, m = 2, iterations = 10, out = "r\u00e9sultats; 100% 'a'", quiet = TRUE)
  expect_identical(list.files(), "r\u00e9sultats; 100% 'a'")
  quoted <- paste0("`", names(data), "`")
  expect_identical(
    unique(tidy(fit)$term),
    c("(Intercept)", quoted[1], paste0(quoted[2], levels[-1]), quoted[3], paste0(quoted[4], TRUE))
  )
  expect_identical(completed(fit, 0), replace(data, 5, list(unclass(data[[5]]))))
  expect_false(anyNA(completed(fit, 1), recursive = TRUE))
  means <- predict(fit, stats::setNames(data.frame(levels[2:3]), names(data)[2]))
  expect_identical(means[[2]], rep(levels[2:3], each = 6))
  skip_if_not_installed("mice")
  second <- mice::complete(as_mids(fit), 2)
  expect_identical(second[1:4], completed(fit, 2)[1:4])
  expect_identical(second[["f\u00e4 (z)_14"]], completed(fit, 2)[[5]][, "14"])
})

test_that("with no gaps, a model of scalars is lm's", {
  needs_program()
  data <- stats::na.omit(spectra[c("group", "age", "score")])
  data$group <- stats::relevel(data$group, "patient")
  data$age <- data$age / 3
  fit <- fregmice(score ~ group * age, data, job = as_lm, quiet = TRUE)
  expected <- stats::lm(score ~ group * age, data)
  expect_equal(coef(fit), coef(expected))
  expect_equal(confint(fit), confint(expected))
  expect_equal(confint(fit, "age", level = 0.8), confint(expected, "age", level = 0.8))
  expect_equal(summary(fit)$scalars$p.value, unname(coef(summary(expected))[, 4]))
  expect_equal(glance(fit)$r.squared, summary(expected)$r.squared)
  expect_equal(nobs(fit), nobs(expected))
  new <- data.frame(age = c(20, 10, 20, 15), group = c("control", "patient", "patient", "control"))
  expect_equal(
    unname(as.matrix(predict(fit, new)[c("estimate", "conf.low", "conf.high")])),
    unname(predict(expected, new, interval = "confidence"))
  )
  expect_identical(ggplot2::layer_data(plot(fit), 2)$xmin, unname(confint(fit)[, 1]))
})

test_that("the keys that turn off learning and adapting reach the program", {
  needs_program()
  off <- list(impute = list(learn = FALSE), analysis = list(adapt = FALSE))
  job <- fregmice(power ~ group, spectra, m = 2, job = off, quiet = TRUE)$manifest$job
  expect_identical(c(job$impute$learn, job$analysis$adapt), c(FALSE, FALSE))
  job <- shared_fit()$manifest$job
  expect_identical(c(job$impute$learn, job$analysis$adapt), c(TRUE, TRUE))
})

test_that("visits that the job sorts stay with their subjects, and ordered factors are ordinal", {
  needs_program()
  data <- data.frame(subject = rep(40:1, 3), wave = rep(3:1, each = 40), score = spectra$score)
  data$grade <- cut(spectra$power[, 1], c(-Inf, -0.1, 0.1, Inf), c("low", "mid", "high"), ordered_result = TRUE)
  fit <- fregmice(score ~ wave + grade, data,
    m = 2, iterations = 10, cluster = "subject", visit = "wave",
    job = list(impute = list(`absent-visits` = TRUE)), quiet = TRUE
  )
  expect_identical(fit$manifest$job$variables$grade$type, "ordinal")
  as_read <- completed(fit, 0)
  places <- match(paste(data$subject, data$wave), paste(as_read$subject, as_read$wave))
  expect_identical(as_read$score[places], data$score)
  expect_identical(as_read$grade[places], data$grade)
})
