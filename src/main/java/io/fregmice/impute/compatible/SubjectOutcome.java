package io.fregmice.impute.compatible;

import io.fregmice.cohort.Structure;
import io.fregmice.impute.draw.Misfit;
import io.fregmice.math.linear.JointAxes;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A normal response whose rows share a subject's part. Differences within a subject and the
 * subject's mean are independent, and each has its own coefficients (Mundlak 1978): the analysis
 * pools the two effects, but they need not be equal. In coordinates where the visits' noise is
 * standard and the subject's part has variances λ, a subject of n rows has
 *
 * <pre>−2 log f = Σ |a_j − ā|² + Σ b̄_k² / (λ_k + 1/n),</pre>
 *
 * with a and b the residuals under the two sets of coefficients.
 */
final class SubjectOutcome implements Outcome {
  private final TrialDesign trial;
  private final Structure structure;
  private final Whitened within;
  private final Whitened between;
  private final double[] subjectVariances;

  /** By cluster: Σ a, Σ b, and Σ |a|² with twice the rows' log scales. */
  private final double[][] withinSums;

  private final double[][] betweenSums;
  private final double[] squares;

  /**
   * The rows that are fitted, their design and responses over each one's SD, and their bootstrap
   * weights.
   */
  record Rows(int[] rows, double[][] design, double[][] responses, double[] weights) {}

  static SubjectOutcome fit(
      TrialDesign trial,
      double[][] coordinates,
      Structure structure,
      Rows sample,
      Ridge.Belief smoothness,
      Ridge pooled) {
    int[][] subjects = structure.together(sample.rows);
    double[][] design = Matrices.copy(sample.design);
    double[][] responses = Matrices.copy(sample.responses);
    double[][] meanDesign = centreInPlace(design, subjects);
    double[][] meanResponses = centreInPlace(responses, subjects);
    double[] totals =
        Tabulate.values(subjects, own -> Matrices.sum(Matrices.entries(sample.weights, own)));
    double total = Matrices.sum(totals);
    double count =
        IntStream.range(0, subjects.length).mapToDouble(s -> totals[s] / subjects[s].length).sum();
    double[][] gram = Matrices.gram(sample.design, sample.weights);
    Ridge inside =
        Ridge.of(
            design,
            sample.weights,
            responses,
            smoothness.plus(1e-6, gram, pooled.coefficients()),
            Math.max(total - count, 1));
    // The fewer subjects there are for each column, the more their means lean on the pooled fit.
    double leaning = Math.max(1, Math.pow(gram.length, 2) / count) / count;
    Ridge across =
        Ridge.of(
            meanDesign,
            totals,
            meanResponses,
            smoothness.plus(leaning, gram, pooled.coefficients()),
            count);
    double[][] noise = Matrices.scaled(total / Math.max(total - count, 1), inside.covariance());
    Matrices.addScaled(noise, NormalOutcome.FLOOR, JointAxes.floored(pooled.covariance(), 1));
    JointAxes axes = JointAxes.of(noise, across.covariance());
    return new SubjectOutcome(
        trial,
        structure,
        new Whitened(axes.analysis(), inside.coefficients(), coordinates),
        new Whitened(axes.analysis(), across.coefficients(), coordinates),
        Arrays.stream(axes.variances())
            .map(variance -> Math.max(variance - count / total, 0))
            .toArray());
  }

  /** Subtracts from each row its subject's mean, and returns those means. */
  private static double[][] centreInPlace(double[][] rows, int[][] subjects) {
    double[][] means = new double[subjects.length][];
    for (int s = 0; s < means.length; s++) {
      means[s] =
          Matrices.meanRow(
              Matrices.rows(rows, subjects[s]), Matrices.filled(subjects[s].length, 1));
      for (int j : subjects[s]) {
        Matrices.addScaled(rows[j], -1, means[s]);
      }
    }
    return means;
  }

  SubjectOutcome(
      TrialDesign trial,
      Structure structure,
      Whitened within,
      Whitened between,
      double[] subjectVariances) {

    this.trial = trial;
    this.structure = structure;
    this.within = within;
    this.between = between;
    this.subjectVariances = subjectVariances;
    withinSums = new double[structure.bySubject().length][subjectVariances.length];
    betweenSums = new double[structure.bySubject().length][subjectVariances.length];
    squares = new double[structure.bySubject().length];
    update(Ordering.all(trial.data().size()));
  }

  @Override
  public void update(int[] rows) {
    double[][] design = trial.rows(rows);
    double[] sds = trial.sds(rows);
    for (int j = 0; j < rows.length; j++) {
      if (within.residuals(rows[j]) != null) {
        add(rows[j], -1);
      }
      within.update(rows[j], design[j], sds[j]);
      between.update(rows[j], design[j], sds[j]);
      add(rows[j], 1);
    }
  }

  private void add(int row, double sign) {
    int cluster = structure.subjectOf()[row];
    Matrices.addScaled(withinSums[cluster], sign, within.residuals(row));
    Matrices.addScaled(betweenSums[cluster], sign, between.residuals(row));
    squares[cluster] +=
        sign
            * (Matrices.dot(within.residuals(row), within.residuals(row))
                + 2 * within.logScale(row));
  }

  @Override
  public double logDensity(int row) {
    int cluster = structure.subjectOf()[row];
    double n = structure.with(row).length;
    double sum = squares[cluster] - Matrices.dot(withinSums[cluster], withinSums[cluster]) / n;
    for (int k = 0; k < subjectVariances.length; k++) {
      sum += Math.pow(betweenSums[cluster][k] / n, 2) / (subjectVariances[k] + 1 / n);
    }
    return -sum / 2;
  }

  /** As a function of one row, Σ |a_j − ā|² is n/(n − 1) |a − ā|² plus a constant. */
  @Override
  public Optional<IntFunction<Misfit>> misfits(String predictor) {
    if (!trial.isNormalIn(predictor)) {
      return Optional.empty();
    }
    IntFunction<double[][]> withinSlopes = within.slopes(trial, predictor);
    IntFunction<double[][]> betweenSlopes = between.slopes(trial, predictor);
    int size = subjectVariances.length;
    return Optional.of(
        row -> {
          int cluster = structure.subjectOf()[row];
          double n = structure.with(row).length;
          Misfit misfit =
              new Misfit(
                  new double[2 * size],
                  Arrays.copyOf(withinSlopes.apply(row), 2 * size),
                  new double[2 * size]);
          System.arraycopy(betweenSlopes.apply(row), 0, misfit.slopes(), size, size);
          for (int k = 0; k < size; k++) {
            misfit.scales()[k] = Math.sqrt(1 - 1 / n);
            misfit.residuals()[k] =
                n == 1
                    ? 0
                    : (within.residuals(row)[k] - withinSums[cluster][k] / n) / misfit.scales()[k];
            misfit.scales()[size + k] = 1 / (n * Math.sqrt(subjectVariances[k] + 1 / n));
            misfit.residuals()[size + k] = betweenSums[cluster][k] * misfit.scales()[size + k];
          }
          return misfit;
        });
  }
}
