package io.fregmice.impute.learn;

import io.fregmice.impute.plan.Learnt;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.formula.Term;
import io.fregmice.model.term.Bend;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What an examined model might lack, and the choice of the one that its residuals show best. */
final class Candidates {
  /** Only so many, the most promising, are tested in full. All count in the correction. */
  private static final int TESTED = 10;

  private static final int MOST_COLUMNS = 24;

  /** A variance is worth a model if the SD that it gives varies by this share of its mean. */
  private static final double LEAST_VARIATION = 0.05;

  /** An auxiliary variable comes in at a level at which so many idle ones would. */
  private static final double IDLE_ADMITTED = 0.3;

  /** None comes in once there are fewer spare rows than this for each that has. */
  private static final int ROWS_PER_AUXILIARY = 8;

  private final Examination examined;
  private final Formula formula;
  private final Features features;
  private final Learnt learnt;

  /** The predictors that can take part, with those that are left out for now. */
  private final List<String> variables;

  private final Map<String, List<double[]>> straight = new HashMap<>();

  private record Candidate<T>(T change, Supplier<List<double[]>> columns) {}

  Candidates(Examination examined, Learnt learnt) {
    this.examined = examined;
    this.learnt = learnt;
    features = examined.features();
    formula = examined.layout().model().formula();
    variables =
        Stream.concat(formula.predictors().stream(), learnt.leftOut().stream())
            .filter(
                name ->
                    !formula.is(Call.Kind.CONCURRENT, name) && !formula.is(Call.Kind.OFFSET, name))
            .toList();
  }

  private List<double[]> straight(String name) {
    return straight.computeIfAbsent(name, unused -> examined.here(features.straight(name)));
  }

  /**
   * Returns the auxiliary variables that should come in, by forward selection. It uses the tests
   * up.
   */
  List<String> auxiliaries() {
    List<String> admitted = new ArrayList<>();
    List<Candidate<String>> left =
        new ArrayList<>(
            learnt.leftOut().stream()
                .map(name -> new Candidate<>(name, () -> straight(name)))
                .toList());
    while (examined.tests().stream()
        .allMatch(tests -> tests.spare() > ROWS_PER_AUXILIARY * (admitted.size() + 1))) {
      Optional<String> next = best(left, examined.tests(), IDLE_ADMITTED, 0);
      if (next.isEmpty()) {
        break;
      }
      admitted.add(next.get());
      left.removeIf(candidate -> candidate.change.equals(next.get()));
      examined.tests().forEach(tests -> tests.add(straight(next.get())));
    }
    return admitted;
  }

  /**
   * Returns the bend or product that shows best, if any does at this level.
   *
   * @param acting the variables whose effects may differ according to others
   */
  Optional<Learnt> term(List<String> acting, double level) {
    List<Candidate<Learnt>> all = new ArrayList<>();
    for (int a = 0; a < variables.size(); a++) {
      String name = variables.get(a);
      addBends(name, acting, all);
      for (String other : variables.subList(0, a)) {
        Term product = Term.of(other, name);
        if ((acting.contains(name) || acting.contains(other))
            && canMultiply(other, name)
            && !formula.has(product)
            && learnt.products().stream().noneMatch(product::sameAs)) {
          all.add(
              new Candidate<>(Learnt.of(product), () -> products(straight(other), straight(name))));
        }
      }
    }
    return best(all, examined.tests(), level, 0);
  }

  /** A variable that is known to bend may bend differently in the analysis's groups. */
  private void addBends(String name, List<String> acting, List<Candidate<Learnt>> all) {
    if (features.bent(name).isEmpty() || Learnt.isSmoothed(name, formula)) {
      return;
    }
    Bend bend = new Bend(name, List.of());
    if (!learnt.bends().contains(bend)) {
      all.add(new Candidate<>(Learnt.of(bend), () -> examined.here(features.bent(name))));
      return;
    }
    for (String by : variables) {
      Bend own = new Bend(name, List.of(by));
      Term product = Term.of(by, name);
      if (acting.contains(by)
          && features.data.variable(by).isGrouping()
          && straight(by).size() < 4
          && !learnt.bends().contains(own)) {
        all.add(
            new Candidate<>(
                formula.has(product) ? Learnt.of(own) : Learnt.of(own).and(Learnt.of(product)),
                () -> products(examined.here(features.bent(name)), straight(by))));
      }
    }
  }

  private boolean canMultiply(String one, String other) {
    return !(isFunction(one) && isFunction(other))
        && Collections.disjoint(formula.sources(List.of(one)), formula.sources(List.of(other)))
        && straight(one).size() * straight(other).size() <= MOST_COLUMNS;
  }

  private boolean isFunction(String name) {
    return features.data.variable(name).isCurve() || formula.is(Call.Kind.SMOOTH, name);
  }

  private static List<double[]> products(List<double[]> left, List<double[]> right) {
    List<double[]> products = new ArrayList<>();
    left.forEach(one -> right.forEach(other -> products.add(Matrices.product(one, other))));
    return products;
  }

  /** Returns the predictor on which the variance depends most, if it does on any at this level. */
  Optional<Learnt> variance(Predicate<String> allowed, double level) {
    return examined.sizes().length == 0
        ? Optional.empty()
        : best(
            variables.stream()
                .filter(name -> allowed.test(name) && !learnt.variances().contains(name))
                .map(
                    name ->
                        new Candidate<>(
                            Learnt.ofVariance(name), () -> examined.here(features.bowed(name))))
                .toList(),
            List.of(examined.ofVariance(learnt.variances())),
            level,
            LEAST_VARIATION * LEAST_VARIATION);
  }

  /**
   * Returns, of those that pass a test with Bonferroni's correction, the one that explains most.
   */
  private static <T> Optional<T> best(
      List<Candidate<T>> candidates, List<ScoreTests> all, double level, double leastGain) {
    Optional<T> best = Optional.empty();
    double most = leastGain;
    for (ScoreTests tests : all) {
      int[] order =
          Ordering.descending(
              candidates.stream()
                  .mapToDouble(candidate -> tests.promise(candidate.columns.get()))
                  .toArray());
      for (int c : Arrays.copyOf(order, Math.min(TESTED, order.length))) {
        ScoreTests.Result result = tests.test(candidates.get(c).columns.get());
        if (result.pValue() * candidates.size() * all.size() < level && result.gain() > most) {
          best = Optional.of(candidates.get(c).change);
          most = result.gain();
        }
      }
    }
    return best;
  }
}
