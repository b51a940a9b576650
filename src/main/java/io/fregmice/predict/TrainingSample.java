package io.fregmice.predict;

import io.fregmice.cohort.Cohort;
import io.fregmice.impute.Imputation;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Seed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Keeps some whole units of a cohort, as each of its first imputations completed them. They are the
 * donors of new rows' gaps, and the population of a simulated study.
 */
public final class TrainingSample {
  private static final int ROWS = 5_000;
  private static final double VALUES = 2e6;
  private static final int FEWEST_UNITS = 50;
  private static final int IMPUTATIONS = 10;

  private final Cohort whole;
  private final int[] rows;
  private final int wanted;
  private final List<Cohort> completed = new ArrayList<>();

  public TrainingSample(Cohort whole) {
    this.whole = whole;
    double room = Math.min(ROWS, VALUES * whole.size() / whole.cells());
    int[][] units = whole.structure().outermost().orElse(whole.structure().ofSubjects()).members();
    int count = (int) Math.max(FEWEST_UNITS, units.length * room / whole.size());
    // At random, since every k-th unit of a file may be of one arm.
    int[] order = new Seed(0).start().shuffled(Ordering.all(units.length));
    int[] some =
        Arrays.stream(order)
            .limit(count)
            .flatMap(unit -> Arrays.stream(units[unit]))
            .sorted()
            .toArray();
    rows =
        Arrays.stream(some).anyMatch(whole.structure()::isAnalysed)
            ? some
            : Tabulate.where(whole.size(), whole.structure()::isAnalysed);
    wanted = (int) Math.max(1, Math.min(IMPUTATIONS, room / rows.length));
  }

  public void take(Imputation imputation) {
    if (completed.size() < wanted) {
      completed.add(imputation.complete(whole).select(rows));
    }
  }

  /** Returns the cohort that the models were planned from. */
  public Cohort whole() {
    return whole;
  }

  /** Returns the sample with its gaps. */
  public Cohort observed() {
    return whole.select(rows);
  }

  /** Returns the sample as each imputation has it; as observed, where nothing was imputed. */
  public List<Cohort> completed() {
    return completed.isEmpty() ? List.of(observed()) : completed;
  }
}
