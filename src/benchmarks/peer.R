# The fastest route that we found in R, for the paper's hardest setting: mgcv's bam(discrete = TRUE)
# for curves, gam for scalars, and direct residual draws. It does less than fregmice does: no
# pre-smoothing, no robust covariance, no data generation, and R's start-up is not timed.
# Usage: Rscript peer.R COMPLETE.csv OBSERVED.csv REPLICATES   (prints seconds per replicate)
suppressPackageStartupMessages(library(mgcv))
arguments <- commandArgs(trailingOnly = TRUE)
read <- function(file) {
  table <- read.csv(file)
  list(z = table[c("z1", "z2", "z3")], Y = as.matrix(table[startsWith(names(table), "Y_")]))
}
complete <- read(arguments[1])
observed <- read(arguments[2])
grid <- seq(0, 10, by = 0.1)
trapezoid <- (c(diff(grid), 0) + c(0, diff(grid))) / 2
points <- data.frame(t = grid, z1 = 1, z2 = 1, z3 = 1)
no.z2 <- is.na(observed$z$z2)
no.Y <- is.na(observed$Y[, 1])
subjects <- function(data, rows) list(z = data$z[rows, ], Y = data$Y[rows, , drop = FALSE])
resample <- function(rows, size = length(rows)) rows[sample.int(length(rows), size, replace = TRUE)]

fit.curve <- function(data) {
  long <- data.frame(y = c(data$Y), t = rep(grid, each = nrow(data$Y)), lapply(data$z, rep, length(grid)))
  bam(y ~ s(t, bs = "ps", k = 20) + s(t, by = z1, bs = "ps", k = 20) + s(t, by = z2, bs = "ps", k = 20) +
        s(t, by = z3, bs = "ps", k = 20), data = long, discrete = TRUE)
}

draw.z2 <- function(data) {
  frame <- function(rows) c(data$z[rows, ], list(t = matrix(grid, length(rows), length(grid), byrow = TRUE),
                                                  L = sweep(data$Y[rows, ], 2, trapezoid, "*")))
  model <- gam(z2 ~ z1 + z3 + s(t, by = L, k = 30), data = frame(resample(which(!no.z2))), method = "REML")
  rnorm(sum(no.z2), predict(model, frame(which(no.z2))), sqrt(model$sig2))
}

draw.Y <- function(data) {
  sample <- subjects(data, resample(which(!no.Y)))
  model <- fit.curve(sample)
  functions <- predict(model, points, type = "terms")
  functions[, 1] <- functions[, 1] + coef(model)[1]
  means <- function(z) cbind(1, as.matrix(z)) %*% t(functions)
  residuals <- scale(sample$Y - means(sample$z), scale = FALSE)
  noise <- matrix(rnorm(sum(no.Y) * nrow(residuals)), sum(no.Y)) %*% residuals / sqrt(nrow(residuals) - 4)
  sweep(means(data$z[no.Y, ]) + noise, 2, attr(residuals, "scaled:center"), "+")
}

replicate.once <- function() {
  imputed <- lapply(1:5, function(stream) {
    data <- observed
    data$z$z2[no.z2] <- data$z$z2[resample(which(!no.z2), sum(no.z2))]
    data$Y[no.Y, ] <- data$Y[resample(which(!no.Y), sum(no.Y)), ]
    for (iteration in 1:20) {
      data$z$z2[no.z2] <- draw.z2(data)
      data$Y[no.Y, ] <- draw.Y(data)
    }
    data
  })
  filled <- observed
  filled$z$z2[no.z2] <- mean(filled$z$z2, na.rm = TRUE)
  filled$Y[no.Y, ] <- rep(colMeans(filled$Y, na.rm = TRUE), each = sum(no.Y))
  lapply(c(imputed, list(complete, filled, subjects(observed, !no.z2 & !no.Y))), fit.curve)
}

set.seed(1)
invisible(fit.curve(complete))
cat(min(replicate(as.integer(arguments[3]), system.time(replicate.once())[["elapsed"]])), "\n")
