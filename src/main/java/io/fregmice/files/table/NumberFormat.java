package io.fregmice.files.table;

import java.util.Locale;

/** What a workbook shows a number as. */
enum NumberFormat {
  PLAIN,
  PERCENT,
  DATE,
  /** A time of day, with no date. */
  CLOCK,
  /** Hours that run on past 24. */
  ELAPSED;

  /** Returns the meaning of a built-in format (ECMA-376, part 1, 18.8.30). */
  static NumberFormat builtIn(String id) {
    return switch (id) {
      case "9", "10" -> PERCENT;
      case "14", "15", "16", "17", "22" -> DATE;
      case "18", "19", "20", "21" -> CLOCK;
      case "46" -> ELAPSED;
      default -> PLAIN;
    };
  }

  /** Returns the meaning of a format's code, such as d-mmm or [h]:mm. */
  static NumberFormat of(String code) {
    if (code.matches("(?i)(\\[\\$[^\\]]*])?\\[?hh?]?\\\\?[:.]mm[^dy]*")) {
      return code.matches("(?i).*\\[hh?].*") ? ELAPSED : CLOCK;
    }
    // Quoted text, escaped signs, colours and locales mean nothing.
    String signs = code.replaceAll("\"[^\"]*\"|[\\\\_*].|\\[[^\\]]*]", "").toLowerCase(Locale.ROOT);
    return signs.matches(".*([dy]|mmm).*") && !signs.matches(".*(general|standard|[0#]\\.[0#]).*")
        ? DATE
        : signs.contains("%") ? PERCENT : PLAIN;
  }
}
