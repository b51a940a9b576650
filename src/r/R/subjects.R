# Predictions for subjects: new ones by the command predict, and a fit's own from fitted.csv.

has_curves_or_gaps <- function(fit, newdata) {
  if (!is.data.frame(newdata)) {
    return(FALSE)
  }
  predictors <- predictor_names(fit)
  length(given_curves(fit, names(newdata), predictors)) > 0 ||
    any(vapply(newdata[intersect(names(newdata), predictors)], function(column) anyNA(plain_column(column)), NA))
}

predict_subjects <- function(fit, newdata) {
  if (!is.data.frame(newdata) || nrow(newdata) == 0) {
    refuse("`newdata` must be a data frame with a row for each new subject.")
  }
  staging <- tempfile("fregmice-job-")
  dir.create(staging, mode = "0700")
  on.exit(unlink(staging, recursive = TRUE))
  given <- fit$imputations$manifest$given$data
  ids <- unlist(given[["id"]])
  data <- as_trained(fit, with_coded_ids(newdata, c(ids, unlist(given[["cluster"]]))))
  grids <- stored_grids(fit)[intersect(names(stored_grids(fit)), names(Filter(is.matrix, as.list(data))))]
  job <- list(data = list(curves = c(
    lapply(grids, function(grid) list(grid = grid_key(grid))),
    Filter(function(curve) is.null(curve[["columns"]]) && is.null(curve[["path"]]), given[["curves"]])
  )))
  stage(data, job, staging, quiet = TRUE)
  curves <- vapply(names(grids), function(name) {
    keys <- list(columns = curve_headers(name, length(grids[[name]])), grid = grid_key(grids[[name]]))
    paste0("data.curves.`", name, "`=", as_yaml(keys))
  }, "")
  to <- file.path(staging, "subjects.csv")
  run_process(c(
    find_program(), "predict", local_uri(imputations_folder(fit)), "--to", local_uri(to),
    "--data", local_uri(file.path(staging, "data.csv")), own_analysis(fit), as_overrides(list(data = file_keys[-1])),
    sprintf("--set=%s", c(curves, if (!all(ids %in% names(data))) "data.id="))
  ), quiet = TRUE, function(message) gsub("(file:)?/[^ ]*/data\\.csv", "`newdata`", message))
  read_result_table(to, NULL, c("id", "outcome"))
}

# Gives times the units that the fit saw, and refuses a matrix on another grid.
as_trained <- function(fit, data) {
  for (name in names(data)) {
    given <- fit$imputations$data[[name]]
    if (!is.null(time_units(data[[name]])) && !is.null(time_units(given))) {
      data[[name]] <- time_in(data[[name]], time_units(given))
    }
    if (is.matrix(data[[name]])) require_same_grid(data[[name]], given, stored_grids(fit)[[name]], name)
  }
  data
}

require_same_grid <- function(column, given, grid, name) {
  named <- is.double(named_grid(column)) && (is.null(given) || is.double(named_grid(given)))
  points <- if (is.null(given)) grid else named_grid(given)
  if (!is.null(grid) && (ncol(column) != length(grid) || named && !isTRUE(all.equal(named_grid(column), points)))) {
    refuse(
      "newdata$", backticked(name), " is not on the fit's grid of ", length(grid), " points, ", listed(grid),
      ". Give it a column for each, with NA where it was not measured."
    )
  }
}

fitted.fregmice <- function(object, ...) {
  require_no_dots(...)
  of_own_rows(object, "fitted")
}

residuals.fregmice <- function(object, ...) {
  require_no_dots(...)
  if (identical(object$manifest$job$analysis$family, "cox")) {
    refuse("A survival time has no residual here. fitted(fit) has each subject's survival curve.")
  }
  of_own_rows(object, "residual")
}

# A vector by id, or a matrix with a column for each point or level.
of_own_rows <- function(fit, column) {
  of_method(fit, "coefficients", "fregmice")
  # The folders of earlier releases lack the file.
  if (is.null(fit[["fitted"]])) fit <- ask_again(fit, character(), character())
  for (text in fit$events$message[fit$events$event == "fitted-sampled"]) {
    warning(warningCondition(text, class = "fregmice_warning"))
  }
  rows <- fit[["fitted"]]
  points <- unique(if (anyNA(rows$t)) rows$outcome else rows$t)
  if (length(points) == 1) {
    return(stats::setNames(rows[[column]], rows$id))
  }
  ids <- rows$id[seq(1, nrow(rows), length(points))]
  matrix(rows[[column]], ncol = length(points), byrow = TRUE, dimnames = list(ids, points))
}
