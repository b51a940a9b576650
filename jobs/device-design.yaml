# Generates a SIMULATED trial in which 30 people wear a monitor for four days. Hourly activity is
# skewed, and often zero. Some days and some stretches of a day are not recorded.
# src/test/device-files writes it as jobs/device-files and jobs/device-subjects.csv.
n: 30
visits: 4
variables:
  treated: {distribution: fixed, value: i % 2 == 0, per: subject}
  activity:
    grid: {from: 0, to: 23, by: 1}
    period: 24
    mean: 110 - 90*cos(2*pi*(t - 2)/24)
    coefficients: {treated: 50 - 50*cos(2*pi*(t - 2)/24)}
    components:
      - {shape: 1, score: {distribution: normal, mean: 0, sd: 0.3, per: subject}}
    covariance: 0.91*exp(-abs(s - t))
    value: mu*max(0, z + 0.5)/0.6978
    digits: 0
missing:
  activity: [{probability: 0.1}, {probability: 0.4, stretch: 0.3}]
impute: {m: 10, iterations: 10}
analysis:
  formula: activity ~ treated
