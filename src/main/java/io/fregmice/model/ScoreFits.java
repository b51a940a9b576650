package io.fregmice.model;

import io.fregmice.cohort.Structure;
import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.Events;
import io.fregmice.model.fit.Fit;
import io.fregmice.model.likelihood.CoefficientOrder;
import io.fregmice.model.likelihood.Design;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.term.Contrast;
import io.fregmice.model.term.Directions;
import io.fregmice.model.term.Layout;
import io.fregmice.model.variance.Covariance;
import io.fregmice.model.variance.CovarianceType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Refits a model with a penalised block replaced by its leading component scores, unpenalised. A
 * curve's neighbouring points are so alike that its coefficient function is ill determined at each,
 * even when the curve predicts well. The scores' coefficients are not.
 */
final class ScoreFits {
  private static final int[] COUNTS = {1, 2, 4, 8};

  private final Fit fit;
  private final Structure rows;

  ScoreFits(Fit fit, Structure rows) {
    this.fit = fit;
    this.rows = rows;
  }

  /**
   * Returns the scores' coefficients, for each number of them that the sample can bear.
   *
   * @param components weights on the block's columns, a row for each component
   */
  Map<LeadingComponents, Estimate> of(int block, double[][] components, Events events) {
    Layout layout = fit.layout;
    int[] others = Arrays.stream(fit.kept).filter(a -> layout.blockIndex(a) != block).toArray();
    long spent = Arrays.stream(others).filter(a -> layout.roughness(a) == 0).count();
    // Half of the spare subjects are left for the residuals.
    int most = (int) Math.min(components.length, (rows.subjects() - spent) / 2);
    int[] counts =
        Arrays.stream(COUNTS).map(k -> Math.min(k, most)).filter(k -> k > 0).distinct().toArray();
    Map<LeadingComponents, Estimate> estimates = new HashMap<>();
    if (counts.length == 0) {
      return estimates;
    }
    Sample sample = scored(block, Arrays.copyOf(components, counts[counts.length - 1]));
    double[][] gram = fit.layout.responseModel().gram(sample);
    double[] logLambda = new double[0];
    for (int count : counts) {
      LeadingComponents leading = new LeadingComponents(block, count);
      int[] kept =
          IntStream.concat(Arrays.stream(others), Arrays.stream(leading.columns(layout)))
              .sorted()
              .toArray();
      Fit refit =
          isIdentified(gram, kept, block)
              ? Fit.forTest(layout, kept, block, sample, gram, logLambda, events)
              : null;
      if (refit == null) {
        break;
      }
      logLambda = refit.logLambda();
      estimates.put(leading, estimate(refit, leading, events));
    }
    return estimates;
  }

  /** Returns the sample in the layout's columns, with the scores in the block's first. */
  private Sample scored(int block, double[][] components) {
    Layout layout = fit.layout;
    int[] columns = layout.columnsOf(layout.blocks().get(block));
    Sample sample = fit.sample;
    Design placed = fit.placedDesign();
    double[][] design = placed.matrix();
    double[][] scores =
        Matrices.multiply(Matrices.columns(design, columns), Matrices.transpose(components));
    double[] centre =
        Matrices.scaled(
            layout.hasIntercept() && layout.blocks().get(block).scalars().isEmpty()
                ? 1.0 / scores.length
                : 0,
            Matrices.combineRows(sample.weights(), scores));
    for (int i = 0; i < design.length; i++) {
      System.arraycopy(
          Matrices.difference(scores[i], centre), 0, design[i], columns[0], centre.length);
    }
    if (placed.lengths().length == 0) {
      return sample.with(placed);
    }
    Arrays.stream(columns).forEach(placed.alongGrid()::remove);
    return sample.with(placed.cut(placed.lengths(), sample.points()));
  }

  /** Whether the scores, of variance 1, vary apart from the other unpenalised columns. */
  private boolean isIdentified(double[][] gram, int[] kept, int block) {
    IntPredicate own = a -> fit.layout.blockIndex(a) == block;
    int[] free =
        IntStream.concat(
                Arrays.stream(kept).filter(a -> !own.test(a) && fit.layout.roughness(a) == 0),
                Arrays.stream(kept).filter(own))
            .toArray();
    double[] negligible = Tabulate.values(free, a -> own.test(a) ? 1e-8 * rows.size() : 0);
    return Cholesky.semidefinite(Matrices.submatrix(gram, free), negligible).isDefinite();
  }

  private Estimate estimate(Fit refit, LeadingComponents leading, Events events) {
    Layout layout = fit.layout;
    int[] columns = leading.columns(layout);
    int first = Arrays.binarySearch(refit.kept, columns[0]);
    CoefficientOrder own = new CoefficientOrder(columns.length, layout.basis().size());
    int[] places =
        IntStream.range(0, own.size())
            .map(i -> refit.order.index(first + own.column(i), own.function(i)))
            .toArray();
    // The fit knows a direction by the layout's columns, and its test by the scores' alone.
    UnaryOperator<Directions> inLayout =
        directions ->
            new Directions(
                Tabulate.rows(
                    directions.rows(),
                    row -> {
                      double[] placed = new double[layout.width()];
                      System.arraycopy(row, 0, placed, columns[0], columns.length);
                      return placed;
                    }));
    Covariance covariance = new Covariance(refit, rows, CovarianceType.ROBUST);
    return new Estimate(
        Matrices.entries(refit.optimum.solution.coefficients(), places),
        Matrices.submatrix(covariance.at(refit.optimum), places),
        covariance.freedomOf(Contrast.testedTogether(leading.contrasts(layout)), inLayout, events),
        Map.of(),
        null);
  }
}
