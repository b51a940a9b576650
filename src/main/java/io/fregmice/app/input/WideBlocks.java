package io.fregmice.app.input;

import static java.util.Objects.requireNonNull;

import io.fregmice.app.job.Job;
import io.fregmice.files.table.Cell;
import io.fregmice.files.table.Line;
import io.fregmice.files.table.MemoryBudget;
import io.fregmice.files.table.Rows;
import io.fregmice.files.table.Table;
import io.fregmice.message.InputException;
import io.fregmice.pipeline.shard.Parcel;
import io.fregmice.pipeline.shard.Shelf;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongToIntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The wide curves of a large table, as tasks have read them onto a shelf. */
final class WideBlocks {
  private static final int BLOCK_VALUES = 2_000_000;

  /**
   * Past so many, a row keeps only its first. That one tells whether a row that is used has any.
   */
  private static final int MOST_BAD_CELLS = 100;

  /** The first cells, from which the decimal sign is told. A later one that differs is refused. */
  private static final int SAMPLE_CELLS = 200_000;

  /** A curve's columns, and what its cells mean. */
  record Wanted(String name, int[] columns, Cells cells) implements Serializable {}

  /** A cell that is no number, in a row with this number in the file. */
  record Bad(long number, int column, Cell cell) implements Serializable {}

  /** One curve in some rows. Each block comes with its rows' numbers in the file. */
  @SuppressWarnings("serial") // The lists are serializable.
  record Curve(List<Parcel<Block>> blocks, List<long[]> numbers, List<Bad> bad, Removals removals)
      implements Serializable {
    Curve() {
      this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new Removals());
    }

    void addAll(Curve later, long before) {
      blocks.addAll(later.blocks);
      later.numbers.forEach(
          own -> numbers.add(Arrays.stream(own).map(number -> before + number).toArray()));
      later.bad.forEach(each -> bad.add(new Bad(before + each.number, each.column, each.cell)));
      removals.addAll(later.removals);
    }
  }

  @SuppressWarnings("serial") // The list is serializable.
  private record Made(Table.Part scalars, List<Curve> curves) implements Serializable {}

  @SuppressWarnings("serial") // The list is serializable.
  private record Reading(int[] scalars, List<Wanted> wanted, Shelf shelf)
      implements Spool.Reading<Made> {
    @Override
    public Made read(Consumer<Consumer<Line>> lines) {
      Made made =
          new Made(
              new Table.Part(scalars), Stream.generate(Curve::new).limit(wanted.size()).toList());
      int most =
          Math.max(
              1,
              BLOCK_VALUES / (1 + wanted.stream().mapToInt(curve -> curve.columns.length).sum()));
      List<Long> numbers = new ArrayList<>();
      List<List<double[]>> held =
          Stream.<List<double[]>>generate(ArrayList::new).limit(wanted.size()).toList();
      lines.accept(
          line -> {
            made.scalars.add(line.required());
            numbers.add(line.number());
            IntStream.range(0, held.size())
                .forEach(c -> held.get(c).add(values(line, wanted.get(c), made.curves.get(c))));
            if (numbers.size() == most) {
              flush(numbers, held, made);
            }
          });
      flush(numbers, held, made);
      return made;
    }

    private void flush(List<Long> numbers, List<List<double[]>> held, Made made) {
      for (int c = 0; c < held.size() && !numbers.isEmpty(); c++) {
        made.curves
            .get(c)
            .blocks
            .add(shelf.put(Shelf.Life.THIS_RUN, new Block(held.get(c).toArray(double[][]::new))));
        made.curves.get(c).numbers.add(numbers.stream().mapToLong(number -> number).toArray());
        held.get(c).clear();
      }
      numbers.clear();
    }

    private static double[] values(Line line, Wanted wanted, Curve curve) {
      double[] values = new double[wanted.columns.length];
      for (int t = 0; t < values.length; t++) {
        Cell cell = line.cell(wanted.columns[t]);
        try {
          values[t] = wanted.cells.curveValue(cell, () -> "");
          if (Double.isNaN(values[t])) {
            curve.removals.add(cell);
          }
        } catch (InputException e) {
          values[t] = Double.NaN;
          curve.bad.add(new Bad(line.number(), wanted.columns[t], cell));
          if (curve.bad.size() > MOST_BAD_CELLS) {
            break;
          }
        }
      }
      return values;
    }
  }

  private final Map<String, Curve> curves = new HashMap<>();
  private @Nullable Cells cells;

  /** Returns what the table's cells were taken to mean, once it has been read. */
  Optional<Cells> cells() {
    return Optional.ofNullable(cells);
  }

  /** Reads these curves, and returns a table of these columns of scalars. */
  Table read(Rows rows, int[] scalars, Collection<Catalogue.Entry> entries, Job job, Spool spool) {
    int[] used = entries.stream().flatMapToInt(Catalogue.Entry::columns).sorted().toArray();
    Cells meaning =
        Cells.detect(
            job.data().missing(),
            rows,
            rows.sample(1 + SAMPLE_CELLS / rows.header().size()).stream()
                .flatMap(line -> Arrays.stream(used).mapToObj(line::cell)));
    cells = meaning;
    List<Wanted> wanted =
        entries.stream()
            .filter(entry -> entry.wide() != null)
            .map(
                entry ->
                    new Wanted(
                        entry.name(),
                        entry.columns().toArray(),
                        meaning.of(entry.name(), job.variable(entry.name()))))
            .toList();
    Table read = new Table(rows, scalars);
    MemoryBudget budget = new MemoryBudget("The scalars of " + rows.source());
    spool.read(
        rows,
        new Reading(scalars, wanted, spool.shelf()),
        (made, before) -> {
          read.add(made.scalars, before, budget);
          IntStream.range(0, wanted.size())
              .forEach(
                  c ->
                      curves
                          .computeIfAbsent(wanted.get(c).name, unused -> new Curve())
                          .addAll(made.curves.get(c), before));
        });
    read.requireRows();
    return read;
  }

  /**
   * Returns a curve's blocks, by the rows of a table that may have lost some, and refuses its bad
   * cells.
   *
   * @param discarded the rows in which it is not wanted
   */
  List<Block.Shelved> blocks(
      String name, Table kept, BitSet discarded, Cells meaning, Removals removals) {
    Curve curve = requireNonNull(curves.remove(name));
    long[] numbers = IntStream.range(0, kept.size()).mapToLong(kept::number).toArray();
    LongToIntFunction rowOf =
        number -> {
          int row = Arrays.binarySearch(numbers, number);
          return row < 0 || discarded.get(row) ? -1 : row;
        };
    BadCells bad = new BadCells();
    for (Bad each : curve.bad) {
      int row = rowOf.applyAsInt(each.number);
      if (row >= 0) {
        Supplier<String> place = () -> kept.place(row, each.column);
        bad.read(each.cell, place, () -> meaning.curveValue(each.cell, place));
      }
    }
    bad.refuseAny();
    removals.addAll(curve.removals);
    return IntStream.range(0, curve.blocks.size())
        .mapToObj(
            b ->
                new Block.Shelved(
                    curve.blocks.get(b),
                    Arrays.stream(curve.numbers.get(b)).mapToInt(rowOf).toArray()))
        .toList();
  }
}
