package io.fregmice.cli;

import static java.util.stream.Collectors.joining;

import io.fregmice.app.job.Job;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.plan.Learnt;
import io.fregmice.impute.plan.Method;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.message.Words;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.TermBlock;
import java.util.List;

/** The models that a job would fit, as inspect shows them. */
final class ModelSummary {
  private ModelSummary() {}

  static void print(
      Job job, List<PlannedModel> plans, Layout analysis, Structure structure, Terminal terminal) {
    terminal.print("");
    terminal.print(
        plans.isEmpty()
            ? "Nothing is missing, so nothing would be imputed."
            : "Imputation models, in the order visited, for "
                + Words.count(job.impute().m(), "imputation")
                + (job.impute().isAuto() ? " or more, up to " + job.impute().most() : "")
                + ":");
    for (PlannedModel plan : plans) {
      terminal.print(
          "  "
              + (plan.group().isEmpty() ? "" : "[" + plan.group() + "] ")
              + plan.layout().model().formula());
      terminal.print(
          "      "
              + (plan.method() == Method.PMM ? "pmm, " : "")
              + settings(plan.layout())
              + "; "
              + plan.incomplete()
              + " to impute from "
              + plan.observed()
              + ", "
              + Words.count(plan.iterations(), "iteration"));
      plan.choices().reasons().forEach(reason -> terminal.print("    " + reason));
    }
    plans.stream()
        .filter(plan -> !plan.outcome().equals(Learnt.NOTHING))
        .map(
            plan ->
                "  "
                    + (plan.group().isEmpty() ? "" : "[" + plan.group() + "] ")
                    + "In compatible draws, "
                    + analysis.response().name()
                    + " is "
                    + String.join("; and ", plan.outcome().reasons()))
        .distinct()
        .forEach(terminal::print);
    terminal.print("");
    terminal.print("Analysis model:");
    terminal.print("  " + analysis.model().formula());
    terminal.print(
        "      "
            + settings(analysis)
            + "; "
            + (job.analysis().covariance().isSandwich(analysis, structure) ? "robust" : "model")
            + " covariance");
    terminal.print(
        "      terms: " + Words.list(analysis.blocks().stream().map(TermBlock::name).toList()));
    analysis.model().adaptation().reasons().forEach(reason -> terminal.print("    " + reason));
  }

  private static String settings(Layout layout) {
    boolean categorical = layout.response().type() == VariableType.CATEGORICAL;
    String type = Words.key(layout.model().basis().type());
    return (categorical ? "multinomial" : Words.key(layout.family()))
        + (layout.response().isCurve() ? ", " + layout.basis().size() + " splines in t" : "")
        + layout.penalisedBlocks().stream()
            .map(block -> ", " + block.width() + " " + type + " splines for " + block.name())
            .collect(joining())
        + (layout.model().presmooth() ? ", presmoothed" : "");
  }
}
