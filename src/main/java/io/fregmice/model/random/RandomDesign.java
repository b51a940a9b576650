package io.fregmice.model.random;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;

/**
 * Z, the design of random effects, as each row's unit and a few values. The effects are Λu for
 * standard normal u, with Λ a small triangle for each term, whose entries are θ (Bates, Mächler,
 * Bolker and Walker 2015). Within a term the columns are made orthonormal, so that θ is on one
 * scale whatever a slope's units and origin. It serves one thread.
 */
public final class RandomDesign {
  private static final double DEPENDENT = 1e-10;

  /**
   * One random term in some rows.
   *
   * @param names its effects', such as (Intercept)
   * @param values a row for each row of data, and a column for each effect
   */
  public record Term(
      String group, List<String> names, int[] unitOf, int units, double[][] values) {}

  /** Z'Z between a unit of one term and a unit of the same or a later one. */
  private record Block(int left, int right, int firstRow, int firstColumn, double[][] sums) {}

  public final List<Term> terms;

  /**
   * For each term: its orthonormal columns in each row, and a row of weights on its own that gives
   * each.
   */
  private final double[][][] values;

  private final double[][][] rotations;

  /**
   * Where each term's effects start. Those of the most units come first, so that nested terms add
   * no fill.
   */
  private final int[] starts;

  private final int size;
  private final List<Block> blocks = new ArrayList<>();

  /** The upper triangle of Λ'Z'ZΛ + I, and where each entry of each block stands in it. */
  private final DMatrixSparseCSC system;

  private final int[] places;
  private final CholeskyUpLooking_DSCC solver = new CholeskyUpLooking_DSCC();

  public RandomDesign(List<Term> terms) {
    this.terms = terms;
    rotations =
        terms.stream().map(term -> orthonormalising(term.values)).toArray(double[][][]::new);
    values = new double[terms.size()][][];
    starts = new int[terms.size()];
    int[] order = Ordering.descending(terms.stream().mapToDouble(Term::units).toArray());
    int next = 0;
    for (int j : order) {
      double[][] rotation = rotations[j];
      values[j] = Tabulate.rows(terms.get(j).values, row -> Matrices.times(rotation, row));
      starts[j] = next;
      next += terms.get(j).units * width(j);
    }
    size = next;
    for (int a = 0; a < order.length; a++) {
      for (int b = a; b < order.length; b++) {
        addBlocks(order[a], order[b]);
      }
    }
    DMatrixSparseTriplet entries = new DMatrixSparseTriplet(size, size, size);
    for (Block block : blocks) {
      for (int r = 0; r < block.sums.length; r++) {
        for (int c = block.left == block.right ? r : 0; c < block.sums[r].length; c++) {
          entries.addItem(block.firstRow + r, block.firstColumn + c, entries.nz_length);
        }
      }
    }
    system = DConvertMatrixStruct.convert(entries, new DMatrixSparseCSC(size, size));
    places = new int[system.nz_length];
    IntStream.range(0, places.length)
        .forEach(place -> places[(int) system.nz_values[place]] = place);
    solver.setStructureLocked(true);
  }

  /** Gram–Schmidt. A column that the others give is left out. */
  private static double[][] orthonormalising(double[][] rows) {
    double[][] gram = Matrices.scaled(1.0 / rows.length, Matrices.gram(rows));
    List<double[]> kept = new ArrayList<>();
    for (double[] weights : Matrices.diagonal(Matrices.filled(gram.length, 1))) {
      double before = Matrices.dot(weights, Matrices.times(gram, weights));
      kept.forEach(
          other ->
              Matrices.addScaled(
                  weights, -Matrices.dot(other, Matrices.times(gram, weights)), other));
      double after = Matrices.dot(weights, Matrices.times(gram, weights));
      if (after > DEPENDENT * before) {
        kept.add(Matrices.scaled(1 / Math.sqrt(after), weights));
      }
    }
    return kept.toArray(double[][]::new);
  }

  private void addBlocks(int left, int right) {
    Map<Long, Block> pairs = new LinkedHashMap<>();
    // A unit without rows still has its effects.
    for (int unit = 0; left == right && unit < terms.get(left).units; unit++) {
      pairs.put(pair(unit, unit), blank(left, unit, right, unit));
    }
    for (int i = 0; i < values[left].length; i++) {
      int one = terms.get(left).unitOf[i];
      int other = terms.get(right).unitOf[i];
      double[][] sums =
          pairs.computeIfAbsent(pair(one, other), unused -> blank(left, one, right, other)).sums;
      for (int r = 0; r < sums.length; r++) {
        Matrices.addScaled(sums[r], values[left][i][r], values[right][i]);
      }
    }
    blocks.addAll(pairs.values());
  }

