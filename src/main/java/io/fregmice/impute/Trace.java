package io.fregmice.impute;

import io.fregmice.data.Moments;
import io.fregmice.data.Variable;
import io.fregmice.linalg.Matrices;
import java.io.Serializable;
import java.util.Arrays;

/**
 * One stream's path for one variable in one group: a row per iteration, a column per grid point,
 * NaN where too few values were imputed.
 */
public record Trace(String group, String variable, double[][] means, double[][] sds, Check check)
    implements Serializable {
  static Trace blank(String group, Variable variable, int iterations) {
    double[][] rows = new double[iterations][];
    Arrays.fill(rows, Matrices.filled(variable.grid().size(), Double.NaN));
    return new Trace(group, variable.name(), rows, rows.clone(), new Check(group, variable.name()));
  }

  /** Takes in an iteration's rows, at the points that were not known. */
  void record(int iteration, double[][] known, double[][] rows) {
    Moments moments = new Moments(means[0].length);
    for (int i = 0; i < rows.length; i++) {
      for (int t = 0; t < rows[i].length; t++) {
        if (Double.isNaN(known[i][t])) {
          moments.add(t, rows[i][t]);
        }
      }
    }
    means[iteration - 1] = moments.means();
    sds[iteration - 1] = moments.sds();
  }
}
