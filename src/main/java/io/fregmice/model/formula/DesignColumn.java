package io.fregmice.model.formula;

import static java.util.stream.Collectors.joining;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.linear.Ordering;
import io.fregmice.message.Limits;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** A product of parts, of which a block of the design is made. The intercept has none. */
public record DesignColumn(List<Part> parts) implements Serializable {
  public static final String INTERCEPT = "(Intercept)";

  /** A numeric variable, or the indicator of one level of a factor. */
  public record Part(Variable variable, int level) implements Serializable {
    /** The level of a numeric variable. */
    public static final int NUMERIC = -1;

    /** Returns the part's value. A binary factor's may be a proportion. */
    public double at(double value, double origin) {
      if (level == NUMERIC) {
        return value - origin;
      }
      if (variable.type() == VariableType.BINARY) {
        return level == 1 ? value : 1 - value;
      }
      return value == level ? 1 : 0;
    }

    String name() {
      return (variable.call() ? variable.name() : Formula.quoted(variable.name()))
          + (level == NUMERIC ? "" : variable.levels().get(level));
    }
  }

  public DesignColumn {
    parts = List.copyOf(parts);
  }

  /** Returns R's name for the column, such as {@code dose:armsham}. */
  public String name() {
    return parts.isEmpty() ? INTERCEPT : parts.stream().map(Part::name).collect(joining(":"));
  }

  /** Whether the two have the same parts, in any order. */
  public boolean sameAs(DesignColumn other) {
    return Set.copyOf(parts).equals(Set.copyOf(other.parts));
  }

  public boolean uses(String variable) {
    return parts.stream().anyMatch(part -> part.variable.name().equals(variable));
  }

  public DesignColumn without(String variable) {
    return new DesignColumn(
        parts.stream().filter(part -> !part.variable.name().equals(variable)).toList());
  }

  /**
   * Expands the terms into products, as R's model.matrix does with treatment contrasts. A factor
   * loses its first level where the term without it lies within an earlier term; with no intercept,
   * the first factor keeps all its levels.
   *
   * @param analysis whether it is the analysis model, whose offsets have no coefficient
   */
  public static List<DesignColumn> expand(Formula formula, Cohort cohort, boolean analysis) {
    List<DesignColumn> columns = new ArrayList<>();
    if (formula.intercept()) {
      columns.add(new DesignColumn(List.of()));
    }
    boolean constantSpanned = formula.intercept();
    List<Term> earlier = new ArrayList<>();
    List<String> strata = formula.strata(cohort, analysis);
    for (Term term : formula.terms()) {
      if (formula.is(Call.Kind.OFFSET, term.variables().get(0)) && analysis) {
        continue;
      }
      List<DesignColumn> products = List.of(new DesignColumn(List.of()));
      for (String name : term.variables()) {
        Variable variable = cohort.variable(name);
        List<String> rest = term.without(List.of(name)).variables();
        boolean contrasts =
            constantSpanned
                && (rest.isEmpty()
                    || earlier.stream().anyMatch(t -> t.variables().containsAll(rest)));
        constantSpanned |= variable.isFactor();
        products =
            times(products, variable, levels(cohort, name, contrasts, analysis), columns.size());
      }
      columns.addAll(strata.containsAll(term.variables()) ? List.of() : products);
      earlier.add(term);
    }
    return columns;
  }

  /** As in R, an analysis drops the levels that its subset is known not to have. */
  private static int[] levels(Cohort cohort, String name, boolean contrasts, boolean analysis) {
    Column column = cohort.column(name);
    if (!column.variable().isFactor()) {
      return new int[] {Part.NUMERIC};
    }
    boolean drops =
        analysis
            && cohort.structure().subset().isPresent()
            && column.incomplete().length == 0
            && column.distinct().length > 1;
    int[] levels =
        drops
            ? Arrays.stream(column.distinct()).mapToInt(level -> (int) level).toArray()
            : Ordering.all(column.variable().levels().size());
    return Arrays.copyOfRange(levels, contrasts && levels.length > 1 ? 1 : 0, levels.length);
  }

  private static List<DesignColumn> times(
      List<DesignColumn> left, Variable variable, int[] levels, int before) {
    Limits.check(
        before + (long) left.size() * levels.length,
        Limits.COEFFICIENTS,
        "design columns",
        "Merge levels or use fewer interactions.");
    List<DesignColumn> products = new ArrayList<>();
    for (int level : levels) {
      for (DesignColumn column : left) {
        List<Part> parts = new ArrayList<>(column.parts);
        parts.add(new Part(variable, level));
        products.add(new DesignColumn(parts));
      }
    }
    return products;
  }
}
