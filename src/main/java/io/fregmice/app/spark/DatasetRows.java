package io.fregmice.app.spark;

import io.fregmice.files.table.Cell;
import io.fregmice.files.table.Line;
import io.fregmice.files.table.ParquetRows;
import io.fregmice.files.table.ParquetValues;
import io.fregmice.files.table.Rows;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;

/** A Spark table as rows. An array column x becomes the columns x_1, x_2 and so on. */
public final class DatasetRows implements Rows {
  private final Dataset<Row> dataset;

  private final String source;
  private final List<String> header = new ArrayList<>();

  /** For each array column, its greatest length; −1 for the other columns. */
  private final int[] lengths;

  /** For each column, whether its numbers are microseconds since 1970. */
  private final boolean[] instants;

  /** Counted on first use. */
  private long size = -1;

  /** Takes a table whose rows are in the subjects' order. */
  public DatasetRows(Dataset<Row> dataset, String source) {

    StructField[] fields = dataset.schema().fields();
    // Plain names, since the user's may hold dots or repeat.
    this.dataset =
        dataset
            .toDF(IntStream.range(0, fields.length).mapToObj(c -> "c" + c).toArray(String[]::new))
            .selectExpr(
                IntStream.range(0, fields.length)
                    .mapToObj(c -> zoneless("c" + c, fields[c].dataType()) + " as c" + c)
                    .toArray(String[]::new));
    instants = new boolean[fields.length];

    this.source = source;
    lengths = new int[fields.length];
    for (int c = 0; c < fields.length; c++) {
      instants[c] = holdsInstants(fields[c].dataType());
      lengths[c] = fields[c].dataType() instanceof ArrayType ? longest(c) : -1;
      header.addAll(ParquetRows.columnsOf(fields[c].name(), lengths[c], header.size(), source));
    }
  }

  private static boolean holdsInstants(DataType type) {
    return (type instanceof ArrayType array ? array.elementType() : type) instanceof TimestampType;
  }

  /** Instants are fetched as numbers, since a java.sql.Timestamp depends on Java's time zone. */
  private static String zoneless(String column, DataType type) {
    if (!holdsInstants(type)) {
      return column;
    }
    return type instanceof ArrayType
        ? "transform(" + column + ", x -> unix_micros(x))"
        : "unix_micros(" + column + ")";
  }

  private int longest(int column) {
    Row longest = dataset.agg(functions.max(functions.size(functions.col("c" + column)))).first();
    return longest.isNullAt(0) ? 0 : Math.max(0, longest.getInt(0));
  }

  @Override
  public void walk(Predicate<Line> wantsMore) {
    long number = 0;
    for (Iterator<Row> rows = dataset.toLocalIterator(); ResultLimit.fetching(rows::hasNext); ) {
      if (!wantsMore.test(line(++number, rows.next()))) {
        return;
      }
    }
  }

  @Override
  public long roughSize() {
    size = size < 0 ? dataset.count() : size;
    return size;
  }

  private Line line(long number, Row row) {
    List<Cell> cells = new ArrayList<>();
    for (int c = 0; c < lengths.length; c++) {
      Function<@Nullable Object, Cell> cell =
          instants[c] ? DatasetRows::instant : DatasetRows::cell;
      if (lengths[c] < 0) {
        cells.add(cell.apply(row.get(c)));
      } else {
        List<Object> values = row.isNullAt(c) ? List.of() : row.getList(c);
        Cell.spread(values.stream().map(cell).toList(), lengths[c], cells);
      }
    }
    return new Line(number, cells.toArray(Cell[]::new));
  }

  /** In UTC, as from a Parquet file. */
  private static Cell instant(@Nullable Object value) {
    return value instanceof Long micros
        ? Cell.of(Instant.EPOCH.plus(micros, ChronoUnit.MICROS).toString())
        : Cell.EMPTY;
  }

  private static Cell cell(@Nullable Object value) {
    if (value instanceof LocalDateTime clock) {
      return Cell.of(clock.toInstant(ZoneOffset.UTC).toString().replace("Z", ""));
    }
    if (value instanceof Double number) {
      return Cell.of(number);
    }
    if (value instanceof Float number) {
      return Cell.ofFloat(number);
    }
    if (value instanceof BigDecimal number) {
      return Cell.ofExact(number);
    }
    if (value instanceof byte[] bytes) {
      return ParquetValues.text(bytes);
    }
    if (value instanceof Number whole) {
      return Cell.ofWhole(whole.longValue());
    }
    return value == null ? Cell.EMPTY : Cell.of(value.toString());
  }

  @Override
  public String source() {
    return source;
  }

  @Override
  public List<String> header() {
    return header;
  }
}
