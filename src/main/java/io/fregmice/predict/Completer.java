package io.fregmice.predict;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Censored;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Gaps;
import io.fregmice.cohort.Question;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.model.formula.Definition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes the versions of a new row that its prediction is averaged over. It may be shared by
 * threads.
 */
final class Completer {
  private static final int MOST_DONORS = 2_000;

  private final Training training;
  private final List<String> inputs;
  private final Map<String, Definition> computed;
  private final Map<String, double[]> fallbacks = new HashMap<>();
  private final Function<Cohort, double[]> order;
  private final Map<List<String>, Donors> donors = new HashMap<>();

  /** Takes what gives each row of a completed cohort a typical prediction. */
  Completer(Training training, Function<Cohort, double[]> order) {
    this.training = training;
    this.order = order;
    inputs = training.inputs();
    computed = training.computed();
    computed
        .keySet()
        .forEach(name -> fallbacks.put(name, training.sample().whole().column(name).meanCurve()));
  }

  /**
   * Returns the donors for a row. Its unanswered questions are filled from rows that were asked.
   */
  private synchronized Donors donors(Cohort data, int row) {
    List<Question> unanswered =
        inputs.stream()
            .filter(name -> data.column(name).hasGap(row))
            .flatMap(name -> data.blanks().question(name).stream())
            .filter(question -> !question.isOpen(data, row))
            .toList();
    return donors.computeIfAbsent(
        unanswered.stream().map(Question::variable).toList(), unused -> askedAll(unanswered));
  }

  /** In the order of their predictions, donors at even steps give those predictions' quantiles. */
  private Donors askedAll(List<Question> questions) {
    List<Cohort> versions = training.sample().completed().stream().map(Cohort::domain).toList();
    int size = versions.get(0).size();
    int[] all =
        Ordering.descending(
            Matrices.flatten(versions.stream().map(order).toArray(double[][]::new)));
    int[] asked =
        Arrays.stream(all)
            .filter(
                j ->
                    questions.stream()
                        .noneMatch(each -> each.isSkipped(versions.get(j / size), j % size)))
            .toArray();
    int[] usable = asked.length > 1 ? asked : all;
    int[] chosen = Ordering.pick(usable, Grid.thinned(usable.length, MOST_DONORS));
    return new Donors(
        inputs.stream()
            .map(
                name -> {
                  Column whole = training.sample().whole().column(name);
                  double[] fill =
                      whole.variable().isFactor()
                          ? new double[] {whole.commonestLevel()}
                          : whole.meanCurve();
                  // A curve that ends early has no values past its end.
                  return new Column(
                      whole.variable(),
                      Tabulate.rows(
                          chosen,
                          j -> bridged(versions.get(j / size).column(name), j % size, fill)));
                })
            .toList(),
        Matrices.entries(
            versions.get(0).structure().weights(),
            Arrays.stream(chosen).map(j -> j % size).toArray()));
  }

  private static double[] bridged(Column column, int row, double[] fill) {
    return column.hasGap(row) ? Gaps.bridged(column.rows()[row], fill) : column.rows()[row];
  }

  boolean hasGap(Cohort data, int row) {
    return inputs.stream().anyMatch(name -> data.blanks().hasGap(data.column(name), row));
  }

  /**
   * Returns one row for each draw of its gaps, with the model's variables; one alone if it has
   * none.
   */
  Cohort versions(Cohort data, int row) {
    int count = hasGap(data, row) ? Donors.DRAWS : 1;
    int[] copies = new int[count];
    Arrays.fill(copies, row);
    double[][] given = Tabulate.rows(inputs.size(), v -> data.column(inputs.get(v)).rows()[row]);
    double[][][] drawn =
        count == 1
            ? Arrays.stream(given).map(values -> new double[][] {values}).toArray(double[][][]::new)
            : donors(data, row).draws(given);
    List<Column> columns = new ArrayList<>();
    for (int v = 0; v < drawn.length; v++) {
      Censored limits = data.blanks().censored(inputs.get(v), row).among(given[v]);
      for (int j = 0; j < limits.points().length; j++) {
        for (double[] values : drawn[v]) {
          values[limits.points()[j]] = limits.within()[j].clamp(values[limits.points()[j]]);
        }
      }
      columns.add(new Column(data.variable(inputs.get(v)), drawn[v]));
    }
    Cohort versions =
        new Cohort(columns, Structure.independent(count).with(data.blanks().select(copies)));
    for (Map.Entry<String, Definition> entry : computed.entrySet()) {
      int place = inputs.indexOf(entry.getKey());
      versions =
          versions.with(
              computed(
                  entry.getKey(), entry.getValue(), versions, place < 0 ? null : given[place]));
    }
    return versions;
  }

  /** Keeps any values that the row came with. */
  private Column computed(
      String name, Definition definition, Cohort versions, double @Nullable [] given) {
    Variable variable = training.sample().whole().variable(name);
    double[] fallback = requireNonNull(fallbacks.get(name));
    return new Column(
        variable,
        Tabulate.rows(
            versions.size(),
            d -> {
              double[] values = definition.at(versions, d, fallback.length);
              Arrays.setAll(
                  values,
                  t ->
                      given != null && !Double.isNaN(given[t])
                          ? given[t]
                          : !Double.isFinite(values[t])
                              ? variable.valueNearest(fallback[t])
                              : variable.isFactor() ? variable.valueNearest(values[t]) : values[t]);
              return values;
            }));
  }
}
