// The pooled terms: functions with their bands, surfaces, scalars, tests and missing information.

// What one row of the data is called.
const ROW = data.clusters ? "row" : "subject";

const variableNamed = name => data.variables.find(variable => variable.name === name);
const withUnit = (label, unit) => (unit ? `${label} (${unit})` : label);
const valueLabel = name => withUnit(variableNamed(name).label, variableNamed(name).unit);
const gridLabel = name => withUnit(variableNamed(name).tLabel, variableNamed(name).tUnit);
const labelOf = name => variableNamed(name)?.label ?? name;
const groupLabel = keys => data.variables.reduce((text, { name, label }) => (label === name ? text : text.replace(`, ${name}=`, () => `, ${label} = `)), `, ${keys}`).slice(2);
const termLabel = name => data.termLabels.find(term => term.name === name)?.label ?? name;
const smoothLabel = name => (variableNamed(name.slice(2, -1)) ? valueLabel(name.slice(2, -1)) : name.slice(2, -1));
const bandKeys = color => [["pointwise", 0.33], ["simultaneous", 0.13]].map(([kind, opacity]) => ({ label: `${percent(data.level)} ${kind}`, color, width: 12, opacity }));
const shifted = (values, margins, sign) => values.map((value, i) => value + sign * margins[i]);

/** Names the response and the scale, so that a figure can stand alone. */
function coefficientLabel() {
  return data.ratio ? `Coefficient (log ${data.ratio} ratio)` : `Coefficient for ${valueLabel(data.response)}`;
}

function drawCoefficients() {
  const node = section("coefficients", "Coefficients");
  const terms = data.methods[0].terms.map((term, index) => ({ ...term, index }));
  const functions = terms.filter(term => term.t && !term.s);
  if (data.readings.length) note(node, data.readings.join(" "));
  if (functions.length) drawFunctions(node, functions);
  drawSmooths(node, terms.filter(term => term.s && !term.t));
  terms.filter(term => term.s && term.t).forEach(term => drawSurface(node, term));
  drawScalars(node, terms.filter(term => !term.t && !term.s));
  drawTests(node, terms.filter(term => term.t || term.s));
  drawJointTests(node);
  drawWindows(node);
  if (functions.length && data.m > 1) drawMissingInformation(node, functions);
}

function drawFunctions(node, functions) {
  const { color } = METHODS.fregmice;
  const overlays = data.methods.slice(1);
  legend(node, [
    METHODS.fregmice,
    ...bandKeys(color),
    { label: "Band excludes zero", color: INK, width: 3 },
    ...overlays.map(({ name }) => ({ ...METHODS[name], toggle: on => node.selectAll(`.overlay-${name}`).attr("display", on ? null : "none") })),
  ]);
  const wide = functions.length <= 2;
  const grid = panels(node, functions.length === 1 ? "single" : wide ? "wide" : "");
  for (const term of functions) {
    const [low, high] = [-1, 1].map(sign => shifted(term.estimate, term.band, sign));
    const plot = figure(grid, {
      wide, title: termLabel(term.name), aside: `p ${term.p < 0.001 ? "" : "= "}${pValue(term.p)}`, xLabel: gridLabel(term.tOf), yLabel: coefficientLabel(),
      x: d3.extent(term.t), y: extent(low, high, 0, overlays.map(method => method.terms[term.index].estimate)),
    });
    plot.band(term.t, low, high, color, 0.13);
    plot.band(term.t, shifted(term.estimate, term.half, -1), shifted(term.estimate, term.half, 1), color, 0.23);
    plot.rule(0);
    for (const method of overlays) {
      plot.line(term.t, method.terms[term.index].estimate, { ...METHODS[method.name], width: 1.4 }).attr("class", `overlay-${method.name}`);
    }
    plot.line(term.t, term.estimate, { color, width: 2 });
    const floor = plot.y.invert(plot.y.range()[0] - 3);
    for (const { from, to } of term.stretches) plot.line([from, to], [floor, floor], { color: INK, width: 3 }).attr("class", "stretch");
  }
}

