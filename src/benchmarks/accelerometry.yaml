# A simulated day of activity, minute by minute. A fifth of the curves are missing, and another fifth
# lack a stretch of 30% of the day.
n: 5000
variables:
  age: {distribution: uniform, from: 20, to: 80, digits: 1}
  sex: {distribution: categorical, levels: [F, M], probabilities: [1, 1]}
  bmi: {distribution: normal, mean: 27, sd: 4, digits: 1}
  activity:
    grid: {from: 1, to: 1440, by: 1}
    mean: 4 - 3*cos(2*pi*t/1440)
    coefficients: {age: -0.02*sin(pi*t/1440)^2, sexM: 0.2*sin(4*pi*t/1440), bmi: -0.03*sin(pi*t/1440)}
    covariance: exp(-abs(s - t)/120) + 0.5*(s == t)
    digits: 3
missing:
  activity: [{probability: 0.2}, {probability: 0.25, stretch: 0.3}]
analysis: {formula: activity ~ age + sex + bmi}
