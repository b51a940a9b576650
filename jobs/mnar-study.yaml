# A simulated trial in which the treated who drop out would have scored 1 lower than those who stay.
title: Gaps that are not at random, by a known shift
seed: 1
replicates: 400
methods: [anm, fregmice]
factors:
  delta: [0, -1]
n: 200
variables:
  arm: {distribution: bernoulli, p: 0.5}
  # Those who leave are a fixed 30% of the treated, so the arm's true effect is 1 - 0.3.
  leaves: {distribution: bernoulli, p: 0.3*arm}
  score: {coefficients: {arm: 1, leaves: -1}, sd: 1}
  whole: {coefficients: {arm: 0.7}}
missing:
  score: {probability: leaves}
truth: whole
sensitivity:
  worse: {variable: score, where: {arm: 1}, delta: {by: delta, cases: {0: 0, -1: -1}}}
analysis:
  formula: score ~ arm
