// Mean responses at chosen covariates, by Rubin's rules on the pooled coefficients.

const inverseLink = { identity: eta => eta, logit: eta => 1 / (1 + Math.exp(-eta)), log: Math.exp }[data.link];

/** The t quantile, from the Chebyshev series of its logarithm in 2/df − 1. It stops at 1 df. */
function criticalValue(df) {
  const angle = Math.acos(2 / Math.max(df, 1) - 1);
  return data.explorer.normal ?? Math.exp(d3.sum(data.explorer.series, (weight, j) => weight * Math.cos(j * angle)));
}

/** The design row for the controls' values. A null value stands for the sample's mix. */
function designRow(values) {
  const part = ({ control, level, mean, table: known }) => {
    const [value, { origin, options, min, max }] = [values[control] ?? null, data.explorer.controls[control] ?? {}];
    if (value === null) return mean;
    if (!known) return level < 0 ? value - origin : +(value === level);
    return options ? known[options.findIndex(option => option.value === value)] : d3.piecewise(d3.interpolateNumber, known)((value - min) / (max - min));
  };
  return data.explorer.columns.map(parts => parts.reduce((product, each) => product * part(each), 1));
}

/** a'Va, from V's lower triangle. */
function quadratic(row, triangle) {
  let sum = 0;
  let next = 0;
  for (let a = 0; a < row.length; a++) {
    for (let c = 0; c <= a; c++) sum += (a === c ? 1 : 2) * row[a] * row[c] * triangle[next++];
  }
  return Math.max(sum, 0);
}

/** Satterthwaite's 2 mean²/variance of the sandwich for this row, or else the fewest of any term's. */
function completeDf(method, row) {
  if (!method.spread) return d3.min(method.df);
  const entries = row.flatMap((weight, a) => row.slice(0, a + 1).map((other, c) => (a === c ? 1 : 2) * weight * other));
  const variance = quadratic(entries, method.spread.covariance);
  return variance > 0 ? Math.max(1, 2 * quadratic(row, method.spread.mean) ** 2 / variance) : 1;
}

/** The length of the path that a row's standardised estimate traces along t, given its variances. */
function pathLength(method, row, variances) {
  return d3.sum(method.steps, (triangle, t) => {
    const correlation = (variances[t] + variances[t + 1] - quadratic(row, triangle)) / (2 * Math.sqrt(variances[t] * variances[t + 1]));
    return Math.acos(Math.max(-1, Math.min(1, correlation)));
  });
}

/**
 * The c at which P(|T| > c) + (length/π)(1 + c²/df)^(−df/2) is 1 − level: the tube formula (Sun and Loader 1994).
 * With c = √df tan θ, the density of θ is proportional to cos^(df − 1) θ.
 */
function simultaneousValue(length, given) {
  const df = data.explorer.normal ? 1e6 : Math.min(Math.max(given, 1), 1e6);
  const slices = 1000;
  const step = Math.min(Math.PI / 2, 10 / Math.sqrt(df)) / slices;
  const areas = d3.cumsum(d3.range(slices), i => Math.cos((i + 0.5) * step) ** (df - 1));
  const last = areas.findIndex((area, i) => 1 - area / areas.at(-1) + length / Math.PI * Math.cos((i + 1) * step) ** df <= 1 - data.level);
  return Math.sqrt(df) * Math.tan((last < 0 ? slices - 1 : last + 1) * step);
}

/** The estimate and interval at each t, with Barnard and Rubin's degrees of freedom, and if asked a band over all t. */
function pooled(method, row, transform, banded) {
  const complete = completeDf(method, row);
  const points = method.within.map((triangle, t) => {
    const between = method.between ? (1 + 1 / method.m) * quadratic(row, method.between[t]) : 0;
    const total = quadratic(row, triangle) + between;
    const share = between > 0 ? between / total : 0;
    const observedDf = (1 - share) * complete * (complete + 1) / (complete + 3);
    const df = method.m > 1 ? 1 / (share * share / (method.m - 1) + 1 / observedDf) : complete;
    return { eta: d3.sum(row, (weight, a) => weight * method.estimates[a * method.within.length + t]), total, df };
  });
  const ends = critical => {
    const halves = points.map(({ total, df }) => critical(df) * Math.sqrt(total));
    return [-1, 1].map(sign => points.map(({ eta }, t) => transform(eta + sign * halves[t], t)));
  };
  const [low, high] = ends(criticalValue);
  const length = banded && method.steps ? pathLength(method, row, points.map(point => point.total)) : null;
  return { estimate: points.map(({ eta }, t) => transform(eta, t)), low, high, band: length === null ? null : ends(df => simultaneousValue(length, df)) };
}

