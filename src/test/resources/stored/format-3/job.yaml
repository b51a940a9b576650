# Simulated data. Version 0.3.0 made results/ from this job, and completed.csv from results/.
data: {path: simulated.csv}
impute: {m: 2, iterations: 2, shards: 2}
analysis: {formula: fa ~ age, basis: {response: 5}, compare: []}
