package io.fregmice.app;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.fregmice.app.job.FilledJob;
import io.fregmice.app.output.StoredData;
import io.fregmice.files.Fingerprint;
import io.fregmice.impute.plan.Choices;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.message.Words;
import io.fregmice.model.term.Layout;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a manifest says of a cohort's results.
 *
 * @param data how to open the stored imputations; null where there are none
 * @param adaptations how the analysis was fitted to sharp effects and uneven noise, and why
 */
record CohortManifest(
    String command,
    FilledJob job,
    Object given,
    @JsonUnwrapped Stopwatch.Provenance provenance,
    List<Fingerprint> inputs,
    @Nullable StoredData data,
    @Nullable List<ImputationEntry> models,
    List<String> adaptations) {
  /** An imputation model as it was fitted in one group. */
  record ImputationEntry(
      String group,
      String formula,
      String family,
      FilledJob.Sizes basis,
      int iterations,
      String margin,
      boolean sparse,
      boolean banded,
      boolean compatible,
      @Nullable String per,
      List<String> reasons,
      List<String> responseReasons,
      List<String> leftOut) {
    static ImputationEntry of(PlannedModel plan) {
      Layout layout = plan.layout();
      Choices choices = plan.choices();
      return new ImputationEntry(
          plan.group(),
          layout.model().formula().toString(),
          Words.key(layout.family()),
          FilledJob.Sizes.of(layout),
          plan.iterations(),
          Words.key(choices.margin()),
          choices.sparse(),
          choices.banded(),
          choices.compatible(),
          choices.per() == null ? null : Words.key(choices.per()),
          choices.reasons(),
          plan.outcome().reasons(),
          (choices.compatible() ? plan.outcome() : choices.learnt()).leftOut());
    }
  }
}
