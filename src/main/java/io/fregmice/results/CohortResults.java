package io.fregmice.results;

import static java.util.stream.Collectors.joining;

import io.fregmice.data.Cohort;
import io.fregmice.data.Events;
import io.fregmice.data.Grid;
import io.fregmice.data.Variable;
import io.fregmice.data.Words;
import io.fregmice.design.Family;
import io.fregmice.design.Layout;
import io.fregmice.impute.Check;
import io.fregmice.impute.Convergence;
import io.fregmice.impute.Imputer;
import io.fregmice.impute.Trace;
import io.fregmice.job.Job;
import io.fregmice.linalg.Matrices;
import io.fregmice.linalg.Ordering;
import io.fregmice.pipeline.Fitted;
import io.fregmice.pool.Intervals;
import io.fregmice.pool.Profile;
import io.fregmice.regress.ResidualSample;
import io.fregmice.sensitivity.Sensitivity;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a cohort's files and report are made from.
 *
 * @param m the number of imputations; 1 if nothing was missing
 * @param methods fregmice, then the comparisons; empty for impute
 * @param residuals of fregmice's pooled fit; null for impute
 * @param traces for each stream; empty for analyze, like the plans and checks
 * @param samples for the first imputations, the rows of each variable that {@link #sampled} picks
 */
public record CohortResults(
    Job job,
    Cohort cohort,
    Layout layout,
    Intervals intervals,
    int m,
    List<Fitted> methods,
    List<Profile> profiles,
    @Nullable ResidualSample residuals,
    List<List<Trace>> traces,
    List<Convergence> convergence,
    List<Imputer.Plan> plans,
    List<Check> checks,
    List<Map<String, double[][]>> samples,
    @Nullable Sensitivity sensitivity,
    Events events) {
  /** The number of imputations of which values are kept for the report. */
  public static final int SAMPLED_IMPUTATIONS = 20;

  /** Returns which of a variable's incomplete subjects the report shows. */
  public static int[] sampled(int incomplete, boolean curve) {
    return Grid.thinned(incomplete, curve ? 12 : 100);
  }

  /** Returns what a reader must know to interpret the coefficients, a sentence each. */
  public List<String> readings() {
    Variable response = layout.response();
    List<String> sentences = new ArrayList<>();
    if (layout.family() == Family.BINOMIAL) {
      sentences.add(
          "Coefficients are log odds of "
              + response.name()
              + " = "
              + response.label(response.outcome(true))
              + " against "
              + response.label(response.outcome(false))
              + ".");
    } else if (layout.family() == Family.COX) {
      double[] events = layout.events(cohort);
      int first = Ordering.descending(events)[0];
      sentences.add(
          "Coefficients are log hazard ratios of the event, which "
              + Words.count((long) Matrices.sum(events), cohort.rowNoun())
              + " had"
              + layout.model().formula().sources(List.of(response.name())).stream()
                  .skip(1)
                  .map(cohort::column)
                  .filter(status -> status.variable().isGrouping())
                  .map(
                      status ->
                          " ("
                              + status.name()
                              + " = "
                              + status.variable().label(status.scalar(first))
                              + ")")
                  .collect(joining())
              + ".");
    } else if (layout.family() == Family.POISSON) {
      sentences.add("Coefficients are log rates.");
      double dispersion = methods.isEmpty() ? 1 : methods.get(0).goodness().dispersion();
      if (dispersion > 1) {
        sentences.add(
            "The counts have "
                + Words.rounded(dispersion)
                + " times a Poisson's variance, which the standard errors allow for.");
      }
    }
    layout
        .origins()
        .centers()
        .forEach(
            (name, mean) ->
                sentences.add(
                    "The predictor " + name + " is centred at " + Words.rounded(mean) + "."));
    return sentences;
  }

  public int completeCases() {
    return cohort.completeCases(layout.model().formula().variables()).length;
  }
}
