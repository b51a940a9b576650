package io.fregmice.impute.learn;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Level;
import io.fregmice.cohort.Structure;
import io.fregmice.impute.draw.SubjectView;
import io.fregmice.impute.plan.Formulas;
import io.fregmice.impute.plan.Group;
import io.fregmice.impute.plan.Learnt;
import io.fregmice.impute.plan.Recipes;
import io.fregmice.impute.plan.Target;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.message.Automation;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.model.formula.Formula;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Adds to one group's imputation models what their residuals clearly show. It looks at one {@link
 * Pilot}.
 */
public final class Learner {

  /** The chance that a model that is right gains a term; and as much again, a variance. */
  private static final double LEVEL = 0.025;

  /**
   * The same for a message about a model that is left alone, which should seldom be a false alarm.
   */
  private static final double ALARM_LEVEL = 0.002;

  private static final int MOST_TERMS = 12;
  private static final int MOST_VARIANCES = 4;

  /** A model takes another term while it has this many spare rows, and as many as columns. */
  private static final int SPARE_ROWS = 15;

  private final Recipes recipes;
  private final Group group;
  private final Features ofRows;

  private final Events doubts;
  private Formulas formulas;

  /** Searches a group, and refuses it if it cannot be planned. */
  public static Lessons of(Recipes recipes, Formulas stated) {
    Cohort cohort = recipes.cohort();
    Automation automation = stated.settings().learn();
    Events doubts = new Events();
    if (automation == Automation.IGNORE
        || cohort.completeCases(cohort.names()).length == cohort.size()) {
      return new Lessons(Map.of(), doubts);
    }
    boolean fitted = cohort.columns().stream().allMatch(column -> column.observed().length > 0);
    Formulas formulas =
        automation == Automation.ACT && fitted ? Crowding.thinned(cohort, stated) : stated;
    Pilot pilot = Pilot.of(recipes, formulas);
    List<String> tooLong = pilot.longDenseCurves();
    if (!tooLong.isEmpty()) {
      formulas = formulas.banding(tooLong);
      pilot = Pilot.of(new Recipes(recipes.label(), Ordering.all(cohort.size()), cohort), formulas);
    }
    Events events = doubts.in("impute", recipes.label());
    try {
      Learner learner = new Learner(pilot, formulas, events);
      learner.search();
      return new Lessons(learner.formulas.lessons(), doubts);
    } catch (InputException failure) {
      automation.record(
          events,
          EventCode.SEARCH_SKIPPED,
          "The imputation models were not searched for bends, interactions or unequal variances,"
              + " since a trial run failed ("
              + failure.problem()
              + "). State any that you expect in impute.models.");
      return new Lessons(Map.of(), doubts);
    }
  }

  private Learner(Pilot pilot, Formulas formulas, Events doubts) {
    recipes = pilot.recipes();
    group = pilot.group();
    this.formulas = formulas;
    this.doubts = doubts;
    ofRows = new Features(pilot.run());
  }

  /** The response goes first, since what it shows makes its predictors' draws compatible. */
  private void search() {

    // The residuals of a censored variable lack a tail, which would show as bends and variances.
    if (group.targets().stream().anyMatch(this::mayBeCompatible)
        && !group.cohort().blanks().isCensored(formulas.response())) {
      search(
          Formulas.OUTCOME,
          formulas.response(),
          () -> Examination.ofOutcome(formulas.outcome(), group.cohort(), ofRows));
    }
    // A variable's last target has most of its gaps.
    Map<String, Target> targets = new LinkedHashMap<>();
    group.targets().stream()
        .filter(
            target ->
                target.constant().length < target.observed().width()
                    && !target.choices().censored())
        .forEach(target -> targets.put(target.variable().name(), target));
    // Most plans will not change, so they are made together beforehand.
    recipes.forEach(
        List.copyOf(targets.values()),
        target -> recipes.of(formulas, target.variable().name(), target.following().names()));
    targets.forEach(
        (name, target) ->
            search(
                name,
                name,
                () ->
                    Examination.of(
                        recipes.of(formulas, name, target.following().names()),
                        target.choices().per() == Level.SUBJECT
                            ? new Features(new SubjectView(target.structure()).of(ofRows.data))
                            : ofRows)));
  }

  private boolean mayBeCompatible(Target target) {
    return target.choices().compatible()
        || (target.choices().remedies().canBeCompatible()
            && !Boolean.FALSE.equals(formulas.settings().compatible()));
  }

