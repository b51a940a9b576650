package io.fregmice.model;

import static java.util.stream.Collectors.joining;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Gaps;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.Automation;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.fit.Criterion;
import io.fregmice.model.fit.Fit;
import io.fregmice.model.term.Adaptation;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits a curve response's weights, splines and smoothing to the observed data. It chooses once, so
 * that imputations can be pooled.
 */
public final class Adapter {
  /** The words by which stored results show that sharp effects were allowed for. */
  public static final String SMOOTHED_LESS = "were smoothed less";

  private static final int MOST_SPLINES = 320;

  /** Splines double while a model has at most so many coefficients: in the fast form, and else. */
  private static final int MOST_APART = 1_000;

  private static final int MOST_TOGETHER = 400;

  private static final int SPARE_ROWS = 10;
  private static final int MOST_VALUES = 8_000_000;

  /** log λ falls by steps of the first until the fit is close, and then by the second. */
  private static final double STEP = Math.log(10) / 2;

  private static final double MARGIN = Math.log(10);

  private final Model stated;
  private final Cohort observed;
  private final Cohort sample;

  /** The share of the sample that is observed at each point. */
  private final double[] shares;

  /** What the data show, and what was or would be done about each, in words. */
  private final List<String> findings = new ArrayList<>();

  private final List<String> reasons = new ArrayList<>();
  private final List<String> unresolved = new ArrayList<>();

  private List<Double> weights = List.of();
  private Fit fit;
  private Unsmoothed unsmoothed;

  /** Returns the layout of an analysis, adapted to the data unless the job forbids it. */
  public static Layout layout(Model model, Cohort whole, Automation automation, Events all) {
    Cohort observed = whole.domain();
    Layout plain = Layout.forAnalysis(model, observed, all);
    if (observed.blanks().endsEarly(plain.response().name())) {
      EndedCurves.warn(plain.response(), observed, all);
      return plain;
    }
    if (automation == Automation.IGNORE || !plain.response().isCurve()) {
      return plain;
    }
    Events events = all.about(plain.response().name());
    int[] rows = usableRows(model, observed);
    if (rows.length < plain.unpenalisedColumns().length + SPARE_ROWS) {
      return plain;
    }
    try {
      Adapter adapter = new Adapter(model, observed, rows);
      Adaptation found = adapter.search();
      if (automation != Automation.ACT) {
        adapter.findings.forEach(
            finding ->
                automation.record(
                    events,
                    EventCode.NOT_ADAPTED,
                    "The data show that "
                        + finding
                        + ", which this fit does not allow for. Its estimates may be biased, and"
                        + " its bands mislead. Set analysis.adapt to true."));
        return plain;
      }
      found.reasons().forEach(reason -> events.notice(EventCode.ADAPTED, reason));
      adapter.unresolved.forEach(
          place ->
              events.warn(
                  EventCode.TOO_SHARP,
                  "Even "
                      + found.splines()
                      + " splines cannot follow "
                      + place
                      + ", so its band may miss the truth there. Raise analysis.basis.response and"
                      + " set analysis.adapt to true, or analyse a shorter stretch of the curve."));
      return found.reasons().isEmpty()
          ? plain
          : Layout.forAnalysis(model.with(found), observed, new Events());
    } catch (InputException unfitted) {
      events.notice(
          EventCode.SEARCH_SKIPPED,
          "Sharp effects and uneven noise were not looked for, since the model cannot be fitted to"
              + " the observed curves alone.");
      return plain;
    }
  }

  /**
   * Takes the complete rows, unless those are under a third of the curves that are half observed.
   */
  private static int[] usableRows(Model model, Cohort observed) {
    Column response = observed.column(model.formula().response());
    int[] half =
        Tabulate.where(
            observed.size(),
            i ->
                2 * Arrays.stream(response.rows()[i]).filter(Double::isNaN).count()
                    <= response.width());
    int[] complete = observed.casesWithNothingMissing(model.formula().variables());
    int[] usable = 3 * complete.length >= half.length ? complete : half;
    return Ordering.pick(usable, Grid.thinned(usable.length, MOST_VALUES / response.width()));
  }

  private static Cohort filled(Model model, Cohort observed, int[] rows) {
    Cohort some = observed.select(rows);
    Column response = some.column(model.formula().response());
    int[] gaps = response.incomplete();
    double[] mean = gaps.length == 0 ? new double[0] : response.meanCurve();
    return some.keep(
            Stream.concat(
                    model.formula().variables().stream(),
                    model.formula().sources(List.of(response.name())).stream())
                .distinct()
                .toList())
        .with(
            response.with(
                gaps,
                Tabulate.rows(
                    gaps,
                    i ->
                        Arrays.stream(Gaps.bridged(response.rows()[i], mean))
                            .map(response.variable()::valueNearest)
                            .toArray())))
        .meanFilled();
  }

  private Adapter(Model stated, Cohort observed, int[] rows) {
    this.stated = stated;
    this.observed = observed;
    sample = filled(stated, observed, rows);
    Moments seen = observed.column(stated.formula().response()).select(rows).moments();
    shares = Tabulate.values(seen.means().length, t -> (double) seen.count(t) / rows.length);
    fit = fit(stated, observed, sample);
    unsmoothed = new Unsmoothed(fit, sample.structure(), shares);
  }

