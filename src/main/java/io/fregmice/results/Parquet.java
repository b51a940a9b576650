package io.fregmice.results;

import static java.util.Objects.requireNonNull;

import io.fregmice.io.Location;
import io.fregmice.table.ParquetFile;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Writes and reads Parquet with its own library. Spark SQL would cost seconds to start. */
final class Parquet {
  private static final long ROW_GROUP_BYTES = 32 << 20;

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
          Builder builder =
              new Builder(new Target(stream), new MessageType("fregmice", types))
                  .withConf(new Configuration(false))
                  .withRowGroupSize(ROW_GROUP_BYTES)
                  .withDictionaryEncoding(false);
          try (ParquetWriter<List<?>> writer = builder.build()) {
            source.accept(
                row -> {
                  try {
                    writer.write(row);
                  } catch (IOException e) {
                    throw new UncheckedIOException(e);
                  }
                });
          }
        });
  }

  /** Hands each row to the sink. */
  static void read(Location file, Consumer<Group> sink) {

    try (ParquetFileReader reader = ParquetFileReader.open(ParquetFile.input(file))) {
      MessageType schema = reader.getFileMetaData().getSchema();
      for (PageReadStore pages = reader.readNextRowGroup();
          pages != null;
          pages = reader.readNextRowGroup()) {
        RecordReader<Group> records =
            new ColumnIOFactory()
                .getColumnIO(schema)
                .getRecordReader(pages, new GroupRecordConverter(schema));
        for (long row = 0; row < pages.getRowCount(); row++) {
          sink.accept(records.read());
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static final class Builder extends ParquetWriter.Builder<List<?>, Builder> {
    private final MessageType schema;

    Builder(OutputFile file, MessageType schema) {
      super(file);
      this.schema = schema;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Its successor is not in the Parquet of Spark 3.5.
    protected WriteSupport<List<?>> getWriteSupport(Configuration unused) {
      return new RowWriter(schema);
    }
  }

  private static final class RowWriter extends WriteSupport<List<?>> {
    private final MessageType schema;
    private @Nullable RecordConsumer consumer;

    RowWriter(MessageType schema) {
      this.schema = schema;
    }

    @Override
    @SuppressWarnings("deprecation") // As above.
    public WriteContext init(Configuration unused) {
      return new WriteContext(schema, Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer recordConsumer) {
      consumer = recordConsumer;
    }

    @Override
    public void write(List<?> row) {
      RecordConsumer out = requireNonNull(consumer);
      out.startMessage();
      for (int c = 0; c < row.size(); c++) {
        Object value = row.get(c);
        if (value == null || (value instanceof Double number && number.isNaN())) {
          continue;
        }
        out.startField(schema.getFieldName(c), c);
        if (value instanceof double[] curve) {
          writeCurve(out, curve);
        } else if (value instanceof Double number) {
          out.addDouble(number);
        } else if (value instanceof Integer number) {
          out.addInteger(number);
        } else {
          out.addBinary(Binary.fromString(value.toString()));
        }
        out.endField(schema.getFieldName(c), c);
      }
      out.endMessage();
    }

    private static void writeCurve(RecordConsumer out, double[] curve) {
      out.startGroup();
      out.startField("list", 0);
      for (double value : curve) {
        out.startGroup();
        if (!Double.isNaN(value)) {
          out.startField("element", 0);
          out.addDouble(value);
          out.endField("element", 0);
        }
        out.endGroup();
      }
      out.endField("list", 0);
      out.endGroup();
    }
  }

  /** An open stream as the file that Parquet writes. */
  private static final class Target extends PositionOutputStream implements OutputFile {
    private final OutputStream stream;
    private long position;

    Target(OutputStream stream) {
      this.stream = stream;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public void write(int b) throws IOException {
      stream.write(b);
      position++;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      stream.write(bytes, offset, length);
      position += length;
    }

    @Override
    public PositionOutputStream create(long blockSize) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return this;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
