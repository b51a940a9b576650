# The commands: run, analyze and simulate.

fregmice <- function(formula = NULL, data, m = NULL, iterations = NULL, seed = NULL, family = NULL,
                     cluster = NULL, visit = NULL, id = NULL, grid = list(), auxiliary = NULL, by = NULL,
                     center = NULL, level = NULL, windows = NULL, tests = NULL, job = list(),
                     out = NULL, overwrite = FALSE, master = NULL, submit = NULL, quiet = FALSE,
                     weights = NULL, strata = NULL, psu = NULL, subset = NULL, contrasts = NULL) {
  require_flag(quiet, "quiet")
  sample <- sample_of(data, quiet)
  data <- sample$variables
  if (!is.data.frame(data) || nrow(data) == 0 || ncol(data) == 0) {
    refuse("`data` must be a data frame with rows and columns, or a survey design.")
  }
  arguments <- list(
    m = m, iterations = iterations, seed = seed,
    family = family_name(family), cluster = unname(cluster), visit = unname(visit), id = unname(id),
    auxiliary = unname(auxiliary), by = unname(by), center = unname(center), level = level,
    windows = unnamed_items(windows, "windows"), tests = unnamed_items(tests, "tests"),
    weights = column_name(weights, "weights"), strata = column_name(strata, "strata"),
    psu = column_name(psu, "psu"), subset = subset_text(substitute(subset), names(data), parent.frame()),
    contrasts = contrast_keys(contrasts)
  )
  job <- with_grids(with_arguments(job, arguments), grid, data)
  job <- if (is.null(formula)) without_model(job, data) else with_model(job, formula, data)
  whole <- with_design(data, job, sample$design)
  staging <- tempfile("fregmice-job-")
  dir.create(staging, mode = "0700")
  on.exit(unlink(staging, recursive = TRUE))
  folder <- run_into(
    c(if (is.null(formula)) "impute" else "run", local_uri(stage(whole$data, whole$job, staging, quiet))),
    out, overwrite, master, submit, quiet, translator(staging, c("formula", names(arguments), "grid"), names(data))
  )
  fit <- read_results(folder)
  fit$imputations$data <- data
  fit
}

unnamed_items <- function(x, name) {
  if (length(x) > 0) {
    require_keys(x, name)
    lapply(x, unname)
  }
}

analyze <- function(fit, formula = NULL, family = NULL, center = NULL, level = NULL, windows = NULL,
                    tests = NULL, job = list(), out = NULL, overwrite = FALSE, master = NULL,
                    submit = NULL, quiet = FALSE, subset = NULL, contrasts = NULL) {
  require_fit(fit)
  arguments <- list(
    family = family_name(family), center = unname(center), level = level,
    windows = unnamed_items(windows, "windows"), tests = unnamed_items(tests, "tests"),
    subset = subset_text(substitute(subset), stored_names(fit), parent.frame()), contrasts = contrast_keys(contrasts)
  )
  if (is.null(formula) && is.null(fit[["coefficients"]]) && !is.null(fit[["imputations"]][["data"]])) {
    refuse("`fit` has imputations and no model. Give `formula`.")
  }
  imputed <- names(Filter(length, fit$imputations$manifest$job$variables))
  options <- c(
    if (is.null(formula)) own_analysis(fit) else new_analysis(fit, without_dot(formula, imputed)),
    as_overrides(with_arguments(job, arguments))
  )
  result <- reanalyze(fit, options, c("formula", names(arguments)), out, overwrite, master, submit, quiet)
  lost <- setdiff(questions(fit), questions(result))
  if (!quiet && length(lost) > 0) {
    message("Note: The new analysis leaves out ", listed(lost), ". Ask again for any that apply to its model.")
  }
  result
}

stored_names <- function(fit) {
  stored <- fit$imputations$manifest$data
  c(names(fit$imputations$data), vapply(c(stored$variables, stored$other), `[[`, "", "name"))
}

# What is asked of a fit's model, as R's arguments name it.
questions <- function(fit) {
  keys <- c(windows = "windows", tests = "tests", contrasts = "contrasts", predict = "job$analysis$predict")
  unlist(lapply(names(keys), function(key) {
    sprintf("%s$%s", keys[[key]], backticked(as.character(names(fit$manifest$job$analysis[[key]]))))
  }))
}

