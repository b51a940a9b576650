package io.fregmice.app.report;

import io.fregmice.app.job.Study;
import io.fregmice.app.output.PowerCurve;
import io.fregmice.app.output.StudyResults;
import io.fregmice.files.Location;
import io.fregmice.files.folder.Manifest;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.Words;
import io.fregmice.study.Measures;
import io.fregmice.study.Performance;
import io.fregmice.study.Replicate;
import io.fregmice.study.Setting;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The data of a study's page. */
public record StudyReport(
    String title,
    String version,
    int replicates,
    List<String> factors,
    List<String> warnings,
    String study,
    List<SettingData> settings,
    List<PowerData> power,
    String caution) {
  /** The numbers that pointwise figures may take, over all settings. */
  private static final int BUDGET = 300_000;

  private static final List<Measures.Stat> POINTWISE =
      List.of(Measures.Stat.BIAS, Measures.Stat.STDBIAS, Measures.Stat.COVER, Measures.Stat.WIDTH);

  record SettingData(
      List<String> levels,
      String formula,
      double level,
      List<Share> missing,
      List<TruthData> terms,
      List<MeasureData> results) {}

  record PowerData(String title, String unit, String sentence, List<PowerCurve.Point> points) {}

  record Share(String name, double mean, double sd) {}

  record TruthData(String name, double[] t, double[] truth) {}

  record MeasureData(
      String method,
      String bands,
      int term,
      int nsim,
      Map<String, Measures.Value> overall,
      Map<String, double[]> pointwise) {}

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
        new StudyReport(
            title,
            Manifest.VERSION,
            results.performances().get(0).replicates(),
            study.factors(),
            results.warnings(),
            Page.yaml(study.given().plain()),
            IntStream.range(0, study.settings().size())
                .mapToObj(s -> setting(results, s, points))
                .toList(),
            PowerCurve.of(results).stream()
                .map(
                    curve ->
                        new PowerData(
                            curve.title(), curve.unit(), curve.sentence(), curve.points()))
                .toList(),
            PowerCurve.CAUTION),
        List.of("power.js", "study.js"));
  }

  private static SettingData setting(StudyResults results, int s, int most) {
    Performance performance = results.performances().get(s);
    Setting setting = results.study().settings().get(s);
    List<String> incomplete = results.incomplete(s);
    return new SettingData(
        results.levels(s),
        setting.model().formula().toString(),
        setting.level(),
        IntStream.range(0, incomplete.size())
            .mapToObj(
                v ->
                    new Share(
                        incomplete.get(v),
                        performance.missing().mean(v),
                        performance.missing().sd(v)))
            .toList(),
        performance.truths().stream()
            .map(
                truth ->
                    new TruthData(
                        truth.term(),
                        Matrices.entries(truth.t(), points(truth, most)),
                        Page.drawn(points(truth, most), g -> truth.values()[g])))
            .toList(),
        performance.measures().entrySet().stream()
            .map(
                entry ->
                    measures(
                        entry.getKey(),
                        entry.getValue(),
                        points(performance.truths().get(entry.getKey().term()), most)))
            .toList());
  }

  private static MeasureData measures(Replicate.Key key, Measures measures, int[] points) {
    Map<String, Measures.Value> overall = new LinkedHashMap<>(measures.simultaneous());
    Arrays.stream(Measures.Stat.values())
        .forEach(stat -> overall.put(Words.key(stat), measures.overall(stat)));
    Map<String, double[]> pointwise = new LinkedHashMap<>();
    POINTWISE.forEach(
        stat ->
            pointwise.put(Words.key(stat), Page.drawn(points, g -> measures.at(stat, g).est())));
    return new MeasureData(
        key.method().key(), key.bands(), key.term(), measures.replicates(), overall, pointwise);
  }

  /** Only functions are drawn along t. */
  private static int[] points(Setting.Truth truth, int most) {
    return truth.values().length > 1 && Double.isNaN(truth.s()[0])
        ? Grid.thinned(truth.values().length, most)
        : new int[0];
  }
}
