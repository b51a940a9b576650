package io.fregmice.app.input;

import io.fregmice.files.table.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds the columns of a wide curve whose names spell the minus of their grid point, as erp_m200
 * does.
 */
final class SpeltMinus {
  private SpeltMinus() {}

  /**
   * Returns those that go with a curve's other columns. A lone m or n may mean a month or a number,
   * so such columns count only if they come just before the others, and count down toward them.
   */
  static List<GridPoints.Point> before(
      List<GridPoints.Point> others, List<String> header, int[] candidates) {
    if (others.isEmpty()) {
      return List.of();
    }
    GridPoints.Point first = others.get(0);
    String name = header.get(first.column());
    int at = name.lastIndexOf(first.number());
    Pattern spelt =
        Pattern.compile(
            Pattern.quote(name.substring(0, at))
                + "(?i:(neg|minus)[_.]?|[mn])(\\d+(?:[.,]\\d+)?)"
                + Pattern.quote(name.substring(at + first.number().length())));
    List<GridPoints.Point> found = new ArrayList<>();
    boolean sure = true;
    for (int c : candidates) {
      Matcher parts = spelt.matcher(header.get(c));
      if (parts.matches()) {
        found.add(new GridPoints.Point(c, "-" + parts.group(2)));
        sure &= parts.group(1) != null;
      }
    }
    boolean leadsUp =
        IntStream.range(0, found.size())
            .allMatch(
                j ->
                    found.get(j).column() == first.column() - found.size() + j
                        && (j == 0
                            || Texts.number(found.get(j).number())
                                > Texts.number(found.get(j - 1).number())));
    return sure || leadsUp ? found : List.of();
  }
}
