# The usual methods of a fitted model. Each number is one that the command wrote, or follows from them.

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

# Which of the rows are asked for: by their terms, by their own names, or by their places in coef().
chosen_places <- function(rows, chosen, argument) {
  places <- seq_len(nrow(rows))
  if (is.numeric(chosen) || is.logical(chosen)) {
    if (!is_index(chosen, places)) {
      refuse("`", argument, "` must be names, or places in coef() from 1 to ", nrow(rows), ".")
    }
    return(places[chosen])
  }
  names <- coefficient_names(rows)
  terms <- of_terms(rows, setdiff(chosen, names), argument)$term
  if (is.null(chosen)) places else which(rows$term %in% terms | names %in% chosen)
}

is_index <- function(x, places) {
  if (is.logical(x)) length(x) == length(places) && !anyNA(x) else all(x %in% places) || all(-x %in% places)
}

at_level <- function(fit, level) {
  if (is.null(level) || isTRUE(level == fit$manifest$job$analysis$level)) {
    return(fit)
  }
  ask_again(fit, as_overrides(list(analysis = list(level = level))), "level")
}

# The arguments have the names that the callers of tidy() use.
tidy.fregmice <- function(x, method = "fregmice", conf.level = NULL, conf.int = TRUE, # nolint: object_name_linter.
                          exponentiate = FALSE, effects = "fixed", ...) {
  require_no_dots(...)
  require_flag(conf.int, "conf.int")
  require_flag(exponentiate, "exponentiate")
  if (!identical(effects, "fixed")) {
    refuse("`effects` must be \"fixed\". The variances of any random terms are in the fit's $variances.")
  }
  rows <- of_method(if (conf.int) at_level(x, conf.level) else x, "coefficients", method)
  # As in the command's tests, a coefficient that has no variance is no evidence against zero.
  rows$statistic <- ifelse(rows$std.error > 0, rows$estimate / rows$std.error, 0)
  rows$p.value <- 2 * stats::pt(-abs(rows$statistic), rows$df)
  ends <- c("conf.low", "conf.high", "band.low", "band.high")
  if (exponentiate) rows[c("estimate", ends)] <- exp(rows[c("estimate", ends)])
  if (conf.int) rows else rows[setdiff(names(rows), ends)]
}

glance.fregmice <- function(x, method = "fregmice", ...) {
  require_no_dots(...)
  stats <- of_method(x, "fit", method)
  stat <- function(name) c(stats$value[stats$stat == name], NA_real_)[1]
  data.frame(
    nobs = stat("rows"), subjects = stat("subjects"), r.squared = stat("r.squared"),
    dispersion = stat("dispersion"), family = x$manifest$job$analysis$family,
    m = if (method == "fregmice") x$manifest$job$impute[["m"]] else NA_integer_,
    warnings = x$manifest$warnings
  )
}

# stats passes use.fallback, which permits a guess. The count is known, so none is needed.
nobs.fregmice <- function(object, method = "fregmice", use.fallback = FALSE, ...) { # nolint: object_name_linter.
  require_no_dots(...)
  glance.fregmice(object, method)$nobs
}

# The default method would return NULL.
deviance.fregmice <- function(object, ...) {
  refuse("A pooled fit stores no deviance. glance(fit) has the dispersion, and the share that is explained.")
}

# age for a scalar, age[4.25] for a point of a function, and x[1,4.25] for one of a surface.
coefficient_names <- function(rows) {
  s <- ifelse(is.na(rows$s), "", sprintf("%.7g,", rows$s))
  paste0(rows$term, ifelse(is.na(rows$t), "", sprintf("[%s%.7g]", s, rows$t)))
}

coef.fregmice <- function(object, terms = NULL, method = "fregmice", ...) {
  require_no_dots(...)
  rows <- of_method(object, "coefficients", method)
  stats::setNames(rows$estimate, coefficient_names(rows))[chosen_places(rows, terms, "terms")]
}

