# Repeated scans with dropout, in a SIMULATED trial. jobs/visits-design.yaml generates it.
data:
  path: visits-simulated.csv
  cluster: subject
  visit: visit
impute:
  absent-visits: true
analysis:
  formula: tract ~ age + treated*visit
  center: [age]
report:
  title: A tract profile over four visits (simulated trial)
