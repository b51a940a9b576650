package io.fregmice.model.variance;

import io.fregmice.cohort.Grouping;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Survey;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.model.fit.Fit;
import io.fregmice.model.random.Dependence;
import io.fregmice.model.response.ResponseModel;
import io.fregmice.model.term.Directions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One way to estimate the covariance of a fit's scores, with the degrees of freedom that it leaves.
 *
 * @param meat gives that covariance at some coefficients; null where it is φ times the information
 */
record Sandwich(@Nullable Function<double[], double[][]> meat, Freedom freedom) {
  /** Gives the degrees of freedom of some directions, and of any within a span. */
  interface Freedom {
    DegreesOfFreedom of(List<Directions> directions, @Nullable Directions span, Events events);
  }

  /** Chooses by how the fit's rows were sampled. */
  static Sandwich of(Fit fit, Structure rows, CovarianceType type) {
    ResponseModel model = fit.layout.responseModel();
    boolean curve = fit.layout.response().isCurve();
    Optional<Grouping> units = rows.outermost();
    double amongUnits =
        units.map(Grouping::units).orElse(rows.subjects())
            - Arrays.stream(fit.kept).filter(a -> !fit.layout.blockAt(a).isPenalised()).count();
    double overall =
        Math.max(
            1,
            curve ? amongUnits : Math.min(model.informative(fit.sample) - fit.edf(), amongUnits));
    Freedom same = (directions, span, events) -> DegreesOfFreedom.of(overall);
    boolean robust = type == CovarianceType.ROBUST;
    Dependence dependence = fit.sample.dependence();
    if (dependence != null && !(robust && units.isPresent())) {
      MixedModelCovariance own = new MixedModelCovariance(fit, dependence);
      return new Sandwich(
          curve ? own::ofScores : null,
          (directions, span, events) -> own.freedom(overall, directions, span));
    } else if (robust && rows.survey().isPresent()) {
      return ofSurvey(fit, rows.survey().get());
    } else if (!robust || !(curve || rows.clustered() || !model.statesVariance())) {
      return new Sandwich(null, same);
    }
    int[][] members = units.orElseThrow().members();
    if (dependence != null) {
      MixedLeverage mixed = MixedLeverage.of(fit, dependence, members);
      double[][] plain = fit.sample.matrix();
      IntToDoubleFunction gains =
          i ->
              Math.max(
                  1,
                  Math.sqrt(
                      Matrices.dot(mixed.design()[i], mixed.design()[i])
                          / (Matrices.dot(plain[i], plain[i]) + Double.MIN_NORMAL)));
      return corrected(
          new ClusterScores(fit, mixed.design(), gains, members), mixed.leverage(), overall);
    } else if (!model.hasResiduals()) {
      return new Sandwich(coefficients -> uncorrected(fit, members, coefficients), same);
    }
    Leverage leverage = new Leverage(fit, fit.sample.matrix(), workingWeights(fit), members);
    return corrected(
        new ClusterScores(fit, leverage.design, leverage::gain, members), leverage, overall);
  }

  /** A curve has one hat matrix for all its points, from each row's mean weight. */
  private static double[] workingWeights(Fit fit) {
    ResponseModel family = fit.layout.responseModel();
    if (family.isLeastSquares()) {
      return fit.sample.weights();
    }
    double[] weights = new double[fit.sample.counts().length];
    fit.sample.forEachPiece(
        (piece, rows) -> {
          double[][] means = fit.means(piece, fit.optimum.solution.coefficients());
          for (int i = 0; i < rows.length; i++) {
            int length = piece.design().length(i, means[i].length);
            weights[rows[i]] =
                Arrays.stream(means[i], 0, length).map(family.link()::weight).sum() / length;
          }
        });
    return weights;
  }

