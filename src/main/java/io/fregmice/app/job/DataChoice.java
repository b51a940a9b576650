package io.fregmice.app.job;

import io.fregmice.cohort.Sampling;
import io.fregmice.files.table.FileChoice;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Condition;
import io.fregmice.model.formula.Definition;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The data section of a job.
 *
 * @param id the columns that identify a row; empty to find them
 * @param missing codes for a missing value, besides the usual ones
 * @param subset the condition that a row must meet to be read; null for all
 */
public record DataChoice(
    FileChoice file,
    List<String> id,
    Sampling sampling,
    @Nullable String visit,
    List<String> missing,
    Map<String, CurveChoice> curves,
    @Nullable Definition subset) {
  /** The column that tells a subject's days apart, under {@code days: apart}. */
  public static final String DAY = "recording.day";

  public static DataChoice parse(Config config) {
    return parse(config, List.of());
  }

  /** Takes the section, and the groupings of the formula's random terms. */
  static DataChoice parse(Config config, List<List<String>> groupings) {
    config.allow(
        Stream.concat(
                FILE_KEYS.stream(),
                Stream.of(
                    "id", "cluster", "visit", "missing", "curves", "weights", "strata", "psu",
                    "subset"))
            .toArray(String[]::new));
    if (config.get("visit").isPresent()
        && config.get("cluster").texts().isEmpty()
        && groupings.isEmpty()) {
      throw config
          .get("visit")
          .error("visits are a subject's", "Name the subject's column in data.cluster.");
    }
    FileChoice file = parseFile(config);
    List<String> id = config.get("id").texts();
    String subset = config.get("subset").optionalText();
    DataChoice data =
        new DataChoice(
            file,
            id,
            sampling(config).with(groupings),
            config.get("visit").optionalText(),
            config.get("missing").texts(),
            config.get("curves").map(curve -> CurveChoice.parse(curve, file, id)),
            subset == null ? null : config.get("subset").checked(() -> Condition.parse(subset)));
    return data.keepsDaysApart() ? data.byDay(config) : data;
  }

  public boolean keepsDaysApart() {
    return longFiles().stream().anyMatch(CurveChoice.LongFile::daysApart);
  }

  /** Returns it with a row for each subject and day, and the subject as the innermost cluster. */
  private DataChoice byDay(Config config) {
    if (!longFiles().stream().allMatch(CurveChoice.LongFile::daysApart)) {
      throw config
          .get("curves")
          .error(
              "a row is one day for some long curves, and all days for others",
              "Give days: apart to all of them, or to none.");
    }
    List<String> subject =
        !id.isEmpty() ? id : longFiles().get(0).own() ? longFiles().get(0).id() : List.of("id");
    boolean grouped =
        !sampling.groupings().isEmpty() || sampling.clusters().contains(subject.get(0));
    return new DataChoice(
        file,
        Stream.concat(subject.stream(), Stream.of(DAY)).toList(),
        grouped
            ? sampling
            : new Sampling(
                Stream.concat(sampling.clusters().stream(), subject.stream().limit(1)).toList(),
                List.of(),
                sampling.weights(),
                sampling.strata(),
                sampling.psu()),
        visit,
        missing,
        curves,
        subset);
  }

  static Sampling sampling(Config config) {
    return new Sampling(
        config.get("cluster").texts().stream().distinct().toList(),
        List.of(),
        config.get("weights").optionalText(),
        config.get("strata").optionalText(),
        config.get("psu").optionalText());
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

  static final List<String> FILE_KEYS =
      List.of("path", "sheet", "encoding", "delimiter", "decimal", "skip", "header-rows", "footer");

  static FileChoice parseFile(Config config) {
    String encoding = config.get("encoding").optionalText();
    if (encoding != null
        && Charset.availableCharsets().values().stream()
            .noneMatch(
                known ->
                    known.name().equalsIgnoreCase(encoding)
                        || known.aliases().stream().anyMatch(encoding::equalsIgnoreCase))) {
      throw config
          .get("encoding")
          .error(
              Words.quote(encoding) + " is not a known encoding",
              "Use a name such as UTF-8, UTF-16 or windows-1252.");
    }
    return new FileChoice(
        config.get("path").text(),
        config.get("sheet").optionalText(),
        encoding,
        sign(
            config.get("delimiter"),
            Map.of("comma", ',', "semicolon", ';', "tab", '\t', "pipe", '|', "space", ' ')),
        sign(config.get("decimal"), Map.of("point", '.', "comma", ',')),
        config.get("skip").integer(0, 1_000, -1),
        config.get("header-rows").integer(1, 10, -1),
        config.get("footer").integer(0, 1_000, -1),
        config.get("missing").texts());
  }

  private static @Nullable Character sign(Config config, Map<String, Character> names) {
    if (!config.isPresent()) {
      return null;
    }
    String text = config.text();
    return text.length() == 1 && names.containsValue(text.charAt(0))
        ? Character.valueOf(text.charAt(0))
        : names.get(config.oneOf(new TreeSet<>(names.keySet()).toArray(String[]::new)));
  }
}
