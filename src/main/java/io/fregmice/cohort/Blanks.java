package io.fregmice.cohort;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What is known of the empty cells that are not simply missing. Each array has an entry for each
 * row.
 *
 * @param lengths for a curve that ends early, how many of its first points exist
 * @param limits for a variable with values past a limit, where those are
 * @param questions each after any that it depends on
 */
@SuppressWarnings("serial") // The collections are serializable.
public record Blanks(
    Map<String, int[]> lengths, Map<String, Censored[]> limits, List<Question> questions)
    implements Serializable {
  public static final Blanks NONE = new Blanks(Map.of(), Map.of(), List.of());

  public boolean isEmpty() {
    return lengths.isEmpty() && limits.isEmpty() && questions.isEmpty();
  }

  public Blanks select(int[] rows) {
    if (lengths.isEmpty() && limits.isEmpty()) {
      return this;
    }
    Map<String, int[]> someLengths = new TreeMap<>(lengths);
    someLengths.replaceAll((name, all) -> Ordering.pick(all, rows));
    Map<String, Censored[]> someLimits = new TreeMap<>(limits);
    someLimits.replaceAll(
        (name, all) -> Arrays.stream(rows).mapToObj(row -> all[row]).toArray(Censored[]::new));
    return new Blanks(someLengths, someLimits, questions);
  }

  public boolean endsEarly(String variable) {
    return lengths.containsKey(variable);
  }

  /** Returns how many of a variable's points exist in a row, of so many on its grid. */
  public int length(String variable, int row, int points) {
    int[] own = lengths.get(variable);
    return own == null ? points : own[row];
  }

  /** Returns a column's row without the points that do not exist. */
  public double[] cut(Column column, int row) {
    double[] values = column.rows()[row];
    int length = length(column.name(), row, values.length);
    if (length == values.length) {
      return values;
    }
    double[] cut = values.clone();
    Arrays.fill(cut, length, cut.length, Double.NaN);
    return cut;
  }

  /** Whether a row lacks a value that exists. */
  public boolean hasGap(Column column, int row) {
    double[] values = column.rows()[row];
    int length = length(column.name(), row, values.length);
    for (int t = 0; t < length; t++) {
      if (Double.isNaN(values[t])) {
        return true;
      }
    }
    return false;
  }

  public boolean isCensored(String variable) {
    return limits.containsKey(variable);
  }

  public Censored censored(String variable, int row) {
    Censored[] own = limits.get(variable);
    return own == null ? Censored.NONE : own[row];
  }

  public Optional<Question> question(String variable) {
    return questions.stream().filter(question -> question.variable().equals(variable)).findFirst();
  }

  /**
   * Returns a variable as its model is planned from it: with each censored value at its limit, and
   * without the values that stand for a question that was not asked.
   */
  public Column informative(Cohort cohort, String variable) {
    Column column = cohort.column(variable);
    Question question = question(variable).orElse(null);
    if (question == null && !isCensored(variable)) {
      return column;
    }
    double[] absent = Matrices.filled(column.width(), Double.NaN);
    return new Column(
        column.variable(),
        Tabulate.rows(
            cohort.size(),
            row ->
                question != null
                        && (question.isSkipped(cohort, row)
                            || (question.isOpen(cohort, row)
                                && column.scalar(row) == question.otherwise()))
                    ? absent
                    : censored(variable, row).atLimits(column.rows()[row])));
  }
}
