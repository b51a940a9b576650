package io.fregmice.design;

import io.fregmice.data.Bounds;
import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.data.Variable;
import io.fregmice.data.VariableType;
import io.fregmice.linalg.Matrices;
import io.fregmice.smooth.Basis;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Builds a model's subject-level design from completed data. Each thread needs its own fork. */
public final class Designer {
  private final Layout layout;
  private final List<TermBlock.Columns> blocks;
  private final @Nullable Projection response;

  /** A survival time's status in each row; else empty. */
  private final double[] events;

  /** Projects the cohort's observed curves, once for all forks. */
  public Designer(Layout layout, Cohort observed) {
    this.layout = layout;
    blocks = layout.blocks().stream().map(block -> block.columns(observed)).toList();
    events = layout.family() == Family.COX ? layout.events(observed) : new double[0];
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
    events = parent.events;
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
    double[][] design = rows(data, subjects);
    if (layout.family() == Family.COX) {
      // Only differences between subjects count, so a column is constant when it is zero here.
      double[] mean = Matrices.meanRow(design, counts);
      double[] first = design[0];
      for (int a = 0; a < mean.length; a++) {
        int column = a;
        mean[a] =
            Arrays.stream(design).allMatch(row -> row[column] == first[column])
                ? first[a]
                : mean[a];
      }
      return Sample.of(
          Arrays.stream(design).map(row -> Matrices.difference(row, mean)).toArray(double[][]::new),
          counts,
          Arrays.stream(subjects)
              .mapToObj(i -> new double[] {all[i][0], events[i]})
              .toArray(double[][]::new));
    }
    if (response == null) {
      return Sample.of(design, counts, asModelled(responses)).with(design, varying(data, subjects));
    }
    response.update(all, subjects);
    return new Sample(
        design,
        counts,
        responses,
        response.coordinates(subjects),
        Matrices.dot(counts, response.squaredLengths(subjects)),
        varying(data, subjects),
        new double[0][]);
  }

  /** Returns the columns that vary along the response's grid, with each subject's values. */
  public Map<Integer, double[][]> varying(Cohort data, int[] subjects) {
    Map<Integer, double[][]> varying = new TreeMap<>();
    for (int j = 0; j < blocks.size(); j++) {
      TermBlock block = layout.blocks().get(j);
      blocks
          .get(j)
          .alongResponse(data, subjects)
          .ifPresent(rows -> varying.put(layout.columnsOf(block)[0], rows));
    }
    return varying;
  }

  /** Returns the sum of the offsets at each of the response's points; no rows if there are none. */
  public double[][] offsets(Cohort data, int[] subjects) {
    double[][] sums =
        new double[layout.offsets().isEmpty() ? 0 : subjects.length][layout.basis().points()];
    for (String name : layout.offsets()) {
      Column column = data.column(name);
      for (int i = 0; i < sums.length; i++) {
        double[] row = column.rows()[subjects[i]];
        Matrices.addScaled(
            sums[i], 1, row.length == 1 ? Matrices.filled(sums[i].length, row[0]) : row);
      }
    }
    return sums;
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

  /** Returns 1 for each row whose survival time ends in the event, and else 0. */
  public double[] events() {
    return events;
  }
}
