package io.fregmice.app.output;

import io.fregmice.app.input.CohortData;
import io.fregmice.cohort.Variable;
import io.fregmice.message.Words;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a manifest must say of the data, for them to be opened again.
 *
 * @param missing each variable's share of gaps, where the data are sharded and too many to count
 *     again
 */
public record StoredData(
    int subjects,
    @Nullable String cluster,
    List<Entry> variables,
    List<Entry> other,
    List<String> unimputed,
    @Nullable List<String> design,
    @Nullable Map<String, Double> missing) {
  /** A variable, and its columns in the input. */
  record Entry(
      String name,
      String type,
      double @Nullable [] grid,
      @Nullable List<String> levels,
      @Nullable Double min,
      @Nullable Double max,
      @Nullable List<String> columns) {
    static Entry of(Variable variable, @Nullable List<String> columns) {
      return new Entry(
          variable.name(),
          Words.key(variable.type()),
          variable.isCurve() ? variable.grid().points() : null,
          variable.isFactor() ? variable.levels() : null,
          variable.bounds().finiteMin(),
          variable.bounds().finiteMax(),
          columns);
    }
  }

  public static StoredData of(CohortData data, CohortResults results) {
    return new StoredData(
        data.ids().size(),
        data.cluster() == null ? null : data.cluster().name(),
        data.cohort().columns().stream()
            .map(column -> Entry.of(column.variable(), data.headers().get(column.name())))
            .toList(),
        data.others().stream().map(column -> Entry.of(column.variable(), null)).toList(),
        data.unimputed(),
        data.furtherDesign().isEmpty() ? null : List.copyOf(data.furtherDesign().keySet()),
        results.shards() == 1 ? null : results.outline().missingShares());
  }
}
