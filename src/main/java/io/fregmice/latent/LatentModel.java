package io.fregmice.latent;

import io.fregmice.data.Bounds;
import io.fregmice.data.Clusters;
import io.fregmice.data.Column;
import io.fregmice.draw.Prior;
import io.fregmice.draw.Turn;
import io.fregmice.linalg.Matrices;
import io.fregmice.scatter.Scatter;
import io.fregmice.scatter.SubjectEffects;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A variable as a margin over latent normal rows: a mean, a part that is the subject's where rows
 * repeat, and a scatter. A normal variable is its own latent value.
 */
public final class LatentModel implements Prior.Source {
  /** Rounds of fitting and sweeping at the first turn, and at each turn of a scalar. */
  private static final int FIRST_ROUNDS = 4;

  private static final int SCALAR_ROUNDS = 3;

  final Column observed;
  final Bounds support;
  final @Nullable Clusters clusters;
  final Mixing mixing = new Mixing();
  private final Margins.Source margins;
  private final Means.Source means;
  private final Scatter.Source scatter;
  private final double[][] places;
  private @Nullable Means last;

  /**
   * Puts a model together.
   *
   * @param support the values that may be drawn
   * @param clusters null where rows are independent
   */
  public LatentModel(
      Column observed,
      Bounds support,
      Margins.Source margins,
      Means.Source means,
      @Nullable Clusters clusters,
      Scatter.Source scatter) {
    this.observed = observed;
    this.support = support;
    this.margins = margins;
    this.means = means;
    this.clusters = clusters;
    this.scatter = scatter;
    places = new double[observed.rows().length][];
  }

  @Override
  public LatentFit fit(Turn turn) {
    boolean first = last == null;
    LatentRows rows =
        new LatentRows(margins.fit(turn, last), turn.current().column(observed.name()), places);
    if (!rows.censored()) {
      return fit(turn, rows, first);
    }
    int[] known = observed.observed();
    if (first && observed.variable().isCurve()) {
      MarkovStart.apply(rows, observed, known, turn.random());
    }
    int rounds = (first ? FIRST_ROUNDS : 1) * (observed.variable().isCurve() ? 1 : SCALAR_ROUNDS);
    LatentFit fit;
    do {
      fit = fit(turn, rows, first);
      sweep(fit, known, turn);
    } while (--rounds > 0);
    return fit;
  }

  private LatentFit fit(Turn turn, LatentRows rows, boolean first) {
    Means mean = means.fit(turn, rows::column);
    last = mean;
    if (clusters == null) {
      return new LatentFit(
          this,
          turn,
          first,
          rows,
          mean,
          null,
          new double[0][],
          scatter.fit(turn, mean.residuals(), mean.edf()));
    }
    double[][] residuals = new double[places.length][];
    int[] present =
        IntStream.concat(
                Arrays.stream(turn.resample().population()), Arrays.stream(observed.observed()))
            .distinct()
            .toArray();
    double[][] theirs = mean.residuals().apply(present);
    IntStream.range(0, present.length).forEach(j -> residuals[present[j]] = theirs[j]);
    SubjectEffects effects =
        new SubjectEffects(
            clusters,
            observed.variable().grid(),
            turn.resample(),
            Matrices.rows(residuals, turn.resample().subjects()));
    double[][] parts = new double[places.length][];
    for (int[] own : clusters.rows()) {
      double[][] drawn =
          effects.given(own, Arrays.asList(Matrices.rows(residuals, own)), turn.random());
      IntStream.range(0, own.length).forEach(j -> parts[own[j]] = drawn[j]);
    }
    Function<int[], double[][]> within =
        subjects ->
            Arrays.stream(subjects)
                .mapToObj(i -> Matrices.difference(residuals[i], parts[i]))
                .toArray(double[][]::new);
    return new LatentFit(
        this, turn, first, rows, mean, effects, parts, scatter.fit(turn, within, 1));
  }

  /** Draws the latent values behind the observed ones again. */
  private void sweep(LatentFit fit, int[] subjects, Turn turn) {
    double[][] centres = fit.means().of().apply(turn.current(), subjects);
    for (int j = 0; j < subjects.length; j++) {
      int subject = subjects[j];
      double[] row = fit.rows().row(subject).clone();
      fit.scatter()
          .sweepInPlace(
              row,
              clusters == null ? centres[j] : Matrices.sum(centres[j], fit.parts()[subject]),
              fit.rows().intervals(subject, observed.rows()[subject]),
              turn.random());
      fit.rows().replace(subject, row);
    }
  }
}
