// The gaps, the streams' convergence, and imputed values beside observed ones.

/** How many variables, and how many streams of a curve, are shown unfolded. */
const WORST = 3;

function drawMissingness() {
  const node = section("missingness", "Missing data");
  const { patterns, patternCount, observed } = data.diagnostics;
  const incomplete = data.variables.filter(variable => variable.wholly + variable.partly > 0);
  if (incomplete.length === 0) {
    note(node, "Nothing is missing.");
  } else {
    const share = rows => `${count(rows)} (${percent(rows / data.subjects)})`;
    table(node, ["Variable", "Type", "Wholly missing", "Partly missing", "Share of all values"], incomplete.map(variable =>
      [variable.label, variable.type + (variable.curve ? " curve" : ""), share(variable.wholly), variable.curve ? share(variable.partly) : "", percent(variable.values)]), 2);
    drawPatterns(node, patterns, patternCount);
  }
  if (data.diagnostics.visits) drawVisits(node, data.diagnostics.visits);
  observed.forEach(curves => drawObserved(node, curves));
}

function drawPatterns(node, patterns, patternCount) {
  const styles = { "+": { label: "Observed", color: "#d5dae0" }, "~": { label: "Partly missing", color: "#7fb8d8" }, ".": { label: "Missing", color: IMPUTED.color } };
  legend(node, Object.entries(styles).filter(([state]) => patterns.some(pattern => pattern.states.includes(state))).map(([, style]) => ({ ...style, width: 12 })));
  const names = data.variables.map(({ label }) => (label.length > 20 ? `${label.slice(0, 19)}…` : label));
  const top = 16 + 5 * d3.max(names, name => name.length);
  const x = d3.scaleBand(d3.range(names.length), [0, 24 * names.length]).padding(0.08);
  const y = d3.scaleBand(d3.range(patterns.length), [top, top + 20 * patterns.length]).padding(0.1);
  const bars = d3.scaleLinear([0, patterns[0].subjects], [0, 150]);
  const width = x.range()[1] + 230;
  const svg = canvas(legible(node, width), "Patterns of gaps",
    patternCount > patterns.length ? `the commonest ${patterns.length} of ${count(patternCount)}` : `with numbers of ${data.clusters ? "rows" : "subjects"}`, width, y.range()[1] + 4);
  svg.append("g").selectAll("text").data(names).join("text").attr("transform", (name, v) => `translate(${x(v) + 12},${top - 3}) rotate(-50)`).text(name => name);
  const rows = svg.append("g").selectAll("g").data(patterns).join("g").attr("transform", (pattern, p) => `translate(0,${y(p)})`);
  rows.selectAll("rect").data(pattern => [...pattern.states]).join("rect")
    .attr("x", (state, v) => x(v)).attr("width", x.bandwidth()).attr("height", y.bandwidth()).attr("fill", state => styles[state].color);
  rows.append("rect").attr("x", x.range()[1] + 12).attr("y", 4).attr("width", pattern => bars(pattern.subjects)).attr("height", 10).attr("fill", "#5a6570");
  rows.append("text").attr("x", pattern => x.range()[1] + 17 + bars(pattern.subjects)).attr("y", 13).text(pattern => count(pattern.subjects));
}

function drawObserved(node, { variable, t, groups }) {
  node.append("h3").text(`Observed curves of ${variableNamed(variable).label}`);
  const sampled = groups.some(group => group.curves.length < group.count);
  note(node, !data.individuals ? "Pointwise means. Individual curves are left out, as the job asks."
    : `The heavy line is the pointwise mean of all observed curves. ${sampled ? "The individual curves are a sample." : ""}`);
  const titleOf = group => group.label || "All subjects";
  legend(node, [...(data.individuals ? [{ ...OBSERVED, label: "Observed curve", width: 0.7 }] : []),
    ...groups.map((group, g) => ({ label: `Mean, ${titleOf(group)}`, color: GROUP_COLORS[g] }))]);
  const grid = panels(node, "wide");
  const y = extent(groups.map(group => [group.curves, group.mean]));
  groups.forEach((group, g) => {
    const plot = figure(grid, { wide: true, title: titleOf(group), aside: `${count(group.count)} curves`, x: d3.extent(t), y, xLabel: gridLabel(variable), yLabel: valueLabel(variable) });
    group.curves.forEach(curve => plot.line(t, curve, { ...OBSERVED, width: 0.7, opacity: 0.55 }));
    plot.line(t, group.mean, { color: GROUP_COLORS[g], width: 2.4 });
  });
}

function drawConvergence() {
  const node = section("convergence", "Convergence");
  const { traces } = data.diagnostics;
  if (traces.length === 0) {
    note(node, data.traced ? "One iteration was run, so there are no traces. That is enough where one variable alone has gaps."
      : "The traces are in the report of the run that made these imputations.");
    return;
  }
  note(node, "A stream is one chain, and yields one imputed data set. Streams should overlap, and show no trend. R-hat is over the second half of the iterations, and should be near 1."
    + (traces[0].means.length < data.m ? ` The first ${traces[0].means.length} of ${data.m} streams are drawn.` : ""));
  const draw = (parent, trace) => {
    parent.append("h3").text(labelOf(trace.variable) + (trace.group && `, where ${groupLabel(trace.group)}`));
    (trace.t ? drawCurveTraces : drawScalarTraces)(parent, trace);
  };
  const worstFirst = d3.sort(traces, trace => -(d3.median(trace.rhat) ?? 0));
  worstFirst.slice(0, WORST).forEach(trace => draw(node, trace));
  if (traces.length > WORST) {
    const rest = fold(node, `The other ${traces.length - WORST}, whose R-hat is lower`);
    worstFirst.slice(WORST).forEach(trace => draw(rest, trace));
  }
}

