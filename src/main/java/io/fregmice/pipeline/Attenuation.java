package io.fregmice.pipeline;

import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.infer.TermResult;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.model.term.Layout;
import io.fregmice.pipeline.shard.Shards;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * A model of p columns, fitted to n rows, adds noise of order p/n to what it imputes. In a
 * predictor that acts as measurement error, and it does not average out over shards. Where a share
 * f of a predictor is imputed, its effect shrinks by about f p/(2n), as docs/methods/shards.md
 * measures.
 */
public final class Attenuation {
  /** A bias of so many standard errors, on average along a curve, is worth a warning. */
  private static final double MOST = 0.5;

  private Attenuation() {}

  /** Takes fregmice's results, and plans that were made from the pipeline's sample. */
  public static void warn(
      Pipeline pipeline, List<PlannedModel> plans, Fitted fitted, Events events) {
    int shards = pipeline.shards().map(Shards::count).orElse(1);
    Layout analysis = pipeline.layout();
    double perShard =
        (double) pipeline.outline().cohort().size() / shards / pipeline.cohort().size();
    for (int j = 0; shards > 1 && j < fitted.terms().size(); j++) {
      List<String> sources =
          analysis.model().formula().sources(analysis.blocks().get(j).term().variables());
      double share =
          plans.stream()
              .filter(plan -> sources.contains(plan.layout().response().name()))
              .mapToDouble(
                  plan ->
                      pipeline
                              .outline()
                              .missingShares()
                              .getOrDefault(plan.layout().response().name(), 0.0)
                          * (plan.layout().width()
                              + (plan.choices().compatible()
                                  ? analysis.width() + analysis.basis().size()
                                  : 0))
                          / (2 * perShard * plan.observed()))
              .max()
              .orElse(0);
      TermResult term = fitted.terms().get(j);
      double errors =
          share
              * Arrays.stream(term.values())
                  .mapToDouble(value -> Math.abs(value.estimate()) / value.standardError())
                  .filter(Double::isFinite)
                  .average()
                  .orElse(0);
      if (errors > MOST) {
        Estimator.FREGMICE
            .log(events)
            .about(term.term().name())
            .warn(
                EventCode.SHARDS_SMALL,
                String.format(
                    Locale.ROOT,
                    "Shards this small may shrink the effect of %s by about %.1f%%, which is %.1f"
                        + " of its standard errors. Set impute.shards to %d or fewer.",
                    term.term().name(),
                    100 * share,
                    errors,
                    Math.max(1, (int) (shards * MOST / errors / 2))));
      }
    }
  }
}
