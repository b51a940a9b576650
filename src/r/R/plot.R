# Figures of the coefficients. One figure holds one kind: functions, surfaces or scalars.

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
  rows$term <- factor(rows$term, shown)
  rows$method <- factor(rows$method, unique(rows$method))
  level <- sprintf("%.4g%%", 100 * x$manifest$job$analysis$level)
  figure <- switch(kind,
    `function` = plot_functions(rows, grid_label(x, shown), level),
    surface = plot_surfaces(rows),
    scalar = plot_scalars(rows, level)
  )
  figure + ggplot2::theme_bw() +
    ggplot2::labs(subtitle = if (length(left) > 0) paste("Not shown; ask with `terms`:", listed(left))) +
    ggplot2::guides(colour = if (compare) "legend" else "none")
}

# A function lies on the response's grid, or else on that of its own predictor.
grid_label <- function(fit, terms) {
  job <- fit$manifest$job
  curves <- gsub("^`|`$", "", terms)
  if (!is.null(job$analysis$basis[["response"]])) curves <- all.vars(str2lang(job$analysis$formula))[1]
  labels <- vapply(job$variables[curves], function(variable) {
    paste(c(variable[["t-label"]] %||% "t", sprintf("(%s)", variable[["t-unit"]])), collapse = " ")
  }, "")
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

plot_surfaces <- function(rows) {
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
    ggplot2::labs(x = "t, of the response", y = "s, of the predictor", fill = "Coefficient")
}

plot_scalars <- function(rows, level) {
  ggplot2::ggplot(rows, ggplot2::aes(.data$estimate, .data$method, colour = .data$method)) +
    ggplot2::geom_vline(xintercept = 0, colour = "grey40") +
    ggplot2::geom_pointrange(ggplot2::aes(xmin = .data$conf.low, xmax = .data$conf.high)) +
    ggplot2::facet_wrap("term", scales = "free_x") +
    method_colours() +
    ggplot2::labs(x = "Coefficient", y = NULL, caption = paste(level, "intervals"))
}
