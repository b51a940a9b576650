package io.fregmice.impute;

import static java.util.Objects.requireNonNull;

import io.fregmice.data.Bounds;
import io.fregmice.data.Randomness;
import io.fregmice.design.Sample;
import io.fregmice.linalg.Matrices;
import io.fregmice.regress.Fit;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A Gaussian curve: the mean curve, the mean residual, and a residual drawn given any observed
 * points.
 */
final class GaussianCurveDraw implements ImputationModel {
  private static final int TRIES = 20;
  private static final int BATCH = 256;

  private final Target target;
  private final Regressor regressor;
  private final Shrinkage shrinkage;

  GaussianCurveDraw(Target target, Regressor regressor) {
    this.target = target;
    this.regressor = regressor;
    Recipients recipients = target.recipients();
    shrinkage =
        new Shrinkage(
            target.observed(), Matrices.rows(recipients.known(), positions(recipients, false)));
  }

  private static int[] positions(Recipients recipients, boolean blank) {
    return IntStream.range(0, recipients.size())
        .filter(i -> recipients.isBlank(i) == blank)
        .toArray();
  }

  @Override
  public Predictive fit(Visit visit) {
    Sample sample = regressor.sample(visit);
    Fit fit = regressor.fit(sample, visit.events());
    Residuals residuals =
        Residuals.inPlace(
            fit.predict(sample.design()), sample.responses(), sample.counts(), fit.subjectEdf());
    Function<int[], double[][]> meanCurves =
        subjects -> {
          double[][] means = regressor.predict(fit, visit, subjects);
          Arrays.stream(means).forEach(row -> Matrices.addScaled(row, 1, residuals.mean()));
          return means;
        };
    ConditionalNormal normal =
        target.isPartlyObserved()
            ? shrinkage.regularise(residuals.covariance(), visit, meanCurves)
            : null;
    double widening = shrinkage.widening();
    return (recipients, random) -> {
      double[][] rows = meanCurves.apply(recipients.subjects());
      int[] partly = positions(recipients, false);
      if (partly.length > 0) {
        Iterator<ConditionalNormal.Conditioned> conditioned =
            requireNonNull(normal)
                .given(Matrices.rows(recipients.known(), partly), Matrices.rows(rows, partly))
                .iterator();
        for (int i : partly) {
          Supplier<double[]> gaps = conditioned.next().sampler(random, widening);
          rows[i] = withinBounds(gaps.get(), gaps, visit);
        }
      }
      int[] wholly = positions(recipients, true);
      if (wholly.length > 0) {
        drawWhole(rows, wholly, residuals.factor(target.pve(), wholly.length), random, visit);
      }
      return rows;
    };
  }

  private void drawWhole(
      double[][] rows, int[] wholly, double[][] factor, Randomness random, Visit visit) {
    for (int from = 0; from < wholly.length; from += BATCH) {
      double[][] noise =
          Matrices.multiply(
              random.normals(Math.min(BATCH, wholly.length - from), factor.length), factor);
      for (int b = 0; b < noise.length; b++) {
        double[] mean = rows[wholly[from + b]];
        Matrices.addScaled(noise[b], 1, mean);
        rows[wholly[from + b]] =
            withinBounds(
                noise[b],
                () -> {
                  double[] again = Matrices.combineRows(random.normals(factor.length), factor);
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
