package io.fregmice.model.fit;

import io.fregmice.math.linear.Matrices;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.model.likelihood.CoefficientOrder;
import io.fregmice.model.likelihood.Design;
import io.fregmice.model.likelihood.LeastSquares;
import io.fregmice.model.likelihood.Likelihood;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.term.Layout;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A penalised regression: b minimises deviance + b'S b, with S = Σ λ_j S_j, and the λ maximise the
 * restricted likelihood (Wood 2011).
 */
public final class Fit {
  /** Gains in log likelihood at which REML stops. */
  private static final double ANALYSIS_TOLERANCE = 1e-9;

  private static final double TEST_TOLERANCE = 1e-4;

  /**
   * The same for each λ of an imputation model. It is a fifth of a standard error, and the next
   * bootstrap sample moves λ by a whole one.
   */
  private static final double IMPUTATION_TOLERANCE = 0.02;

  /**
   * A model of so many columns stops within a standard error, and leaves that step to its next
   * turn.
   */
  private static final int WIDE = 100;

  private static final double WIDE_TOLERANCE = 0.5;

  /**
   * From so many multiplications in a solution, a provisional fit leaves every step to the next.
   */
  private static final double COSTLY = 1e6;

  /** An imputation model leaves this many distinct subjects spare, or half if that is fewer. */
  private static final int SPARE_SUBJECTS = 5;

  public final Layout layout;
  public final int[] kept;

  /** The order of the kept columns' coefficients. */
  public final CoefficientOrder order;

  /** The sample, cut to the kept columns. */
  public final Sample sample;

  public final Reml reml;
  public final Criterion optimum;

  /** The log λ that REML chose, which a shard's fit then lowers. */
  private final double[] chosen;

  private final boolean needsPrior;
  private final boolean separated;

  /** Fits an analysis model, refusing one whose terms cannot be told apart. */
  public static Fit forAnalysis(Layout layout, Sample sample, Events events) {
    double[][] gram = layout.responseModel().gram(sample);
    Aliasing aliasing = new Aliasing(layout, gram, Integer.MAX_VALUE);
    aliasing.refuseOrWarn(events);
    int[] kept = aliasing.kept();
    Fit fit =
        new Fit(
            layout,
            kept,
            Penalties.of(layout, kept),
            sample,
            likelihood(layout, gram, kept),
            new double[0],
            ANALYSIS_TOLERANCE);
    fit.recordFallbacks(events.about(layout.response().name())::warn);
    return fit;
  }

  /** Fits its rows again, given them in the coding of a {@link Balance}. */
  Fit balanced(Sample recoded, Events events) {
    Fit refit =
        new Fit(
            layout,
            kept,
            Penalties.byTerm(layout, kept),
            recoded,
            likelihood(layout, layout.responseModel().gram(recoded), kept),
            new double[0],
            ANALYSIS_TOLERANCE);
    refit.recordFallbacks(events.about(layout.response().name())::warn);
    return refit;
  }

  private static Function<Sample, Likelihood> likelihood(
      Layout layout, double[][] gram, int[] kept) {
    return cut ->
        layout.responseModel().likelihood(cut, layout.basis(), Matrices.submatrix(gram, kept));
  }

  /**
   * Fits an imputation model, dropping what the sample cannot estimate.
   *
   * @param sparse the values of sparse curves, in place of the sample's; null for whole rows
   * @param previous the {@link #nextLogLambda} of the last iteration, or empty
   * @param provisional whether a later fit will replace all that is drawn from this one
   */
  public static Fit forImputation(
      Layout layout,
      Sample sample,
      LeastSquares.@Nullable OwnPoints sparse,
      double[] previous,
      boolean provisional,
      Events events) {
    int distinct = sample.counts().length;
    double[][] gram = layout.responseModel().gram(sample);
    Aliasing aliasing =
        new Aliasing(layout, gram, distinct - Math.min(SPARE_SUBJECTS, (distinct + 1) / 2));
    aliasing.record(events);
    int[] kept = aliasing.kept();
    Penalties penalties = Penalties.of(layout, kept);
    boolean defers =
        provisional
            && previous.length > 0
            && layout.basis().size() * Math.pow(kept.length, 3) >= COSTLY;
    Fit fit =
        new Fit(
            layout,
            kept,
            penalties,
            sample,
            sparse == null ? likelihood(layout, gram, kept) : cut -> LeastSquares.of(cut, sparse),
            previous,
            defers
                ? Double.POSITIVE_INFINITY
                : penalties.active()
                    * (kept.length >= WIDE ? WIDE_TOLERANCE : IMPUTATION_TOLERANCE));
    fit.recordFallbacks(events::notice);
    return fit;
  }

  /** Fits these columns with no penalty along one block, or returns null if that is singular. */
  public static @Nullable Fit forTest(
      Layout layout,
      int[] kept,
      int block,
      Sample sample,
      double[][] gram,
      double[] previous,
      Events events) {
    try {
      Fit fit =
          new Fit(
              layout,
              kept,
              Penalties.of(layout, kept, block),
              sample,
              likelihood(layout, gram, kept),
              previous,
              TEST_TOLERANCE);
      String name = layout.blocks().get(block).name();
      fit.recordFallbacks(
          (code, message) ->
              events.about(name).notice(code, "In the test of " + name + ": " + message));
      return fit;
    } catch (InputException singular) {
      return null;
    }
  }

