package io.fregmice.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A table that can be walked through, below its header, without being held in memory. */
public interface Rows {
  /** Takes one row: where it is in the file, and a cell for each column. */
  interface Sink {
    void accept(long number, String[] cells);
  }

  /** Returns the table's name in messages. */
  String source();

  List<String> header();

  void forEach(Sink sink);

  /** Returns the decimal sign that the format settles, or null. */
  default @Nullable Character decimal() {
    return '.';
  }

  /** Whether commas cannot be decimal signs unless a cell shows it beyond doubt. */
  default boolean prefersPoint() {
    return true;
  }

  /** Returns the first rows. */
  default List<String[]> sample(int count) {
    List<String[]> rows = new ArrayList<>();
    forEach(
        (number, cells) -> {
          if (rows.size() < count) {
            rows.add(cells);
          }
        });
    return rows;
  }

  /** Gathers the rows of a long file by subject. A cluster's table does this on the cluster. */
  default Map<String, Series> gather(LongColumns columns) {
    Map<String, Series> bySubject = new HashMap<>();
    MemoryBudget budget = new MemoryBudget(source());
    forEach(
        (number, cells) -> {
          if (columns.add(bySubject, number, cells)) {
            budget.spend(Series.BYTES_PER_POINT);
          }
        });
    return bySubject;
  }

  /** Returns a table that is already in memory. */
  static Rows of(String source, List<String> header, int size, IntFunction<String[]> rows) {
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
      public void forEach(Sink sink) {
        for (int i = 0; i < size; i++) {
          sink.accept(i + 1L, rows.apply(i));
        }
      }
    };
  }
}
