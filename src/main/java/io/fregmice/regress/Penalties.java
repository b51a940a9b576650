package io.fregmice.regress;

import java.util.Arrays;

/**
 * Diagonal penalties S = ridge + Σ λ_j S_j, as a list of the nonzero entries of the S_j. Here
 * coefficient k p + a belongs to response function k and column a of the p that are kept.
 *
 * @param coefficient each entry's place on the diagonal, in increasing order
 * @param parameter each entry's j
 * @param count the number of λ in the layout, some of which may have no entries
 */
record Penalties(int[] coefficient, int[] parameter, double[] value, int count, double[] ridge) {
  /** One λ smooths each term along t, and one more smooths each predictor curve along s. */
  static Penalties of(Layout layout, int[] kept) {
    int scalars = layout.scalars().size();
    int terms = scalars + layout.curves().size();
    int[] termOf = new int[layout.width()];
    double[] alongS = new double[layout.width()];
    Arrays.setAll(termOf, a -> a);
    for (int c = 0; c < layout.curves().size(); c++) {
      CurveTerm curve = layout.curves().get(c);
      Arrays.fill(termOf, curve.first(), curve.first() + curve.basis().size(), scalars + c);
      System.arraycopy(curve.basis().penalty(), 0, alongS, curve.first(), curve.basis().size());
    }
    double[] alongT = layout.basis().penalty();
    int size = kept.length * alongT.length;
    int[] coefficient = new int[2 * size];
    int[] parameter = new int[2 * size];
    double[] value = new double[2 * size];
    int entries = 0;
    for (int i = 0; i < size; i++) {
      int column = kept[i % kept.length];
      for (int direction = 0; direction < 2; direction++) {
        coefficient[entries] = i;
        parameter[entries] = direction == 0 ? termOf[column] : termOf[column] - scalars + terms;
        value[entries] = direction == 0 ? alongT[i / kept.length] : alongS[column];
        entries += value[entries] > 0 ? 1 : 0;
      }
    }
    return new Penalties(
        Arrays.copyOf(coefficient, entries),
        Arrays.copyOf(parameter, entries),
        Arrays.copyOf(value, entries),
        terms + layout.curves().size(),
        new double[size]);
  }

  Penalties withRidge(double[] newRidge) {
    return new Penalties(coefficient, parameter, value, count, newRidge);
  }

  /** Returns each entry times its λ. */
  double[] weighted(double[] logLambda) {
    double[] lambda = new double[count];
    Arrays.setAll(lambda, j -> Math.exp(logLambda[j]));
    double[] weighted = new double[value.length];
    for (int e = 0; e < value.length; e++) {
      weighted[e] = lambda[parameter[e]] * value[e];
    }
    return weighted;
  }

  /** Returns the diagonal of S. */
  double[] diagonal(double[] weighted) {
    double[] diagonal = ridge.clone();
    for (int e = 0; e < weighted.length; e++) {
      diagonal[coefficient[e]] += weighted[e];
    }
    return diagonal;
  }
}
