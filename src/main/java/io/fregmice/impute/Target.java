package io.fregmice.impute;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.data.Moments;
import io.fregmice.data.Variable;
import io.fregmice.design.Designer;
import io.fregmice.design.Layout;
import io.fregmice.design.Model;
import java.util.stream.IntStream;

/**
 * An incomplete variable within one group, with what every stream needs to impute it.
 *
 * @param observed the variable as read
 * @param donors the subjects with at least one observed value
 * @param recipients the subjects with at least one gap
 * @param means the pointwise observed means
 * @param pve the share of residual variance that a curve's draws keep
 * @param constant the grid points at which all observed values are equal
 */
record Target(
    Column observed,
    int[] donors,
    Recipients recipients,
    double[] means,
    int[] constant,
    Method method,
    double pve,
    Designer designer,
    Bootstrap bootstrap) {
  static Target of(Model model, Method method, double pve, Cohort group) {
    Column column = group.column(model.formula().response());
    int[] donors = column.observed();
    Moments moments = column.moments();
    int[] constant =
        IntStream.range(0, column.width()).filter(t -> !(moments.variance(t) > 0)).toArray();
    return new Target(
        column,
        donors,
        Recipients.of(column, column.incomplete()),
        moments.means(),
        constant,
        method,
        pve,
        new Designer(Layout.forImputation(model, group), group),
        new Bootstrap(donors, group.clusters()));
  }

  Variable variable() {
    return observed.variable();
  }

  /** Whether some subject has both observed and missing points. */
  boolean isPartlyObserved() {
    return donors.length + recipients.size() > observed.rows().length;
  }

  /** Puts the known points, and those at which all observed values are equal, into drawn rows. */
  double[][] completeInPlace(double[][] rows, Recipients whom) {
    for (int i = 0; i < rows.length; i++) {
      double[] known = whom.known()[i];
      for (int t : constant) {
        rows[i][t] = means[t];
      }
      for (int t = 0; t < known.length; t++) {
        if (!Double.isNaN(known[t])) {
          rows[i][t] = known[t];
        }
      }
    }
    return rows;
  }
}
