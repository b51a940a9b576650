# Simulated cohorts of growing size, with a 101-point curve and a scalar each 30% missing.
factors:
  n: [1000, 10000, 100000]
variables:
  z1: {distribution: bernoulli, p: 0.4}
  z2: {distribution: normal, mean: 2, sd: 1, digits: 5}
  z3: {distribution: normal, mean: 0.6*(z2 - 2), sd: 0.8, digits: 5}
  Y:
    grid: {from: 0, to: 10, points: 101}
    mean: 0.25*t
    coefficients: {z1: sin(pi*t/5), z2: 2*dnorm(t - 2), z3: -dnorm(t - 2) - dnorm(t - 8)}
    covariance: 4*0.15^abs(s - t) + 0.05^2*(s == t)
    digits: 5
missing:
  z2: {logit-observed: 0.8 + plogis(z1) - plogis(z3)}
  Y: {logit-observed: 0.9 - plogis(z1) + plogis(z3)}
analysis: {formula: Y ~ z1 + z2 + z3}
