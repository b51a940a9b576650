// The run's check of itself, the pattern of visits, and sparse curves.

function drawChecks() {
  const { checks } = data.diagnostics;
  const node = section("checks", "Check of the imputations");
  note(node, "Known values were hidden as the real gaps are, and drawn by a fit that had not seen them. About 90% should fall inside their 90% intervals, "
    + "and somewhat fewer with few subjects. An error below 1 beats the observed mean.");
  const names = checks.map(check => labelOf(check.variable) + (check.group && `, ${groupLabel(check.group)}`)).map(name => (name.length > 28 ? `${name.slice(0, 27)}…` : name));
  const left = 12 + 6 * d3.max(names, name => name.length);
  const y = d3.scalePoint(d3.range(checks.length), [24, 24 + 20 * checks.length]).padding(0.6);
  const measures = [
    { key: "cover", label: "Inside the 90% interval", mark: 0.9, range: [0.5, 1] },
    { key: "errorRatio", label: "Error, over the mean's", mark: 1, range: [0, 1.2] },
    { key: "outside", label: "Outside the observed range", mark: 0, range: [0, 0.1] },
  ];
  const width = left + 190 * measures.length;
  const svg = canvas(legible(node, width), "Hidden values and their draws", `${count(d3.sum(checks, check => check.hidden))} values`, width, y.range()[1] + 22);
  svg.append("g").selectAll("text").data(names).join("text").attr("x", left - 10).attr("y", (name, c) => y(c) + 4).attr("text-anchor", "end").text(name => name);
  measures.forEach(({ key, label, mark, range }, k) => {
    const x = d3.scaleLinear(d3.extent([...range, ...checks.map(check => check[key]).filter(finite)]), [left + 190 * k + 6, left + 190 * k + 166]).nice();
    svg.append("text").attr("x", x.range()[0]).attr("y", 14).text(label);
    svg.append("g").attr("transform", `translate(0,${y.range()[1]})`).call(ticks(d3.axisBottom(x), x, 4)).attr("font-family", FONT);
    svg.append("line").attr("x1", x(mark)).attr("x2", x(mark)).attr("y1", y.range()[0]).attr("y2", y.range()[1]).attr("stroke", OBSERVED.color);
    svg.append("g").selectAll("circle").data([...checks.entries()].filter(([, check]) => finite(check[key]))).join("circle")
      .attr("cx", ([, check]) => x(check[key])).attr("cy", ([c]) => y(c)).attr("r", 4).attr("fill", IMPUTED.color);
  });
}

function drawVisits(node, { visits, numbered, variables }) {
  const styles = [{ label: "Observed", color: OBSERVED.color }, { label: "Missed, and seen later", color: "#7fb8d8" }, { label: "Not seen again", color: IMPUTED.color }];
  const titleOf = ({ variable, group }) => variableNamed(variable).label + (group && `, ${groupLabel(group)}`);
  node.append("h3").text("Visits and dropout");
  legend(node, styles.map(style => ({ ...style, width: 12 })));
  const grid = panels(node);
  for (const counts of variables) {
    const { subjects, observed, gone } = counts;
    const plot = figure(grid, {
      title: titleOf(counts), aside: `${count(subjects)} subjects`, x: [-0.6, visits.length - 0.4], xNames: visits.map((visit, v) => (v % Math.ceil(visits.length / 10) ? "" : visit)),
      y: [0, subjects], xLabel: numbered ? "Visit" : "Row of the subject", yLabel: "Subjects",
    });
    visits.forEach((visit, v) => d3.pairs([0, observed[v], subjects - gone[v], subjects])
      .forEach(([low, high], s) => plot.band([v - 0.4, v + 0.4], [low, low], [high, high], styles[s].color, 1)));
  }
  table(node, ["Observed (not seen again)", "Subjects", ...visits.map(visit => `${numbered ? "Visit" : "Row"} ${visit}`)],
    variables.map(counts => [titleOf(counts), count(counts.subjects), ...visits.map((visit, v) => `${count(counts.observed[v])} (${count(counts.gone[v])})`)]));
}

function drawSparse(node, { variable, t, subjects }) {
  node.append("h3").text(`${labelOf(variable)}, in a few subjects`);
  note(node, "Their observed points, with the mean of their imputed curves and two SDs to either side.");
  const ends = sign => subjects.map(({ mean, sd }) => mean.map((value, g) => value + 2 * sign * sd[g]));
  const [low, high] = [ends(-1), ends(1)];
  const y = extent(low, high, subjects.map(subject => subject.values));
  const grid = panels(node, "small");
  subjects.forEach(({ times, values, mean }, s) => {
    const plot = figure(grid, { small: true, title: `Example ${s + 1}`, x: d3.extent(t), y, xLabel: gridLabel(variable), yLabel: valueLabel(variable) });
    plot.band(t, low[s], high[s], IMPUTED.color, 0.18);
    plot.line(t, mean, { ...IMPUTED, width: 1.2 });
    plot.dots(times, values, { color: INK, radius: 2.4 });
  });
}
