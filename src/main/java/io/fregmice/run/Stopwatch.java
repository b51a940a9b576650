package io.fregmice.run;

import io.fregmice.job.Tree;
import io.fregmice.linalg.Matrices;
import io.fregmice.pipeline.Scheduler;
import io.fregmice.store.Manifest;
import java.util.LinkedHashMap;
import java.util.Map;

/** Times the stages of a run, for the manifest. */
final class Stopwatch {
  private final Map<String, Double> seconds = new LinkedHashMap<>();
  private long last = System.nanoTime();

  /** Ends a stage. */
  void lap(String stage) {
    seconds.put(stage, Math.round(elapsed() * 1e3) / 1e3);
    last = System.nanoTime();
  }

  /** Returns the seconds since the last stage ended. */
  double elapsed() {
    return (System.nanoTime() - last) / 1e9;
  }

  /** Returns what every manifest says of how its results were made. */
  Map<String, Object> provenance(Scheduler scheduler) {
    Map<String, Object> versions =
        Tree.of(
            "fregmice",
            Manifest.VERSION,
            "java",
            System.getProperty("java.version"),
            "blas",
            Matrices.KERNELS);
    versions.putAll(scheduler.describe());
    return Tree.of("versions", versions, "timings", seconds);
  }
}
