# Simulated days on finer and finer grids. Half of them lack half of their points.
factors:
  points: [144, 1440, 14400]
n: 1000
variables:
  age: {distribution: uniform, from: 20, to: 80, digits: 1}
  activity:
    grid: {from: 0, to: 1, points: {by: points, cases: {144: 144, 1440: 1440, 14400: 14400}}}
    mean: 4 - 3*cos(2*pi*t)
    coefficients: {age: -0.02*sin(pi*t)^2}
    components:
      - {shape: cos((k - 1)*pi*t)/sqrt(k^2 + 9), repeat: 60, score: {distribution: normal, mean: 0, sd: 2}}
    sd: 0.7
    digits: 3
missing:
  activity: {probability: 0.5, stretch: 0.5}
analysis: {formula: activity ~ age}
