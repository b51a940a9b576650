package io.fregmice.regress;

import io.fregmice.data.Bounds;
import io.fregmice.data.Cohort;
import io.fregmice.data.VariableType;
import io.fregmice.formula.DesignColumn;
import io.fregmice.linalg.Matrices;
import io.fregmice.smooth.Basis;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Builds a model's subject-level design from completed data. Each thread needs its own fork. */
public final class Designer {
  private final Layout layout;
  private final List<CurveColumns> curves;
  private final @Nullable Projection response;
  private Cohort cohort;

  /** Projects the cohort's observed curves, once for all forks. */
  public Designer(Layout layout, Cohort observed) {
    this.layout = layout;
    cohort = observed;
    curves =
        layout.curves().stream()
            .map(
                term ->
                    new CurveColumns(
                        term, observed.column(term.variable().name()), layout.model().presmooth()))
            .toList();
    Basis basis = layout.basis();
    response =
        layout.family() == Family.GAUSSIAN
            ? new Projection(
                observed.column(layout.response().name()),
                Matrices.filled(basis.points(), layout.offset()),
                basis.values())
            : null;
  }

  private Designer(Designer parent) {
    layout = parent.layout;
    cohort = parent.cohort;
    curves = parent.curves.stream().map(CurveColumns::fork).toList();
    response = parent.response == null ? null : parent.response.fork();
  }

  public Designer fork() {
    return new Designer(this);
  }

  public Layout layout() {
    return layout;
  }

  /** Takes in the current data. */
  public void update(Cohort completed) {
    cohort = completed;
  }

  /**
   * Returns the projection through which the model sees a predictor curve, if it has that curve.
   */
  public Optional<Projection> projectionOf(String curve) {
    return curves.stream()
        .filter(columns -> columns.name().equals(curve))
        .map(CurveColumns::projection)
        .findFirst();
  }

  /** Returns D, a row per subject. */
  public double[][] rows(int[] subjects) {
    double[][] design = new double[subjects.length][layout.width()];
    for (int a = 0; a < layout.scalars().size(); a++) {
      for (double[] row : design) {
        row[a] = 1;
      }
      for (DesignColumn.Part part : layout.scalars().get(a).parts()) {
        double[][] values = cohort.column(part.variable().name()).rows();
        double origin = layout.origin(part.variable().name());
        for (int i = 0; i < subjects.length; i++) {
          design[i][a] *= part.at(values[subjects[i]][0], origin);
        }
      }
    }
    curves.forEach(curve -> curve.fill(design, cohort, subjects));
    return design;
  }

  /** Returns the data of these subjects, each counted the given number of times. */
  public Sample sample(int[] subjects, double[] counts) {
    double[][] all = cohort.column(layout.response().name()).rows();
    double[][] responses = Matrices.rows(all, subjects);
    if (response == null) {
      return Sample.of(
          rows(subjects),
          counts,
          layout.family() == Family.BINOMIAL ? asProportions(responses) : responses);
    }
    response.update(all, subjects);
    return new Sample(
        rows(subjects),
        counts,
        responses,
        response.coordinates(subjects),
        Matrices.dot(counts, response.squaredLengths(subjects)));
  }

  private double[][] asProportions(double[][] responses) {
    Bounds values = layout.response().bounds();
    if (layout.response().type() != VariableType.BINARY || values.equals(Bounds.ZERO_ONE)) {
      return responses;
    }
    return Arrays.stream(responses)
        .map(
            row ->
                Arrays.stream(row)
                    .map(y -> (y - values.min()) / (values.max() - values.min()))
                    .toArray())
        .toArray(double[][]::new);
  }
}
