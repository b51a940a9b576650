package io.fregmice.impute.plan;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Level;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.draw.Recipients;
import io.fregmice.impute.draw.SubjectView;
import io.fregmice.impute.draw.Thresholds;
import io.fregmice.impute.draw.VarianceModel;
import io.fregmice.impute.latent.SparseCurves;
import io.fregmice.impute.latent.covariance.BandedCovariance;
import io.fregmice.impute.latent.covariance.DenseCovariance;
import io.fregmice.impute.latent.covariance.ResidualCovariance;
import io.fregmice.impute.latent.effects.RandomLevel;
import io.fregmice.impute.latent.margin.MarginType;
import io.fregmice.impute.latent.margin.Shape;
import io.fregmice.message.Words;
import io.fregmice.model.term.Designer;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Settles how one variable is drawn in one group, a decision at a time. */
final class Planner {
  private static final String ASKED = "the job asks for it";

  private final Formulas formulas;
  private final ImputeSettings settings;
  private final Cohort cohort;
  private final Structure structure;
  private final Variable variable;
  private final ModelChoice choice;

  /** The variables that are computed from the draw. */
  private final List<String> following;

  private final @Nullable Level per;

  private final List<RandomLevel> levels;

  /** The cohort and the variable as the model sees them. */
  private final Cohort view;

  private final Column own;

  Planner(Cohort cohort, Formulas formulas, String name, List<String> following) {
    this.formulas = formulas;
    this.cohort = cohort;
    this.following = following;
    settings = formulas.settings();
    structure = cohort.structure().owning(name);
    variable = cohort.variable(name);
    choice = settings.choice(formulas.modelled(name));
    per =
        structure.isPerSubject(name)
            ? Level.SUBJECT
            : structure.repeats() && settings.choice(name).method() != Method.PMM
                ? Level.VISIT
                : null;
    Cohort informative =
        cohort.blanks().isEmpty() ? cohort : cohort.with(cohort.blanks().informative(cohort, name));
    view = per == Level.SUBJECT ? new SubjectView(structure).of(informative) : informative;
    own = view.column(name);
    levels =
        choice.method() == Method.PMM || variable.type() == VariableType.CATEGORICAL
            ? List.of()
            : per == Level.SUBJECT
                ? LevelChooser.ofSubjects(structure)
                : new LevelChooser(cohort, formulas)
                    .ofRows(
                        formulas.responseSide().contains(name),
                        formulas.learnt(name).slopeOnVisit());
  }

  /** Takes the group's label, for messages. */
  Recipe recipe(String label) {
    Optional<String> sparse = whySparse();
    if (sparse.isEmpty()) {
      Prerequisites.requirePoints(own, label);
    }
    boolean censored = cohort.blanks().isCensored(variable.name());
    if (censored) {
      CensoredPlans.require(variable.name(), choice, sparse.isPresent());
    }
    Shape shape = shape(mayBeCompatible(), isAskedCompatible(), sparse.isPresent());
    Optional<String> compatible = whyCompatible(shape);
    if (compatible.isPresent()
        && !isAskedCompatible()
        && shape.type() == MarginType.NORMAL
        && variable.type() != VariableType.CONTINUOUS
        && needsLatentToWeigh()) {
      shape = shape(true, true, sparse.isPresent());
    }
    Model model = model(compatible.isPresent(), sparse.isPresent());
    boolean transformed = shape.type() == MarginType.POWER || shape.type() == MarginType.EMPIRICAL;
    Designer designer =
        new Designer(
            transformed ? Layout.forLatent(model, view) : Layout.forImputation(model, view), view);
    SparseCurves curves =
        sparse.isPresent() && own.moments().typicalSd() > 0
            ? SparseCurves.of(own, designer, view.meanFilled())
            : null;
    CovarianceChooser.Verdict covariance =
        sparse.isEmpty()
                && (variable.type() == VariableType.CONTINUOUS || shape.type() != MarginType.NORMAL)
            ? new CovarianceChooser(own, shape.type() == MarginType.NORMAL)
                .choose(choice.banded(), settings.pve())
            : CovarianceChooser.Verdict.DENSE;

    Learnt all = formulas.learnt(variable.name()).within(model.formula());
    Learnt learnt =
        Recipe.canVary(variable, choice.method(), shape) ? all : all.withEqualVariances();
    List<String> reasons = new ArrayList<>();
    explain(reasons, "drawn compatibly with the analysis model", compatible.orElse(""));
    explain(reasons, shape.type().description(), shape.reason());
    explain(reasons, covariance.description(), covariance.reason());
    if (censored) {
      reasons.add("drawn past its limit where it was censored");
    }
    cohort
        .blanks()
        .question(variable.name())
        .ifPresent(
            question ->
                reasons.add(
                    "modelled only where it applies, by " + Words.list(question.when().keySet())));
    if (curves != null) {
      explain(
          reasons,
          "modelled by its observed points alone, with "
              + Words.count(curves.rank(), "smooth component"),
          sparse.orElseThrow());
    }
    // A variable whose observed values are all alike has no latent scale.
    boolean mixed =
        !levels.isEmpty()
            && (shape.type() != MarginType.NORMAL || variable.type() == VariableType.CONTINUOUS);
    if (per == Level.SUBJECT) {
      reasons.add(
          "drawn once for each "
              + (structure.subjects() == cohort.structure().subjects()
                  ? "subject"
                  : structure.ofSubjects().name()));
    } else if (per == Level.VISIT && !mixed) {
      reasons.add("drawn given the subject's other rows");
    }
    if (mixed) {
      reasons.add(LevelChooser.described(levels));
    }
    reasons.addAll(learnt.reasons());
    Choices choices =
        new Choices(
            shape.type(),
            curves != null,
            covariance.banded(),
            compatible.isPresent(),
            per,
            mixed,
            censored,
            learnt,
            reasons,
            remedies(shape, curves != null, compatible.isPresent()));
    DrawPlan plan = plan(choices, shape, curves);
    return new Recipe(
        own,
        designer,
        per == Level.SUBJECT ? new DrawPlan.PerSubject(plan, new SubjectView(structure)) : plan,
        choice.method(),
        shape,
        settings.pve(),
        choices);
  }

