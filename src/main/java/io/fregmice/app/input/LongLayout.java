package io.fregmice.app.input;

import io.fregmice.files.table.Cell;
import io.fregmice.files.table.Table;
import io.fregmice.files.table.Texts;
import io.fregmice.message.Words;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Recognises a table with a row per subject and point, to say which keys would read it. */
final class LongLayout {
  private static final int FEWEST_POINTS = 4;
  private static final Pattern TIME =
      Pattern.compile(
          "(?i)t|(.*[_."
              + " ])?(time|date|day|week|month|year|hour|minute|node|freq|wavelength|argval|index).*");

  /**
   * A column that varies within subjects.
   *
   * @param unique whether a subject's rows nearly always differ in it
   */
  private record Varying(String name, List<Cell> values, boolean unique) {
    boolean isNumeric() {
      return 2 * values.stream().filter(Cell::looksNumeric).count() > values.size();
    }

    boolean isStamps() {
      return Timestamps.isStamp(values.get(0));
    }

    /** Whether it has days, and no time of day. */
    boolean isDates() {
      return isStamps() && values.stream().noneMatch(cell -> cell.written().contains(":"));
    }

    boolean isNamedAsTime() {
      return TIME.matcher(name).matches();
    }
  }

  private LongLayout() {}

  /** Returns the advice, if the ids repeat as a curve's points do. */
  static Optional<String> advice(Table table, IdColumns id, List<String> declaredId) {
    Collection<List<Integer>> subjects =
        IntStream.range(0, table.size())
            .boxed()
            .collect(Collectors.groupingBy(row -> id.in(c -> table.cell(row, c))))
            .values();
    int fullest = subjects.stream().mapToInt(List::size).max().orElse(0);
    if (fullest < FEWEST_POINTS
        || table.size() < 2 * subjects.size()
        || !WideCurve.discover(table.header()).isEmpty()) {
      return Optional.empty();
    }
    List<Varying> varying =
        IntStream.range(0, table.header().size())
            .boxed()
            .flatMap(c -> varying(table, c, subjects).stream())
            .toList();
    Optional<Varying> time =
        varying.stream()
            .filter(
                column ->
                    (column.isNumeric() || column.isStamps())
                        && (column.unique || column.isNamedAsTime()))
            .min(
                Comparator.comparing((Varying column) -> !column.isNamedAsTime())
                    .thenComparing(column -> !column.unique)
                    .thenComparing(Varying::isDates)
                    .thenComparing(column -> !column.isStamps())
                    .thenComparing(column -> column.values.size()));
    String idName = id.columns().size() == 1 ? table.header().get(id.columns().get(0)) : "id";
    // Times that start again with each date make a curve for each subject and day.
    Optional<Varying> day =
        time.filter(t -> !t.unique && !t.isDates() && id.columns().size() == 1)
            .flatMap(t -> varying.stream().filter(Varying::isDates).findFirst());
    String idKey =
        day.map(
                date ->
                    "--set 'data.id=["
                        + yaml(idName)
                        + ", "
                        + yaml(date.name)
                        + "]' --set 'data.cluster="
                        + idName
                        + "' ")
            .orElse(
                !declaredId.isEmpty() || idName.equalsIgnoreCase("id")
                    ? ""
                    : "--set 'data.id=" + idName + "' ");
    return time.flatMap(
        t ->
            varying.stream()
                .filter(column -> column.isNumeric() && !column.name.equals(t.name))
                .max(
                    Comparator.comparing((Varying column) -> !column.isNamedAsTime())
                        .thenComparing(column -> column.values.size()))
                .map(
                    value ->
                        "This looks like a long file, with a row per subject and point. To read "
                            + value.name
                            + " as a curve, add "
                            + idKey
                            + "--set 'data.curves."
                            + value.name.replaceAll("[^\\p{L}\\d_]", "_")
                            + "={t: "
                            + yaml(t.name)
                            + ", value: "
                            + yaml(value.name)
                            + (t.isDates()
                                ? ", t-as: days-since-first"
                                : t.isStamps()
                                    ? ", t-as: hour-of-day, grid: {from: 0, to: 23, by: 1}"
                                    : "")
                            + (t.unique || day.isPresent() ? "" : ", where: {COLUMN: VALUE}")
                            + "}', or the same keys to the job file."));
  }

  private static Optional<Varying> varying(
      Table table, int column, Collection<List<Integer>> subjects) {
    List<Cell> cells = table.column(column);
    Predicate<Cell> present = cell -> !Texts.isGap(cell.text());
    long[] distinct =
        subjects.stream()
            .mapToLong(rows -> rows.stream().map(cells::get).filter(present).distinct().count())
            .toArray();
    String name = table.header().get(column);
    return name.isEmpty()
            || 4 * Arrays.stream(distinct).filter(count -> count > 1).count() < distinct.length
        ? Optional.empty()
        : Optional.of(
            new Varying(
                name,
                cells.stream().filter(present).distinct().toList(),
                Arrays.stream(distinct).sum() >= 0.95 * cells.size()));
  }

  private static String yaml(String name) {
    return name.matches("[\\p{L}\\d_.]+") ? name : '"' + Words.printable(name) + '"';
  }
}
