package io.fregmice.study.pilot;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Hides values as the pilot lacks them. Each variable's chance of a gap is a line in the variables
 * that have none. A simulated subject takes all the gaps of a pilot's subject with like chances, so
 * holes, dropout and gaps that go together all carry over. They are missing at random.
 *
 * @param predictors the variables without gaps
 * @param slopes a row for each of their columns, and a column for each variable with gaps
 * @param donors the rows of some of the pilot's subjects, in the order of their visits
 * @param chances those subjects'
 */
@SuppressWarnings("serial") // The lists are serializable.
record GapPatterns(
    List<String> predictors,
    List<Column> incomplete,
    double[][] slopes,
    int[][] donors,
    double[][] chances)
    implements Serializable {
  private static final int DONORS = 1_000;

  /** The SD of the kernel by which chances count as alike. */
  private static final double BANDWIDTH = 0.04;

  /** The weight of a donor with another number of rows. */
  private static final double UNLIKE = 1e-6;

  static GapPatterns of(Cohort observed) {
    List<Column> incomplete =
        observed.columns().stream().filter(column -> column.incomplete().length > 0).toList();
    List<String> predictors =
        observed.columns().stream()
            .filter(column -> column.incomplete().length == 0)
            .map(Column::name)
            .toList();
    if (incomplete.isEmpty()) {
      return new GapPatterns(
          predictors, incomplete, new double[0][], new int[0][], new double[0][]);
    }
    int[][] subjects = observed.structure().bySubject();
    double[][] design = design(observed, predictors);
    double[] mean = Matrices.meanRow(design, Matrices.filled(design.length, 1));
    double[][] centred = Tabulate.rows(design, row -> Matrices.difference(row, mean));
    double[][] gaps =
        Tabulate.rows(
            subjects,
            rows ->
                incomplete.stream()
                    .mapToDouble(
                        column ->
                            Arrays.stream(rows).filter(column::hasGap).count()
                                / (double) rows.length)
                    .toArray());
    double[][] slopes =
        Matrices.transpose(
            Tabulate.rows(
                Matrices.crossProduct(gaps, centred), LeastNorm.of(Matrices.gram(centred))::solve));
    int[] some =
        Arrays.stream(new Seed(0).start().shuffled(Ordering.all(subjects.length)))
            .limit(DONORS)
            .toArray();
    return new GapPatterns(
        predictors,
        incomplete,
        slopes,
        Arrays.stream(some).mapToObj(subject -> subjects[subject]).toArray(int[][]::new),
        Matrices.multiply(Matrices.rows(design, some), slopes));
  }

  /** Returns each subject's mean of each variable, or of each level's indicator, after a zero. */
  private static double[][] design(Cohort data, List<String> names) {
    List<Column> columns = names.stream().map(data::column).toList();
    IntFunction<double[]> ofRow =
        row ->
            DoubleStream.concat(
                    DoubleStream.of(0),
                    columns.stream()
                        .flatMapToDouble(
                            column ->
                                column.variable().isFactor()
                                    ? IntStream.range(1, column.variable().levels().size())
                                        .mapToDouble(level -> column.scalar(row) == level ? 1 : 0)
                                    : DoubleStream.of(
                                        Matrices.sum(column.rows()[row]) / column.width())))
                .toArray();
    return Tabulate.rows(
        data.structure().bySubject(),
        rows -> Matrices.meanRow(Tabulate.rows(rows, ofRow), Matrices.filled(rows.length, 1)));
  }

  Cohort hidden(Cohort complete, Randomness random) {
    if (incomplete.isEmpty()) {
      return complete;
    }
    int[][] subjects = complete.structure().bySubject();
    double[][] own = Matrices.multiply(design(complete, predictors), slopes);
    int[] like = new int[complete.size()];
    for (int subject = 0; subject < subjects.length; subject++) {
      int[] rows = subjects[subject];
      int[] theirs = donors[donor(own[subject], rows.length, random)];
      IntStream.range(0, rows.length).forEach(j -> like[rows[j]] = theirs[j % theirs.length]);
    }
    Cohort observed = complete;
    for (Column pattern : incomplete) {
      Column column = complete.column(pattern.name());
      int[] rows = Tabulate.where(like.length, row -> pattern.hasGap(like[row]));
      observed =
          observed.with(
              column.with(
                  rows,
                  Tabulate.rows(
                      rows,
                      row ->
                          Tabulate.values(
                              column.width(),
                              t ->
                                  Double.isNaN(pattern.rows()[like[row]][t])
                                      ? Double.NaN
                                      : column.rows()[row][t]))));
    }
    return observed;
  }

  private int donor(double[] own, int rows, Randomness random) {
    double[] distances = new double[donors.length];
    double least = Double.POSITIVE_INFINITY;
    for (int d = 0; d < distances.length; d++) {
      for (int v = 0; v < own.length; v++) {
        distances[d] +=
            (chances[d][v] - own[v])
                * (chances[d][v] - own[v])
                / (2 * BANDWIDTH * BANDWIDTH * own.length);
      }
      least = Math.min(least, distances[d]);
    }
    double nearest = least;
    return random.category(
        Tabulate.values(
            distances.length,
            d -> Math.exp(nearest - distances[d]) * (donors[d].length == rows ? 1 : UNLIKE)));
  }
}
