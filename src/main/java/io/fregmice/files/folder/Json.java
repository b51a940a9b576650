package io.fregmice.files.folder;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fregmice.files.Location;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** JSON from and to plain maps, lists, arrays and records. A null is left out. */
public final class Json {
  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER.mappedFeature())
          .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);

  private Json() {}

  public static void write(Location file, Object value) {
    DefaultPrettyPrinter printer =
        new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n"));
    file.write(stream -> MAPPER.writer(printer).writeValue(stream, value));
  }

  public static String text(Object value) {
    try {
      return MAPPER.writeValueAsString(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a value as the plain maps and lists that its JSON would be read into. */
  public static Object plain(Object value) {
    return MAPPER.convertValue(value, Object.class);
  }

  /** Returns a file's tree, or nothing if it is absent or is not whole JSON. */
  static Optional<JsonNode> read(Location file) {
    try {
      return file.exists() && !file.isFolder()
          ? Optional.ofNullable(MAPPER.readTree(file.read()))
          : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  public static Stream<JsonNode> items(JsonNode array) {
    return IntStream.range(0, array.size()).mapToObj(array::get);
  }

  public static List<String> texts(JsonNode array) {
    return items(array).map(JsonNode::asText).toList();
  }
}
