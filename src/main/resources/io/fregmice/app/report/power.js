// Power against the size of the cohort, for a study whose cohorts come from a pilot.

function drawPower() {
  const node = section("power", "Power");
  node.append("ul").attr("class", "answer").selectAll("li").data(data.power).join("li").text(curve => curve.sentence);
  note(node, `${data.caution} Bars are 1.96 Monte Carlo standard errors each way, and the rules are at 80% and 90%.`);
  const methods = [["power", METHODS.fregmice], ["completeCases", METHODS.cca]].filter(([key]) => finite(data.power[0].points[0][key].est));
  legend(node, methods.map(([, style]) => style));
  const grid = panels(node, "wide");
  for (const { title, unit, points } of data.power) {
    const sizes = points.map(point => point.n);
    const plot = figure(grid, { wide: true, title, x: extent(sizes), y: [0, 1], xLabel: unit === "subject" ? "Subjects" : `Units of ${unit}`, yLabel: "Power" });
    plot.rule(0.8);
    plot.rule(0.9);
    for (const [key, style] of methods) {
      const values = points.map(point => point[key]);
      plot.line(sizes, values.map(value => value.est), style);
      values.forEach(({ est, mcse }, i) => plot.interval(sizes[i], est, Math.max(0, est - 1.96 * mcse), Math.min(1, est + 1.96 * mcse), style));
    }
  }
  table(node, ["Test", "n", ...methods.map(([, style]) => style.label)], data.power.flatMap(curve => curve.points.map((point, i) =>
    [i === 0 ? curve.title : "", count(point.n), ...methods.map(([key]) => `${fixed(point[key].est, 3)} (${fixed(point[key].mcse, 3)})`)])));
}