# `complete` asks whether to keep aliased coefficients, of which a fit has none.
vcov.fregmice <- function(object, terms = NULL, method = "fregmice", complete = TRUE, ...) {
  require_no_dots(...)
  require_flag(complete, "complete")
  rows <- of_method(object, "coefficients", method)
  places <- chosen_places(rows, terms, "terms")
  if (length(places) > 10000) {
    refuse("The covariance of ", length(places), " coefficients is too large. Choose up to 10,000 by `terms`.")
  }
  model <- jsonlite::read_json(file.path(unchanged_folder(object), "model.json"), TRUE, simplifyDataFrame = FALSE)
  pool <- model$methods[[method]]
  total <- pool$within + (1 + 1 / pool[["m"]]) * (pool[["between"]] %||% 0)
  contrasts <- contrasts_at(model, rows$term, places)
  covariance <- contrasts %*% tcrossprod(total, contrasts)
  dimnames(covariance) <- rep(list(coefficient_names(rows)[places]), 2)
  (covariance + t(covariance)) / 2
}

# The matrix that takes model.json's basis coefficients to some of the reported ones. `terms` has the
# term of each reported one; within a term, the response's point changes fastest.
contrasts_at <- function(model, terms, places) {
  basis <- model$basis
  contrasts <- matrix(0, length(places), length(model$columns) * ncol(basis))
  for (term in model$terms) {
    own <- which(terms[places] == term$name)
    point <- places[own] - match(term$name, terms)
    a <- rep(seq_along(term$columns), each = ncol(basis))
    k <- rep(seq_len(ncol(basis)), length(term$columns))
    contrasts[own, term$columns[a] * ncol(basis) + k] <-
      term$weights[point %/% nrow(basis) + 1, a] * basis[point %% nrow(basis) + 1, k]
  }
  contrasts
}

confint.fregmice <- function(object, parm = NULL, level = NULL, simultaneous = FALSE,
                             method = "fregmice", ...) {
  require_no_dots(...)
  require_flag(simultaneous, "simultaneous")
  object <- at_level(object, level)
  rows <- of_method(object, "coefficients", method)
  rows <- rows[chosen_places(rows, parm, "parm"), ]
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
    contrasts = scalar_contrasts(of_method(object, "contrasts", method)),
    variances = mean_variances(of_method(object, "variances", method)),
    warnings = object$events$message[object$events$severity == "warning"]
  )
  structure(parts, class = "summary.fregmice")
}

scalar_contrasts <- function(rows) {
  if (anyNA(rows$t)) rows[setdiff(names(rows), c("method", "t", "band.low", "band.high"))]
}

# A row for each random effect and for the residual. A curve's variance is the mean over its points.
mean_variances <- function(rows) {
  if (NROW(rows) > 0) {
    first <- !duplicated(rows[c("group", "term")])
    variance <- as.vector(tapply(rows$variance, cumsum(first), mean))
    data.frame(rows[first, c("group", "term")], variance, sd = sqrt(variance), row.names = NULL)
  }
}

print.summary.fregmice <- function(x, digits = 4, ...) {
  require_print_dots(...)
  # The warnings follow the tables.
  findings <- grep("^Warning: ", x[["answer"]], value = TRUE, invert = TRUE)
  writeLines(c(x$heading, strwrap(findings, exdent = 2)))
  titles <- c(
    scalars = "Scalar coefficients", functions = "Tests that a function or surface is zero throughout",
    joint_tests = "Joint tests", windows = "Means over windows", contrasts = "Contrasts",
    variances = paste0("Variances", if (NROW(x$scalars) == 0) ", averaged along the curve")
  )
  for (part in names(titles)) {
    if (NROW(x[[part]]) > 0) {
      cat("\n", titles[[part]], ":\n", sep = "")
      print(x[[part]], digits = digits, row.names = FALSE, ...)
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
  require_print_dots(...)
  writeLines(if (is.null(x[["coefficients"]])) "Imputations only; fit a model with analyze()." else heading(x))
  writeLines(strwrap(x[["answer"]], exdent = 2))
  print_footer(x)
}

print_footer <- function(x) {
  if (x$manifest$warnings > 0) cat("Warnings: ", x$manifest$warnings, "; see $events.\n", sep = "")
  cat("Results are in ", x$folder, "\n", sep = "")
  invisible(x)
}

tidy.fregmice_study <- function(x, ...) {
  require_no_dots(...)
  x$performance
}

print.fregmice_study <- function(x, digits = 3, ...) {
  require_print_dots(...)
  rows <- x$performance[x$performance$bands == "default" & x$performance$stat == "cover", ]
  cat("A study of simulated data. Coverage with the default bands:\n")
  print(utils::head(rows[!names(rows) %in% c("bands", "stat")], 40), digits = digits, row.names = FALSE, ...)
  if (nrow(rows) > 40) cat("and", nrow(rows) - 40, "more rows; see tidy().\n")
  print_footer(x)
}
