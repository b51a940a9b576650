package io.fregmice.predict;

import io.fregmice.cohort.Column;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Fills a new row's gaps from the training rows, by predictive mean matching with local residuals
 * (Schenker and Taylor 1996). The inputs' scores are taken as jointly normal, which gives what is
 * expected in the gaps. The donors are rows for which the same observed cells would lead to much
 * the same. Each gives its own values, moved by the difference. No random number is used.
 */
final class Donors {
  static final int DRAWS = 50;

  /** The share of the training rows that count as near. */
  private static final double NEAR = 0.15;

  /** Rows are matched on so many scores of each variable with a gap. */
  private static final int MATCHED = 4;

  /** A least value that so large a share of all values have is a floor, as zero is for activity. */
  private static final double PILE = 0.05;

  private static final int REMEMBERED = 64;

  private final List<Column> columns;
  private final double[] weights;
  private final List<Encoding> encodings;
  private final int[] starts;
  private final double[][] ranges;
  private final double[] floors;

  /**
   * All the scores, a row for each and a column for each donor; and the inverse of their
   * covariance.
   */
  private final double[][] scores;

  private final double[][] precision;

  /** For each variable, each donor's evidence when all its points count. */
  private final List<double[][]> wholeEvidence;

  private final Map<List<BitSet>, Pattern> patterns = new ConcurrentHashMap<>();

  /**
   * What follows from which cells are observed.
   *
   * @param covariance of the scores, given those cells
   * @param matched the scores that rows are matched on
   * @param expected those scores' expectations, a column for each donor
   */
  private record Pattern(
      double[][] weights, double[][] covariance, int[] matched, double[][] expected) {}

  /** Takes complete rows. Draws are spread evenly along their order. */
  Donors(List<Column> columns, double[] sampling) {
    this.columns = columns;
    weights = Matrices.scaled(1 / Matrices.sum(sampling), sampling);
    encodings = columns.stream().map(column -> Encoding.of(column, weights)).toList();
    starts = new int[columns.size() + 1];
    IntStream.range(0, columns.size())
        .forEach(v -> starts[v + 1] = starts[v] + encodings.get(v).width());
    ranges = columns.stream().map(Column::range).toArray(double[][]::new);
    floors =
        Tabulate.values(
            ranges.length,
            v ->
                columns.get(v).values().filter(value -> value == ranges[v][0]).count()
                        > Math.max(10, PILE * columns.get(v).count())
                    ? ranges[v][0]
                    : Double.NaN);
    double[][] byDonor = Matrices.sideBySide(encodings.stream().map(Encoding::scores).toList());
    scores = Matrices.transpose(byDonor);
    precision =
        Cholesky.of(
                Matrices.gram(byDonor, weights),
                Matrices.filled(scores.length, (double) scores.length / (10 * weights.length)))
            .inverse();
    wholeEvidence =
        IntStream.range(0, columns.size())
            .mapToObj(
                v ->
                    Tabulate.rows(
                        columns.get(v).rows(),
                        row -> encodings.get(v).evidence(row, encodings.get(v).precisions())))
            .toList();
  }

  private Pattern pattern(double[][] row) {
    List<BitSet> gaps = new ArrayList<>();
    for (double[] values : row) {
      BitSet own = new BitSet();
      IntStream.range(0, values.length).filter(t -> Double.isNaN(values[t])).forEach(own::set);
      gaps.add(own);
    }
    Pattern known = patterns.get(gaps);
    if (known != null) {
      return known;
    }
    double[][] pointWeights = Tabulate.rows(row.length, v -> encodings.get(v).weights(row[v]));
    double[][] information = new double[scores.length][scores.length];
    for (int v = 0; v < row.length; v++) {
      double[][] own = Matrices.gram(encodings.get(v).loadings(), pointWeights[v]);
      for (int k = 0; k < own.length; k++) {
        System.arraycopy(own[k], 0, information[starts[v] + k], starts[v], own.length);
      }
    }
    double[][] total = Matrices.copy(precision);
    Matrices.addScaled(total, 1, information);
    double[][] covariance = Cholesky.of(total).inverse();
    int[] matched =
        IntStream.range(0, row.length)
            .filter(v -> !gaps.get(v).isEmpty())
            .flatMap(v -> IntStream.range(starts[v], starts[v + 1]).limit(MATCHED))
            .toArray();
    Pattern pattern =
        new Pattern(
            pointWeights,
            covariance,
            matched,
            Matrices.multiply(
                Matrices.multiply(Matrices.rows(covariance, matched), information), scores));
    if (patterns.size() < REMEMBERED) {
      patterns.put(gaps, pattern);
    }
    return pattern;
  }