function fold(parent, summary) {
  const details = parent.append("details");
  details.append("summary").attr("class", "note").text(summary);
  return details;
}

function drawScalarTraces(node, trace) {
  const grid = panels(node, "wide");
  for (const [name, paths] of [["Mean", trace.means], ["SD", trace.sds]].filter(([, all]) => all.flat().some(finite))) {
    const plot = figure(grid, {
      wide: true, title: `${name} of imputed ${labelOf(trace.variable)}`, aside: name === "Mean" ? `R-hat ${fixed(trace.rhat[0], 2)}` : "",
      x: d3.extent(trace.iterations), xWhole: true, y: extent(paths), xLabel: "Iteration", yLabel: valueLabel(trace.variable),
    });
    paths.forEach((path, s) => plot.line(trace.iterations, path, { color: d3.interpolateViridis(0.9 * s / paths.length), width: 0.9, opacity: 0.8 }));
  }
}

function drawCurveTraces(node, trace) {
  note(node, "The pointwise mean of the imputed curves, darker at later iterations, in the streams that end furthest from the others.");
  const grid = panels(node, "small");
  const imputed = trace.t.filter((t, g) => finite(trace.means[0][0][g]));
  const frame = { small: true, x: imputed.length > 1 ? d3.extent(imputed) : d3.extent(trace.t), xLabel: gridLabel(trace.variable) };
  const y = extent(trace.means);
  const ends = trace.means.map(stream => stream.at(-1));
  const centre = d3.transpose(ends).map(values => d3.mean(values));
  const rest = ends.length > WORST ? panels(fold(node, `The other ${ends.length - WORST} streams`), "small") : grid;
  d3.sort(d3.range(ends.length), s => -d3.sum(ends[s], (value, g) => (value - centre[g]) ** 2)).forEach((s, rank) => {
    const stream = trace.means[s];
    const plot = figure(rank < WORST ? grid : rest, { ...frame, title: `Stream ${s + 1}`, y, yLabel: "Mean" });
    stream.forEach((mean, v) => plot.line(trace.t, mean, { color: d3.interpolateBlues(0.2 + 0.8 * v / (stream.length - 1)), width: imputed.length > 1 ? 0.8 : 4 }));
  });
  if (trace.rhat.some(finite)) {
    const plot = figure(grid, { ...frame, title: "R-hat", y: extent(trace.rhat, 0.95, 1.2), yLabel: "R-hat" });
    plot.rule(1);
    plot.line(trace.t, trace.rhat, IMPUTED);
  }
}

function drawImputed() {
  const node = section("imputations", "Imputed values");
  if (!data.individuals) {
    note(node, "Figures of individual values are left out, as the job asks.");
    return;
  }
  note(node, "Imputed values should be plausible beside the observed ones. They need not match: the subjects with gaps may differ.");
  legend(node, [OBSERVED, IMPUTED]);
  const { strips, sparse } = data.diagnostics;
  const scalars = panels(node, "wide");
  const shown = strip => (strip.observed.length < strip.observedCount || strip.imputed[0].length < strip.imputedCount
    ? `a sample: ${strip.observed.length} of ${count(strip.observedCount)} observed, ${strip.imputed[0].length} of ${count(strip.imputedCount)} imputed` : "");
  strips.filter(strip => !strip.t).forEach(strip => drawScalarStrip(scalars, strip, shown(strip)));
  sparse.forEach(curve => drawSparse(node, curve));
  for (const strip of strips.filter(each => each.t && !sparse.some(curve => curve.variable === each.variable))) {
    node.append("h3").text(labelOf(strip.variable));
    legend(node, [OBSERVED, IMPUTED]);
    if (shown(strip)) note(node, `Each panel shows ${shown(strip)}.`);
    const grid = panels(node, "small");
    const y = extent(strip.observed, strip.imputed);
    strip.imputed.forEach((curves, m) => {
      const plot = figure(grid, { small: true, title: `Imputation ${m + 1}`, x: d3.extent(strip.t), y, xLabel: gridLabel(strip.variable), yLabel: valueLabel(strip.variable) });
      strip.observed.forEach(curve => plot.line(strip.t, curve, { ...OBSERVED, width: 0.6, opacity: 0.4 }));
      curves.forEach(curve => plot.line(strip.t, curve, { ...IMPUTED, width: curve.every(finite) ? 0.8 : 1.6, opacity: 0.85 }));
    });
  }
}

function drawScalarStrip(grid, strip, aside) {
  const { levels } = variableNamed(strip.variable);
  const columns = [strip.observed, ...strip.imputed];
  const random = d3.randomLcg(0.5);
  const jitter = (value, width) => value + width * (random() - 0.5);
  const plot = figure(grid, {
    wide: true, title: labelOf(strip.variable), aside, xLabel: "Imputation", yLabel: levels.length ? "" : valueLabel(strip.variable),
    x: [-0.6, columns.length - 0.4], xNames: columns.map((column, m) => m || "obs."),
    y: levels.length ? [-0.5, levels.length - 0.5] : extent(columns), yNames: levels.length ? levels.map(level => level.slice(0, 9)) : null,
  });
  columns.forEach((values, m) => plot.dots(values.map(() => jitter(m, 0.55)), values.map(value => jitter(value, levels.length ? 0.5 : 0)),
    { ...(m ? IMPUTED : OBSERVED), radius: 1.6, opacity: 0.55 }));
}
