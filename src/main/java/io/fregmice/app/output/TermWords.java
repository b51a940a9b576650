package io.fregmice.app.output;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.fregmice.app.job.VariableChoice;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.infer.ContrastResult;
import io.fregmice.infer.JointTest;
import io.fregmice.infer.MarginalContrast;
import io.fregmice.infer.TermResult;
import io.fregmice.message.Words;
import io.fregmice.model.formula.DesignColumn;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.formula.Term;
import io.fregmice.model.response.Link;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.TermBlock;
import java.util.List;

/** Names a model's terms and grid points by the job's labels and units. */
public record TermWords(CohortResults results) {
  private VariableChoice.Labels labels(String name) {
    return results.job().variable(name).labels();
  }

  /** Returns a variable's label, or else its name. */
  public String label(String name) {
    return labels(name).label().isEmpty() ? name : labels(name).label();
  }

  /** Returns a value of a variable, with any unit. */
  public String withUnit(String value, String name) {
    return (value + " " + labels(name).unit()).strip();
  }

  /**
   * Returns a term's name, such as "Sex F × Age". Without labels it is R's own, as in the tables.
   */
  public String name(TermResult term) {
    TermBlock block = block(term);
    List<DesignColumn.Part> parts = block.product().parts();
    return !block.name().equals(block.product().name())
            || parts.stream().allMatch(part -> labels(part.variable().name()).label().isEmpty())
        ? block.name()
        : parts.stream()
            .map(
                part ->
                    label(part.variable().name())
                        + (part.level() == DesignColumn.Part.NUMERIC
                            ? ""
                            : " " + part.variable().levels().get(part.level())))
            .collect(joining(" × "));
  }

  /** Returns the label of a coefficient that has this name, or else of a variable. */
  public String ofTermOrVariable(String name) {
    return results.methods().stream()
        .limit(1)
        .flatMap(fitted -> fitted.terms().stream())
        .filter(term -> term.term().name().equals(name))
        .map(this::name)
        .findFirst()
        .orElseGet(() -> label(name));
  }

  /** Returns a group such as {@code sex=F, mdd=1} with the label of each variable that has one. */
  public String group(String keys) {
    String labelled = ", " + keys;
    for (String name : results.cohort().names()) {
      labelled =
          label(name).equals(name)
              ? labelled
              : labelled.replace(", " + name + "=", ", " + label(name) + " = ");
    }
    return labelled.substring(2);
  }

  /** Returns a term of the formula, such as "Sex × Age". Without labels it is R's own. */
  public String name(Term term) {
    return term.variables().stream().allMatch(name -> label(name).equals(name))
        ? results.layout().model().formula().label(term)
        : term.variables().stream().map(this::label).collect(joining(" × "));
  }

  /** A test that the job did not name is that of a term of the formula. */
  public String name(JointTest.Result test) {
    Formula formula = results.layout().model().formula();
    return formula.terms().stream()
        .filter(term -> formula.label(term).equals(test.name()))
        .map(this::name)
        .findFirst()
        .orElse(test.name());
  }

  /** Returns a mean or a comparison, with its groups by their labels. */
  public String name(MarginalContrast.Series series) {
    return series.title(group(series.by()));
  }

  /** Returns the label of what a contrast sets, with any unit. */
  String setting(ContrastResult contrast) {
    String unit = labels(contrast.variable()).unit();
    return label(contrast.variable()) + (unit.isEmpty() ? "" : " (" + unit + ")");
  }

  /** Returns a number on the scale of the response, with any unit. */
  String ofResponse(double value) {
    return withUnit(Words.rounded(value), results.layout().response().name());
  }

  /** Returns a scalar coefficient, with the units of a plain slope or difference. */
  String size(TermResult term) {
    double value = term.values()[0].estimate();
    return (results.layout().link() == Link.IDENTITY ? ofResponse(value) : Words.rounded(value))
        + perUnit(term);
  }

