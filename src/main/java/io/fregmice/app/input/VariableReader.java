package io.fregmice.app.input;

import static java.util.Objects.requireNonNull;

import io.fregmice.app.job.CurveChoice;
import io.fregmice.app.job.VariableChoice;
import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Censored;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.VariableType;
import io.fregmice.files.table.Cell;
import io.fregmice.files.table.Table;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Parallel;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import io.fregmice.pipeline.shard.Shelf;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads one variable's values, from a column, a wide curve or a long file.
 *
 * @param missing the job's missing codes
 * @param spool where curves go, if they are too many to hold; those of a wide table are there
 *     already
 * @param censored gathers each variable's values past a limit, by the table's row
 */
record VariableReader(
    SubjectTable subjects,
    List<String> missing,
    Function<CurveChoice.LongFile, Sources.LongTable> longFiles,
    @Nullable Spool spool,
    WideBlocks spooled,
    Map<String, Map<Integer, Censored>> censored) {
  private static final int FEWEST_VALUES = 6;
  private static final long CELLS_TO_SHARE = 200_000;

  private Table table() {
    return subjects.table();
  }

  Column column(Catalogue.Entry entry, VariableChoice choice, Cells cells, Events log) {
    BitSet discarded = discarded(entry.name(), choice, cells, log);
    Map<Integer, Censored> limits = new TreeMap<>();
    censored.put(entry.name(), limits);
    Typing typing = new Typing(entry.name(), choice, log);
    CurveChoice declared = entry.declared();
    if (declared != null && declared.file() != null) {
      return joined(entry.name(), declared, choice, discarded, limits, log);
    }
    Cells own = cells.of(entry.name(), choice);
    if (entry.column() >= 0 || spool == null) {
      int[] columns = entry.columns().toArray();
      Thousands.refuse(
          IntStream.range(0, table().size() * columns.length)
              .mapToObj(j -> table().cell(j / columns.length, columns[j % columns.length])),
          own,
          table().source() + ", " + entry.name());
    }
    Removals removals = new Removals();
    Column column;
    if (entry.wide() != null) {
      noteGuesses(entry.wide(), declared == null, log);
      int[] columns = entry.wide().columns();
      column =
          spool == null
              ? wide(entry.wide(), typing, discarded, own, removals, limits)
              : sampled(
                  entry.name(),
                  entry.wide().grid(),
                  spooled.blocks(entry.name(), table(), discarded, own, removals),
                  choice,
                  (row, t) -> table().place(row, columns[t]),
                  log);
    } else {
      List<Cell> given = new ArrayList<>(table().column(entry.column()));
      discarded.stream().forEach(row -> given.set(row, Cell.EMPTY));
      given.stream().filter(own::isMissing).forEach(removals::add);
      takeLimits(given, own, choice, limits);
      Unasked.fillInPlace(given, table(), entry.name(), choice.statedBlanks(), own);
      column = typing.scalar(given, own, row -> table().place(row, entry.column()));
    }
    removals.report(entry.name(), choice, own, log);
    return column;
  }

  /**
   * Empties a scalar's cells that lie past a limit. Without a key, "<5" among few numbers is a
   * category.
   */
  private static void takeLimits(
      List<Cell> given, Cells cells, VariableChoice choice, Map<Integer, Censored> limits) {
    boolean measured =
        cells.hasDeclaredLimits()
            || (choice.levels().isEmpty()
                && choice.type() != VariableType.CATEGORICAL
                && given.stream().filter(Cell::looksNumeric).distinct().limit(FEWEST_VALUES).count()
                    == FEWEST_VALUES);
    for (int row = 0; measured && row < given.size(); row++) {
      Bounds within = cells.limit(given.get(row));
      if (within != null) {
        limits.put(row, new Censored(new int[1], new Bounds[] {within}));
        given.set(row, Cell.EMPTY);
      }
    }
  }

  private Column joined(
      String name,
      CurveChoice declared,
      VariableChoice choice,
      BitSet discarded,
      Map<Integer, Censored> limits,
      Events log) {
    CurveChoice.LongFile file = requireNonNull(declared.file());
    if (subjects.id().isEmpty()) {
      throw new InputException(
          table().source() + " has no id column to join " + file.file().path() + " to",
          "Name it in data.id.");
    }
    List<String> known =
        file.daysApart()
            ? table().column(subjects.id().columns().get(0)).stream().map(Cell::text).toList()
            : subjects.ids();
    CurveFile laidOut =
        CurveFile.of(
            name,
            declared,
            longFiles.apply(file),
            Stream.concat(known.stream(), subjects.summaries().stream()).toList(),
            log);
    Sources.LongTable rows = laidOut.table();
    LongCurve curve =
        new LongCurve(
            name,
            file,
            laidOut.grid(),
            rows,
            sample -> Cells.detect(missing, rows.rows(), sample).of(name, choice),
            subjects,
            spool,
            log);
    curve.reportRemovals(name, choice);
    List<Block.Shelved> blocks =
        curve.blocks().stream()
            .map(block -> block.moved(row -> discarded.get(row) ? -1 : row))
            .toList();
    limits.putAll(curve.censored());
    limits.keySet().removeIf(discarded::get);
    Typing.Place place =
        (row, t) ->
            rows.rows().source()
                + ", subject "
                + Words.quote(subjects.ids().get(row))
                + " at t = "
                + Words.exact(curve.grid().at(t));
    if (spool != null) {
      return sampled(name, curve.grid(), blocks, choice, place, log);
    }
    double[][] values = Block.absent(table().size(), curve.grid().size());
    blocks.forEach(block -> block.fill(values, Shelf.InMemory.SHELF));
    return new Typing(name, choice, log).numeric(curve.grid(), values, place);
  }

  /** Returns a spooled curve, with the type of all its values and the values of a sample. */
  private Column sampled(
      String name,
      Grid grid,
      List<Block.Shelved> blocks,
      VariableChoice choice,
      Typing.Place place,
      Events log) {
    Tally tally = new Tally();
    double[][] rows =
        requireNonNull(spool).keep(name, blocks, grid.size(), subjects, choice, tally);
    return new Column(new Typing(name, choice, log).variable(grid, tally, place), rows);
  }

  private void noteGuesses(WideCurve curve, boolean found, Events log) {
    List<String> strays = found ? curve.strays(table().header()) : List.of();
    if (!strays.isEmpty()) {
      log.warn(
          EventCode.COLUMNS_LEFT_OUT,
          Words.list(strays)
              + " looked like columns of "
              + curve.name()
              + " but are named differently, and were left out. Rename them, or set data.curves."
              + curve.name()
              + ".columns.");
    }
    int far = found ? curve.farPoint() : -1;
    if (far >= 0) {
      log.warn(
          EventCode.STRAY_COLUMN,
          "The column "
              + table().header().get(curve.columns()[far])
              + " lies far from the rest of the grid of "
              + curve.name()
              + ". If it is no part of the curve, rename it; if it is, declare "
              + curve.name()
              + " in data.curves.");
    }
    curve.points().notes().accept(log);
  }

  private Column wide(
      WideCurve curve,
      Typing typing,
      BitSet discarded,
      Cells cells,
      Removals removals,
      Map<Integer, Censored> limits) {
    int[] columns = curve.columns();
    Limits.checkMemory(
        3 * 8.0 * table().size() * columns.length,
        Runtime.getRuntime().maxMemory(),
        table().source());
    double[] absent = Matrices.filled(columns.length, Double.NaN);
    // Rows of plain numbers are read on every core. The others keep their order, for the messages.
    List<Optional<double[]>> plain =
        Parallel.map(
            table().size(),
            (long) table().size() * columns.length >= CELLS_TO_SHARE,
            row -> discarded.get(row) ? Optional.of(absent) : plainNumbers(row, columns, cells));
    double[][] rows = new double[table().size()][];
    BadCells bad = new BadCells();
    Arrays.setAll(
        rows,
        row -> {
          if (plain.get(row).isPresent()) {
            return plain.get(row).orElseThrow();
          }
          double[] values = absent.clone();
          SortedMap<Integer, Bounds> past = new TreeMap<>();
          for (int t = 0; t < columns.length; t++) {
            int column = columns[t];
            Cell cell = table().cell(row, column);
            Bounds within = cells.limit(cell);
            if (within != null) {
              past.put(t, within);
              continue;
            }
            Supplier<String> place = () -> table().place(row, column);
            values[t] = bad.read(cell, place, () -> cells.curveValue(cell, place));
            if (Double.isNaN(values[t]) && cells.isMissing(cell)) {
              removals.add(cell);
            }
          }
          if (!past.isEmpty()) {
            limits.put(row, Censored.of(past));
          }
          return Arrays.equals(values, absent) ? absent : values;
        });
    bad.refuseAny();
    return typing.numeric(curve.grid(), rows, (row, t) -> table().place(row, columns[t]));
  }

  private Optional<double[]> plainNumbers(int row, int[] columns, Cells cells) {
    double[] values = new double[columns.length];
    for (int t = 0; t < columns.length; t++) {
      values[t] = cells.plainNumber(table().cell(row, columns[t]));
      if (Double.isNaN(values[t])) {
        return Optional.empty();
      }
    }
    return Optional.of(values);
  }

  /** Returns the rows in which missing-when discards a variable. */
  private BitSet discarded(String name, VariableChoice choice, Cells cells, Events log) {
    BitSet discarded = new BitSet();
    String key = "variables." + name + ".missing-when";
    choice
        .missingWhen()
        .forEach(
            (flag, values) -> {
              int column = Table.require(table().header(), flag, table().source(), key);
              for (String value : values) {
                int[] rows =
                    Tabulate.where(
                        table().size(),
                        row ->
                            cells.matches(
                                table()
                                    .cell(row, column)
                                    .required(() -> table().place(row, column)),
                                value));
                Arrays.stream(rows).forEach(discarded::set);
                if (rows.length == 0) {
                  log.warn(
                      EventCode.FLAG_UNUSED,
                      key
                          + " lists "
                          + Words.quote(value)
                          + ", which "
                          + flag
                          + " never is. Check its spelling.");
                }
              }
            });
    if (!discarded.isEmpty()) {
      log.notice(
          EventCode.MISSING_WHEN,
          name
              + " was discarded in "
              + Words.count(discarded.cardinality(), "subject")
              + " by missing-when.");
    }
    return discarded;
  }
}
