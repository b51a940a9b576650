package io.fregmice.files.table;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Map;
import java.util.Optional;

/**
 * A named index of consecutive numbers, which pandas keeps in a file's metadata and in no column.
 */
record RangeIndex(String name, long start, long step) {
  /**
   * Returns that of a file with so many rows. One of another length was left by an earlier version
   * of the table.
   */
  static Optional<RangeIndex> of(Map<String, String> metadata, long rows) {
    try {
      JsonNode index =
          new ObjectMapper()
              .readTree(metadata.getOrDefault("pandas", "{}"))
              .path("index_columns")
              .path(0);
      long start = index.path("start").asLong();
      long step = index.path("step").asLong();
      return index.path("kind").asText().equals("range")
              && index.path("name").isTextual()
              && step != 0
              && Math.ceil((index.path("stop").asDouble() - start) / step) == rows
          ? Optional.of(new RangeIndex(index.path("name").asText(), start, step))
          : Optional.empty();
    } catch (JsonProcessingException damaged) {
      return Optional.empty();
    }
  }

  Cell at(long row) {
    return Cell.ofWhole(start + step * row);
  }
}
