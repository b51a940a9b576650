# Coverage of the simultaneous bands and the level of the global tests, for three kinds of model.
# `noise` has no effect in any of them.
title: Coverage of bands and level of tests
seed: 1
replicates: 500
methods: [anm, fregmice]
simultaneous: true
designs:
  - factors: {model: curve-on-scalars}
    n: 200
    variables:
      z: {distribution: bernoulli, p: 0.5}
      noise: {distribution: normal, mean: 0, sd: 1}
      x: {distribution: normal, mean: 0.5*z + 0.3*noise, sd: 1}
      Y:
        grid: {from: 0, to: 1, points: 51}
        mean: 2*t
        coefficients: {z: sin(2*pi*t), x: exp(-(t - 0.4)^2 / 0.05)}
        covariance: exp(-4*abs(s - t))
    missing:
      x: {logit-observed: 1 - 0.8*noise}
      Y: {logit-observed: 1.4 - z}
    impute: {m: 20, iterations: 10}
    analysis: {formula: Y ~ z + x + noise}

  - factors: {model: logistic-on-curve}
    n: 200
    variables:
      z: {distribution: normal, mean: 0, sd: 1}
      noise: {distribution: normal, mean: 0, sd: 1}
      X:
        grid: {from: 0, to: 1, points: 51}
        coefficients: {z: 0.3*t}
        covariance: exp(-4*abs(s - t))
      y: {family: binomial, coefficients: {z: 0.7, X: 3*sin(2*pi*t)}}
    missing:
      X: {logit-observed: 1.4 - y}
    impute: {m: 20, iterations: 10}
    analysis: {formula: y ~ z + noise + X}

  - factors: {model: curve-on-curve}
    n: 200
    variables:
      z: {distribution: normal, mean: 0, sd: 1}
      noise: {distribution: normal, mean: 0, sd: 1}
      X:
        grid: {from: 0, to: 1, points: 31}
        coefficients: {z: 0.3*t}
        covariance: exp(-4*abs(s - t))
      Y:
        grid: {from: 0, to: 1, points: 31}
        mean: 2*t
        coefficients: {z: sin(2*pi*t), X: 2*sin(pi*s)*cos(pi*t)}
        covariance: 0.5*exp(-4*abs(s - t))
    missing:
      X: {logit-observed: 1.85 - mean(Y)}
    impute: {m: 20, iterations: 10}
    analysis: {formula: Y ~ z + noise + X}
