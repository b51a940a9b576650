curves <- function(names = NULL) {
  data <- data.frame(x = c(1, 2, 3))
  data$y <- matrix(1:12, 3, dimnames = list(NULL, names))
  data
}

test_that("doubles are written unrounded, and short where that is exact", {
  withr::local_options(OutDec = ",", digits = 3, scipen = -5)
  expect_identical(
    exact(c(0.1, 0.1 + 0.2, 1 / 3, 100000, 2^53 + 2, NA, -Inf)),
    c(
      "0.1", "0.30000000000000004", "0.33333333333333331", "100000", "9007199254740994", "NA", "-Inf"
    )
  )
})

test_that("a matrix lies on grid, else on numeric column names, else on 1, 2, ...", {
  grid_of <- function(...) as.double(staged(...)$job$data$curves$y$grid)
  expect_identical(grid_of(curves(c(2, 4, 8, 16)), grid = list(y = c(0, 1, 2, 4) / 3)), c(0, 1, 2, 4) / 3)
  expect_identical(grid_of(curves(c(2, 4, 8, 16))), c(2, 4, 8, 16))
  expect_identical(grid_of(curves()), c(1, 2, 3, 4))
  expect_silent(staged(curves(paste0("y_", 1:4))))
  expect_message(staged(curves(paste0("y_", 4:7))), "y is taken to be at 1, 2")
  expect_error(staged(curves(c(1, 10, 2, 3))), "data\\$y has column names that are not in order")
  expect_error(staged(curves(), grid = list(why = 1:4)), "grid\\$why is no curve.*: y")
})

test_that("factors keep their order, and R's types become the job's", {
  data <- data.frame(
    y = 1:3 / 2, x = factor(c("b", "NA", NA), c("unused", "b", "NA")), flag = c(TRUE, NA, FALSE),
    grade = ordered(c("low", "high", "low"), c("low", "high")), site = c("01", "02", "3")
  )
  given <- staged(data)
  expect_identical(given$job$variables, list(
    x = list(levels = c("b", "NA")), flag = list(levels = c("FALSE", "TRUE")),
    grade = list(levels = c("low", "high"), type = "ordinal"), site = list(type = "categorical")
  ))
  expect_identical(given$lines[3:4], c('1,"NA",NA,"high","02"', '1.5,,"FALSE","low","3"'))
})

test_that("the user's keys stand over those that a column implies", {
  data <- data.frame(y = 1:3, x = factor(c("a", "b", "refused")), z = factor(c("p", "q", "q")))
  job <- list(data = list(missing = "refused"), variables = list(z = list(levels = c("q", "p"))))
  variables <- staged(data, job)$job$variables
  expect_identical(variables$x$levels, c("a", "b"))
  expect_identical(variables$z$levels, c("q", "p"))
  expect_error(with_arguments(list(impute = list(m = 2)), list(m = 3)), "also given as job\\$impute\\$m")
})

test_that("a column that cannot be a variable stops only a job that uses it", {
  data <- data.frame(y = 1:3, x = 4:6, when = as.Date("2024-01-01") + 0:2)
  data$notes <- list(1, 2, 3)
  data$pair <- cbind(1:3, 4:6)
  expect_identical(staged(data)$lines[1], '"y","x","when"')
  expect_error(fregmice(y ~ notes, data), "data\\$notes is not numbers", class = "fregmice_error")
  expect_error(fregmice(y ~ x, data, auxiliary = "pair"), "data\\$pair is a matrix of under 4")
  expect_error(fregmice(y ~ when, data), "data\\$when holds dates")
  expect_error(fregmice(y ~ x, cbind(data, x = 1)), "data\\$x is the name of several columns")
  expect_error(fregmice(y ~ x, data, family = binomial("probit")), "probit link")
})

test_that("labels make a factor only if every value has one", {
  skip_if_not_installed("haven")
  ends <- haven::labelled(c(1, 3, 5), c(never = 1, always = 5))
  expect_message(given <- staged(tibble::tibble(y = 1:3, x = ends)), "1 \\(never\\), 5 \\(always\\)")
  expect_identical(given$lines[-1], c("1,1", "2,3", "3,5"))
  declared <- haven::labelled_spss(c(2, 1, 98, 9), c(b = 1, a = 2, refused = 9), 9, c(90, 99))
  expect_identical(plain_column(declared), factor(c("a", "b", NA, NA), c("b", "a")))
})
