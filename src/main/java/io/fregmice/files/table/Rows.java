package io.fregmice.files.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A table that can be walked through, below its header, without being held in memory. */
public interface Rows {
  /** Returns the table's name in messages. */
  String source();

  List<String> header();

  /** Hands over each row, with a cell for each column, until no more are wanted. */
  void walk(Predicate<Line> wantsMore);

  /** Returns the decimal sign that the format or the job settles for text, or null. */
  default @Nullable Character decimal() {
    return '.';
  }

  /** Whether commas cannot be decimal signs unless a cell shows it beyond doubt. */
  default boolean prefersPoint() {
    return true;
  }

  /** Whether a person or another program named the columns, so that 0630 may be a time. */
  default boolean hasWrittenHeader() {
    return true;
  }

  /** Returns about how many rows it has, or 0 if it is in memory already. */
  default long roughSize() {
    return 0;
  }

  /** Returns its rows in pieces, in order; none if they can only be read from the start. */
  default List<Piece> inPieces() {
    return List.of();
  }

  default void forEach(Consumer<Line> sink) {
    walk(
        line -> {
          sink.accept(line);
          return true;
        });
  }

  /** Returns the first rows. */
  default List<Line> sample(int count) {
    List<Line> lines = new ArrayList<>();
    walk(line -> lines.add(line) && lines.size() < count);
    return lines;
  }

  /** Returns a table that is already in memory, whose header was made from its curves' grids. */
  static Rows of(String source, List<String> header, int size, IntFunction<Cell[]> rows) {
    return new Rows() {
      @Override
      public String source() {
        return source;
      }

      @Override
      public List<String> header() {
        return header;
      }

      @Override
      public boolean hasWrittenHeader() {
        return false;
      }

      @Override
      public void walk(Predicate<Line> wantsMore) {
        int row = 0;
        while (row < size && wantsMore.test(new Line(row + 1L, rows.apply(row)))) {
          row++;
        }
      }
    };
  }
}
