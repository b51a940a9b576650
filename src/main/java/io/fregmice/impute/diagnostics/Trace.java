package io.fregmice.impute.diagnostics;

import io.fregmice.cohort.Variable;
import io.fregmice.impute.draw.Recipients;
import io.fregmice.impute.plan.Remedies;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import java.io.Serializable;
import java.util.Arrays;

/**
 * One stream's path for one variable in one group: a row per iteration, a column per grid point,
 * NaN where too few values were imputed.
 */
public record Trace(String group, String variable, double[][] means, double[][] sds, Check check)
    implements Serializable {
  public static Trace blank(String group, Variable variable, int iterations, Remedies remedies) {
    double[][] rows = new double[iterations][];
    Arrays.fill(rows, Matrices.filled(variable.grid().size(), Double.NaN));
    return new Trace(
        group, variable.name(), rows, rows.clone(), new Check(group, variable.name(), remedies));
  }

  /**
   * Returns the mean path of a stream's shards so far and of one more, which has this place among
   * them. One whose iterations are independent has no path to add.
   */
  public Trace beside(Trace other, int shard) {
    Check both = check.beside(other.check, shard);
    if (means.length != other.means.length) {
      Trace longer = means.length > other.means.length ? this : other;
      return new Trace(group, variable, longer.means, longer.sds, both);
    }
    return new Trace(
        group,
        variable,
        mixed(means, other.means, 1.0 / (shard + 1)),
        mixed(sds, other.sds, 1.0 / (shard + 1)),
        both);
  }

  private static double[][] mixed(double[][] own, double[][] other, double share) {
    return Tabulate.rows(
        own.length,
        i ->
            Tabulate.values(
                own[i].length,
                t ->
                    Double.isNaN(own[i][t])
                        ? other[i][t]
                        : Double.isNaN(other[i][t])
                            ? own[i][t]
                            : own[i][t] + share * (other[i][t] - own[i][t])));
  }

  /**
   * Takes in an iteration's rows, at the points that were not known. Sums are taken about an origin
   * near them, which keeps their digits.
   */
  public void record(int iteration, Recipients recipients, double[][] rows, double[] origin) {
    double[] sums = new double[origin.length];
    double[] squares = new double[origin.length];
    double[] counts = new double[origin.length];
    int blanks = 0;
    double[] away = new double[origin.length];
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      for (int t = 0; t < away.length; t++) {
        away[t] = row[t] - origin[t];
      }
      if (recipients.isBlank(i)) {
        blanks++;
      } else {
        double[] known = recipients.known()[i];
        for (int t = 0; t < away.length; t++) {
          if (Double.isNaN(known[t])) {
            counts[t]++;
          } else {
            away[t] = 0;
          }
        }
      }
      Matrices.addScaled(sums, 1, away);
      Matrices.addProduct(squares, away, away);
    }
    means[iteration - 1] = new double[origin.length];
    sds[iteration - 1] = new double[origin.length];
    for (int t = 0; t < origin.length; t++) {
      double count = blanks + counts[t];
      means[iteration - 1][t] = origin[t] + sums[t] / count;
      sds[iteration - 1][t] =
          count < 2
              ? Double.NaN
              : Math.sqrt(Math.max(0, squares[t] - sums[t] * sums[t] / count) / (count - 1));
    }
  }
}
