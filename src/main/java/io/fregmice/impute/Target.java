package io.fregmice.impute;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.data.Moments;
import io.fregmice.data.Variable;
import io.fregmice.regress.Designer;
import io.fregmice.regress.Layout;
import io.fregmice.regress.Model;
import java.util.stream.IntStream;

/**
 * An incomplete variable within one group, with what every stream needs to impute it.
 *
 * @param observed the variable as read
 * @param donors the subjects with at least one observed value
 * @param recipients the subjects with at least one gap
 * @param means the pointwise observed means
 * @param constant the grid points at which all observed values are equal
 */
record Target(
    Column observed,
    int[] donors,
    int[] recipients,
    double[] means,
    int[] constant,
    Method method,
    Designer designer,
    Bootstrap bootstrap) {
  static Target of(Model model, Method method, Cohort group) {
    Column column = group.column(model.formula().response());
    int[] donors = column.observed();
    Moments moments = column.moments();
    int[] constant =
        IntStream.range(0, column.width()).filter(t -> !(moments.variance(t) > 0)).toArray();
    return new Target(
        column,
        donors,
        column.incomplete(),
        moments.means(),
        constant,
        method,
        new Designer(Layout.forImputation(model, group), group),
        new Bootstrap(donors, group.clusters()));
  }

  Variable variable() {
    return observed.variable();
  }

  /** Whether some subject has both observed and missing points. */
  boolean isPartlyObserved() {
    return donors.length + recipients.length > observed.rows().length;
  }

  Draw newDraw(double pve) {
    if (method == Method.PMM) {
      return new MatchingDraw();
    }
    return switch (variable().type()) {
      case CONTINUOUS ->
          variable().isCurve()
              ? new GaussianCurveDraw(this, pve)
              : new NormalDraw(variable().bounds());
      case BINARY, COUNT -> new PointwiseDraw(variable());
      case CATEGORICAL -> new CategoricalDraw(observed);
    };
  }
}
