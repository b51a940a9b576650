package io.fregmice.model.means;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Definition;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The means that a contrast compares. A variable is set to each of some values for every row, and
 * the predicted responses are averaged within groups (Lane and Nelder 1982).
 *
 * @param following what is computed from that variable, each after its parts
 * @param groups each one's values of the {@code by} variables
 * @param pairs for each comparison, the place of a value, and of the one that it is compared with
 * @param ratio whether a comparison is the logarithm of a ratio, and not a difference
 */
@SuppressWarnings("serial") // The collections are serializable.
public record Standardisation(
    String variable,
    double[] values,
    Map<String, Definition> following,
    List<String> by,
    double[][] groups,
    int[][] pairs,
    boolean ratio)
    implements Serializable {

  /** Returns the data with the variable at a value, and refuses one that a function cannot take. */
  public Cohort at(Cohort data, double value) {
    Cohort set = data.with(Column.of(data.variable(variable), Matrices.filled(data.size(), value)));
    for (Map.Entry<String, Definition> entry : following.entrySet()) {
      Variable own = set.variable(entry.getKey());
      double[][] rows =
          entry
              .getValue()
              .values(
                  set,
                  row -> "a row with " + variable + " = " + data.variable(variable).label(value));
      for (double[] row : rows) {
        Arrays.setAll(row, t -> Double.isNaN(row[t]) ? row[t] : allowed(own, row[t]));
      }
      set = set.with(new Column(own, rows));
    }
    return set;
  }

  private static double allowed(Variable variable, double number) {
    double value = variable.valueNearest(number);
    if (variable.isFactor() && variable.number(value) != number) {
      throw new InputException(
          variable.name() + " has no level " + Words.exact(number),
          "Give values that the data have.");
    }
    return value;
  }

  /** Whether a row is in a group. */
  public boolean isIn(int group, Cohort data, int row) {
    for (int j = 0; j < by.size(); j++) {
      if (data.column(by.get(j)).scalar(row) != groups[group][j]) {
        return false;
      }
    }
    return true;
  }

  /** Returns the number of rows that a group reports: its means, and then its comparisons. */
  public int rows() {
    return values.length + pairs.length;
  }

  /** Returns those rows from the means. A mean that is not positive has no ratio. */
  double[][] reported(double[][] means) {
    double[][] scaled =
        !ratio
            ? means
            : Tabulate.rows(
                means,
                row ->
                    Arrays.stream(row)
                        .map(mean -> mean > 0 ? Math.log(mean) : Double.NaN)
                        .toArray());
    return Tabulate.rows(
        rows(),
        r ->
            r < means.length
                ? means[r]
                : Matrices.difference(
                    scaled[pairs[r - means.length][0]], scaled[pairs[r - means.length][1]]));
  }

  /**
   * Takes those rows with small moves of the means in the first ones, and sets the others to the
   * comparisons' moves, to first order.
   */
  double[][] movedInPlace(double[][] moves, double[][] means) {
    for (int p = 0; p < pairs.length; p++) {
      double[] moved = moves[values.length + p];
      int one = pairs[p][0];
      int other = pairs[p][1];
      if (ratio) {
        Arrays.setAll(
            moved,
            g -> share(moves[one][g], means[one][g]) - share(moves[other][g], means[other][g]));
      } else {
        Matrices.setDifference(moved, moves[one], moves[other]);
      }
    }
    return moves;
  }

  private static double share(double move, double mean) {
    return mean > 0 ? move / mean : 0;
  }
}
