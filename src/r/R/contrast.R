# Differences and ratios of means over the cohort, from a fit's stored imputations.

contrast <- function(fit, of = NULL, by = NULL, from = NULL, to = NULL, pairs = NULL, scale = NULL,
                     method = "fregmice") {
  require_fit(fit)
  of_method(fit, "coefficients", method)
  keys <- Filter(Negate(is.null), list(of = of, by = by, from = from, to = to, pairs = pairs, scale = scale))
  if (length(keys) > 0) {
    name <- column_name(of, "of") %||% refuse("Give `of`, the variable whose values are compared.")
    known <- fit$events$message
    fit <- ask_again(fit, c(
      "--set", paste0("analysis.contrasts=", as_yaml(contrast_keys(stats::setNames(list(keys), name)))),
      "--set", paste0("analysis.compare=", as_yaml(as.list(setdiff(method, "fregmice"))))
    ), character())
    news <- fit$events$severity == "warning" & grepl("^contrast-|^few-clusters", fit$events$event)
    for (text in setdiff(fit$events$message[news], known)) warning(warningCondition(text, class = "fregmice_warning"))
  }
  rows <- of_method(fit, "contrasts", method) %||% refuse("The fit has no contrasts. Give `of`, such as \"arm\".")
  asked <- fit$manifest$job$analysis
  structure(rows,
    means = of_method(fit, "means", method), class = c("fregmice_contrast", "data.frame"), level = asked$level,
    ratios = names(Filter(function(keys) identical(keys[["scale"]], "ratio"), asked$contrasts)),
    response = response_label(fit), t_label = if (asked$family == "cox") "Time" else grid_label(fit, "")
  )
}

# A job's `contrasts`, in which variables may be named by formulas such as ~arm.
contrast_keys <- function(contrasts) {
  if (length(contrasts) > 0) {
    require_keys(contrasts, "contrasts")
    lapply(contrasts, function(keys) {
      require_keys(keys, "contrasts")
      lapply(keys, function(value) if (is_one_sided(value)) all.vars(value) else unname(value))
    })
  }
}

plot.fregmice_contrast <- function(x, means = FALSE, ...) {
  require_no_dots(...)
  require_flag(means, "means")
  rows <- if (means) attr(x, "means") else as.data.frame(x)
  rows$label <- if (means) rows$level else rows$comparison
  rows$label <- factor(rows$label, unique(rows$label))
  rows$none <- as.double(rows$contrast %in% attr(x, "ratios"))
  parts <- rows[intersect(c("contrast", "by", "outcome"), names(rows))]
  if (!means && !anyNA(rows$t)) parts$label <- as.character(rows$label)
  rows$panel <- apply(parts, 1, function(part) paste(part[nzchar(part)], collapse = ", "))
  rows$panel <- factor(rows$panel, unique(rows$panel))
  figure <- if (anyNA(rows$t)) plot_contrast_numbers(rows, means) else plot_contrast_curves(rows, means)
  level <- sprintf("%.4g%%", 100 * attr(x, "level"))
  value <- if (means) "Mean" else paste(c("Difference", "Ratio")[unique(rows$none) + 1], collapse = " or ")
  if (isTRUE(nzchar(attr(x, "response")))) value <- paste0(value, ": ", attr(x, "response"))
  figure + ggplot2::facet_wrap("panel", scales = if (length(unique(rows$contrast)) > 1) "free" else "fixed") +
    ggplot2::theme_bw() +
    ggplot2::labs(
      x = if (anyNA(rows$t)) value else attr(x, "t_label"), y = if (!anyNA(rows$t)) value,
      caption = paste(level, if (means) "intervals" else "intervals: each alone (dark), and all at once")
    )
}

plot_contrast_numbers <- function(rows, means) {
  ggplot2::ggplot(rows, ggplot2::aes(.data$estimate, .data$label)) +
    (if (!means) ggplot2::geom_vline(ggplot2::aes(xintercept = .data$none), colour = "grey40")) +
    (if (!means) ggplot2::geom_linerange(ggplot2::aes(xmin = .data$band.low, xmax = .data$band.high), alpha = 0.3)) +
    ggplot2::geom_pointrange(ggplot2::aes(xmin = .data$conf.low, xmax = .data$conf.high), colour = "#0072B2")
}

plot_contrast_curves <- function(rows, means) {
  ribbon <- function(mapping) ggplot2::geom_ribbon(mapping, alpha = 0.2)
  ggplot2::ggplot(rows, ggplot2::aes(.data$t, fill = .data$label)) +
    (if (!means) ribbon(ggplot2::aes(ymin = .data$band.low, ymax = .data$band.high))) +
    (if (!means) ggplot2::geom_hline(ggplot2::aes(yintercept = .data$none), colour = "grey40")) +
    ribbon(ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high)) +
    ggplot2::geom_line(ggplot2::aes(y = .data$estimate, colour = .data$label)) +
    ggplot2::labs(colour = NULL, fill = NULL) +
    (if (!means) ggplot2::guides(colour = "none", fill = "none"))
}
