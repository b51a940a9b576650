package io.fregmice.pipeline;

import static java.util.Objects.requireNonNull;

import io.fregmice.infer.ContrastResult;
import io.fregmice.infer.Inference;
import io.fregmice.infer.JointTest;
import io.fregmice.infer.Pool;
import io.fregmice.infer.TermResult;
import io.fregmice.infer.Window;
import io.fregmice.math.probability.Seed;
import io.fregmice.model.GoodnessOfFit;
import io.fregmice.model.term.Layout;
import java.util.List;

/** One method's pooled model and answers, and the number of rows that it used. */
public record Fitted(
    Estimator method,
    int subjects,
    Pool pool,
    List<TermResult> terms,
    List<JointTest.Result> jointTests,
    List<Window.Result> windows,
    List<ContrastResult> contrasts) {
  static Fitted of(
      Estimator method, int subjects, Pool pool, Layout layout, Inference inference, Seed seed) {
    List<TermResult> terms = TermResult.of(layout, pool, inference, seed);
    return new Fitted(
        method,
        subjects,
        pool,
        terms,
        inference.questions().tests().stream()
            .map(test -> test.on(layout, pool, terms, inference, seed))
            .toList(),
        inference.questions().windows().stream().map(window -> window.on(pool)).toList(),
        inference.questions().contrasts(layout, pool, inference, seed));
  }

  /** Returns the goodness of fit, as the mean over imputations. A study has none. */
  public GoodnessOfFit goodness() {
    return requireNonNull(pool.goodness());
  }
}
