// A cohort's page, the answer first.

function drawAnswer() {
  const node = section("summary", "Summary");
  node.append("p").attr("class", "formula").text(data.formula);
  if (data.answer.length) node.append("ul").attr("class", "answer").selectAll("li").data(data.answer).join("li").text(text => text);
  facts(node, [[count(data.clusters ?? data.subjects), "subjects used"], ...(data.clusters ? [[count(data.subjects), "rows"]] : []),
    [count(data.complete), data.clusters ? "complete rows" : "complete cases"],
    ...(data.complete < data.subjects ? [[count(data.m), data.m === 1 ? "imputation" : "imputations"]] : []), [data.family, "family"]]);
  if (data.verdicts.length) node.append("ul").attr("class", "verdicts").selectAll("li").data(data.verdicts).join("li").text(text => text);
  warnings(node, data.events.filter(event => event.warning).map(event => event.text));
  const notices = data.events.filter(event => !event.warning);
  if (notices.length) {
    const details = node.append("details").attr("class", "note");
    details.append("summary").text(`Routine notices (${notices.length})`);
    details.append("ul").selectAll("li").data(notices).join("li").text(event => event.text + (event.count > 1 ? ` (${count(event.count)} times)` : ""));
  }
}

function drawChanges() {
  const node = section("changes", "Changes since the previous run");
  const { added, removed, previous, missing, terms } = data.changes;
  facts(node, [[count(previous), `${ROW}s before`], [count(added), "added"], [count(removed), "removed"]]);
  const gaps = missing.filter(row => row.previous !== 0 || row.current !== 0);
  if (gaps.length) table(node, ["Values missing", "Before", "Now"], gaps.map(row => [row.name, percent(row.previous), percent(row.current)]));
  table(node, ["Term", "Largest move, in standard errors"], terms.map(term => [term.name, finite(term.largest) ? fixed(term.largest, 2) : "not in both runs"]));
  const grid = panels(node, "small");
  for (const term of terms.filter(each => each.t)) {
    const plot = figure(grid, {
      small: true, title: term.name, x: d3.extent(term.t), y: extent(term.change, -1, 1), yLabel: "Move (SE)",
      xLabel: gridLabel(data.methods[0].terms.find(each => each.name === term.name).tOf),
    });
    plot.rule(0);
    plot.line(term.t, term.change, METHODS.fregmice);
  }
}

function drawJob() {
  const node = section("job", "Job and methods");
  node.append("h3").text("A methods paragraph to adapt");
  node.append("p").attr("class", "manuscript").text(data.paragraph);
  const doubts = data.events.filter(event => event.warning).length;
  if (doubts) note(node, `This run has ${doubts === 1 ? "a warning" : `${count(doubts)} warnings`}, listed in the summary. Resolve or report each before you use this paragraph.`);
  node.append("h3").text("The job as run");
  node.append("pre").text(data.job);
}

heading(`Multiple imputation and functional regression by fregmice ${data.version}`);
drawAnswer();
if (data.methods.length) {
  if (data.contrasts.length) drawContrasts();
  drawCoefficients();
  if (data.sensitivity) drawSensitivity();
  if (data.changes) drawChanges();
  if (data.survival.length) drawSurvival();
  if (!["cox", "ordinal", "multinomial"].includes(data.family)) drawExplorer();
  drawFit();
  if (data.validation) drawValidation();
}
drawTableOne();
drawMissingness();
if (data.diagnostics.imputed) {
  if (data.diagnostics.checks.length) drawChecks();
  drawConvergence();
  drawImputed();
}
drawJob();
