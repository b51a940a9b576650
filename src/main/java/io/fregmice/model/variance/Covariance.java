package io.fregmice.model.variance;

import io.fregmice.cohort.Structure;
import io.fregmice.math.linear.Matrices;
import io.fregmice.message.Events;
import io.fregmice.model.fit.Criterion;
import io.fregmice.model.fit.Fit;
import io.fregmice.model.likelihood.Likelihood;
import io.fregmice.model.response.ResponseModel;
import io.fregmice.model.term.Directions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The covariance of a fit's coefficients with λ taken as known: Bayesian (Wahba 1983), or a
 * sandwich (Liang and Zeger 1986). {@link #at} gives both.
 */
public final class Covariance {
  private final Fit fit;
  private final Structure rows;
  private final Sandwich sandwich;

  /** What a quasi-Poisson fit multiplies the variances by; 1 in any other. */
  private final double overdispersion;

  /** Takes a fit, and the structure of the rows in its sample. */
  public Covariance(Fit fit, Structure rows, CovarianceType type) {
    this.fit = fit;
    this.rows = rows;
    sandwich = Sandwich.of(fit, rows, type);
    overdispersion =
        type == CovarianceType.ROBUST
                && !fit.layout.response().isCurve()
                && fit.layout.responseModel().allowsOverdispersion()
            ? Math.max(1, pearson(fit))
            : 1;
  }

  /** Returns Pearson's χ²/(n − edf) for a scalar count. */
  private static double pearson(Fit fit) {
    double[][] means = fit.means(fit.optimum.solution.coefficients());
    double sum = 0;
    for (int i = 0; i < means.length; i++) {
      double mean = means[i][0];
      double variance = fit.layout.link().weight(mean);
      sum +=
          variance > 0
              ? fit.sample.weights()[i]
                  * Math.pow(fit.sample.responses()[i][0] - mean, 2)
                  / variance
              : 0;
    }
    return sum / Math.max(1, means.length - fit.edf());
  }

  /** Returns φ. */
  public double dispersion(Criterion at) {
    return overdispersion * at.scale();
  }

  /** Returns the degrees of freedom of these directions, and of any within a span. */
  public DegreesOfFreedom freedom(
      List<Directions> directions, @Nullable Directions span, Events events) {
    return sandwich.freedom().of(directions, span, events);
  }

  /** The same for directions that the fit knows by other weights. */
  public DegreesOfFreedom freedomOf(
      List<Directions> directions, UnaryOperator<Directions> asFitted, Events events) {
    DegreesOfFreedom own =
        sandwich.freedom().of(directions.stream().map(asFitted).toList(), null, events);
    Map<Directions, SandwichMoments> spreads = new HashMap<>();
    directions.forEach(
        each ->
            Optional.ofNullable(own.spreads().get(asFitted.apply(each)))
                .ifPresent(spread -> spreads.put(each, spread)));
    return new DegreesOfFreedom(own.overall(), spreads, null, own.source());
  }

  /**
   * Returns φH, or the sandwich H (Σ u u') H + φ H S H. The last is φ(H − H X'WX H), the allowance
   * for the penalty's bias.
   */
  public double[][] at(Criterion at) {
    Likelihood.Solution solution = at.solution;
    Function<double[], double[][]> meat = sandwich.meat();
    double[][][] blocks = solution.inverse();
    int size = blocks[0].length;
    double[][] covariance =
        meat == null
            ? new double[at.penalty.length][at.penalty.length]
            : solution.inverseTimes(
                Matrices.transpose(solution.inverseTimes(meat.apply(solution.coefficients()))));
    double dispersion = dispersion(at);
    for (int k = 0; k < blocks.length; k++) {
      int first = k * size;
      double[][] block =
          meat == null
              ? blocks[k]
              : Matrices.gram(blocks[k], Arrays.copyOfRange(at.penalty, first, first + size));
      for (int a = 0; a < size; a++) {
        for (int c = 0; c < size; c++) {
          covariance[first + a][first + c] += dispersion * block[a][c];
        }
      }
    }
    return meat == null ? covariance : Matrices.mirrorLowerInPlace(covariance);
  }

  /**
   * Returns the covariance of the extras' own errors, apart from those that the coefficients pass
   * on: a row for each, with the coefficients and then with the extras.
   */
  public double[][] ofExtras(ResponseModel.Extras extras) {
    int width = fit.kept.length;
    if (rows.survey().isEmpty()) {
      return Matrices.sideBySide(
          List.of(new double[extras.values().length][width], extras.covariance()));
    }
    Likelihood.Solution solution = fit.optimum.solution;
    double[][] scores =
        fit.layout.responseModel().scores(fit.sample, solution.coefficients()).orElseThrow();
    double[][] all =
        new Linearisation(rows.survey().get())
            .of(
                Matrices.sideBySide(
                    List.of(
                        Matrices.transpose(solution.inverseTimes(Matrices.transpose(scores))),
                        extras.influences().get())));
    return Arrays.copyOfRange(all, width, all.length);
  }
}
