# Figures of the chains, and of the coefficients, where one figure holds one kind: functions,
# surfaces or scalars.

# ggplot2 binds this pronoun when it evaluates a mapping.
utils::globalVariables(".data")

plot.fregmice <- function(x, terms = NULL, compare = FALSE, ...) {
  require_no_dots(...)
  require_flag(compare, "compare")
  rows <- of_terms(of_method(x, "coefficients", "fregmice"), terms, "terms")
  kinds <- ifelse(is.na(rows$t), "scalar", ifelse(is.na(rows$s), "function", "surface"))
  kind <- intersect(c("function", "surface", "scalar"), kinds)[1]
  shown <- unique(rows$term[kinds == kind])
  left <- unique(rows$term[kinds != kind])
  rows <- x$coefficients
  rows <- rows[rows$term %in% shown & (rows$method == "fregmice" | compare & kind != "surface"), ]
  rows$term <- factor(rows$term, shown, make.unique(term_labels(x, shown)))
  rows$method <- factor(rows$method, unique(rows$method))
  level <- sprintf("%.4g%%", 100 * x$manifest$job$analysis$level)
  figure <- switch(kind,
    `function` = plot_functions(rows, grid_label(x, shown), level),
    surface = plot_surfaces(rows, surface_labels(x, shown)),
    scalar = plot_scalars(rows, level)
  )
  figure + ggplot2::theme_bw() +
    (if (nzchar(response_label(x))) ggplot2::labs(title = response_label(x))) +
    ggplot2::labs(subtitle = if (length(left) > 0) paste("Not shown; ask with `terms`:", listed(left))) +
    ggplot2::guides(colour = if (compare) "legend" else "none")
}

# A variable's label, with any unit.
value_label <- function(fit, name) {
  variable <- fit$manifest$job$variables[[name]]
  paste(c(variable[["label"]] %||% name, sprintf("(%s)", variable[["unit"]])), collapse = " ")
}

# A term that is made of variables, or of their levels, goes by their labels and units.
term_labels <- function(fit, terms) {
  labels <- character()
  variables <- Filter(function(variable) !is.null(variable[["label"]]), fit$manifest$job$variables)
  for (name in names(variables)) {
    levels <- unlist(variables[[name]][["levels"]])
    labels[backticked(name)] <- value_label(fit, name)
    labels[paste0(backticked(name), levels)] <- trimws(paste(value_label(fit, name), levels))
  }
  vapply(terms, function(term) {
    parts <- if (term %in% names(labels)) term else strsplit(term, ":", fixed = TRUE)[[1]]
    known <- parts %in% names(labels)
    if (any(known)) paste(ifelse(known, labels[parts], parts), collapse = " \u00d7 ") else term
  }, "", USE.NAMES = FALSE)
}

# The response's label; empty where it has none, or is a function of variables.
response_label <- function(fit) {
  response <- str2lang(fit$manifest$job$analysis$formula)[[2]]
  variable <- if (is.name(response)) fit$manifest$job$variables[[as.character(response)]]
  if (is.null(variable[["label"]]) && is.null(variable[["unit"]])) "" else value_label(fit, as.character(response))
}

axis_label <- function(variable, name) {
  paste(c(variable[["t-label"]] %||% name, sprintf("(%s)", variable[["t-unit"]])), collapse = " ")
}

# The axes of surfaces: the response's grid, and that of the predictor if there is only one.
surface_labels <- function(fit, terms) {
  job <- fit$manifest$job
  predictor <- if (length(terms) == 1) job$variables[[gsub("^`|`$", "", terms)]]
  list(
    x = paste0(grid_label(fit, terms), ", of the response"),
    y = paste0(axis_label(predictor, "s"), ", of the predictor")
  )
}

# A function lies on the response's grid, or else on that of its own predictor.
grid_label <- function(fit, terms) {
  job <- fit$manifest$job
  curves <- gsub("^`|`$", "", terms)
  if (!is.null(job$analysis$basis[["response"]])) curves <- all.vars(str2lang(job$analysis$formula))[1]
  labels <- vapply(job$variables[curves], axis_label, "", name = "t")
  if (length(unique(labels)) == 1) labels[[1]] else "t"
}

method_colours <- function() {
  ggplot2::scale_colour_manual(values = c(fregmice = "#0072B2", cca = "#D55E00", mean = "#009E73"))
}

