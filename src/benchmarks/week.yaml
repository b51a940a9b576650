# A simulated week of activity for each subject, minute by minute: skewed, and zero about half of the
# time. A fifth of the minutes are not worn: a tenth of the days, and 30% of a further third.
n: 2000
visits: 7
variables:
  age: {distribution: uniform, from: 20, to: 80, digits: 1, per: subject}
  sex: {distribution: categorical, levels: [F, M], probabilities: [1, 1], per: subject}
  activity:
    grid: {from: 1, to: 1440, by: 1}
    mean: 0.5 - cos(2*pi*t/1440)
    coefficients: {age: -0.01*sin(pi*t/1440)^2, sexM: 0.2*sin(4*pi*t/1440)}
    components:
      - {shape: cos((k - 1)*pi*t/1440)/k, repeat: 3, score: {distribution: normal, mean: 0, sd: 0.4, per: subject}}
    covariance: 0.5*exp(-abs(s - t)/30) + 0.2*(s == t)
    value: 100*max(0, exp(mu + z) - 1)
    digits: 1
missing:
  activity: [{probability: 0.1}, {probability: 0.37, stretch: 0.3}]
analysis: {formula: activity ~ age + sex}
