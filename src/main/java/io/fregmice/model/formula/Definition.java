package io.fregmice.model.formula;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Blanks;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A variable as an expression in others. With a curve in it, it is a curve, point by point.
 *
 * @param uses what stands in each of the expression's slots
 */
public record Definition(String text, List<Use> uses, Expression expression)
    implements Serializable {
  private static final String NAME = "`[^`]+`|" + FormulaParser.NAME.pattern();
  static final String TEXT = "\"[^\"]*\"|'[^']*'";

  /** A factor that is compared with a level, on either side. */
  private static final String COMPARISON =
      "(?<left>"
          + NAME
          + ")\\s*(?<sign>[=!]=)\\s*(?<level>"
          + TEXT
          + ")|(?<first>"
          + TEXT
          + ")\\s*(?<mirror>[=!]=)\\s*(?<right>"
          + NAME
          + ")";

  private static final Pattern USE =
      Pattern.compile(
          "(?<![\\p{L}\\p{N}._])(?:" + COMPARISON + "|(?<name>(?>" + NAME + "))(?!\\s*\\())");

  /** How a variable's row enters. */
  public enum Summary {
    VALUE,
    SUM,
    MEAN,
    PEAK,
    TROUGH,
    /** The first grid point at which a curve has its peak. */
    PEAK_AT,
    /** As 1 where a factor has one level, and else 0. */
    LEVEL
  }

  /**
   * A variable, a summary of a curve, or whether a factor has a level.
   *
   * @param over null unless it is a summary other than the sum or mean of one whole curve
   */
  public record Use(String variable, Summary summary, String level, @Nullable CurveSummary over)
      implements Serializable {
    public Use(String variable, Summary summary) {
      this(variable, summary, "", null);
    }

    public List<String> variables() {
      return over == null ? List.of(variable) : over.curve().variables();
    }

    Use renamed(UnaryOperator<String> rename) {
      return new Use(
          rename.apply(variable),
          summary,
          level,
          over == null
              ? null
              : new CurveSummary(over.curve().renamed(rename), over.from(), over.to()));
    }

    /** Refuses a summary that the data cannot give. */
    private void require(Cohort data, IntFunction<String> place) {
      if (over != null) {
        over.require(data, place);
      } else if ((summary == Summary.SUM || summary == Summary.MEAN)
          && !data.variable(variable).isCurve()) {
        throw CurveSummary.ofScalar(variable);
      }
    }

    /** Returns what it stands for, where a scalar has this value. */
    public double of(Variable scalar, double value) {
      if (summary != Summary.LEVEL || Double.isNaN(value)) {
        return scalar.number(value);
      }
      if (!scalar.isFactor()) {
        throw new InputException(
            variable + " is not a factor, so it cannot be compared with " + Words.quote(level),
            "Compare it with a number, without quotes.");
      }
      return value == scalar.parse(level) ? 1 : 0;
    }

    /** A factor stands for the number that its level spells, else for the level's index from 0. */
    public double at(Cohort data, int row, int point) {
      return over != null
          ? over.at(summary, data, row)
          : at(data, data.column(variable), row, point);
    }

    private double at(Cohort data, Column column, int row, int point) {
      double[] values = column.rows()[row];
      if (summary == Summary.SUM || summary == Summary.MEAN) {
        int length = data.blanks().length(variable, row, values.length);
        return Matrices.sum(length == values.length ? values : Arrays.copyOf(values, length))
            / (summary == Summary.MEAN ? length : 1);
      }
      return of(column.variable(), values[values.length == 1 ? 0 : point]);
    }

    @Override
    public String toString() {
      return summary == Summary.VALUE
          ? Formula.quoted(variable)
          : Words.key(summary) + "(" + Formula.quoted(variable) + ")";
    }
  }

  /**
   * Replaces each use by its slot. Its matcher keeps in step, since a match's groups have no names.
   */
  private record Numbering(List<Use> uses, Map<String, Use> summaries, Matcher found) {
    String next(MatchResult match) {
      found.find();
      if (match.group().equals("pi")) {
        return "pi";
      }
      String level = either("level", "first");
      String name =
          requireNonNull(level != null ? either("left", "right") : found.group("name"))
              .replace("`", "");
      Use use =
          level != null
              ? new Use(name, Summary.LEVEL, level.substring(1, level.length() - 1), null)
              : summaries.getOrDefault(name, new Use(name, Summary.VALUE));
      if (!uses.contains(use)) {
        uses.add(use);
      }
      return level == null
          ? "v" + uses.indexOf(use)
          : "(v" + uses.indexOf(use) + either("sign", "mirror") + "1)";
    }

    private @Nullable String either(String one, String other) {
      return found.group(one) != null ? found.group(one) : found.group(other);
    }
  }

  public static Definition parse(String text) {
    List<Use> uses = new ArrayList<>();
    SummaryParser summaries = new SummaryParser(text);
    String numbered =
        USE.matcher(summaries.rest)
            .replaceAll(new Numbering(uses, summaries.uses, USE.matcher(summaries.rest))::next)
            // R's & and | are the parser's && and ||.
            .replaceAll("(?<![&|])([&|])(?![&|])", "$1$1");
    if (uses.isEmpty()) {
      throw new InputException(
          Words.quote(text) + " uses no variable", "Write it as in weight / height^2.");
    }
    try {
      return new Definition(
          text,
          uses,
          ExpressionParser.parse(
              numbered, Map.of(), IntStream.range(0, uses.size()).mapToObj(j -> "v" + j).toList()));
    } catch (InputException e) {
      throw new InputException(e.getMessage().replace(Words.quote(numbered), Words.quote(text)))
          .causedBy(e);
    }
  }

  /** Returns a weighted sum. The last weight is the constant. */
  public static Definition linear(List<Use> uses, double[] weights) {
    Expression sum = new Expression.Constant(weights[uses.size()]);
    StringBuilder text = new StringBuilder();
    for (int j = 0; j < uses.size(); j++) {
      sum =
          new Expression.Call(
              Operation.PLUS,
              sum,
              new Expression.Call(
                  Operation.TIMES, new Expression.Constant(weights[j]), new Expression.Slot(j)));
      String size = Words.rounded(Math.abs(weights[j]));
      text.append(weights[j] < 0 ? " - " : " + ")
          .append(size.equals("1") ? "" : size + " * ")
          .append(uses.get(j));
    }
    double constant = weights[uses.size()];
    text.append(
        constant == 0 ? "" : (constant < 0 ? " - " : " + ") + Words.rounded(Math.abs(constant)));
    return new Definition(text.toString().replaceFirst("^ (\\+ )?", ""), uses, sum);
  }

  public List<String> variables() {
    return uses.stream().flatMap(use -> use.variables().stream()).distinct().toList();
  }

  /** Whether it takes from a curve something other than its points, or their sum or mean. */
  public boolean summarises() {
    return uses.stream().anyMatch(use -> use.over != null);
  }

  /** Whether it takes a peak, a share of time or another summary that is not linear in a curve. */
  public boolean summarisesNonlinearly() {
    return uses.stream()
        .anyMatch(
            use ->
                use.over != null
                    && ((use.summary != Summary.SUM && use.summary != Summary.MEAN)
                        || use.over.curve().weights().isEmpty()));
  }

  public Definition renamed(UnaryOperator<String> rename) {
    return new Definition(text, uses.stream().map(use -> use.renamed(rename)).toList(), expression);
  }

  /** Whether its value is true or false. */
  public boolean isCondition() {
    return expression instanceof Expression.Call call && call.operation().isCondition();
  }

  /** Returns the grid of its values. */
  public Grid grid(Cohort data) {
    List<Grid> grids =
        uses.stream()
            .filter(use -> use.summary == Summary.VALUE)
            .map(use -> data.variable(use.variable).grid())
            .filter(grid -> grid.size() > 1)
            .toList();
    if (grids.stream().anyMatch(grid -> !grid.hasPointsOf(grids.get(0)))) {
      throw new InputException(
          Words.quote(text) + " joins curves of different grids",
          "Put them on one grid, or take sum() or mean() of one.");
    }
    return grids.isEmpty() ? Grid.SCALAR : grids.get(0);
  }

  /**
   * Returns how many of so many points exist in a row: as many as in the shortest of its curves.
   */
  public int length(Blanks blanks, int row, int points) {
    int length = points;
    for (Use use : uses) {
      if (use.summary == Summary.VALUE) {
        length = Math.min(length, blanks.length(use.variable, row, points));
      }
    }
    return length;
  }

  /** Returns every row's values, and refuses a row that has none. */
  public double[][] values(Cohort data, IntFunction<String> place) {
    uses.forEach(use -> use.require(data, place));
    int points = grid(data).size();
    double[][] rows = new double[data.size()][];
    // Curves of nothing but gaps share one array.
    double[] absent = Matrices.filled(points, Double.NaN);
    List<Column> parts = variables().stream().map(data::column).toList();
    for (int row = 0; row < rows.length; row++) {
      int own = row;
      if (points > 1 && parts.stream().anyMatch(part -> part.isWhollyMissing(own))) {
        rows[row] = absent;
        continue;
      }
      rows[row] = at(data, row, points);
      if (Arrays.stream(rows[row]).anyMatch(Double::isInfinite)) {
        throw new InputException(
            Words.quote(text) + " has no value in " + place.apply(row),
            "Correct that row, or keep logarithms, roots and divisors in range, as log(x + 1)"
                + " does.");
      }
    }
    return rows;
  }

  /** Returns a row's values: NaN where a part is missing, and infinite where there is no value. */
  public double[] at(Cohort data, int row, int points) {
    Column[] columns = uses.stream().map(use -> data.column(use.variable)).toArray(Column[]::new);
    double[] values = new double[points];
    double[] slots = new double[columns.length + 1];
    for (int t = 0; t < points; t++) {
      boolean gap = false;
      boolean undefined = false;
      slots[columns.length] = t;
      for (int j = 0; j < columns.length; j++) {
        Use use = uses.get(j);
        if (t == 0 || use.summary == Summary.VALUE) {
          slots[j] = use.over == null ? use.at(data, columns[j], row, t) : use.at(data, row, t);
        }
        gap |= Double.isNaN(slots[j]);
        undefined |= Double.isInfinite(slots[j]);
      }
      double value = undefined ? Double.NaN : expression.at(slots);
      values[t] = gap ? Double.NaN : Double.isNaN(value) ? Double.POSITIVE_INFINITY : value + 0.0;
    }
    return values;
  }

  /**
   * Returns the weights that {@link #linear} would take, if it is linear at points of any size and
   * sign.
   */
  public Optional<double[]> weights() {
    if (summarises()) {
      return Optional.empty();
    }
    int size = uses.size();
    double[] weights = Matrices.filled(size + 1, expression.at(new double[size + 1]));
    for (int j = 0; j < size; j++) {
      double[] unit = new double[size + 1];
      unit[j] = 1;
      weights[j] = expression.at(unit) - weights[size];
    }
    for (double scale : new double[] {-1e3, -0.7, 0.3, 7, 1e3}) {
      double[] point =
          IntStream.rangeClosed(0, size)
              .mapToDouble(j -> j == size ? 0 : scale * Math.sqrt(j + 2))
              .toArray();
      if (!(Math.abs(expression.at(point) - weights[size] - Matrices.dot(weights, point))
          <= 1e-9 * Math.sqrt(Matrices.dot(weights, weights) * Matrices.dot(point, point)))) {
        return Optional.empty();
      }
    }
    return Matrices.isFinite(new double[][] {weights}) ? Optional.of(weights) : Optional.empty();
  }
}
