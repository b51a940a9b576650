package io.fregmice.study.pilot;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Grouping;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Survey;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.means.MeanResponse;
import io.fregmice.model.term.Coefficient;
import io.fregmice.model.term.Contrast;
import io.fregmice.model.term.Designer;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.TermBlock;
import io.fregmice.predict.Training;
import io.fregmice.study.CohortSource;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A finished run as a population: its rows, its pooled fit with some terms scaled, and its gaps.
 */
public final class PilotPopulation {
  private final Training training;
  private final Designer designer;
  private final Restatement job;
  private final List<Cohort> versions;
  private final GapPatterns gaps;
  private final Map<Double, Responses> byEffect = new HashMap<>();
  private final List<String> terms;
  private @Nullable LatentResponses copula;

  /** Returns the refusal of a pilot whose empty cells are not all missing values. */
  public static InputException notSimulated() {
    return new InputException(
        "the pilot has curves that end early, or values past a limit, which cannot be simulated",
        "Run the pilot without those variables, or describe the design in a study file.");
  }

  /** Takes the terms that an effect multiplies, and refuses a run that cannot be simulated. */
  public PilotPopulation(Training training, Restatement job, List<String> terms) {
    this.training = training;
    this.job = job;
    this.terms = terms;
    Cohort observed = training.sample().observed();
    if (observed.structure().outermost().isEmpty()) {
      throw new InputException(
          "the pilot's random terms are crossed, so it has no independent units to resample",
          "Describe the design in a study file, and use simulate.");
    }
    if (!observed.blanks().lengths().isEmpty() || !observed.blanks().limits().isEmpty()) {
      throw notSimulated();
    }
    designer = new Designer(training.layout(), training.sample().whole());
    versions = training.sample().completed().stream().map(this::restated).toList();
    Cohort own = restated(observed);
    for (Column column : responseColumns(responses(observed))) {
      own = own.with(column);
    }
    gaps = GapPatterns.of(own);
  }

  private Cohort restated(Cohort data) {
    Formula formula = training.layout().model().formula();
    Call call = formula.calls().get(formula.response());
    Cohort kept = data.keep(job.kept());
    return call == null || call.entry() == null
        ? kept
        : kept.with(
            Column.of(
                Variable.scalar(Restatement.ENTRY, VariableType.CONTINUOUS),
                call.entries(data, Ordering.all(data.size()))));
  }

  private double[][] responses(Cohort data) {
    Layout layout = training.layout();
    double[][] values = data.column(layout.response().name()).rows();
    double[] status = layout.model().formula().status(data);
    return Tabulate.rows(
        values.length,
        row ->
            layout.responseModel().hasBaseline()
                ? new double[] {values[row][0], status[row]}
                : layout.responseModel().isLeastSquares()
                    ? training.observed(data, row)
                    : values[row]);
  }

  private List<Column> responseColumns(double[][] values) {
    return ResampledCohorts.columns(job.response(), values);
  }

  /** Returns what the outermost units are called. */
  public String unit() {
    Structure structure = versions.get(0).structure();
    Grouping units = structure.outermost().orElseThrow();
    return units.units() == structure.subjects()
            && !structure.survey().map(Survey::staged).orElse(false)
        ? "subject"
        : units.name();
  }

  /** Returns cohorts of so many units, and refuses a size that the model could not be fitted to. */
  public CohortSource of(int size, double effect) {
    Layout layout = training.layout();
    Cohort observed = training.sample().observed().domain();
    int columns = layout.unpenalisedColumns().length;
    double[] status = layout.model().formula().status(observed);
    double informative =
        layout.responseModel().hasBaseline()
            ? Matrices.sum(status)
            : layout.model().formula().variables().stream()
                .mapToInt(name -> observed.column(name).observed().length)
                .min()
                .orElseThrow();
    double perUnit = informative / versions.get(0).structure().outermost().orElseThrow().units();
    long least =
        (long)
            Math.max(
                Math.ceil((columns + 2) / perUnit),
                layout.random().isEmpty() ? layout.parametricColumns().length + 2 : 3);
    if (size < least) {
      throw new InputException(
          "n = "
              + size
              + " is too small for a model of "
              + Words.count(columns, "column")
              + " with the pilot's gaps",
          "Give at least " + Words.count(least, unit()) + ".");
    }
    double[] truth = scaled(effect);
    Map<String, double[]> truths = new HashMap<>();
    Map<String, double[]> points = new HashMap<>();
    for (Coefficient term : layout.coefficients()) {
      truths.put(term.name(), term.contrast().values(truth));
      if (term.smooth()) {
        points.put(term.name(), requireNonNull(term.predictor()).grid().points());
      }
    }
    return new ResampledCohorts(
        size,
        versions,
        job.response(),
        byEffect.computeIfAbsent(effect, unused -> responses(truth)),
        gaps,
        truths,
        points);
  }

