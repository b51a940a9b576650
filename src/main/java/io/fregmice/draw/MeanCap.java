package io.fregmice.draw;

import io.fregmice.data.Events;
import io.fregmice.data.Variable;
import io.fregmice.design.Sample;
import java.util.Arrays;

/** The log link can extrapolate without limit, so means stop at ten times the largest count. */
public record MeanCap(String variable, double ceiling) {
  public static MeanCap of(Variable variable, Sample sample) {
    return new MeanCap(
        variable.name(),
        10
            * (1
                + Arrays.stream(sample.responses())
                    .flatMapToDouble(Arrays::stream)
                    .max()
                    .orElse(0)));
  }

  public double apply(double mean, Events events) {
    if (mean > ceiling) {
      events.notice(
          "mean-capped",
          "A predicted mean of "
              + variable
              + " was held to ten times the largest count in the sample.");
    }
    return Math.min(mean, ceiling);
  }
}
