package io.fregmice.model.variance;

import io.fregmice.cohort.Grouping;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Survey;
import io.fregmice.math.linear.Matrices;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * The diagonal of a {@link Linearisation}, for rows that come one at a time. Without a survey the
 * outermost units are the PSUs of one stratum. Only the units that are begun and not ended are
 * held.
 */
public final class TotalVariance {
  /**
   * The units that were sampled.
   *
   * @param unitOf by row
   * @param stratumOf by unit
   * @param sizes each stratum's number of units
   */
  public record Units(int[] unitOf, int[] stratumOf, int[] sizes) {
    public static Units of(Structure structure) {
      Survey survey =
          structure
              .survey()
              .orElseGet(
                  () -> {
                    Grouping units = structure.outermost().orElseThrow();
                    return new Survey(new double[0], units.unitOf(), new int[units.units()], false);
                  });
      return new Units(survey.psuOf(), survey.stratumOf(), survey.stratumSizes());
    }
  }

  private final Units units;

  /** The rows that each unit still waits for. */
  private final int[] awaited;

  private final Map<Integer, double[][]> begun = new HashMap<>();
  private final double[][] squares;
  private final double[][][] totals;

  /** Takes the rows that will be added, and the shape of each one's matrix of values. */
  public TotalVariance(Units units, BitSet rows, int height, int width) {
    this.units = units;
    awaited = new int[units.stratumOf.length];
    rows.stream().forEach(row -> awaited[units.unitOf[row]]++);
    squares = Matrices.zeros(height, width);
    totals = new double[units.sizes.length][][];
    Arrays.setAll(totals, h -> Matrices.zeros(height, width));
  }

  /** Adds a multiple of a row's values, which it does not keep. */
  public void add(int row, double weight, double[][] values) {
    int unit = units.unitOf[row];
    boolean ends = --awaited[unit] == 0;
    if (ends && !begun.containsKey(unit)) {
      end(unit, weight, values);
      return;
    }
    double[][] total =
        begun.computeIfAbsent(unit, unused -> Matrices.zeros(values.length, values[0].length));
    Matrices.addScaled(total, weight, values);
    if (ends) {
      begun.remove(unit);
      end(unit, 1, total);
    }
  }

  private void end(int unit, double weight, double[][] total) {
    int size = units.sizes[units.stratumOf[unit]];
    double factor = size > 1 ? weight * weight * size / (size - 1.0) : 0;
    Matrices.addScaled(totals[units.stratumOf[unit]], weight, total);
    for (int r = 0; r < total.length; r++) {
      addSquares(squares[r], factor, total[r]);
    }
  }

  private static void addSquares(double[] sums, double factor, double[] values) {
    for (int j = 0; j < sums.length; j++) {
      sums[j] += factor * (values[j] * values[j]);
    }
  }

  /** The values must sum to zero, as influences do. */
  public double[][] variances() {
    double[][] variances = Matrices.copy(squares);
    for (int r = 0; r < variances.length; r++) {
      double[] own = variances[r];
      for (int h = 0; h < totals.length; h++) {
        addSquares(own, units.sizes[h] > 1 ? -1 / (units.sizes[h] - 1.0) : 1, totals[h][r]);
      }
      Arrays.setAll(own, j -> Math.max(own[j], 0));
    }
    return variances;
  }
}
