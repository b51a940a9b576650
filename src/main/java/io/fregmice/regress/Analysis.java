package io.fregmice.regress;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.data.Events;
import io.fregmice.data.Grid;
import io.fregmice.data.InputException;
import io.fregmice.data.Moments;
import io.fregmice.data.Variable;
import io.fregmice.data.VariableType;
import io.fregmice.data.Words;
import io.fregmice.design.Designer;
import io.fregmice.design.Family;
import io.fregmice.design.Layout;
import io.fregmice.design.Sample;
import io.fregmice.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Fits one analysis model to any completion of one cohort. It may be shared between threads. */
public final class Analysis {
  private final Layout layout;
  private final Cohort observed;
  private final Designer designer;

  /** Found on first use, since a fit without tests needs none. */
  private @Nullable List<double[][]> components;

  /** Refuses a response that the model cannot describe. */
  public Analysis(Layout layout, Cohort observed) {
    this.layout = layout;
    this.observed = observed;
    checkResponse(observed.column(layout.response().name()));
    designer = new Designer(layout, observed);
  }

  private void checkResponse(Column response) {
    Variable variable = response.variable();
    Moments moments = response.moments();
    String start = "analysis.formula: the response " + variable.name();
    if (moments.typicalSd() == 0) {
      throw new InputException(
          start
              + " is the same in every "
              + observed.rowNoun()
              + ", so there is nothing to explain. Choose another"
              + " response.");
    }
    if (variable.type() == VariableType.CATEGORICAL || variable.levels().size() > 2) {
      throw new InputException(
          start
              + " has "
              + Words.count(variable.levels().size(), "level")
              + ". Use a continuous, binary or count response.");
    }
    for (String offset : layout.offsets()) {
      if (observed.variable(offset).isCurve()
          && !observed.variable(offset).grid().hasPointsOf(variable.grid())) {
        throw new InputException(
            "analysis.formula: "
                + offset
                + " is not on the grid of "
                + variable.name()
                + ". Use a scalar, or a curve on that grid.");
      }
    }
    if (layout.family() != Family.GAUSSIAN
        && layout.family() != Family.COX
        && Family.of(variable.type()) != layout.family()) {
      throw new InputException(
          "analysis.family: "
              + Words.key(layout.family())
              + " does not suit "
              + variable.name()
              + ", which is "
              + Words.key(variable.type())
              + ". Binomial needs two values, and poisson whole numbers from 0; change the family"
              + " or variables."
              + variable.name()
              + ".type.");
    }
  }

  public Layout layout() {
    return layout;
  }

  /** Fits all subjects of a completed data set. */
  public Uncertainty fit(Cohort completed, Events events) {
    return fit(completed, IntStream.range(0, completed.size()).toArray(), events);
  }

  private Uncertainty fit(Cohort cohort, int[] subjects, Events events) {
    int unpenalised = layout.unpenalisedColumns().length;
    if (subjects.length <= unpenalised) {
      throw new InputException(
          "analysis.formula: "
              + Words.count(subjects.length, observed.rowNoun())
              + " cannot support "
              + Words.count(unpenalised, "unpenalised column")
              + ". Use fewer terms.");
    }

    Designer own = designer.fork();
    double[] counts = Matrices.filled(subjects.length, 1);
    double[][] offsets = own.offsets(cohort, subjects);
    Column response = cohort.column(layout.response().name());
    Sample sample =
        layout.family() == Family.GAUSSIAN && offsets.length > 0
            ? own.sample(
                cohort.with(
                    response.with(
                        subjects,
                        Matrices.subtractFromInPlace(
                            Matrices.rows(response.rows(), subjects), offsets))),
                subjects,
                counts)
            : own.sample(cohort, subjects, counts).withOffsets(offsets);
    boolean survival = layout.family() == Family.COX;
    if (survival && Matrices.sum(Matrices.column(sample.responses(), 1)) <= unpenalised) {
      throw new InputException(
          "analysis.formula: there are too few events for "
              + Words.count(unpenalised, "unpenalised column")
              + ". Use fewer terms.");
    }
    return new Uncertainty(
        Fit.forAnalysis(layout, sample, events),
        cohort.keep(List.of()).select(subjects),
        this::components,
        survival
            ? Matrices.difference(own.rows(cohort, new int[] {subjects[0]})[0], sample.design()[0])
            : new double[0]);
  }

  private synchronized List<double[][]> components() {
    if (components == null) {
      components = layout.blocks().stream().map(block -> block.components(observed)).toList();
    }
    return components;
  }

  /** Returns the residuals of at most so many of the rows whose predictors are all observed. */
  public ResidualSample residuals(double[] coefficients, int most) {
    Column response = observed.column(layout.response().name());
    int[] eligible =
        Arrays.stream(observed.completeCases(layout.model().formula().predictors()))
            .filter(i -> !response.isWhollyMissing(i))
            .toArray();
    int[] rows = Arrays.stream(Grid.thinned(eligible.length, most)).map(i -> eligible[i]).toArray();
    return ResidualSample.of(
        layout,
        eligible.length,
        Sample.of(
                new double[0][],
                new double[0],
                designer.asModelled(Matrices.rows(response.rows(), rows)))
            .with(designer.fork().rows(observed, rows), designer.varying(observed, rows))
            .withOffsets(designer.offsets(observed, rows)),
        coefficients);
  }

  /** Returns the subjects with no gap in the model's variables. */
  public int[] completeCases() {
    return observed.completeCases(layout.model().formula().variables());
  }

  public Uncertainty fitCompleteCases(Events events) {
    int[] subjects = completeCases();
    if (subjects.length == 0) {
      throw new InputException("no " + observed.rowNoun() + " is complete.");
    }
    return fit(observed, subjects, events);
  }

  /**
   * Fits the data with each gap filled by the pointwise mean, or a categorical's commonest level.
   */
  public Uncertainty fitMeanImputed(Events events) {
    Cohort filled = observed;
    for (String name : layout.model().formula().variables()) {
      filled = filled.with(observed.column(name).meanFilled());
    }
    return fit(filled, events);
  }
}
