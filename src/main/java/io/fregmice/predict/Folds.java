package io.fregmice.predict;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Grouping;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.term.Layout;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The folds of a cross-validation. Each has whole independent units, and its share of those with
 * each level of the response, or with an event.
 *
 * @param foldOf each row's, from 0
 */
public record Folds(int count, int[] foldOf) implements Serializable {
  private static final String KEY = "analysis.folds";

  /** Deals the units out at random, and refuses folds that could not be judged. */
  public static Folds of(int count, Layout layout, Cohort cohort, Seed seed) {
    Grouping units = units(cohort);
    int[] kinds = kinds(layout, cohort);
    int[] frequency = new int[Arrays.stream(kinds).max().orElse(0) + 2];
    Arrays.stream(kinds).forEach(kind -> frequency[kind + 1]++);
    int[][] members = units.members();
    // A unit goes by the rarest kind of row that it has, and those without any response come last.
    double[] rarest =
        Tabulate.values(
            members,
            rows ->
                Arrays.stream(rows)
                    .filter(row -> kinds[row] >= 0)
                    .mapToDouble(
                        row -> frequency[kinds[row] + 1] + kinds[row] / (double) frequency.length)
                    .min()
                    .orElse(Double.MAX_VALUE));
    long judged = Arrays.stream(rarest).filter(key -> key < Double.MAX_VALUE).count();
    if (judged < count) {
      throw new InputException(
          KEY,
          "only "
              + Words.count(judged, units.name())
              + " have a response, so some fold would have none",
          "Use at most so many folds.");
    }
    int[] shuffled = seed.child("folds").start().shuffled(Ordering.all(members.length));
    int[] order =
        Ordering.pick(
            shuffled, Ordering.descending(Tabulate.values(shuffled, unit -> -rarest[unit])));
    int[] foldOf = new int[cohort.size()];
    IntStream.range(0, order.length)
        .forEach(j -> Arrays.stream(members[order[j]]).forEach(row -> foldOf[row] = j % count));
    for (int kind = layout.responseModel().hasBaseline() ? 1 : 0;
        kind < frequency.length - 1;
        kind++) {
      int wanted = kind;
      long reached =
          IntStream.range(0, kinds.length)
              .filter(row -> kinds[row] == wanted)
              .map(row -> foldOf[row])
              .distinct()
              .count();
      if (reached > 0 && reached < count) {
        Variable response = layout.response();
        throw new InputException(
            KEY,
            "only "
                + reached
                + " of the folds would have "
                + (layout.responseModel().hasBaseline()
                    ? "an event"
                    : "a row with "
                        + response.name()
                        + " = "
                        + response.label(response.isFactor() ? kind : response.outcome(kind == 1))),
            reached > 1 ? "Use at most " + reached + " folds." : "Remove the key.");
      }
    }
    return new Folds(count, foldOf);
  }

  /**
   * Returns the units that are held out whole. Where levels are crossed, those are the subjects.
   */
  static Grouping units(Cohort cohort) {
    return cohort.structure().outermost().orElse(cohort.structure().ofSubjects());
  }

  /** Returns each row's level or status, 0 for any other response, and −1 if it is not judged. */
  private static int[] kinds(Layout layout, Cohort cohort) {
    Column response = cohort.column(layout.response().name());
    Variable variable = response.variable();
    double[] status = layout.model().formula().status(cohort);
    return IntStream.range(0, cohort.size())
        .map(
            row ->
                response.isWhollyMissing(row) || !cohort.structure().isAnalysed(row)
                    ? -1
                    : (int)
                        (variable.isFactor()
                            ? response.scalar(row)
                            : variable.isGrouping()
                                ? variable.proportion(response.scalar(row))
                                : status[row]))
        .toArray();
  }

  int[] rows(int fold, boolean heldOut) {
    return Tabulate.where(foldOf.length, row -> (foldOf[row] == fold) == heldOut);
  }
}
