# The design of the simulated cohort in jobs/eeg-cohort.yaml. To write it again:
#   bin/fregmice generate jobs/eeg-design.yaml --to jobs/eeg-simulated.csv --overwrite
# Group sizes and the scalars' spreads follow the paper's application. The effects are invented.
title: Simulated EEG cohort
seed: 1
n: 335
define:
  alpha: exp(-(t - 10)^2 / 8)     # a peak in the alpha band
  beta: exp(-(t - 22)^2 / 40)
variables:
  mdd: {distribution: fixed, value: i > 40}
  sex: {distribution: categorical, levels: [M, F], probabilities: [0.35, 0.65]}
  age: {distribution: normal, mean: 34, sd: 15, min: 18, max: 65, digits: 0}
  ehi: {distribution: normal, mean: 130, sd: 70, min: -100, max: 100, digits: 0}
  qids: {distribution: normal, mean: "if(mdd, 18, 1)", sd: "if(mdd, 2.8, 1.5)", min: 0, max: 27, digits: 0}
  wasiv: {distribution: normal, mean: 70 - 0.25*qids + 0.1*(age - 37), sd: 10, min: 20, max: 80, digits: 0}
  quality:
    distribution: categorical
    levels: [Good, Acceptable, Marginal, Unacceptable]
    probabilities: [0.44, 0.29, 0.19*exp((age - 37)/30), 0.09*exp((age - 37)/30)]
  fa:
    grid: {from: 4, to: 31.75, by: 0.25}
    mean: 0.12*alpha - 0.1*beta
    coefficients:
      wasiv: 0.002*beta
      sexF: 0.03*alpha
      mdd: -0.28*alpha
      mdd:sexF: 0.08*beta
      mdd:age: 0.004*alpha
    covariance: 0.008*exp(-(s - t)^2 / 50) + 0.006*exp(-(s - t)^2 / 3)
    sd: 0.01
    digits: 4
missing:
  fa: {probability: 0.03}
  wasiv: {logit-observed: 1.85 + 4*(mean(fa) - 0.02) - 0.02*(age - 37)}
analysis:
  formula: fa ~ age + ehi + wasiv + mdd*sex + mdd:age
