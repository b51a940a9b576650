package io.fregmice.impute.plan;

import io.fregmice.cohort.Column;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.compatible.CompatibleModel;
import io.fregmice.impute.draw.CategoricalDraw;
import io.fregmice.impute.draw.ImputationModel;
import io.fregmice.impute.draw.MatchingDraw;
import io.fregmice.impute.draw.MeanCap;
import io.fregmice.impute.draw.NormalDraw;
import io.fregmice.impute.draw.PointwiseDraw;
import io.fregmice.impute.draw.Prior;
import io.fregmice.impute.draw.Regressor;
import io.fregmice.impute.draw.SubjectView;
import io.fregmice.impute.draw.Thresholds;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.draw.VarianceModel;
import io.fregmice.impute.latent.LatentModel;
import io.fregmice.impute.latent.Margins;
import io.fregmice.impute.latent.Means;
import io.fregmice.impute.latent.Scatter;
import io.fregmice.impute.latent.SparseCurves;
import io.fregmice.impute.latent.covariance.ResidualCovariance;
import io.fregmice.impute.latent.effects.LevelEffects;
import io.fregmice.impute.latent.effects.RandomLevel;
import io.fregmice.impute.latent.margin.MarginType;
import io.fregmice.impute.latent.margin.Shape;
import io.fregmice.math.probability.Moments;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How one variable is drawn. All streams share it, and each starts a model of its own from it. */
public sealed interface DrawPlan {
  /**
   * Returns a stream's model.
   *
   * @param weighed makes a model of the variable, apart from the response, compatible with the
   *     analysis
   */
  ImputationModel start(Regressor regressor, Function<Prior.Source, ImputationModel> weighed);

  /** Returns the model of latent values that lies within it, if any does. */
  default Optional<Latent> latent() {
    return this instanceof PerSubject outer
        ? outer.plan.latent()
        : this instanceof Compatible outer
            ? outer.plan.latent()
            : Optional.of(this).filter(Latent.class::isInstance).map(Latent.class::cast);
  }

  /** A plan whose fits can be combined with what the response says. */
  sealed interface Weighable extends DrawPlan {
    Prior.Source prior(Regressor regressor);

    @Override
    default ImputationModel start(
        Regressor regressor, Function<Prior.Source, ImputationModel> weighed) {
      return prior(regressor);
    }
  }

  /** See {@link MatchingDraw}. */
  record Matching(Variable variable) implements DrawPlan {
    @Override
    public ImputationModel start(
        Regressor regressor, Function<Prior.Source, ImputationModel> weighed) {
      return new MatchingDraw(variable, regressor);
    }
  }

  /** Each value on its own, from its fitted normal, Bernoulli or Poisson distribution. */
  record Pointwise(Column observed) implements DrawPlan {
    @Override
    public ImputationModel start(
        Regressor regressor, Function<Prior.Source, ImputationModel> weighed) {
      Variable variable = observed.variable();
      return variable.type() == VariableType.CONTINUOUS
          ? new NormalDraw(variable.bounds(), regressor)
          : new PointwiseDraw(variable, MeanCap.of(observed), regressor);
    }
  }

  /** See {@link CategoricalDraw}. */
  record Categorical(Column observed, Structure structure) implements Weighable {
    @Override
    public Prior.Source prior(Regressor regressor) {
      return new CategoricalDraw(observed, regressor, structure);
    }
  }

  /**
   * See {@link LatentModel}.
   *
   * @param levels the random effects, unless a subject's part is all there is
   * @param visits null unless it is
   * @param sparse null unless the observed points alone are fitted
   * @param covariance gives each stream its own
   */
  record Latent(
      Column observed,
      Shape shape,
      VarianceModel variance,
      List<RandomLevel> levels,
      @Nullable Structure visits,
      @Nullable SparseCurves sparse,
      Supplier<ResidualCovariance.Source> covariance,
      Remedies remedies)
      implements Weighable {
    @Override
    public LatentModel prior(Regressor regressor) {
      Means.Source regression =
          sparse == null ? Means.regression(regressor) : sparse.means(regressor);
      Function<Turn, Column> seen =
          turn -> sparse == null ? turn.current().column(observed.name()) : observed;
      Margins.Source margins =
          switch (shape.type()) {
            case NORMAL -> Margins.normal(observed.variable());
            case POWER -> Margins.power(shape, observed, sparse != null);
            case EMPIRICAL -> Margins.empirical(shape, variance, seen);
            case RESIDUAL ->
                Margins.residual(shape, regression, variance, seen, sparse == null && isThin());
            case DISCRETE -> Margins.discrete(regressor, MeanCap.of(observed));
          };
      boolean meanInMargin =
          shape.type() == MarginType.RESIDUAL || shape.type() == MarginType.DISCRETE;
      Means.Source means =
          !meanInMargin ? regression : sparse == null ? Means::standard : Means::zero;
      return new LatentModel(
          observed,
          shape.support(),
          margins,
          means,
          scatter(meanInMargin ? VarianceModel.EQUAL : variance, regressor),
          visits,
          covariance.get(),
          remedies.forStuckSampler());
    }

    /**
     * What is the same throughout a unit scales its effects too. What differs within one scales the
     * residual.
     */
    private Scatter scatter(VarianceModel all, Regressor regressor) {
      return levels.isEmpty()
          ? new Scatter(all, null, VarianceModel.EQUAL)
          : new Scatter(
              all.among(this::isOfUnits),
              new LevelEffects(levels, regressor.designer(), sparse == null),
              all.among(name -> !isOfUnits(name)));
    }

    private boolean isThin() {
      Moments moments = observed.moments();
      double fewest = Thresholds.THIN * observed.observed().length;
      return IntStream.range(0, observed.width()).anyMatch(t -> moments.count(t) < fewest);
    }

    private boolean isOfUnits(String variable) {
      return levels.stream().anyMatch(level -> level.units().variables().contains(variable));
    }
  }

  /** One draw for each subject, by a plan whose rows are the subjects. */
  record PerSubject(DrawPlan plan, SubjectView view) implements DrawPlan {
    @Override
    public ImputationModel start(
        Regressor regressor, Function<Prior.Source, ImputationModel> weighed) {
      // The response is weighed in the cohort's own rows, so a compatible draw stays outermost.
      return plan instanceof Compatible compatible
          ? weighed.apply(view.aroundPrior(compatible.plan.prior(regressor)))
          : view.around(plan.start(regressor, weighed));
    }
  }

  /** See {@link CompatibleModel}. */
  record Compatible(Weighable plan) implements DrawPlan {
    @Override
    public ImputationModel start(
        Regressor regressor, Function<Prior.Source, ImputationModel> weighed) {
      return weighed.apply(plan.prior(regressor));
    }
  }
}
