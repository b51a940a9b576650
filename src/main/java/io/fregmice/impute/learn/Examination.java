package io.fregmice.impute.learn;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.draw.Regressor;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.draw.VarianceModel;
import io.fregmice.impute.latent.LatentModel;
import io.fregmice.impute.latent.margin.MarginType;
import io.fregmice.impute.plan.Recipe;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.Events;
import io.fregmice.model.fit.Parameters;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.response.Link;
import io.fregmice.model.response.ResponseModel;
import io.fregmice.model.term.Designer;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model fitted to the pilot's rows in which its variable is observed.
 *
 * @param rowIds those rows
 * @param tests of the mean: one, or one for each level of a factor against its commonest
 * @param sizes the size of each row's residuals, of mean 1; none if the variance cannot depend on
 *     predictors
 */
record Examination(
    Layout layout, Features features, int[] rowIds, List<ScoreTests> tests, double[] sizes) {
  /** The leading principal components of a curve's residuals. */
  private static final int COMPONENTS = 4;

  private static final int MOST_LEVELS = 6;

  /** Turns in which a transformation settles. */
  private static final int TURNS = 3;

  /** The step in η by which a density's derivatives are taken. */
  private static final double STEP = 1e-3;

  /** Examines a variable's own model, on the scale on which it is linear. */
  static Examination of(Recipe recipe, Features features) {
    int[] rowIds = recipe.observed().observed();
    MarginType margin = recipe.choices().margin();
    boolean transformed = margin == MarginType.POWER || margin == MarginType.EMPIRICAL;
    double[][] latent = null;
    double[][] ofMean = null;
    if (transformed
        || ((margin == MarginType.RESIDUAL || recipe.choices().mixed()) && recipe.canVary())) {
      LatentModel model =
          recipe.plan().latent().orElseThrow().prior(new Regressor(recipe.designer()));
      Turn turn = Turn.once(features.data, rowIds);
      IntStream.range(1, margin == MarginType.POWER ? TURNS : 1).forEach(unused -> model.fit(turn));
      latent = model.fit(turn).means().residuals().apply(rowIds);
      ofMean = transformed ? model.regression().residuals().apply(rowIds) : null;
    }
    return of(recipe.designer(), features, rowIds, ofMean, latent, recipe.canVary());
  }

  /** Examines the model by which compatible draws weigh the response. */
  static Examination ofOutcome(Model model, Cohort observed, Features features) {
    Designer designer = new Designer(Layout.forImputation(model, observed), observed);
    return of(
        designer,
        features,
        observed.column(model.formula().response()).observed(),
        null,
        null,
        model.responseModel().isLeastSquares());
  }

  /**
   * Takes the residuals of the mean and of the variance, or null for those of the design's own fit.
   */
  private static Examination of(
      Designer designer,
      Features features,
      int[] rowIds,
      double @Nullable [][] ofMean,
      double @Nullable [][] ofVariance,
      boolean canVary) {
    Regressor regressor = new Regressor(designer);
    Layout layout = designer.layout();
    Sample sample = regressor.sample(Turn.once(features.data, rowIds));
    List<double[]> columns =
        Features.columns(Matrices.columns(sample.matrix(), layout.smoothestColumns()));
    Structure structure = features.data.structure().select(rowIds);
    double[] ones = Matrices.filled(rowIds.length, 1);
    if (ofMean != null
        || (layout.responseModel().isLeastSquares() && sample.design().alongGrid().isEmpty())) {
      // Least squares needs no smoothing to be examined, and so no fit but the tests' own
      // projection.
      ScoreTests tests = new ScoreTests(columns, ones, structure);
      double[][] residuals = tests.residualsOf(ofMean != null ? ofMean : sample.responses());
      return new Examination(
          layout,
          features,
          rowIds,
          List.of(tests.of(Features.coordinates(layout.response().grid(), residuals), COMPONENTS)),
          canVary
              ? sizes(
                  ofVariance != null ? ofVariance : residuals,
                  ofVariance != null ? new double[rowIds.length] : tests.leverages())
              : new double[0]);
    }
    List<Scores> scores =
        !layout.responseModel().hasResiduals()
            ? Scores.ofDensity(layout, sample, regressor.fit(sample, new Events()))
            : layout.response().type() == VariableType.CATEGORICAL
                ? ofLevels(regressor, sample)
                : List.of(Scores.of(layout, sample, regressor.fit(sample, new Events())));
    List<ScoreTests> tests =
        scores.stream()
            .map(
                each ->
                    new ScoreTests(columns, each.weights, structure)
                        .of(Features.coordinates(layout.response().grid(), each.rows), COMPONENTS))
            .toList();
    return new Examination(
        layout,
        features,
        rowIds,
        tests,
        canVary
            ? sizes(ofVariance != null ? ofVariance : scores.get(0).rows, tests.get(0).leverages())
            : new double[0]);
  }

  /** Each row's ∂ log f/∂η at each point, and its working weight. */
  private record Scores(double[][] rows, double[] weights) {
    /** Returns those of each linear predictor that has more than a constant. */
    static List<Scores> ofDensity(Layout layout, Sample sample, Parameters fit) {
      double[][] eta = fit.predict(sample.design());
      ResponseModel.Density density =
          layout
              .responseModel()
              .density(
                  Matrices.column(sample.responses(), 0), sample.followUp(), eta, sample.counts());
      return layout.blocks().stream()
          .map(block -> block.isConstant() ? 0 : block.equation())
          .distinct()
          .limit(MOST_LEVELS - 1)
          .map(
              equation -> {
                double[] above = rises(density, eta, equation, STEP);
                double[] below = rises(density, eta, equation, -STEP);
                return new Scores(
                    Tabulate.rows(
                        eta.length, i -> new double[] {(above[i] - below[i]) / (2 * STEP)}),
                    Tabulate.values(
                        eta.length, i -> Math.max(0, -(above[i] + below[i]) / (STEP * STEP))));
              })
          .toList();
    }

    private static double[] rises(
        ResponseModel.Density density, double[][] eta, int equation, double step) {
      return Tabulate.values(
          eta.length,
          i -> {
            double[] moved = eta[i].clone();
            moved[equation] += step;
            return density.at(i, moved) - density.at(i, eta[i]);
          });
    }

    static Scores of(Layout layout, Sample sample, Parameters fit) {
      double[][] eta = fit.predict(sample.design());
      Link link = layout.link();
      Arrays.stream(eta).forEach(row -> Arrays.setAll(row, t -> link.mean(row[t])));
      double[] weights =
          Tabulate.values(eta, row -> Arrays.stream(row).map(link::weight).average().orElse(0));
      return new Scores(Matrices.subtractFromInPlace(sample.responses(), eta), weights);
    }
  }

  /**
   * Fits the commoner levels against the commonest, as the draw does. Other rows have no weight.
   */
  private static List<Scores> ofLevels(Regressor regressor, Sample sample) {
    Layout layout = regressor.designer().layout();
    double[] values = Matrices.column(sample.responses(), 0);
    double[] counts = new double[layout.response().levels().size()];
    Arrays.stream(values).forEach(value -> counts[(int) value]++);
    int[] levels = Ordering.descending(counts);
    List<Scores> all = new ArrayList<>();
    for (int level :
        Arrays.stream(levels)
            .skip(1)
            .limit(MOST_LEVELS - 1)
            .filter(each -> counts[each] > 0)
            .toArray()) {
      int[] pair = Tabulate.where(values.length, i -> values[i] == level || values[i] == levels[0]);
      Sample two =
          sample
              .select(pair)
              .withResponses(Tabulate.rows(pair, i -> new double[] {values[i] == level ? 1 : 0}));
      Scores own = Scores.of(layout, two, regressor.fit(level, two, null, new Events()));
      Scores placed = new Scores(new double[values.length][1], new double[values.length]);
      for (int j = 0; j < pair.length; j++) {
        placed.rows[pair[j]] = own.rows[j];
        placed.weights[pair[j]] = own.weights[j];
      }
      all.add(placed);
    }
    return all;
  }

  private static double[] sizes(double[][] residuals, double[] leverages) {
    double[] raw = VarianceModel.sizes(residuals);
    double[] sizes =
        Tabulate.values(raw.length, i -> raw[i] / Math.sqrt(Math.max(1 - leverages[i], 0.01)));
    double mean = Matrices.sum(sizes) / sizes.length;
    return mean > 0 ? Matrices.scaled(1 / mean, sizes) : new double[0];
  }

  /** Returns the tests of what else the variance depends on, in the manner of Glejser (1969). */
  ScoreTests ofVariance(List<String> known) {
    return new ScoreTests(
            known.stream().flatMap(name -> here(features.bowed(name)).stream()).toList(),
            Matrices.filled(rowIds.length, 1),
            features.data.structure().select(rowIds))
        .of(List.of(sizes), 1);
  }

  /** Returns columns of the whole pilot in the examined rows. */
  List<double[]> here(List<double[]> columns) {
    return columns.stream().map(column -> Matrices.entries(column, rowIds)).toList();
  }
}
