package io.fregmice.cohort;

import static java.util.Objects.requireNonNull;

import io.fregmice.math.linear.Tabulate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * All of a cohort but its curves: every row's structure, scalars and gaps.
 *
 * @param cohort every row. Where the cohort is sharded, a curve has its values in a sample of the
 *     rows alone, so its gaps must be counted here and not there
 */
public record Outline(Cohort cohort, Map<String, Missing> gaps) {
  /** Returns the outline of a cohort that is held whole. */
  public static Outline of(Cohort whole) {
    Map<String, Missing> gaps = new LinkedHashMap<>();
    whole.columns().forEach(column -> gaps.put(column.name(), Missing.of(existing(whole, column))));
    return new Outline(whole, gaps);
  }

  private static double[][] existing(Cohort whole, Column column) {
    return !whole.blanks().endsEarly(column.name())
        ? column.rows()
        : Tabulate.rows(
            whole.size(),
            row ->
                Arrays.copyOf(
                    column.rows()[row], whole.blanks().length(column.name(), row, column.width())));
  }

  public Missing missing(String variable) {
    return requireNonNull(gaps.get(variable));
  }

  /** Returns the names of the variables that have gaps. */
  public List<String> incomplete() {
    return cohort.names().stream().filter(name -> missing(name).values() > 0).toList();
  }

  /** Returns the share of each variable's values that are missing. */
  public Map<String, Double> missingShares() {
    Map<String, Double> shares = new LinkedHashMap<>();
    cohort
        .columns()
        .forEach(
            column ->
                shares.put(
                    column.name(),
                    cohort.blanks().endsEarly(column.name())
                        ? (double) missing(column.name()).values()
                            / (missing(column.name()).values() + column.count())
                        : (double) missing(column.name()).values()
                            / cohort.size()
                            / column.width()));
    return shares;
  }

  /** Returns the rows with no gap in these variables. */
  public BitSet completeCases(Collection<String> names) {
    BitSet complete = new BitSet();
    complete.set(0, cohort.size());
    names.forEach(name -> complete.andNot(missing(name).incomplete()));
    return complete;
  }

  /** Returns how many of those are analysed. */
  public int analysedCases(Collection<String> names) {
    return (int) completeCases(names).stream().filter(cohort.structure()::isAnalysed).count();
  }
}
