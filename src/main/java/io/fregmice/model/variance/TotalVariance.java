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
  private final int[] unitOf;
  private final int[] stratumOf;
  private final int[] sizes;

  /** The rows that each unit still waits for. */
  private final int[] awaited;

  private final Map<Integer, double[]> begun = new HashMap<>();
  private final double[] squares;
  private final double[][] totals;

  /** Takes the rows that will be added, and the length of each. */
  public TotalVariance(Structure structure, BitSet rows, int width) {
    Survey survey =
        structure
            .survey()
            .orElseGet(
                () -> {
                  Grouping units = structure.outermost().orElseThrow();
                  return new Survey(new double[0], units.unitOf(), new int[units.units()], false);
                });
    unitOf = survey.psuOf();
    stratumOf = survey.stratumOf();
    sizes = survey.stratumSizes();
    awaited = new int[stratumOf.length];
    rows.stream().forEach(row -> awaited[unitOf[row]]++);
    squares = new double[width];
    totals = new double[sizes.length][width];
  }

  /** Returns each row's unit. */
  public int[] unitOf() {
    return unitOf;
  }

  public void add(int row, double[] values) {
    int unit = unitOf[row];
    double[] total = begun.merge(unit, values, Matrices::sum);
    if (--awaited[unit] == 0) {
      begun.remove(unit);
      int size = sizes[stratumOf[unit]];
      double factor = size > 1 ? size / (size - 1.0) : 0;
      double[] stratum = totals[stratumOf[unit]];
      for (int j = 0; j < total.length; j++) {
        stratum[j] += total[j];
        squares[j] += factor * (total[j] * total[j]);
      }
    }
  }

  /** The values must sum to zero, as influences do. */
  public double[] variances() {
    double[] variances = squares.clone();
    for (int h = 0; h < sizes.length; h++) {
      Matrices.addScaled(
          variances,
          sizes[h] > 1 ? -1 / (sizes[h] - 1.0) : 1,
          Matrices.product(totals[h], totals[h]));
    }
    return Arrays.stream(variances).map(variance -> Math.max(variance, 0)).toArray();
  }
}
