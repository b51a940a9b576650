package io.fregmice.report;

import io.fregmice.data.MissingPattern;
import io.fregmice.results.CohortResults;
import java.util.List;

/** The gaps, traces and imputed values that a page shows, thinned so that it stays small. */
record DiagnosticsData(
    List<MissingPattern> patterns,
    int patternCount,
    List<ObservedCurves> observed,
    boolean imputed,
    List<TraceData> traces,
    List<StripData> strips) {
  private static final int PATTERNS = 20;

  static DiagnosticsData of(CohortResults results) {
    List<MissingPattern> patterns = MissingPattern.of(results.cohort());
    return new DiagnosticsData(
        patterns.stream().limit(PATTERNS).toList(),
        patterns.size(),
        ObservedCurves.of(results),
        !results.samples().isEmpty(),
        TraceData.of(results),
        results.job().individuals() ? StripData.of(results) : List.of());
  }
}
