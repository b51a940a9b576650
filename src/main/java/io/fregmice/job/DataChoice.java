package io.fregmice.job;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The data section of a job.
 *
 * @param id the columns that identify a row; empty to find them
 * @param missing codes for a missing value, besides the usual ones
 */
public record DataChoice(
    FileChoice file,
    List<String> id,
    @Nullable String cluster,
    @Nullable String visit,
    List<String> missing,
    Map<String, CurveChoice> curves) {
  public static DataChoice parse(Config config) {
    config.allow(
        Stream.concat(
                FileChoice.KEYS.stream(), Stream.of("id", "cluster", "visit", "missing", "curves"))
            .toArray(String[]::new));
    if (config.get("visit").isPresent() && !config.get("cluster").isPresent()) {
      throw config
          .get("visit")
          .error("visits are a subject's. Name the subject's column in data.cluster.");
    }
    FileChoice file = FileChoice.parse(config);
    List<String> id = config.get("id").texts();
    return new DataChoice(
        file,
        id,
        config.get("cluster").optionalText(),
        config.get("visit").optionalText(),
        config.get("missing").texts(),
        config.get("curves").map(curve -> CurveChoice.parse(curve, file, id)));
  }

  /** Returns where the curves in the long layout are. */
  public List<CurveChoice.LongFile> longFiles() {
    return curves.values().stream().map(CurveChoice::file).filter(Objects::nonNull).toList();
  }

  /** Returns the paths of all files, the subjects' first. */
  public List<String> paths() {
    return Stream.concat(
            Stream.of(file.path()), longFiles().stream().map(source -> source.file().path()))
        .distinct()
        .toList();
  }
}