  /** Multiplied by an odd number, so that the hash of a unit with itself is not always 0. */
  private static long pair(int one, int other) {
    return ((long) one << Integer.SIZE | other) * 0x9e3779b97f4a7c15L;
  }

  private Block blank(int left, int one, int right, int other) {
    return new Block(
        left, right, first(left, one), first(right, other), new double[width(left)][width(right)]);
  }

  /** Returns the number of effects. */
  public int size() {
    return size;
  }

  /** Returns the number of a term's effects that these rows can tell apart. */
  public int width(int term) {
    return rotations[term].length;
  }

  /** Returns where a unit's effects start. */
  public int first(int term, int unit) {
    return starts[term] + unit * width(term);
  }

  /** Returns a row's orthonormal values in a term. */
  public double[] values(int term, int row) {
    return values[term][row];
  }

  /** Adds one row's part to Z'Y, which has a row for each effect. */
  public void addRow(double[][] sums, int row, double[] responses) {
    for (int j = 0; j < values.length; j++) {
      int first = first(j, terms.get(j).unitOf[row]);
      for (int r = 0; r < values[j][row].length; r++) {
        Matrices.addScaled(sums[first + r], values[j][row][r], responses);
      }
    }
  }

  /** Returns Z' times each column of some rows, as a row for each column. */
  public double[][] totals(double[][] rows) {
    double[][] sums = new double[size][rows[0].length];
    IntStream.range(0, rows.length).forEach(i -> addRow(sums, i, rows[i]));
    return Matrices.transpose(sums);
  }

  /** Takes Z b from rows, in place. There is a row of b for each effect. */
  public double[][] subtractInPlace(double[][] rows, double[][] effects) {
    return subtractInPlace(rows, Ordering.all(rows.length), effects);
  }

  /** The same for the rows at some places. */
  public double[][] subtractInPlace(double[][] rows, int[] places, double[][] effects) {
    for (int j = 0; j < values.length; j++) {
      for (int i = 0; i < rows.length; i++) {
        int first = first(j, terms.get(j).unitOf[places[i]]);
        double[] own = values[j][places[i]];
        for (int r = 0; r < own.length; r++) {
          Matrices.addScaled(rows[i], -own[r], effects[first + r]);
        }
      }
    }
    return rows;
  }

  /** Turns rows that go with a term's orthonormal columns into those that go with its own. */
  public double[][] unrotated(int term, double[][] rows) {
    return Matrices.crossProduct(rotations[term], rows);
  }

  /** Returns the θ under which each effect varies as much as a row's residual. */
  public double[] unitTheta() {
    return theta(
        IntStream.range(0, terms.size())
            .mapToObj(j -> Matrices.diagonal(Matrices.filled(width(j), 1)))
            .toList());
  }

  /** Returns the θ of each term's covariance ΛΛ'. */
  public double[] theta(List<double[][]> covariances) {
    return covariances.stream()
        .map(covariance -> Matrices.transpose(Cholesky.semidefinite(covariance).upper()))
        .flatMapToDouble(
            lower ->
                IntStream.range(0, lower.length)
                    .boxed()
                    .flatMapToDouble(r -> Arrays.stream(lower[r], 0, r + 1)))
        .toArray();
  }

  /** Returns each term's Λ. */
  public double[][][] triangles(double[] theta) {
    double[][][] triangles = new double[terms.size()][][];
    for (int j = 0, next = 0; j < triangles.length; j++) {
      triangles[j] = new double[width(j)][width(j)];
      for (int r = 0; r < width(j); next += ++r) {
        System.arraycopy(theta, next, triangles[j][r], 0, r + 1);
      }
    }
    return triangles;
  }

  /** Returns each term's covariance ΛΛ', in units of the residual variance. */
  public List<double[][]> covariances(double[] theta) {
    return Arrays.stream(triangles(theta))
        .map(lower -> Matrices.gram(Matrices.transpose(lower)))
        .toList();
  }

  /** Returns the equations of the effects at some θ. */
  public EffectEquations at(double[] theta) {
    double[][][] triangles = triangles(theta);
    int next = 0;
    for (Block block : blocks) {
      double[][] left = triangles[block.left];
      double[][] right = triangles[block.right];
      boolean own = block.left == block.right;
      for (int r = 0; r < left.length; r++) {
        for (int c = own ? r : 0; c < right.length; c++) {
          double entry = own && r == c ? 1 : 0;
          for (int k = r; k < left.length; k++) {
            for (int l = c; l < right.length; l++) {
              entry += left[k][r] * block.sums[k][l] * right[l][c];
            }
          }
          system.nz_values[places[next++]] = entry;
        }
      }
    }
    if (!solver.decompose(system)) {
      throw new InputException(
          "the random effects' equations cannot be solved",
          "Look for extreme values in the response and in the random slopes.");
    }
    return new EffectEquations(this, triangles, solver.getL().copy());
  }
}
