package io.fregmice.app.input;

import io.fregmice.app.job.Job;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Formula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Warns of gaps that may not be missing values, and names the key that says so.
 *
 * @param others the file's variables that the job does not use
 */
record BlankAdvice(Job job, Cohort cohort, List<Column> others, Events events) {
  /** A pattern is remarked on if chance would give it less often than this. */
  private static final double CHANCE = 1e-4;

  private static final int FEWEST = 8;
  private static final int MOST_LEVELS = 30;

  /**
   * The correlation at which a column is taken to say where curves end, and the z at which that
   * predicts the response.
   */
  private static final double AGREES = 0.9;

  private static final double PREDICTS = 3.5;

  /** Takes whether a curve has its values in only a sample of the rows. */
  void warn(Predicate<String> isSampled) {
    Formula formula = job.analysis().formula();
    List<String> responses = formula.sources(List.of(formula.response()));
    for (Column column : cohort.columns()) {
      String name = column.name();
      if (!column.variable().call()
          && !job.impute().settings().derived().has(name)
          && job.variable(name).blanks() == null
          && !cohort.blanks().isCensored(name)
          && column.incomplete().length >= FEWEST) {
        if (!isSampled.test(name)) {
          warnOfBareLevels(column, responses.contains(name));
        }
        warnOfEnds(column, responses);
      }
    }
  }

  /** Another column of the file can only mark kinds of row where subjects have several. */
  private void warnOfBareLevels(Column column, boolean response) {
    String name = column.name();
    Set<String> flags = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    flags.addAll(job.variable(name).missingWhen().keySet());
    flags.addAll(job.data().sampling().labelled().keySet());
    double share = 1 - (double) column.observed().length / cohort.size();
    boolean kinds = response && cohort.structure().repeats();
    for (Column factor :
        Stream.concat(cohort.columns().stream(), others.stream().filter(unused -> kinds))
            .toList()) {
      if (!factor.variable().isGrouping()
          || factor.variable().call()
          || factor.name().equals(name)
          || flags.contains(factor.name())
          || factor.variable().levels().size() > MOST_LEVELS) {
        continue;
      }
      List<String> bare = new ArrayList<>();
      for (double level : factor.distinct()) {
        int[] rows =
            Tabulate.where(
                cohort.size(),
                row -> factor.scalar(row) == level && cohort.structure().isAnalysed(row));
        if (rows.length >= FEWEST
            && Arrays.stream(rows).allMatch(column::isWhollyMissing)
            && Math.pow(share, rows.length) < CHANCE) {
          bare.add(Words.quote(factor.variable().label(level)));
        }
      }
      String start =
          name
              + " is empty in every row where "
              + factor.name()
              + " is "
              + String.join(" or ", bare)
              + ", and was imputed there. ";
      if (!bare.isEmpty() && kinds) {
        events
            .about(name)
            .warn(
                EventCode.MAYBE_NOT_VISITS,
                start
                    + "If such rows are other forms, and no visits that could have had it, leave"
                    + " them out with data.subset.");
      } else if (!bare.isEmpty()) {
        events
            .about(name)
            .warn(
                EventCode.MAYBE_NOT_ASKED,
                start
                    + "If it does not apply to them, set variables."
                    + name
                    + ".applies-when and otherwise, or leave them out with data.subset.");
      }
    }
  }

  private void warnOfEnds(Column curve, List<String> responses) {
    int[] seen = curve.variable().isCurve() ? curve.observed() : new int[0];
    double[] ends = Matrices.filled(cohort.size(), Double.NaN);
    long trailing = 0;
    for (int row : seen) {
      int last = curve.width() - 1;
      for (; Double.isNaN(curve.rows()[row][last]); last--) {
        trailing++;
      }
      ends[row] = curve.variable().grid().at(last);
    }
    double end = curve.variable().grid().at(curve.width() - 1);
    int[] early = Arrays.stream(seen).filter(row -> ends[row] < end).toArray();
    if (early.length < FEWEST
        || 2 * trailing <= (long) seen.length * curve.width() - curve.count()) {
      return;
    }
    Optional<String> agreeing =
        Stream.concat(cohort.columns().stream(), others.stream())
            .filter(
                column ->
                    column.width() == 1
                        && !column.variable().isFactor()
                        && !column.variable().call()
                        && correlation(ends, column, early) > AGREES)
            .max(Comparator.comparingDouble(column -> correlation(ends, column, early)))
            .map(Column::name);
    Optional<String> predicted =
        responses.stream()
            .filter(
                name ->
                    cohort.column(name).width() == 1
                        && Math.abs(correlation(ends, cohort.column(name), seen))
                                * Math.sqrt(seen.length)
                            > PREDICTS)
            .findFirst();
    if (agreeing.isPresent() || predicted.isPresent()) {
      events
          .about(curve.name())
          .warn(
              EventCode.MAYBE_ENDED,
              "Most gaps of "
                  + curve.name()
                  + " run to its end, and where they start "
                  + agreeing
                      .map(name -> "agrees with " + name)
                      .orElseGet(() -> "predicts " + predicted.orElseThrow())
                  + ". They were imputed as though the curve went on. If it ends there, as at death"
                  + " or discharge, set variables."
                  + curve.name()
                  + ".until to "
                  + agreeing.orElse("a column with each row's last t")
                  + ".");
    }
  }

  /** Returns Pearson's r in those of some rows that have the scalar; 0 if they are few. */
  private static double correlation(double[] ends, Column scalar, int[] rows) {
    int[] both = Arrays.stream(rows).filter(row -> !scalar.hasGap(row)).toArray();
    Moments moments = new Moments(3);
    Arrays.stream(both)
        .forEach(
            row ->
                moments.add(
                    new double[] {ends[row], scalar.scalar(row), ends[row] + scalar.scalar(row)}));
    double r =
        (moments.variance(2) - moments.variance(0) - moments.variance(1))
            / (2 * moments.sd(0) * moments.sd(1));
    return both.length < FEWEST || !Double.isFinite(r) ? 0 : r;
  }
}
