package io.fregmice.impute.learn;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.impute.chain.Chain;
import io.fregmice.impute.chain.Route;
import io.fregmice.impute.draw.Thresholds;
import io.fregmice.impute.plan.Formulas;
import io.fregmice.impute.plan.Group;
import io.fregmice.impute.plan.Learnt;
import io.fregmice.impute.plan.Recipes;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A short chain that fills the gaps, so that models can be examined. It has a seed of its own, so
 * it depends on the data alone. A large cohort is sampled, and wide models keep their best
 * predictors.
 *
 * @param recipes those of the rows that it took
 */
record Pilot(Recipes recipes, Group group) {
  private static final int ITERATIONS = 2;
  private static final int MOST_PREDICTORS = 12;

  /** A larger cohort gives a sample of its subjects, of at least about the fewest rows. */
  private static final int MOST_ROWS = 20_000;

  private static final int MOST_VALUES = 4_000_000;
  private static final int FEWEST_ROWS = 1_000;

  /** Plans it, and refuses a group that cannot be imputed. */
  static Pilot of(Recipes whole, Formulas formulas) {
    Cohort cohort = whole.cohort();
    double share =
        Math.max(
            (double) FEWEST_ROWS / cohort.size(),
            Math.min((double) MOST_ROWS / cohort.size(), (double) MOST_VALUES / cohort.cells()));
    Randomness random = new Seed(0).start();
    int[] rows =
        share >= 0.5
            ? new int[0]
            : Arrays.stream(cohort.structure().bySubject())
                .filter(own -> random.uniform() < share)
                .flatMapToInt(Arrays::stream)
                .sorted()
                .toArray();
    try {
      return planned(
          rows.length < FEWEST_ROWS / 2 ? whole : new Recipes(whole.label(), rows, cohort),
          formulas);
    } catch (InputException tooRareInTheSample) {
      return planned(whole, formulas);
    }
  }

  private static Pilot planned(Recipes recipes, Formulas formulas) {
    return new Pilot(
        recipes, Group.of(recipes, narrowed(recipes.cohort(), formulas)).withAtMost(ITERATIONS));
  }

  /** Leaves each model the variables that are most correlated with its own, and the response. */
  private static Formulas narrowed(Cohort cohort, Formulas formulas) {
    if (cohort.columns().size() <= MOST_PREDICTORS + 1
        || cohort.columns().stream().anyMatch(column -> column.observed().length == 0)) {
      return formulas;
    }
    Features features = new Features(cohort.meanFilled());
    Formulas narrowed = formulas;
    for (Column column : cohort.columns()) {
      String name = column.name();
      boolean response = name.equals(formulas.response());
      if (response || column.incomplete().length > 0) {
        List<String> out = formulas.learnt(response ? Formulas.OUTCOME : name).leftOut();
        List<String> others =
            cohort.names().stream()
                .filter(
                    other ->
                        !other.equals(name)
                            && !other.equals(formulas.response())
                            && !out.contains(other))
                .toList();
        int[] order =
            Ordering.descending(
                others.stream().mapToDouble(other -> features.association(name, other)).toArray());
        Learnt without =
            Learnt.without(
                Stream.concat(
                        out.stream(),
                        Arrays.stream(order).skip(MOST_PREDICTORS).mapToObj(others::get))
                    .toList());
        narrowed = formulas.isStated(name) ? narrowed : narrowed.with(name, without);
        narrowed = response ? narrowed.with(Formulas.OUTCOME, without) : narrowed;
      }
    }
    return narrowed;
  }

  /**
   * Returns the curves whose dense covariance, which the job asks for, the planning process may
   * have no room for.
   */
  List<String> longDenseCurves() {
    return group.targets().stream()
        .filter(
            target ->
                target.observed().width() > Thresholds.LONGEST_DENSE
                    && !target.choices().banded()
                    && !target.choices().sparse())
        .map(target -> target.variable().name())
        .toList();
  }

  Cohort run() {
    Seed seed = new Seed(0);
    return new Chain(group, Route.PLAIN, false, List.of(), seed).run(seed.start(), new Events());
  }
}
