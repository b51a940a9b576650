package io.fregmice.files.table;

import io.fregmice.files.Fingerprint;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table in memory. */
public final class Table implements Rows {
  /**
   * A row's text as one string and its cells' ends, which is a fraction of a string a cell.
   *
   * @param numbers empty if the source holds none in this row
   */
  private record Packed(long number, String text, int[] ends, double[] numbers, BitSet unreadable)
      implements Serializable {
    private static final double[] NO_NUMBERS = {};
    private static final BitSet ALL_READABLE = new BitSet(0);

    static Packed of(Line line) {
      Cell[] cells = line.cells();
      StringBuilder text = new StringBuilder();
      int[] ends = new int[cells.length];
      double[] numbers = NO_NUMBERS;
      BitSet unreadable = new BitSet(0);
      for (int c = 0; c < cells.length; c++) {
        ends[c] = text.append(cells[c].written()).length();
        if (cells[c].isNumber()) {
          numbers = numbers.length == 0 ? Matrices.filled(cells.length, Double.NaN) : numbers;
          numbers[c] = cells[c].number();
        } else if (!cells[c].readable()) {
          unreadable.set(c);
        }
      }
      return new Packed(
          line.number(),
          text.toString(),
          ends,
          numbers,
          unreadable.isEmpty() ? ALL_READABLE : unreadable);
    }

    Cell cell(int column) {
      int start = column == 0 ? 0 : ends[column - 1];
      return new Cell(
          start == ends[column] ? "" : text.substring(start, ends[column]),
          numbers.length == 0 ? Double.NaN : numbers[column],
          !unreadable.get(column));
    }

    Packed after(long rows) {
      return new Packed(rows + number, text, ends, numbers, unreadable);
    }

    long bytes() {
      return text.length() + 4L * ends.length + 8L * numbers.length + 120;
    }
  }

  /** Some columns of some consecutive rows, as a task hands them back. */
  public static final class Part implements Serializable {
    private static final long serialVersionUID = 1;

    private final int[] columns;
    private final ArrayList<Packed> lines = new ArrayList<>();

    public Part(int[] columns) {
      this.columns = columns;
    }

    public void add(Line line) {
      lines.add(
          Packed.of(
              new Line(
                  line.number(),
                  Arrays.stream(columns).mapToObj(line::cell).toArray(Cell[]::new))));
    }
  }

  private static final int MOST_FAULTS = 12;

  private final Rows origin;
  private final List<String> header;

  /** Where each column is in a packed row; −1 for one that was left out, and reads as empty. */
  private final int[] places;

  private final List<Packed> lines = new ArrayList<>();
  private final List<String> faults = new ArrayList<>();

  public Table(Rows rows) {
    this(rows, rows::forEach);
  }

  /** Takes the rows that a source hands over, under another table's name and header. */
  public Table(Rows rows, Consumer<Consumer<Line>> source) {
    origin = rows;
    header = rows.header();
    places = Ordering.all(header.size());
    MemoryBudget budget = new MemoryBudget(rows.source());
    source.accept(
        line -> {
          String fault = line.fault();
          if (fault == null) {
            Packed packed = Packed.of(line);
            budget.spend(packed.bytes());
            lines.add(packed);
          } else if (faults.size() < MOST_FAULTS) {
            faults.add(fault);
          }
        });
    requireRows();
  }

  /** Makes a table of only some columns, to which parts are then added. */
  public Table(Rows rows, int[] columns) {
    origin = rows;
    header = rows.header();
    places =
        IntStream.range(0, header.size())
            .map(c -> Math.max(-1, Arrays.binarySearch(columns, c)))
            .toArray();
  }

  /** Adds a part, whose rows are numbered from the end of so many. */
  public void add(Part part, long before, MemoryBudget budget) {
    for (Packed line : part.lines) {
      budget.spend(line.bytes());
      lines.add(line.after(before));
    }
  }

  public void requireRows() {
    if (lines.isEmpty()) {
      throw new InputException(
          !faults.isEmpty()
              ? faults.get(0)
              : source()
                  + ": there are no rows below the header. Check that this is the right file or"
                  + " sheet.");
    }
  }

  /** Returns why rows were left out as broken. No result may rest on a table that has any. */
  public List<String> faults() {
    return faults;
  }

  /** Returns a table in memory, which may be the one given. */
  public static Table of(Rows rows) {
    return rows instanceof Table table ? table : new Table(rows);
  }

  private Table(Table whole, BitSet leftOut) {
    origin = whole.origin;
    header = whole.header;
    places = whole.places;
    faults.addAll(whole.faults);
    IntStream.range(0, whole.size())
        .filter(row -> !leftOut.get(row))
        .mapToObj(whole.lines::get)
        .forEach(lines::add);
  }

  public Table without(BitSet rows) {
    return new Table(this, rows);
  }

  @Override
  public String source() {
    return origin.source();
  }

  @Override
  public List<String> header() {
    return header;
  }

  @Override
  public @Nullable Character decimal() {
    return origin.decimal();
  }

  @Override
  public boolean hasWrittenHeader() {
    return origin.hasWrittenHeader();
  }

  @Override
  public boolean prefersPoint() {
    return origin.prefersPoint();
  }

  @Override
  public void walk(Predicate<Line> wantsMore) {
    Iterator<Line> all =
        Stream.concat(
                faults.stream().map(fault -> Line.broken(0, fault)),
                IntStream.range(0, size())
                    .mapToObj(
                        row ->
                            new Line(
                                number(row),
                                IntStream.range(0, header.size())
                                    .mapToObj(c -> cell(row, c))
                                    .toArray(Cell[]::new))))
            .iterator();
    boolean more = true;
    while (more && all.hasNext()) {
      more = wantsMore.test(all.next());
    }
  }

  public int size() {
    return lines.size();
  }

  public Cell cell(int row, int column) {
    return places[column] < 0 ? Cell.EMPTY : lines.get(row).cell(places[column]);
  }

  public List<Cell> column(int column) {
    return IntStream.range(0, size()).mapToObj(row -> cell(row, column)).toList();
  }

  public long number(int row) {
    return lines.get(row).number;
  }

  public String place(int row, int column) {
    return source() + ", row " + number(row) + ", column " + Words.quote(header.get(column));
  }

  /** Returns the digest of any table's header and cells, which it never holds. */
  public static String digest(Rows rows) {
    return Fingerprint.ofEach(
        sink -> {
          rows.header().forEach(sink);
          rows.forEach(
              line -> {
                Packed packed = Packed.of(line);
                sink.accept(
                    Arrays.toString(packed.ends) + packed.text + Arrays.toString(packed.numbers));
              });
        });
  }

  /** Returns the column of this name, or else the one that differs from it only by case, or −1. */
  public static int find(List<String> header, String name, String source) {
    int[] found = Tabulate.where(header.size(), c -> header.get(c).equals(name));
    if (found.length == 0) {
      found = Tabulate.where(header.size(), c -> Texts.sameName(header.get(c), name));
    }
    if (found.length > 1) {
      throw new InputException(
          source,
          "columns "
              + (found[0] + 1)
              + " and "
              + (found[1] + 1)
              + " of the header are both named "
              + Words.quote(name),
          "Rename or remove the duplicate.");
    }
    return found.length == 0 ? -1 : found[0];
  }

  /** Returns the column that a key names, or refuses. */
  public static int require(List<String> header, String name, String source, String key) {
    int column = find(header, name, source);
    if (column < 0) {
      throw new InputException(
          source,
          "there is no column " + Words.quote(name) + ", which " + key + " names",
          Words.suggest(name, header));
    }
    return column;
  }
}
