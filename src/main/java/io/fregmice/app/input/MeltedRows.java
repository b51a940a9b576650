package io.fregmice.app.input;

import io.fregmice.app.job.CurveChoice;
import io.fregmice.files.table.Cell;
import io.fregmice.files.table.DerivedRows;
import io.fregmice.files.table.Line;
import io.fregmice.files.table.Rows;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A curve's own file with several values in each row, as a long table: its other columns, and then
 * t and the value.
 */
final class MeltedRows extends DerivedRows {
  private final List<String> header;
  private final int[] kept;
  private final int[] melted;

  /** For each melted column, the cell that its name stands for. */
  private final Cell[] labels;

  /** Takes a table with a row per subject and a column per grid point. */
  static Rows ofPoints(Rows rows, WideCurve curve, CurveChoice.LongFile file) {
    return new MeltedRows(
        rows,
        curve.columns(),
        Arrays.stream(curve.grid().points()).mapToObj(Cell::of).toArray(Cell[]::new),
        file.t(),
        file.value(),
        rows.header());
  }

  /**
   * Takes a table with a row per grid point, these columns named by ids, and that of its times or
   * −1.
   */
  static Rows ofSubjects(Rows rows, int[] subjects, int times, CurveChoice.LongFile file) {
    List<String> names = new ArrayList<>(rows.header());
    if (times >= 0) {
      names.set(times, file.t());
    }
    return new MeltedRows(
        rows,
        subjects,
        Arrays.stream(subjects).mapToObj(c -> Cell.of(rows.header().get(c))).toArray(Cell[]::new),
        file.id().get(0),
        file.value(),
        names);
  }

  private MeltedRows(
      Rows rows, int[] melted, Cell[] labels, String label, String value, List<String> names) {
    super(rows);
    this.melted = melted;
    this.labels = labels;
    Set<Integer> taken = Arrays.stream(melted).boxed().collect(Collectors.toSet());
    kept =
        Tabulate.where(
            names.size(),
            c ->
                !taken.contains(c)
                    && !names.get(c).equalsIgnoreCase(label)
                    && !names.get(c).equalsIgnoreCase(value));
    header =
        Stream.concat(Arrays.stream(kept).mapToObj(names::get), Stream.of(label, value)).toList();
  }

  @Override
  public List<String> header() {
    return header;
  }

  @Override
  public long roughSize() {
    return origin.roughSize() * melted.length;
  }

  @Override
  public void walk(Predicate<Line> wantsMore) {
    origin.walk(
        line -> {
          line.required();
          for (int j = 0; j < melted.length; j++) {
            Cell[] cells = new Cell[header.size()];
            IntStream.range(0, kept.length).forEach(c -> cells[c] = line.cell(kept[c]));
            cells[kept.length] = labels[j];
            cells[kept.length + 1] = line.cell(melted[j]);
            try {
              if (!wantsMore.test(new Line(line.number(), cells))) {
                return false;
              }
            } catch (InputException e) {
              throw new InputException(
                      e.getMessage()
                          .replace(
                              "column " + Words.quote(header.get(kept.length + 1)),
                              "column " + Words.quote(origin.header().get(melted[j]))))
                  .causedBy(e);
            }
          }
          return true;
        });
  }
}
