package io.fregmice.model.fit;

import static java.util.stream.Collectors.joining;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.TermBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds the design columns that a sample cannot estimate. Penalised columns need no such care. */
public final class Aliasing {
  /** A column is a combination of others if they leave less than this share of its square. */
  private static final double TOLERANCE = 1e-10;

  private final Layout layout;
  private final double[][] gram;
  private final int[] unpenalized;
  private final boolean[] dropped;

  /** For each column, the square below which what is left of it is rounding. */
  private final double[] negligible;

  private final List<TermBlock> straight = new ArrayList<>();
  private boolean crowded;

  /**
   * Examines a sample.
   *
   * @param gram D'D
   * @param room the most columns to keep
   */
  Aliasing(Layout layout, double[][] gram, int room) {
    if (!Matrices.isFinite(gram)) {
      throw new InputException(
          "the model "
              + layout.model().formula()
              + " has predictors so large that their squares overflow",
          "Look for extreme values, or change their units.");
    }
    this.layout = layout;
    this.gram = gram;
    dropped = new boolean[gram.length];
    negligible = Tabulate.values(gram.length, a -> TOLERANCE * gram[a][a]);
    unpenalized = layout.unpenalisedColumns();
    List<int[]> smooths = layout.penalisedBlocks().stream().map(layout::columnsOf).toList();
    for (int[] columns : smooths) {
      double largest = Arrays.stream(Matrices.entries(negligible, columns)).max().orElse(0);
      Arrays.stream(columns).forEach(a -> negligible[a] = largest);
    }
    Cholesky factor =
        Cholesky.semidefinite(
            Matrices.submatrix(gram, unpenalized), Matrices.entries(negligible, unpenalized));
    for (int u = 0; u < unpenalized.length; u++) {
      dropped[unpenalized[u]] = factor.isDependent(u);
    }
    int[] independent = independent();
    Cholesky basis = factor.isDefinite() ? factor : Cholesky.ofSubmatrix(gram, independent);
    for (int[] columns : smooths) {
      int[] rough = Arrays.stream(columns).filter(a -> layout.roughness(a) > 0).toArray();
      if (Arrays.stream(rough).allMatch(a -> isSpanned(a, independent, basis))) {
        Arrays.stream(rough).forEach(a -> dropped[a] = true);
        straight.add(layout.blockAt(rough[0]));
      }
    }
    makeRoom(room);
  }

  private int[] independent() {
    return Arrays.stream(unpenalized).filter(a -> !dropped[a]).toArray();
  }

  private boolean isSpanned(int column, int[] independent, Cholesky basis) {
    double[] explained = basis.solveLower(Matrices.entries(gram[column], independent));
    return gram[column][column] - Matrices.dot(explained, explained) <= negligible[column];
  }

  /**
   * Drops the curves' roughest functions first, then the last scalar columns, and never a constant.
   */
  private void makeRoom(int room) {
    int excess = kept().length - Math.max(room, 1);
    if (excess > 0) {
      crowded = true;
      Arrays.stream(kept())
          .filter(a -> !layout.blockAt(a).isConstant())
          .boxed()
          .sorted(
              Comparator.<Integer>comparingInt(
                      a ->
                          layout.blockAt(a).isPenalised()
                              ? a - layout.columnsOf(layout.blockAt(a))[0]
                              : -1)
                  .thenComparingInt(a -> a)
                  .reversed())
          .limit(excess)
          .forEach(a -> dropped[a] = true);
    }
  }

  int[] kept() {
    return Tabulate.where(dropped.length, a -> !dropped[a]);
  }

  /** Records what an imputation model lost. */
  public void record(Events events) {
    if (crowded) {
      events.notice(
          EventCode.MODEL_REDUCED,
          "The model of "
              + layout.response().name()
              + " had too many columns for a bootstrap sample's distinct subjects; its roughest"
              + " basis functions, then its last predictors, were left out.");
    }
    for (int a : unpenalized) {
      if (dropped[a]) {

        events.notice(
            EventCode.PREDICTOR_DROPPED,
            (isGone(layout.blockAt(a)) ? "" : "Part of ")
                + layout.blockAt(a).name()
                + " was dropped from the model of "
                + layout.response().name()
                + (crowded
                    ? ": constant, collinear or beyond the sample's size."
                    : ": constant or collinear in the sample."));
      }
    }
  }

  private boolean isGone(TermBlock block) {
    return Arrays.stream(layout.columnsOf(block)).allMatch(a -> dropped[a]);
  }

  /**
   * Refuses an analysis model with constant or collinear terms, and warns of curves of low rank.
   */
  void refuseOrWarn(Events events) {
    Set<TermBlock> lowRank = new LinkedHashSet<>(straight);
    for (int a : unpenalized) {
      if (!dropped[a]) {
        continue;
      }
      List<String> partners = partners(a);

      if (!partners.isEmpty()) {
        throw new InputException(
            "analysis.formula",
            layout.blockAt(a).name()
                + " is collinear with "
                + Words.list(partners)
                + ", so their effects cannot be told apart",
            "Remove one of these terms.");
      }
      if (isGone(layout.blockAt(a))) {
        throw new InputException(
            "analysis.formula",
            layout.blockAt(a).name()
                + " is constant in these data, so its effect cannot be estimated",
            "Remove the term, or merge levels that never occur.");
      }
      lowRank.add(layout.blockAt(a));
    }
    for (TermBlock block : lowRank) {
      String name =
          block.product().parts().stream()
              .map(part -> part.variable().name())
              .collect(joining(":"));
      events
          .about(name)
          .warn(
              EventCode.LOW_RANK,
              "The curves of "
                  + name
                  + " vary in too few ways to identify a coefficient function, so the part that"
                  + " they cannot show was set to zero. Interpret fitted values, not its shape.");
    }
  }

  /** Returns the other terms, the intercept aside, of which a column is a combination. */
  private List<String> partners(int column) {
    int[] independent = independent();
    double[] weights =
        Cholesky.ofSubmatrix(gram, independent).solve(Matrices.entries(gram[column], independent));
    return IntStream.range(0, independent.length)
        .filter(
            u ->
                weights[u] * weights[u] * gram[independent[u]][independent[u]]
                    > 100 * negligible[column])
        .mapToObj(u -> layout.blockAt(independent[u]).name())
        .filter(term -> !layout.isConstant(term) && !term.equals(layout.blockAt(column).name()))
        .distinct()
        .toList();
  }
}
