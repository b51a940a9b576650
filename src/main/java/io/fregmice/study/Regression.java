package io.fregmice.study;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Variable;
import io.fregmice.impute.derived.Calls;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.probability.Randomness;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.DesignColumn;
import io.fregmice.model.formula.Expression;
import io.fregmice.model.response.Family;
import io.fregmice.model.term.Coefficient;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.TermBlock;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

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
    double sd,
    @Nullable Expression value)
    implements Generator {
  /** What a value may be computed from. */
  public static final List<String> VALUE_SLOTS = List.of("mu", "z", "t");

  /**
   * A term with its true coefficient.
   *
   * @param parts a product of scalars (none for the intercept), of which one may be a curve
   * @param values over the response's grid: one row, or a row for each point of the curve
   * @param calls the parts that are functions of variables
   * @param smooth in place of values, the effect of one scalar: an expression in its value s, and
   *     in t
   */
  public record Effect(
      Set<DesignColumn.Part> parts,
      double[][] values,
      Map<String, Call> calls,
      @Nullable Expression smooth)
      implements Serializable {
    public Effect(Set<DesignColumn.Part> parts, double[][] values) {
      this(parts, values, Map.of(), null);
    }
  }

  /**
   * A fixed shape over the grid, times a random score.
   *
   * @param times multiplies the score in each row, which makes a shared one a random slope
   */
  public record Component(double[] shape, Generator score, Expression times)
      implements Serializable {
    double[] scores(Subjects subjects, Randomness random) {
      double[][] drawn = score.generate(subjects, random);
      return Tabulate.values(drawn.length, i -> drawn[i][0] * times.at(subjects.slots(i)));
    }
  }

  @Override
  public double[][] generate(Subjects subjects, Randomness random) {
    int size = subjects.size();
    int points = variable.grid().size();
    double[][] eta =
        process.length == 0
            ? new double[size][points]
            : Matrices.multiply(random.normals(size, process.length), process);
    double[][] fixed = value == null ? eta : new double[size][points];
    for (Effect effect : effects) {
      add(
          effect,
          new Calls(effect.calls).extended(subjects.cohort(), row -> "a simulated row"),
          fixed);
    }
    if (!components.isEmpty()) {
      double[][] scores =
          components.stream()
              .map(component -> component.scores(subjects, random))
              .toArray(double[][]::new);
      Matrices.addProduct(
          eta,
          Matrices.transpose(scores),
          components.stream().map(Component::shape).toArray(double[][]::new));
    }
    for (int i = 0; i < size; i++) {
      for (int t = 0; t < points; t++) {
        double z = eta[i][t] + (sd > 0 ? sd * random.normal() : 0);
        eta[i][t] =
            observe(
                value == null
                    ? family.model().link().mean(z)
                    : value.at(
                        new double[] {
                          family.model().link().mean(fixed[i][t]), z, variable.grid().at(t)
                        }),
                random);
      }
    }
    return eta;
  }

  private double observe(double mean, Randomness random) {
    return Double.isFinite(mean) ? family.model().draw(mean, random) : Double.NaN;
  }

  private void add(Effect effect, Cohort data, double[][] eta) {
    boolean concurrent =
        effect.calls.values().stream().anyMatch(call -> call.kind() == Call.Kind.CONCURRENT);
    double[][] rows =
        Tabulate.rows(
            data.size(),
            i -> Matrices.filled(concurrent ? variable.grid().size() : effect.values.length, 1));
    // Sorted, because a set's order differs between runs and a product's rounding follows it.
    for (DesignColumn.Part part :
        effect.parts.stream().sorted(Comparator.comparing(p -> p.variable().name())).toList()) {
      boolean curve = part.variable().isCurve();
      double[] weights =
          curve && !concurrent
              ? part.variable().grid().trapezoidWeights()
              : Matrices.filled(rows[0].length, 1);
      double[][] values = data.column(part.variable().name()).rows();
      for (int i = 0; i < rows.length; i++) {
        for (int s = 0; s < weights.length; s++) {
          rows[i][s] *= weights[s] * part.at(values[i][curve ? s : 0], 0);
        }
      }
    }
    if (!concurrent && effect.smooth == null) {
      Matrices.addProduct(eta, rows, effect.values);
      return;
    }
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      Matrices.addScaled(
          eta[i],
          1,
          effect.smooth != null
              ? smoothAt(effect.smooth, row[0])
              : Tabulate.values(row.length, t -> row[t] * effect.values[0][t]));
    }
  }

  private double[] smoothAt(Expression smooth, double value) {
    return Arrays.stream(variable.grid().points())
        .map(t -> smooth.at(new double[] {value, t}))
        .toArray();
  }

  /**
   * Returns the true coefficient of each of a model's terms, at each of its points. An effect that
   * the model cannot express is passed over.
   */
  List<double[]> truths(Layout layout, Cohort observed) {
    List<Coefficient> terms = layout.coefficients();
    List<double[]> truths = terms.stream().map(term -> new double[term.contrast().size()]).toList();
    Recoding recoding = new Recoding(layout.blocks().stream().map(TermBlock::product).toList());
    for (Effect effect : effects) {
      double[] weights = recoding.of(effect.parts);
      for (int j = 0; j < weights.length; j++) {
        if (weights[j] != 0 && effect.smooth != null) {
          // A smooth sums to zero over the observed values, and the intercept takes its mean.
          Expression smooth = effect.smooth;
          Variable along = requireNonNull(terms.get(j).predictor());
          Moments moments = new Moments(variable.grid().size());
          observed
              .column(along.name())
              .values()
              .forEach(value -> moments.add(smoothAt(smooth, value)));
          Matrices.addScaled(
              truths.get(j),
              1,
              Arrays.stream(along.grid().points())
                  .flatMap(
                      value ->
                          Arrays.stream(
                              Matrices.difference(smoothAt(smooth, value), moments.means())))
                  .toArray());
          if (layout.hasIntercept()) {
            Matrices.addScaled(truths.get(0), 1, moments.means());
          }
        } else if (weights[j] != 0) {
          Matrices.addScaled(truths.get(j), weights[j], Matrices.flatten(effect.values));
        }
      }
    }
    return truths;
  }
}
