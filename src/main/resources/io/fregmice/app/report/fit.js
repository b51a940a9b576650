// How well the model fits: its statistics, and the residuals.

function drawFit() {
  const node = section("fit", "Fit");
  const row = (label, value) => [label, ...data.methods.map(value)];
  if (data.m > 1) note(node, "fregMICE's figures are means over the imputations.");
  table(node, ["", ...data.methods.map(method => METHODS[method.name].label)], [
    ...(data.clusters ? [row("Rows", method => count(method.fit.rows))] : []),
    row("Subjects", method => count(method.fit.subjects)),
    row(data.link === "identity" ? "R²" : "Deviance explained", method => fixed(method.fit["r.squared"], 3)),
    row(data.link === "identity" ? "Residual variance" : "Dispersion", method => number(method.fit.dispersion)),
    ...data.methods[0].terms.flatMap((term, j) => (term.t || term.s ? [row(`Effective df of ${termLabel(term.name)}`, method => fixed(method.terms[j].edf, 1))] : [])),
  ]);
  if (data.variances) drawVariances(node, data.variances);
  if (data.residuals) drawResiduals(node, data.residuals);
}

const LEVEL_COLORS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"];

function drawVariances(node, { t, components, shares }) {
  node.append("h3").text("Variances");
  table(node, ["Level", "Effect", t ? "Mean variance along the curve" : "Variance"], components.map(row => [row.group, row.term, number(row.variance)]));
  note(node, "Each level's share of the variance that the predictors leave. A random slope counts at the values that its variable takes.");
  if (!t) {
    table(node, ["Level", "Share"], shares.map(level => [level.group, percent(level.values[0])]));
    return;
  }
  const room = 12 + 6 * Math.min(20, d3.max(shares, level => level.group.length));
  const plot = figure(panels(node, "wide"), { wide: true, title: "Share of the variance at each level", x: d3.extent(t), y: [0, 1], xLabel: gridLabel(data.response), yLabel: "Share", right: room });
  let below = t.map(() => 0);
  shares.forEach((level, j) => {
    const color = j === shares.length - 1 ? "#7d8791" : LEVEL_COLORS[j % LEVEL_COLORS.length];
    const above = below.map((value, g) => value + level.values[g]);
    plot.band(t, below, above, color, 0.75);
    plot.svg.append("text").attr("x", plot.x.range()[1] + 6).attr("y", 4 + 14 * (shares.length - j)).attr("fill", color).attr("font-weight", "bold").text(level.group);
    below = above;
  });
}

function drawResiduals(node, { eligible, t, curves, fitted, residuals }) {
  node.append("h3").text("Residuals");
  if (residuals.length === 0) {
    note(node, `No ${ROW} has the response and every predictor observed, so there are no residuals to show.`);
    return;
  }
  note(node, `Observed values less the pooled fit, in the ${count(eligible)} ${ROW}s whose predictors are all observed, or a sample of them.`
    + " Look for a bend, a funnel or outliers."
    + (data.m > 1 ? " Where the gaps depend on the response, they need not centre on zero." : ""));
  const grid = panels(node, "wide");
  const yLabel = data.link === "identity" ? "Residual" : "Pearson residual";
  const y = extent(curves, residuals, 0);
  if (t) {
    const plot = figure(grid, { wide: true, title: "Residual curves", x: d3.extent(t), y, xLabel: gridLabel(data.response), yLabel });
    curves.forEach(curve => plot.line(t, curve, { ...OBSERVED, width: 0.9, opacity: 0.6 }));
    plot.rule(0);
  }
  const plot = figure(grid, { wide: true, title: "Residuals against fitted values", x: extent(fitted), y, xLabel: "Fitted value", yLabel });
  plot.dots(fitted, residuals, { ...OBSERVED, radius: residuals.length > 500 ? 1.3 : 2, opacity: 0.6 });
  plot.rule(0);
}
