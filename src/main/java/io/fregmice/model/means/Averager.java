package io.fregmice.model.means;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Structure;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.term.Directions;
import io.fregmice.model.variance.DegreesOfFreedom;
import io.fregmice.model.variance.TotalVariance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Computes a {@link Standardisation} in one completed data set. The variance of a mean is J V J' by
 * the delta method, with J the mean of the rows' derivatives. That takes the predictors as fixed.
 * Where they are a sample, the variance of the average itself is added (Graubard and Korn 1999).
 *
 * @param structure that of the fit's rows
 * @param sampled whether that second part is added
 * @param freedom gives the degrees of freedom of some directions
 */
public record Averager(
    MeanResponse response,
    CompletedRows rows,
    Structure structure,
    boolean sampled,
    Function<List<Directions>, DegreesOfFreedom> freedom) {
  /** The rows whose curves are held at a time. */
  private static final int BATCH = 512;

  /** Up to so many predicted values are kept for the second part, and not predicted again. */
  private static final int MOST_KEPT = 1 << 19;

  public Averages of(Standardisation plan) {
    double[] weights = structure.weights();
    List<Sums> groups =
        Stream.generate(() -> new Sums(plan, response, weights))
            .limit(plan.groups().length)
            .toList();
    TotalVariance.Units units = sampled ? TotalVariance.Units.of(structure) : null;
    int[] keys = units == null ? Ordering.all(weights.length) : units.unitOf();
    boolean keeps =
        sampled && (long) weights.length * plan.values().length * response.points() <= MOST_KEPT;
    List<Batch> kept = new ArrayList<>();
    pass(
        plan,
        keys,
        batch -> {
          groups.get(batch.group).add(batch);
          if (keeps) {
            kept.add(batch);
          }
        });
    groups.forEach(Sums::divide);
    double[][] variances = Matrices.zeros(groups.size() * plan.rows(), response.points());
    if (units != null) {
      List<TotalVariance> totals =
          groups.stream()
              .map(group -> new TotalVariance(units, group.members, plan.rows(), response.points()))
              .toList();
      Consumer<Batch> influence =
          batch -> groups.get(batch.group).addInfluences(batch, totals.get(batch.group));
      if (keeps) {
        kept.forEach(influence);
      } else {
        pass(plan, keys, influence);
      }
      variances =
          totals.stream()
              .map(TotalVariance::variances)
              .flatMap(Arrays::stream)
              .toArray(double[][]::new);
    }
    double[][][] slopes =
        groups.stream().map(Sums::slopes).flatMap(Arrays::stream).toArray(double[][][]::new);
    for (int r = 0; r < slopes.length; r++) {
      for (int g = 0; g < response.points(); g++) {
        variances[r][g] +=
            Math.max(
                0,
                Matrices.dot(
                    slopes[r][g], Matrices.combineRows(slopes[r][g], response.covarianceAt(g))));
      }
    }
    double[][] typical =
        Tabulate.rows(slopes, own -> Matrices.meanRow(own, Matrices.filled(own.length, 1)));
    List<Directions> directions =
        Arrays.stream(typical)
            .map(
                row -> new Directions(new double[][] {Arrays.copyOf(row, response.layout.width())}))
            .toList();
    return new Averages(
        groups.stream().map(Sums::estimates).flatMap(Arrays::stream).toArray(double[][]::new),
        variances,
        directions.stream().mapToDouble(freedom.apply(directions)::df).toArray(),
        response.layout.response().isCurve()
            ? Arrays.stream(typical).map(row -> new double[][] {row}).toArray(double[][][]::new)
            : slopes);
  }

  /**
   * Some of a group's rows: their places in the fit, and their predictions at each of the values.
   */
  private record Batch(int group, int[] places, List<MeanResponse.Predicted> byValue) {}

  /** Hands on each group's rows, within a piece in the order of their keys. */
  private void pass(Standardisation plan, int[] keys, Consumer<Batch> sink) {
    rows.forEachPiece(
        piece -> {
          List<Cohort> versions =
              Arrays.stream(plan.values()).mapToObj(value -> plan.at(piece.data(), value)).toList();
          int[] ordered =
              Ordering.descending(Tabulate.values(piece.places(), place -> -keys[place]));
          for (int group = 0; group < plan.groups().length; group++) {
            int wanted = group;
            int[] own =
                Arrays.stream(ordered)
                    .filter(i -> plan.isIn(wanted, piece.data(), piece.rowIds()[i]))
                    .toArray();
            for (int from = 0; from < own.length; from += BATCH) {
              int[] some = Arrays.copyOfRange(own, from, Math.min(own.length, from + BATCH));
              sink.accept(
                  new Batch(
                      group,
                      Ordering.pick(piece.places(), some),
                      versions.stream()
                          .map(
                              data ->
                                  response.at(
                                      piece.designer(), data, Ordering.pick(piece.rowIds(), some)))
                          .toList()));
            }
          }
        });
  }

  /** One group's weighted sums at each value, which then become means. */
  private static final class Sums {
    private final Standardisation plan;
    private final double[] weights;
    private final BitSet members = new BitSet();
    private final double[][] means;
    private final double[][][] slopes;
    private double total;

    Sums(Standardisation plan, MeanResponse response, double[] weights) {
      this.plan = plan;
      this.weights = weights;
      means = new double[plan.values().length][response.points()];
      slopes = new double[means.length][][];
      Arrays.setAll(slopes, v -> Matrices.zeros(response.points(), response.width()));
    }

    void add(Batch batch) {
      double[] own = Matrices.entries(weights, batch.places);
      Arrays.stream(batch.places).forEach(members::set);
      total += Matrices.sum(own);
      for (int v = 0; v < means.length; v++) {
        Matrices.addScaled(means[v], 1, Matrices.combineRows(own, batch.byValue.get(v).means()));
        Matrices.addScaled(slopes[v], 1, batch.byValue.get(v).slopes().apply(own));
      }
    }

    void divide() {
      for (int v = 0; v < means.length && total > 0; v++) {
        means[v] = Matrices.scaled(1 / total, means[v]);
        slopes[v] = Matrices.scaled(1 / total, slopes[v]);
      }
    }

    /** A row moves a mean by w (μ − μ̄)/Σ w. */
    void addInfluences(Batch batch, TotalVariance variance) {
      double[][] moves = Matrices.zeros(plan.rows(), means[0].length);
      for (int i = 0; i < batch.places.length; i++) {
        for (int v = 0; v < means.length; v++) {
          Matrices.setDifference(moves[v], batch.byValue.get(v).means()[i], means[v]);
        }
        variance.add(
            batch.places[i], weights[batch.places[i]] / total, plan.movedInPlace(moves, means));
      }
    }

    double[][] estimates() {
      return Matrices.scaled(total > 0 ? 1 : Double.NaN, plan.reported(means));
    }

    /** Returns each reported row's derivatives at each point. */
    double[][][] slopes() {
      double[][][] reported = new double[plan.rows()][][];
      Arrays.setAll(reported, r -> Matrices.zeros(means[0].length, slopes[0][0].length));
      for (int a = 0; a < reported[0][0].length; a++) {
        int column = a;
        double[][] moved =
            plan.movedInPlace(
                Tabulate.rows(
                    plan.rows(),
                    r ->
                        r < means.length
                            ? Matrices.column(slopes[r], column)
                            : new double[means[0].length]),
                means);
        for (int r = 0; r < moved.length; r++) {
          for (int g = 0; g < moved[r].length; g++) {
            reported[r][g][a] = moved[r][g];
          }
        }
      }
      return reported;
    }
  }
}
