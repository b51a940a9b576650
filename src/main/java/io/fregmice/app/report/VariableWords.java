package io.fregmice.app.report;

import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.TermWords;
import io.fregmice.impute.plan.DesignPredictors;
import java.util.Collection;

/** Names the variables of imputation models in prose, among them those that the design added. */
record VariableWords(CohortResults results) {
  String label(String name) {
    return results.cohort().names().contains(name)
        ? new TermWords(results).label(name)
        : DesignPredictors.inWords(name).orElse(name);
  }

  String listed(Collection<String> names) {
    return Prose.and(names.stream().map(this::label).toList());
  }
}
