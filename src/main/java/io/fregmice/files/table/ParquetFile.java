package io.fregmice.files.table;

import static java.util.Objects.requireNonNull;

import io.fregmice.files.Location;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** One open Parquet file. It is read column by column, so that no column's type blocks another. */
public final class ParquetFile {
  /** A top-level column holds single values, arrays of them, or what no variable can be. */
  enum Shape {
    SINGLE,
    ARRAY,
    OTHER
  }

  record Field(String name, Shape shape) {}

  /** Takes a row, as the values of each field that was asked for, and says whether to go on. */
  interface Sink {
    boolean take(List<List<Cell>> values);
  }

  private static final List<Cell> NESTED =
      List.of(
          Cell.unreadable(
              "this column is nested, or shares its name with another. Save its values as columns"
                  + " or arrays with names of their own."));

  /** A row group is read at once, and may take this share of the heap. */
  private static final double LARGEST_GROUP = 0.3;

  private final ParquetFileReader reader;
  private final MessageType schema;
  private final String source;

  private ParquetFile(ParquetFileReader reader, String source) {
    this.reader = reader;
    this.source = source;
    schema = reader.getFileMetaData().getSchema();
  }

  /** Returns a file as Parquet's library takes it. */
  public static InputFile input(Location file) {
    return new InputFile() {
      @Override
      public long getLength() {
        return file.length();
      }

      @Override
      public SeekableInputStream newStream() throws IOException {
        return HadoopStreams.wrap(file.open());
      }

      @Override
      public String toString() {
        return file.name();
      }
    };
  }

  /** Opens a file for some work. */
  static <T> T with(InputFile input, String source, Function<ParquetFile, T> work) {
    try (ParquetFileReader reader = ParquetFileReader.open(input)) {
      return work.apply(new ParquetFile(reader, source));
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw unreadable(source, e);
    }
  }

  private static InputException unreadable(String source, Exception cause) {
    String reason = String.valueOf(ExceptionUtils.getRootCause(cause).getMessage());
    return new InputException(
            source,
            "this cannot be read as Parquet ("
                + Words.printable(reason.lines().findFirst().orElse(""))
                + ")",
            "Copy or write it again.")
        .causedBy(cause);
  }

  long rows() {
    return reader.getRecordCount();
  }

  int rowGroups() {
    return reader.getRowGroups().size();
  }

  List<Field> fields() {
    Map<String, List<ColumnDescriptor>> leaves = leaves();
    return schema.getFields().stream()
        .map(
            type ->
                new Field(type.getName(), shape(leaves.getOrDefault(type.getName(), List.of()))))
        .toList();
  }

  private Map<String, List<ColumnDescriptor>> leaves() {
    return schema.getColumns().stream().collect(Collectors.groupingBy(leaf -> leaf.getPath()[0]));
  }

  private static Shape shape(List<ColumnDescriptor> leaves) {
    if (leaves.size() != 1) {
      return Shape.OTHER;
    }
    ColumnDescriptor leaf = leaves.get(0);
    return leaf.getMaxRepetitionLevel() == 1
        ? Shape.ARRAY
        : leaf.getPath().length == 1 ? Shape.SINGLE : Shape.OTHER;
  }

  /** Hands over the rows of the row groups in a range, and returns whether more are wanted. */
  boolean read(List<Field> fields, int from, int to, Sink sink) {
    List<Type> readable =
        fields.stream()
            .filter(field -> field.shape != Shape.OTHER)
            .map(field -> schema.getType(field.name))
            .toList();
    MessageType wanted = new MessageType(schema.getName(), readable);
    reader.setRequestedSchema(wanted);
    Map<String, List<ColumnDescriptor>> leaves = leaves();
    for (int group = from; group < to; group++) {
      BlockMetaData block = reader.getRowGroups().get(group);
      if (block.getRowCount() == 0) {
        continue;
      }
      long bytes =
          block.getColumns().stream()
              .filter(chunk -> wanted.containsField(chunk.getPath().toArray()[0]))
              .mapToLong(chunk -> chunk.getTotalSize())
              .sum();
      if (bytes > LARGEST_GROUP * Runtime.getRuntime().maxMemory()) {
        throw new InputException(
            source,
            "a row group of " + (bytes >> 20) + " MB is too large to read in this heap",
            "Write the file with smaller row groups, of about 128 MB, or give Java more"
                + " (FREGMICE_MEMORY=8g; with spark-submit, --driver-memory and"
                + " --executor-memory).");
      }
      block.getColumns().stream()
          .map(chunk -> chunk.getCodec())
          .distinct()
          .forEach(codec -> Codecs.require(codec, source));
      try {
        // Pages are on the heap, and the Parquet of Spark 3.5 cannot close them.
        PageReadStore pages = reader.readRowGroup(group);
        ColumnReadStoreImpl store =
            new ColumnReadStoreImpl(
                pages,
                new GroupRecordConverter(wanted).getRootConverter(),
                wanted,
                reader.getFileMetaData().getCreatedBy());
        List<Supplier<List<Cell>>> columns = new ArrayList<>();
        for (Field field : fields) {
          columns.add(
              field.shape == Shape.OTHER
                  ? () -> NESTED
                  : values(store, requireNonNull(leaves.get(field.name)).get(0)));
        }
        for (long row = 0; row < block.getRowCount(); row++) {
          List<List<Cell>> values = new ArrayList<>(columns.size());
          columns.forEach(column -> values.add(column.get()));
          if (!sink.take(values)) {
            return false;
          }
        }
      } catch (IOException e) {
        throw unreadable(source, e);
      }
    }
    return true;
  }

  /** Returns what reads a row's values from a leaf: none for a null, or for an empty array. */
  private Supplier<List<Cell>> values(ColumnReadStoreImpl store, ColumnDescriptor leaf) {
    ColumnReader column = store.getColumnReader(leaf);
    Function<ColumnReader, Cell> value = ParquetValues.reader(leaf.getPrimitiveType());
    // An element exists from the level of the repeated node on, in every layout of a list.
    int element =
        IntStream.rangeClosed(1, leaf.getPath().length)
            .mapToObj(depth -> Arrays.copyOf(leaf.getPath(), depth))
            .filter(path -> schema.getMaxRepetitionLevel(path) > 0)
            .mapToInt(schema::getMaxDefinitionLevel)
            .findFirst()
            .orElse(leaf.getMaxDefinitionLevel());
    return () -> {
      List<Cell> values = new ArrayList<>(1);
      do {
        int level = column.getCurrentDefinitionLevel();
        if (level >= element) {
          values.add(level == leaf.getMaxDefinitionLevel() ? value.apply(column) : Cell.EMPTY);
        }
        column.consume();
        if (values.size() > Limits.COLUMNS) {
          Limits.check(
              values.size(),
              Limits.COLUMNS,
              source + ": elements of an array",
              "Remove the column.");
        }
      } while (column.getCurrentRepetitionLevel() > 0);
      return values;
    };
  }
}
