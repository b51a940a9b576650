package io.fregmice.cohort;

import static java.util.stream.Collectors.joining;

import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Variables, each with a value in every row, and how those rows were sampled. It has no ids. */
@SuppressWarnings("serial") // The collections are serializable.
public final class Cohort implements Serializable {
  private final List<Column> columns;
  private final Map<String, Column> byName = new HashMap<>();
  private final Structure structure;

  public Cohort(List<Column> columns, Structure structure) {
    this.columns = List.copyOf(columns);
    this.structure = structure;
    columns.forEach(column -> byName.putIfAbsent(column.name(), column));
  }

  /** Returns a cohort of independent rows. */
  public static Cohort of(List<Column> columns) {
    return new Cohort(columns, Structure.independent(columns.get(0).rows().length));
  }

  public List<Column> columns() {
    return columns;
  }

  public Structure structure() {
    return structure;
  }

  /** Returns the same rows with other variables. */
  public Cohort withColumns(List<Column> others) {
    return new Cohort(others, structure);
  }

  public int size() {
    return structure.size();
  }

  public List<String> names() {
    return columns.stream().map(Column::name).toList();
  }

  public Column column(String name) {
    Column column = byName.get(name);
    if (column != null) {
      return column;
    }
    throw new InputException(
        "there is no variable " + Words.quote(name), Words.suggest(name, names()));
  }

  /** Returns the name of its own that a job means: the same, or one that differs only by case. */
  public String spelled(String typed) {
    return byName.containsKey(typed)
        ? typed
        : names().stream().filter(typed::equalsIgnoreCase).findFirst().orElse(typed);
  }

  public Variable variable(String name) {
    return column(name).variable();
  }

  /** Returns the number of values, observed or not. */
  public long cells() {
    return size() * columns.stream().mapToLong(Column::width).sum();
  }

  /** Returns the rows with no gap in these variables. */
  public int[] completeCases(Collection<String> names) {
    BitSet gaps = withGaps(names);
    return Tabulate.where(size(), i -> !gaps.get(i));
  }

  /** Returns the other rows. */
  public BitSet withGaps(Collection<String> names) {
    BitSet gaps = new BitSet(size());
    names.forEach(name -> gaps.or(column(name).withGaps()));
    return gaps;
  }

  /** The same, where the points past a curve's end are no gaps. */
  public int[] casesWithNothingMissing(Collection<String> names) {
    List<Column> needed = names.stream().map(this::column).toList();
    BitSet gaps = withGaps(names);
    return Tabulate.where(
        size(), i -> !gaps.get(i) || needed.stream().noneMatch(c -> blanks().hasGap(c, i)));
  }

  public Blanks blanks() {
    return structure.blanks();
  }

  public Cohort with(Blanks others) {
    return new Cohort(columns, structure.with(others));
  }

  /** Returns the rows of each combination of these complete scalars, by labels such as mdd=1. */
  public Map<String, int[]> groups(List<String> by) {
    List<Column> keys = by.stream().map(this::column).toList();
    Map<String, int[]> groups = new TreeMap<>();
    if (keys.isEmpty()) {
      return Map.of("", IntStream.range(0, size()).toArray());
    }
    IntStream.range(0, size())
        .boxed()
        .collect(
            Collectors.groupingBy(
                i ->
                    keys.stream()
                        .map(c -> c.name() + "=" + c.variable().label(c.scalar(i)))
                        .collect(joining(", "))))
        .forEach(
            (label, members) -> groups.put(label, members.stream().mapToInt(i -> i).toArray()));
    return groups;
  }

  public Cohort select(int[] rows) {
    return new Cohort(
        columns.stream().map(column -> column.select(rows)).toList(), structure.select(rows));
  }

  /** Returns the rows that are analysed. */
  public Cohort domain() {
    int[] rows = Tabulate.where(size(), structure::isAnalysed);
    return rows.length == size() ? this : select(rows);
  }

  /** Returns the cohort with only these variables. */
  public Cohort keep(Collection<String> names) {
    return withColumns(names.stream().map(this::column).toList());
  }

  /** Returns the cohort with a column in place of any of the same name, or else added. */
  public Cohort with(Column column) {
    List<Column> all = new ArrayList<>(columns);
    all.replaceAll(each -> each.name().equals(column.name()) ? column : each);
    if (!byName.containsKey(column.name())) {
      all.add(column);
    }
    return withColumns(all);
  }

  /** Returns the cohort with every column {@link Column#meanFilled}. */
  public Cohort meanFilled() {
    return withColumns(columns.stream().map(Column::meanFilled).toList());
  }
}
