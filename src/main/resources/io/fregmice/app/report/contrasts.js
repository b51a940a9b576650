// The job's contrasts: means over the cohort with one variable set for everyone, and their comparisons.

const interval = (low, high) => `${number(low[0])} to ${number(high[0])}`;

function drawContrasts() {
  const node = section("contrasts", "Contrasts");
  note(node, "A variable is set to each value for everyone, and the predicted responses are averaged."
    + " A contrast's band holds over all its comparisons at once, and along any curve.");
  for (const contrast of data.contrasts) {
    node.append("h3").text(`${contrast.name} (p ${contrast.p < 0.001 ? "" : "= "}${pValue(contrast.p)})`);
    (contrast.means[0].t ? drawContrastCurves : drawContrastNumbers)(node, contrast);
  }
}

function drawContrastNumbers(node, { variable, ratio, means, comparisons }) {
  const level = percent(data.level);
  table(node, [valueLabel(variable), data.link === "logit" ? "Probability" : "Mean", `${level} interval`],
    means.map(mean => [mean.title, number(mean.estimate[0]), interval(mean.low, mean.high)]));
  table(node, ["Comparison", ratio ? "Ratio" : "Difference", `${level} interval`, `${level} band`, "p", ...data.methods.slice(1).map(method => METHODS[method.name].label)],
    comparisons.map(each => [each.title, number(each.estimate[0]), interval(each.low, each.high), interval(each.bandLow, each.bandHigh), pValue(each.p), ...each.others.map(number)]));
}

function drawContrastCurves(node, { name, variable, ratio, means, comparisons }) {
  const survival = data.family === "cox";
  const xLabel = survival ? "Time" : gridLabel(data.response);
  const x = d3.extent(means[0].t);
  const labels = [...new Set(means.map(mean => mean.label))];
  const colorOf = label => GROUP_COLORS[labels.indexOf(label) % GROUP_COLORS.length];
  legend(node, labels.map(label => ({ label: `${variableNamed(variable).label} = ${label}`, color: colorOf(label) })));
  const grid = panels(node);
  for (const [by, own] of d3.group(means, mean => mean.by)) {
    const plot = figure(grid, {
      title: `${name}: means${by && ` where ${by}`}`, x, y: extent(means.map(mean => [mean.low, mean.high])), xLabel,
      yLabel: survival ? "Chance of no event" : valueLabel(data.response),
    });
    own.forEach(mean => plot.band(mean.t, mean.low, mean.high, colorOf(mean.label), 0.15));
    own.forEach(mean => plot.line(mean.t, mean.estimate, { color: colorOf(mean.label), width: 2 }));
  }
  const { color } = METHODS.fregmice;
  const none = ratio ? 1 : 0;
  legend(node, bandKeys(color));
  const below = panels(node);
  for (const each of comparisons) {
    const plot = figure(below, { title: `${name}: ${each.title}`, x, y: extent(each.bandLow, each.bandHigh, none), xLabel, yLabel: `${ratio ? "Ratio of" : "Difference in"} ${survival ? "survival" : valueLabel(data.response)}` });
    plot.band(each.t, each.bandLow, each.bandHigh, color, 0.13);
    plot.band(each.t, each.low, each.high, color, 0.23);
    plot.rule(none);
    plot.line(each.t, each.estimate, { color, width: 2 });
  }
}
