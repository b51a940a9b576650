package io.fregmice.model.variance;

import io.fregmice.math.linear.Matrices;
import io.fregmice.model.fit.Fit;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.random.Dependence;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A fit's residuals at some coefficients: y − μ, or under random terms V⁻¹(y − μ). */
final class FitResiduals {
  private final Fit fit;
  private final double[] coefficients;

  /** The expected random effects, a row for each; none without random terms. */
  final double[][] effects;

  FitResiduals(Fit fit, double[] coefficients) {
    this.fit = fit;
    this.coefficients = coefficients;
    Dependence dependence = fit.sample.dependence();
    if (dependence == null) {
      effects = new double[0][];
      return;
    }
    double[][] totals = new double[dependence.design().size()][fit.sample.points()];
    fit.sample.forEachPiece(
        (piece, rows) -> {
          double[][] own = fit.residuals(piece, coefficients);
          IntStream.range(0, rows.length)
              .forEach(i -> dependence.design().addRow(totals, rows[i], own[i]));
        });
    effects = dependence.effectsOfTotals(Matrices.transpose(totals));
  }

  /** Returns those of a piece, given the places of its rows in the sample. */
  double[][] of(Sample piece, int[] rows) {
    double[][] residuals = fit.residuals(piece, coefficients);
    Dependence dependence = fit.sample.dependence();
    return dependence == null
        ? residuals
        : dependence.design().subtractInPlace(residuals, rows, effects);
  }

  /** Returns those of some rows of the sample, listed in increasing order. */
  double[][] at(int[] wanted) {
    double[][] found = new double[wanted.length][];
    fit.sample.forEachPiece(
        (piece, rows) -> {
          double[][] own = of(piece, rows);
          for (int i = 0; i < rows.length; i++) {
            int place = Arrays.binarySearch(wanted, rows[i]);
            if (place >= 0) {
              found[place] = own[i];
            }
          }
        });
    return found;
  }
}
