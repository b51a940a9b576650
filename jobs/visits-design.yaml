# Generates visits-simulated.csv, a SIMULATED trial with four scans of each subject. Those whose last
# scan was poor tend to drop out.
#   bin/fregmice generate jobs/visits-design.yaml --to jobs/visits-simulated.csv
n: 60
visits: 4
variables:
  treated: {distribution: bernoulli, p: 0.5, per: subject}
  age: {distribution: normal, mean: 45, sd: 10, digits: 0, per: subject}
  tract:
    grid: {from: 0, to: 1, points: 21}
    mean: 5 + sin(pi*t)
    coefficients: {age: -0.02, visit: -0.25*sin(pi*t), "treated:visit": 0.2*sin(pi*t)}
    components:
      - {shape: cos((k - 1)*pi*t)/k, repeat: 3, score: {distribution: normal, mean: 0, sd: 0.8, per: subject}}
    covariance: 0.2*exp(-5*abs(s - t))
    digits: 2
missing:
  tract: {logit-observed: 1.8 + 1.5*(mean(tract) - 4.6), hides: later-visits}
  age: {probability: 0.1, hides: subject}
impute: {m: 10, iterations: 10}
analysis: {formula: tract ~ age + treated*visit, basis: {response: 8}}
