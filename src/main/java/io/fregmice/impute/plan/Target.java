package io.fregmice.impute.plan;

import io.fregmice.cohort.Blanks;
import io.fregmice.cohort.Bootstrap;
import io.fregmice.cohort.Censored;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Gaps;
import io.fregmice.cohort.Level;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.derived.Rules;
import io.fregmice.impute.draw.Recipients;
import io.fregmice.impute.latent.margin.MarginType;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.formula.Term;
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
public record Target(
    Column observed,
    int[] donors,
    Recipients recipients,
    Rules following,
    double[] means,
    double[] range,
    int[] constant,
    Recipe recipe,
    Structure structure,
    Bootstrap first,
    Bootstrap later) {
  /** Takes the variable as read, and as {@link Blanks#informative} has it. */
  static Target of(
      Column column,
      Column informative,
      int[] rows,
      Rules following,
      Recipe recipe,
      Structure structure) {
    int[] donors = informative.observed();
    Moments moments = informative.moments();
    Choices choices = recipe.choices();
    int[] constant =
        Tabulate.where(
            choices.sparse() || choices.censored() ? 0 : column.width(),
            t -> !(moments.variance(t) > 0));
    // Random effects carry the units' doubt themselves, and leave independent rows.
    Structure resampled =
        choices.mixed() && choices.per() != Level.SUBJECT && !choices.sparse()
            ? Structure.independent(structure.size())
            : structure;
    Bootstrap ofDonors = resampled.bootstrap(donors);
    // Who is observed may depend on what the model leaves out: the response, or other visits.
    return new Target(
        column,
        donors,
        Recipients.of(column, rows)
            .with(
                Arrays.stream(rows)
                    .mapToObj(row -> structure.blanks().censored(column.name(), row))
                    .toArray(Censored[]::new)),
        following,
        Gaps.bridged(moments.means(), new double[column.width()]),
        informative.range(),
        constant,
        recipe,
        structure,
        ofDonors,
        choices.compatible()
            ? resampled.bootstrap(Ordering.all(structure.size()))
            : choices.per() == Level.VISIT && !choices.mixed()
                ? structure.bootstrap(ofSameSubjects(donors, structure))
                : ofDonors);
  }

  private static int[] ofSameSubjects(int[] rows, Structure structure) {
    return Arrays.stream(Ordering.pick(structure.subjectOf(), rows))
        .distinct()
        .flatMap(cluster -> Arrays.stream(structure.bySubject()[cluster]))
        .sorted()
        .toArray();
  }

  public Variable variable() {
    return observed.variable();
  }

  public Choices choices() {
    return recipe.choices();
  }

  /** Returns its model's formula, with the variables that follow from its draws put back. */
  public Formula formula(Cohort cohort) {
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
  public int turns() {
    return observed.width() == 1 && choices().compatible() && choices().margin() == MarginType.POWER
        ? 2
        : 1;
  }

  /** Returns the rows that take a recipient's value. */
  public int[] rowsOf(int recipient) {
    return choices().per() == Level.SUBJECT ? structure.with(recipient) : new int[] {recipient};
  }

  /**
   * Returns the recipients as though the points past a curve's end were known. Those are drawn only
   * so that other models can be fitted.
   */
  public Recipients existing() {
    Blanks blanks = structure.blanks();
    if (!blanks.endsEarly(observed.name())) {
      return recipients;
    }
    double[][] known = Matrices.copy(recipients.known());
    for (int i = 0; i < known.length; i++) {
      Arrays.fill(
          known[i],
          blanks.length(observed.name(), recipients.rowIds()[i], known[i].length),
          known[i].length,
          0);
    }
    return new Recipients(recipients.rowIds(), known).with(recipients.censored());
  }

  /** Whether some recipient has both observed and missing points. */
  public boolean isPartlyObserved() {
    return IntStream.range(0, recipients.size()).anyMatch(i -> !recipients.isBlank(i));
  }

  /** Puts the known points, and those at which all observed values are equal, into drawn rows. */
  public double[][] completeInPlace(double[][] rows, Recipients whom) {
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
