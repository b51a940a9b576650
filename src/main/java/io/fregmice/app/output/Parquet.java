package io.fregmice.app.output;

import static java.util.Objects.requireNonNull;

import io.fregmice.files.Location;
import io.fregmice.files.table.ParquetFile;
import io.fregmice.math.linear.Tabulate;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Writes and reads Parquet with its own library. Spark SQL would cost seconds to start. */
final class Parquet {

  /** A column's type. Its values are Integer, Double, String or double[]; null and NaN are gaps. */
  enum Kind {
    INTEGER,
    NUMBER,
    TEXT,
    CURVE
  }

  record Field(String name, Kind kind) {
    private Type type() {
      return switch (kind) {
        case INTEGER -> Types.optional(PrimitiveTypeName.INT32).named(name);
        case NUMBER -> Types.optional(PrimitiveTypeName.DOUBLE).named(name);
        case TEXT ->
            Types.optional(PrimitiveTypeName.BINARY)
                .as(LogicalTypeAnnotation.stringType())
                .named(name);
        case CURVE -> Types.optionalList().optionalElement(PrimitiveTypeName.DOUBLE).named(name);
      };
    }
  }

  private Parquet() {}

  /** Writes the rows that the source hands to its sink. Names are made unique by a trailing _. */
  static void write(Location file, List<Field> fields, Consumer<Consumer<List<?>>> source) {
    Set<String> taken = new HashSet<>();
    List<Type> types = new ArrayList<>();
    for (Field field : fields) {
      String name = field.name;
      while (!taken.add(name.toLowerCase(Locale.ROOT))) {
        name += "_";
      }
      types.add(new Field(name, field.kind).type());
    }
    file.write(
        stream -> {
          ParquetPages pages = new ParquetPages(stream, new MessageType("fregmice", types));
          source.accept(pages::add);
          pages.finish();
        });
  }

  /** A file's cells by column: text, numbers as double[], and null for a gap or where not read. */
  record Columns(List<List<@Nullable Object>> cells) {
    int count() {
      return cells.size();
    }

    List<@Nullable Object> get(int field) {
      return cells.get(field);
    }

    List<String> texts(int field) {
      return cells.get(field).stream().map(cell -> (String) requireNonNull(cell)).toList();
    }
  }

  /** Reads some of the fields of a file that this class wrote. */
  static Columns columns(Location file, IntPredicate wanted) {
    try (ParquetFileReader reader = ParquetFileReader.open(ParquetFile.input(file))) {
      MessageType schema = reader.getFileMetaData().getSchema();
      int[] fields = Tabulate.where(schema.getFieldCount(), wanted);
      MessageType some =
          new MessageType(
              schema.getName(), Arrays.stream(fields).mapToObj(schema::getType).toList());
      reader.setRequestedSchema(some);
      List<List<@Nullable Object>> cells =
          IntStream.range(0, schema.getFieldCount())
              .<List<@Nullable Object>>mapToObj(
                  field ->
                      wanted.test(field)
                          ? new ArrayList<>()
                          : Collections.nCopies((int) reader.getRecordCount(), null))
              .toList();
      for (PageReadStore pages = reader.readNextRowGroup();
          pages != null;
          pages = reader.readNextRowGroup()) {
        ColumnReadStoreImpl store =
            new ColumnReadStoreImpl(
                pages,
                new GroupRecordConverter(some).getRootConverter(),
                some,
                reader.getFileMetaData().getCreatedBy());
        for (int c = 0; c < fields.length; c++) {
          ColumnReader column = store.getColumnReader(some.getColumns().get(c));
          for (long row = 0; row < pages.getRowCount(); row++) {
            cells.get(fields[c]).add(cell(column));
          }
        }
      }
      return new Columns(cells);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static @Nullable Object cell(ColumnReader column) {
    ColumnDescriptor leaf = column.getDescriptor();
    PrimitiveTypeName type = leaf.getPrimitiveType().getPrimitiveTypeName();
    if (column.getCurrentDefinitionLevel() == 0 || type != PrimitiveTypeName.DOUBLE) {
      Object cell =
          column.getCurrentDefinitionLevel() == 0
              ? null
              : type == PrimitiveTypeName.BINARY
                  ? column.getBinary().toStringUsingUTF8()
                  : new double[] {column.getInteger()};
      column.consume();
      return cell;
    }
    DoubleStream.Builder values = DoubleStream.builder();
    do {
      values.add(
          column.getCurrentDefinitionLevel() == leaf.getMaxDefinitionLevel()
              ? column.getDouble()
              : Double.NaN);
      column.consume();
    } while (column.getCurrentRepetitionLevel() > 0);
    return values.build().toArray();
  }
}
