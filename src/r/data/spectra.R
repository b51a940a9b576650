# A simulated cohort: no real person is in it. man/spectra.Rd states the truth.
spectra <- local({
  set.seed(1)
  n <- 120
  hz <- 4:27
  group <- factor(rep(c("control", "patient"), length.out = n))
  age <- round(stats::runif(n, 20, 70))
  score <- round(50 - 4 * (group == "patient") + stats::rnorm(n, sd = 8))
  peak <- exp(-(hz - 10)^2 / 8)
  noise <- matrix(stats::rnorm(n * length(hz)), n) %*% chol(0.09 * exp(-abs(outer(hz, hz, "-")) / 6))
  power <- outer(1 - 0.5 * (group == "patient"), peak) + 0.01 * (score - 50) + noise
  power[stats::runif(n) < stats::plogis((age - 70) / 20), ] <- NA
  score[stats::runif(n) < 0.15] <- NA
  colnames(power) <- hz
  cohort <- data.frame(group, age, score)
  cohort$power <- round(power, 3)
  cohort
})