  /** The rows are taken as independent and unweighted, which is enough to see a shape. */
  private static Fit fit(Model model, Cohort observed, Cohort sample) {
    Cohort rows = Cohort.of(sample.columns()).with(sample.blanks());
    return new Analysis(
            Layout.forAnalysis(model.with(model.formula().fixed()), observed, new Events()), rows)
        .fit(rows, new Events())
        .fit;
  }

  private void refit(int splines) {
    fit =
        fit(
            stated.with(
                new Adaptation(splines, weights, Map.of(), Double.POSITIVE_INFINITY, List.of())),
            observed,
            sample);
    unsmoothed = new Unsmoothed(fit, sample.structure(), shares);
  }

  private Adaptation search() {
    if (stated.responseModel().isLeastSquares()) {
      UnevenNoise.of(
              fit.layout.response().grid(),
              unsmoothed.residualSds,
              sample.size() - fit.layout.unpenalisedColumns().length)
          .ifPresent(this::weigh);
    }
    BitSet[] suspect =
        Stream.generate(BitSet::new).limit(fit.layout.blocks().size()).toArray(BitSet[]::new);
    double[][] first = unsmoothed.strays(fit.optimum, suspect);
    for (int j = 0; j < first.length; j++) {
      double[] own = first[j];
      IntStream.range(0, own.length).filter(t -> own[t] > 1).forEach(suspect[j]::set);
    }
    int[] sharp = straying(first);
    if (sharp.length == 0) {
      return new Adaptation(
          fit.layout.model().splines(),
          weights,
          Map.of(),
          Double.POSITIVE_INFINITY,
          List.copyOf(reasons));
    }
    while (straying(leastSmoothed(suspect)).length > 0
        && moreSplines() > fit.layout.model().splines()) {
      refit(moreSplines());
    }
    double[][] last =
        leastSmoothed(Stream.generate(BitSet::new).limit(suspect.length).toArray(BitSet[]::new));
    Arrays.stream(straying(last)).forEach(j -> unresolved.add(place(j, last)));
    Map<String, Double> ceilings = ceilings(suspect);
    String finding = Arrays.stream(sharp).mapToObj(j -> place(j, first)).collect(joining(", and "));
    findings.add("the smooth fit strays from the unsmoothed one for " + finding);
    reasons.add(
        "The functions of "
            + Words.list(ceilings.keySet())
            + " "
            + SMOOTHED_LESS
            + ", on "
            + fit.layout.basis().size()
            + " splines, because the usual fit strayed from the unsmoothed one for "
            + finding
            + ".");
    return new Adaptation(
        fit.layout.model().splines(),
        weights,
        ceilings,
        Double.POSITIVE_INFINITY,
        List.copyOf(reasons));
  }

  private void weigh(UnevenNoise noise) {
    String finding =
        "the residual SD of "
            + fit.layout.response().name()
            + " varies "
            + Math.round(noise.ratio())
            + "-fold along the curve";
    findings.add(finding);
    reasons.add(
        "Grid points were weighted by a smooth estimate of their inverse variance, because "
            + finding
            + ".");
    weights = noise.weights();
    // Where the noise is steep so is the signal, as at the low end of a power spectrum.
    refit(Math.max(moreSplines(), stated.splines()));
  }

  private static int[] straying(double[][] strays) {
    return Tabulate.where(
        strays.length, j -> Arrays.stream(strays[j]).anyMatch(stray -> stray > 1));
  }

  private String place(int block, double[][] strays) {
    return fit.layout.blocks().get(block).name()
        + " near t = "
        + Words.rounded(fit.layout.response().grid().at(Ordering.descending(strays[block])[0]));
  }

  private int moreSplines() {
    boolean apart =
        stated.responseModel().isLeastSquares() && fit.sample.design().alongGrid().isEmpty();
    return IntStream.of(
            2 * fit.layout.model().splines(),
            MOST_SPLINES,
            fit.layout.basis().points(),
            (apart ? MOST_APART : MOST_TOGETHER) / fit.layout.width())
        .min()
        .orElseThrow();
  }

  /** Returns how far these splines stray with next to no penalty along t. */
  private double[][] leastSmoothed(BitSet[] suspect) {
    double[] logLambda = fit.logLambda().clone();
    Arrays.stream(fit.reml.active())
        .filter(j -> j < suspect.length)
        .forEach(j -> logLambda[j] = Math.min(logLambda[j], fit.reml.slightest(j)));
    Criterion at = fit.reml.at(logLambda);
    return unsmoothed.strays(at == null ? fit.optimum : at, suspect);
  }

  private Map<String, Double> ceilings(BitSet[] suspect) {
    double[] logLambda = fit.logLambda().clone();
    BitSet lowered = new BitSet();
    IntStream.range(0, suspect.length).filter(j -> !suspect[j].isEmpty()).forEach(lowered::set);
    for (Criterion at = fit.optimum; at != null; ) {
      int[] blocks =
          Arrays.stream(straying(unsmoothed.strays(at, suspect)))
              .filter(j -> logLambda[j] > fit.reml.slightest(j))
              .toArray();
      for (int j : blocks) {
        lowered.set(j);
        logLambda[j] -= STEP;
      }
      at = blocks.length == 0 ? null : fit.reml.at(logLambda.clone());
    }
    Map<String, Double> ceilings = new LinkedHashMap<>();
    lowered.stream()
        .forEach(
            j ->
                ceilings.put(
                    fit.layout.blocks().get(j).name(),
                    Math.max(logLambda[j] - MARGIN, fit.reml.slightest(j)) - fit.reml.middle(j)));
    return ceilings;
  }
}