# The options for a new formula. The command knows only the windows of the run that imputed, and
# drops them when the response changes, even if their curve becomes a predictor. Nor does it know
# the subset of `fit`, without which the new model would be of other people.
new_analysis <- function(fit, formula) {
  imputations_folder(fit)
  new <- model_axes(fit, formula)
  windows <- list()
  for (analysis in list(fit$imputations$manifest$job$analysis, fit$manifest$job$analysis)) {
    old <- model_axes(fit, analysis$formula)
    grids <- new$grids[identical(new$response, old$response) | names(new$grids) %in% names(old$grids)]
    for (name in names(analysis[["windows"]])) {
      ends <- unlist(analysis$windows[[name]])
      held <- vapply(grids, function(grid) min(grid) <= ends[1] && ends[2] <= max(grid), NA)
      windows[[name]] <- if (any(held)) ends
    }
  }
  c(
    paste0("--formula=", formula),
    "--set", paste0("analysis.subset=", as_yaml(fit$manifest$job$analysis[["subset"]])),
    if (!is.null(new)) c("--set", paste0("analysis.windows=", as_yaml(if (length(windows) > 0) windows)))
  )
}

# A model's response, and the grids of its coefficient functions: the response's if that is a curve,
# and otherwise the predictors'. Returns NULL for a formula that R cannot read, which the command judges.
model_axes <- function(fit, formula) {
  sides <- tryCatch(as.list(str2lang(formula))[-1], error = function(e) NULL)
  if (length(sides) == 2) {
    sides <- lapply(sides, function(side) tolower(all.vars(side)))
    stored <- fit$imputations$manifest$data
    variables <- c(stored$variables, stored$other)
    grids <- lapply(variables, function(variable) unlist(variable[["grid"]]))
    names(grids) <- tolower(vapply(variables, `[[`, "", "name"))
    grids <- Filter(length, grids)
    side <- if (any(sides[[1]] %in% names(grids))) 1 else 2
    list(response = sides[[1]], grids = grids[names(grids) %in% sides[[side]]])
  }
}

# The options that repeat a fit's analysis, which may not be that of the run that imputed.
own_analysis <- function(fit) {
  c(
    "--set", paste0("analysis=", as_yaml(fit$manifest$given$analysis)),
    "--set", paste0("seed=", fit$manifest$given$seed)
  )
}

reanalyze <- function(fit, options, arguments, out = NULL, overwrite = FALSE, master = NULL,
                      submit = NULL, quiet = TRUE) {
  folder <- run_into(
    c("analyze", local_uri(imputations_folder(fit)), options), out, overwrite, master, submit, quiet,
    translator(NULL, arguments, names(fit$imputations$data))
  )
  result <- read_results(folder)
  result$imputations <- fit$imputations
  result
}

# Asks one more thing of a fit's own model. The warnings of the model were given when it was made.
ask_again <- function(fit, options, arguments) {
  out <- tempfile("fregmice-")
  on.exit(unlink(out, recursive = TRUE))
  withCallingHandlers(
    reanalyze(fit, c(own_analysis(fit), "--set=analysis.folds=", options), arguments, out),
    fregmice_warning = function(w) invokeRestart("muffleWarning")
  )
}

simulate_study <- function(study, job = list(), only = NULL, replicate = NULL, out = NULL,
                           overwrite = FALSE, master = NULL, submit = NULL, quiet = FALSE) {
  require_keys(job, "job")
  require_keys(as.list(only), "only")
  staging <- tempfile("fregmice-job-")
  if (is.list(study)) {
    dir.create(staging)
    on.exit(unlink(staging, recursive = TRUE))
    write_utf8(as_yaml(study), file.path(staging, "job.yaml"))
    study <- file.path(staging, "job.yaml")
  } else if (!is_string(study)) {
    refuse("`study` must be the path of a study file, or its keys as a nested list.")
  }
  levels <- lapply(as_texts(as.list(only)), unlist)
  words <- c(
    "simulate", if (is_uri(study)) study else local_uri(study), as_overrides(job),
    sprintf("--only=%s=%s", rep(names(levels), lengths(levels)), unlist(levels)),
    sprintf("--replicate=%s", unlist(as_texts(replicate)))
  )
  translate <- function(message) reword_options(reword_places(gsub("file:/", "/", message), staging))
  read_results(run_into(words, out, overwrite, master, submit, quiet, translate))
}
