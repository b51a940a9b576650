// How the answer moves when the gaps are not missing at random.

function drawSensitivity() {
  const node = section("sensitivity", "Sensitivity");
  const { sentence, fans, tipping } = data.sensitivity;
  node.append("p").attr("class", "manuscript").text(sentence);
  const { terms } = fans[0];
  note(node, `The values that were run on either side of the point nearest zero at which a term's p-value crosses ${number(1 - data.level)}, with the other entries at zero. A dash means that it never does. Where a crossing is within Monte Carlo error, more imputations may move it.`);
  table(node, ["Term", ...fans.map(fan => fan.entry)], terms.map((term, j) => [termLabel(term.name), ...fans.map((fan, e) => bracket(tipping[e * terms.length + j]))]));
  for (const fan of fans) {
    drawPValues(node, fan, terms);
    drawFan(node, fan, terms);
  }
  if (data.sensitivity.map.length) drawMaps(node, terms);
}

function bracket({ from, to, crossings, withinError }) {
  if (!crossings) return withinError ? "none, but within Monte Carlo error of one" : number(null);
  const doubts = [...(withinError ? ["within Monte Carlo error"] : []), ...(crossings > 1 ? [`${crossings} crossings`] : [])];
  return `${number(from)} to ${number(to)}${doubts.length ? ` (${doubts.join("; ")})` : ""}`;
}

function drawPValues(node, { entry, deltas, terms: along }, terms) {
  node.append("h3").text(`P-values along ${entry}`);
  note(node, `The scale is logarithmic, and the line is at ${number(1 - data.level)}.`);
  const yNames = ["≤0.0001", "0.001", "0.01", "0.1", "1"];
  const height = p => (finite(p) ? Math.max(0, yNames.length - 1 + Math.log10(p)) : null);
  const grid = panels(node, "small");
  along.forEach(({ p }, j) => {
    const plot = figure(grid, { small: true, title: termLabel(terms[j].name), x: extent(deltas), y: [-0.2, yNames.length - 0.8], yNames, xLabel: entry });
    plot.rule(height(1 - data.level));
    plot.line(deltas, p.map(height), METHODS.fregmice);
    plot.dots(deltas, p.map(height), METHODS.fregmice);
  });
}

function drawFan(node, { entry, deltas, terms: along }, terms) {
  node.append("h3").text(`Coefficients along ${entry}`);
  const reach = d3.max(deltas, Math.abs) || 1;
  const color = delta => (delta === 0 ? INK : d3.interpolateRgb("#c4c9cf", delta < 0 ? METHODS.cca.color : METHODS.fregmice.color)(0.25 + 0.75 * Math.abs(delta) / reach));
  if (along.some(term => term.t)) legend(node, [...new Set([deltas[0], 0, deltas.at(-1)])].map(delta => ({ label: `${entry} = ${delta}`, color: color(delta) })));
  const grid = panels(node);
  along.forEach(({ t, values }, j) => {
    if (values[0].length === 0) return;
    const plot = figure(grid, { title: termLabel(terms[j].name), x: t ? d3.extent(t) : extent(deltas), y: extent(values, 0), xLabel: t ? gridLabel(terms[j].tOf) : entry, yLabel: "Coefficient" });
    plot.rule(0);
    values.forEach((each, k) => (t ? plot.line(t, each, { color: color(deltas[k]), width: deltas[k] ? 1.2 : 2 }) : plot.interval(deltas[k], ...each, { color: color(deltas[k]) })));
  });
}

function drawMaps(node, terms) {
  const { fans, across, down, map } = data.sensitivity;
  node.append("h3").text(`P-values over ${fans[0].entry} and ${fans[1].entry}`);
  const steps = [0.001, 1 - data.level, 2 * (1 - data.level)].sort(d3.ascending);
  const color = d3.scaleThreshold(steps, [METHODS.fregmice.color, "#7fb8d8", "#f3d9bf", "#e9ebee"]);
  legend(node, color.range().map((shade, k) => ({ label: k < steps.length ? `below ${number(steps[k])}` : "above", color: shade, width: 12 })));
  const grid = panels(node);
  const names = values => values.map((value, k) => (k % Math.ceil(values.length / 5) ? "" : number(value)));
  terms.forEach((term, j) => {
    const plot = figure(grid, {
      title: termLabel(term.name), x: [-0.5, across.length - 0.5], y: [-0.5, down.length - 0.5], xNames: names(across), yNames: names(down), xLabel: fans[0].entry, yLabel: fans[1].entry,
    });
    map.forEach((pValues, cell) => {
      const [x, y] = [cell % across.length, Math.floor(cell / across.length)];
      plot.band([x - 0.48, x + 0.48], [y - 0.48, y - 0.48], [y + 0.48, y + 0.48], color(pValues[j]), 1).append("title").text(pValue(pValues[j]));
    });
  });
}
