# The level (effect 0) and power of the global tests, for each kind of term.
# docs/methods/validation.md gives the results.
title: Level and power of the global tests
seed: 1
replicates: 500
methods: [anm, fregmice]
simultaneous: true
designs:
  - factors: {model: rare-group, effect: [0, 1]}
    n: 60
    variables:
      z: {distribution: normal, mean: 0, sd: 1}
      X: {distribution: bernoulli, p: 0.2}
      Y:
        grid: {from: 0, to: 1, points: 25}
        coefficients: {z: t, X: 1.2*effect*exp(-(t - 0.4)^2 / 0.05)}
        covariance: exp(-4*abs(s - t))
    missing:
      Y: {logit-observed: 1 + 0.6*z}
    impute: {m: 10, compatible: false, margins: normal, learn: false}
    analysis: {formula: Y ~ z + X}

  - factors: {model: scalar-on-curve, effect: [0, 1]}
    n: 150
    variables:
      z: {distribution: normal, mean: 0, sd: 1}
      X:
        grid: {from: 0, to: 1, points: 25}
        coefficients: {z: 0.3*t}
        covariance: exp(-4*abs(s - t))
      y: {coefficients: {z: 0.7, X: 1.2*effect*sin(2*pi*t)}, sd: 1}
    missing:
      X: {logit-observed: 1 - 0.5*y}
    impute: {m: 10, compatible: false, margins: normal, learn: false}
    analysis: {formula: y ~ z + X}

  - factors: {model: logistic-on-curve, effect: [0, 1]}
    n: 150
    variables:
      z: {distribution: normal, mean: 0, sd: 1}
      X:
        grid: {from: 0, to: 1, points: 25}
        coefficients: {z: 0.3*t}
        covariance: exp(-4*abs(s - t))
      y: {family: binomial, coefficients: {z: 0.7, X: 2.8*effect*sin(2*pi*t)}}
    missing:
      X: {logit-observed: 1.4 - y}
    impute: {m: 10, compatible: false, margins: normal, learn: false}
    analysis: {formula: y ~ z + X}

  - factors: {model: curve-on-curve, effect: [0, 1]}
    n: 150
    variables:
      z: {distribution: normal, mean: 0, sd: 1}
      X:
        grid: {from: 0, to: 1, points: 25}
        coefficients: {z: 0.3*t}
        covariance: exp(-4*abs(s - t))
      Y:
        grid: {from: 0, to: 1, points: 25}
        coefficients: {z: sin(2*pi*t), X: 1.2*effect*sin(2*pi*s)*cos(pi*t)}
        covariance: exp(-4*abs(s - t))
    missing:
      X: {logit-observed: 1 - 0.7*mean(Y)}
    impute: {m: 10, compatible: false, margins: normal, learn: false}
    analysis: {formula: Y ~ z + X, basis: {response: 10}}
