package io.fregmice.app.report;

import io.fregmice.app.output.CohortResults;
import io.fregmice.impute.diagnostics.Check;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.infer.MarginalContrast;
import io.fregmice.infer.TermResult;
import io.fregmice.message.Event;
import io.fregmice.message.EventCode;
import io.fregmice.pipeline.Fitted;
import io.fregmice.pipeline.MonteCarloError;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says in words whether the chains converged, the run's check passed, and m is enough. */
public final class Verdicts {
  private Verdicts() {}

  static List<String> of(CohortResults results) {
    List<String> verdicts = new ArrayList<>();
    Set<EventCode> warned =
        results.events().counts().keySet().stream()
            .filter(Event::isWarning)
            .map(Event::code)
            .collect(Collectors.toSet());
    if (!results.traces().isEmpty()) {
      verdicts.add("Convergence: " + convergence(results, warned));
    }
    DoubleSummaryStatistics covers =
        results.checks().stream()
            .mapToDouble(Check::cover)
            .filter(Double::isFinite)
            .summaryStatistics();
    if (covers.getCount() > 0) {
      long least = Math.round(100 * covers.getMin());
      long most = Math.round(100 * covers.getMax());
      verdicts.add(
          "Check of the imputations: "
              + (Collections.disjoint(
                      warned,
                      Set.of(
                          EventCode.CHECK_COVER,
                          EventCode.CHECK_EXTREME,
                          EventCode.CHECK_OUTSIDE,
                          EventCode.DRIFT))
                  ? "no fault was found"
                  : "failed; see the warnings")
              + ". When known values were hidden, "
              + least
              + (least == most ? "" : " to " + most)
              + "% fell within their 90% intervals.");
    }
    error(results).ifPresent(error -> verdicts.add(onImputations(results.m(), error)));
    return verdicts;
  }

  /** Returns the verdict on m, if it is that more are needed. */
  public static Optional<String> tooFewImputations(CohortResults results) {
    return error(results)
        .filter(error -> !error.isSmall())
        .map(error -> onImputations(results.m(), error));
  }

  private static Optional<MonteCarloError> error(CohortResults results) {
    if (results.methods().isEmpty() || results.m() == 1) {
      return Optional.empty();
    }
    Fitted fitted = results.methods().get(0);
    double share =
        Stream.concat(
                fitted.terms().stream().map(TermResult::values),
                fitted.contrasts().stream()
                    .flatMap(contrast -> contrast.comparisons().stream())
                    .map(MarginalContrast.Series::values))
            .mapToDouble(values -> MonteCarloError.of("", values).share())
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    return Optional.of(new MonteCarloError("", share));
  }

  private static String onImputations(int m, MonteCarloError error) {
    return String.format(
        Locale.ROOT,
        "Number of imputations: %d %s. Another seed would move an estimate by about %.2f of"
            + " its standard error at most%s.",
        m,
        error.isSmall() ? "are enough" : "are too few for final figures",
        error.share(),
        error.isSmall() ? "" : ", and " + error.needed(m) + " would bring that under 0.1");
  }

  private static String convergence(CohortResults results, Set<EventCode> warned) {
    if (!Collections.disjoint(
        warned,
        Set.of(
            EventCode.NOT_MIXED,
            EventCode.NOT_SETTLED,
            EventCode.DRIFT,
            EventCode.SAMPLER_STUCK))) {
      return "the chains have not converged; see the warnings.";
    } else if (results.plans().stream().allMatch(PlannedModel::independent)) {
      return "no draw depends on an earlier one, so there is nothing to converge.";
    }
    return warned.contains(EventCode.CONVERGENCE_UNJUDGED) || results.m() == 1
        ? "the chains are too short or too few to judge."
        : "the chains mixed, and show no trend.";
  }
}
