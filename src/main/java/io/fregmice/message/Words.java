package io.fregmice.message;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Pieces of messages. */
public final class Words {
  private static final int LONGEST_QUOTE = 60;
  private static final int LONGEST_LIST = 12;

  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");

  private Words() {}

  /** Quotes a user's text, shortened and without control characters. */
  public static String quote(String text) {
    return "'"
        + printable(text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text)
        + "'";
  }

  /** Replaces control characters, which a terminal would obey. */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }

  /** Joins the first few items with commas. */
  public static String list(Collection<String> items) {
    String shown = items.stream().limit(LONGEST_LIST).map(Words::printable).collect(joining(", "));
    return items.size() > LONGEST_LIST
        ? shown + " and " + (items.size() - LONGEST_LIST) + " more"
        : shown;
  }

  /** Returns a sentence that offers the nearest choice, or else lists the choices. */
  public static String suggest(String typed, Collection<String> choices) {
    String lower = typed.toLowerCase(Locale.ROOT);
    int limit = Math.min(4, 1 + typed.length() / 3);
    String nearest = null;
    for (String choice : choices) {
      int distance = new LevenshteinDistance(limit).apply(lower, choice.toLowerCase(Locale.ROOT));
      if (distance >= 0 && distance < typed.length()) {
        nearest = choice;
        limit = distance - 1;
        if (limit < 0) {
          break;
        }
      }
    }
    if (nearest != null) {
      return "Did you mean " + quote(nearest) + "?";
    }
    return choices.isEmpty() ? "Remove it." : "Choose from: " + list(choices) + ".";
  }

  /** Returns a count and its noun, with an s unless the count is 1. */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** Returns text that reads back as the same number, with no ".0" on a whole one. */
  public static String exact(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  /** Returns a number to four significant digits. */
  public static String rounded(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "NA" : value > 0 ? "Inf" : "-Inf";
    }
    if (value != 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e7)) {
      return String.format(Locale.ROOT, "%.3e", value);
    }
    return BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros().toPlainString();
  }

  public static String pValue(double p) {
    return Double.isNaN(p) ? "NA" : p < 0.001 ? "<0.001" : String.format(Locale.ROOT, "%.3f", p);
  }

  /** Returns text with the differences of case and spacing removed. */
  public static String folded(String text) {
    return SPACES
        .matcher(Normalizer.normalize(text, Normalizer.Form.NFKC))
        .replaceAll("")
        .toLowerCase(Locale.ROOT);
  }

  /** Returns the finite decimal number that the text spells, or NaN. */
  public static double number(String text) {
    // Java would also take 1d, 0x1p3 and Infinity, and is slow to refuse a date.
    int points = 0;
    char before = 'e';
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      points += c == '.' ? 1 : 0;
      boolean fits =
          switch (c) {
            case '-', '+' -> before == 'e' || before == 'E';
            case '.' -> points == 1;
            case 'e', 'E' -> true;
            default -> c >= '0' && c <= '9';
          };
      if (!fits) {
        return Double.NaN;
      }
      before = c;
    }
    try {
      double value = text.isEmpty() ? Double.NaN : Double.parseDouble(text);
      // Adding zero turns −0 into 0, so that the two are one value.
      return Double.isFinite(value) ? value + 0.0 : Double.NaN;
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  /** Returns an option as a job file spells it. */
  public static String key(Enum<?> option) {
    return option.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