  /** Returns, for each variable, its completed row in each draw. */
  double[][][] draws(double[][] row) {
    Pattern pattern = pattern(row);
    double[] own =
        IntStream.range(0, row.length)
            .mapToObj(v -> encodings.get(v).evidence(row[v], pattern.weights[v]))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    int[] donors =
        nearest(pattern, Matrices.times(Matrices.rows(pattern.covariance, pattern.matched), own));
    int[][] gaps =
        Arrays.stream(row)
            .map(values -> Tabulate.where(values.length, t -> Double.isNaN(values[t])))
            .toArray(int[][]::new);
    double[][] differences = Tabulate.rows(DRAWS, d -> own.clone());
    for (int v = 0; v < row.length; v++) {
      for (int d = 0; d < DRAWS && gaps[v].length < row[v].length; d++) {
        double[] theirs =
            gaps[v].length == 0
                ? wholeEvidence.get(v)[donors[d]]
                : encodings.get(v).evidence(columns.get(v).rows()[donors[d]], pattern.weights[v]);
        for (int k = 0; k < theirs.length; k++) {
          differences[d][starts[v] + k] -= theirs[k];
        }
      }
    }
    double[][] moves = Matrices.multiply(differences, pattern.covariance);
    return IntStream.range(0, row.length)
        .mapToObj(v -> filled(v, row[v], gaps[v], donors, moves))
        .toArray(double[][][]::new);
  }

  /** Returns donors at even steps through the weight of those that are near, ties and all. */
  private int[] nearest(Pattern pattern, double[] expected) {
    double[] distances = new double[weights.length];
    for (int k = 0; k < expected.length; k++) {
      double[] theirs = pattern.expected[k];
      for (int i = 0; i < distances.length; i++) {
        distances[i] += (theirs[i] - expected[k]) * (theirs[i] - expected[k]);
      }
    }
    double[] sorted = distances.clone();
    Arrays.sort(sorted);
    double reach =
        sorted[Math.min(sorted.length - 1, (int) Math.max(DRAWS / 2.0, NEAR * sorted.length))]
            + 1e-9;
    int[] near = Tabulate.where(distances.length, i -> distances[i] <= reach);
    double step = Matrices.sum(Matrices.entries(weights, near)) / DRAWS;
    int[] donors = new int[DRAWS];
    double passed = 0;
    for (int d = 0, i = 0; d < DRAWS; d++) {
      while (i < near.length - 1 && passed + weights[near[i]] < (d + 0.5) * step) {
        passed += weights[near[i++]];
      }
      donors[d] = near[i];
    }
    return donors;
  }

  /** Only continuous values are moved, and they stay within the range that was seen. */
  private double[][] filled(int v, double[] row, int[] gaps, int[] donors, double[][] moves) {
    if (gaps.length == 0) {
      return Tabulate.rows(DRAWS, d -> row);
    }
    double[][] shifts =
        columns.get(v).variable().type() != VariableType.CONTINUOUS
            ? new double[DRAWS][gaps.length]
            : Matrices.multiply(
                Tabulate.rows(moves, move -> Arrays.copyOfRange(move, starts[v], starts[v + 1])),
                Matrices.transpose(Matrices.rows(encodings.get(v).loadings(), gaps)));
    return Tabulate.rows(
        DRAWS,
        d -> {
          double[] filled = row.clone();
          double[] given = columns.get(v).rows()[donors[d]];
          for (int j = 0; j < gaps.length; j++) {
            double value = given[gaps[j]];
            filled[gaps[j]] =
                value == floors[v]
                    ? value
                    : Math.max(ranges[v][0], Math.min(ranges[v][1], value + shifts[d][j]));
          }
          return filled;
        });
  }
}
