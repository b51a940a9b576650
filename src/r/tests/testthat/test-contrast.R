# Simulated patients, with nothing missing, so that glm() gives the answer.
patients <- function() {
  withr::local_seed(5)
  data <- data.frame(id = 1:150, arm = gl(3, 1, 150, letters[1:3]), age = round(runif(150, 30, 80)))
  data$ill <- rbinom(150, 1, plogis((data$age - 55) / 15 + (data$arm == "b")))
  data
}

test_that("a dot, a bare subset and a contrast agree with glm", {
  needs_program()
  data <- patients()
  youngest <- 35L
  fit <- fregmice(ill ~ ., data, subset = age >= youngest, quiet = TRUE)
  kept <- data[data$age >= youngest, ]
  theirs <- glm(ill ~ arm + age, binomial, kept)
  expect_equal(coef(fit), coef(theirs), tolerance = 1e-6)
  risk <- function(level) mean(predict(theirs, transform(kept, arm = level), type = "response"))
  ratios <- contrast(fit, ~arm, scale = "ratio")
  expect_identical(ratios$comparison, c("b / a", "c / a"))
  expect_equal(ratios$estimate, c(risk("b"), risk("c")) / risk("a"), tolerance = 1e-6)
  expect_equal(attr(ratios, "means")$estimate, c(risk("a"), risk("b"), risk("c")), tolerance = 1e-6)
  expect_identical(ggplot2::layer_data(plot(ratios), 1)$xintercept[1], 1)
  expect_equal(ggplot2::layer_data(plot(ratios, means = TRUE))$x, attr(ratios, "means")$estimate)
  expect_warning(contrast(fit, "age", from = 50, to = 120), "beyond what was observed", class = "fregmice_warning")
  expect_error(contrast(fit), "has no contrasts", class = "fregmice_error")
})

test_that("a contrast of curves has a band around its intervals", {
  difference <- contrast(shared_fit(), "group")
  expect_identical(difference$t, as.double(colnames(spectra$power)))
  expect_true(all(difference$band.low < difference$conf.low))
  expect_equal(ggplot2::layer_data(plot(difference), 4)$y, difference$estimate)
})

test_that("without a formula every column is imputed, and can be analysed", {
  needs_program()
  data <- patients()
  data$age[1:20] <- NA
  imputed <- fregmice(data = data, m = 2, iterations = 3, quiet = TRUE)
  expect_output(print(imputed), "Imputations only")
  expect_false(anyNA(completed(imputed, 1)$age))
  expect_error(analyze(imputed), "Give `formula`")
  expect_identical(names(coef(analyze(imputed, age ~ ., quiet = TRUE))), c("(Intercept)", "armb", "armc", "ill"))
})

test_that("a dot takes a curve's columns as one, and leaves the design out", {
  data <- data.frame(ID = 1, wt = 1, y = 1, x1 = 1, x2 = 1, matrix(1, 1, 5, dimnames = list(NULL, paste0("fa_", 1:5))))
  job <- with_model(list(data = list(weights = "wt")), y ~ . - x2, data)
  expect_identical(job$analysis$formula, "y ~ (x1 + x2 + fa) - x2")
})
