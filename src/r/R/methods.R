# The usual methods of a fitted model. Each number is one that the command wrote.

# The rows of one of a fit's tables for one method.
of_method <- function(fit, table, method) {
  if (is.null(fit[["coefficients"]])) {
    refuse(fit$folder, " holds imputations and no model. Fit one with analyze().")
  }
  methods <- unique(fit$coefficients$method)
  if (!is_string(method) || !method %in% methods) {
    refuse("`method` must be one of: ", listed(methods), ".")
  }
  rows <- fit[[table]]
  if (!is.null(rows)) `rownames<-`(rows[rows[[1]] == method, ], NULL)
}

of_terms <- function(rows, terms, argument) {
  unknown <- setdiff(terms, rows$term)
  if (length(unknown) > 0) {
    refuse("`", argument, "`: ", unknown[1], " is no term. Choose from: ", listed(unique(rows$term)), ".")
  }
  if (is.null(terms)) rows else rows[rows$term %in% terms, ]
}

at_level <- function(fit, level) {
  if (is.null(level) || isTRUE(level == fit$manifest$job$analysis$level)) {
    return(fit)
  }
  ask_again(fit, as_overrides(list(analysis = list(level = level))), "level")
}

# conf.level is the name that the callers of tidy() use.
tidy.fregmice <- function(x, method = "fregmice", conf.level = NULL, ...) { # nolint: object_name_linter.
  of_method(at_level(x, conf.level), "coefficients", method)
}

glance.fregmice <- function(x, method = "fregmice", ...) {
  stats <- of_method(x, "fit", method)
  stat <- function(name) c(stats$value[stats$stat == name], NA_real_)[1]
  data.frame(
    nobs = stat("rows"), subjects = stat("subjects"), r.squared = stat("r.squared"),
    dispersion = stat("dispersion"), family = x$manifest$job$analysis$family,
    m = if (method == "fregmice") x$manifest$request$size else NA_integer_,
    warnings = x$manifest$warnings
  )
}

nobs.fregmice <- function(object, method = "fregmice", ...) glance.fregmice(object, method)$nobs

# age for a scalar, age[4.25] for a point of a function, and x[1,4.25] for one of a surface.
coefficient_names <- function(rows) {
  s <- ifelse(is.na(rows$s), "", sprintf("%.7g,", rows$s))
  paste0(rows$term, ifelse(is.na(rows$t), "", sprintf("[%s%.7g]", s, rows$t)))
}

coef.fregmice <- function(object, terms = NULL, method = "fregmice", ...) {
  require_no_dots(...)
  rows <- of_terms(of_method(object, "coefficients", method), terms, "terms")
  stats::setNames(rows$estimate, coefficient_names(rows))
}

confint.fregmice <- function(object, parm = NULL, level = NULL, simultaneous = FALSE,
                             method = "fregmice", ...) {
  require_no_dots(...)
  require_flag(simultaneous, "simultaneous")
  object <- at_level(object, level)
  rows <- of_terms(of_method(object, "coefficients", method), parm, "parm")
  tail <- (1 - object$manifest$job$analysis$level) / 2
  ends <- as.matrix(rows[paste0(if (simultaneous) "band" else "conf", c(".low", ".high"))])
  dimnames(ends) <- list(coefficient_names(rows), sprintf("%.4g %%", 100 * c(tail, 1 - tail)))
  ends
}

summary.fregmice <- function(object, method = "fregmice", ...) {
  require_no_dots(...)
  rows <- of_method(object, "coefficients", method)
  tests <- of_method(object, "tests", method)
  scalars <- rows[is.na(rows$t), c("term", "estimate", "std.error", "df", "conf.low", "conf.high", "fmi")]
  scalars$p.value <- tests$p.value[match(scalars$term, tests$term)]
  parts <- list(
    heading = heading(object, method), answer = if (method == "fregmice") object[["answer"]],
    scalars = scalars, functions = tests[!tests$term %in% scalars$term, -1],
    joint_tests = of_method(object, "joint_tests", method)[-1],
    windows = of_method(object, "windows", method)[-1],
    warnings = object$events$message[object$events$severity == "warning"]
  )
  structure(parts, class = "summary.fregmice")
}

print.summary.fregmice <- function(x, digits = 4, ...) {
  writeLines(c(x$heading, strwrap(x[["answer"]], exdent = 2)))
  titles <- c(
    scalars = "Scalar coefficients", functions = "Tests that a function or surface is zero throughout",
    joint_tests = "Joint tests", windows = "Means over windows"
  )
  for (part in names(titles)) {
    if (NROW(x[[part]]) > 0) {
      cat("\n", titles[[part]], ":\n", sep = "")
      print(x[[part]], digits = digits, row.names = FALSE)
    }
  }
  if (length(x$warnings) > 0) {
    cat("\nWarnings:", strwrap(x$warnings, indent = 2, exdent = 4), sep = "\n")
  }
  invisible(x)
}

heading <- function(fit, method = "fregmice") {
  analysis <- fit$manifest$job$analysis
  paste0(method, ": ", analysis$formula, "  (", analysis$family, ")")
}

print.fregmice <- function(x, ...) {
  writeLines(c(heading(x), strwrap(x[["answer"]], exdent = 2)))
  if (is.null(x[["coefficients"]])) cat("Imputations only; fit a model with analyze().\n")
  print_footer(x)
}

print_footer <- function(x) {
  if (x$manifest$warnings > 0) cat("Warnings: ", x$manifest$warnings, "; see $events.\n", sep = "")
  cat("Results are in ", x$folder, "\n", sep = "")
  invisible(x)
}

tidy.fregmice_study <- function(x, ...) x$performance

print.fregmice_study <- function(x, digits = 3, ...) {
  rows <- x$performance[x$performance$bands == "default" & x$performance$stat == "cover", ]
  cat("A study of simulated data. Coverage with the default bands:\n")
  print(utils::head(rows[!names(rows) %in% c("bands", "stat")], 40), digits = digits, row.names = FALSE)
  if (nrow(rows) > 40) cat("and", nrow(rows) - 40, "more rows; see tidy().\n")
  print_footer(x)
}
