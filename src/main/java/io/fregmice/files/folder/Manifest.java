package io.fregmice.files.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import io.fregmice.files.Location;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A result folder's manifest.json. It is written last, and marks the folder complete. */
public record Manifest(JsonNode tree) {
  public static final String FILE = "manifest.json";
  public static final String VERSION = version();

  /** Raised when stored results change so that older versions would misread them. */
  public static final int FORMAT = 3;

  /** The file that only a sharded cohort has. Any other results are still in format 2. */
  public static final String SHARDS = "shards.parquet";

  private static final String PRODUCT = "fregmice";

  private static String version() {
    try (InputStream stream =
        requireNonNull(Manifest.class.getResourceAsStream("/io/fregmice/version.txt"))) {
      return new String(stream.readAllBytes(), UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a folder's manifest if it has a whole one of ours. A newer format is refused. */
  static Optional<Manifest> find(Location folder) {
    Optional<JsonNode> tree =
        Json.read(folder.child(FILE)).filter(json -> json.path("product").asText().equals(PRODUCT));
    if (tree.isPresent() && tree.get().path("formatVersion").asInt() > FORMAT) {
      throw new InputException(
          folder
              + " is in format "
              + tree.get().path("formatVersion").asInt()
              + ", written by the newer fregmice "
              + Words.printable(tree.get().path("version").asText()),
          "This is "
              + VERSION
              + ", which knows format "
              + FORMAT
              + ". Upgrade fregmice, or use another folder.");
    }
    return tree.map(Manifest::new);
  }

  /** Returns the manifest of finished results. */
  public static Manifest open(Location folder) {
    return find(folder)
        .orElseThrow(
            () ->
                new InputException(
                    folder + " holds no finished results: it has no " + FILE + " of fregmice",
                    "Check the path; if a run was interrupted there, run it again."));
  }

  private record Written(
      String product,
      int formatVersion,
      String version,
      String finished,
      @JsonUnwrapped Record description,
      int warnings,
      Request request,
      Map<String, Long> files,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, String> libraries) {}

  static void write(
      Location folder,
      Request request,
      Record description,
      int warnings,
      Map<String, Long> files,
      Map<String, String> libraries) {
    Json.write(
        folder.child(FILE),
        new Written(
            PRODUCT,
            files.containsKey(SHARDS) ? FORMAT : 2,
            VERSION,
            Instant.now().toString(),
            description,
            warnings,
            request,
            files,
            libraries));
  }

  public Request request() {
    JsonNode request = tree.path("request");
    return new Request(
        request.path("key").asText(),
        request.path("size").asInt(),
        Json.texts(request.path("parts")),
        request.path("extras").asText());
  }

  public int format() {
    return tree.path("formatVersion").asInt();
  }

  public int warnings() {
    return tree.path("warnings").asInt();
  }

  /** Returns the size of each file, by its path within the folder. */
  public Map<String, Long> files() {
    Map<String, Long> files = new TreeMap<>();
    tree.path("files")
        .properties()
        .forEach(file -> files.put(file.getKey(), file.getValue().asLong()));
    return files;
  }

  /** Whether every file is still there, at its size. */
  boolean isWhole(Location folder) {
    return files().entrySet().stream()
        .allMatch(
            file ->
                folder.child(file.getKey()).exists()
                    && folder.child(file.getKey()).length() == file.getValue());
  }
}
