package io.fregmice.impute.plan;

import io.fregmice.cohort.Blanks;
import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Censored;
import io.fregmice.cohort.Cohort;
import io.fregmice.impute.derived.Calls;
import io.fregmice.impute.derived.Derived;
import io.fregmice.impute.latent.margin.MarginType;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Call;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/** Fits values past a limit into the plans of the imputation. */
public final class CensoredPlans {
  private CensoredPlans() {}

  /** Refuses a draw that has no tail to draw from. */
  static void require(String name, ModelChoice choice, boolean sparse) {
    String problem = name + " has values past a limit, ";
    if (choice.method() == Method.PMM
        || choice.margin() == MarginType.EMPIRICAL
        || choice.margin() == MarginType.RESIDUAL) {
      throw new InputException(
          "impute.models." + name,
          problem + "and this draw only gives values like the observed ones",
          "Remove its method and margin.");
    }
    if (sparse) {
      throw new InputException(
          "variables." + name,
          problem + "and the model of a sparse curve cannot use those",
          "Bin the curve to a coarser grid, with data.curves." + name + ".grid.");
    }
  }

  /**
   * Returns the cohort with the limits of y given to a response such as log(y), which is what is
   * drawn. It refuses a censored variable or a question that is otherwise computed.
   */
  public static Cohort onDrawnScale(Cohort cohort, Derived derived, Calls calls, String response) {
    Blanks blanks = cohort.blanks();
    Map<String, Censored[]> limits = new TreeMap<>(blanks.limits());
    for (String name :
        cohort.names().stream()
            .filter(name -> derived.has(name) && cohort.column(name).incomplete().length > 0)
            .toList()) {
      Call call = calls.byName().get(response);
      boolean undone =
          call != null && call.kind() == Call.Kind.PLAIN && call.variables().equals(List.of(name));
      if (blanks.question(name).isPresent() || (blanks.isCensored(name) && !undone)) {
        throw new InputException(
            "variables." + name,
            "its gaps are computed, so they cannot be drawn "
                + (blanks.isCensored(name) ? "past a limit" : "only where it applies"),
            "Remove its derive; or, if the response is a function of it, compute that in the"
                + " data.");
      }
      Censored[] own = limits.remove(name);
      if (own != null) {
        DoubleUnaryOperator function = value -> calls.at(response, cohort, unused -> value);
        double[] range = cohort.column(name).range();
        boolean rises = function.applyAsDouble(range[1]) >= function.applyAsDouble(range[0]);
        limits.put(
            response,
            Arrays.stream(own)
                .map(
                    row ->
                        new Censored(
                            row.points(),
                            Arrays.stream(row.within())
                                .map(within -> mapped(name, within, function, rises))
                                .toArray(Bounds[]::new)))
                .toArray(Censored[]::new));
      }
    }
    return blanks.isEmpty()
        ? cohort
        : cohort.with(new Blanks(blanks.lengths(), limits, blanks.questions()));
  }

  private static Bounds mapped(
      String name, Bounds within, DoubleUnaryOperator function, boolean rises) {
    double limit = function.applyAsDouble(Censored.limit(within));
    if (!Double.isFinite(limit)) {
      throw new InputException(
          "variables." + name,
          "the response has no value at the limit " + Words.exact(Censored.limit(within)),
          "Correct the limit, or the formula.");
    }
    return Double.isFinite(within.min()) == rises
        ? new Bounds(limit, Double.POSITIVE_INFINITY)
        : new Bounds(Double.NEGATIVE_INFINITY, limit);
  }
}
