package io.fregmice.model;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Grouping;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.fit.Fit;
import io.fregmice.model.likelihood.MixedSums;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.random.Dependence;
import io.fregmice.model.random.RandomDesign;
import io.fregmice.model.random.RestrictedLikelihood;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.RandomBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fits a model with random terms. Its variances are estimated by REML at each point of the
 * response, and its coefficient functions by penalised generalised least squares under those.
 */
final class MixedFit {
  /** On a longer grid the variances are estimated at so many points, and drawn straight between. */
  private static final int ANCHORS = 64;

  /** Falls in deviance that are not worth another step: for a scalar, and at a curve's point. */
  private static final double TOLERANCE = 1e-8;

  private static final double POINT_TOLERANCE = 1e-3;

  /** The variances and a penalised block's λ take turns, until the first move by less than this. */
  private static final double SETTLED = 1e-5;

  private static final int MOST_ROUNDS = 25;

  private MixedFit() {}

  /** Returns Z for some rows, and refuses terms that they cannot support. */
  static RandomDesign design(Layout layout, Cohort data, int[] rowIds) {
    List<RandomDesign.Term> terms = new ArrayList<>();
    for (RandomBlock block : layout.random()) {
      Grouping units = data.structure().level(block.level()).select(rowIds);
      long effects = (long) units.units() * block.names().size();
      if (units.units() < 2 || effects >= rowIds.length) {
        throw new InputException(
            "analysis.formula",
            units.units() < 2
                ? "these rows have one value of " + block.level()
                : block.level()
                    + " has "
                    + Words.count(effects, "random effect")
                    + " for "
                    + Words.count(rowIds.length, "row")
                    + ", so they cannot be told from the residuals",
            "Remove that term, or some of its slopes.");
      }
      terms.add(block.term(data, rowIds, units.unitOf(), units.units()));
    }
    RandomDesign design = new RandomDesign(terms);
    for (int j = 0; j < terms.size(); j++) {
      if (design.width(j) < terms.get(j).names().size()) {
        throw new InputException(
            "analysis.formula",
            "the random effects "
                + Words.list(terms.get(j).names())
                + " of "
                + terms.get(j).group()
                + " are constant or collinear",
            "Remove a slope.");
      }
    }
    return design;
  }

  static Fit of(Layout layout, Sample sample, RandomDesign design, Events all) {
    Events events = all.about(layout.response().name());
    boolean penalised = !layout.penalisedBlocks().isEmpty();
    // Least squares refuses what cannot be told apart, and gives the first λ.
    Fit fit = Fit.forAnalysis(layout, sample, new Events());
    MixedSums sums = new MixedSums(fit.sample, design);
    int[] anchors = Grid.thinned(sums.points(), ANCHORS);
    double[][] thetas = new double[anchors.length][];
    for (int round = 1; ; round++) {
      double[] penalty = Arrays.copyOf(fit.optimum.penalty, fit.kept.length);
      boolean settled = true;
      double moved = 0;
      for (int k = 0; k < anchors.length; k++) {
        double[] start =
            thetas[k] != null ? thetas[k] : k > 0 && settled ? thetas[k - 1] : design.unitTheta();
        RestrictedLikelihood likelihood = sums.at(anchors[k], penalty);
        // Where all curves agree, as at a point that they were aligned at, nothing varies.
        RestrictedLikelihood.Optimum best =
            isExact(likelihood)
                ? new RestrictedLikelihood.Optimum(new double[start.length], true)
                : likelihood.optimise(start, anchors.length > 1 ? POINT_TOLERANCE : TOLERANCE);
        double[] change = Matrices.difference(best.theta(), start);
        moved =
            Math.max(
                moved, Math.sqrt(Matrices.dot(change, change) / (1 + Matrices.dot(start, start))));
        thetas[k] = best.theta();
        settled &= best.settled();
      }
      boolean last =
          !penalised || moved < SETTLED || round == (anchors.length > 1 ? 2 : MOST_ROUNDS);
      fit =
          Fit.forAnalysis(
              layout,
              sample.with(new Dependence(design, between(design, anchors, thetas))),
              last ? all : new Events());
      if (last) {
        record(design, thetas, settled, events);
        return fit;
      }
    }
  }

  private static boolean isExact(RestrictedLikelihood likelihood) {
    int last = likelihood.penalty().length;
    return likelihood.at(new double[likelihood.design().unitTheta().length]).scale()
            * likelihood.freedom()
        <= 1e-12 * likelihood.gram()[last][last] + 1e-140;
  }

  private static double[][] between(RandomDesign design, int[] anchors, double[][] thetas) {
    return Tabulate.rows(
        anchors[anchors.length - 1] + 1,
        t -> {
          int place = Arrays.binarySearch(anchors, t);
          if (place >= 0) {
            return thetas[place];
          }
          int after = -place - 1;
          double share = (t - anchors[after - 1]) / (double) (anchors[after] - anchors[after - 1]);
          return Dependence.mean(
              design,
              Arrays.copyOfRange(thetas, after - 1, after + 1),
              new double[] {1 - share, share});
        });
  }

  private static void record(
      RandomDesign design, double[][] thetas, boolean settled, Events events) {
    if (!settled) {
      events.warn(
          EventCode.VARIANCES_UNSETTLED,
          "REML had not settled on the variances of the random terms, so its best values so far"
              + " were used. Check that the response varies within each grouping, or remove a"
              + " random slope.");
    }
    for (int j = 0; j < design.terms.size(); j++) {
      int term = j;
      boolean singular =
          Arrays.stream(thetas)
              .map(theta -> design.triangles(theta)[term])
              .anyMatch(
                  lower ->
                      IntStream.range(0, lower.length).anyMatch(r -> Math.abs(lower[r][r]) < 0.01));
      if (singular) {
        events.notice(
            EventCode.VARIANCE_ZERO,
            "A variance of "
                + design.terms.get(j).group()
                + " was estimated at zero"
                + (design.width(j) > 1 ? ", or a correlation at 1 or -1" : "")
                + (thetas.length > 1 ? ", at some points" : "")
                + ". That is ordinary where its units differ little.");
      }
    }
  }
}
