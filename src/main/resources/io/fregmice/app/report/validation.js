// How well held-out subjects were predicted.

const MEASURES = {
  "r.squared": "R²", rmse: "Root mean squared error", auc: "Area under the ROC curve", brier: "Brier score",
  concordance: "Concordance", "calibration.slope": "Calibration slope",
};

function drawValidation() {
  const { folds, rows, measures, predicted, observed, groupPredicted, groupObserved } = data.validation;
  const node = section("validation", "Validation");
  note(node, `Each of ${count(rows)} ${ROW}s with a response was predicted from the other folds of ${folds}. Imputation and fitting were repeated`
    + " in each fold, and a held-out response never helped to fill a gap. A calibration slope under 1 means that predictions are too extreme.");
  table(node, ["Measure", "Estimate", "Standard error"], measures.map(each => [MEASURES[each.name], number(each.estimate), number(each.standardError)]));
  const groups = { label: "Means of groups with like predictions", color: METHODS.fregmice.color };
  const perfect = { label: "Perfect calibration", color: "#5a6570", width: 0.7 };
  legend(node, [groups, perfect]);
  const range = extent(predicted, observed, groupPredicted, groupObserved);
  const survival = data.family === "cox";
  const plot = figure(panels(node, "wide"), {
    wide: true, title: "Observed against predicted", x: range, y: range,
    xLabel: survival ? "Predicted log relative hazard" : "Predicted", yLabel: survival ? "Log relative event rate" : "Observed",
  });
  plot.dots(predicted, observed, { ...OBSERVED, radius: 1.5, opacity: 0.5 });
  plot.line(range, range, perfect);
  plot.line(groupPredicted, groupObserved, groups);
  plot.dots(groupPredicted, groupObserved, groups);
}
