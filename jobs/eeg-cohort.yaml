# Frontal EEG asymmetry and depression, in a SIMULATED cohort shaped like the application of
# Ciarleglio, Petkova and Harel. jobs/eeg-design.yaml generates it. No real person is in it.
seed: 1
data:
  path: eeg-simulated.csv
variables:
  fa:
    missing-when: {quality: [Marginal, Unacceptable]}
    label: Frontal asymmetry
    t-label: Frequency
    t-unit: Hz
  wasiv: {min: 20, max: 80, label: Verbal score}
  age: {label: Age, unit: years}
  ehi: {label: Handedness}
  mdd: {label: Depression}
  sex: {levels: [M, F], label: Sex}
impute:
  m: 20
  iterations: 20
  auxiliary: [qids]
  by: [mdd]
analysis:
  formula: fa ~ age + ehi + wasiv + mdd*sex + mdd:age
  center: [age]
  predict: {mdd: [0, 1], sex: [F, M]}
report:
  title: Frontal asymmetry and depression (simulated cohort)