  /** CR2, with Satterthwaite's degrees of freedom. */
  private static Sandwich corrected(ClusterScores scores, Leverage leverage, double overall) {
    return new Sandwich(
        scores::outerProducts,
        (directions, span, events) -> {
          Satterthwaite satterthwaite = new Satterthwaite(leverage, scores.fit().kept);
          if (!directions.stream().allMatch(satterthwaite::isExact)) {
            events.notice(
                EventCode.DF_APPROXIMATED,
                "The model or a joint test has too many columns for the sandwich's exact degrees of"
                    + " freedom, so an approximation was used that tends to give fewer.");
          }
          Map<Directions, SandwichMoments> spreads = new HashMap<>();
          directions.forEach(each -> spreads.computeIfAbsent(each, satterthwaite::of));
          spreads.replaceAll(
              (each, spread) -> isPenalised(each, scores.fit()) ? spread.asShrunk() : spread);
          return new DegreesOfFreedom(
              overall,
              spreads,
              span != null && satterthwaite.isExact(span) ? satterthwaite.whole(span) : null,
              DegreesOfFreedom.Source.SANDWICH);
        });
  }

  private static boolean isPenalised(Directions directions, Fit fit) {
    return fit.layout.penalisedBlocks().stream()
        .flatMapToInt(block -> Arrays.stream(fit.layout.columnsOf(block)))
        .anyMatch(a -> Arrays.stream(directions.rows()).anyMatch(row -> row[a] != 0));
  }

  /** Returns G/(G − 1) Σ u u' over G clusters, for a model that has no hat matrix. */
  private static double[][] uncorrected(Fit fit, int[][] members, double[] coefficients) {
    double[][] scores = fit.layout.responseModel().scores(fit.sample, coefficients).orElseThrow();
    return Matrices.gram(
        Tabulate.rows(
            members,
            own ->
                Matrices.combineRows(Matrices.filled(own.length, 1), Matrices.rows(scores, own))),
        Matrices.filled(members.length, members.length / (members.length - 1.0)));
  }

  private static Sandwich ofSurvey(Fit fit, Survey survey) {
    Linearisation design = new Linearisation(survey);
    double[] weights = fit.sample.weights();
    ClusterScores scores =
        new ClusterScores(
            fit,
            Tabulate.rows(weights.length, i -> Matrices.scaled(weights[i], fit.sample.matrix()[i])),
            i -> weights[i],
            design.members);
    if (survey.freedom() < 1) {
      throw new InputException(
          "data.psu",
          "no stratum has two sampling units among the rows that are fitted, so the design gives no"
              + " variance",
          "Analyse a larger subset, or merge strata.");
    }
    return new Sandwich(
        coefficients ->
            fit.layout
                .responseModel()
                .scores(fit.sample, coefficients)
                .map(design::of)
                .orElseGet(
                    () ->
                        design.of(
                            coefficients.length, sink -> scores.inBatches(coefficients, sink))),
        (directions, span, events) ->
            new DegreesOfFreedom(
                survey.freedom(),
                spreads(fit, design.members, directions),
                null,
                DegreesOfFreedom.Source.SURVEY));
  }

  /**
   * Linearisation has no correction for leverage, so CR2's moments say where it cannot be trusted.
   */
  private static Map<Directions, SandwichMoments> spreads(
      Fit fit, int[][] members, List<Directions> directions) {
    Map<Directions, SandwichMoments> spreads = new HashMap<>();
    if (fit.layout.responseModel().hasResiduals()) {
      double[] weights =
          fit.layout.responseModel().isLeastSquares()
              ? fit.sample.weights()
              : Matrices.product(fit.sample.weights(), workingWeights(fit));
      Satterthwaite satterthwaite =
          new Satterthwaite(new Leverage(fit, fit.sample.matrix(), weights, members), fit.kept);
      directions.stream()
          .filter(each -> each.rows().length == 1)
          .forEach(each -> spreads.computeIfAbsent(each, satterthwaite::of));
    }
    return spreads;
  }
}