  /** Returns a scalar coefficient as a kind of ratio, such as "an odds ratio of 2 (1.1 to 3.6)". */
  String ratio(String kind, TermResult term) {
    double log = term.values()[0].estimate();
    double half = results.intervals().halfWidth(term.values()[0]);
    return ("aeiou".indexOf(kind.charAt(0)) < 0 ? "a " : "an ")
        + kind
        + " ratio of "
        + Words.rounded(Math.exp(log))
        + " ("
        + Words.rounded(Math.exp(log - half))
        + " to "
        + Words.rounded(Math.exp(log + half))
        + ")"
        + perUnit(term);
  }

  private String perUnit(TermResult term) {
    List<String> own = block(term).term().variables();
    String unit = own.size() == 1 ? labels(own.get(0)).unit() : "";
    return unit.isEmpty() || results.cohort().variable(own.get(0)).isFactor()
        ? ""
        : " per unit of " + label(own.get(0)) + " (" + unit + ")";
  }

  /** Returns what a contrast compares. */
  String mean() {
    Layout layout = results.layout();
    return layout.responseModel().hasBaseline()
        ? "the chance of no event"
        : layout.responseModel().ofLevels().isPresent()
            ? label(layout.response().name())
            : response();
  }

  private TermBlock block(TermResult term) {
    return results.layout().blocks().stream()
        .filter(block -> block.name().equals(term.term().name()))
        .findFirst()
        .orElseThrow();
  }

  /**
   * Returns for whom a term holds that is part of an interaction, after a comma; else empty text.
   */
  String forWhom(TermResult term) {
    List<String> own = block(term).term().variables();
    List<String> others =
        results.layout().model().formula().terms().stream()
            .map(Term::variables)
            .filter(wider -> wider.containsAll(own))
            .flatMap(List::stream)
            .filter(name -> !own.contains(name))
            .distinct()
            .map(this::atReference)
            .toList();
    return others.isEmpty() ? "" : ", where " + String.join(" and ", others);
  }

  private String atReference(String name) {
    Variable variable = results.cohort().variable(name);
    return label(name)
        + " is "
        + (variable.isFactor()
            ? variable.levels().get(0)
            : withUnit(
                Words.rounded(results.layout().origins().centers().getOrDefault(name, 0.0)), name));
  }

  boolean isInteraction(TermResult term) {
    return block(term).term().variables().size() > 1;
  }

  /** Returns what a positive coefficient raises. */
  String response() {
    Layout layout = results.layout();
    Variable response = layout.response();
    return layout.responseModel().hasBaseline()
        ? "the hazard"
        : layout.responseModel().ofLevels().isPresent() && response.type() != VariableType.ORDINAL
            ? "the odds of that level"
            : response.isGrouping() && response.type() == VariableType.BINARY
                ? "the chance that "
                    + label(response.name())
                    + " is "
                    + response.label(response.outcome(true))
                : label(response.name());
  }

  /** Returns the unit of the grid on which the coefficient functions lie, if they share one. */
  public String gridUnit() {
    List<String> units =
        results.layout().coefficients().stream()
            .filter(term -> term.t() != null && term.s() == null)
            .map(term -> labels(requireNonNull(term.t()).name()).tUnit())
            .distinct()
            .toList();
    return units.size() == 1 ? units.get(0) : "";
  }

  /** Returns a stretch of a curve's grid, such as "from 8 to 13 Hz". */
  String stretch(Variable curve, TermResult.Stretch stretch) {
    VariableChoice.Labels axis = labels(curve.name());
    String ends = Answer.ends(stretch);
    boolean point = stretch.from() == stretch.to();
    return axis.tUnit().isEmpty() && !axis.tLabel().isEmpty()
        ? "at " + axis.tLabel() + " " + ends
        : (point ? "at " : "from ")
            + ends
            + " "
            + (axis.tUnit().isEmpty() ? "on the grid" : axis.tUnit());
  }
}
