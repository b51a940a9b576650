# Activity by the hour in a SIMULATED survey. jobs/survey-design.yaml generates it.
data:
  path: survey-simulated.csv
  weights: weight
  strata: stratum
  psu: area
variables:
  activity: {t-label: Hour}
analysis:
  formula: activity ~ age + sex + bmi
  center: [age, bmi]
  windows: {day: [8, 20]}
report:
  title: Activity through the day (simulated survey)
