# Simulated data. Version 0.2.0 made results/ from this job, and completed.csv from results/.
data: {path: ../../forms/tidy.csv}
variables: {age: {min: 0}}
impute: {m: 2, iterations: 2}
analysis: {formula: fa ~ age + site, basis: {response: 5}, compare: []}
