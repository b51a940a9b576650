package io.fregmice.app.input;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Structure;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Definition;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Marks the rows that {@code analysis.subset} picks. The others still serve imputation and
 * variances.
 */
public final class Subset {
  private static final String KEY = "analysis.subset";

  private Subset() {}

  /**
   * Returns the cohort with its domain, and refuses one that is empty or not known in every row.
   *
   * @param others the file's other variables
   * @param unimputed the names of those that have gaps
   */
  public static Cohort applied(
      @Nullable Definition asked, Cohort cohort, List<Column> others, List<String> unimputed) {
    if (asked == null) {
      return cohort;
    }
    Cohort all =
        cohort.withColumns(Stream.concat(cohort.columns().stream(), others.stream()).toList());
    Definition condition = asked.renamed(all::spelled);
    try {
      for (String name : condition.variables()) {
        if (unimputed.stream().anyMatch(name::equalsIgnoreCase)
            || all.column(name).incomplete().length > 0) {
          throw new InputException(
              name + " has gaps, so the subset would differ between imputations",
              "Define it by complete variables, or put "
                  + name
                  + " in the formula, with its interactions.");
        }
      }
      double[][] values = condition.values(all, row -> "row " + (row + 1) + " of the data");
      if (Arrays.stream(values).anyMatch(row -> row.length > 1 || (row[0] != 0 && row[0] != 1))) {
        throw new InputException(
            Words.quote(condition.text()) + " is not true or false in each row",
            "Write a comparison, such as age >= 50.");
      }
      Structure structure = cohort.structure().within(condition.text(), row -> values[row][0] == 1);
      if (IntStream.range(0, cohort.size()).noneMatch(structure::isAnalysed)) {
        throw new InputException(
            "no row "
                + (structure.survey().isPresent() ? "of positive weight " : "")
                + "has "
                + Words.printable(condition.text()),
            "Check the condition against what inspect shows.");
      }
      return new Cohort(cohort.columns(), structure);
    } catch (InputException e) {
      throw e.at(KEY);
    }
  }
}
