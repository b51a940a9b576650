package io.fregmice.app.input;

import io.fregmice.app.job.GridChoice;
import io.fregmice.files.table.Rows;
import io.fregmice.files.table.Table;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.IOCase;
import org.jspecify.annotations.Nullable;

/** The columns that hold a curve in the wide layout, in the order of its grid. */
record WideCurve(String name, GridPoints points) {
  /** So many like-named columns are taken for a curve without being declared. */
  static final int FEWEST = 5;

  private static final String NUMBER = "[-.\u2212\u2013]?\\d+(?:[.,]\\d+)?(?:[eE][-+.]?\\d+)?";

  private static final String POINT = "(?:" + ClockTimes.SURE + "|" + NUMBER + ")";

  /** A unit, where R repairs % to a dot; and a closing bracket. */
  private static final String UNIT = " ?(?:[%.]|\\p{L}*)[\\])]?";

  /** What follows a curve's name: a separator, a number, and perhaps a unit. */
  private static final Pattern SUFFIX =
      Pattern.compile("([_ \\[(]?)([-.]?" + POINT + "|\\d\\d_[0-5]\\d)(" + UNIT + ")");

  private static final Pattern SEPARATED = Pattern.compile("(.+)[_ \\[(]" + POINT + UNIT);
  private static final Pattern JOINED = Pattern.compile("(.*?)[-.]?" + POINT + "(?: ?%|\\.)?");

  int[] columns() {
    return points.columns();
  }

  Grid grid() {
    return points.grid();
  }

  /** Returns the names of all curves in a header; the empty name stands for bare numbers. */
  static List<String> discover(List<String> header) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    header.forEach(column -> stem(column).ifPresent(stem -> counts.merge(stem, 1, Integer::sum)));
    return counts.entrySet().stream()
        .filter(entry -> entry.getValue() >= FEWEST)
        .map(Map.Entry::getKey)
        .toList();
  }

  static Optional<String> stem(String column) {
    return column.length() > 200
        ? Optional.empty()
        : Stream.of(SEPARATED, JOINED)
            .map(pattern -> pattern.matcher(column))
            .filter(Matcher::matches)
            .map(matcher -> matcher.group(1))
            .findFirst();
  }

  /** Returns the curve whose columns are this stem and a number, if there are enough of them. */
  static Optional<WideCurve> find(
      String stem, String name, Rows table, @Nullable GridChoice grid, int fewest) {
    List<String> header = table.header();
    List<GridPoints.Point> points =
        points(stem, header, IntStream.range(0, header.size()).toArray(), false);
    if (points.size() < fewest) {
      points = points(stem, header, IntStream.range(0, header.size()).toArray(), true);
    }
    return points.size() < fewest
        ? Optional.empty()
        : Optional.of(new WideCurve(name, GridPoints.named(name, stem, table, points, grid)));
  }

  /** Returns the curve that a glob, or a list of columns, picks out. */
  static WideCurve declared(
      String name, List<String> patterns, Rows table, @Nullable GridChoice grid) {
    List<String> header = table.header();
    String key = "data.curves." + name + ".columns";
    boolean listed = patterns.size() > 1;
    int[] columns =
        listed
            ? patterns.stream()
                .mapToInt(column -> Table.require(header, column, table.source(), key))
                .toArray()
            : Tabulate.where(
                header.size(),
                c ->
                    FilenameUtils.wildcardMatch(
                        header.get(c), patterns.get(0), IOCase.INSENSITIVE));
    if (columns.length == 0) {
      throw new InputException(
          key,
          Words.quote(patterns.get(0)) + " matches no column",
          "In a glob, * is any text and a dot is a dot. The columns are "
              + Words.list(header)
              + ".");
    }
    String first = header.get(columns[0]);
    // The longest start that they share is tried first, for names such as ch1.1, ch1.2.
    Stream<String> stems =
        Stream.concat(
            Stream.of(patterns.get(0).replaceFirst("[_.]?[*?].*", "")), stem(first).stream());
    for (String stem : listed && grid != null ? List.<String>of() : stems.toList()) {
      List<GridPoints.Point> points = points(stem, header, columns, true);
      if (points.size() == columns.length) {
        return new WideCurve(name, GridPoints.named(name, stem, table, points, grid));
      }
    }
    if (grid == null
        || (!listed
            && Arrays.stream(columns).filter(c -> stem(header.get(c)).isPresent()).count()
                > columns.length / 2)) {
      String odd =
          Arrays.stream(columns)
              .mapToObj(header::get)
              .filter(column -> stem(column).isEmpty() || !stem(column).equals(stem(first)))
              .findFirst()
              .orElse(first);
      throw new InputException(
          key,
          "the name of column " + Words.quote(odd) + " does not give a grid point as the others do",
          "Narrow the glob, or list the columns in order and state a grid.");
    }
    return new WideCurve(name, GridPoints.stated(name, columns, grid, header));
  }

  /** Returns the largest set of columns that follow the stem with one separator and one unit. */
  private static List<GridPoints.Point> points(
      String stem, List<String> header, int[] candidates, boolean anyCase) {
    boolean endsInDigit = !stem.isEmpty() && Character.isDigit(stem.charAt(stem.length() - 1));
    Map<String, List<GridPoints.Point>> forms = new LinkedHashMap<>();
    for (int c : candidates) {
      String column = header.get(c);
      if (column.regionMatches(anyCase, 0, stem, 0, stem.length())) {
        Matcher suffix = SUFFIX.matcher(column.substring(stem.length()));
        if (suffix.matches() && !(endsInDigit && Character.isDigit(column.charAt(stem.length())))) {
          boolean clock =
              ClockTimes.isSure(suffix.group(2).replaceFirst("^[-.]", ""))
                  || suffix.group(2).contains("_");
          forms
              .computeIfAbsent(
                  suffix.group(1) + clock + suffix.group(3), unused -> new ArrayList<>())
              .add(new GridPoints.Point(c, suffix.group(2)));
        }
      }
    }
    List<GridPoints.Point> plain =
        forms.values().stream().max(Comparator.comparingInt(List::size)).orElse(List.of());
    return Stream.concat(SpeltMinus.before(plain, header, candidates).stream(), plain.stream())
        .toList();
  }

  /**
   * Returns an end of the grid that is over ten times as far from the rest as they are wide, or −1.
   */
  int farPoint() {
    Grid grid = grid();
    int last = grid.size() - 1;
    if (grid.at(last) - grid.at(last - 1) > 10 * (grid.at(last - 1) - grid.at(0))) {
      return last;
    }
    return grid.at(1) - grid.at(0) > 10 * (grid.at(last) - grid.at(1)) ? 0 : -1;
  }

  /** Returns the other columns that are named almost as its own are. */
  List<String> strays(List<String> header) {
    int[] columns = columns();
    String own = header.get(columns[columns.length - 1]);
    Pattern near =
        Pattern.compile(
            "(?iu)" + Pattern.quote(stem(own).orElse(name)) + "[_ .]+(-|m|n|neg|minus)?\\d.*");
    Set<Integer> taken = Arrays.stream(columns).boxed().collect(Collectors.toSet());
    return IntStream.range(0, header.size())
        .filter(c -> !taken.contains(c))
        .mapToObj(header::get)
        .filter(column -> near.matcher(column).matches())
        .toList();
  }
}