  private static void explain(List<String> reasons, String what, String why) {
    if (!why.isEmpty()) {
      reasons.add(what + ", because " + why);
    }
  }

  private DrawPlan plan(Choices choices, Shape shape, @Nullable SparseCurves curves) {
    if (choice.method() == Method.PMM) {
      return new DrawPlan.Matching(variable);
    }
    boolean pointwise =
        switch (variable.type()) {
          case CONTINUOUS -> !variable.isCurve();
          case BINARY, COUNT -> true;
          case CATEGORICAL, ORDINAL -> false;
        };
    VarianceModel variance = VarianceModel.of(choices.learnt().variances(), view);
    if (pointwise && choices.arePlain() && variance.isEqual()) {
      return new DrawPlan.Pointwise(own);
    }
    Column observed = own;
    double pve = settings.pve();
    Supplier<ResidualCovariance.Source> covariance =
        curves != null
            ? curves::residuals
            : choices.banded()
                ? () -> new BandedCovariance(observed.width(), BandedCovariance.ORDER)
                : () ->
                    new DenseCovariance(
                        observed, Recipients.of(observed, observed.incomplete()), pve);
    DrawPlan.Weighable prior =
        shape.type() == MarginType.NORMAL && variable.isGrouping()
            ? new DrawPlan.Categorical(own, view.structure())
            : new DrawPlan.Latent(
                own,
                shape,
                variance,
                levels,
                per == Level.VISIT && levels.isEmpty() ? structure : null,
                curves,
                covariance,
                choices.remedies());
    return choices.compatible() ? new DrawPlan.Compatible(prior) : prior;
  }

  /** A model that is to be weighed by the response must not have it as a predictor too. */
  private Model model(boolean toBeWeighed, boolean sparse) {
    List<String> leftOut = new ArrayList<>(following);
    if (toBeWeighed) {
      leftOut.addAll(formulas.responseSide());
    }
    // A condition with one value is constant where the question applies.
    cohort
        .blanks()
        .question(variable.name())
        .ifPresent(
            question ->
                question
                    .when()
                    .forEach(
                        (name, values) -> {
                          if (values.length == 1) {
                            leftOut.add(name);
                          }
                        }));
    // Levels have no mean over a subject's visits.
    cohort.columns().stream()
        .filter(other -> per == Level.SUBJECT && other.variable().levels().size() > 2)
        .filter(other -> !isPerSubject(other.name()))
        .forEach(other -> leftOut.add(other.name()));
    return formulas.of(variable, leftOut, !toBeWeighed && per != Level.SUBJECT, !sparse);
  }

  /** What is computed from the subject's variables alone is the subject's too. */
  private boolean isPerSubject(String name) {
    return structure.isPerSubject(name)
        || formulas.derived().withParts(List.of(name)).stream()
            .allMatch(part -> formulas.derived().has(part) || structure.isPerSubject(part));
  }

