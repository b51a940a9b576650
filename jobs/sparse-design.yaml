# Generates sparse-simulated.csv, a SIMULATED cohort whose marker is measured in about 5 of 37 months.
#   bin/fregmice generate jobs/sparse-design.yaml --to jobs/sparse-simulated.csv
n: 150
variables:
  smoker: {distribution: bernoulli, p: 0.4}
  marker:
    grid: {from: 0, to: 36, by: 1}
    mean: 10 - t/18
    coefficients: {smoker: -t/24}
    components:
      - {shape: cos((k - 1)*pi*t/36)/k, repeat: 3, score: {distribution: normal, mean: 0, sd: 1}}
    sd: 0.4
    digits: 2
missing:
  marker: {probability: 1, keep: 0.14}
impute: {m: 10, iterations: 5}
analysis: {formula: marker ~ smoker, basis: {response: 8}}
