# How the rows were sampled: survey designs, subsets, and the groupings of random terms.

# Returns the data frame of `data`, and for a survey design its weights, strata and first-stage PSUs.
sample_of <- function(data, quiet) {
  if (inherits(data, "svyrep.design")) {
    refuse(
      "`data` has replicate weights, which fregmice cannot use. Give the design that svydesign() makes ",
      "from the weights, strata and PSUs. With `weights` alone, standard errors ignore the PSUs."
    )
  }
  if (!inherits(data, "survey.design")) {
    return(list(variables = data, design = list()))
  }
  if (!inherits(data, c("survey.design2", "pps")) || !is.data.frame(data[["variables"]])) {
    refuse(
      "`data` is a design of class ", class(data)[1], ". Give one that svydesign() makes from a data ",
      "frame, or the data frame itself with `weights`, `strata` and `psu`."
    )
  }
  require_all_psus(data)
  if (!quiet) for (note in design_notes(data)) message("Note: ", note)
  psu <- data$cluster[[1]]
  design <- list(
    weights = 1 / as.vector(data$prob), strata = if (data$has.strata) data$strata[[1]],
    # Under ids = ~1 each row is numbered, and the command then takes each subject as a PSU.
    psu = if (anyDuplicated(data.frame(data$strata[[1]], psu))) match(psu, unique(psu))
  )
  list(variables = data$variables, design = Filter(length, design))
}

# subset() drops a design's rows, but remembers how many PSUs each stratum had.
require_all_psus <- function(design) {
  stratum <- match(design$strata[[1]], unique(design$strata[[1]]))
  left <- tabulate(stratum[!duplicated(data.frame(stratum, design$cluster[[1]]))])
  if (any(left[stratum] < design$fpc$sampsize[, 1])) {
    refuse(
      "`data` is a subset of a design, and lacks sampling units that its variance needs. Give the ",
      "whole design, and the condition as `subset`, as in subset = ~ age >= 50."
    )
  }
}

design_notes <- function(design) {
  c(
    if (is.call(design$call) && grepl("^(\\w+::)?subset", deparse(design$call[[1]])[1])) {
      paste(
        "The design is a subset. Give the whole of it, and the condition as `subset`, so that the",
        "imputation can use every row and knows of the subset."
      )
    },
    if (!is.null(design$fpc$popsize) || inherits(design, "pps")) {
      paste(
        "The design's finite population correction is ignored: PSUs are taken as drawn with",
        "replacement, which tends to overstate standard errors."
      )
    },
    if (!is.null(design$postStrata)) {
      "The design's calibrated weights are used, but the standard errors ignore the calibration."
    }
  )
}

# Returns the data with a column for each part of a design, and the job with the keys that name them.
with_design <- function(data, job, design) {
  if (length(design) > 0) {
    for (key in intersect(c("weights", "strata", "psu"), names(job[["data"]]))) {
      refuse("`", key, "` is given, but `data` is a survey design, which has its own. Remove it.")
    }
  }
  for (key in names(design)) {
    name <- utils::tail(make.unique(c(tolower(names(data)), paste0("design_", key))), 1)
    data[[name]] <- design[[key]]
    job <- with_key(job, c("data", key), name)
  }
  list(data = data, job = job)
}

is_one_sided <- function(x) inherits(x, "formula") && length(x) == 2

# lm() looks up a bare name in the data. Here R would look for it in the caller, and fail.
value_or_na <- function(argument) tryCatch(argument, error = function(e) NA)

column_name <- function(x, argument) {
  x <- value_or_na(x)
  if (is_one_sided(x) && is.name(x[[2]])) x <- as.character(x[[2]])
  if (!is.null(x) && !is_string(x)) {
    refuse("`", argument, "` must name one column of `data`, as in ", argument, " = \"name\" or ~name.")
  }
  unname(x)
}

# Takes the argument unevaluated. As in lm(), a name is a column if there is one, and else the caller's.
subset_text <- function(code, columns, caller) {
  subset <- value_or_na(eval(code, caller))
  if (is.null(subset) || is_string(subset)) {
    return(unname(subset))
  }
  if (is_one_sided(subset)) {
    caller <- environment(subset)
    code <- subset[[2]]
  } else if (!any(all.vars(code) %in% columns) || any(c("$", "[", "[[") %in% all.names(code))) {
    refuse("`subset` must be a condition on the columns of `data`, as in subset = age >= 50.")
  }
  own <- mget(setdiff(all.vars(code), columns), caller, ifnotfound = list(NULL), inherits = TRUE)
  values <- lapply(Filter(function(x) is.atomic(x) && length(x) > 0, own), function(x) {
    items <- as.list(if (is.numeric(x)) as.double(x) else if (is.factor(x)) as.character(x) else unname(x))
    if (length(items) == 1) items[[1]] else as.call(c(as.name("c"), items))
  })
  sub("^~ *", "", formula_text(eval(call("~", do.call(substitute, list(code, values))))))
}

# The columns by which a formula's random terms group, and the variables of its other parts. A formula
# that R cannot read has neither, and the command judges it.
formula_names <- function(formula) {
  parts <- function(code) {
    head <- if (is.call(code)) deparse(code[[1]])[1] else ""
    if (head %in% c("~", "+", "-", "(")) {
      do.call(c, lapply(as.list(code)[-1], parts))
    } else if (head %in% c("|", "||")) {
      list(slopes = all.vars(code[[2]]), groupings = all.vars(code[[3]]))
    } else {
      list(fixed = all.vars(code))
    }
  }
  found <- parts(tryCatch(str2lang(formula_text(formula)), error = function(e) NULL))
  kinds <- c(fixed = "fixed", slopes = "slopes", groupings = "groupings")
  lapply(kinds, function(kind) unique(as.character(unlist(found[names(found) == kind]))))
}
