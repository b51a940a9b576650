# Hourly activity from a file for each person, in a SIMULATED trial. jobs/device-design.yaml generates it.
data:
  path: device-subjects.csv
  curves:
    activity:
      path: device-files
      t: [Date, Time]
      t-as: hour-of-day
      days: apart
      value: Activity
variables:
  activity: {period: 24, label: Activity, t-label: Time of day, t-unit: h}
analysis:
  formula: activity ~ arm
  windows: {daytime: [8, 20]}
report:
  title: Activity through the day (simulated trial)