  /**
   * Examines a model anew after each change, since its transformation or its kind of draw may
   * follow.
   */
  private void search(String key, String variable, Supplier<Examination> examine) {
    Formula analysis = formulas.analysis().formula();
    List<String> acting =
        Stream.concat(
                analysis.variables().stream(), analysis.sources(analysis.variables()).stream())
            .toList();
    boolean free =
        formulas.settings().learn() == Automation.ACT
            && (key.equals(Formulas.OUTCOME) || !formulas.isStated(key));
    Examination examined = examine.get();
    List<String> admitted = new Candidates(examined, formulas.learnt(key)).auxiliaries();
    if (!admitted.isEmpty()) {
      formulas = formulas.with(key, formulas.learnt(key).admitting(admitted));
      examined = examine.get();
    }
    for (int terms = 0; ; terms++) {
      boolean canGrow = free && terms < MOST_TERMS && hasRoom(examined);
      Optional<Learnt> term =
          new Candidates(examined, formulas.learnt(key))
              .term(acting, canGrow ? LEVEL : ALARM_LEVEL);
      if (term.isEmpty()) {
        break;
      } else if (!canGrow) {
        doubt(variable, term.get(), free);
        return;
      }
      formulas = formulas.with(key, formulas.learnt(key).and(term.get()));
      examined = examine.get();
    }
    if (showsSlopes(key, variable, examined)) {
      if (formulas.settings().learn() != Automation.ACT) {
        doubt(variable, Learnt.SLOPE_ON_VISIT, false);
        return;
      }
      formulas = formulas.with(key, formulas.learnt(key).and(Learnt.SLOPE_ON_VISIT));
      examined = examine.get();
    }
    for (int variances = 0; variances < MOST_VARIANCES && hasRoom(examined); variances++) {
      Optional<Learnt> variance =
          new Candidates(examined, formulas.learnt(key))
              .variance(name -> canScale(key, name), free ? LEVEL : ALARM_LEVEL);
      if (variance.isEmpty() || !free) {
        variance.ifPresent(shown -> doubt(variable, shown, false));
        return;
      }
      formulas = formulas.with(key, formulas.learnt(key).and(variance.get()));
    }
  }

  private boolean showsSlopes(String key, String variable, Examination examined) {
    Structure structure = examined.features().data.structure();
    boolean stated =
        variable.equals(formulas.response())
            && formulas.analysis().formula().random().stream()
                .anyMatch(
                    term ->
                        structure.level(term.level()).sameAs(structure.ofSubjects())
                            && term.slopes().stream()
                                .anyMatch(
                                    slope ->
                                        slope.variables().size() == 1
                                            && isVisit(
                                                group.cohort().column(slope.variables().get(0)))));
    boolean latent =
        key.equals(Formulas.OUTCOME)
            ? examined.layout().responseModel().hasResiduals()
            : group.targets().stream()
                .anyMatch(
                    target ->
                        target.variable().name().equals(key)
                            && target.recipe().plan().latent().isPresent());
    return structure.visits().isPresent()
        && latent
        && !stated
        && SlopeTest.pValue(
                examined.tests().get(0).residuals(), structure.select(examined.rowIds()))
            < LEVEL;
  }

  /**
   * The outcome is examined with its random slopes still in its residuals, which spread within
   * subjects.
   */
  private boolean canScale(String key, String predictor) {
    return !key.equals(Formulas.OUTCOME)
        || group.cohort().structure().isPerSubject(predictor)
        || !(formulas.learnt(key).slopeOnVisit()
            || formulas.analysis().formula().random().stream()
                .anyMatch(term -> !term.slopes().isEmpty()));
  }

  private boolean isVisit(Column column) {
    return Arrays.equals(
        Matrices.column(column.rows(), 0),
        group.cohort().structure().visits().orElse(new double[0]));
  }

  private static boolean hasRoom(Examination examined) {
    return examined.tests().stream()
        .allMatch(
            tests ->
                tests.spare()
                    >= Math.max(SPARE_ROWS, examined.layout().unpenalisedColumns().length));
  }

  private void doubt(String variable, Learnt shown, boolean full) {
    Automation automation = formulas.settings().learn();
    String key = "impute.models." + formulas.modelled(variable) + ".formula";
    automation.record(
        doubts.about(variable),
        EventCode.SHAPE_IGNORED,
        "The residuals of "
            + variable
            + " show "
            + shown.symptom()
            + ", which its imputation model lacks, so estimates may be biased or intervals too"
            + " narrow. "
            + (automation != Automation.ACT
                ? "Remove impute.learn to allow for it."
                : full
                    ? "The model has no room for more terms; name fewer auxiliary variables, or"
                        + " state its terms in "
                        + key
                        + "."
                    : "Remove "
                        + key
                        + " so that the model can learn it"
                        + (shown.variances().isEmpty() ? ", or add the term there." : ".")));
  }
}
