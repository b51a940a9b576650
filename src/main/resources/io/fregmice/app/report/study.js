// A study's page: pointwise measures by term and amount of missingness, their means, and tables.

const STATS = {
  mean: { label: "Mean estimate" },
  stdbias: { label: "Standardized bias", reference: () => 0 },
  cover: { label: "Coverage", reference: setting => setting.level },
  width: { label: "Width" },
  mse: { label: "Mean squared error" },
};
const BANDS = { default: "default (robust, t)", paper: "paper (model-based, normal)" };
const TRUTH = { label: "Truth", color: "#b6bdc4", width: 5 };

// One factor runs across the columns; the others are chosen in menus.
const state = {
  across: Math.max(0, data.factors.findIndex(factor => /miss/i.test(factor))),
  levels: [...(data.settings[0].levels)],
  bands: "default",
};

/** Returns the settings that the menus pick. Each menu offers only what those before it leave. */
function drawMenus(box) {
  const setter = assign => value => {
    assign(value);
    redraw();
  };
  let settings = data.settings;
  data.factors.forEach((factor, f) => {
    if (f === state.across) return;
    const levels = [...new Set(settings.map(setting => setting.levels[f]))];
    if (!levels.includes(state.levels[f])) state.levels[f] = levels[0];
    settings = settings.filter(setting => setting.levels[f] === state.levels[f]);
    if (levels.some(level => level !== "")) menu(box, factor, levels, levels.indexOf(state.levels[f]), setter(i => (state.levels[f] = levels[i])));
  });
  menu(box, "Bands", Object.values(BANDS), Object.keys(BANDS).indexOf(state.bands), setter(i => (state.bands = Object.keys(BANDS)[i])));
  if (data.factors.length > 1) menu(box, "Across the columns", data.factors, state.across, setter(i => (state.across = i)));
  return settings;
}

const acrossLabel = setting => (data.factors.length ? `${data.factors[state.across]} = ${setting.levels[state.across]}` : "");
const termOf = (setting, name) => setting.terms.find(term => term.name === name);
const resultsOf = (setting, name) => setting.results.filter(result => result.bands === state.bands && setting.terms[result.term].name === name);
const methodKey = settings => [...new Set(settings[0].results.map(result => result.method))].map(method => METHODS[method]);
const columns = (parent, howMany) => panels(parent, "columns").style("--columns", Math.min(howMany, 4));

function drawPointwise(node, settings, names) {
  const functions = names.filter(name => settings.some(setting => termOf(setting, name)?.t.length));
  if (functions.length === 0) {
    note(node, "This model has no coefficient function along t.");
    return;
  }
  for (const stat of ["mean", "stdbias", "cover", "width"]) {
    node.append("h3").text(STATS[stat].label);
    legend(node, [...methodKey(settings), ...(stat === "mean" ? [TRUTH] : [])]);
    const values = (term, result) => (stat === "mean" ? result.pointwise.bias.map((bias, g) => bias + term.truth[g]) : result.pointwise[stat]);
    for (const name of functions) {
      const having = settings.filter(setting => termOf(setting, name)?.t.length);
      const reference = STATS[stat].reference?.(having[0]);
      const y = extent(having.map(setting => resultsOf(setting, name).map(result => values(termOf(setting, name), result))), stat === "mean" ? termOf(having[0], name).truth : reference);
      const grid = columns(node, settings.length);
      for (const setting of having) {
        const term = termOf(setting, name);
        const plot = figure(grid, { title: name, aside: acrossLabel(setting), x: d3.extent(term.t), y, xLabel: "t", yLabel: STATS[stat].label });
        if (stat === "mean") plot.line(term.t, term.truth, TRUTH);
        if (reference !== undefined) plot.rule(reference);
        resultsOf(setting, name).forEach(result => plot.line(term.t, values(term, result), METHODS[result.method]));
      }
    }
  }
}

