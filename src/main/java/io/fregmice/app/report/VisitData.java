package io.fregmice.app.report;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Missing;
import io.fregmice.cohort.Outline;
import io.fregmice.cohort.Structure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How many subjects have each variable at each visit.
 *
 * @param visits their numbers; where the job names none, each subject's rows are counted from 1
 */
record VisitData(double[] visits, boolean numbered, List<Counts> variables) {
  private static final int MOST_VISITS = 60;

  /** The subjects who are observed at each visit, and those who are not, then or later. */
  record Counts(String variable, int[] observed, int[] gone) {}

  /** Returns null where no subject has several rows. */
  static @Nullable VisitData of(Outline outline, String response) {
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
    List<Counts> variables = new ArrayList<>();
    for (Column column : cohort.columns()) {
      Missing missing = outline.missing(column.name());
      if (column.name().equals(response)
          || (missing.values() > 0 && !column.isConstantIn(structure.bySubject()))) {
        Counts counts = new Counts(column.name(), new int[visits.length], new int[visits.length]);
        for (int[] own : structure.bySubject()) {
          int[] seen =
              Arrays.stream(own)
                  .filter(row -> !missing.wholly().get(row))
                  .map(row -> Arrays.binarySearch(visits, numbers[row]))
                  .toArray();
          Arrays.stream(seen).forEach(visit -> counts.observed[visit]++);
          IntStream.range(seen.length == 0 ? 0 : seen[seen.length - 1] + 1, visits.length)
              .forEach(visit -> counts.gone[visit]++);
        }
        variables.add(counts);
      }
    }
    return new VisitData(visits, numbered, variables);
  }
}
