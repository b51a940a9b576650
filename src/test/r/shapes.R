# Writes the simulated files of docs/guides/shapes.md. Usage, from the project's root: Rscript src/test/r/shapes.R
# In each, the treated arm's curve is higher by 1 throughout.
set.seed(1)
n <- 60
id <- sprintf("sim%02d", seq_len(n))
arm <- rep(c("placebo", "treated"), length.out = n)
age <- round(runif(n, 20, 70))
own <- 5 + (arm == "treated") + rnorm(n, sd = 0.4)

curve_at <- function(who, t) round(own[who] + sin(3 * t) + rnorm(length(who), sd = 0.3), 2)
curves <- function(who, times) {
  values <- sapply(seq(0, 1, length.out = length(times)), curve_at, who = who)
  `colnames<-`(values, paste0("gl_", times))
}
with_gaps <- function(x, gap = NA) replace(x, sample(length(x), length(x) / 10), gap)
save <- function(data, name) {
  file <- file.path("jobs/shapes", paste0(name, ".csv"))
  write.csv(data, file, row.names = FALSE, quote = FALSE, na = "")
}

gl <- curves(seq_len(n), seq(0, 120, 30))
gl[c(2, 11, 30, 47), ] <- NA
gl[c(3, 24), 3:4] <- NA
relapse <- ifelse(runif(n) < plogis(1.5 * (own - 5.5)), "yes", "no")
save(data.frame(id, arm, age = with_gaps(age, -999), relapse, gl), "wide")

height <- round(rnorm(n, 170, 9))
weight <- round(25 * (height / 100)^2 + rnorm(n, sd = 9))
pain <- cut(rnorm(n), c(-Inf, -0.4, 0.5, Inf), c("none", "mild", "severe"))
items <- data.frame(height = with_gaps(height), weight = with_gaps(weight), pain = with_gaps(pain))
save(data.frame(id, arm, items, gl), "items")

save(data.frame(id, arm, age), "subjects")
nodes <- expand.grid(node = 0:5, tract = c("CST", "ARC"), who = seq_len(n)[-c(5, 16, 41)])
fa <- curve_at(nodes$who, nodes$node / 5)
save(data.frame(id = id[nodes$who], nodes[c("tract", "node")], fa), "nodes")

who <- rep(seq_len(n), sample(3:7, n, replace = TRUE))
month <- unlist(lapply(table(who), function(count) sort(sample(0:240, count)) / 10))
level <- curve_at(who, month / 24)
save(data.frame(id = id[who], arm = arm[who], month, level), "long")

wear <- expand.grid(hour = seq(0, 20, 4), day = 1:2, who = seq_len(n))
wear <- wear[runif(nrow(wear)) > 0.2, ]
time <- sprintf("2024-03-%02dT%02d:%02d", wear$day, wear$hour, sample(0:20, nrow(wear), TRUE))
gl <- curve_at(wear$who, wear$hour / 20)
save(data.frame(id = id[wear$who], arm = arm[wear$who], time, gl), "stamps")

who <- rep(seq_len(n), sample(1:3, n, replace = TRUE, prob = c(1, 2, 7)))
visit <- sequence(rle(who)$lengths)
save(data.frame(subject = id[who], visit, arm = arm[who], curves(who, seq(0, 120, 30))), "visits")

# A file for each of the first 12 subjects, as a device writes it.
dir.create("jobs/shapes/devices", showWarnings = FALSE)
save(data.frame(id, arm)[1:12, ], "wearers")
for (who in 1:12) {
  epochs <- expand.grid(hour = seq(0, 20, 4), day = 1:3)
  steps <- round(5 + (arm[who] == "treated") + sin(epochs$hour / 7) + rnorm(18, sd = 0.2), 2)
  rows <- sprintf("3/%d/2024,%02d:00:00,%s", 13 + epochs$day, epochs$hour, steps)
  notes <- c("Simulated monitor", paste("Serial", who), "Date,Time,Axis1")
  writeLines(c(notes, rows), sprintf("jobs/shapes/devices/%s_epochs.csv", id[who]))
}

frames <- t(curves(seq_len(n), seq(0, 100, 25)))
save(data.frame(percent = seq(0, 100, 25), `colnames<-`(frames, id)), "gait")

smoker <- ifelse(runif(n) < 0.4, "yes", "no")
cigs <- ifelse(smoker == "yes", rpois(n, 12), NA)
stay <- sample(c(60, 90, 120), n, replace = TRUE, prob = c(1, 1, 6))
gl <- curves(seq_len(n), seq(0, 120, 30))
gl[outer(stay, seq(0, 120, 30), "<")] <- NA
save(data.frame(id, arm, smoker, cigs, stay, ifelse(gl > 7, "High", gl)), "blanks")
