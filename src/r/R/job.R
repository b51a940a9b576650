# From R's arguments to the keys of a job.

# The section of the job in which each argument is the key of the same name.
argument_sections <- list(
  id = "data", cluster = "data", visit = "data", weights = "data", strata = "data", psu = "data",
  m = "impute", iterations = "impute", auxiliary = "impute", by = "impute",
  formula = "analysis", family = "analysis", center = "analysis", level = "analysis",
  windows = "analysis", tests = "analysis", subset = "analysis", contrasts = "analysis"
)

require_keys <- function(x, name) {
  if (!is.list(x) || length(x) > 0 && !is_map(x)) {
    refuse("`", name, "` must be a list in which each item has a name of its own.")
  }
}

is_map <- function(x) {
  is.list(x) && !is.null(names(x)) && all(nzchar(names(x))) && !anyDuplicated(names(x))
}

# Adds the arguments that were given to the nested list `job`.
with_arguments <- function(job, arguments) {
  require_keys(job, "job")
  for (section in intersect(names(job), c("data", "variables", "impute", "analysis"))) {
    job[[section]] <- as.list(job[[section]])
    require_keys(job[[section]], paste0("job$", section))
  }
  for (name in names(Filter(Negate(is.null), arguments))) {
    path <- c(argument_sections[[name]], name)
    if (!is.null(key_at(job, path))) {
      refuse("`", name, "` is also given as job$", paste(path, collapse = "$"), ". Give it once.")
    }
    job <- with_key(job, path, arguments[[name]])
  }
  job
}

key_at <- function(job, path) Reduce(function(x, name) if (is.list(x)) x[[name]], path, job)

with_key <- function(job, path, value) {
  job <- as.list(job)
  job[[path[1]]] <- if (length(path) == 1) value else with_key(job[[path[1]]], path[-1], value)
  job
}

formula_text <- function(formula) {
  if (is_string(formula)) {
    return(formula)
  }
  if (!inherits(formula, "formula")) refuse("`formula` must be a formula, such as y ~ age + sex.")
  # R doubles a backslash in a name, and the command does not.
  gsub("\\\\", "\\", paste(trimws(deparse(formula, 500L)), collapse = " "), fixed = TRUE)
}

family_name <- function(family) {
  if (is.function(family)) family <- family()
  if (!inherits(family, "family")) {
    return(family)
  }
  link <- c(gaussian = "identity", binomial = "logit", poisson = "log", quasipoisson = "log")[family$family]
  if (!identical(unname(link), family$link)) {
    refuse(
      "`family` is ", family$family, " with the ", family$link, " link. Use gaussian, binomial ",
      "or poisson, with its default link."
    )
  }
  family$family
}

# A job is text, lists and maps, and JSON is YAML.
as_yaml <- function(x) {
  as.character(jsonlite::toJSON(as_texts(x), auto_unbox = TRUE, null = "null"))
}

as_texts <- function(x) {
  if (inherits(x, "formula")) {
    formula_text(x)
  } else if (inherits(x, "family") || is.function(x)) {
    family_name(x)
  } else if (is.list(x)) {
    lapply(x, as_texts)
  } else if (!is.null(x)) {
    # The names of a vector of levels or grid points are no keys, but those of c(m = 5) are.
    texts <- stats::setNames(if (is.numeric(x)) exact(x) else enc2utf8(as.character(x)), names(x))
    texts[is.na(texts)] <- "NA"
    if (length(x) == 1 && is.null(names(x))) texts else as.list(texts)
  }
}

# The options that override a stored job or a study file: one --set for each innermost key.
as_overrides <- function(x, path = character()) {
  if (is_map(x)) {
    return(unlist(lapply(names(x), function(name) as_overrides(x[[name]], c(path, name)))))
  }
  key <- paste(ifelse(grepl(".", path, fixed = TRUE), paste0("`", path, "`"), path), collapse = ".")
  if (length(path) > 0) c("--set", paste0(key, "=", as_yaml(x)))
}
