package io.fregmice.pipeline;

import io.fregmice.infer.Inference;
import io.fregmice.infer.MarginalContrast;
import io.fregmice.infer.Pool;
import io.fregmice.infer.Pooled;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import io.fregmice.model.term.Layout;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The largest Monte Carlo error of any term or comparison, as a share of its standard error. For a
 * function it is the mean share along it (White, Royston and Wood 2011).
 */
public record MonteCarloError(String term, double share) {
  private static final double MOST = 0.1;

  /** Streams are added in multiples of this. */
  private static final int STEP = 10;

  static MonteCarloError of(Layout layout, Pool pool, Inference inference) {
    List<MarginalContrast> contrasts = inference.questions().contrasts();
    return Stream.concat(
            layout.coefficients().stream()
                .map(term -> of(term.name(), pool.evaluate(term.contrast()))),
            IntStream.range(0, contrasts.size())
                .boxed()
                .flatMap(
                    j ->
                        contrasts
                            .get(j)
                            .comparisons(pool, j)
                            .map(values -> of(contrasts.get(j).name(), values))))
        .max(Comparator.comparingDouble(MonteCarloError::share))
        .orElseThrow();
  }

  public static MonteCarloError of(String term, Pooled[] values) {
    return new MonteCarloError(
        term,
        Arrays.stream(values)
            .mapToDouble(
                value -> value.variance() > 0 ? value.monteCarloError() / value.standardError() : 0)
            .average()
            .orElse(0));
  }

  public boolean isSmall() {
    return share < MOST;
  }

  /** Returns the streams that should suffice, given those so far. The error falls as 1/√m. */
  public int needed(int m) {
    return STEP * (int) (Math.floor(m * Math.pow(share / MOST, 2) / STEP) + 1);
  }

  void warn(int m, Events events) {
    events
        .in("pool")
        .about(term)
        .warn(
            EventCode.FEW_IMPUTATIONS,
            "After "
                + Words.count(m, "imputation")
                + ", another seed would still move "
                + term
                + " by about "
                + Words.rounded(share)
                + " of its standard error. Raise impute.m-max to "
                + needed(m)
                + ".");
  }
}
