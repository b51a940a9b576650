# The completed data sets, as data frames and for mice.

completed <- function(fit, i = 1) {
  require_fit(fit)
  long <- exported(fit)
  if (!is.numeric(i) || length(i) != 1 || !i %in% long$.imp) {
    refuse("`i` must be a whole number from 1 to ", max(long$.imp), ", or 0 for the data as read.")
  }
  rows <- long[long$.imp == i, ]
  aligned <- has_given_rows(fit, nrow(rows))
  naming <- intersect(c(".id", unlist(fit$imputations$manifest$data[c("cluster", "design")])), names(rows))
  data <- if (aligned) fit$imputations$data else `rownames<-`(rows[naming], NULL)
  for (variable in fit$imputations$manifest$data$variables) {
    columns <- unlist(variable$columns)
    given <- fit$imputations$data[[variable$name]]
    if (is.null(variable[["grid"]])) {
      data[[variable$name]] <- as_given(rows[[columns]], variable, given)
    } else if (all(columns %in% names(data))) {
      data[columns] <- rows[columns]
    } else {
      data[[variable$name]] <- as_curve(rows[columns], variable, given, aligned)
    }
  }
  data
}

# Whether the results have the rows of the user's data frame, in its order. Asking for absent visits
# sorts the rows, even if it adds none.
has_given_rows <- function(fit, count) {
  absent <- fit$imputations$manifest$given$impute[["absent-visits"]]
  NROW(fit$imputations$data) == count && !any(tolower(absent) %in% c("true", "yes"))
}

# Exports all data sets, once for each fit.
exported <- function(fit) {
  folder <- imputations_folder(fit)
  cache <- fit$imputations$cache
  if (is.null(cache$long)) {
    file <- tempfile("fregmice-", fileext = ".csv")
    on.exit(unlink(file))
    run_process(
      c(find_program(), "export", local_uri(folder), "--to", local_uri(file)), TRUE, translator()
    )
    variables <- fit$imputations$manifest$data$variables
    text <- unlist(lapply(variables, function(v) rep(has_levels(v), length(v$columns))))
    labels <- !appended_names(fit$imputations$manifest) %in% fit$imputations$manifest$given$data[["weights"]]
    cache$long <- read_csv(file, ifelse(c(FALSE, TRUE, text, labels), "character", "numeric"))
  }
  cache$long
}

# The columns that follow the variables in an export: the cluster, then the rest of the design.
appended_names <- function(manifest) {
  variables <- vapply(manifest$data$variables, `[[`, "", "name")
  design <- as.character(manifest$data[["design"]])
  c(setdiff(manifest$data[["cluster"]], variables), design[!tolower(design) %in% tolower(variables)])
}

as_given <- function(values, variable, given) {
  plain <- if (!is.null(given)) plain_column(given)
  if (!has_levels(variable)) {
    return(as_observed(values, plain))
  }
  values <- factor(values, unlist(variable$levels), ordered = variable$type == "ordinal")
  if (is.logical(given)) {
    return(as.logical(values))
  }
  if (is.factor(plain)) {
    spelling <- levels(plain)[match(levels(values), cell_text(levels(plain)))]
    spelt <- ifelse(is.na(spelling), levels(values), spelling)
    values <- factor(spelt[values], union(levels(plain), spelt), ordered = is.ordered(plain))
    added <- if (anyNA(levels(given))) level_names(given)[is.na(levels(given))]
    attr(values, "levels")[levels(values) %in% added] <- NA
  }
  values
}

# R's parser can miss the nearest double by a bit, so observed values are taken from the source.
as_observed <- function(values, given) {
  if (is.numeric(given) && length(given) == length(values)) {
    same <- which(abs(values - given) <= 2 * .Machine$double.eps * abs(given))
    values[same] <- given[same]
  }
  values
}

as_curve <- function(columns, variable, given, aligned) {
  values <- unname(as.matrix(columns))
  if (!is.matrix(given)) {
    return(structure(values, dimnames = list(NULL, exact(unlist(variable$grid)))))
  }
  # The command holds a descending grid in ascending order.
  values <- values[, match(curve_headers(variable$name, ncol(given)), names(columns)), drop = FALSE]
  dimnames(values) <- if (aligned) dimnames(given) else list(NULL, colnames(given))
  as_observed(values, plain_column(given))
}

