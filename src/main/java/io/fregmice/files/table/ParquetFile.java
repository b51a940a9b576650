package io.fregmice.files.table;

import static java.util.Objects.requireNonNull;

import io.fregmice.files.Location;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import java.io.IOException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** One open Parquet file. It is read column by column, so that no column's type blocks another. */
public final class ParquetFile {
  /** A top-level column holds single values, arrays of them, or what no variable can be. */
  enum Shape {
    SINGLE,
    ARRAY,
    /** A {@link RangeIndex}. */
    INDEX,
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
  private final ArrowSchema arrow;
  private final @Nullable RangeIndex index;

  private ParquetFile(ParquetFileReader reader, String source) {
    this.reader = reader;
    this.source = source;
    schema = reader.getFileMetaData().getSchema();
    Map<String, String> metadata = reader.getFileMetaData().getKeyValueMetaData();
    arrow = ArrowSchema.of(metadata);
    MessageType own = schema;
    index =
        RangeIndex.of(metadata, reader.getRecordCount())
            .filter(range -> !own.containsField(range.name()))
            .orElse(null);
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

  Map<String, ChronoUnit> durations() {
    return arrow.durations();
  }

  List<Field> fields() {
    Map<String, List<ColumnDescriptor>> leaves = leaves();
    return Stream.concat(
            schema.getFields().stream()
                .map(
                    type ->
                        new Field(
                            type.getName(), shape(leaves.getOrDefault(type.getName(), List.of())))),
            Stream.ofNullable(index).map(range -> new Field(range.name(), Shape.INDEX)))
        .toList();
  }

  /**
   * Returns the levels of each factor in the writer's order, which the first row group's dictionary
   * has.
   */
  Map<String, List<String>> levels() {
    Map<String, List<String>> levels = new TreeMap<>();
    for (String name : rowGroups() == 0 || rows() == 0 ? Set.<String>of() : arrow.factors()) {
      List<ColumnDescriptor> leaf = leaves().getOrDefault(name, List.of());
      if (shape(leaf) == Shape.SINGLE
          && leaf.get(0).getPrimitiveType().getPrimitiveTypeName()
              == PrimitiveType.PrimitiveTypeName.BINARY) {
        reader.setRequestedSchema(new MessageType(schema.getName(), schema.getType(name)));
        reader
            .getRowGroups()
            .get(0)
            .getColumns()
            .forEach(chunk -> Codecs.require(chunk.getCodec(), source));
        try {
          DictionaryPage page =
              reader.readRowGroup(0).getPageReader(leaf.get(0)).readDictionaryPage();
          if (page != null) {
            Dictionary words = page.getEncoding().initDictionary(leaf.get(0), page);
            levels.put(
                name,
                IntStream.rangeClosed(0, words.getMaxId())
                    .mapToObj(id -> words.decodeToBinary(id).toStringUsingUTF8())
                    .toList());
          }
        } catch (IOException e) {
          throw unreadable(source, e);
        }
      }
    }
    return levels;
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
            .filter(field -> field.shape == Shape.SINGLE || field.shape == Shape.ARRAY)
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
                new UnusedLevels(pages),
                new GroupRecordConverter(wanted).getRootConverter(),
                wanted,
                reader.getFileMetaData().getCreatedBy());
        List<Supplier<List<Cell>>> columns = new ArrayList<>();
        for (Field field : fields) {
          columns.add(
              field.shape == Shape.OTHER
                  ? () -> NESTED
                  : field.shape == Shape.INDEX
                      ? indices(group)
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

  private Supplier<List<Cell>> indices(int group) {
    long[] row = {
      reader.getRowGroups().stream().limit(group).mapToLong(BlockMetaData::getRowCount).sum()
    };
    return () -> List.of(requireNonNull(index).at(row[0]++));
  }

  /** Returns what reads a row's values from a leaf: none for a null, or for an empty array. */
  private Supplier<List<Cell>> values(ColumnReadStoreImpl store, ColumnDescriptor leaf) {
    ColumnReader column = store.getColumnReader(leaf);
    ChronoUnit unit = arrow.durations().get(leaf.getPath()[0]);
    Function<ColumnReader, Cell> value =
        unit == null
            ? ParquetValues.reader(leaf.getPrimitiveType())
            : each -> Cell.ofElapsed(Duration.of(each.getLong(), unit), (double) each.getLong());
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