function drawSmooths(node, smooths) {
  if (smooths.length === 0) return;
  const { color } = METHODS.fregmice;
  node.append("h3").text("Smooths");
  note(node, `Each sums to zero over the observed values, with ${percent(data.level)} pointwise and simultaneous bands.${data.individuals ? " The rug shows where those values lie." : ""}`);
  legend(node, bandKeys(color));
  const grid = panels(node, "wide");
  for (const term of smooths) {
    const [low, high] = [-1, 1].map(sign => shifted(term.estimate, term.band, sign));
    const plot = figure(grid, { wide: true, title: termLabel(term.name), aside: `p ${term.p < 0.001 ? "" : "= "}${pValue(term.p)}`, xLabel: smoothLabel(term.sOf), yLabel: "Effect", x: d3.extent(term.s), y: extent(low, high, 0) });
    plot.band(term.s, low, high, color, 0.13);
    plot.band(term.s, shifted(term.estimate, term.half, -1), shifted(term.estimate, term.half, 1), color, 0.23);
    plot.rule(0);
    plot.line(term.s, term.estimate, { color, width: 2 });
    const rug = [0, 6].map(height => plot.y.invert(plot.y.range()[0] - height));
    (data.rugs[term.sOf] ?? []).forEach(value => plot.line([value, value], rug, { color: INK, width: 0.6, opacity: 0.5 }));
  }
}

function drawSurvival() {
  const node = section("survival", "Predicted survival");
  note(node, `With pointwise ${percent(data.level)} intervals. Each is for one subject with other variables at their means, and analysis.predict chooses them. For the cohort's survival, use analysis.contrasts.`);
  const curves = data.survival.map((curve, c) => ({ ...curve, label: curve.label || "At the means", color: GROUP_COLORS[c] }));
  legend(node, curves);
  const plot = figure(panels(node, "wide"), { wide: true, title: "Survival", x: [0, curves[0].t.at(-1) || 1], y: [0, 1], xLabel: "Time", yLabel: "Chance of no event" });
  const steps = values => [1, 1, ...values.flatMap(value => [value, value]).slice(0, -1)];
  for (const { t, estimate, low, high, color } of curves) {
    const times = [0, ...t.flatMap(time => [time, time])];
    plot.band(times, steps(low), steps(high), color, 0.17);
    plot.line(times, steps(estimate), { color, width: 2 });
  }
}

function drawSurface(node, term) {
  node.append("h3").text(`Surface of ${termLabel(term.name)}`);
  note(node, `Dots mark where the ${percent(data.level)} simultaneous band excludes zero.`);
  const grid = panels(node);
  const reach = d3.max(data.methods, method => d3.max(method.terms[term.index].estimate, Math.abs)) || 1;
  const color = d3.scaleDiverging([-reach, 0, reach], d3.interpolatePuOr);
  const edges = points => [points[0], ...d3.pairs(points, (a, b) => (a + b) / 2), points.at(-1)];
  const [sEdges, tEdges] = [edges(term.s), edges(term.t)];
  for (const method of data.methods) {
    const { estimate, band } = method.terms[term.index];
    const plot = figure(grid, {
      title: `${termLabel(term.name)}: ${METHODS[method.name].label}`, x: d3.extent(term.t), y: d3.extent(term.s), right: 62,
      xLabel: `${variableNamed(term.tOf).label}: ${gridLabel(term.tOf)}`,
      yLabel: variableNamed(term.sOf).curve ? `${variableNamed(term.sOf).label}: ${gridLabel(term.sOf).replace(/^t$/, "s")}` : smoothLabel(term.sOf),
    });
    const cells = estimate.map((value, i) => ({ value, s: Math.floor(i / term.t.length), t: i % term.t.length, clear: Math.abs(value) > band[i] }));
    plot.marks.append("g").attr("shape-rendering", "crispEdges").selectAll("rect").data(cells).join("rect").attr("fill", cell => color(cell.value))
      .attr("x", cell => plot.x(tEdges[cell.t])).attr("width", cell => plot.x(tEdges[cell.t + 1]) - plot.x(tEdges[cell.t]))
      .attr("y", cell => plot.y(sEdges[cell.s + 1])).attr("height", cell => plot.y(sEdges[cell.s]) - plot.y(sEdges[cell.s + 1]));
    const clear = cells.filter(cell => cell.clear);
    plot.dots(clear.map(cell => term.t[cell.t]), clear.map(cell => term.s[cell.s]), { color: INK, radius: 0.8 });

    const key = d3.scaleLinear([-reach, reach], plot.y.range());
    const bar = plot.svg.append("g").attr("transform", `translate(${plot.x.range()[1] + 18},0)`);
    const step = reach / 20;
    bar.append("g").attr("shape-rendering", "crispEdges").selectAll("rect").data(d3.range(-20, 20)).join("rect").attr("x", -10).attr("width", 10)
      .attr("y", i => key((i + 1) * step)).attr("height", key(0) - key(step)).attr("fill", i => color((i + 0.5) * step));
    bar.append("g").call(ticks(d3.axisRight(key), key, 5)).attr("font-family", FONT);
  }
}

