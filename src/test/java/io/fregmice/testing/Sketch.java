package io.fregmice.testing;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.math.spline.Grid;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A simulated cohort whose values are given by lambdas, for shapes that a study file cannot state.
 */
public final class Sketch {
  public final Randomness random;
  private final int rows;
  private final Map<String, Column> complete = new LinkedHashMap<>();
  private final Map<String, Column> observed = new LinkedHashMap<>();

  /** Gives something for a row and a grid point. */
  public interface Cell<T> {
    T at(int row, int point);
  }

  public Sketch(int rows, long seed) {
    this.rows = rows;
    random = new Seed(seed).start();
  }

  public double[] scalar(String name, IntToDoubleFunction value) {
    return add(Variable.scalar(name, VariableType.CONTINUOUS), value);
  }

  public double[] normal(String name) {
    return scalar(name, row -> random.normal());
  }

  /** Adds a binary scalar that alternates, starting from 0. */
  public double[] halves(String name) {
    return add(Variable.scalar(name, VariableType.BINARY), row -> row % 2);
  }

  public double[] add(Variable variable, IntToDoubleFunction value) {
    return Matrices.column(add(variable, (row, point) -> value.applyAsDouble(row)), 0);
  }

  /** Adds a curve on [0, 1], or a scalar if it has one point. */
  public double[][] curve(String name, VariableType type, int points, Cell<Double> value) {
    return add(
        Variable.curve(name, type, points == 1 ? Grid.SCALAR : Grid.even(0, 1, points)), value);
  }

  private double[][] add(Variable variable, Cell<Double> value) {
    double[][] values =
        Tabulate.rows(rows, row -> Tabulate.values(variable.grid().size(), t -> value.at(row, t)));
    complete.put(variable.name(), new Column(variable, values));
    observed.put(variable.name(), new Column(variable, values));
    return values;
  }

  /**
   * Returns standard normal curves, whose correlation at a distance d in [0, 1] is exp(−decay d).
   */
  public double[][] noise(int points, double decay) {
    double rho = Math.exp(-decay / Math.max(1, points - 1));
    double[][] curves = random.normals(rows, points);
    for (double[] curve : curves) {
      for (int t = 1; t < points; t++) {
        curve[t] = rho * curve[t - 1] + Math.sqrt(1 - rho * rho) * curve[t];
      }
    }
    return curves;
  }

  public boolean chance(double probability) {
    return random.uniform() < probability;
  }

  public Sketch hide(String name, IntPredicate rule) {
    Boolean[] hidden = IntStream.range(0, rows).mapToObj(rule::test).toArray(Boolean[]::new);
    return hidePoints(name, (row, point) -> hidden[row]);
  }

  public Sketch hidePoints(String name, Cell<Boolean> rule) {
    observed.put(
        name,
        Cohorts.changed(
            observed.get(name), name, (row, t, value) -> rule.at(row, t) ? Double.NaN : value));
    return this;
  }

  public Cohort complete() {
    return Cohort.of(List.copyOf(complete.values()));
  }

  public Cohort observed() {
    return Cohort.of(List.copyOf(observed.values()));
  }
}
