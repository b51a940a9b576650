# Formulas that leave their variables unsaid: y ~ ., and no formula at all.

with_model <- function(job, formula, data) {
  auxiliary <- unlist(key_at(job, c("impute", "auxiliary")))
  with_arguments(job, list(formula = without_dot(formula, setdiff(variable_names(data, job), auxiliary))))
}

# The variables of a data frame: its columns less those of the design, with a curve's points as one.
variable_names <- function(data, job) {
  design <- unlist(as.list(job[["data"]])[c("id", "cluster", "weights", "strata", "psu")])
  names <- names(data)[!tolower(names(data)) %in% tolower(c(design, if (is.null(job[["data"]][["id"]])) "id"))]
  stems <- sub("[_ .([]?-?[0-9]+([.][0-9]+)?[])]?$", "", names)
  points <- stems != names & nzchar(stems) & vapply(data[names], is.numeric, NA) & table(stems)[stems] >= 5
  unique(ifelse(points, stems, names))
}

# Returns a formula as text, with a dot replaced by the variables that are not its response or its groupings.
without_dot <- function(formula, variables) {
  text <- formula_text(formula)
  code <- tryCatch(str2lang(text), error = function(e) NULL)
  if (length(code) != 3 || !"." %in% all.vars(code[[3]])) {
    return(text)
  }
  others <- setdiff(variables, c(all.vars(code[[2]]), formula_names(text)$groupings))
  if (length(others) == 0) refuse("The dot in `formula` stands for no variable. Write y ~ 1.")
  sum <- Reduce(function(left, right) call("+", left, right), lapply(others, as.name))
  code[[3]] <- do.call(substitute, list(code[[3]], list(. = call("(", sum))))
  formula_text(eval(code))
}

# With no model, each variable is imputed from all the others, as in mice. The command needs a
# formula, and gets the mean of a variable that varies, a complete one if there is any.
without_model <- function(job, data) {
  if (length(job[["analysis"]]) > 0) {
    refuse("Without `formula` there is no analysis. Give ", listed(names(job$analysis)), " to analyze().")
  }
  names <- variable_names(data, job)
  varies <- vapply(names, function(name) is.null(data[[name]]) || NROW(unique(stats::na.omit(data[[name]]))) > 1, NA)
  gaps <- vapply(names, function(name) is.null(data[[name]]) + mean(is.na(data[[name]] %||% 0)), 0)
  first <- names[order(!varies, gaps)][1]
  job <- with_key(job, c("analysis", "formula"), paste(backticked(first), "~ 1"))
  job <- with_key(job, c("impute", "auxiliary"), as.list(setdiff(names, first)))
  with_key(job, c("impute", "compatible"), FALSE)
}
