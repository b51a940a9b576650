package io.fregmice.report;

import io.fregmice.data.Grid;
import io.fregmice.data.Words;
import io.fregmice.io.Location;
import io.fregmice.job.Study;
import io.fregmice.job.Tree;
import io.fregmice.linalg.Matrices;
import io.fregmice.results.StudyResults;
import io.fregmice.simulate.Measures;
import io.fregmice.simulate.Performance;
import io.fregmice.simulate.Replicate;
import io.fregmice.simulate.Setting;
import io.fregmice.store.Manifest;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The data of a study's page. */
public final class StudyReport {
  /** The numbers that pointwise figures may take, over all settings. */
  private static final int BUDGET = 300_000;

  private static final List<Measures.Stat> POINTWISE =
      List.of(Measures.Stat.BIAS, Measures.Stat.STDBIAS, Measures.Stat.COVER, Measures.Stat.WIDTH);

  private StudyReport() {}

  public static void write(StudyResults results, Location folder) {
    Study study = results.study();
    String title = study.title().isEmpty() ? "Simulation study" : study.title();
    long series =
        POINTWISE.size()
            * results.performances().stream()
                .mapToLong(performance -> performance.measures().size())
                .sum();
    int points = (int) Math.max(6, Math.min(101, BUDGET / series));
    Page.write(
        folder,
        title,
        Tree.of(
            "title",
            title,
            "version",
            Manifest.VERSION,
            "replicates",
            results.performances().get(0).replicates(),
            "factors",
            study.factors(),
            "warnings",
            results.warnings(),
            "study",
            Page.yaml(study.given().plain()),
            "settings",
            IntStream.range(0, study.settings().size())
                .mapToObj(s -> setting(results, s, points))
                .toList()),
        List.of("study.js"));
  }

  private static Map<String, Object> setting(StudyResults results, int s, int most) {
    Performance performance = results.performances().get(s);
    Setting setting = results.study().settings().get(s);
    List<String> incomplete = results.incomplete(s);
    return Tree.of(
        "levels",
        results.levels(s),
        "formula",
        setting.model().formula().toString(),
        "level",
        setting.level(),
        "missing",
        IntStream.range(0, incomplete.size())
            .mapToObj(
                v ->
                    Tree.of(
                        "name",
                        incomplete.get(v),
                        "mean",
                        performance.missing().mean(v),
                        "sd",
                        performance.missing().sd(v)))
            .toList(),
        "terms",
        performance.truths().stream()
            .map(
                truth ->
                    Tree.of(
                        "name",
                        truth.term(),
                        "t",
                        Matrices.entries(truth.t(), points(truth, most)),
                        "truth",
                        Page.drawn(points(truth, most), g -> truth.values()[g])))
            .toList(),
        "results",
        performance.measures().entrySet().stream()
            .map(
                entry -> {
                  Replicate.Key key = entry.getKey();
                  Measures measures = entry.getValue();
                  int[] points = points(performance.truths().get(key.term()), most);
                  Map<String, Object> overall = new LinkedHashMap<>(measures.simultaneous());
                  Arrays.stream(Measures.Stat.values())
                      .forEach(stat -> overall.put(Words.key(stat), measures.overall(stat)));
                  Map<String, Object> pointwise = new LinkedHashMap<>();
                  POINTWISE.forEach(
                      stat ->
                          pointwise.put(
                              Words.key(stat),
                              Page.drawn(points, g -> measures.at(stat, g).est())));
                  return Tree.of(
                      "method",
                      key.method(),
                      "bands",
                      key.bands(),
                      "term",
                      key.term(),
                      "nsim",
                      measures.replicates(),
                      "overall",
                      overall,
                      "pointwise",
                      pointwise);
                })
            .toList());
  }

  /** Only functions are drawn along t. */
  private static int[] points(Setting.Truth truth, int most) {
    return truth.values().length > 1 && Double.isNaN(truth.s()[0])
        ? Grid.thinned(truth.values().length, most)
        : new int[0];
  }
}
