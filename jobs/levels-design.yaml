# Generates levels-simulated.csv, a SIMULATED trial with four scans of each patient, in ten sites.
# Patients decline at their own rates, and those whose last scan was poor tend to drop out.
#   bin/fregmice generate jobs/levels-design.yaml --to jobs/levels-simulated.csv
n: 80
visits: 4
groups: {site: floor((i - 1)/8) + 1}
sampling: {cluster: [site, subject]}
variables:
  treated: {distribution: bernoulli, p: 0.5, per: subject}
  tract:
    grid: {from: 0, to: 1, points: 11}
    mean: 5 + sin(pi*t)
    coefficients: {visit: -0.2 - 0.5*sin(pi*t), "treated:visit": 0.5*sin(pi*t)}
    components:
      - {shape: 1 - t/2, score: {distribution: normal, mean: 0, sd: 0.6, per: site}}
      - {shape: cos((k - 1)*pi*t)/k, repeat: 2, score: {distribution: normal, mean: 0, sd: 0.6, per: subject}}
      - {shape: 0.5 + sin(pi*t)/2, times: visit, score: {distribution: normal, mean: 0, sd: 0.35, per: subject}}
    covariance: 0.1*exp(-5*abs(s - t))
    digits: 2
missing:
  tract: {logit-observed: 1.2 + 1.2*(mean(tract) - 4.8), hides: later-visits}
impute: {m: 10, iterations: 10}
analysis:
  formula: tract ~ treated*visit + (1 | site) + (1 + visit | subject)