function drawScalars(node, scalars) {
  if (scalars.length === 0) return;
  node.append("h3").text("Scalar coefficients");
  const overlays = data.methods.slice(1);
  table(node, ["Term", "Estimate", `${percent(data.level)} interval`, "p", "SE", "FMI", ...overlays.map(method => `${METHODS[method.name].label} (SE)`)],
    scalars.map(term => [termLabel(term.name), number(term.estimate[0]),
      `${number(term.estimate[0] - term.half[0])} to ${number(term.estimate[0] + term.half[0])}`, pValue(term.p), number(term.se), fixed(term.fmi[0], 2),
      ...overlays.map(method => `${number(method.terms[term.index].estimate[0])} (${number(method.terms[term.index].se)})`)]));
  const effects = scalars.filter(term => !data.constants.includes(term.name));
  if (data.ratio && effects.length) {
    table(node, ["Term", `${data.ratio[0].toUpperCase()}${data.ratio.slice(1)} ratio`, `${percent(data.level)} interval`], effects.map(({ name, estimate: [log], half: [half] }) =>
      [termLabel(name), number(Math.exp(log)), `${number(Math.exp(log - half))} to ${number(Math.exp(log + half))}`]));
  }
}

const TESTS = { "max-t": "Largest |t|", components: "Leading components" };
const pHeaders = () => data.methods.map(method => `p, ${METHODS[method.name].label}`);

/** Where a function's simultaneous band excludes zero, in words. */
function stretchesOf(term) {
  if (term.s) return "see its figure";
  const place = d3.format(".4~r");
  const each = term.stretches.map(({ from, to, positive }) => `${place(from)}${to === from ? "" : ` to ${place(to)}`} (${positive ? "+" : "−"})`);
  return each.length > 4 ? `${each.length} stretches, marked in its figure` : each.join(", ") || "nowhere";
}

function drawTests(node, terms) {
  if (terms.length === 0) return;
  node.append("h3").text("Global tests");
  note(node, "Each tests that a coefficient is zero everywhere. FMI is the fraction of missing information."
    + (terms.some(term => term.test === "components")
      ? " A predictor curve or a smooth is tested by its leading principal components, which can show that it matters when its band cannot show where." : ""));
  table(node, ["Term", ...pHeaders(), "Band excludes zero at", "Mean FMI", "Test"],
    terms.map(term => [termLabel(term.name), ...data.methods.map(method => pValue(method.terms[term.index].p)),
      stretchesOf(term), fixed(d3.mean(term.fmi), 2), TESTS[term.test]]));
}

function drawJointTests(node) {
  const { jointTests } = data.methods[0];
  if (jointTests.length === 0) return;
  node.append("h3").text("Joint tests");
  note(node, "Each tests that all its terms are zero.");
  const listed = terms => (terms.length > 4 ? `${terms.slice(0, 3).join(", ")} and ${terms.length - 3} more` : terms.join(", "));
  table(node, ["Test", "Terms", ...pHeaders()],
    jointTests.map((joint, j) => [termLabel(joint.name), listed(joint.terms.map(termLabel)), ...data.methods.map(method => pValue(method.jointTests[j].p))]), 2);
}

function drawWindows(node) {
  const { windows } = data.methods[0];
  if (windows.length === 0) return;
  node.append("h3").text("Means over windows");
  note(node, "Each averages the smoothed coefficient function. For the direct regression, make mean(y, from = a, to = b) the response.");
  const overlays = data.methods.slice(1);
  table(node, ["Term", "Window", "Mean", "p", `${percent(data.level)} interval`, "SE", ...overlays.map(method => `${METHODS[method.name].label} (SE)`)],
    windows.map((mean, j) => [termLabel(mean.term), `${mean.name}, ${mean.from} to ${mean.to}`, number(mean.estimate), pValue(mean.p),
      `${number(mean.estimate - mean.half)} to ${number(mean.estimate + mean.half)}`, number(mean.se),
      ...overlays.map(method => `${number(method.windows[j].estimate)} (${number(method.windows[j].se)})`)]), 2);
}

function drawMissingInformation(node, functions) {
  node.append("h3").text("Fraction of missing information");
  note(node, "The share of each estimate's variance that is due to the gaps, raised where degrees of freedom are few. As a rule of thumb, m should be at least 100 times it.");
  const grid = panels(node, "small");
  for (const term of functions) {
    figure(grid, { small: true, title: termLabel(term.name), x: d3.extent(term.t), y: [0, 1], xLabel: gridLabel(term.tOf), yLabel: "FMI" }).line(term.t, term.fmi, METHODS.fregmice);
  }
}
