package io.fregmice.impute.learn;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.impute.plan.Formulas;
import io.fregmice.impute.plan.Learnt;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.model.formula.Formula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the models with too few subjects for their auxiliary variables. Each starts without those.
 */
final class Crowding {
  private static final int SUBJECTS_PER_COLUMN = 10;
  private static final int FEWEST_AUXILIARIES = 3;

  /** What a penalised curve costs, about. */
  private static final int CURVE_COLUMNS = 4;

  private static final double LEVEL = 0.05;

  private Crowding() {}

  /** Returns the formulas, with the auxiliary variables left out of the crowded models. */
  static Formulas thinned(Cohort cohort, Formulas formulas) {
    List<String> auxiliaries = auxiliaries(formulas);
    List<Column> modelled =
        cohort.columns().stream()
            .filter(
                column ->
                    column.name().equals(formulas.response()) || column.incomplete().length > 0)
            .toList();
    int columns =
        formulas.outcome().formula().terms().stream()
            .mapToInt(
                term ->
                    term.variables().stream()
                        .mapToInt(name -> columns(cohort.variable(name)))
                        .reduce(1, (a, b) -> a * b))
            .sum();
    List<Column> crowded =
        modelled.stream()
            .filter(
                column ->
                    cohort.structure().together(column.observed()).length
                        < SUBJECTS_PER_COLUMN * columns)
            .toList();
    if (auxiliaries.size() < FEWEST_AUXILIARIES || crowded.isEmpty()) {
      return formulas;
    }
    List<String> idle = notPredictingGaps(auxiliaries, cohort, formulas.analysis().formula());
    Formulas thinned = formulas;
    for (Column column : crowded) {
      Learnt without = Learnt.without(idle).admitting(List.of(column.name()));
      if (column.incomplete().length > 0 && !formulas.isStated(column.name())) {
        thinned = thinned.with(column.name(), without);
      }
      if (column.name().equals(formulas.response())) {
        thinned = thinned.with(Formulas.OUTCOME, without);
      }
    }
    return thinned;
  }

  /** Returns those that are in no analysis term, group or derivation. */
  private static List<String> auxiliaries(Formulas formulas) {
    Formula analysis = formulas.analysis().formula();
    List<String> needed = formulas.derived().withParts(formulas.derived().definitions().keySet());
    return formulas.settings().auxiliary().stream()
        .filter(
            name ->
                !analysis.sources(analysis.variables()).contains(name)
                    && !needed.contains(name)
                    && !formulas.settings().by().contains(name))
        .toList();
  }

  private static int columns(Variable variable) {
    return variable.isCurve() ? CURVE_COLUMNS : Math.max(1, variable.levels().size() - 1);
  }

  /**
   * A variable that decides who is missing stays, since even a weak link to the values would bias
   * them (Belloni, Chernozhukov and Hansen 2014).
   */
  private static List<String> notPredictingGaps(
      List<String> auxiliaries, Cohort cohort, Formula analysis) {
    double[] complete = new double[cohort.size()];
    Arrays.stream(cohort.completeCases(analysis.variables())).forEach(row -> complete[row] = 1);
    Features features = new Features(cohort.keep(auxiliaries).meanFilled());
    ScoreTests tests =
        new ScoreTests(List.of(), Matrices.filled(complete.length, 1), cohort.structure())
            .of(List.of(complete), 1);
    List<String> idle = new ArrayList<>(auxiliaries);
    while (!idle.isEmpty()) {
      double[] pValues =
          idle.stream().mapToDouble(name -> tests.test(features.bowed(name)).pValue()).toArray();
      int best = Ordering.descending(Matrices.scaled(-1, pValues))[0];
      if (pValues[best] * idle.size() >= LEVEL) {
        break;
      }
      tests.add(features.bowed(idle.remove(best)));
    }
    return List.copyOf(idle);
  }
}