function drawOverall(node, settings, names) {
  note(node, "Each measure's mean over t. Bars are 1.96 Monte Carlo standard errors each way.");
  legend(node, methodKey(settings));
  const stats = ["stdbias", "cover", "width", "mse"];
  for (const name of names) {
    const grid = columns(node, stats.length);
    for (const stat of stats) {
      const points = settings.flatMap((setting, s) => resultsOf(setting, name).map((result, r, all) => {
        const { est, mcse } = result.overall[stat];
        return { method: result.method, at: s + 0.12 * (r - (all.length - 1) / 2), est, low: est - 1.96 * mcse, high: est + 1.96 * mcse };
      }));
      const reference = STATS[stat].reference?.(settings[0]);
      const plot = figure(grid, {
        small: true, title: name, x: [-0.5, settings.length - 0.5], xNames: settings.map(setting => setting.levels[state.across] ?? ""),
        y: extent(points.map(point => [point.est, point.low, point.high]), reference), xLabel: data.factors[state.across], yLabel: STATS[stat].label,
      });
      if (reference !== undefined) plot.rule(reference);
      d3.group(points, point => point.method).forEach((own, method) => {
        plot.line(own.map(point => point.at), own.map(point => point.est), { ...METHODS[method], width: 0.7 });
        own.forEach(point => plot.interval(point.at, point.est, point.low, point.high, { ...METHODS[method], radius: 2 }));
      });
    }
  }
}

function drawTables(node, settings, names) {
  note(node, "Monte Carlo standard errors are in parentheses. performance.csv has every setting, at full precision.");
  const headers = { bias: "Bias", stdbias: "Std. bias", empse: "Empirical SE", modelse: "Model SE", cover: "Coverage", width: "Width", bandcover: "Band coverage", reject: "Rejection" };
  const stats = Object.keys(headers).filter(stat => settings[0].results.some(result => result.overall[stat]));
  // A column's decimals are those of its typical Monte Carlo error.
  const cell = (stat, value) => {
    const typical = d3.median(settings.flatMap(setting => setting.results), result => result.overall[stat]?.mcse || undefined);
    const digits = typical ? Math.max(0, -Math.floor(Math.log10(typical))) : 3;
    return value ? `${fixed(value.est, digits)} (${fixed(value.mcse, digits)})` : "–";
  };
  for (const setting of settings) {
    node.append("h3").text(acrossLabel(setting) || setting.formula);
    note(node, `Subjects with gaps, mean (SD): ${setting.missing.map(each => `${each.name} ${fixed(each.mean, 3)} (${fixed(each.sd, 3)})`).join(", ")}.`);
    table(node, ["Term", "Method", ...stats.map(stat => headers[stat]), "Failed"], names.flatMap(name => resultsOf(setting, name).map((result, r) =>
      [r === 0 ? name : "", METHODS[result.method].label, ...stats.map(stat => cell(stat, result.overall[stat])), count(data.replicates - result.nsim)])), 2);
  }
}

/** Replaces the menus, but for the one in use, which keeps the keyboard's focus and what was typed. */
function replaceMenus(fresh) {
  const kept = document.activeElement.closest(".pinned label");
  const place = fresh.findIndex(label => label.firstChild.textContent === kept?.firstChild.textContent);
  menus.selectAll("label").filter((datum, i, all) => place < 0 || all[i] !== kept).remove();
  menus.node().prepend(...fresh.slice(0, Math.max(0, place)));
  menus.node().append(...fresh.slice(place + 1));
}

function redraw() {
  const box = d3.create("div");
  const settings = drawMenus(box);
  replaceMenus([...box.node().children]);
  const names = [...new Set(settings.flatMap(setting => setting.terms.map(term => term.name)))];
  formula.text([...new Set(settings.map(setting => setting.formula))].join("; "));
  views.forEach(([node, draw]) => draw(node.html(""), settings, names));
}

heading(`All data here are simulated. A study by fregmice ${data.version}`);
const summary = section("summary", "Summary");
facts(summary, [[count(data.settings.length), "settings"], [count(data.replicates), "replicates of each"], [count(data.settings.length * data.replicates), "simulated data sets"]]);
warnings(summary, data.warnings);
if (data.power.length) drawPower();
const menus = d3.select("main").append("div").attr("class", "controls pinned");
const formula = d3.select("main").append("p").attr("class", "formula");
const views = [
  [section("pointwise", "Along the function").append("div"), drawPointwise],
  [section("overall", "Across the function").append("div"), drawOverall],
  [section("tables", "Tables").append("div"), drawTables],
];
section("study", "The study as run").append("pre").text(data.study);
redraw();
