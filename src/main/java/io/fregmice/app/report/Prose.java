package io.fregmice.app.report;

import java.util.List;

/** Lists as a manuscript has them. */
final class Prose {
  private Prose() {}

  /** Returns "a, b and c". */
  static String and(List<String> items) {
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }
}
