# The SIMULATED cohort of eeg-cohort.yaml, if its gaps were not at random. docs/guides/sensitivity.md explains it.
seed: 1
data:
  path: eeg-simulated.csv
variables:
  fa: {missing-when: {quality: [Marginal, Unacceptable]}, label: Frontal asymmetry, t-label: Frequency, t-unit: Hz}
  wasiv: {min: 20, max: 80, label: Verbal score}
  sex: {levels: [M, F]}
impute:
  auxiliary: [qids]
  by: [mdd]
analysis:
  formula: fa ~ age + ehi + wasiv + mdd*sex + mdd:age
  center: [age]
sensitivity:
  alpha-in-patients: {variable: fa, where: {mdd: 1}, window: [8, 12], delta: {from: -0.2, to: 0.2, points: 5}}
  verbal-score: {variable: wasiv, delta: [-5, 0, 5]}
report:
  title: Frontal asymmetry and depression, with gaps that are not at random (simulated cohort)
