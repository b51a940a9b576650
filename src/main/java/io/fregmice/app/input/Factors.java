package io.fregmice.app.input;

import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.files.table.Cell;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** Reads a column of labels as a factor. */
final class Factors {
  /** As R sorts in most locales: by letter, then by accent and case. Numbers sort by value. */
  private static final Comparator<String> ALPHABETICAL =
      Comparator.<String, String>comparing(
              level -> Normalizer.normalize(level, Normalizer.Form.NFD).toLowerCase(Locale.ROOT))
          .thenComparing(Comparator.reverseOrder());

  private static final Pattern NO_ANSWER =
      Pattern.compile(
          "(?iu)unk(nown)?|u/k|n/?k|[-–—?*_]+|refused?|declined|missing|dk|don.?t know|not"
              + " (known|recorded|reported|stated|available|answered|done)|no"
              + " (answer|data|response)|prefer not to (say|answer)|n\\.a\\.?");

  private Factors() {}

  /**
   * Returns the factor. Spellings that differ only by case or spacing are one level, unless they
   * are declared as different levels.
   *
   * @param labels null for a gap
   */
  static Column read(
      String name,
      List<@Nullable String> labels,
      List<String> declared,
      Cells cells,
      IntFunction<String> place,
      Events events) {
    Map<String, Long> counts = new TreeMap<>(ALPHABETICAL);
    Map<String, Long> unsorted = new HashMap<>();
    labels.stream().filter(Objects::nonNull).forEach(label -> unsorted.merge(label, 1L, Long::sum));
    Limits.check(
        unsorted.size(),
        Limits.LEVELS,
        "levels of " + name,
        "Merge levels; if it identifies subjects, name it in data.id or data.cluster instead.");
    counts.putAll(unsorted);

    Map<String, String> levelOf = new HashMap<>();
    for (String label : counts.keySet()) {
      Optional<String> level =
          declared.contains(label)
              ? Optional.of(label)
              : !declared.isEmpty()
                  ? declared.stream()
                      .filter(known -> cells.matches(Cell.of(label), known))
                      .findFirst()
                  : counts.keySet().stream()
                      .filter(other -> key(other, cells).equals(key(label, cells)))
                      .max(Comparator.comparing(other -> counts.getOrDefault(other, 0L)))
                      .map(Factors::asRWrites);
      levelOf.put(
          label,
          level.orElseThrow(
              () ->
                  new InputException(
                      place.apply(labels.indexOf(label)),
                      Words.quote(label) + " is not in variables." + name + ".levels",
                      "Correct it, add it there, or list it in data.missing.")));
    }
    List<String> levels = order(declared, new HashSet<>(levelOf.values()), cells);
    for (String level : levels) {
      List<String> spellings =
          counts.keySet().stream()
              .filter(label -> level.equals(levelOf.get(label)))
              .map(Words::quote)
              .toList();
      if (spellings.size() > 1) {
        events.notice(
            EventCode.LEVELS_MERGED,
            "In "
                + name
                + ", "
                + Words.list(spellings)
                + " were merged as "
                + Words.quote(level)
                + ". List them in variables."
                + name
                + ".levels to keep them apart.");
      }
    }
    declared.stream()
        .filter(level -> !levels.contains(level))
        .forEach(
            level ->
                events.notice(
                    EventCode.LEVEL_UNUSED,
                    "Level "
                        + Words.quote(level)
                        + " of "
                        + name
                        + " never occurs, and was left out."));
    if (declared.isEmpty()) {
      warnOfTypos(name, levels, counts, events);
      warnOfCodes(name, levels, events);
    }
    Map<String, Integer> indices = new HashMap<>();
    levelOf.forEach((label, level) -> indices.put(label, levels.indexOf(level)));
    return Column.of(
        Variable.factor(name, levels),
        labels.stream()
            .mapToDouble(label -> label == null ? Double.NaN : indices.getOrDefault(label, 0))
            .toArray());
  }

  /** A minus is a level where there is a plus. */
  private static void warnOfCodes(String name, List<String> levels, Events events) {
    List<String> codes =
        levels.stream()
            .filter(
                level ->
                    NO_ANSWER.matcher(level).matches()
                        && !(levels.contains("+") && level.matches("[-–—]+")))
            .map(Words::quote)
            .toList();
    if (!codes.isEmpty()) {
      events.warn(
          EventCode.LIKELY_MISSING_CODE,
          "In "
              + name
              + ", "
              + Words.list(codes)
              + " was taken as a category. If it stands for missing, list it in variables."
              + name
              + ".missing; if not, list all the categories in variables."
              + name
              + ".levels.");
    }
  }

  /** A level seen once is suspect where it is a common one with a slip, or with signs around it. */
  private static void warnOfTypos(
      String name, List<String> levels, Map<String, Long> counts, Events events) {
    for (String rare :
        levels.stream().filter(level -> counts.getOrDefault(level, 0L) == 1).toList()) {
      levels.stream()
          .filter(
              common ->
                  counts.getOrDefault(common, 0L) >= 5
                      && common.length() > 2
                      && !Character.isDigit(common.charAt(common.length() - 1)))
          .filter(
              common ->
                  rare.contains(common)
                      || new LevenshteinDistance(1).apply(Words.folded(rare), Words.folded(common))
                          >= 0)
          .findFirst()
          .ifPresent(
              common ->
                  events.warn(
                      EventCode.LIKELY_TYPO,
                      "In "
                          + name
                          + ", "
                          + Words.quote(rare)
                          + " occurs once, and looks like "
                          + Words.quote(common)
                          + ". Correct it, or list both in variables."
                          + name
                          + ".levels."));
    }
  }

  private static String key(String label, Cells cells) {
    double number = label.matches("0\\d.*") ? Double.NaN : cells.number(label);
    return Double.isNaN(number) ? Words.folded(label) : Words.exact(number);
  }

  private static String asRWrites(String label) {
    return label.equalsIgnoreCase("true") || label.equalsIgnoreCase("false")
        ? label.toUpperCase(Locale.ROOT)
        : label.replaceFirst("^(-?\\d+)[.,]0+$", "$1");
  }

  private static List<String> order(List<String> declared, Set<String> present, Cells cells) {
    if (!declared.isEmpty()) {
      return declared.stream().filter(present::contains).toList();
    }
    boolean numeric = present.stream().noneMatch(level -> Double.isNaN(cells.number(level)));
    return present.stream()
        .sorted(
            numeric
                ? Comparator.<String>comparingDouble(cells::number).thenComparing(ALPHABETICAL)
                : ALPHABETICAL)
        .toList();
  }
}
