package io.fregmice.impute.plan;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.formula.Term;
import io.fregmice.model.term.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A cohort and its analysis, with what the imputation must know of the design. Without the weights
 * it would pull every group toward the oversampled one (Reiter, Raghunathan and Kinney 2006).
 * Without the subset it would pull that toward the other rows.
 *
 * @param names those of the predictors that were added
 */
public record DesignPredictors(Cohort cohort, Model analysis, List<String> names) {
  /** A subset has effects of its own if it, and the rest, have so many rows for each term. */
  private static final int ROWS_PER_TERM = 10;

  private static final String WEIGHT = "log.weight";
  private static final String SUBSET = "in.subset";

  /** Returns what a predictor of this name is, if it is one that a design adds. */
  public static Optional<String> inWords(String name) {
    return name.startsWith(WEIGHT)
        ? Optional.of("the logarithm of the sampling weight")
        : Optional.of("membership of the analysed subset")
            .filter(unused -> name.startsWith(SUBSET));
  }

  public static DesignPredictors of(Cohort cohort, Model analysis) {
    Structure structure = cohort.structure();
    DesignPredictors all = new DesignPredictors(cohort, analysis, List.of());
    double[] weights = structure.weights();
    double least = Arrays.stream(weights).filter(weight -> weight > 0).min().orElse(1);
    // Rounded, so that the weights' unit cannot reach a digit of the draws.
    all =
        all.with(
            WEIGHT,
            VariableType.CONTINUOUS,
            Arrays.stream(weights)
                .map(weight -> (float) Math.log(Math.max(weight, least) / least))
                .toArray(),
            List.of());
    if (structure.subset().isEmpty()) {
      return all;
    }
    double[] inside = Tabulate.values(cohort.size(), row -> structure.isAnalysed(row) ? 1 : 0);
    Formula formula = analysis.formula();
    List<Term> own =
        formula.terms().stream()
            .filter(
                term ->
                    term.variables().stream()
                        .noneMatch(
                            name ->
                                formula.is(Call.Kind.OFFSET, name)
                                    || isFixedBy(inside, cohort.column(name))))
            .toList();
    double fewer = Math.min(Matrices.sum(inside), inside.length - Matrices.sum(inside));
    return all.with(
        SUBSET,
        VariableType.BINARY,
        inside,
        fewer >= ROWS_PER_TERM * (own.size() + 1) ? own : List.of());
  }

  /** Whether a variable has one value within the subset, or one outside it. */
  private static boolean isFixedBy(double[] inside, Column column) {
    return Stream.of(0, 1)
        .anyMatch(
            side -> column.agreesIn(Tabulate.where(inside.length, row -> inside[row] == side)));
  }

  /** Adds a predictor, and its products with some terms, unless it is constant. */
  private DesignPredictors with(
      String wanted, VariableType type, double[] values, List<Term> multiplied) {
    if (Arrays.stream(values).allMatch(value -> value == values[0])) {
      return this;
    }
    String name =
        Stream.iterate(wanted, taken -> taken + "_")
            .filter(each -> !cohort.names().contains(each))
            .findFirst()
            .orElseThrow();
    Formula formula = analysis.formula();
    List<Term> terms = new ArrayList<>(formula.terms());
    Stream.concat(Stream.of(Term.of()), multiplied.stream())
        .forEach(
            term ->
                terms.add(
                    new Term(Stream.concat(term.variables().stream(), Stream.of(name)).toList())));
    return new DesignPredictors(
        cohort.with(Column.of(Variable.scalar(name, type), values)),
        analysis.with(
            new Formula(
                formula.response(), formula.intercept(), terms, formula.calls(), formula.random())),
        Stream.concat(names.stream(), Stream.of(name)).toList());
  }
}
