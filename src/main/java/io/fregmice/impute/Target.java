package io.fregmice.impute;

import io.fregmice.data.Clusters;
import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.data.Gaps;
import io.fregmice.data.Moments;
import io.fregmice.data.Variable;
import io.fregmice.data.VariableType;
import io.fregmice.draw.Bootstrap;
import io.fregmice.draw.Recipients;
import io.fregmice.formula.Formula;
import io.fregmice.formula.Term;
import io.fregmice.linalg.Ordering;
import io.fregmice.margin.MarginType;
import io.fregmice.relation.Rules;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Gaps of a variable that are drawn together within one group, with what every stream needs for
 * them.
 *
 * @param observed the variable as read
 * @param donors the rows with at least one observed value
 * @param recipients the rows that are drawn; for a variable of the subject's, each subject's first
 * @param following what is computed from those rows
 * @param means the pointwise observed means
 * @param range of the observed values
 * @param constant the grid points at which all observed values are equal
 * @param later resamples every turn but the first
 */
record Target(
    Column observed,
    int[] donors,
    Recipients recipients,
    Rules following,
    double[] means,
    double[] range,
    int[] constant,
    Recipe recipe,
    Clusters clusters,
    Bootstrap first,
    Bootstrap later) {
  static Target of(Column column, int[] rows, Rules following, Recipe recipe, Clusters clusters) {
    int[] donors = column.observed();
    Moments moments = column.moments();
    Choices choices = recipe.choices();
    int[] constant =
        IntStream.range(0, choices.sparse() ? 0 : column.width())
            .filter(t -> !(moments.variance(t) > 0))
            .toArray();
    Bootstrap ofDonors = new Bootstrap(donors, clusters.of());
    // Who is observed may depend on what the model leaves out: the response, or other visits.
    return new Target(
        column,
        donors,
        Recipients.of(column, rows),
        following,
        Gaps.bridged(moments.means(), new double[column.width()]),
        column.range(),
        constant,
        recipe,
        clusters,
        ofDonors,
        choices.compatible()
            ? new Bootstrap(Ordering.all(column.rows().length), clusters.of())
            : choices.per() == Level.VISIT
                ? new Bootstrap(ofSameSubjects(donors, clusters), clusters.of())
                : ofDonors);
  }

  private static int[] ofSameSubjects(int[] rows, Clusters clusters) {
    return Arrays.stream(Ordering.pick(clusters.of(), rows))
        .distinct()
        .flatMap(cluster -> Arrays.stream(clusters.rows()[cluster]))
        .sorted()
        .toArray();
  }

  Variable variable() {
    return observed.variable();
  }

  Choices choices() {
    return recipe.choices();
  }

  /** Returns its model's formula, with the variables that follow from its draws put back. */
  Formula formula(Cohort cohort) {
    Formula own = recipe.designer().layout().model().formula();
    return new Formula(
        own.response(),
        true,
        Stream.concat(
                own.terms().stream(),
                following.names().stream()
                    .filter(
                        name ->
                            !cohort.variable(name).call()
                                && !own.sources(List.of(own.response())).contains(name))
                    .map(Term::of))
            .toList(),
        own.calls());
  }

  /**
   * Returns its turns in an iteration. A skewed scalar's tail is learnt slowly, and its turn is
   * cheap.
   */
  int turns() {
    return observed.width() == 1 && choices().compatible() && choices().margin() == MarginType.POWER
        ? 2
        : 1;
  }

  /** Returns the rows that take a recipient's value. */
  int[] rowsOf(int recipient) {
    return choices().per() == Level.SUBJECT ? clusters.with(recipient) : new int[] {recipient};
  }

  /** Whether some recipient has both observed and missing points. */
  boolean isPartlyObserved() {
    return IntStream.range(0, recipients.size()).anyMatch(i -> !recipients.isBlank(i));
  }

  /** Puts the known points, and those at which all observed values are equal, into drawn rows. */
  double[][] completeInPlace(double[][] rows, Recipients whom) {
    boolean rounds =
        variable().type() == VariableType.COUNT && choices().margin() != MarginType.NORMAL;
    for (int i = 0; i < rows.length; i++) {
      double[] known = whom.known()[i];
      for (int t : constant) {
        rows[i][t] = means[t];
      }
      for (int t = 0; (rounds || !whom.isBlank(i)) && t < known.length; t++) {
        if (!Double.isNaN(known[t])) {
          rows[i][t] = known[t];
        } else if (rounds) {
          rows[i][t] = variable().valueNearest(rows[i][t]);
        }
      }
    }
    return rows;
  }
}
