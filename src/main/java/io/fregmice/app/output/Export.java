package io.fregmice.app.output;

import io.fregmice.app.input.CohortData;
import io.fregmice.app.job.Config;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.files.Location;
import io.fregmice.math.linear.Ordering;
import io.fregmice.message.InputException;
import io.fregmice.study.SampleDesign;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Writes data sets as wide tables, a column per scalar and grid point. */
public final class Export {
  private Export() {}

  /** Writes the original and the completed data sets, stacked as mice::as.mids takes them. */
  public static void completed(StoredRun run, Location file) {
    CohortData data = run.data();
    Cohort observed = data.cohort();
    List<Parquet.Field> fields =
        new ArrayList<>(
            List.of(
                new Parquet.Field(".imp", Parquet.Kind.INTEGER),
                new Parquet.Field(".id", Parquet.Kind.TEXT)));
    fields.addAll(
        fields(observed, column -> data.headers().getOrDefault(column.name(), List.of())));
    CohortData.ClusterLabels cluster =
        data.cluster() == null || observed.names().contains(data.cluster().name())
            ? null
            : data.cluster();
    if (cluster != null) {
      fields.add(new Parquet.Field(cluster.name(), Parquet.Kind.TEXT));
    }
    Map<String, List<String>> design = data.furtherDesign();
    design.keySet().removeIf(name -> observed.names().stream().anyMatch(name::equalsIgnoreCase));
    Config weights = run.given().get("data").get("weights");
    Predicate<String> numeric = name -> weights.isPresent() && weights.text().equals(name);
    design
        .keySet()
        .forEach(
            name ->
                fields.add(
                    new Parquet.Field(
                        name, numeric.test(name) ? Parquet.Kind.NUMBER : Parquet.Kind.TEXT)));
    write(
        file,
        fields,
        observed,
        sink -> {
          for (int imp = 0; imp <= run.m(); imp++) {
            int number = imp;
            forEachPart(
                run,
                imp,
                observed,
                (cohort, places) -> {
                  for (int i = 0; i < places.length; i++) {
                    List<Object> row = row(List.of(number, data.ids().get(places[i])), cohort, i);
                    if (cluster != null) {
                      row.add(cluster.labels().get(places[i]));
                    }
                    for (Map.Entry<String, List<String>> column : design.entrySet()) {
                      String text = column.getValue().get(places[i]);
                      row.add(numeric.test(column.getKey()) ? Double.valueOf(text) : text);
                    }
                    sink.accept(row);
                  }
                });
          }
          run.requireUnchanged();
        });
  }

  /** Hands over a data set with its rows' places: whole, or shard by shard if it is too large. */
  private static void forEachPart(
      StoredRun run, int imp, Cohort observed, BiConsumer<Cohort, int[]> sink) {
    if (run.isWhole()) {
      sink.accept(
          imp == 0 ? observed : run.imputation(imp, observed).complete(observed),
          Ordering.all(observed.size()));
      return;
    }
    for (int shard = 0; shard < run.shards().length; shard++) {
      Cohort own = Cohort.of(run.parts().observed(shard));
      sink.accept(
          imp == 0 ? own : run.parts().imputation(imp, shard, own).complete(own),
          run.shards()[shard]);
    }
  }

  /** Writes a simulated cohort. Its ids say that it is simulated. */
  public static void simulated(Cohort cohort, Map<String, List<String>> design, Location file) {
    List<Parquet.Field> fields =
        new ArrayList<>(List.of(new Parquet.Field("id", Parquet.Kind.TEXT)));
    design
        .keySet()
        .forEach(
            name ->
                fields.add(
                    new Parquet.Field(
                        name,
                        name.equals(SampleDesign.SUBJECT)
                            ? Parquet.Kind.INTEGER
                            : Parquet.Kind.NUMBER)));
    fields.addAll(fields(cohort, column -> CohortData.plainHeaders(column.variable())));
    String format = "simulated-%0" + Integer.toString(cohort.size()).length() + "d";
    write(
        file,
        fields,
        cohort,
        sink ->
            IntStream.range(0, cohort.size())
                .forEach(
                    i -> {
                      List<Object> leading =
                          new ArrayList<>(List.of(String.format(Locale.ROOT, format, i + 1)));
                      design.forEach(
                          (name, labels) ->
                              leading.add(
                                  name.equals(SampleDesign.SUBJECT)
                                      ? (Object) Integer.valueOf(labels.get(i))
                                      : Double.valueOf(labels.get(i))));
                      sink.accept(row(leading, cohort, i));
                    }));
  }

  private static List<Parquet.Field> fields(Cohort cohort, Function<Column, List<String>> headers) {
    return cohort.columns().stream()
        .flatMap(
            column ->
                headers.apply(column).stream()
                    .map(
                        name ->
                            new Parquet.Field(
                                name,
                                column.variable().isFactor()
                                    ? Parquet.Kind.TEXT
                                    : Parquet.Kind.NUMBER)))
        .toList();
  }

  private static List<Object> row(List<Object> leading, Cohort cohort, int subject) {
    List<Object> row = new ArrayList<>(leading);
    for (Column column : cohort.columns()) {
      for (double value : column.rows()[subject]) {
        row.add(
            column.variable().isFactor() && !Double.isNaN(value)
                ? column.variable().label(value)
                : Double.valueOf(value));
      }
    }
    return row;
  }

  /** Refuses a target of no known format, or one that exists and may not be replaced. */
  public static void check(Location file, boolean overwrite) {
    if (!file.name().toLowerCase(Locale.ROOT).matches(".+\\.(csv|parquet)") || file.isFolder()) {
      throw new InputException(
          "--to " + file, "the format is not known", "Name a file that ends in .csv or .parquet.");
    }
    if (file.exists() && !overwrite) {
      throw new InputException(
          "--to " + file + " exists", "Add --overwrite to replace it, or name another file.");
    }
  }

  private static void write(
      Location file, List<Parquet.Field> fields, Cohort cohort, Consumer<Consumer<List<?>>> rows) {
    // NA cannot stand for a gap where it is a level.
    String missing =
        cohort.columns().stream().anyMatch(column -> column.variable().levels().contains("NA"))
            ? ""
            : "NA";
    write(file, fields, missing, rows);
  }

  /** The table takes its name only when it is whole. */
  static void write(
      Location file, List<Parquet.Field> fields, String missing, Consumer<Consumer<List<?>>> rows) {
    Location partial = file.sibling("." + file.name() + "." + UUID.randomUUID() + ".partial");
    try {
      if (file.name().toLowerCase(Locale.ROOT).endsWith(".parquet")) {
        Parquet.write(partial, fields, rows);
      } else {
        Csv.write(
            partial,
            fields.stream().map(Parquet.Field::name).toList(),
            missing,
            csv -> rows.accept(csv::row));
      }
      partial.moveTo(file);
    } finally {
      partial.delete();
    }
  }
}
