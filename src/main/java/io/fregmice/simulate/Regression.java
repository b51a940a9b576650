package io.fregmice.simulate;
import org.jspecify.annotations.Nullable;
import io.fregmice.formula.Expression;

import io.fregmice.data.Randomness;
import io.fregmice.data.Variable;
import io.fregmice.design.Family;
import io.fregmice.formula.DesignColumn;
import io.fregmice.linalg.Matrices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/**
 * A scalar or curve from a regression: η is the sum of its effects, its random components and a
 * Gaussian process, and the value is η plus noise, or a Bernoulli or Poisson draw.
 *
 * @param process F, with F'F the covariance of the process; empty for none
 * @param sd of independent Gaussian noise at each point
 * @param value if given, the value, probability or rate, from {@link #VALUE_SLOTS}: the mean that
 *     the effects alone give, the sum of the random parts, and the grid point
 */
public record Regression(
    Variable variable,
    Family family,
    List<Effect> effects,
    List<Component> components,
    double[][] process,
    double sd, @Nullable Expression value) implements Generator {
/** What a value may be computed from. */
public static final List<String> VALUE_SLOTS = List.of("mu", "z", "t");

  /**
   * A term with its true coefficient.
   *
   * @param parts a product of scalars (none for the intercept), or one curve
   * @param values over the response's grid: one row, or a row for each point of the curve
   */
  public record Effect(Set<DesignColumn.Part> parts, double[][] values) implements Serializable {}

  /** A fixed shape over the grid, times a random score. */
  public record Component(double[] shape, Generator score) implements Serializable {}

  @Override
  public double[][] generate(Subjects subjects, Randomness random) {
    int size = subjects.size();
    int points = variable.grid().size();
    double[][] eta =
        process.length == 0
            ? new double[size][points]
            : Matrices.multiply(random.normals(size, process.length), process);
    double[][] fixed = value == null ? eta : new double[size][points];
for (Effect effect : effects) { Matrices.addProduct(fixed, predictors(effect, subjects), effect.values); }
    if (!components.isEmpty()) {
      double[][] scores =
          components.stream()
              .map(component -> Matrices.flatten(component.score.generate(subjects, random)))
              .toArray(double[][]::new);
      Matrices.addProduct(
          eta,
          Matrices.transpose(scores),
          components.stream().map(Component::shape).toArray(double[][]::new));
    }
    for (int i = 0; i < size; i++) {
      for (int t = 0; t < points; t++) {
        double z = eta[i][t] + (sd > 0 ? sd * random.normal() : 0);
        eta[i][t] = observe(value == null ? family.mean(z) : value.at(new double[] {family.mean(fixed[i][t]), z, variable.grid().at(t)}), random);
      }
    }
    return eta; }

private double observe(double mean, Randomness random) {
    return !Double.isFinite(mean) ? Double.NaN : switch (family) {
      case GAUSSIAN -> mean;
      case BINOMIAL -> random.bernoulli(mean);
      case POISSON -> random.poisson(mean);
    };
  }

  /** Returns each subject's product of scalars, or curve times trapezoid weights. */
  private static double[][] predictors(Effect effect, Subjects subjects) {
    double[][] rows = new double[subjects.size()][];
    Arrays.setAll(rows, i -> Matrices.filled(effect.values.length, 1));
    // Sorted, because a set's order differs between runs and a product's rounding follows it.
    for (DesignColumn.Part part :
        effect.parts.stream().sorted(Comparator.comparing(p -> p.variable().name())).toList()) {
      double[] weights =
          part.variable().isCurve() ? part.variable().grid().trapezoidWeights() : new double[] {1};
      double[][] values = subjects.rows(part.variable().name());
      for (int i = 0; i < rows.length; i++) {
        for (int s = 0; s < weights.length; s++) {
          rows[i][s] *= weights[s] * part.at(values[i][s], 0);
        }
      }
    }
    return rows;
  }

  /**
   * Returns the true coefficient of each of a model's terms, at each of its points. An effect that
   * the model cannot express is passed over.
   */
  List<double[]> truths(List<DesignColumn> terms, List<Integer> points) {
    List<double[]> truths = points.stream().map(double[]::new).toList();
    Recoding recoding = new Recoding(terms);
    for (Effect effect : effects) {
      double[] weights = recoding.of(effect.parts);
      for (int j = 0; j < weights.length; j++) {
        if (weights[j] != 0) {
          Matrices.addScaled(truths.get(j), weights[j], Matrices.flatten(effect.values));
        }
      }
    }
    return truths;
  }
}
