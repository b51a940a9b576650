# Simulated cohorts that are not normal, linear and independent, each imputed by the paper's method
# and by the defaults. Every gap is missing at random.
title: The paper's draws and the default ones, where the paper's assumptions fail
seed: 1
replicates: 200
methods: [anm, cca, fregmice]
designs:
  # A treatment's effect depends on a severity score, which is missing where the outcome is high.
  - factors: {design: interaction, draws: &draws [paper, default]}
    n: 250
    variables:
      arm: {distribution: bernoulli, p: 0.5}
      severity: {distribution: normal, mean: 0, sd: 1}
      y: {coefficients: {arm: 0.3, severity: 0.2, "arm:severity": 1.2}, sd: 1}
    missing:
      severity: {logit-observed: 0.8 - 0.5*y}
    impute: &impute
      m: 10
      compatible: {by: draws, cases: {paper: false, default: auto}}
      margins: {by: draws, cases: {paper: normal, default: auto}}
      learn: {by: draws, cases: {paper: false, default: true}}
    analysis: {formula: y ~ arm*severity}

  # A log-normal marker predicts a curve.
  - factors: {design: skewed, draws: *draws}
    n: 250
    variables:
      marker: {sd: 1, value: exp(z)}
      y:
        grid: &grid {from: 0, to: 1, points: 20}
        coefficients: {marker: 0.3 + 0.3*t}
        covariance: exp(-3*abs(s - t))
    missing:
      marker: {logit-observed: 1.3 - 0.9*mean(y)}
    impute: *impute
    analysis: {formula: y ~ marker, basis: &basis {response: 8, predictor: 8}}

  # Activity, which is zero half of the time, predicts a score.
  - factors: {design: zeros, draws: *draws}
    n: 300
    variables:
      age: {distribution: normal, mean: 0, sd: 1}
      activity:
        grid: *grid
        coefficients: {age: -0.6}
        covariance: exp(-2*abs(s - t))
        value: max(0, exp(mu + 0.8*z) - 1)
      y: {coefficients: {age: 0.4, activity: 1.5}, sd: 0.8}
    missing:
      activity: {logit-observed: 1.4 + 0.5*age - 0.3*y}
    impute: *impute
    analysis: {formula: y ~ age + activity, basis: *basis}

  # Asleep or awake, in long runs.
  - factors: {design: binary, draws: *draws}
    n: 150
    variables:
      dose: {distribution: normal, mean: 0, sd: 1}
      asleep:
        grid: *grid
        family: binomial
        mean: 0.5 - t
        coefficients: {dose: 0.7*sin(pi*t)}
        covariance: exp(-abs(s - t))
        value: pnorm(z) < mu
    missing:
      asleep: {probability: 0.25}
      dose: {probability: 0.2}
    impute: *impute
    analysis: {formula: asleep ~ dose, basis: *basis}

  # Counts whose rate differs between subjects. Those with an outlying dose lose the most.
  - factors: {design: counts, draws: *draws}
    n: 150
    variables:
      dose: {distribution: normal, mean: 0, sd: 1}
      steps:
        grid: *grid
        family: poisson
        mean: 1.2 + 0.4*cos(2*pi*t)
        coefficients: {dose: 0.3}
        covariance: 0.5*exp(-abs(s - t))
        value: mu*exp(z - 0.25)
    missing:
      steps: {logit-observed: 0.3 - 0.7*dose}
    impute: *impute
    analysis: {formula: steps ~ dose, basis: *basis}
