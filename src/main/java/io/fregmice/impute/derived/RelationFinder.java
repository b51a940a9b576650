package io.fregmice.impute.derived;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.model.formula.Definition;
import io.fregmice.model.formula.Formula;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds exact linear relations that nobody declared, such as a total beside its items. Each member
 * would predict the others perfectly, and the chain would never leave its starting values.
 */
public final class RelationFinder {
  /** The residual SD, over the variable's own, of an exact relation and of one that was rounded. */
  private static final double EXACT = 1e-6;

  private static final double ROUNDED = 0.01;

  /** A relation must hold in so many more distinct rows than it has weights. */
  private static final int SPARE_ROWS = 8;

  private static final int MOST_ROWS = 5_000;

  private final Cohort cohort;
  private final Formula analysis;
  private final Map<Definition.Use, double[]> values = new LinkedHashMap<>();
  private final Map<Definition.Use, BitSet> observed = new HashMap<>();

  /** A least squares fit, with each weight's share in the variable's SD. */
  private record Line(double[] weights, double[] shares, double residual) {}

  private RelationFinder(Cohort cohort, Derived declared, Formula analysis) {
    this.cohort = cohort;
    this.analysis = analysis;
    int[] rows = Grid.thinned(cohort.size(), MOST_ROWS);
    for (Column column : cohort.columns()) {
      if (column.variable().type() != VariableType.CATEGORICAL && !declared.has(column.name())) {
        Definition.Use use =
            new Definition.Use(
                column.name(),
                column.width() > 1 ? Definition.Summary.SUM : Definition.Summary.VALUE);
        double[] own = Tabulate.values(rows, row -> use.at(cohort, row, 0));
        BitSet seen = new BitSet();
        IntStream.range(0, own.length).filter(i -> !Double.isNaN(own[i])).forEach(seen::set);
        values.put(use, own);
        observed.put(use, seen);
      }
    }
  }

  /**
   * Returns a definition for one member of each relation: an auxiliary variable, where there is
   * one.
   */
  public static Map<String, Definition> find(Cohort cohort, Derived declared, Formula analysis) {
    RelationFinder finder = new RelationFinder(cohort, declared, analysis);
    Map<String, Definition> found = new LinkedHashMap<>();
    List<Definition.Use> scalars =
        finder.values.keySet().stream()
            .filter(use -> use.summary() == Definition.Summary.VALUE)
            .sorted(
                Comparator.comparing(
                        (Definition.Use use) -> analysis.variables().contains(use.variable()))
                    .thenComparing(
                        use -> cohort.variable(use.variable()).type() != VariableType.CONTINUOUS)
                    .thenComparing(use -> -cohort.column(use.variable()).moments().typicalSd()))
            .toList();
    for (Definition.Use use : scalars) {
      finder
          .define(use)
          .ifPresent(
              definition -> {
                found.put(use.variable(), definition);
                finder.values.remove(use);
              });
    }
    return found;
  }

  private Optional<Definition> define(Definition.Use use) {
    List<Definition.Use> others = candidates(use);
    // An analysis that fits almost exactly is not a relation: its residuals are what it measures.
    double limit = analysis.variables().contains(use.variable()) ? EXACT : ROUNDED;
    Line all = line(use, others);
    if (all == null || !(all.residual <= limit)) {
      return Optional.empty();
    }
    List<Definition.Use> parts =
        IntStream.range(0, others.size())
            .filter(j -> all.shares[j] > Math.max(100 * EXACT, 3 * all.residual))
            .mapToObj(others::get)
            .toList();
    Line own = line(use, parts);
    return own != null
            && own.residual <= limit
            && Stream.concat(Stream.of(use), parts.stream())
                .anyMatch(member -> cohort.column(member.variable()).incomplete().length > 0)
        ? Optional.of(Definition.linear(parts, own.weights))
        : Optional.empty();
  }

  /**
   * Returns as many other variables as leave enough rows, those that cost the fewest rows first.
   */
  private List<Definition.Use> candidates(Definition.Use use) {
    List<Definition.Use> others =
        values.keySet().stream().filter(other -> !other.equals(use)).toList();
    int[] cheapestFirst =
        Ordering.descending(
            others.stream()
                .mapToDouble(other -> shared(use, List.of(other)).cardinality())
                .toArray());
    BitSet rows = shared(use, List.of());
    BitSet taken = new BitSet();
    for (int j : cheapestFirst) {
      rows.and(requireNonNull(observed.get(others.get(j))));
      if (rows.cardinality() <= taken.cardinality() + 2 * SPARE_ROWS) {
        break;
      }
      taken.set(j);
    }
    return taken.stream().mapToObj(others::get).toList();
  }

  /** Returns the rows in which all of these are observed. */
  private BitSet shared(Definition.Use use, List<Definition.Use> others) {
    BitSet rows = (BitSet) requireNonNull(observed.get(use)).clone();
    others.forEach(other -> rows.and(requireNonNull(observed.get(other))));
    return rows;
  }

  private @Nullable Line line(Definition.Use use, List<Definition.Use> parts) {
    int[] rows = shared(use, parts).stream().toArray();
    int size = parts.size();
    double[][] columns =
        Stream.concat(parts.stream(), Stream.of(use))
            .map(each -> Matrices.entries(requireNonNull(values.get(each)), rows))
            .toArray(double[][]::new);
    // Rows of one subject, and yes-or-no answers, repeat themselves and can agree by chance.
    if (size == 0
        || (rows.length < 10 * SPARE_ROWS + size
            && IntStream.range(0, rows.length)
                    .mapToObj(i -> DoubleBuffer.wrap(Matrices.column(columns, i)))
                    .distinct()
                    .count()
                < size + SPARE_ROWS)) {
      return null;
    }
    double[][] centred = Matrices.transpose(columns);
    double[] means = Matrices.meanRow(centred, Matrices.filled(rows.length, 1));
    Arrays.setAll(centred, i -> Matrices.difference(centred[i], means));
    double[][] gram = Matrices.gram(centred);
    if (!Matrices.isFinite(gram)
        || !(gram[size][size] > 1e-20 * rows.length * means[size] * means[size])) {
      return null;
    }
    Cholesky factor =
        Cholesky.semidefinite(
            gram,
            IntStream.rangeClosed(0, size)
                .mapToDouble(j -> 1e-10 * gram[j][j] + 1e-20 * rows.length * means[j] * means[j])
                .toArray());
    int[] kept = Tabulate.where(size, j -> !factor.isDependent(j));
    double[] solved = Cholesky.ofSubmatrix(gram, kept).solve(Matrices.entries(gram[size], kept));
    double[] weights = new double[size + 1];
    IntStream.range(0, kept.length)
        .forEach(j -> weights[kept[j]] = tidied(solved[j], 1e-9 * Math.abs(solved[j])));
    double constant = means[size] - Matrices.dot(weights, means);
    weights[size] = -1;
    double[] residuals = Matrices.times(centred, weights);
    double residual =
        Math.sqrt(
            Matrices.dot(residuals, residuals)
                / gram[size][size]
                * rows.length
                / (rows.length - kept.length));
    weights[size] = tidied(constant, EXACT * Math.sqrt(gram[size][size] / rows.length));
    return new Line(
        weights,
        Tabulate.values(size, j -> Math.abs(weights[j]) * Math.sqrt(gram[j][j] / gram[size][size])),
        residual);
  }

  /** Whole weights give whole totals. */
  private static double tidied(double weight, double rounding) {
    return Math.abs(weight - Math.rint(weight)) <= rounding ? Math.rint(weight) + 0.0 : weight;
  }
}
