# The simulations of Ciarleglio, Petkova and Harel (arXiv:2001.08175): 24 settings with a curve
# response and 12 with a scalar one. docs/methods/paper-study.md says where they depart from its text.
title: The simulations of Ciarleglio, Petkova and Harel
seed: 1
replicates: 500
designs:
  - factors:
      design: curve-response
      parameters: [1, 2]
      scenario: [a, b]
      missing: [0.1, 0.2, 0.3]
      n: [100, 350]
    define:
      alpha0: {by: missing, cases: {0.1: 2.1, 0.2: 1.3, 0.3: 0.8}}
      psi0: {by: missing, cases: {0.1: 2.3, 0.2: 1.5, 0.3: 0.9}}
    variables:
      z1: {distribution: bernoulli, p: 0.4}
      z2: {distribution: normal, mean: 2, sd: 1}
      z3: {distribution: normal, mean: 0.6*(z2 - 2), sd: 0.8}     # variance 1, correlation 0.6
      Y:
        grid: {from: 0, to: 10, points: 101}
        mean: 0.25*t
        coefficients:
          by: parameters
          cases:
            1: {z1: sin(pi*t/10), z2: 0.3*exp(t/5), z3: -0.2*sin(pi*t/10)}
            2: {z1: sin(pi*t/5), z2: 2*dnorm(t - 2), z3: -dnorm(t - 2) - dnorm(t - 8)}
        covariance: 4*0.15^abs(s - t) + 0.05^2*(s == t)
    missing:
      by: scenario
      cases:
        a:
          z2: {above: sum(Y), quantile: 1 - missing}
        b:
          z2: {logit-observed: alpha0 + plogis(z1) - plogis(z3)}
          Y: {logit-observed: psi0 - plogis(z1) + plogis(z3)}
    impute:
      m: 5
      iterations: 20
      compatible: false
      margins: normal
      learn: false
      models:
        z2: {presmooth: fpca, basis: {predictor: 30, type: tp}}
    analysis:
      formula: Y ~ z1 + z2 + z3
      basis: {response: 20}

  - factors:
      design: scalar-response
      scenario: [mcar, mar]
      missing: [0.1, 0.2, 0.3]
      n: [100, 350]
    define:
      u: 10*t       # the paper's t, on [0, 10]; the integral is over [0, 1]
      psi0:
        by: scenario
        cases:
          mcar: {by: missing, cases: {0.1: qlogis(0.9), 0.2: qlogis(0.8), 0.3: 1}}
          mar: {by: missing, cases: {0.1: 6.2, 0.2: 1, 0.3: -3}}
      psi1: {by: scenario, cases: {mcar: 0, mar: -6}}
    variables:
      z: {distribution: normal, mean: 0, sd: 1}
      X:
        grid: {from: 0, to: 1, points: 101}
        components:
          - {shape: 1, score: {distribution: uniform, from: 0, to: 5}}
          - {shape: u, score: {distribution: normal, mean: 1, sd: 0.2}}
          - {shape: 20*dnorm(u - 3), score: {distribution: normal, mean: 0, sd: 1}}
          - {repeat: 10, shape: sin(2*pi*k*t), score: {distribution: normal, mean: 0, sd: 1/k}}
          - {repeat: 10, shape: cos(2*pi*k*t), score: {distribution: normal, mean: 0, sd: 1/k}}
      y:
        coefficients: {z: 1, X: sin(pi*u/5)}
        sd: sqrt(0.5)
    missing:
      X: {logit-observed: psi0 + psi1*y}
    impute: {m: 5, iterations: 20, compatible: false, margins: normal, learn: false}
    analysis:
      formula: y ~ z + X
      presmooth: fpca
      basis: {response: 20, predictor: 30, type: tp}
