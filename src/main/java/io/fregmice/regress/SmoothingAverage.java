package io.fregmice.regress;

import io.fregmice.data.Events;
import io.fregmice.linalg.Matrices;
import java.util.ArrayList;
import java.util.List;

/** A covariance that allows for not knowing the smoothing parameters. */
final class SmoothingAverage {
  /** The spacing of the grid of log λ. */
  private static final double SPACING = 0.75;

  /** The range ends where the restricted log likelihood has fallen this far from its maximum. */
  private static final double REACH = 3;

  /** Towards a straight line it may never fall so far, but the log weight falls by this. */
  private static final double NEGLIGIBLE = 9;

  private SmoothingAverage() {}

  /** Varies one λ at a time, and adds the increases. */
  static double[][] of(Fit fit, Covariance conditional, Events events) {
    double[][] atOptimum = conditional.at(fit.optimum);
    double[][] covariance = Matrices.copy(atOptimum);
    for (int j : fit.reml.active()) {
      List<Node> nodes = nodes(fit, j);
      if (nodes.isEmpty()) {
        events
            .about(fit.layout.response().name())
            .warn(
                "smoothing-unidentified",
                "The data set no lower limit on a smoothing parameter, so the intervals take it as"
                    + " known. Use a smaller analysis.basis.predictor.");
      }
      double total = nodes.stream().mapToDouble(Node::weight).sum();
      for (Node node : nodes) {
        // V_λ + (b_λ − b̂)(b_λ − b̂)' − V̂.
        double share = node.weight / total;
        double[] shift =
            Matrices.difference(
                node.at.solution.coefficients(), fit.optimum.solution.coefficients());
        Matrices.addScaled(covariance, share, conditional.at(node.at));
        Matrices.addScaled(covariance, -share, atOptimum);
        for (int i = 0; i < shift.length; i++) {
          Matrices.addScaled(covariance[i], share * shift[i], shift);
        }
      }
    }
    return covariance;
  }

  private record Node(Criterion at, double weight) {}

  /**
   * Returns the trapezoid rule for the weights (restricted likelihood) λ^(−1/2), walking from the
   * optimum each way to the end of its range, so that no far mode counts. It is empty if the range
   * has no end as λ goes to 0.
   */
  private static List<Node> nodes(Fit fit, int j) {
    Criterion best = fit.optimum;
    List<Node> nodes = new ArrayList<>();
    double optimumWeight = 0;
    for (int direction = -1; direction <= 1; direction += 2) {
      Criterion inner = best;
      double innerWidth = 0;
      for (int step = 1; ; step++) {
        double[] logLambda = best.logLambda.clone();
        logLambda[j] += direction * step * SPACING;
        Criterion outer = logLambda[j] < fit.reml.lowest(j) ? null : fit.reml.at(logLambda);
        if (outer == null) {
          return List.of();
        }
        boolean beyond = outer.value > best.value + REACH;
        // The share of this step that lies in the range, over which values are interpolated.
        double inside =
            beyond ? (best.value + REACH - inner.value) / (outer.value - inner.value) : 1;
        double outerWidth = inside * inside / 2;
        innerWidth += inside - outerWidth;
        if (step == 1) {
          optimumWeight += innerWidth;
        } else {
          nodes.add(new Node(inner, innerWidth * Math.exp(logWeight(inner, best, j))));
        }
        if (beyond || !(logWeight(outer, best, j) > -NEGLIGIBLE)) {
          nodes.add(new Node(outer, outerWidth * Math.exp(logWeight(outer, best, j))));
          break;
        }
        inner = outer;
        innerWidth = outerWidth;
      }
    }
    nodes.add(new Node(best, optimumWeight));
    return nodes;
  }

  private static double logWeight(Criterion at, Criterion best, int j) {
    return best.value - at.value - (at.logLambda[j] - best.logLambda[j]) / 2;
  }
}
