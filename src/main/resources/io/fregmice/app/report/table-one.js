// The observed values of each variable, in all who are analysed and by whether they are complete.

function drawTableOne() {
  const node = section("table-one", "Table 1");
  note(node, `Observed values only. A complete ${ROW} has no gap in the model's variables. A curve is described by the mean of its observed points.`
    + (data.weighted ? " Counts, and the shares that are missing, are unweighted. Other percentages, means and SDs use the survey's weights." : ""));
  const rows = [...d3.group(data.tableOne, row => row.variable)].flatMap(([name, own]) => {
    const stat = (wanted, level = "") => own.find(row => row.stat === wanted && row.level === level)?.values;
    const levels = own.filter(row => row.stat === "count").map(row => row.level);
    const gaps = [["missing", variableNamed(name).curve ? "Whole curves missing" : "Missing"], ["partly.missing", "Curves with gaps"], ["missing.points", "Points missing in observed curves"],
      ["past.limit", "Values past a limit, counted as that limit"]];
    return [
      [valueLabel(name), "Number", ...stat("n").map(value => count(value))],
      ...levels.map(level => ["", level, ...stat("count", level).map((value, g) => `${count(value)} (${percent(stat("share", level)[g])})`)]),
      ...(levels.length ? [] : [["", "Mean (SD)", ...stat("mean").map((value, g) => `${number(value)} (${number(stat("sd")[g])})`)]]),
      ...gaps.filter(([key]) => stat(key)?.[0] > 0).map(([key, label]) => ["", label, ...stat(key).map(percent)]),
    ];
  });
  table(node, ["Variable", "", "Overall", "Complete", "Incomplete"], rows, 2);
}