  private Fit(
      Layout layout,
      int[] kept,
      Penalties penalties,
      Sample whole,
      Function<Sample, Likelihood> likelihoodOf,
      double[] previous,
      double tolerance) {
    this.layout = layout;
    this.kept = kept;
    order = new CoefficientOrder(kept.length, layout.basis().size());
    sample = whole.keep(kept);
    Likelihood likelihood = likelihoodOf.apply(sample);
    Reml search = new Reml(likelihood, penalties);
    Criterion best = search.optimise(previous, tolerance);
    separated = likelihood.isSeparated(best == null ? null : best.solution);
    needsPrior = separated || (best == null && !layout.responseModel().isLeastSquares());
    if (needsPrior) {
      search =
          new Reml(
              likelihoodOf.apply(sample),
              penalties.withRidge(WeakPrior.precisions(layout, kept, sample)));
      best = search.optimise(new double[0], tolerance);
    }
    if (best == null) {
      throw new InputException(
          "the model " + layout.model().formula() + " cannot be fitted",
          "its equations are singular at every smoothing",
          "Look for extreme values, or use fewer terms.");
    }
    reml = search;
    chosen = best.logLambda;
    optimum = layout.model().shards() > 1 ? search.lightened(best, layout.model().shards()) : best;
  }

  private void recordFallbacks(BiConsumer<EventCode, String> record) {
    if (separated) {
      record.accept(
          EventCode.SEPARATION,
          "The predictors separate some values of "
              + layout.response().name()
              + " perfectly, so a weak normal prior kept the coefficients finite. Their sizes"
              + " depend on that prior.");
    } else if (needsPrior) {
      record.accept(
          EventCode.FIT_STALLED,
          "The fit of "
              + layout.response().name()
              + " stalled short of a maximum, so it was made again with a weak normal prior. Look"
              + " for extreme values, or nearly collinear terms.");
    }
    if (!reml.converged()) {
      record.accept(
          EventCode.SMOOTHING_UNSETTLED,
          "REML had not settled in the model of "
              + layout.response().name()
              + "; its best smoothing so far was used. Smaller bases may help.");
    }
  }

  public double[] logLambda() {
    return optimum.logLambda;
  }

  /** Returns where the next fit of this model should start. */
  public double[] nextLogLambda() {
    return Matrices.sum(chosen, reml.untaken());
  }

  public Parameters parameters() {
    double[] penalties = Matrices.filled(layout.width(), Double.POSITIVE_INFINITY);
    for (int a = 0; a < kept.length; a++) {
      penalties[kept[a]] = optimum.penalty[order.index(a, 0)];
    }
    return new Parameters(
        Matrices.multiply(layout.order().matrix(placed()), layout.basis().functions()),
        layout.responseLevel(),
        optimum.scale(),
        edf(),
        penalties);
  }

  /** Returns {@link Parameters#edf}. */
  public double edf() {
    return optimum.edf(kept.length);
  }

  /** Returns μ at some coefficients, for each of the sample's rows. */
  public double[][] means(double[] coefficients) {
    return means(sample, coefficients);
  }

  /** The same for a piece of the sample. */
  public double[][] means(Sample piece, double[] coefficients) {
    double[][] means = piece.linearPredictor(layout.basis(), coefficients);
    for (double[] row : means) {
      Arrays.setAll(row, t -> layout.link().mean(layout.responseLevel() + row[t]));
    }
    return means;
  }

  /** Returns y − μ in a piece of the sample. */
  public double[][] residuals(Sample piece, double[] coefficients) {
    return Matrices.subtractFromInPlace(piece.responses(), means(piece, coefficients));
  }

  /** Returns where each fitted coefficient stands among the layout's. */
  public int[] places() {
    CoefficientOrder all = layout.order();
    return IntStream.range(0, order.size())
        .map(i -> all.index(kept[order.column(i)], order.function(i)))
        .toArray();
  }

  /** Returns the coefficients in the layout's order, zero for a dropped column. */
  public double[] coefficients() {
    double[] coefficients = placed();
    coefficients[0] += layout.responseLevel() / layout.basis().values()[0][0];
    return coefficients;
  }

  private double[] placed() {
    double[] coefficients = new double[layout.order().size()];
    int[] places = places();
    for (int i = 0; i < places.length; i++) {
      coefficients[places[i]] = optimum.solution.coefficients()[i];
    }
    return coefficients;
  }

  /**
   * Returns a copy of its design in all the layout's columns, with zeros in any that it dropped.
   */
  public Design placedDesign() {
    return sample
        .design()
        .columns(
            IntStream.range(0, layout.width())
                .map(a -> Math.max(-1, Arrays.binarySearch(kept, a)))
                .toArray())
        .in(layout.equations());
  }
}
