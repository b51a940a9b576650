package io.fregmice.model.term;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.message.InputException;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.DesignColumn;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.formula.RandomTerm;
import io.fregmice.model.random.RandomDesign;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The columns of one random term.
 *
 * @param level the name of its grouping
 * @param group lme4's name for it, which numbers a grouping's later terms
 * @param onVisit whether the visit's number is a last column
 */
@SuppressWarnings("serial") // The collections are serializable.
public record RandomBlock(
    String level,
    String group,
    List<DesignColumn> columns,
    Map<String, Double> centers,
    boolean onVisit)
    implements Serializable {
  /** Returns a random intercept. */
  public static RandomBlock intercept(String level) {
    return new RandomBlock(level, level, List.of(new DesignColumn(List.of())), Map.of(), false);
  }

  /** Returns a formula's, and refuses a slope that is no scalar. */
  public static List<RandomBlock> of(Formula formula, Cohort cohort, Map<String, Double> centers) {
    List<RandomBlock> blocks = new ArrayList<>();
    for (RandomTerm term : formula.random()) {
      Formula own = new Formula("", term.intercept(), term.slopes(), formula.calls());
      for (String name : own.predictors()) {
        if (cohort.variable(name).isCurve()
            || own.is(Call.Kind.SMOOTH, name)
            || own.is(Call.Kind.OFFSET, name)) {
          throw new InputException(
              "analysis.formula",
              name + " cannot have a random slope",
              "Give random slopes to scalars only.");
        }
      }
      long earlier = blocks.stream().filter(block -> block.level.equals(term.level())).count();
      blocks.add(
          new RandomBlock(
              term.level(),
              term.level() + (earlier == 0 ? "" : "." + earlier),
              DesignColumn.expand(own, cohort, true),
              centers,
              false));
    }
    return List.copyOf(blocks);
  }

  public RandomBlock withSlopeOnVisit() {
    return new RandomBlock(level, group, columns, centers, true);
  }

  public boolean hasSlopes() {
    return onVisit || columns.stream().anyMatch(column -> !column.parts().isEmpty());
  }

  public List<String> names() {
    return Stream.concat(
            columns.stream().map(DesignColumn::name),
            Stream.of("the visit").filter(unused -> onVisit))
        .toList();
  }

  /** Returns its columns in some rows. */
  public double[][] values(Cohort data, int[] rowIds) {
    double[][] values = new double[rowIds.length][names().size()];
    Arrays.stream(values).forEach(row -> Arrays.fill(row, 1));
    for (int a = 0; a < columns.size(); a++) {
      for (DesignColumn.Part part : columns.get(a).parts()) {
        Column column = data.column(part.variable().name());
        double origin = centers.getOrDefault(column.name(), 0.0);
        for (int i = 0; i < rowIds.length; i++) {
          values[i][a] *= part.at(column.scalar(rowIds[i]), origin);
        }
      }
    }
    for (int i = 0; onVisit && i < rowIds.length; i++) {
      values[i][columns.size()] = data.structure().times()[rowIds[i]];
    }
    return values;
  }

  /** Returns it as a term of Z, given the unit of each of these rows. */
  public RandomDesign.Term term(Cohort data, int[] rowIds, int[] unitOf, int units) {
    return new RandomDesign.Term(group, names(), unitOf, units, values(data, rowIds));
  }
}
