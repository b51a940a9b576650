# The size of the next study, by simulation from a fit.

power_curve <- function(fit, term, n, effect = 1, replicates = 500, job = list(), out = NULL,
                        overwrite = FALSE, master = NULL, submit = NULL, quiet = FALSE) {
  require_fit(fit)
  of_method(fit, "coefficients", "fregmice")
  require_keys(job, "job")
  if (!is_string(term)) refuse("`term` must be the name of one term, joint test or contrast.")
  numbers <- list(n = n, effect = effect, replicates = replicates)
  for (name in names(Filter(function(x) !is.numeric(x) || length(x) == 0 || !all(is.finite(x)), numbers))) {
    refuse("`", name, "` must be numbers.")
  }
  words <- c(
    "power", local_uri(imputations_folder(fit)), paste0("--term=", term),
    sprintf("--%s=%s", names(numbers), vapply(numbers, function(x) paste(exact(x), collapse = ","), "")),
    "--set", paste0("analysis=", as_yaml(fit$manifest$given$analysis)), as_overrides(job)
  )
  study <- read_results(run_into(words, out, overwrite, master, submit, quiet, reword_options))
  structure(study[["power"]], study = study, class = c("fregmice_power", "data.frame"))
}

plot.fregmice_power <- function(x, ...) {
  require_no_dots(...)
  of <- function(method, power, mcse) data.frame(method, n = x$n, effect = x$effect, power, mcse)
  rows <- rbind(of("fregmice", x$power, x$mcse), of("cca", x$cca.power, x$cca.mcse))
  rows$effect <- factor(paste("Effect", rows$effect), unique(paste("Effect", rows$effect)))
  ggplot2::ggplot(rows, ggplot2::aes(.data$n, .data$power, colour = .data$method)) +
    ggplot2::geom_hline(yintercept = c(0.8, 0.9), colour = "grey60") +
    (if (length(unique(x$n)) > 1) ggplot2::geom_line()) +
    ggplot2::geom_pointrange(ggplot2::aes(
      ymin = pmax(0, .data$power - 1.96 * .data$mcse), ymax = pmin(1, .data$power + 1.96 * .data$mcse)
    )) +
    ggplot2::facet_wrap("effect") +
    ggplot2::ylim(0, 1) +
    method_colours() +
    ggplot2::theme_bw() +
    ggplot2::labs(title = x$term[1], y = "Power", caption = "Simulated from the pilot; 1.96 Monte Carlo SEs each way")
}
