# Mean responses, which the command computes for every combination of the values that it is given.

predict.fregmice <- function(object, newdata = NULL, method = "fregmice", ..., subjects = NULL) {
  require_no_dots(...)
  stored <- of_method(object, "predictions", method)
  subjects <- subjects %||% has_curves_or_gaps(object, newdata)
  require_flag(subjects, "subjects")
  if (subjects) {
    if (method != "fregmice") refuse("New subjects are predicted by the pooled fit alone. Remove `method`.")
    return(predict_subjects(object, newdata))
  }
  if (is.null(newdata)) {
    return(stored %||% refuse("Give `newdata`, such as data.frame(age = c(30, 60))."))
  }
  asked <- asked_values(object, newdata)
  options <- c(
    "--set", paste0("analysis.predict=", as_yaml(lapply(asked, unique))),
    "--set", paste0("analysis.compare=", as_yaml(as.list(setdiff(method, "fregmice"))))
  )
  rows <- of_method(ask_again(object, options, "newdata"), "predictions", method)
  if (is.data.frame(newdata)) `rownames<-`(rows[places_of(asked, nrow(rows)), ], NULL) else rows
}

# The values of each predictor in `newdata`. Other columns of the data are let be.
asked_values <- function(fit, newdata) {
  require_keys(as.list(newdata), "newdata")
  predictors <- predictor_names(fit)
  design <- unlist(fit$imputations$manifest$data[c("cluster", "design")])
  known <- c(predictors, design, names(fit$imputations$data), names(fit$manifest$job$variables))
  unknown <- setdiff(names(newdata), known)
  asked <- as.list(newdata)[intersect(names(newdata), predictors)]
  if (length(unknown) > 0 || length(asked) == 0) {
    refuse(
      "`newdata` ", if (length(unknown) > 0) paste("has", listed(unknown)) else "has no predictor",
      ". Its names must be among: ", listed(predictors), "."
    )
  }
  require_no_curve(fit, names(newdata), predictors)
  Map(asked_column, asked, names(asked), lapply(names(asked), function(name) fit$imputations$data[[name]]))
}

predictor_names <- function(fit) formula_names(eval(str2lang(fit$manifest$job$analysis$formula)[-2]))$fixed

# The grid of each stored curve, by its name.
stored_grids <- function(fit) {
  stored <- fit$imputations$manifest$data
  curves <- Filter(function(v) !is.null(v[["grid"]]), c(stored$variables, stored$other))
  stats::setNames(lapply(curves, function(v) unlist(v$grid)), vapply(curves, `[[`, "", "name"))
}

# The predictor curves that are among these columns, as a matrix or point by point.
given_curves <- function(fit, given, predictors) {
  Filter(
    function(name) name %in% given || any(is_point_of(setdiff(given, predictors), name)),
    intersect(names(stored_grids(fit)), predictors)
  )
}

require_no_curve <- function(fit, given, predictors) {
  for (name in given_curves(fit, given, predictors)) {
    refuse("newdata$", backticked(name), " is a curve, which stands at its mean. Remove it, or predict subjects.")
  }
}

asked_column <- function(column, name, given) {
  if (!is.null(time_units(column))) {
    if (is.null(time_units(given))) {
      refuse("newdata$", backticked(name), " is a time, and the fit has no units for it. Give it as numbers.")
    }
    column <- time_in(column, time_units(given))
  }
  values <- plain_column(column)
  if (anyNA(values) || length(values) == 0) {
    refuse("newdata$", backticked(name), " is empty or has a gap. Give a value in each row.")
  }
  if (is.numeric(values)) values else cell_text(as.character(values))
}

# Where each row's combination is among `count` rows, in which the last variable changes fastest.
places_of <- function(asked, count) {
  combination <- 0
  for (values in asked) {
    combination <- combination * length(unique(values)) + match(values, unique(values)) - 1
  }
  points <- count / prod(lengths(lapply(asked, unique)))
  rep(combination * points, each = points) + seq_len(points)
}
