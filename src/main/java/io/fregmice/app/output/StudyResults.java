package io.fregmice.app.output;

import io.fregmice.app.job.Study;
import io.fregmice.message.Words;
import io.fregmice.pipeline.scheduler.Libraries;
import io.fregmice.study.Performance;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A study's performance measures, a {@link Performance} for each of its settings. */
public record StudyResults(Study study, List<Performance> performances) {
  /** Returns a setting's level of each of the study's factors; empty where its design lacks one. */
  public List<String> levels(int setting) {
    return study.factors().stream()
        .map(factor -> study.settings().get(setting).factors().getOrDefault(factor, ""))
        .toList();
  }

  /** Returns the names for {@link Performance#missing}. */
  public List<String> incomplete(int setting) {
    return Stream.concat(study.settings().get(setting).incomplete().stream(), Stream.of("(any)"))
        .toList();
  }

  /** Returns a setting's mean share of subjects with any gap. */
  public double incompleteShare(int setting) {
    return performances.get(setting).missing().mean(incomplete(setting).size() - 1);
  }

  public List<String> warnings() {
    List<String> warnings =
        new ArrayList<>(
            PowerCurve.of(this).stream()
                .flatMap(curve -> curve.doubt().stream())
                .distinct()
                .toList());
    performances.get(0).events().counts().keySet().stream()
        .filter(event -> event.stage().equals(Libraries.STAGE))
        .forEach(event -> warnings.add(event.sentence()));
    int failures = performances.stream().mapToInt(Performance::failures).sum();
    if (failures > 0) {
      warnings.add(
          Words.count(failures, "fit")
              + " failed, and the measures are over the rest."
              + (PowerCurve.of(this).isEmpty() ? "" : " A power counts them as not significant.")
              + " failures.csv gives each cause, and"
              + " how to rerun it alone.");
    }
    long raised =
        performances.stream()
            .flatMap(performance -> performance.events().counts().entrySet().stream())
            .filter(
                event ->
                    event.getKey().isWarning() && !event.getKey().stage().equals(Libraries.STAGE))
            .mapToLong(Map.Entry::getValue)
            .sum();
    if (raised > 0) {
      warnings.add(
          "The fits raised "
              + Words.count(raised, "warning")
              + ", which events.csv lists by setting.");
    }
    return warnings;
  }
}
