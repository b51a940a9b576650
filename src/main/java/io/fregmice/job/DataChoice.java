package io.fregmice.job;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The data section of a job.
 *
 * @param missing codes for a missing value, besides the usual ones
 */
public record DataChoice(
    FileChoice file,
    @Nullable String id,
    @Nullable String cluster,
    List<String> missing,
    Map<String, CurveChoice> curves) {
  public static DataChoice parse(Config config) {
    config.allow(
        Stream.concat(FileChoice.KEYS.stream(), Stream.of("id", "cluster", "missing", "curves"))
            .toArray(String[]::new));
    return new DataChoice(
        FileChoice.parse(config),
        config.get("id").optionalText(),
        config.get("cluster").optionalText(),
        config.get("missing").texts(),
        config.get("curves").map(CurveChoice::parse));
  }

  /** Returns the paths of all files, the subjects' first. */
  public List<String> paths() {
    return Stream.concat(
            Stream.of(file.path()),
            curves.values().stream()
                .map(CurveChoice::file)
                .filter(Objects::nonNull)
                .map(source -> source.file().path()))
        .distinct()
        .toList();
  }
}
