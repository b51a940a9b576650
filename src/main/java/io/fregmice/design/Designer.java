package io.fregmice.design;
import java.util.stream.IntStream;
import java.util.function.IntFunction;

import io.fregmice.data.Bounds;
import io.fregmice.data.Cohort;
import io.fregmice.data.Variable;
import io.fregmice.data.VariableType;
import io.fregmice.linalg.Matrices;
import io.fregmice.smooth.Basis;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds a model's subject-level design from completed data. Each thread needs its own fork. */
public final class Designer {
  private final Layout layout;
  private final List<TermBlock.Columns> blocks;
  private final @Nullable Projection response;

  /** Projects the cohort's observed curves, once for all forks. */
  public Designer(Layout layout, Cohort observed) {
    this.layout = layout;
    blocks = layout.blocks().stream().map(block -> block.columns(observed)).toList();
    Basis basis = layout.basis();
    response =
        layout.family() == Family.GAUSSIAN
            ? new Projection(
                observed.column(layout.response().name()),
                Matrices.filled(basis.points(), layout.responseLevel()),
                basis.values())
            : null;
  }

  private Designer(Designer parent) {
    layout = parent.layout;
    blocks = parent.blocks.stream().map(TermBlock.Columns::fork).toList();
    response = parent.response == null ? null : parent.response.fork();
  }

  public Designer fork() {
    return new Designer(this);
  }

  public Layout layout() {
    return layout;
  }

  /** Returns the projections through which the model sees a predictor curve. */
  public List<Projection> projectionsOf(String curve) {
    return blocks.stream().flatMap(block -> block.projectionOf(curve).stream()).toList();
  }

  /** Returns D, a row per subject. */
  public double[][] rows(Cohort data, int[] subjects) {
    double[][] design = new double[subjects.length][layout.width()];
    int first = 0;
    for (int j = 0; j < blocks.size(); j++) {
      blocks.get(j).fill(data, subjects, design, first);
      first += layout.blocks().get(j).width();
    }
    return design;
  }

  /** Returns, for any subject, the derivatives of D × weights by a numeric predictor's points. */
  public IntFunction<double[][]> slopes(String variable, Cohort data, double[][] weights) {
    return IntStream.range(0, blocks.size())
        .filter(j -> layout.blocks().get(j).product().uses(variable))
        .mapToObj(
            j ->
                blocks
                    .get(j)
                    .slopes(
                        variable,
                        data,
                        Matrices.rows(weights, layout.columnsOf(layout.blocks().get(j)))))
        .reduce(
            (first, second) ->
                subject -> {
                  double[][] sum = Matrices.copy(first.apply(subject));
                  Matrices.addScaled(sum, 1, second.apply(subject));
                  return sum;
                })
        .orElseThrow();
  }

  /** Returns the data of these subjects, each counted the given number of times. */
  public Sample sample(Cohort data, int[] subjects, double[] counts) {
    double[][] all = data.column(layout.response().name()).rows();
    double[][] responses = Matrices.rows(all, subjects);
    if (response == null) {
      return Sample.of(rows(data, subjects), counts, asModelled(responses));
    }
    response.update(all, subjects);
    return new Sample(
        rows(data, subjects),
        counts,
        responses,
        response.coordinates(subjects),
        Matrices.dot(counts, response.squaredLengths(subjects)));
  }

  /** Returns responses on the scale of the likelihood, where a binary one is 0 or 1. */
  public double[][] asModelled(double[][] responses) {
    Variable variable = layout.response();
    if (variable.type() != VariableType.BINARY || variable.bounds().equals(Bounds.ZERO_ONE)) {
      return responses;
    }
    return Arrays.stream(responses)
        .map(row -> Arrays.stream(row).map(variable::proportion).toArray())
        .toArray(double[][]::new);
  }
}
