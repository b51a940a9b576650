package io.fregmice.model.fit;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.Events;
import io.fregmice.model.likelihood.Design;
import io.fregmice.model.likelihood.Pieces;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.TermBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * A coding of the design under which smoothing does not depend on any reference level.
 *
 * <p>Each of a term's columns has a λ of its own, so another reference gives another fit. Here the
 * columns are made orthonormal, term after term, and those of one term share a λ. Another reference
 * then only rotates them, which leaves that penalty as it is. With the design D T, the coefficients
 * γ give β = T γ. The products of a curve or a smooth with scalars are coded alike, among
 * themselves.
 */
public final class Balance {
  private final Fit fit;

  /** T, which is upper triangular. */
  private final double[][] coding;

  /** Whether a model smooths anything that a reference level could change. */
  public static boolean matters(Layout layout) {
    return families(layout).stream().anyMatch(family -> family.size() > 1);
  }

  /** Whether these blocks are all zero in one coding just when they are in the other. */
  public static boolean keeps(Layout layout, List<Integer> blocks) {
    return families(layout).stream()
        .allMatch(
            family ->
                blocks.containsAll(family.stream().dropWhile(j -> !blocks.contains(j)).toList()));
  }

  /**
   * Returns the places of the smoothed blocks, gathered by the function that their scalars
   * multiply.
   */
  private static Collection<List<Integer>> families(Layout layout) {
    Map<List<Object>, List<Integer>> families = new LinkedHashMap<>();
    for (int j = 0; j < layout.blocks().size(); j++) {
      TermBlock block = layout.blocks().get(j);
      if (layout.response().isCurve() || block.isPenalised()) {
        families
            .computeIfAbsent(
                List.of(
                    block.equation(),
                    block.product().parts().stream()
                        .filter(part -> !block.scalars().contains(part))
                        .toList()),
                unused -> new ArrayList<>())
            .add(j);
      }
    }
    return families.values();
  }

  public Balance(Fit fit) {
    this.fit = fit;
    Layout layout = fit.layout;
    coding = Matrices.diagonal(Matrices.filled(layout.width(), 1));
    double[][] gram = fit.sample.with(fit.placedDesign()).gram();
    for (List<Integer> family : families(layout)) {
      int[][] columns =
          family.stream()
              .map(
                  j ->
                      Arrays.stream(layout.columnsOf(layout.blocks().get(j)))
                          .filter(a -> Arrays.binarySearch(fit.kept, a) >= 0)
                          .toArray())
              .toArray(int[][]::new);
      // Curves of low rank may have lost different columns, and then keep their coding.
      if (Arrays.stream(columns).allMatch(own -> own.length == columns[0].length)) {
        orthonormalise(columns, gram);
      }
    }
  }

  /** Takes each block's columns. The first block stays as it is. */
  private void orthonormalise(int[][] columns, double[][] gram) {
    double[][] products =
        Tabulate.rows(
            columns,
            one ->
                Tabulate.values(
                    columns,
                    other ->
                        IntStream.range(0, one.length)
                            .mapToDouble(a -> gram[one[a]][other[a]])
                            .sum()));
    Cholesky factor =
        Cholesky.of(
            Tabulate.rows(
                products,
                row -> Arrays.stream(row).map(product -> product / products[0][0]).toArray()));
    for (int k = 0; k < columns.length && factor.isDefinite(); k++) {
      double[] unit = new double[columns.length];
      unit[k] = 1;
      double[] weights = factor.solveUpper(unit);
      for (int j = 0; j <= k; j++) {
        for (int a = 0; a < columns[j].length; a++) {
          coding[columns[j][a]][columns[k][a]] = weights[j];
        }
      }
    }
  }

  /** Fits the same rows in this coding. A mixed model keeps its variances. */
  public Fit refit(Events events) {
    Pieces pieces = fit.sample.pieces();
    Sample recoded = fit.sample.with(recoded(fit.placedDesign()));
    return fit.balanced(
        pieces == null
            ? recoded
            : recoded.in(
                new Pieces() {
                  @Override
                  public int points() {
                    return pieces.points();
                  }

                  @Override
                  public void forEach(BiConsumer<Sample, int[]> sink) {
                    pieces.forEach(
                        (piece, rows) -> sink.accept(piece.with(recoded(piece.design())), rows));
                  }
                }),
        events);
  }

  private Design recoded(Design design) {
    Map<Integer, double[][]> along = new TreeMap<>(design.alongGrid());
    along.replaceAll(
        (column, own) -> {
          double[][] sum = Matrices.scaled(0, own);
          design
              .alongGrid()
              .forEach((other, values) -> Matrices.addScaled(sum, coding[other][column], values));
          return sum;
        });
    return new Design(
        Matrices.multiply(design.matrix(), coding), along, design.equations(), design.lengths());
  }

  /** Returns a row of the design, or the weights of a contrast, in this coding. */
  public double[] recoded(double[] row) {
    return Matrices.combineRows(row, coding);
  }

  /** Returns β = T γ. Any extras after the coefficients stay as they are. */
  public double[] undone(double[] balanced) {
    double[] original = balanced.clone();
    for (int from = 0; from < fit.layout.order().size(); from += coding.length) {
      System.arraycopy(
          Matrices.times(coding, Arrays.copyOfRange(balanced, from, from + coding.length)),
          0,
          original,
          from,
          coding.length);
    }
    return original;
  }
}
