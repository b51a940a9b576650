package io.fregmice.impute.latent;

import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Structure;
import io.fregmice.impute.draw.Recipients;
import io.fregmice.impute.latent.covariance.ResidualCovariance;
import io.fregmice.impute.latent.margin.Interval;
import io.fregmice.impute.latent.margin.RowIntervals;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.message.EventCode;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some recipients' latent rows and values while they are drawn, with the moves that need no
 * evidence.
 */
final class Batch {
  /** What the draws may set out from. */
  enum Start {
    /** Only the values that the recipients are said to have. */
    NOTHING,

    /** Those, and the latent values that the chain holds behind them. */
    KNOWN_LATENTS,

    /** Everything that the chain holds, in the gaps too. */
    CURRENT_ROWS
  }

  private static final int TRIES = 20;

  /** Gibbs cycles between parts that depend on each other: in a turn, and from nothing. */
  static final int CYCLES = 2;

  private static final int FRESH_CYCLES = 8;

  final LatentFit fit;
  final Recipients recipients;
  final Start start;

  /** By position. */
  final IntFunction<Randomness> randoms;

  final int[] all;
  final int[] blank;
  final double[][] means;
  final ResidualCovariance.Conditional conditional;
  final @Nullable SubjectParts parts;
  final double[][] latents;
  final double[][] values;

  private final boolean unbounded;

  /** The means, plus the subjects' parts as they were last drawn. */
  double[][] offsets;

  Batch(LatentFit fit, Recipients recipients, Start start, Randomness random) {
    this.fit = fit;
    this.recipients = recipients;
    this.start = start;
    unbounded = fit.model().support.equals(Bounds.NONE);
    randoms = Stream.generate(random::fork).limit(recipients.size()).toList()::get;
    all = Ordering.all(recipients.size());
    blank = Arrays.stream(all).filter(recipients::isBlank).toArray();
    means = fit.means().of().apply(fit.turn().current(), recipients.rowIds());
    offsets = means;
    conditional = fit.covariance().given(recipients);
    Structure structure = fit.model().structure;
    parts =
        fit.effects() == null || structure == null
            ? null
            : new SubjectParts(fit, fit.effects(), structure, recipients.rowIds());
    latents = new double[all.length][];
    values = new double[all.length][];
    Arrays.setAll(latents, this::firstLatents);
  }

  private double[] firstLatents(int i) {
    if (start == Start.NOTHING) {
      @Nullable Interval[] intervals = intervals(i);
      return Tabulate.values(
          intervals.length,
          t ->
              intervals[t] == null
                  ? means[i][t]
                  : intervals[t].draw(means[i][t], 1, randoms.apply(i)));
    }
    return fit.rows().row(recipients.rowIds()[i]);
  }

  private @Nullable Interval[] intervals(int i) {
    return fit.rows().margins.intervals(recipients.rowIds()[i], recipients.known()[i]);
  }

  /** Whether the rows' latent values must be swept, since they are known only as intervals. */
  private boolean sweeps() {
    return start == Start.NOTHING && blank.length < all.length && fit.rows().censored();
  }

  boolean isFresh() {
    return start != Start.CURRENT_ROWS;
  }

  /**
   * Returns how many Gibbs cycles the known points need, if they depend on what is drawn beside
   * them.
   */
  int cycles() {
    return !sweeps() && (parts == null || blank.length == all.length)
        ? 1
        : start == Start.NOTHING ? FRESH_CYCLES : CYCLES;
  }

  void sweep() {
    for (int i = 0; sweeps() && i < all.length; i++) {
      fit.covariance()
          .sweepInPlace(latents[i], offsets[i], RowIntervals.of(intervals(i)), randoms.apply(i));
    }
  }

  /** Draws everything once, with the subjects' parts blind to these rows. */
  void restart() {
    drawParts(i -> false);
    drawAlone(all);
  }

  /**
   * Draws from the fit alone, by Gibbs cycles: the latent values behind the known points, then the
   * subjects' parts given those, then the gaps given both.
   */
  double[][] drawFromFit() {
    if (isFresh() && (parts != null || sweeps())) {
      restart();
    }
    for (int cycle = 0; cycle < cycles(); cycle++) {
      sweep();
      drawParts(i -> !recipients.isBlank(i));
      // Nothing is drawn given a blank row, so only its last draw counts.
      drawAlone(cycle == cycles() - 1 ? all : partlyKnown());
    }
    return finish();
  }

