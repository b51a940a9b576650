package io.fregmice.impute.compatible;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Resample;
import io.fregmice.cohort.Structure;
import io.fregmice.impute.draw.Regressor;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.draw.VarianceModel;
import io.fregmice.impute.latent.effects.LevelEffects;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.EventCode;
import io.fregmice.model.fit.Parameters;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.term.Designer;
import io.fregmice.model.term.Layout;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A normal response, through its smoothest few coordinates and their residual covariance. Points
 * taken as independent would count a curve dozens of times. Nothing is smoothed along t, since what
 * smoothing left in the residuals would be taken for noise.
 *
 * @param response gives the response at a turn: itself, or a binary or count one on its link scale
 * @param effects random effects that are drawn at each turn, and then held; or null
 * @param structure null where rows are independent, given any of those
 * @param coordinates the most that are used
 */
public record NormalOutcome(
    Regressor regressor,
    Function<Turn, Column> response,
    VarianceModel variance,
    @Nullable LevelEffects effects,
    @Nullable Structure structure,
    int coordinates)
    implements Outcome.Source {
  private static final int SUBJECTS_PER_COORDINATE = 5;

  /** A resample with fewer spare subjects than this would be fitted almost exactly. */
  private static final int SPARE_SUBJECTS = 8;

  /** The share of the mean variance that every coordinate has at least. */
  static final double FLOOR = 1e-5;

  @Override
  public Outcome fit(Turn turn, Cohort trial) {
    Designer designer = regressor.designer();
    Layout layout = designer.layout();
    Cohort data = turn.current().with(response.apply(turn));
    Sample all = designer.sample(data, Resample.of(Ordering.all(data.size())));
    int[] population = turn.resample().population();
    double[][] coordinates =
        Matrices.columns(
            all.projection().coordinates(), Ordering.all(coordinateCount(layout, population)));
    double[][] design = Matrices.rows(all.matrix(), population);
    double[] weights = Matrices.entries(turn.resample().countsOfAll(data.size()), population);
    if (turn.resample().rowIds().length
        < layout.unpenalisedColumns().length + coordinates[0].length + SPARE_SUBJECTS) {
      turn.events()
          .notice(
              EventCode.RESAMPLE_SOFTENED,
              "A bootstrap sample had too few subjects for the model of "
                  + layout.response().name()
                  + ", so it was averaged with the whole sample.");
      Arrays.setAll(weights, j -> (weights[j] + 1) / 2);
    }
    Ridge.Belief smoothness = smoothness(turn, data, population, design, coordinates[0].length);
    double[][] responses = Matrices.rows(coordinates, population);
    Ridge pooled = Ridge.of(design, weights, responses, smoothness, Matrices.sum(weights));
    VarianceModel.Sds sds = null;
    if (!variance.isEqual()) {
      sds =
          variance.fit(
              data,
              population,
              weights,
              Matrices.subtractFromInPlace(
                  responses, Matrices.multiply(design, pooled.coefficients())));
      double[] own = sds.of(data, population);
      design = over(design, own);
      responses = over(responses, own);
      pooled = Ridge.of(design, weights, responses, smoothness, Matrices.sum(weights));
    }
    LevelEffects.Drawn drawn = null;
    if (effects != null) {
      double[][] left =
          Matrices.subtractFromInPlace(responses, Matrices.multiply(design, pooled.coefficients()));
      drawn =
          effects.draw(
              data,
              population,
              some ->
                  Tabulate.rows(some, row -> left[Arrays.binarySearch(population, row)].clone()),
              turn.random().fork());
      pooled =
          new Ridge(
              pooled.coefficients(),
              Matrices.gram(
                  drawn.addInPlace(left, -1, data, population),
                  Matrices.scaled(1 / Matrices.sum(weights), weights)));
    }
    TrialDesign rows = new TrialDesign(designer, trial, variance, sds, drawn);
    return structure == null
        ? new RowOutcome(rows, coordinates, pooled)
        : SubjectOutcome.fit(
            rows,
            coordinates,
            structure,
            new SubjectOutcome.Rows(population, design, responses, weights),
            smoothness,
            pooled);
  }

  private static double[][] over(double[][] rows, double[] divisors) {
    return Tabulate.rows(rows.length, i -> Matrices.scaled(1 / divisors[i], rows[i]));
  }

  private int coordinateCount(Layout layout, int[] population) {
    int subjects = structure == null ? population.length : structure.together(population).length;
    int spare =
        Math.min(subjects, structure == null ? subjects : population.length - subjects)
            - layout.unpenalisedColumns().length;
    return Math.min(
        Math.min(layout.basis().size(), coordinates), Math.max(2, spare / SUBJECTS_PER_COORDINATE));
  }

  /**
   * The penalty S on predictor curves, by REML on all subjects, since a resample's repeats would
   * make it too weak. It pulls toward a draw from the prior that it stands for. Pulled toward zero,
   * every imputation would be too smooth, and the next fit smoother still.
   */
  private Ridge.Belief smoothness(
      Turn turn, Cohort data, int[] population, double[][] design, int coordinates) {
    Layout layout = regressor.designer().layout();
    double[] squares = new double[layout.width()];
    for (double[] row : design) {
      Arrays.setAll(squares, a -> squares[a] + row[a] * row[a]);
    }
    // Enough to settle columns that are constant or collinear, and too little to move any other.
    double[] penalties =
        Arrays.stream(squares).map(square -> square > 0 ? 1e-12 * square : 1).toArray();
    double[][] pull = new double[layout.width()][coordinates];
    if (!layout.penalisedBlocks().isEmpty()) {
      Parameters fit =
          regressor.fit(regressor.designer().sample(data, Resample.of(population)), turn);
      double[] fitted = fit.penalties();
      for (int a = 0; a < fitted.length; a++) {
        boolean dropped = Double.isInfinite(fitted[a]);
        penalties[a] += dropped ? 1e6 * squares[a] : fitted[a];
        pull[a] =
            Matrices.scaled(
                dropped ? 0 : Math.sqrt(fit.scale() * fitted[a]),
                turn.random().normals(coordinates));
      }
    }
    return new Ridge.Belief(Matrices.diagonal(penalties), pull);
  }
}
