# Simulated cohorts with a shape that the job does not state. Each is analysed with the models as
# stated, and with those that fregmice learns from the data. docs/methods/validation.md gives the results.
title: Coverage with and without learning the cohort's shape
seed: 1
replicates: 200
methods: [fregmice]
simultaneous: true
designs:
  # The youngest and the oldest differ from the rest, and miss their recording more often.
  - factors: {design: bent-auxiliary, models: &models [stated, learnt]}
    n: 400
    variables:
      arm: {distribution: bernoulli, p: 0.5}
      age: {distribution: normal, mean: 0, sd: 1}
      excess: {distribution: fixed, value: age^2 - 1}
      Y:
        grid: &grid {from: 0, to: 1, points: 25}
        mean: 1 - t
        coefficients: {arm: 0.3, excess: 0.8*sin(pi*t)}
        covariance: exp(-3*abs(s - t))
    missing:
      Y: {probability: 0.1 + 0.5*(abs(age) > 1)}
    impute: {m: 10, auxiliary: [age], learn: &learnt {by: models, cases: {stated: false, learnt: true}}}
    analysis: {formula: Y ~ arm}

  # The exposure, which has gaps, is U-shaped in its confounder.
  - factors: {design: bent-confounder, models: *models}
    n: 300
    variables:
      age: {distribution: normal, mean: 0, sd: 1}
      x: {distribution: normal, mean: 0.8*age^2, sd: 0.6}
      Y:
        grid: *grid
        coefficients: {x: sin(pi*t), s(age): -0.8*s^2}
        covariance: exp(-3*abs(s - t))
    missing:
      x: {probability: 0.35}
    impute: {m: 10, iterations: 10, learn: *learnt}
    analysis: {formula: Y ~ x + s(age)}

  # A treatment helps the severely ill most, and they leave the trial. Its mean effect is wanted.
  - factors: {design: modifier, models: *models}
    n: 400
    variables:
      arm: {distribution: bernoulli, p: 0.5}
      severity: {distribution: normal, mean: 0, sd: 1}
      Y:
        grid: *grid
        coefficients: {arm: sin(pi*t), severity: 0.2, "arm:severity": sin(pi*t)}
        covariance: 0.5*exp(-3*abs(s - t))
    missing:
      Y: {logit-observed: 0.7 - 1.3*severity}
    impute: {m: 10, auxiliary: [severity], learn: *learnt}
    analysis: {formula: Y ~ arm}

  # Patients vary more than controls, and have most of the gaps.
  - factors: {design: unequal-variances, models: *models}
    n: 300
    variables:
      patient: {distribution: bernoulli, p: 0.25}
      Y:
        grid: *grid
        coefficients: {patient: sin(pi*t)}
        components:
          - {repeat: 8, shape: cos((k - 1)*pi*t)/k, score: {distribution: normal, mean: 0, sd: 1 + 2*patient}}
        sd: 0.1
    missing:
      Y: {probability: 0.1 + 0.4*patient}
    impute: {m: 10, learn: *learnt}
    analysis: {formula: Y ~ patient}

  # An evoked potential, narrower than 20 splines can show.
  - factors: {design: narrow-peak, models: *models}
    n: 150
    variables:
      arm: {distribution: bernoulli, p: 0.5}
      Y:
        grid: {from: 0, to: 1, points: 120}
        coefficients: {arm: exp(-((t - 0.4)/0.018)^2)}
        covariance: 0.36*exp(-12*abs(s - t))
    missing:
      Y: {probability: 0.2}
    impute: {m: 10}
    analysis: {formula: Y ~ arm, adapt: *learnt}

  # A power spectrum. The effect lies where the spectrum and its noise are small.
  - factors: {design: uneven-noise, models: *models}
    n: 150
    variables:
      arm: {distribution: bernoulli, p: 0.5}
      Y:
        grid: {from: 0, to: 1, points: 50}
        mean: 3*(0.05 + t)^(-1.5)
        coefficients: {arm: 0.5*(0.05 + t)^(-1.5)*exp(-((t - 0.7)/0.08)^2)}
        covariance: 0.25*((0.05 + s)*(0.05 + t))^(-1.5)*exp(-6*abs(s - t))
    missing:
      Y: {probability: 0.2}
    impute: {m: 10}
    analysis: {formula: Y ~ arm, adapt: *learnt}

  # Nothing is there to learn.
  - factors: {design: plain, models: *models}
    n: 200
    variables:
      arm: {distribution: bernoulli, p: 0.5}
      age: {distribution: normal, mean: 0, sd: 1}
      Y:
        grid: *grid
        coefficients: {arm: sin(pi*t), age: t}
        covariance: exp(-3*abs(s - t))
    missing:
      Y: {logit-observed: 1 - 0.8*age}
    impute: {m: 10, auxiliary: [age], learn: *learnt}
    analysis: {formula: Y ~ arm, adapt: *learnt}
