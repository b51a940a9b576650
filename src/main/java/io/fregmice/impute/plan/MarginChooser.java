package io.fregmice.impute.plan;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Grouping;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.draw.Regressor;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.latent.Means;
import io.fregmice.impute.latent.SparseCurves;
import io.fregmice.impute.latent.margin.MarginType;
import io.fregmice.impute.latent.margin.Shape;
import io.fregmice.impute.latent.margin.ShapeFinder;
import io.fregmice.impute.latent.margin.Values;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.Words;
import io.fregmice.model.term.Designer;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.Model;
import java.util.Arrays;

/**
 * Chooses a variable's margin, unless the user has.
 *
 * @param allowed whether the job lets any be chosen
 */
record MarginChooser(Cohort cohort, Column column, ModelChoice choice, boolean allowed) {
  /** The rows whose residuals are examined. */
  private static final int ENOUGH = 2_000;

  private static final int FEWEST = 30;

  /**
   * Returns the margin.
   *
   * @param model the variable's Gaussian mean
   * @param keepsMean whether that mean is the analysis's, which a transform would bend
   * @param needsLatent whether the draw cannot be made point by point
   */
  Shape choose(Model model, boolean keepsMean, boolean needsLatent, boolean sparse) {
    Variable variable = column.variable();

    MarginType asked = choice.margin();
    double[] range = column.range();
    Shape normal = Shape.of(MarginType.NORMAL, "", variable);
    if (choice.method() == Method.PMM
        || variable.type() == VariableType.CATEGORICAL
        || !(range[0] < range[1])) {
      return normal;
    }
    boolean plain = asked == null ? !allowed : asked == MarginType.NORMAL;
    if (variable.type() == VariableType.CONTINUOUS) {
      if (plain) {
        return normal;
      }
      ShapeFinder finder = finder(model, sparse);
      String reason = asked != null ? "the job asks for it" : finder.departure();
      return reason.isEmpty()
          ? normal
          : finder.shape(asked != null ? asked : finder.suited(keepsMean), reason);
    }
    String reason =
        "it is " + (variable.type() == VariableType.COUNT ? "a count" : Words.key(variable.type()));
    if (variable.type() == VariableType.COUNT && (sparse || asked == MarginType.EMPIRICAL)) {
      return finder(model, sparse).shape(MarginType.EMPIRICAL, reason);
    }
    if (variable.type() == VariableType.ORDINAL || sparse || asked == MarginType.EMPIRICAL) {
      return Shape.ofLevels(reason, column);
    }
    boolean bernoulli =
        variable.type() == VariableType.BINARY && !variable.isCurve() && asked == null;
    return (plain || bernoulli) && !needsLatent
        ? normal
        : Shape.of(MarginType.DISCRETE, reason, variable);
  }

  /**
   * Returns the margin of a variable whose tail is censored. Its residuals cannot show that tail,
   * and its own quantiles do not reach there, so a positive one gets a power transform.
   */
  Shape forCensored(Model model) {
    boolean power =
        choice.margin() == null
            ? allowed && column.range()[0] > 0
            : choice.margin() == MarginType.POWER;
    return power
        ? finder(model, false)
            .shape(
                MarginType.POWER,
                choice.margin() == null ? "it is positive and censored" : "the job asks for it")
        : Shape.of(MarginType.NORMAL, "", column.variable());
  }

  /**
   * Rows with gaps in their predictors would blur the residuals, so they count only if the rest are
   * few.
   */
  private ShapeFinder finder(Model model, boolean sparse) {
    int[] donors = column.observed();
    int[] whole =
        Arrays.stream(cohort.completeCases(model.formula().predictors()))
            .filter(i -> !column.isWhollyMissing(i))
            .toArray();
    int[] usable = whole.length >= Math.max(FEWEST, donors.length / 3) ? whole : donors;
    Cohort some =
        cohort
            .keep(model.formula().variables())
            .select(Ordering.pick(usable, Grid.thinned(usable.length, ENOUGH)));
    Cohort filled = some.meanFilled();
    Column own = some.column(column.name());
    int[] all = Ordering.all(some.size());
    Designer designer = new Designer(Layout.forImputation(model.linear(), some), some);
    Means.Source source =
        sparse
            ? SparseCurves.independent(own, designer).means(new Regressor(designer))
            : Means.regression(new Regressor(designer));
    double[][] means =
        source
            .fit(Turn.once(filled, all), unused -> filled.column(column.name()))
            .of()
            .apply(filled, all);
    double[][] rows = Matrices.copy(own.rows());
    if (!sparse) {
      // A smooth mean misses sharp features that all curves share, and those are no residuals.
      Moments missed = new Moments(own.width());
      Arrays.stream(all).forEach(i -> missed.add(Matrices.difference(rows[i], means[i])));
      double[] shared = missed.means();
      Arrays.stream(means).forEach(row -> Matrices.addScaled(row, 1, shared));
      // The effects of a few sites look skewed by chance, far more often than so many rows would.
      for (Grouping level : some.structure().groupings()) {
        for (int[] unit : level.isFew() ? level.members() : new int[0][]) {
          Moments left = new Moments(own.width());
          Arrays.stream(unit).forEach(i -> left.add(Matrices.difference(rows[i], means[i])));
          double[] effect = left.means();
          Arrays.stream(unit).forEach(i -> Matrices.addScaled(means[i], 1, effect));
        }
      }
    }

    return new ShapeFinder(
        column.variable(), new Values(rows, means, Matrices.filled(all.length, 1)), column.range());
  }
}