as_mids <- function(fit) {
  require_fit(fit)
  if (!requireNamespace("mice", quietly = TRUE)) refuse("as_mids() needs mice. Install it.")
  sets <- lapply(unique(exported(fit)$.imp), function(i) flattened(completed(fit, i), fit))
  names <- names(sets[[1]])
  long <- do.call(rbind, lapply(sets, function(set) stats::setNames(set, paste0("v", seq_along(set)))))
  long$.imp <- rep(seq_along(sets) - 1L, each = nrow(sets[[1]]))
  # mice sets up its own models from the names, and draws starting values, which are not used.
  mids <- renamed_mids(keeping_random_state(suppressWarnings(mice::as.mids(long))), names)
  # If mice goes on, a column that still has gaps would pass them to each column that it predicts.
  # It would take the name of a formula's function, such as log(x), for code.
  functions <- grepl("^\\w+\\(.*\\)", names) & !names %in% names(fit$imputations$data)
  idle <- vapply(sets[[length(sets)]], anyNA, NA) | functions
  mids$method[idle] <- ""
  mids$predictorMatrix[, idle] <- 0
  structure(mids, class = c("fregmice_mids", class(mids)), fregmice = fit$imputations[c("folder", "manifest")])
}

# A column for each scalar and for each point of the job's curves.
flattened <- function(data, fit) {
  scalars <- Filter(function(x) is.atomic(x) && NCOL(x) == 1, as.list(data))
  columns <- lapply(scalars, mice_column)
  for (variable in fit$imputations$manifest$data$variables) {
    curve <- data[[variable$name]]
    if (is.matrix(curve)) columns[point_names(curve, variable)] <- split(curve, col(curve))
  }
  list2DF(columns[nzchar(names(columns)) & !duplicated(names(columns))])
}

mice_column <- function(x) {
  if (is_long_integer(x)) {
    integer_digits(x)
  } else if (is.matrix(x) || inherits(x, c("haven_labelled", "integer64")) || anyNA(levels(x))) {
    plain_column(x)
  } else {
    x
  }
}

# A matrix's own names if they are like cca_1, and otherwise the curve's name and t.
point_names <- function(curve, variable) {
  own <- colnames(curve)
  if (!is.null(own) && all(startsWith(own, variable$name)) && !anyDuplicated(own)) {
    return(own)
  }
  t <- unlist(variable$grid)
  places <- match(curve_headers(variable$name, length(t)), unlist(variable$columns))
  if (!anyNA(places) && !identical(own, exact(t))) t <- t[places]
  short <- sprintf("%.6g", t)
  paste0(variable$name, "_", if (anyDuplicated(short)) exact(t) else short)
}

keeping_random_state <- function(code) {
  # mice records the state, and a session that has drawn nothing has none.
  if (is.null(globalenv()$.Random.seed)) stats::runif(1)
  state <- globalenv()$.Random.seed
  on.exit(list2env(list(.Random.seed = state), globalenv()))
  code
}

# mice cannot set up names that have spaces or signs, but completes and analyses them.
renamed_mids <- function(mids, names) {
  renamed <- stats::setNames(names, names(mids$data))
  parts <- c("data", "imp", "nmis", "method", "post", "formulas", "blots", "calltype")
  for (part in intersect(parts, names(mids))) names(mids[[part]]) <- unname(renamed[names(mids[[part]])])
  symbols <- lapply(renamed, as.name)
  mids$formulas[] <- lapply(mids$formulas, function(formula) {
    stats::as.formula(do.call(substitute, list(formula, symbols)), baseenv())
  })
  for (part in c("chainMean", "chainVar")) {
    dimnames(mids[[part]])[[1]] <- unname(renamed[dimnames(mids[[part]])[[1]]])
  }
  # Older releases of mice keep the call types here.
  if (!is.null(attr(mids$blocks, "calltype"))) names(attr(mids$blocks, "calltype")) <- names
  colnames(mids$where) <- names
  dimnames(mids$predictorMatrix) <- list(names, names)
  mids$blocks[] <- as.list(names)
  names(mids$blocks) <- mids$visitSequence <- names
  mids["loggedEvents"] <- list(NULL)
  mids
}
