package io.fregmice.model.fit;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.likelihood.CoefficientOrder;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.term.Layout;
import java.util.HashMap;
import java.util.Map;

/**
 * The ridge that keeps coefficients finite under separation: a normal prior of SD 2.5 on the link
 * scale for one SD of each term, in the spirit of Gelman, Jakulin, Pittau and Su (2008).
 */
final class WeakPrior {
  private static final double TERM_SD = 2.5;
  private static final double INTERCEPT_SD = 5;

  private WeakPrior() {}

  /** Returns the prior precision of each coefficient, for a sample cut to the kept columns. */
  static double[] precisions(Layout layout, int[] kept, Sample sample) {
    double total = Matrices.sum(sample.weights());
    double[] means =
        Matrices.scaled(1 / total, Matrices.combineRows(sample.weights(), sample.matrix()));
    Map<String, Double> variances = new HashMap<>();
    for (int a = 0; a < kept.length; a++) {
      double variance = 0;
      for (int i = 0; i < sample.counts().length; i++) {
        variance += sample.weights()[i] * Math.pow(sample.matrix()[i][a] - means[a], 2) / total;
      }
      variances.merge(
          layout.blockAt(kept[a]).name(),
          layout.hasIntercept() ? variance : variance + means[a] * means[a],
          Double::sum);
    }
    double[] precisions = new double[kept.length];
    double reach = 1;
    for (int a :
        Tabulate.where(kept.length, column -> !layout.blockAt(kept[column]).isConstant())) {
      double variance = variances.getOrDefault(layout.blockAt(kept[a]).name(), 1.0);
      precisions[a] = variance / (TERM_SD * TERM_SD);
      reach += means[a] * means[a] / variance;
    }
    for (int a : Tabulate.where(kept.length, column -> layout.blockAt(kept[column]).isConstant())) {
      // The intercept must be free to cancel the other terms at their means.
      precisions[a] = 1 / (INTERCEPT_SD * INTERCEPT_SD * reach);
    }
    // K orthonormal functions on T points, each of variance v, give a point the variance v K/T.
    double perFunction = (double) layout.basis().size() / layout.basis().points();
    CoefficientOrder order = new CoefficientOrder(kept.length, layout.basis().size());
    return Tabulate.values(order.size(), i -> perFunction * precisions[order.column(i)]);
  }
}
