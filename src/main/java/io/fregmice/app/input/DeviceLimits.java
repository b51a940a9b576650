package io.fregmice.app.input;

import io.fregmice.app.job.BlankChoice;
import io.fregmice.cohort.Bounds;
import io.fregmice.files.table.Cell;
import io.fregmice.files.table.Texts;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells the cells that stand for a value past a limit: a job's codes such as Low, and text such as
 * {@code <0.05}.
 */
final class DeviceLimits implements Serializable {
  private static final long serialVersionUID = 1;

  static final DeviceLimits NONE = new DeviceLimits("NAME", BlankChoice.NONE);

  private static final Pattern SIGNED = Pattern.compile("([<>≤≥])=?\\h*(.+)");
  private static final Pattern LOW =
      Pattern.compile(
          "(?i)lo(w)?|[<≤].*|(below|under|less)\\b.*|b?l?lo[dq]|bl[dq]|b[dq]l|n\\.?d\\.?|not?n?["
              + " -]?detect.*|undetect.*|trace");
  private static final Pattern HIGH =
      Pattern.compile("(?i)hi(gh)?|[>≥].*|(above|over)\\b.*|[au]loq|alq|tntc");

  private final String name;
  private final TreeMap<String, Bounds> codes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final HashMap<Double, Bounds> numericCodes = new HashMap<>();

  DeviceLimits(String name, BlankChoice choice) {
    this.name = name;
    choice.below().forEach((code, limit) -> add(code, below(limit)));
    choice.above().forEach((code, limit) -> add(code, above(limit)));
  }

  private void add(String code, Bounds within) {
    double number = Words.number(code);
    if (Double.isNaN(number)) {
      codes.put(Texts.trim(code), within);
    } else {
      numericCodes.put(number, within);
    }
  }

  private static Bounds below(double limit) {
    return new Bounds(Double.NEGATIVE_INFINITY, limit);
  }

  private static Bounds above(double limit) {
    return new Bounds(limit, Double.POSITIVE_INFINITY);
  }

  boolean areDeclared() {
    return !codes.isEmpty() || !numericCodes.isEmpty();
  }

  /** Returns the values that a cell may stand for, or null if it is not past a limit. */
  @Nullable Bounds of(Cell cell, Cells cells) {
    Bounds declared = codes.isEmpty() ? null : codes.get(cell.written());
    if (declared == null && !numericCodes.isEmpty()) {
      declared = numericCodes.get(cells.number(cell));
    }
    if (declared != null
        || cell.written().isEmpty()
        || "<>≤≥".indexOf(cell.written().charAt(0)) < 0
        || cells.isMissing(cell)) {
      return declared;
    }
    Matcher signed = SIGNED.matcher(cell.written());
    double limit = signed.matches() ? cells.number(signed.group(2)) : Double.NaN;
    return Double.isNaN(limit)
        ? null
        : "<≤".contains(signed.group(1)) ? below(limit) : above(limit);
  }

  /** Returns the remedy for a word that reads as though it were past a limit. */
  Optional<String> remedy(String word) {
    String side =
        LOW.matcher(word).matches() ? "below" : HIGH.matcher(word).matches() ? "above" : "";
    return side.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "If it is a value "
                + side
                + " a limit, set variables."
                + name
                + "."
                + side
                + " to {"
                + Words.quote(word)
                + ": THE LIMIT}. It is not missing at random, so do not list it as missing.");
  }
}
