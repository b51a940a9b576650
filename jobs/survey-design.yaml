# Generates survey-simulated.csv, a SIMULATED survey of activity by the hour: 30 areas in 10 strata.
# Inactive people are 3.2 times as likely to be sampled, so the weights are informative.
#   bin/fregmice generate jobs/survey-design.yaml --to jobs/survey-simulated.csv
seed: 2
n: 2400
groups:
  stratum: floor((i - 1)/240) + 1
  area: floor((i - 1)/80) + 1
sampling: {strata: stratum, psu: area, probability: "if(mean(activity) < 4, 0.4, 0.125)"}
variables:
  age: {distribution: uniform, from: 20, to: 80, digits: 0}
  sex: {distribution: categorical, levels: [F, M], probabilities: [1, 1]}
  bmi: {distribution: normal, mean: 24 + 0.06*age, sd: 4, digits: 1}
  activity:
    grid: {from: 8, to: 20, by: 1}
    mean: 8 + sin(pi*(t - 8)/12)
    coefficients: {age: -0.03*sin(pi*(t - 7)/14), sexM: 0.3*cos(pi*(t - 8)/12), bmi: -0.1}
    components:
      - {shape: 1, score: {distribution: normal, mean: 0, sd: 0.3, per: area}}
      - {shape: 1, score: {distribution: normal, mean: 0, sd: 0.8}}
    covariance: 0.5*exp(-abs(s - t)/3)
    digits: 1
missing:
  bmi: {probability: 0.15}
  activity: {logit-observed: 2 - 0.02*age, stretch: 0.4}
impute: {m: 10, iterations: 10}
analysis:
  formula: activity ~ age + sex + bmi
