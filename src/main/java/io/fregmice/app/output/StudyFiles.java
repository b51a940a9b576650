package io.fregmice.app.output;

import io.fregmice.files.Location;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.Moments;
import io.fregmice.message.Words;
import io.fregmice.study.Measures;
import io.fregmice.study.Performance;
import io.fregmice.study.Replicate;
import io.fregmice.study.Setting;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a study's tables. */
public final class StudyFiles {
  /** Consecutive replicates' rows, up to and including replicate {@code last}. */
  public record Chunk(int last, List<Performance.Entry> entries, List<Replicate.Failure> failures)
      implements Serializable {}

  private final StudyResults results;
  private final Location folder;

  public StudyFiles(StudyResults results, Location folder) {
    this.results = results;
    this.folder = folder;
  }

  /** Writes every file. Each setting's chunks are read one at a time, as they are needed. */
  public void write(IntFunction<Stream<Chunk>> chunks) {
    boolean surfaces =
        results.performances().stream()
            .flatMap(performance -> performance.truths().stream())
            .anyMatch(truth -> !Double.isNaN(truth.s()[0]));
    table(
        "performance.csv",
        List.of("method", "bands", "term", "stat", "est", "mcse"),
        this::performance);
    table(
        "pointwise.csv",
        Stream.of("method", "bands", "term", "s", "t", "stat", "est", "mcse")
            .filter(name -> surfaces || !name.equals("s"))
            .toList(),
        (csv, s) -> pointwise(csv, s, surfaces));
    table(
        "missingness.csv",
        List.of("variable", "mean", "sd"),
        (csv, s) -> {
          Moments shares = results.performances().get(s).missing();
          List<String> names = results.incomplete(s);
          IntStream.range(0, names.size())
              .forEach(v -> csv.row(results.levels(s), names.get(v), shares.mean(v), shares.sd(v)));
        });
    table(
        "events.csv",
        CohortFiles.EVENT_COLUMNS,
        (csv, s) ->
            CohortFiles.events(results.performances().get(s).events(), results.levels(s), csv));
    table(
        "failures.csv",
        List.of("replicate", "method", "cause", "rerun"),
        (csv, s) -> {
          String label = results.study().settings().get(s).label();
          if (results.performances().get(s).failures() > 0) {
            chunks
                .apply(s)
                .forEach(
                    chunk ->
                        chunk.failures.forEach(
                            failure ->
                                csv.row(
                                    results.levels(s),
                                    failure.replicate(),
                                    failure.method().key(),
                                    failure.cause(),
                                    "add "
                                        + (label.isEmpty() ? "" : "--only " + label + " ")
                                        + "--replicate "
                                        + failure.replicate())));
          }
        });
    List<PowerCurve> curves = PowerCurve.of(results);
    if (!curves.isEmpty()) {
      PowerCurve.write(curves, folder.child("power.csv"));
    }
    IntStream.range(0, results.performances().size()).forEach(s -> replicates(s, chunks.apply(s)));
  }

  private void table(String name, List<String> columns, BiConsumer<Csv, Integer> setting) {
    Csv.write(
        folder.child(name),
        Stream.concat(results.study().factors().stream(), columns.stream()).toList(),
        csv ->
            IntStream.range(0, results.performances().size()).forEach(s -> setting.accept(csv, s)));
  }

  private List<String> leading(int s, Replicate.Key key) {
    return Stream.concat(
            results.levels(s).stream(),
            Stream.of(
                key.method().key(),
                key.bands(),
                results.performances().get(s).truths().get(key.term()).term()))
        .toList();
  }

  private void performance(Csv csv, int s) {
    Performance performance = results.performances().get(s);
    performance
        .measures()
        .forEach(
            (key, measures) -> {
              List<String> leading = leading(s, key);
              for (Measures.Stat stat : Measures.Stat.values()) {
                Measures.Value value = measures.overall(stat);
                csv.row(leading, Words.key(stat), value.est(), value.mcse());
              }
              measures
                  .simultaneous()
                  .forEach((stat, value) -> csv.row(leading, stat, value.est(), value.mcse()));
              csv.row(leading, "nsim", measures.replicates(), "");
              csv.row(leading, "failed", performance.replicates() - measures.replicates(), "");
            });
  }

  private void pointwise(Csv csv, int s, boolean surfaces) {
    Performance performance = results.performances().get(s);
    performance
        .measures()
        .forEach(
            (key, measures) -> {
              List<String> leading = leading(s, key);
              Setting.Truth truth = performance.truths().get(key.term());
              for (int g = 0; g < truth.values().length; g++) {
                List<Double> point =
                    surfaces ? List.of(truth.s()[g], truth.t()[g]) : List.of(truth.t()[g]);
                for (Measures.Stat stat : Measures.Stat.values()) {
                  Measures.Value value = measures.at(stat, g);
                  csv.row(leading, point, Words.key(stat), value.est(), value.mcse());
                }
              }
            });
  }

  private void replicates(int s, Stream<Chunk> chunks) {
    List<Parquet.Field> fields = new ArrayList<>();
    Stream.concat(results.study().factors().stream(), Stream.of("method", "bands", "term"))
        .forEach(name -> fields.add(new Parquet.Field(name, Parquet.Kind.TEXT)));
    fields.add(new Parquet.Field("replicate", Parquet.Kind.INTEGER));
    Stream.of("truth", "estimate", "se", "squared_error", "cover", "width")
        .forEach(name -> fields.add(new Parquet.Field(name, Parquet.Kind.NUMBER)));
    double[] truths =
        results.performances().get(s).truths().stream()
            .mapToDouble(truth -> Matrices.sum(truth.values()) / truth.values().length)
            .toArray();
    Parquet.write(
        folder.child(String.format(Locale.ROOT, "replicates/setting-%05d.parquet", s + 1)),
        fields,
        sink ->
            chunks.forEach(
                chunk -> {
                  for (Performance.Entry entry : chunk.entries) {
                    Measures.Summary summary = entry.summary();
                    List<Object> row = new ArrayList<>(leading(s, entry.key()));
                    row.addAll(
                        List.of(
                            entry.replicate(),
                            truths[entry.key().term()],
                            summary.estimate(),
                            summary.se(),
                            summary.squaredError(),
                            summary.cover(),
                            summary.width()));
                    sink.accept(row);
                  }
                }));
  }
}
