test_that("NA is a gap among exported numbers, and text elsewhere", {
  file <- withr::local_tempfile(lines = c("NA,x,y", "NA,NA,1", ",2,NA", '"NA",,3'))
  expect_identical(
    read_csv(file, c("character", "numeric", "numeric")),
    list2DF(list(`NA` = c("NA", "", "NA"), x = c(NA, 2, NA), y = c(1, NA, 3)))
  )
})

test_that("integer64 is numbers, and crosses with all its digits", {
  skip_if_not_installed("bit64")
  digits <- c("9007199254740993", "1000000000000000", NA)
  given <- staged(data.frame(y = 1:3, x = bit64::as.integer64(digits)))
  expect_null(given$job$variables$x)
  expect_identical(given$lines[-1], c('1,"9007199254740993"', '2,"1000000000000000"', "3,NA"))
  column <- bit64::as.integer64(c(5, NA, -7))
  expect_identical(plain_column(column), c(5, NA, -7))
  dim(column) <- c(3, 1)
  expect_identical(plain_column(column), c(5, NA, -7))
})

test_that("integer64, difftime and a level made by addNA() give lm's model", {
  needs_program()
  skip_if_not_installed("bit64")
  plain <- stats::na.omit(spectra[c("group", "age", "score")])
  plain$group <- addNA(replace(plain$group, seq(1, 90, by = 5), NA))
  plain$wait <- seq_len(nrow(plain)) %% 7
  data <- plain
  data$age <- bit64::as.integer64(plain$age)
  data$wait <- as.difftime(plain$wait, units = "hours")
  data$id <- bit64::as.integer64("9007199254740992") + seq_len(nrow(plain))
  expect_match(
    capture_messages(fit <- fregmice(score ~ group + age + wait, data)), "wait is taken as a number of hours",
    all = FALSE
  )
  expected <- stats::lm(score ~ group + age + wait, plain)
  expect_equal(coef(fit), coef(expected))
  expect_identical(completed(fit)$group, plain$group)
  expect_identical(completed(fit)$age, plain$age)
  new <- data[1:2, c("group", "age", "wait")]
  units(new$wait) <- "mins"
  expect_equal(predict(fit, new)$estimate, unname(stats::fitted(expected)[1:2]))
  skip_if_not_installed("mice")
  mids <- as_mids(fit)
  expect_equal(coef(with(mids, stats::lm(score ~ group + age + wait))$analyses[[1]]), coef(expected))
  expect_identical(as.character(mice::complete(mids)$id), as.character(data$id))
})

test_that("a level made by addNA() is apart from a gap, and from a level called NA", {
  x <- addNA(factor(c("NA", NA, "a", "a"), c("a", "NA"), exclude = character()))
  is.na(x) <- 4
  given <- staged(data.frame(y = 1:4, x))
  expect_identical(given$job$variables$x$levels, c("a", "NA", "<NA>"))
  expect_identical(given$lines[-1], c('1,"NA"', '2,"<NA>"', '3,"a"', "4,"))
  variable <- list(type = "categorical", levels = list("a", "NA", "<NA>"))
  expect_identical(as_given(c("NA", "<NA>", "a", ""), variable, x), x)
})

test_that("hms and difftime are times of a long curve, whatever their units", {
  needs_program()
  skip_if_not_installed("hms")
  hours <- c(3, 6.5, 12, 18, 22)
  values <- unname(stats::na.omit(spectra$power)[1:30, 1:5])
  long <- data.frame(id = 1:30, age = spectra$age[1:30], a = c(values), b = c(values^2))
  long$clock <- hms::hms(hours = rep(hours, each = 30))
  long$t <- as.difftime(rep(hours, each = 30) * 60, units = "mins")
  curves <- list(
    a = list(t = "clock", value = "a", `t-as` = "hour-of-day"),
    b = list(value = "b", `t-as` = "hours-since-first")
  )
  fit <- fregmice(a ~ age, long, auxiliary = "b", job = list(data = list(curves = curves)), quiet = TRUE)
  read <- completed(fit, 0)
  expect_equal(read$a, `colnames<-`(values, hours))
  expect_equal(read$b, `colnames<-`(values^2, hours - 3))
})

test_that("other classes of time are seconds, or are refused", {
  job <- list(data = list(curves = list(y = list(t = "x", `t-as` = "hour-of-day"))))
  data <- data.frame(y = 1:2)
  data$x <- structure(c(36000L, NA), class = "ITime")
  expect_identical(staged(data, job)$lines[-1], c('1,"1970-01-01T10:00:00.000+0000"', "2,NA"))
  class(data$x) <- "Period"
  expect_error(staged(data), "data\\$x is a period")
})

test_that("a plot names terms by their labels and units", {
  variables <- list(age = list(label = "Age", unit = "years"), sex = list(label = "Sex", levels = list("M", "F")))
  fit <- list(manifest = list(job = list(variables = variables)))
  expect_equal(
    term_labels(fit, c("sexF", "age", "age:sexF", "a:b")),
    c("Sex F", "Age (years)", "Age (years) \u00d7 Sex F", "a:b")
  )
  fit$manifest$job$analysis <- list(formula = "age ~ sex")
  expect_equal(response_label(fit), "Age (years)")
})
