package io.fregmice.design;

import io.fregmice.data.Cohort;
import io.fregmice.formula.DesignColumn;
import io.fregmice.linalg.Matrices;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A curve's or a smooth's block times a product of scalars, so that its function differs by them.
 */
record ProductBlock(DesignColumn product, TermBlock inner, ScalarBlock by) implements TermBlock {
  @Override
  public double[] roughness() {
    return inner.roughness();
  }

  @Override
  public Columns columns(Cohort observed) {
    return new Scaled(inner.columns(observed), inner.width(), by);
  }

  private record Scaled(Columns inner, int width, ScalarBlock by) implements Columns {
    private double[] factors(Cohort data, int[] subjects) {
      double[][] column = new double[subjects.length][1];
      by.fill(data, subjects, column, 0);
      return Matrices.column(column, 0);
    }

    @Override
    public void fill(Cohort data, int[] subjects, double[][] design, int first) {
      inner.fill(data, subjects, design, first);
      double[] factors = factors(data, subjects);
      for (int i = 0; i < subjects.length; i++) {
        for (int a = first; a < first + width; a++) {
          design[i][a] *= factors[i];
        }
      }
    }

    @Override
    public IntFunction<double[][]> slopes(String variable, Cohort data, double[][] weights) {
      if (!by.product().uses(variable)) {
        IntFunction<double[][]> own = inner.slopes(variable, data, weights);
        return subject ->
            Matrices.scaled(factors(data, new int[] {subject})[0], own.apply(subject));
      }
      return subject -> {
        double[][] row = new double[1][width];
        inner.fill(data, new int[] {subject}, row, 0);
        return by.slopes(variable, data, Matrices.multiply(row, weights)).apply(subject);
      };
    }

    @Override
    public Columns fork() {
      return new Scaled(inner.fork(), width, by);
    }

    @Override
    public Optional<Projection> projectionOf(String curve) {
      return inner.projectionOf(curve);
    }

    @Override
    public Optional<double[][]> alongResponse(Cohort data, int[] subjects) {
      return inner
          .alongResponse(data, subjects)
          .map(
              rows -> {
                double[] factors = factors(data, subjects);
                return IntStream.range(0, rows.length)
                    .mapToObj(i -> Matrices.scaled(factors[i], rows[i]))
                    .toArray(double[][]::new);
              });
    }
  }

  @Override
  public double[][] components(Cohort observed) {
    return inner.components(observed);
  }

  @Override
  public List<DesignColumn.Part> scalars() {
    return by.scalars();
  }

  @Override
  public double[] atMeanCurves() {
    return inner.atMeanCurves();
  }

  @Override
  public double[] at(ToDoubleFunction<DesignColumn.Part> parts) {
    return Matrices.scaled(by.at(parts)[0], inner.at(parts));
  }

  @Override
  public Optional<double[]> meanAlongResponse() {
    return inner.meanAlongResponse();
  }

  /** What the inner block would move into the intercept goes into the scalars' own term. */
  @Override
  public double[] unshiftedInto(DesignColumn reported) {
    return by.product().sameAs(reported)
        ? inner.unshiftedInto(new DesignColumn(List.of()))
        : new double[width()];
  }

  @Override
  public Coefficient coefficient(Layout layout, int[] columns) {
    Coefficient own = inner.coefficient(layout, columns);
    return new Coefficient(name(), own.contrast(), own.predictor(), own.response(), own.smooth());
  }
}
