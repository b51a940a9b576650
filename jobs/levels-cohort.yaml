# Scans within patients within sites, in a SIMULATED trial. jobs/levels-design.yaml generates it.
data:
  path: levels-simulated.csv
analysis:
  formula: tract ~ treated*visit + (1 | site) + (1 + visit | subject)
  windows: {middle: [0.3, 0.7]}
report:
  title: A tract profile in ten sites (simulated trial)
