# A study that runs in seconds, to copy and change. The dose goes missing where the response
# curve is high, which biases complete cases. docs/reference/study-files.md explains every key.
title: A covariate that is missing where the curve is high
seed: 1
replicates: 50
factors:
  missing: [0.1, 0.3]
  n: [100, 200]
variables:
  age: {distribution: normal, mean: 0, sd: 1}
  dose: {distribution: normal, mean: 0.5*age, sd: 1}
  y:
    grid: {from: 0, to: 1, points: 41}
    mean: t
    coefficients: {age: 0.5*t, dose: 1 + sin(2*pi*t)}
    covariance: 2*exp(-3*abs(s - t))
missing:
  dose: {above: sum(y), quantile: 1 - missing}
impute: {m: 10}
analysis:
  formula: y ~ age + dose
  basis: {response: 12}
