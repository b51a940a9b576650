package io.fregmice.infer;

import io.fregmice.math.linear.Parallel;
import io.fregmice.math.probability.Seed;
import io.fregmice.model.term.Coefficient;
import io.fregmice.model.term.Contrast;
import io.fregmice.model.term.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** A pooled term with its band, and the test that it is zero everywhere. */
public record TermResult(Coefficient term, Pooled[] values, Band band, Significance test) {
  /** A run of grid points at which the simultaneous band lies on one side of zero. */
  public record Stretch(double from, double to, boolean positive) {
    /** Takes the side of zero that a band is on at each of so many points, and their places. */
    public static List<Stretch> of(int points, IntUnaryOperator side, IntToDoubleFunction place) {
      List<Stretch> stretches = new ArrayList<>();
      int from = 0;
      for (int next = 1; next <= points; next++) {
        int own = side.applyAsInt(from);
        if (next == points || side.applyAsInt(next) != own) {
          if (own != 0) {
            stretches.add(
                new Stretch(place.applyAsDouble(from), place.applyAsDouble(next - 1), own > 0));
          }
          from = next;
        }
      }
      return stretches;
    }
  }

  /** Returns every term of a pooled model. */
  public static List<TermResult> of(Layout layout, Pool pool, Inference inference, Seed seed) {
    List<Coefficient> terms = layout.coefficients();
    Tester tester = new Tester(layout, inference);
    return Parallel.map(
        terms.size(),
        inference.bandDraws() > 0,
        j -> {
          Contrast contrast = terms.get(j).contrast();
          Pooled[] values = pool.evaluate(contrast);
          Band band =
              inference.bandDraws() == 0
                  ? Band.NONE
                  : Band.of(
                      pool,
                      contrast,
                      values,
                      inference.intervals(),
                      inference.bandDraws(),
                      seed.child("bands").child(j).start());
          return new TermResult(
              terms.get(j),
              values,
              band,
              tester.ofBlock(pool, j, band.test(), seed.child("components").child(j)));
        });
  }

  /** Returns 1 where the band lies above zero, −1 where it lies below, and else 0. */
  private int side(int point) {
    double estimate = values[point].estimate();
    return Math.abs(estimate) > band.halfWidths()[point] ? (estimate > 0 ? 1 : -1) : 0;
  }

  /** Returns the stretches of a function's grid on which its band excludes zero. */
  public List<Stretch> stretches() {
    return Stretch.of(values.length, this::side, term::tAt);
  }

  /** Returns the number of points at which the band excludes zero. */
  public long clearPoints() {
    return IntStream.range(0, values.length).filter(g -> side(g) != 0).count();
  }

  /** Returns the mean share of its variance that is due to the gaps. */
  public double missingShare() {
    return Arrays.stream(values).mapToDouble(Pooled::missingShare).average().orElse(0);
  }

  public double meanFmi() {
    return Arrays.stream(values).mapToDouble(Pooled::fmi).average().orElse(0);
  }
}
