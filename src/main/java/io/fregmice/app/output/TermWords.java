package io.fregmice.app.output;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.fregmice.app.job.VariableChoice;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.infer.TermResult;
import io.fregmice.message.Words;
import io.fregmice.model.formula.DesignColumn;
import io.fregmice.model.formula.Term;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.TermBlock;
import java.util.List;

/** Names a model's terms and grid points by the job's labels and units. */
record TermWords(CohortResults results) {
  private VariableChoice.Labels labels(String name) {
    return results.job().variable(name).labels();
  }

  private String label(String name) {
    return labels(name).label().isEmpty() ? name : labels(name).label();
  }

  private TermBlock block(TermResult term) {
    return results.layout().blocks().stream()
        .filter(block -> block.name().equals(term.term().name()))
        .findFirst()
        .orElseThrow();
  }

  /**
   * Returns a term's name, such as "Sex F × Age". Without labels it is R's own, as in the tables.
   */
  String name(TermResult term) {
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
            : (Words.rounded(results.layout().origins().centers().getOrDefault(name, 0.0))
                    + " "
                    + labels(name).unit())
                .strip());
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
            ? "the chance of that level"
            : response.isGrouping() && response.type() == VariableType.BINARY
                ? "the chance that "
                    + label(response.name())
                    + " is "
                    + response.label(response.outcome(true))
                : label(response.name());
  }

  /** Returns a stretch of a curve's grid, such as "from 8 to 13 Hz". */
  String stretch(TermResult term, TermResult.Stretch stretch) {
    VariableChoice.Labels axis = labels(requireNonNull(term.term().t()).name());
    String ends = Answer.ends(stretch);
    boolean point = stretch.from() == stretch.to();
    return !axis.tUnit().isEmpty()
        ? (point ? "at " : "from ") + ends + " " + axis.tUnit()
        : "at "
            + (axis.tLabel().isEmpty() ? (point ? "grid point" : "grid points") : axis.tLabel())
            + " "
            + ends;
  }
}
