package io.fregmice.app.report;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Missing;
import io.fregmice.cohort.Outline;
import io.fregmice.cohort.Structure;
import io.fregmice.math.linear.Ordering;
import io.fregmice.model.formula.Formula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How many subjects have each variable at each visit, in each group.
 *
 * @param visits their numbers; where the job names none, each subject's rows are counted from 1
 */
record VisitData(double[] visits, boolean numbered, List<Counts> variables) {
  private static final int MOST_VISITS = 60;
  private static final int MOST_GROUPS = 4;

  /**
   * A group's subjects, those who are observed at each visit, and those who are not, then or later.
   */
  record Counts(String variable, String group, int subjects, int[] observed, int[] gone) {}

  /** Returns null where no subject has several rows. */
  static @Nullable VisitData of(Outline outline, Formula formula) {
    Cohort cohort = outline.cohort();
    Structure structure = cohort.structure();
    boolean numbered = structure.visits().isPresent();
    double[] numbers = structure.visits().orElse(new double[cohort.size()]);
    for (int[] own : numbered ? new int[0][] : structure.bySubject()) {
      IntStream.range(0, own.length).forEach(j -> numbers[own[j]] = j + 1);
    }
    double[] visits = Arrays.stream(numbers).distinct().sorted().toArray();
    if (!structure.repeats() || visits.length > MOST_VISITS) {
      return null;
    }
    Map<String, int[]> groups = cohort.groups(grouping(cohort, formula));
    List<Counts> variables = new ArrayList<>();
    for (Column column : cohort.columns()) {
      Missing missing = outline.missing(column.name());
      if (column.name().equals(formula.response())
          || (missing.values() > 0 && !column.isConstantIn(structure.bySubject()))) {
        groups.forEach(
            (label, rows) -> {
              int[] subjects =
                  Arrays.stream(Ordering.pick(structure.subjectOf(), rows)).distinct().toArray();
              Counts counts =
                  new Counts(
                      column.name(),
                      label,
                      subjects.length,
                      new int[visits.length],
                      new int[visits.length]);
              for (int subject : subjects) {
                int[] seen =
                    Arrays.stream(structure.bySubject()[subject])
                        .filter(row -> !missing.wholly().get(row))
                        .map(row -> Arrays.binarySearch(visits, numbers[row]))
                        .toArray();
                Arrays.stream(seen).forEach(visit -> counts.observed[visit]++);
                IntStream.range(seen.length == 0 ? 0 : seen[seen.length - 1] + 1, visits.length)
                    .forEach(visit -> counts.gone[visit]++);
              }
              variables.add(counts);
            });
      }
    }
    return new VisitData(visits, numbered, variables);
  }

  /**
   * Returns the first predictor that puts every subject in one of a few groups, if there is one.
   */
  private static List<String> grouping(Cohort cohort, Formula formula) {
    return formula.predictors().stream()
        .map(cohort::column)
        .filter(
            column ->
                column.variable().isGrouping()
                    && column.incomplete().length == 0
                    && column.distinct().length <= MOST_GROUPS
                    && column.isConstantIn(cohort.structure().bySubject()))
        .map(Column::name)
        .limit(1)
        .toList();
  }
}
