package io.fregmice.app.output;

import io.fregmice.app.input.CohortData;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.files.Location;
import io.fregmice.files.folder.Manifest;
import io.fregmice.impute.Imputation;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The folder imputations/. Each part has imp, id, the job's variables and any cluster, in that
 * order: part 0 for all subjects as read, part m for those who had a gap, completed.
 */
public final class ImputationFiles {
  private static final int LEADING = 2;

  /** The columns of levels, weights, strata and PSUs: id and each of those, as text. */
  static final String DESIGN = "design.parquet";

  private final Location results;

  public ImputationFiles(Location results) {
    this.results = results;
  }

  /** Returns a part's path within the results. */
  static String part(int imp) {
    return String.format(Locale.ROOT, "imputations/imp-%05d.parquet", imp);
  }

  /** Returns the path of one shard's part. Shards count from 0 here, and from 1 in the files. */
  static String part(int imp, int shard) {
    return String.format(Locale.ROOT, "imputations/imp-%05d-%05d.parquet", imp, shard + 1);
  }

  /**
   * Returns the path of the input's other complete variables. They lie outside the folder, because
   * DuckDB and Polars take every file in it for a part.
   */
  static String others(int format) {
    return format == 1 ? "imputations/_other.parquet" : "other-variables.parquet";
  }

  public void writeObserved(CohortData data) {
    write(part(0), 0, data.cohort().columns(), Ordering.all(data.ids().size()), data);
    writeOthers(data);
  }

  /** Writes what the input has besides the job's variables. */
  void writeOthers(CohortData data) {
    int[] everyone = Ordering.all(data.ids().size());
    if (!data.others().isEmpty()) {
      write(others(Manifest.FORMAT), 0, data.others(), everyone, data);
    }
    Map<String, List<String>> design = data.furtherDesign();
    if (!design.isEmpty()) {
      Parquet.write(
          results.child(DESIGN),
          Stream.concat(Stream.of(".id"), design.keySet().stream())
              .map(name -> new Parquet.Field(name, Parquet.Kind.TEXT))
              .toList(),
          sink ->
              Arrays.stream(everyone)
                  .forEach(
                      i ->
                          sink.accept(
                              Stream.concat(Stream.of(data.ids()), design.values().stream())
                                  .map(labels -> labels.get(i))
                                  .toList())));
    }
  }

  static Map<String, List<String>> readDesign(Location file, List<String> names) {
    Parquet.Columns stored = Parquet.columns(file, field -> field > 0);
    Map<String, List<String>> design = new LinkedHashMap<>();
    IntStream.range(0, names.size()).forEach(c -> design.put(names.get(c), stored.texts(1 + c)));
    return design;
  }

  public void write(int imp, Imputation imputation, CohortData data) {
    write(
        part(imp),
        imp,
        imputation.complete(data.cohort()).columns(),
        withGaps(data.cohort()),
        data);
  }

  static int[] withGaps(Cohort cohort) {
    return cohort.withGaps(cohort.names()).stream().toArray();
  }

  private void write(String path, int imp, List<Column> columns, int[] subjects, CohortData data) {
    write(results.child(path), imp, columns, subjects, data.ids(), data.cluster());
  }

  static void write(
      Location file,
      int imp,
      List<Column> columns,
      int[] subjects,
      List<String> ids,
      CohortData.@Nullable ClusterLabels cluster) {
    List<Parquet.Field> fields =
        new ArrayList<>(
            List.of(
                new Parquet.Field("imp", Parquet.Kind.INTEGER),
                new Parquet.Field("id", Parquet.Kind.TEXT)));
    for (Column column : columns) {
      Variable variable = column.variable();
      fields.add(
          new Parquet.Field(
              column.name(),
              variable.isCurve()
                  ? Parquet.Kind.CURVE
                  : variable.isFactor() ? Parquet.Kind.TEXT : Parquet.Kind.NUMBER));
    }
    if (cluster != null) {
      fields.add(new Parquet.Field(cluster.name(), Parquet.Kind.TEXT));
    }
    Parquet.write(
        file,
        fields,
        sink -> {
          for (int i : subjects) {
            List<@Nullable Object> row = new ArrayList<>(List.of(imp, ids.get(i)));
            for (Column column : columns) {
              Variable variable = column.variable();
              row.add(
                  column.isWhollyMissing(i)
                      ? null
                      : variable.isCurve()
                          ? column.rows()[i]
                          : variable.isFactor()
                              ? variable.label(column.scalar(i))
                              : Double.valueOf(column.scalar(i)));
            }
            if (cluster != null) {
              row.add(cluster.labels().get(i));
            }
            sink.accept(row);
          }
        });
  }

  /** One part's contents. The clusters are empty if there are none. */
  record Part(List<String> ids, List<Column> columns, List<String> clusters) {}

  /** Reads a part, in which the curves are all gaps unless they are wanted. */
  static Part read(Location file, List<Variable> variables, boolean curves) {
    Parquet.Columns stored =
        Parquet.columns(
            file,
            field ->
                curves
                    || field < LEADING
                    || field >= LEADING + variables.size()
                    || !variables.get(field - LEADING).isCurve());
    List<Column> columns = new ArrayList<>();
    for (Variable variable : variables) {
      double[] absent = Matrices.filled(variable.grid().size(), Double.NaN);
      columns.add(
          new Column(
              variable,
              stored.get(LEADING + columns.size()).stream()
                  .map(
                      cell ->
                          cell instanceof double[] values
                              ? values
                              : cell instanceof String label
                                  ? new double[] {variable.levels().indexOf(label)}
                                  : absent)
                  .toArray(double[][]::new)));
    }
    return new Part(
        stored.texts(1),
        columns,
        stored.count() > LEADING + variables.size()
            ? stored.texts(LEADING + variables.size())
            : List.of());
  }
}