  private Shape shape(boolean apartFromResponse, boolean toBeWeighed, boolean sparse) {
    MarginChooser chooser = new MarginChooser(view, own, choice, settings.margins());
    if (cohort.blanks().isCensored(variable.name())) {
      return chooser.forCensored(model(apartFromResponse, sparse));
    }
    return chooser.choose(
        model(apartFromResponse, sparse),
        formulas.keepsMeanOf(variable.name()),
        per == Level.VISIT || !levels.isEmpty() || (toBeWeighed && needsLatentToWeigh()),
        sparse);
  }

  /** Its values are too many to weigh one by one, as a factor's levels are. */
  private boolean needsLatentToWeigh() {
    return variable.isCurve() || variable.type() == VariableType.COUNT;
  }

  private Optional<String> whySparse() {
    Boolean asked = Boolean.TRUE.equals(choice.banded()) ? Boolean.FALSE : choice.sparse();
    if (asked != null || !variable.isCurve()) {
      return Optional.of(ASKED).filter(unused -> Boolean.TRUE.equals(asked));
    }
    double points = own.count() / (double) own.observed().length;
    return points
            < (Prerequisites.barePoints(own).isEmpty() ? Thresholds.SPARSE : Thresholds.PATCHY)
                * own.width()
        ? Optional.of(
            String.format(
                Locale.ROOT, "a curve has on average %.1f of its %d points", points, own.width()))
        : Optional.empty();
  }

  /**
   * Whether it, or something computed from it, is a predictor that the response can be weighed by.
   */
  private boolean canBeCompatible() {
    String name = variable.name();
    String response = formulas.response();
    return settings.choice(name).method() != Method.PMM
        && !formulas.anyConcurrent(following)
        && !formulas.responseSide().contains(name)
        && !formulas.derived().withParts(List.of(response)).contains(name)
        && !following.contains(response)
        && cohort.column(response).moments().typicalSd() > 0
        && formulas.outcome().formula().predictors().stream()
            .anyMatch(each -> each.equals(name) || following.contains(each));
  }

  /** Returns what the job says of a compatible draw, if anything. */
  private Optional<Boolean> asked() {
    return Optional.ofNullable(settings.choice(variable.name()).compatible())
        .or(() -> Optional.ofNullable(settings.compatible()));
  }

  private boolean mayBeCompatible() {
    return asked().orElse(settings.choice(variable.name()).formula() == null) && canBeCompatible();
  }

  private boolean isAskedCompatible() {
    return asked().orElse(false) && canBeCompatible();
  }

  /**
   * Returns why a linear model of the variable, given the response, could contradict the analysis.
   */
  private Optional<String> whyCompatible(Shape shape) {
    Optional<String> nonlinear = formulas.analysis().responseModel().nonlinearResponse();
    if (!mayBeCompatible()) {
      return Optional.empty();
    } else if (isAskedCompatible()) {
      return Optional.of(ASKED);
    } else if (formulas.analysis().formula().terms().stream()
        .map(term -> term.without(settings.by()).variables())
        .anyMatch(names -> names.size() > 1 && names.contains(variable.name()))) {
      return Optional.of("it is in an interaction");
    } else if (!following.isEmpty()) {
      return Optional.of(Words.list(following) + " is computed from it");
    } else if (nonlinear.isPresent()) {
      return Optional.of("it predicts " + nonlinear.get());
    } else if (shape.type() != MarginType.NORMAL || variable.type() != VariableType.CONTINUOUS) {
      return Optional.of("it is not normal");
    } else if (variable.isCurve() && !cohort.variable(formulas.response()).isCurve()) {
      return Optional.of("it is a curve that predicts a scalar");
    } else if (cohort.blanks().question(variable.name()).isPresent()) {
      return Optional.of("it applies to only some rows");
    } else if (!formulas.ofOutcome().variables().isEmpty()) {
      return Optional.of("the response's residuals showed " + formulas.ofOutcome().symptom());
    }
    return Optional.of("the response at every visit bears on it")
        .filter(unused -> structure.repeats());
  }

  private Remedies remedies(Shape shape, boolean sparse, boolean compatible) {
    return new Remedies(
        formulas.modelled(variable.name()),
        !variable.isGrouping()
            && !Double.isFinite(variable.bounds().max() - variable.bounds().min()),
        !variable.isCurve() && !variable.isGrouping() && choice.method() != Method.PMM,
        !compatible && canBeCompatible(),
        variable.isCurve() && !sparse && Arrays.stream(own.observed()).anyMatch(own::hasGap),
        variable.type() == VariableType.CONTINUOUS && shape.type() != MarginType.NORMAL,
        !settings.by().isEmpty());
  }
}
