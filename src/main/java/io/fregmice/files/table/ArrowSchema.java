package io.fregmice.files.table;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;

/**
 * What Arrow's writers record of columns beyond Parquet's own types.
 *
 * @param durations the unit of each column of durations
 * @param factors the columns whose levels have an order of their own
 */
record ArrowSchema(Map<String, ChronoUnit> durations, Set<String> factors) {
  private static final List<ChronoUnit> UNITS =
      List.of(ChronoUnit.SECONDS, ChronoUnit.MILLIS, ChronoUnit.MICROS, ChronoUnit.NANOS);

  /** Takes a file's metadata, and returns nothing of a schema that is absent or damaged. */
  static ArrowSchema of(Map<String, String> metadata) {
    ArrowSchema found = new ArrowSchema(new HashMap<>(), new TreeSet<>());
    String encoded = metadata.get("ARROW:schema");
    if (encoded == null) {
      return found;
    }
    try {
      ByteBuffer bytes =
          ByteBuffer.wrap(Base64.getMimeDecoder().decode(encoded)).order(ByteOrder.LITTLE_ENDIAN);
      // The message's length comes first, and since Arrow 0.15 a marker before that.
      bytes.position(bytes.getInt(0) == -1 ? 8 : 4);
      Schema schema = new Schema();
      Message.getRootAsMessage(bytes).header(schema);
      for (int f = 0; f < schema.fieldsLength(); f++) {
        Field field = schema.fields(f);
        if (field.dictionary() != null) {
          found.factors.add(field.name());
        } else if (field.typeType() == Type.Duration) {
          Duration duration = new Duration();
          field.type(duration);
          found.durations.put(field.name(), UNITS.get(duration.unit()));
        }
      }
      return found;
    } catch (RuntimeException damaged) {
      return new ArrowSchema(Map.of(), Set.of());
    }
  }
}