function drawExplorer() {
  const node = section("explorer", "Explorer");
  if (!data.explorer) {
    note(node, "This model has too many terms to explore in the page. Use analysis.predict, or model.json.");
    return;
  }
  const { controls, methods } = data.explorer;
  note(node, `Model-based means with pointwise ${percent(data.level)} intervals, for the covariates that you set.`
    + " Near the ends of a slider, or at a combination that few subjects have, they are extrapolations."
    + (methods[0].steps ? " By fregMICE, a difference also has a lighter band, which holds along the whole curve." : "")
    + (data.explorer.t ? " For a band over several comparisons at once, use analysis.contrasts." : "")
    + (data.explorer.hasCurves ? " Curves, smooths, offsets and functions of several variables stand at their means; analysis.predict sets any scalar." : "")
    + (methods.some(method => !method.spread && new Set(method.df).size > 1)
      ? " With so many terms, each interval takes the fewest degrees of freedom of any; analysis.predict gives each its own." : ""));
  const groupings = controls.map((control, index) => index).filter(index => controls[index].options?.length <= GROUP_COLORS.length);
  const state = { method: 0, by: groupings[0], values: controls.map(control => (control.options ? null : control.mean)) };
  const box = node.append("div").attr("class", "controls");
  const view = node.append("div");
  const redraw = () => {
    inputs.forEach((input, index) => input.property("hidden", index === state.by));
    drawMeans(view.html(""), state);
  };
  const setter = assign => value => {
    assign(value);
    redraw();
  };
  if (groupings.length) {
    menu(box, "Compare", [...groupings.map(index => variableNamed(controls[index].name).label), "(nothing)"], 0, setter(i => (state.by = groupings[i])));
  }
  const inputs = controls.map((control, index) => (control.options
    ? menu(box, valueLabel(control.name), ["(sample mix)", ...control.options.map(option => option.label)], 0, setter(i => (state.values[index] = i ? control.options[i - 1].value : null)))
    : slider(box, control, setter(value => (state.values[index] = value)))));
  if (methods.length > 1) menu(box, "Method", methods.map(method => METHODS[method.name].label), 0, setter(i => (state.method = i)));
  redraw();
}

/** A slider, and a box to type in. A function of the variable is known only over the slider's range. */
function slider(parent, control, change) {
  const node = parent.append("label");
  const rounded = value => +value.toFixed(d3.precisionFixed(control.step));
  node.append("span").text(valueLabel(control.name));
  const input = type => node.append("input").attr("type", type).attr("autocomplete", "off").attr("min", control.min).attr("max", control.max);
  const range = input("range").attr("name", control.name).attr("step", control.step).property("value", control.mean);
  const box = input("number").attr("aria-label", `Value of ${valueLabel(control.name)}`).attr("step", "any").property("value", rounded(control.mean));
  range.on("input", event => {
    box.property("value", rounded(event.target.valueAsNumber));
    change(event.target.valueAsNumber);
  });
  box.on("change", event => {
    const typed = event.target.valueAsNumber;
    const value = finite(typed) ? Math.max(control.min, Math.min(control.max, typed)) : control.mean;
    box.property("value", value === typed ? value : rounded(value));
    range.property("value", value);
    change(value);
  });
  return node;
}

function drawMeans(view, state) {
  const method = data.explorer.methods[state.method];
  const control = data.explorer.controls[state.by];
  const groups = (control?.options ?? [{}]).map((option, i) => {
    const row = designRow(state.values.map((value, index) => (index === state.by ? option.value : value)));
    return { row, short: option.label ?? "", label: control ? `${variableNamed(control.name).label} = ${option.label}` : "Mean", color: GROUP_COLORS[i], ...pooled(method, row, (eta, t) => inverseLink(eta + data.explorer.offsets[t])) };
  });
  // A difference on the link scale is a ratio of odds or of rates.
  const ratio = { logit: "Odds ratio", log: "Rate ratio" }[data.link];
  const contrasts = groups.slice(1).map(group => ({
    ...group, label: `${group.short} against ${groups[0].short}`,
    ...pooled(method, group.row.map((value, a) => value - groups[0].row[a]), ratio ? Math.exp : value => value, true),
  }));
  if (control) legend(view, [...groups, ...(contrasts[0]?.band ? bandKeys(INK) : [])]);
  const grid = panels(view, "wide");
  const { label, levels } = variableNamed(data.response);
  const probability = `Probability of ${label}${levels.length ? ` = ${levels[1]}` : ""}`;
  drawEstimates(grid, "means", "Model-based mean", data.link === "logit" ? probability : valueLabel(data.response), groups);
  if (contrasts.length) drawEstimates(grid, "differences", `${ratio ?? "Difference"} against ${groups[0].label}`, ratio ?? `Difference in ${valueLabel(data.response)}`, contrasts, ratio ? 1 : 0);
  if (!data.explorer.t) {
    table(view, ["", "Estimate", `${percent(data.level)} interval`],
      [...groups, ...contrasts].map(each => [each.label, number(each.estimate[0]), `${number(each.low[0])} to ${number(each.high[0])}`]));
  }
}

function drawEstimates(grid, kind, title, yLabel, series, reference) {
  const { t } = data.explorer;
  const plot = figure(grid, {
    wide: true, title, yLabel, y: extent(series.map(each => each.band ?? [each.low, each.high]), reference),
    x: t ? d3.extent(t) : [-0.5, series.length - 0.5], xLabel: t && gridLabel(data.response), xNames: t ? null : series.map(each => each.short),
  });
  plot.svg.attr("class", kind);
  if (reference !== undefined) plot.rule(reference);
  series.forEach((each, i) => {
    if (t) {
      if (each.band) plot.band(t, ...each.band, each.color, 0.1).attr("class", "simultaneous");
      plot.band(t, each.low, each.high, each.color, 0.17).attr("class", "band");
      plot.line(t, each.estimate, { color: each.color, width: 2 }).attr("class", "estimate");
    } else {
      plot.interval(i, each.estimate[0], each.low[0], each.high[0], { color: each.color, radius: 4 });
    }
  });
}
