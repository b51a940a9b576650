package io.fregmice.latent;

import static java.util.Objects.requireNonNull;

import io.fregmice.data.Column;
import io.fregmice.margin.Interval;
import io.fregmice.margin.Margin;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The latent values of a variable's current rows, under one turn's margin. A value that tells only
 * an interval keeps its place in it from turn to turn.
 */
final class LatentRows {
  final Margins margins;
  private final Column current;
  private final double[][] places;
  private final double[][] latents;

  /** The intervals of the rows that have been asked for, if the margin censors. */
  private final @Nullable Interval[][] intervals;

  /** Takes the places that the stream carries, with null for a row that has none yet. */
  LatentRows(Margins margins, Column current, double[][] places) {
    this.margins = margins;
    this.current = current;
    this.places = places;
    latents = margins.margin().equals(Margin.NORMAL) ? current.rows() : new double[places.length][];
    intervals = new Interval[margins.margin().censors() ? places.length : 0][];
  }

  boolean censored() {
    return margins.margin().censors();
  }

  /** Returns a column that has at least these subjects' latent rows. */
  Column column(int[] subjects) {
    for (int subject : subjects) {
      row(subject);
    }
    return new Column(current.variable(), latents);
  }

  double[] row(int subject) {
    if (latents[subject] == null) {
      @Nullable Interval[] own = intervals(subject);
      double[] place = places[subject];
      double[] row = new double[own.length];
      for (int t = 0; t < row.length; t++) {
        row[t] = requireNonNull(own[t]).at(place == null ? 0.5 : place[t]);
      }
      latents[subject] = row;
    }
    return latents[subject];
  }

  /** Returns the latent values behind a row that was drawn for a subject in this turn. */
  double[] behind(int subject, double[] values) {
    @Nullable Interval[] own = margins.intervals(subject, values);
    double[] place = places[subject];
    return IntStream.range(0, own.length)
        .mapToDouble(t -> requireNonNull(own[t]).at(place == null ? 0.5 : place[t]))
        .toArray();
  }

  /** Returns the intervals of a subject's current values. */
  @Nullable Interval[] intervals(int subject) {
    if (!censored()) {
      return margins.intervals(subject, current.rows()[subject]);
    }
    if (intervals[subject] == null) {
      intervals[subject] = margins.intervals(subject, current.rows()[subject]);
    }
    return intervals[subject];
  }

  /** Returns those intervals at the points where a pattern is not NaN, and null elsewhere. */
  @Nullable Interval[] intervals(int subject, double[] pattern) {
    @Nullable Interval[] some = intervals(subject).clone();
    for (int t = 0; t < some.length; t++) {
      some[t] = Double.isNaN(pattern[t]) ? null : some[t];
    }
    return some;
  }

  /** Gives a subject other latent values for its current ones. */
  void replace(int subject, double[] row) {
    latents[subject] = row;
    remember(subject, intervals(subject), row);
  }

  /** Keeps the places of the latent values behind a row that has been drawn, for the next turn. */
  void remember(int subject, double[] values, double[] row) {
    if (censored()) {
      remember(subject, margins.intervals(subject, values), row);
    }
  }

  private void remember(int subject, @Nullable Interval[] within, double[] row) {
    double[] place = new double[row.length];
    Arrays.setAll(place, t -> requireNonNull(within[t]).placeOf(row[t]));
    places[subject] = place;
  }
}
