package io.fregmice.model.term;

import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Resample;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Basis;
import io.fregmice.model.formula.Call;
import io.fregmice.model.likelihood.Design;
import io.fregmice.model.likelihood.FollowUp;
import io.fregmice.model.likelihood.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Builds a model's design from completed data. Each thread needs its own fork. */
public final class Designer {
  private final Layout layout;
  private final List<TermBlock.Columns> blocks;
  private final @Nullable Projection response;

  private final double[] status;

  /** Projects the cohort's observed curves, once for all forks. */
  public Designer(Layout layout, Cohort observed) {
    this.layout = layout;
    blocks = layout.blocks().stream().map(block -> block.columns(observed)).toList();
    status = layout.model().formula().status(observed);
    Basis basis = layout.basis();
    response =
        layout.responseModel().isLeastSquares()
            ? new Projection(
                observed.column(layout.response().name()),
                Matrices.filled(basis.points(), layout.responseLevel()),
                basis.projector(),
                basis.isWeighted() ? basis.weights() : null)
            : null;
  }

  private Designer(Designer parent) {
    layout = parent.layout;
    status = parent.status;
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

  public Design design(Cohort data, int[] rowIds) {
    Design design = Design.blank(rowIds.length, layout.width()).in(layout.equations());
    int first = 0;
    for (int j = 0; j < blocks.size(); j++) {
      blocks.get(j).fill(data, rowIds, design, first);
      first += layout.blocks().get(j).width();
    }
    return design;
  }

  /** Returns, for any row, the derivatives of D × weights by a numeric predictor's points. */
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
                rowId -> {
                  double[][] sum = Matrices.copy(first.apply(rowId));
                  Matrices.addScaled(sum, 1, second.apply(rowId));
                  return sum;
                })
        .orElseThrow();
  }

  /** Returns the data of some rows, with no offsets. */
  public Sample sample(Cohort data, Resample rows) {
    return layout.responseModel().centred(uncentred(data, rows, status));
  }

  /**
   * Returns the data of some rows of any cohort with these variables, given every row's status. Its
   * offsets are taken from a least-squares response, and else kept apart.
   */
  public Sample analysed(Cohort data, int[] rowIds, double[] ownStatus) {
    Resample rows = Resample.of(rowIds);
    double[][] offsets = offsets(data, rowIds);
    Column own = data.column(layout.response().name());
    if (offsets != null && layout.responseModel().isLeastSquares()) {
      own =
          own.with(
              rowIds, Matrices.subtractFromInPlace(Matrices.rows(own.rows(), rowIds), offsets));
      offsets = null;
    }
    return data.blanks().endsEarly(own.name())
        ? cut(data, own, rows, offsets, ownStatus)
        : uncentred(data.with(own), rows, ownStatus).withOffsets(offsets);
  }

  /**
   * Past a response's end its design is 0, and it has the value that this fits. So that point adds
   * to no sum.
   */
  private Sample cut(
      Cohort data, Column own, Resample rows, double @Nullable [][] offsets, double[] ownStatus) {
    int[] rowIds = rows.rowIds();
    int points = own.width();
    int[] lengths =
        Arrays.stream(rowIds).map(row -> data.blanks().length(own.name(), row, points)).toArray();
    double[][] responses = Matrices.copy(Matrices.rows(own.rows(), rowIds));
    for (int i = 0; i < lengths.length; i++) {
      Arrays.fill(responses[i], lengths[i], points, layout.link().mean(layout.responseLevel()));
      if (offsets != null) {
        Arrays.fill(offsets[i], lengths[i], points, 0);
      }
    }
    Sample sample = uncentred(data.with(own.with(rowIds, responses)), rows, ownStatus);
    return sample.with(sample.design().cut(lengths, points)).withOffsets(offsets);
  }

  private Sample uncentred(Cohort data, Resample rows, double[] ownStatus) {
    int[] rowIds = rows.rowIds();
    double[][] all = data.column(layout.response().name()).rows();
    double[][] responses = Matrices.rows(all, rowIds);
    Sample.Projected projected = null;
    if (response != null) {
      response.update(all, rowIds);
      projected =
          new Sample.Projected(
              layout.responseLevel(),
              response.coordinates(rowIds),
              response.squaredLengths(rowIds));
    }
    return new Sample(
        design(data, rowIds),
        rows.counts(),
        response == null ? asModelled(responses) : responses,
        followUp(data, rowIds, ownStatus),
        null,
        projected);
  }

  /** Returns the follow-up of some rows of the cohort that it was made for. */
  public FollowUp followUp(Cohort data, int[] rowIds) {
    return followUp(data, rowIds, status);
  }

  private FollowUp followUp(Cohort data, int[] rowIds, double[] ownStatus) {
    Call call = layout.model().formula().calls().get(layout.response().name());
    double[] own = Matrices.entries(ownStatus, rowIds);
    return call == null || call.status() == null
        ? FollowUp.of(own)
        : new FollowUp(own, call.entries(data, rowIds), layout.baseline().strataOf(data, rowIds));
  }

  /** Returns the sum of the offsets at each of the response's points; null if there are none. */
  public double @Nullable [][] offsets(Cohort data, int[] rowIds) {
    if (layout.offsets().isEmpty()) {
      return null;
    }
    double[][] sums = new double[rowIds.length][layout.basis().points()];
    for (String name : layout.offsets()) {
      Column column = data.column(name);
      for (int i = 0; i < sums.length; i++) {
        double[] row = column.rows()[rowIds[i]];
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
    return Tabulate.rows(responses, row -> Arrays.stream(row).map(variable::proportion).toArray());
  }

  /** Returns {@link Sample#status} for every row. */
  public double[] status() {
    return status;
  }
}
