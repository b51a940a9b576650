package io.fregmice.impute.plan;

import static java.util.stream.Collectors.joining;

import io.fregmice.message.Words;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.formula.Term;
import io.fregmice.model.term.Bend;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * What the data showed that one imputation model needs, or can do without.
 *
 * @param variances the predictors on which the residual variance depends
 * @param leftOut the auxiliary variables that predict nothing, where columns are many
 * @param slopeOnVisit whether subjects change at rates of their own
 */
@SuppressWarnings("serial") // The lists are serializable.
public record Learnt(
    List<Bend> bends,
    List<Term> products,
    List<String> variances,
    List<String> leftOut,
    boolean slopeOnVisit)
    implements Serializable {
  public static final Learnt SLOPE_ON_VISIT =
      new Learnt(List.of(), List.of(), List.of(), List.of(), true);

  public static final Learnt NOTHING = new Learnt(List.of(), List.of(), List.of(), List.of());

  private Learnt(
      List<Bend> bends, List<Term> products, List<String> variances, List<String> leftOut) {
    this(bends, products, variances, leftOut, false);
  }

  public static Learnt of(Bend bend) {
    return new Learnt(List.of(bend), List.of(), List.of(), List.of());
  }

  public static Learnt of(Term product) {
    return new Learnt(List.of(), List.of(product), List.of(), List.of());
  }

  public static Learnt ofVariance(String predictor) {
    return new Learnt(List.of(), List.of(), List.of(predictor), List.of());
  }

  public static Learnt without(List<String> auxiliaries) {
    return new Learnt(List.of(), List.of(), List.of(), auxiliaries);
  }

  /** Returns both. Any variable that the other names is no longer left out. */
  public Learnt and(Learnt other) {
    return new Learnt(
            joined(bends, other.bends),
            joined(products, other.products),
            joined(variances, other.variances),
            leftOut,
            slopeOnVisit || other.slopeOnVisit)
        .admitting(other.variables());
  }

  private static <T> List<T> joined(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  public Learnt admitting(Collection<String> names) {
    return new Learnt(
        bends,
        products,
        variances,
        leftOut.stream().filter(name -> !names.contains(name)).toList(),
        slopeOnVisit);
  }

  /** Returns the variables of its bends, products and variances. */
  public List<String> variables() {
    return Stream.of(
            bends.stream().map(Bend::variables),
            products.stream().map(Term::variables),
            Stream.of(variances))
        .flatMap(lists -> lists)
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  /**
   * Returns what applies to a model with these terms: it has the variables, and no smooth of them
   * yet.
   */
  Learnt within(Formula formula) {
    List<String> predictors = formula.predictors();
    return new Learnt(
        bends.stream()
            .filter(
                bend ->
                    predictors.containsAll(bend.variables())
                        && !(bend.by().isEmpty() && isSmoothed(bend.variable(), formula)))
            .toList(),
        products.stream().filter(term -> predictors.containsAll(term.variables())).toList(),
        variances.stream().filter(predictors::contains).toList(),
        leftOut,
        slopeOnVisit);
  }

  /** Whether a formula has a smooth of a variable, or the variable is one. */
  public static boolean isSmoothed(String variable, Formula formula) {
    return formula.predictors().stream()
        .anyMatch(
            name ->
                formula.is(Call.Kind.SMOOTH, name)
                    && (name.equals(variable)
                        || formula
                            .sources(List.of(name))
                            .equals(formula.sources(List.of(variable)))));
  }

  Learnt withEqualVariances() {
    return new Learnt(bends, products, List.of(), leftOut, slopeOnVisit);
  }

  /** Returns a phrase for each kind of change, with its cause. Each follows "it was". */
  public List<String> reasons() {
    return reasons(UnaryOperator.identity(), ":");
  }

  /** The same for a manuscript, given each variable's label. */
  public List<String> reasons(UnaryOperator<String> label) {
    return reasons(label, " × ");
  }

  private List<String> reasons(UnaryOperator<String> label, String times) {
    UnaryOperator<List<String>> labels = names -> names.stream().map(label).toList();
    List<String> reasons = new ArrayList<>();
    if (!bends.isEmpty()) {
      reasons.add(
          "given a smooth function of "
              + Words.list(bends.stream().map(bend -> label(bend, label)).toList())
              + ", because its residuals showed a bend");
    }
    if (!products.isEmpty()) {
      reasons.add(
          "given the interaction "
              + Words.list(
                  products.stream()
                      .map(term -> String.join(times, labels.apply(term.variables())))
                      .toList())
              + ", because its residuals showed that one variable's effect depends on the other");
    }
    if (!variances.isEmpty()) {
      reasons.add(
          "given a variance that depends on "
              + Words.list(labels.apply(variances))
              + ", because the spread of its residuals did");
    }
    if (slopeOnVisit) {
      reasons.add(
          "given a random slope on the visit, because subjects changed at rates of their own");
    }
    if (!leftOut.isEmpty()) {
      reasons.add(
          "modelled without "
              + Words.list(labels.apply(leftOut))
              + ", because subjects were few for so many auxiliary variables, and these predicted"
              + " nothing");
    }
    return reasons;
  }

  private static String label(Bend bend, UnaryOperator<String> label) {
    return label.apply(bend.variable())
        + (bend.by().isEmpty() ? "" : " by " + Words.list(bend.by().stream().map(label).toList()));
  }

  /** Returns what the residuals showed, for a model that was not changed. */
  public String symptom() {
    return Stream.of(
            bends.stream().map(bend -> "a bend in " + label(bend, UnaryOperator.identity())),
            products.stream()
                .map(term -> "an interaction of " + String.join(" and ", term.variables())),
            variances.stream().map(name -> "a variance that depends on " + name),
            Stream.of("that subjects change at rates of their own").filter(unused -> slopeOnVisit))
        .flatMap(phrases -> phrases)
        .collect(joining(", and "));
  }
}
