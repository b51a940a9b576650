package io.fregmice.impute;

import io.fregmice.data.Column;
import io.fregmice.data.Randomness;
import io.fregmice.data.Variable;
import io.fregmice.data.VariableType;
import io.fregmice.draw.Bootstrap;
import io.fregmice.draw.Predictive;
import io.fregmice.draw.Recipients;
import io.fregmice.linalg.Matrices;
import io.fregmice.scatter.SparseRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Hides values of rows that a fit has not seen, as the real gaps are hidden, and draws them. */
final class SelfCheck {
  /** The streams that check themselves. More would add time, and little precision. */
  static final int STREAMS = 10;

  /** With 19 draws, the central 90% is all but the first and last of 20 ranks. */
  private static final int DRAWS = 19;

  private static final int CURVES = 8;
  private static final int VALUES = 20;

  private SelfCheck() {}

  static void run(
      Target target,
      Predictive fitted,
      Bootstrap.Resample resample,
      Randomness random,
      Check check) {
    Column observed = target.observed();
    List<Integer> unseen =
        Arrays.stream(resample.leftOut())
            .filter(row -> !observed.isWhollyMissing(row) && target.rowsOf(row)[0] == row)
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    boolean single = observed.width() == 1 || target.choices().sparse();
    int[] rows = new int[Math.min(unseen.size(), single ? VALUES : CURVES)];
    Arrays.setAll(rows, j -> unseen.remove(random.below(unseen.size())));
    Recipients hidden =
        new Recipients(
            rows,
            Arrays.stream(rows)
                .mapToObj(row -> hidden(target, observed.rows()[row], random))
                .toArray(double[][]::new));
    double[][][] draws = new double[DRAWS][][];
    Arrays.setAll(
        draws,
        d ->
            rows.length == 0
                ? new double[0][]
                : target.completeInPlace(fitted.draw(hidden, random), hidden));
    boolean nominal = target.variable().type() == VariableType.CATEGORICAL;
    double[] shares =
        nominal ? shares(target.variable(), observed.values().toArray()) : target.means();
    for (int j = 0; j < rows.length; j++) {
      double[] truths = observed.rows()[rows[j]];
      int position = j;
      int[] points =
          IntStream.range(0, truths.length)
              .filter(t -> !Double.isNaN(truths[t]) && Double.isNaN(hidden.known()[position][t]))
              .toArray();
      check.countRow(points.length);
      for (int t : points) {
        double truth = truths[t];
        double[] drawn = Arrays.stream(draws).mapToDouble(draw -> draw[position][t]).toArray();
        long rank =
            Arrays.stream(drawn).filter(value -> value < truth).count()
                + random.below(
                    1 + (int) Arrays.stream(drawn).filter(value -> value == truth).count());
        check.countHidden(
            rank > 0 && rank < DRAWS,
            nominal
                ? brier(shares(target.variable(), drawn), truth)
                : Math.pow(Matrices.sum(drawn) / DRAWS - truth, 2),
            nominal ? brier(shares, truth) : Math.pow(shares[t] - truth, 2));
      }
    }
  }

  /**
   * Takes a real gap's pattern. A sparse curve's would hide everything, so that loses one point.
   */
  private static double[] hidden(Target target, double[] row, Randomness random) {
    int other = random.below(target.recipients().size());
    double[] known = row.clone();
    if (target.choices().sparse() && !target.recipients().isBlank(other)) {
      int[] points = SparseRow.pointsOf(row);
      known[points[random.below(points.length)]] = Double.NaN;
    } else {
      Arrays.setAll(
          known, t -> Double.isNaN(target.recipients().known()[other][t]) ? Double.NaN : row[t]);
    }
    return known;
  }

  private static double[] shares(Variable factor, double[] values) {
    double[] shares = new double[factor.levels().size()];
    Arrays.stream(values).forEach(level -> shares[(int) level] += 1.0 / values.length);
    return shares;
  }

  /** Levels have no mean, so their squared error is that of the levels' indicators. */
  private static double brier(double[] shares, double truth) {
    return Matrices.dot(shares, shares) - 2 * shares[(int) truth] + 1;
  }
}
