package io.fregmice.impute.latent;

import io.fregmice.cohort.Column;
import io.fregmice.impute.latent.margin.Interval;
import io.fregmice.impute.latent.margin.Inverter;
import io.fregmice.impute.latent.margin.Margin;
import io.fregmice.impute.latent.margin.RowIntervals;
import java.util.Arrays;

/**
 * The latent values of a variable's current rows, under one turn's margin. A value that tells only
 * an interval keeps its place in it from turn to turn.
 */
final class LatentRows {
  final Margins margins;
  private final Column current;
  private final float[][] places;
  private final double[][] latents;

  private final Inverter inverter;

  /** Those of the rows that have been asked for, if the margin censors. */
  private final RowIntervals[] intervals;

  /** Takes the places that the stream carries, with null for a row that has none yet. */
  LatentRows(Margins margins, Column current, float[][] places) {
    this.margins = margins;
    this.current = current;
    this.places = places;
    latents = margins.isIdentity() ? current.rows() : new double[places.length][];
    inverter = new Inverter(current.width());
    intervals = new RowIntervals[margins.margin().censors() ? places.length : 0];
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
      latents[rowId] = new double[current.width()];
      RowIntervals own = invert(rowId, current.rows()[rowId], latents[rowId]);
      if (censored()) {
        intervals[rowId] = own;
      }
    }
    return latents[rowId];
  }

  /** Returns the latent values behind a row that was drawn in this turn. */
  double[] behind(int rowId, double[] values) {
    double[] row = new double[values.length];
    invert(rowId, values, row);
    return row;
  }

  private RowIntervals invert(int rowId, double[] values, double[] row) {
    return inverter.invert(
        margins.of(rowId), margins.means().apply(rowId), values, places[rowId], row);
  }

  /** Returns the intervals of a row's current values, under a margin that censors. */
  RowIntervals intervals(int rowId) {
    row(rowId);
    return intervals[rowId];
  }

  /** Gives a row other latent values for its current ones. */
  void replace(int rowId, double[] row) {
    RowIntervals within = intervals(rowId);
    latents[rowId] = row;
    keepPlaces(rowId, within, row);
  }

  /** Keeps the places of the latent values behind a row that has been drawn, for the next turn. */
  void remember(int rowId, double[] values, double[] row) {
    if (censored()) {
      double[] mean = margins.means().apply(rowId);
      Margin margin = margins.of(rowId);
      double[] before = current.rows()[rowId];
      float[] place = keepPlaces(rowId, intervals(rowId), row);
      for (int t = 0; t < row.length; t++) {
        if (values[t] != before[t]) {
          place[t] = (float) margin.interval(t, mean[t], values[t]).placeOf(row[t]);
        }
      }
    }
  }

  private float[] keepPlaces(int rowId, RowIntervals within, double[] row) {
    float[] place = places[rowId] == null ? new float[row.length] : places[rowId];
    Arrays.fill(place, Interval.MIDDLE);
    for (int t : within.inexact()) {
      place[t] = (float) within.at(t).placeOf(row[t]);
    }
    places[rowId] = place;
    return place;
  }
}
