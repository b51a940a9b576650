package io.fregmice.impute.latent;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Structure;
import io.fregmice.impute.draw.Prior;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.latent.covariance.ResidualCovariance;
import io.fregmice.impute.latent.covariance.SubjectEffects;
import io.fregmice.impute.latent.margin.RowIntervals;
import io.fregmice.math.linear.Matrices;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A variable y = g(z) for a monotone g, with z = mean(predictors) + a subject's part + a residual,
 * all normal. Where g is flat, z is known only as an interval, and is drawn within it by Gibbs
 * steps (Albert and Chib 1993; Hoff 2007). A normal variable is its own z.
 */
public final class LatentModel implements Prior.Source {
  /** Rounds of fitting and sweeping at the first turn, and at each turn of a scalar. */
  private static final int FIRST_ROUNDS = 4;

  private static final int SCALAR_ROUNDS = 3;

  /** Rows whose means and residuals are held at a time. */
  private static final int BATCH = 32;

  final Column observed;
  final Bounds support;
  final @Nullable Structure structure;
  final String remedy;
  final Mixing mixing = new Mixing();
  private final Margins.Source margins;
  private final Means.Source means;
  private final Scatter scatter;
  private final ResidualCovariance.Source covariance;
  private final float[][] places;
  private @Nullable Means last;

  /**
   * Puts a model together.
   *
   * @param support the values that may be drawn
   * @param structure null where rows are independent
   * @param remedy what to tell a user if its sampler hardly moves
   */
  public LatentModel(
      Column observed,
      Bounds support,
      Margins.Source margins,
      Means.Source means,
      Scatter scatter,
      @Nullable Structure structure,
      ResidualCovariance.Source covariance,
      String remedy) {
    this.remedy = remedy;
    this.observed = observed;
    this.support = support;
    this.margins = margins;
    this.means = means;
    this.scatter = scatter;
    this.structure = structure;
    this.covariance = covariance;
    places = new float[observed.rows().length][];
  }

  /** Returns the mean that was last fitted, before any random effects or scaling. */
  public Means regression() {
    return requireNonNull(last);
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
      sweep(fit, known, rounds > 1, turn);
      rows = scatter.scales() ? rows.under(rows.margins) : rows;
    } while (--rounds > 0);
    return fit;
  }

  private LatentFit fit(Turn turn, LatentRows unscaled, boolean first) {
    last = means.fit(turn, unscaled::column);
    Scatter.Fitted fitted = scatter.fit(turn, last);
    Means mean = fitted.means();
    LatentRows rows =
        scatter.scales() ? unscaled.under(unscaled.margins.scaled(fitted.sds())) : unscaled;
    if (structure == null) {
      return new LatentFit(
          this,
          turn,
          first,
          rows,
          mean,
          fitted.blind(),
          null,
          new double[0][],
          covariance.fit(turn, mean.residuals(), mean.edf()));
    }
    SubjectEffects effects =
        new SubjectEffects(
            structure,
            observed.variable().grid(),
            turn.resample(),
            mean.residuals().apply(turn.resample().rowIds()));
    BitSet present = new BitSet();
    IntStream.concat(
            Arrays.stream(turn.resample().population()), Arrays.stream(observed.observed()))
        .forEach(present::set);
    double[][] parts = new double[places.length][];
    for (int[] some : Batches.packed(Arrays.stream(structure.bySubject()), BATCH)) {
      int[] seen = Arrays.stream(some).filter(present::get).toArray();
      double[][] theirs = seen.length == 0 ? new double[0][] : mean.residuals().apply(seen);
      Map<Integer, double[]> residuals = new HashMap<>();
      IntStream.range(0, seen.length).forEach(j -> residuals.put(seen[j], theirs[j]));
      for (int from = 0; from < some.length; ) {
        int[] own = structure.with(some[from]);
        double[][] drawn =
            effects.given(
                own,
                Arrays.stream(own).<double @Nullable []>mapToObj(residuals::get).toList(),
                turn.random());
        IntStream.range(0, own.length).forEach(j -> parts[own[j]] = drawn[j]);
        from += own.length;
      }
    }
    Function<int[], double[][]> within =
        rowIds -> {
          double[][] residuals = mean.residuals().apply(rowIds);
          Matrices.addScaled(residuals, -1, Matrices.rows(parts, rowIds));
          return residuals;
        };
    return new LatentFit(
        this,
        turn,
        first,
        rows,
        mean,
        fitted.blind(),
        effects,
        parts,
        covariance.fit(turn, within, 1));
  }

  /**
   * Draws the latent values behind the observed ones again. A fit that follows knows changed rows
   * only by their being new arrays.
   */
  private void sweep(LatentFit fit, int[] rowIds, boolean fitFollows, Turn turn) {
    BitSet gaps = observed.withGaps();
    for (int[] some : Batches.packed(Arrays.stream(rowIds).mapToObj(i -> new int[] {i}), BATCH)) {
      double[][] centres = fit.means().of().apply(turn.current(), some);
      if (structure != null) {
        Matrices.addScaled(centres, 1, Matrices.rows(fit.parts(), some));
      }
      for (int j = 0; j < some.length; j++) {
        int rowId = some[j];
        double[] row = fitFollows ? fit.rows().row(rowId).clone() : fit.rows().row(rowId);
        RowIntervals intervals = fit.rows().intervals(rowId);
        fit.covariance()
            .sweepInPlace(
                row,
                centres[j],
                gaps.get(rowId) ? intervals.knownAs(observed.rows()[rowId]) : intervals,
                turn.random().fork());
        fit.rows().replace(rowId, row);
      }
    }
  }
}