  /** Returns the recipients' new rows, and leaves their latent values with the chain. */
  double[][] finish() {
    for (int i = 0; start != Start.NOTHING && i < all.length; i++) {
      fit.rows().remember(recipients.rowIds()[i], values[i], latents[i]);
    }
    return values;
  }

  void drawParts(IntPredicate seen) {
    if (parts != null) {
      offsets = withParts(parts, seen, randoms);
    }
  }

  double[][] withParts(
      SubjectParts of, IntPredicate seen, @Nullable IntFunction<Randomness> source) {
    double[][] own =
        of.given(i -> seen.test(i) ? Matrices.difference(latents[i], means[i]) : null, source);
    return Tabulate.rows(all, i -> Matrices.sum(means[i], own[i]));
  }

  /** Returns the expected latent rows about these offsets, which keep their known points. */
  double[][] centres(double[][] about) {
    double[][] known = recipients.known();
    double[][] residuals = known.clone();
    for (int i : all) {
      if (!recipients.isBlank(i)) {
        residuals[i] = whereKnown(Matrices.difference(latents[i], about[i]), known[i]);
      }
    }
    double[][] expected = conditional.means(residuals);
    double[][] centres = new double[all.length][];
    for (int i : all) {
      centres[i] = Matrices.sum(about[i], expected[i]);
      if (!recipients.isBlank(i)) {
        keepKnown(centres[i], known[i], latents[i]);
      }
    }
    return centres;
  }

  /** Gives a row, in place, the gaps of what is known. NaN times 0 is NaN. */
  private static double[] whereKnown(double[] row, double[] known) {
    Matrices.addScaled(row, 0, known);
    return row;
  }

  /** Copies a source into a row at the points that are known. */
  private static void keepKnown(double[] row, double[] known, double[] source) {
    for (int t = 0; t < row.length; t++) {
      if (!Double.isNaN(known[t])) {
        row[t] = source[t];
      }
    }
  }

  private int[] partlyKnown() {
    return Arrays.stream(all).filter(i -> !recipients.isBlank(i)).toArray();
  }

  private void drawAlone(int[] some) {
    double[][] centres = centres(offsets);
    withinSupport(some, positions -> drawn(centres, positions));
  }

  double[][] drawn(double[][] centres, int[] positions) {
    double[][] rows = conditional.noise(positions, randoms);
    Matrices.addScaled(rows, 1, Matrices.rows(centres, positions));
    return rows;
  }

  /** Truncates by drawing again. A row that keeps crossing a bound is clamped where it does. */
  void withinSupport(int[] positions, Function<int[], double[][]> source) {
    int[] left = positions;
    for (int tries = 0; tries < TRIES && left.length > 0; tries++) {
      double[][] rows = source.apply(left);
      for (int j = 0; j < rows.length; j++) {
        latents[left[j]] = rows[j];
        values[left[j]] = unbounded && isOwnValue(left[j]) ? rows[j] : valuesOf(left[j], rows[j]);
      }
      left = Arrays.stream(left).filter(i -> !isAllowed(i)).toArray();
    }
    Arrays.stream(left).forEach(this::clamp);
  }

  void clamp(int i) {
    double[] known = recipients.known()[i];
    Arrays.setAll(
        values[i],
        t -> Double.isNaN(known[t]) ? fit.model().support.clamp(values[i][t]) : known[t]);
    if (start != Start.NOTHING) {
      fit.turn()
          .events()
          .notice(
              EventCode.CLAMPED,
              "Draws of "
                  + fit.model().observed.name()
                  + " kept crossing a bound (its min or max, or the zero of a positive variable),"
                  + " so the points beyond were set to it.");
    }
  }

  private boolean isOwnValue(int i) {
    return recipients.isBlank(i) && fit.rows().margins.isIdentity();
  }

  double[] valuesOf(int i, double[] row) {
    int rowId = recipients.rowIds()[i];
    double[] own =
        isOwnValue(i) ? row.clone() : fit.rows().margins.values(rowId, recipients.known()[i], row);
    // Points past a curve's end must not cost its real gaps a draw.
    for (int t =
            fit.turn().current().blanks().length(fit.model().observed.name(), rowId, own.length);
        t < own.length;
        t++) {
      own[t] = fit.model().support.clamp(own[t]);
    }
    return own;
  }

  boolean isAllowed(int i) {
    double[] row = values[i];
    Bounds support = fit.model().support;
    if (unbounded) {
      return true;
    }
    for (int t = 0; t < row.length; t++) {
      if (!support.contains(row[t]) && Double.isNaN(recipients.known()[i][t])) {
        return false;
      }
    }
    return true;
  }
}
