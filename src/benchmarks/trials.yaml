# Simulated trials of 500 subjects, each with an intercept and a slope of its own. A fifth of the
# curves are missing.
n: 500
visits: 300
variables:
  x: {distribution: normal, mean: 0, sd: 1, digits: 2}
  y:
    grid: {from: 0, to: 1, points: 120}
    mean: sin(2*pi*t)
    coefficients: {x: sin(pi*t)}
    components:
      - {shape: cos((k - 1)*pi*t)/k, repeat: 3, score: {distribution: normal, mean: 0, sd: 0.8, per: subject}}
      - {shape: cos((k - 1)*pi*t)/k, repeat: 2, times: x, score: {distribution: normal, mean: 0, sd: 0.4, per: subject}}
    covariance: exp(-5*abs(s - t))
    digits: 2
missing:
  y: {probability: 0.2}
analysis:
  formula: y ~ x + (1 + x | subject)
