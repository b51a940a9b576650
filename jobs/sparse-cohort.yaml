# A marker measured a few times in each subject, in a SIMULATED cohort. jobs/sparse-design.yaml generates it.
data:
  path: sparse-simulated.csv
variables:
  marker: {t-label: Follow-up, t-unit: months}
analysis:
  formula: marker ~ smoker
  compare: [mean]
report:
  title: A sparsely measured marker (simulated cohort)