  /**
   * Returns the coefficients under which the terms, as they are reported, are so many times their
   * estimates. Only the terms' own columns change, which keeps the mean response about the same.
   */
  private double[] scaled(double effect) {
    Layout layout = training.layout();
    List<TermBlock> blocks =
        layout.blocks().stream().filter(block -> terms.contains(block.name())).toList();
    int[] columns =
        blocks.stream().flatMapToInt(block -> Arrays.stream(layout.columnsOf(block))).toArray();
    double[][] reported =
        Tabulate.rows(
            columns,
            column -> {
              double[] row = new double[layout.width()];
              row[column] = 1;
              TermBlock block = layout.blockAt(column);
              if (block.width() == 1) {
                Contrast contrast = block.coefficient(layout, new int[] {column}).contrast();
                IntStream.range(0, contrast.columns().length)
                    .forEach(a -> row[contrast.columns()[a]] = contrast.weights()[0][a]);
              }
              return row;
            });
    double[] truth = training.coefficients().clone();
    double[][] estimates =
        Matrices.multiply(
            reported, layout.order().matrix(Arrays.copyOf(truth, layout.order().size())));
    // A term takes in only terms of higher order, so sweeps solve for the changes exactly.
    double[][] own = Matrices.columns(reported, columns);
    double[][] changes = new double[columns.length][layout.basis().size()];
    for (int sweep = 0; sweep < blocks.size(); sweep++) {
      double[][] made = Matrices.multiply(own, changes);
      for (int a = 0; a < columns.length; a++) {
        Matrices.addScaled(
            changes[a],
            1 / own[a][a],
            Matrices.difference(Matrices.scaled(effect - 1, estimates[a]), made[a]));
      }
    }
    for (int a = 0; a < columns.length; a++) {
      for (int k = 0; k < changes[a].length; k++) {
        truth[layout.order().index(columns[a], k)] += changes[a][k];
      }
    }
    return truth;
  }

  private Responses responses(double[] truth) {
    if (training.layout().responseModel().isLeastSquares()) {
      return ResidualResponses.of(training, designer, means(training.coefficients()), means(truth));
    }
    if (copula == null) {
      copula =
          LatentResponses.fitted(
              margin(training.coefficients()),
              training.sample().completed().stream()
                  .map(this::responses)
                  .toArray(double[][][]::new),
              training.layout().response().grid(),
              versions.get(0).structure());
    }
    return copula.with(margin(truth));
  }

  private ResponseMargin margin(double[] truth) {
    if (!training.layout().responseModel().hasBaseline()) {
      return ResponseMargin.of(training, means(training.coefficients()), means(truth));
    }
    // Both are measured from their means, so that the share with an event stays about the same.
    Function<double[], double[][]> scores =
        values -> {
          double[][] all =
              training.sample().completed().stream()
                  .map(data -> training.scores(designer, data, Ordering.all(data.size()), values))
                  .toArray(double[][]::new);
          double mean = Matrices.sum(all[0]) / all[0].length;
          return Tabulate.rows(all, row -> Arrays.stream(row).map(score -> score - mean).toArray());
        };
    return SurvivalMargin.of(training, scores.apply(training.coefficients()), scores.apply(truth));
  }

  private double[][][] means(double[] coefficients) {
    MeanResponse response = training.means(coefficients);
    return training.sample().completed().stream()
        .map(data -> response.means(designer, data, Ordering.all(data.size())))
        .toArray(double[][][]::new);
  }
}
