package io.fregmice.impute.latent;

import io.fregmice.cohort.Column;
import io.fregmice.impute.latent.margin.Interval;
import io.fregmice.impute.latent.margin.Margin;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The latent values of a variable's current rows, under one turn's margin. A value that tells only
 * an interval keeps its place in it from turn to turn.
 */
final class LatentRows {
  final Margins margins;
  private final Column current;
  private final float[][] places;
  private final double[][] latents;

  /** Those of the rows that have been asked for, if the margin censors. */
  private final RowIntervals intervals;

  /** Takes the places that the stream carries, with null for a row that has none yet. */
  LatentRows(Margins margins, Column current, float[][] places) {
    this.margins = margins;
    this.current = current;
    this.places = places;
    latents = margins.isIdentity() ? current.rows() : new double[places.length][];
    intervals = new RowIntervals(margins.margin().censors() ? places.length : 0, current.width());
  }

  /** Returns the same rows, at the places that they now have, under another margin. */
  LatentRows under(Margins other) {
    return new LatentRows(other, current, places);
  }

  LatentRows with(int[] rowIds, double[][] values) {
    return new LatentRows(margins, current.with(rowIds, values), places);
  }

  boolean censored() {
    return margins.margin().censors();
  }

  /** Returns a column that has at least the latent values of these rows. */
  Column column(int[] rowIds) {
    for (int rowId : rowIds) {
      row(rowId);
    }
    return new Column(current.variable(), latents);
  }

  double[] row(int rowId) {
    if (latents[rowId] == null) {
      Interval[] own = censored() ? new Interval[current.width()] : null;
      latents[rowId] = latents(rowId, current.rows()[rowId], own);
      if (own != null) {
        intervals.put(rowId, own);
      }
    }
    return latents[rowId];
  }

  /** Returns the latent values behind a row that was drawn in this turn. */
  double[] behind(int rowId, double[] values) {
    return latents(rowId, values, null);
  }

  private double[] latents(int rowId, double[] values, Interval @Nullable [] kept) {
    Margin margin = margins.of(rowId);
    double[] mean = margins.means().apply(rowId);
    float[] place = places[rowId];
    double[] row = new double[values.length];
    for (int t = 0; t < row.length; t++) {
      Interval interval = margin.interval(t, mean[t], values[t]);
      row[t] = interval.at(place == null ? 0.5 : place[t]);
      if (kept != null) {
        kept[t] = interval.isPoint() ? Interval.EXACT : interval;
      }
    }
    return row;
  }

  /** Returns the intervals of a row's current values, under a margin that censors. */
  Interval[] intervals(int rowId) {
    row(rowId);
    return intervals.get(rowId);
  }

  /** Returns those intervals at the points where a pattern is not NaN, and null elsewhere. */
  @Nullable Interval[] intervals(int rowId, double[] pattern) {
    Interval[] all = intervals(rowId);
    @Nullable Interval[] some = new Interval[all.length];
    for (int t = 0; t < some.length; t++) {
      some[t] = Double.isNaN(pattern[t]) ? null : all[t];
    }
    return some;
  }

  /** Gives a row other latent values for its current ones. */
  void replace(int rowId, double[] row) {
    Interval[] within = intervals(rowId);
    latents[rowId] = row;
    remember(rowId, t -> within[t], row);
  }

  /** Keeps the places of the latent values behind a row that has been drawn, for the next turn. */
  void remember(int rowId, double[] values, double[] row) {
    if (censored()) {
      double[] mean = margins.means().apply(rowId);
      Margin margin = margins.of(rowId);
      double[] before = current.rows()[rowId];
      Interval[] kept = intervals(rowId);
      remember(
          rowId,
          t -> values[t] == before[t] ? kept[t] : margin.interval(t, mean[t], values[t]),
          row);
    }
  }

  private void remember(int rowId, IntFunction<Interval> within, double[] row) {
    float[] place = places[rowId] == null ? new float[row.length] : places[rowId];
    for (int t = 0; t < row.length; t++) {
      place[t] = (float) within.apply(t).placeOf(row[t]);
    }
    places[rowId] = place;
  }
}
