package io.fregmice.model;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.fit.Fit;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.means.CompletedRows;
import io.fregmice.model.term.Designer;
import io.fregmice.model.term.Layout;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Fits one analysis model to any completion of one cohort. It may be shared between threads. */
public final class Analysis implements Fits {
  private final Layout layout;
  private final Cohort observed;
  private final Designer designer;

  /** Found on first use, since a fit without tests needs none. */
  private @Nullable List<double[][]> components;

  /** Refuses a response that the model cannot describe. */
  public Analysis(Layout layout, Cohort observed) {
    this.layout = layout;
    this.observed = observed;
    checkResponse(observed.domain().column(layout.response().name()));
    EndedCurves.require(layout, observed);
    designer = new Designer(layout, observed);
    if (!layout.random().isEmpty()) {
      // It refuses what no imputation could support, before any is made.
      MixedFit.design(
          layout,
          observed.keep(layout.randomSlopes()).meanFilled(),
          analysed(Ordering.all(observed.size())));
    }
  }

  private int[] analysed(int[] rowIds) {
    return Arrays.stream(rowIds).filter(observed.structure()::isAnalysed).toArray();
  }

  private void checkResponse(Column response) {
    Variable variable = response.variable();
    Moments moments = response.moments();
    String start = "analysis.formula: the response " + variable.name();
    if (moments.typicalSd() == 0) {
      throw new InputException(
          start
              + " is the same in every "
              + observed.structure().rowNoun()
              + ", so there is nothing to explain",
          "Choose another response.");
    }
    layout.responseModel().check(response);
    for (String offset : layout.offsets()) {
      if (observed.variable(offset).isCurve()
          && !observed.variable(offset).grid().hasPointsOf(variable.grid())) {
        throw new InputException(
            "analysis.formula",
            offset + " is not on the grid of " + variable.name(),
            "Use a scalar, or a curve on that grid.");
      }
    }
  }

  public Layout layout() {
    return layout;
  }

  /** Fits the analysed rows of a completed data set. */
  public AnalysisFit fit(Cohort completed, Events events) {
    return fit(completed, analysed(Ordering.all(completed.size())), events);
  }

  private AnalysisFit fit(Cohort cohort, int[] rowIds, Events events) {
    Designer own = designer.fork();
    return fit(
        layout,
        cohort,
        rowIds,
        () -> own.analysed(cohort, rowIds, designer.status()),
        sink ->
            sink.accept(new CompletedRows.Piece(own, cohort, rowIds, Ordering.all(rowIds.length))),
        this::components,
        events);
  }

  /**
   * Fits some rows.
   *
   * @param cohort every row's structure, and its values of {@link Layout#randomSlopes}
   * @param rows gives their data, once they are known to be enough
   */
  static AnalysisFit fit(
      Layout layout,
      Cohort cohort,
      int[] rowIds,
      Supplier<Sample> rows,
      CompletedRows data,
      Supplier<List<double[][]>> components,
      Events events) {
    int unpenalised = layout.unpenalisedColumns().length;
    String noun = cohort.structure().rowNoun();
    if (rowIds.length == 0) {
      throw new InputException("no " + noun + " is complete", "Impute the gaps.");
    }
    if (rowIds.length <= unpenalised) {
      throw new InputException(
          "analysis.formula",
          Words.count(rowIds.length, noun)
              + " cannot support "
              + Words.count(unpenalised, "unpenalised column"),
          "Use fewer terms.");
    }
    Sample uncentred = rows.get();
    Sample sample = layout.responseModel().centred(uncentred);
    if (layout.responseModel().informative(sample) <= unpenalised) {
      throw new InputException(
          "analysis.formula",
          (layout.responseModel().hasBaseline()
                  ? "there are too few events for "
                  : "the rows lack a level of the response, which is needed for ")
              + Words.count(unpenalised, "unpenalised column"),
          "Use fewer terms.");
    }
    Structure structure = cohort.structure().select(rowIds);
    return new AnalysisFit(
        layout.random().isEmpty()
            ? Fit.forAnalysis(layout, sample.weighted(structure.weights()), events)
            : MixedFit.of(layout, sample, MixedFit.design(layout, cohort, rowIds), events),
        structure,
        components,
        Matrices.difference(uncentred.matrix()[0], sample.matrix()[0]),
        data);
  }

  synchronized List<double[][]> components() {
    if (components == null) {
      components =
          layout.blocks().stream().map(block -> block.components(observed.domain())).toList();
    }
    return components;
  }

  /** Returns the residuals of at most so many of the rows whose predictors are all observed. */
  public ResidualSample residuals(double[] coefficients, int most) {
    Column response = observed.column(layout.response().name());
    int[] eligible =
        Arrays.stream(
                analysed(observed.casesWithNothingMissing(layout.model().formula().predictors())))
            .filter(i -> !response.isWhollyMissing(i))
            .toArray();
    int[] rows = Arrays.stream(Grid.thinned(eligible.length, most)).map(i -> eligible[i]).toArray();
    double[][] means =
        designer
            .fork()
            .design(observed, rows)
            .times(
                Matrices.multiply(layout.order().matrix(coefficients), layout.basis().functions()),
                0);
    Optional.ofNullable(designer.offsets(observed, rows))
        .ifPresent(offsets -> Matrices.addScaled(means, 1, offsets));
    double[][] residuals = Matrices.copy(designer.asModelled(Matrices.rows(response.rows(), rows)));

    for (int i = 0; i < rows.length; i++) {
      for (int t = 0; t < means[i].length; t++) {
        means[i][t] = layout.link().mean(means[i][t]);
        residuals[i][t] =
            (residuals[i][t] - means[i][t]) / Math.sqrt(layout.link().weight(means[i][t]));
      }
    }
    return new ResidualSample(eligible.length, means, residuals);
  }

  /** Returns the rows with no gap in the model's variables. */
  public int[] completeCases() {
    return observed.casesWithNothingMissing(layout.model().formula().variables());
  }

  @Override
  public AnalysisFit fitCompleteCases(Events events) {
    return fit(observed, analysed(completeCases()), events);
  }

  @Override
  public AnalysisFit fitMeanImputed(Events events) {
    Cohort filled = observed;
    for (String name : layout.model().formula().variables()) {
      Column column = observed.column(name);
      filled =
          filled.with(
              observed.structure().survey().isEmpty()
                  ? column.meanFilled()
                  : column.meanFilled(observed.structure().weights()));
    }
    return fit(filled, events);
  }
}
