package io.fregmice.impute;

import io.fregmice.data.Bounds;
import io.fregmice.linalg.Matrices;
import io.fregmice.regress.Fit;
import io.fregmice.regress.Sample;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A Gaussian curve: the mean curve, the mean residual, and a residual drawn given any observed
 * points.
 */
final class GaussianCurveDraw implements Draw {
  private static final int TRIES = 20;
  private static final int BATCH = 256;

  private final Target target;
  private final double pve;

  /** Positions among the recipients. */
  private final int[] wholly;

  private final int[] partly;
  private final double[][] partlyObserved;
  private final Shrinkage shrinkage;

  GaussianCurveDraw(Target target, double pve) {
    this.target = target;
    this.pve = pve;
    int[] recipients = target.recipients();
    wholly =
        IntStream.range(0, recipients.length)
            .filter(i -> target.observed().isWhollyMissing(recipients[i]))
            .toArray();
    partly =
        IntStream.range(0, recipients.length)
            .filter(i -> Arrays.binarySearch(wholly, i) < 0)
            .toArray();
    partlyObserved = Matrices.rows(Matrices.rows(target.observed().rows(), recipients), partly);
    shrinkage = new Shrinkage(target.observed(), partlyObserved);
  }

  @Override
  public double[][] draw(Visit visit) {
    Fit fit = visit.fit();
    Sample sample = visit.sample();
    Residuals residuals =
        new Residuals(
            fit.predict(sample.design()), sample.responses(), sample.counts(), fit.subjectEdf());
    Function<double[][], double[][]> meanCurves =
        design -> {
          double[][] means = fit.predict(design);
          Arrays.stream(means).forEach(row -> Matrices.addScaled(row, 1, residuals.mean()));
          return means;
        };
    double[][] rows = meanCurves.apply(visit.recipients());
    if (partly.length > 0) {
      ConditionalNormal normal = shrinkage.regularise(residuals.covariance(), visit, meanCurves);
      Iterator<ConditionalNormal.Conditioned> conditioned =
          normal.given(partlyObserved, Matrices.rows(rows, partly)).iterator();
      for (int i : partly) {
        Supplier<double[]> gaps = conditioned.next().sampler(visit.random(), shrinkage.widening());
        rows[i] = withinBounds(gaps.get(), gaps, visit);
      }
    }
    if (wholly.length > 0) {
      drawWhole(rows, residuals.factor(pve, wholly.length), visit);
    }
    return rows;
  }

  private void drawWhole(double[][] rows, double[][] factor, Visit visit) {
    for (int from = 0; from < wholly.length; from += BATCH) {
      double[][] noise =
          Matrices.multiply(
              visit.random().normals(Math.min(BATCH, wholly.length - from), factor.length), factor);
      for (int b = 0; b < noise.length; b++) {
        double[] mean = rows[wholly[from + b]];
        Matrices.addScaled(noise[b], 1, mean);
        rows[wholly[from + b]] =
            withinBounds(
                noise[b],
                () -> {
                  double[] again =
                      Matrices.combineRows(visit.random().normals(factor.length), factor);
                  Matrices.addScaled(again, 1, mean);
                  return again;
                },
                visit);
      }
    }
  }

  /** Truncates by drawing again. A curve that keeps crossing a bound is clamped where it does. */
  private double[] withinBounds(double[] first, Supplier<double[]> again, Visit visit) {
    Bounds bounds = target.variable().bounds();
    if (bounds.equals(Bounds.NONE)) {
      return first;
    }
    double[] curve = first;
    for (int tries = 1;
        !Arrays.stream(curve).allMatch(value -> Double.isNaN(value) || bounds.contains(value));
        tries++) {
      if (tries == TRIES) {
        visit
            .events()
            .notice(
                "clamped",
                "Draws of "
                    + target.variable().name()
                    + " kept crossing min or max, so the points beyond were set to the bound.");
        return Arrays.stream(curve).map(bounds::clamp).toArray();
      }
      curve = again.get();
    }
    return curve;
  }
}
