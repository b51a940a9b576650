package io.fregmice.model.fit;

import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.likelihood.CoefficientOrder;
import io.fregmice.model.term.Adaptation;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.TermBlock;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/**
 * Diagonal penalties S = ridge + Σ λ_j S_j, as a list of the nonzero entries of the S_j, for the
 * columns that are kept.
 *
 * @param coefficient each entry's place on the diagonal, in increasing order
 * @param parameter each entry's j
 * @param count the number of λ in the layout, some of which may have no entries
 * @param ceilings for each λ, its {@link Adaptation#ceilings ceiling}
 */
record Penalties(
    int[] coefficient,
    int[] parameter,
    double[] value,
    int count,
    double[] ridge,
    double[] ceilings) {
  /** One λ smooths each term along t, and one more smooths each penalised block along s. */
  static Penalties of(Layout layout, int[] kept) {
    return of(layout, kept, -1);
  }

  /** The same, but for one block that is left free along s. */
  static Penalties of(Layout layout, int[] kept, int free) {
    return of(
        layout, kept, free, Ordering.all(layout.blocks().size()), layout.model().adaptation());
  }

  /**
   * The blocks of a formula's term share their λ, and each term has the freedom of the sharpest.
   */
  static Penalties byTerm(Layout layout, int[] kept) {
    List<List<Object>> terms =
        layout.blocks().stream()
            .map(block -> List.<Object>of(block.equation(), Set.copyOf(block.term().variables())))
            .toList();
    return of(
        layout,
        kept,
        -1,
        terms.stream().mapToInt(terms::indexOf).toArray(),
        layout.model().adaptation().forImputation());
  }

  /** Takes, for each block, the one whose λ it has. */
  private static Penalties of(
      Layout layout, int[] kept, int free, int[] owners, Adaptation adaptation) {
    List<TermBlock> blocks = layout.blocks();
    int[] alongS = new int[blocks.size()];
    int count = blocks.size();
    for (int j = 0; j < blocks.size(); j++) {
      alongS[j] = blocks.get(j).isPenalised() ? count++ : -1;
    }
    double[] alongT = layout.basis().penalty();
    CoefficientOrder order = new CoefficientOrder(kept.length, alongT.length);
    int size = order.size();
    int[] coefficient = new int[2 * size];
    int[] parameter = new int[2 * size];
    double[] value = new double[2 * size];
    int entries = 0;
    for (int i = 0; i < size; i++) {
      int column = kept[order.column(i)];
      int block = owners[layout.blockIndex(column)];
      for (int direction = 0; direction < 2; direction++) {
        coefficient[entries] = i;
        parameter[entries] = direction == 0 ? block : alongS[block];
        value[entries] =
            direction == 0
                ? alongT[order.function(i)]
                : block == free ? 0 : layout.roughness(column);
        entries += value[entries] > 0 ? 1 : 0;
      }
    }
    return new Penalties(
        Arrays.copyOf(coefficient, entries),
        Arrays.copyOf(parameter, entries),
        Arrays.copyOf(value, entries),
        count,
        new double[size],
        Tabulate.values(
            count,
            j -> j < blocks.size() ? adaptation.ceiling(blocks.get(j)) : Double.POSITIVE_INFINITY));
  }

  /** Returns the number of λ that have entries. */
  int active() {
    BitSet used = new BitSet(count);
    for (int j : parameter) {
      used.set(j);
    }
    return used.cardinality();
  }

  Penalties withRidge(double[] newRidge) {
    return new Penalties(coefficient, parameter, value, count, newRidge, ceilings);
  }

  /** Returns each entry times its λ. */
  double[] weighted(double[] logLambda) {
    double[] lambda = Tabulate.values(count, j -> Math.exp(logLambda[j]));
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
