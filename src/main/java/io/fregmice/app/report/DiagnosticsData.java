package io.fregmice.app.report;

import io.fregmice.app.output.CohortResults;
import io.fregmice.cohort.MissingPattern;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The gaps, traces and imputed values that a page shows, thinned so that it stays small. */
record DiagnosticsData(
    List<MissingPattern> patterns,
    int patternCount,
    List<ObservedCurves> observed,
    boolean imputed,
    List<TraceData> traces,
    List<StripData> strips,
    List<CheckData> checks,
    @Nullable VisitData visits,
    List<SparseData> sparse) {
  private static final int PATTERNS = 20;

  record CheckData(
      String group,
      String variable,
      long hidden,
      double cover,
      double errorRatio,
      double outside) {}

  static DiagnosticsData of(CohortResults results) {
    List<MissingPattern> patterns = MissingPattern.of(results.outline(), results.cohort().names());
    return new DiagnosticsData(
        patterns.stream().limit(PATTERNS).toList(),
        patterns.size(),
        ObservedCurves.of(results),
        !results.samples().isEmpty(),
        TraceData.of(results),
        results.job().individuals() ? StripData.of(results) : List.of(),
        results.checks().stream()
            .map(
                check ->
                    new CheckData(
                        check.group(),
                        check.variable(),
                        check.hidden(),
                        check.cover(),
                        check.errorRatio(),
                        check.outside()))
            .toList(),
        VisitData.of(results.outline(), results.layout().model().formula()),
        results.job().individuals() ? SparseData.of(results) : List.of());
  }
}