plot_functions <- function(rows, label, level) {
  ribbon <- function(mapping) {
    ggplot2::geom_ribbon(mapping, rows[rows$method == "fregmice", ], fill = "#0072B2", alpha = 0.2)
  }
  ggplot2::ggplot(rows, ggplot2::aes(.data$t)) +
    ribbon(ggplot2::aes(ymin = .data$band.low, ymax = .data$band.high)) +
    ribbon(ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high)) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey40") +
    ggplot2::geom_line(ggplot2::aes(y = .data$estimate, colour = .data$method)) +
    ggplot2::facet_wrap("term", scales = "free") +
    method_colours() +
    ggplot2::labs(
      x = label, y = "Coefficient", caption = paste(level, "bands: pointwise (dark) and simultaneous")
    )
}

plot_surfaces <- function(rows, axes) {
  # A cell reaches halfway to its neighbours, so that uneven grids leave no holes.
  edge <- function(points, side) {
    stats::ave(points, rows$term, FUN = function(own) {
      grid <- sort(unique(own))
      (own + grid[pmin(pmax(match(own, grid) + side, 1), length(grid))]) / 2
    })
  }
  rows[c("left", "right", "bottom", "top")] <-
    list(edge(rows$t, -1), edge(rows$t, 1), edge(rows$s, -1), edge(rows$s, 1))
  ggplot2::ggplot(rows) +
    ggplot2::geom_rect(ggplot2::aes(
      xmin = .data$left, xmax = .data$right, ymin = .data$bottom, ymax = .data$top,
      fill = .data$estimate
    )) +
    ggplot2::facet_wrap("term", scales = "free") +
    ggplot2::scale_fill_gradient2(low = "#0072B2", high = "#D55E00") +
    ggplot2::labs(x = axes$x, y = axes$y, fill = "Coefficient")
}

plot_scalars <- function(rows, level) {
  ggplot2::ggplot(rows, ggplot2::aes(.data$estimate, .data$method, colour = .data$method)) +
    ggplot2::geom_vline(xintercept = 0, colour = "grey40") +
    ggplot2::geom_pointrange(ggplot2::aes(xmin = .data$conf.low, xmax = .data$conf.high)) +
    ggplot2::facet_wrap("term", scales = "free_x") +
    method_colours() +
    ggplot2::labs(x = "Coefficient", y = NULL, caption = paste(level, "intervals"))
}

# mice's own method would find no iterations, since the chains ran in the command.
plot.fregmice_mids <- function(x, y = NULL, ...) {
  require_no_dots(...)
  traces <- report_traces(unchanged_folder(attr(x, "fregmice")))
  if (length(traces) == 0) {
    refuse("There are no chains to draw: nothing was missing, or the imputation ran one iteration.")
  }
  variables <- vapply(traces, `[[`, "", "variable")
  asked <- if (inherits(y, "formula")) all.vars(y[[2]]) else y %||% variables
  if (!all(asked %in% variables)) {
    refuse("`y`: ", setdiff(asked, variables)[1], " has no chain. Choose from: ", listed(unique(variables)), ".")
  }
  rows <- do.call(rbind, lapply(traces[variables %in% asked], trace_rows))
  rows$panel <- factor(rows$panel, unique(rows$panel))
  ggplot2::ggplot(rows, ggplot2::aes(.data$iteration, .data$value, colour = factor(.data$chain))) +
    ggplot2::geom_line(na.rm = TRUE, show.legend = FALSE) +
    ggplot2::facet_wrap("panel", scales = "free_y") +
    ggplot2::labs(x = "Iteration", y = "Imputed values", caption = "A line for each chain") +
    ggplot2::theme_bw()
}

# Of the result files, only the report holds the chains' paths.
report_traces <- function(folder) {
  page <- paste(readLines(file.path(folder, "report.html"), encoding = "UTF-8", warn = FALSE), collapse = "\n")
  start <- "<script type=\"application/json\" id=\"data\">"
  data <- strsplit(strsplit(page, start, fixed = TRUE)[[1]][2], "</script>", fixed = TRUE)[[1]][1]
  jsonlite::parse_json(data)$diagnostics$traces
}

# A curve has a mean at each of its points, and these are averaged. It has no SDs.
trace_rows <- function(trace) {
  name <- paste0(trace$variable, if (is_string(trace[["group"]])) paste0(" (", trace$group, ")"))
  average <- function(values) mean(as.double(unlist(Filter(is.numeric, as.list(values)))))
  paths <- Filter(length, list(mean = trace[["means"]], SD = trace[["sds"]]))
  do.call(rbind, lapply(names(paths), function(stat) {
    data.frame(
      panel = paste0(name, ": ", stat), iteration = unlist(trace$iterations),
      chain = rep(seq_along(paths[[stat]]), each = length(trace$iterations)),
      value = vapply(unlist(paths[[stat]], recursive = FALSE), average, 0)
    )
  }))
}
