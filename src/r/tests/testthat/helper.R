needs_program <- function() testthat::skip_if_not(fregmice_available(), "no fregmice program")

# The job under which a model of scalars has the standard errors of lm.
as_lm <- list(analysis = list(covariance = "model"))

# Runs the command as a shell user would, and returns its result folder.
by_command <- function(...) {
  out <- tempfile()
  processx::run(find_program(), c(..., "--out", out, "--quiet"))
  out
}

file_text <- function(folder, name) {
  readLines(file.path(folder, name), encoding = "UTF-8", warn = FALSE)
}

# What the command would be given: the job, and the lines of the data file.
staged <- function(data, job = list(analysis = list(formula = "y ~ x")), grid = list()) {
  folder <- withr::local_tempdir()
  file <- stage(data, with_grids(job, grid, data), folder, quiet = FALSE)
  list(job = jsonlite::read_json(file, TRUE), lines = file_text(folder, "data.csv"))
}

# A fit that several tests share, since each run starts Java.
shared_fit <- local({
  fit <- NULL
  function() {
    needs_program()
    if (is.null(fit)) {
      fit <<- fregmice(
        power ~ group + age + score, spectra,
        m = 4, iterations = 10, windows = list(alpha = c(8, 12)),
        tests = list(both = c("age", "score")), quiet = TRUE
      )
    }
    fit
  }
})

# Stands in for the program, where a test is about the process and not the statistics.
local_program <- function(lines, env = parent.frame()) {
  home <- withr::local_tempdir(.local_envir = env)
  dir.create(file.path(home, "bin"))
  writeLines(c("#!/bin/sh", lines), file.path(home, "bin", "fregmice"))
  Sys.chmod(file.path(home, "bin", "fregmice"), "755")
  withr::local_envvar(FREGMICE_HOME = home, .local_envir = env)
  home
}
