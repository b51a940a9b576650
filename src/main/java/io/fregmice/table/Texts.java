package io.fregmice.table;

import io.fregmice.data.Words;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;

/** What can be said of a cell's text before the job or the decimal sign is known. */
public final class Texts {
  private static final Set<String> MISSING =
      Set.of("", "na", "nan", "n/a", "null", ".", "#n/a", "<na>");

  private Texts() {}

  /** Whether the text is a number under one decimal sign or the other. */
  public static boolean looksNumeric(String text) {
    return !Double.isNaN(Words.number(text.replace(',', '.').replace('\u2212', '-')));
  }

  public static boolean isUsualMissingCode(String text) {
    return MISSING.contains(text.toLowerCase(Locale.ROOT));
  }

  /** Removes spaces of every kind from both ends. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isBlank(text.charAt(from))) {
      from++;
    }
    while (from < to && isBlank(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B'));
  }

  static boolean sameName(String a, String b) {
    return a.equalsIgnoreCase(b)
        || Normalizer.normalize(a, Normalizer.Form.NFC)
            .equalsIgnoreCase(Normalizer.normalize(b, Normalizer.Form.NFC));
  }
}
