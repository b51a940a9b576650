# Simulated cohorts for the terms beyond plain scalars and curves, each with gaps that are missing at random.
title: Smooths, concurrent terms, curves by treatment and survival
seed: 1
replicates: 200
methods: [anm, cca, fregmice]
designs:
  - factors: {design: smooth}
    n: 250
    variables:
      age: {distribution: normal, mean: 0, sd: 1}
      z: {distribution: normal, mean: 0.4*age, sd: 1}
      y: {coefficients: {z: 0.5, s(age): sin(1.5*s)}, sd: 0.7}
    missing:
      age: {logit-observed: 1.2 - 0.5*y}
    impute: &impute {m: 10, iterations: 10}
    analysis: {formula: y ~ z + s(age)}

  - factors: {design: concurrent}
    n: 150
    variables:
      hip: {grid: &grid {from: 0, to: 1, points: 20}, covariance: exp(-4*abs(s - t))}
      knee:
        grid: *grid
        mean: t
        coefficients: {concurrent(hip): 0.5 + 0.4*sin(2*pi*t)}
        covariance: 0.5*exp(-6*abs(s - t))
    missing:
      hip: {above: i % 2 * (10 + mean(knee)), quantile: 0.75}
      knee: {probability: 0.3 * (1 - i % 2)}
    impute: *impute
    analysis: {formula: knee ~ concurrent(hip), basis: {response: 10, surface: 6}}

  - factors: {design: by-arm}
    n: 250
    variables:
      arm: {distribution: bernoulli, p: 0.5}
      eeg: {grid: *grid, covariance: exp(-3*abs(s - t))}
      y: {coefficients: {arm: 0.5, eeg: t, "arm:eeg": 2 - 3*t}, sd: 0.7}
    missing:
      eeg: {logit-observed: 1.2 - 0.5*y}
    impute: *impute
    analysis: {formula: y ~ arm*eeg, basis: {response: 8, predictor: 8}}

  - factors: {design: survival}
    n: 250
    variables:
      dose: {distribution: normal, mean: 0, sd: 1}
      # An exponential time, whose log hazard is mu.
      death: {coefficients: {dose: 0.6}, sd: 1, value: -log(pnorm(z))/exp(mu)}
      time: {distribution: fixed, value: "min(death, 1.5)"}
      died: {distribution: fixed, value: death < 1.5}
    missing:
      dose: {probability: 0.15 + 0.3*died}
    truth: death
    impute: *impute
    analysis: {formula: "Surv(time, died) ~ dose"}
