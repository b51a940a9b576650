package io.fregmice.study.pilot;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Words;
import io.fregmice.model.term.Coefficient;
import io.fregmice.model.term.Layout;
import io.fregmice.study.CohortSource;
import io.fregmice.study.Population;
import io.fregmice.study.SampleDesign;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Cohorts of a pilot's units, with new responses and new gaps.
 *
 * @param versions the pilot's other variables, as each of its imputations completed them
 * @param values each term's true ones
 * @param points where a smooth has them
 */
@SuppressWarnings("serial") // The collections are serializable.
record ResampledCohorts(
    int size,
    List<Cohort> versions,
    List<Variable> response,
    Responses responses,
    GapPatterns gaps,
    Map<String, double[]> values,
    Map<String, double[]> points)
    implements CohortSource {
  /** Returns the columns of a response's one variable, or of its several scalars. */
  static List<Column> columns(List<Variable> response, double[][] rows) {
    return response.size() == 1
        ? List.of(new Column(response.get(0), rows))
        : IntStream.range(0, response.size())
            .mapToObj(j -> Column.of(response.get(j), Matrices.column(rows, j)))
            .toList();
  }

  @Override
  public Population.Data generate(Seed seed) {
    Randomness random = seed.child("data").start();
    Cohort first = versions.get(0);
    Picked picked = Picked.of(first.structure(), versions.size(), size, random);
    List<Column> columns = new ArrayList<>(columns(response, responses.draw(picked, random)));
    for (String name : first.names()) {
      columns.add(
          new Column(
              first.variable(name),
              picked.from(
                  versions.stream()
                      .map(data -> data.column(name).rows())
                      .toArray(double[][][]::new))));
    }
    Cohort complete = new Cohort(columns, picked.structure());
    Map<String, List<String>> design = new LinkedHashMap<>();
    picked.structure().groupings().stream()
        .filter(level -> !complete.names().contains(level.name()))
        .forEach(
            level ->
                design.put(
                    level.name(),
                    Arrays.stream(level.unitOf())
                        .mapToObj(unit -> Integer.toString(unit + 1))
                        .toList()));
    picked
        .structure()
        .survey()
        .ifPresent(
            survey -> {
              design.put(
                  SampleDesign.WEIGHT,
                  Arrays.stream(survey.weights()).mapToObj(Words::exact).toList());
              design.put(
                  "stratum",
                  Arrays.stream(survey.psuOf())
                      .mapToObj(psu -> Integer.toString(survey.stratumOf()[psu] + 1))
                      .toList());
            });
    return new Population.Data(complete, gaps.hidden(complete, random), design);
  }

  @Override
  public List<Variable> variables() {
    return Stream.concat(
            response.stream(), versions.get(0).columns().stream().map(Column::variable))
        .toList();
  }

  @Override
  public double rows() {
    Structure structure = versions.get(0).structure();
    return (double) size * structure.size() / structure.outermost().orElseThrow().units();
  }

  @Override
  public List<String> incomplete() {
    return gaps.incomplete().stream().map(Column::name).toList();
  }

  @Override
  public List<double[]> truths(String name, Layout layout, Cohort observed) {
    return layout.coefficients().stream()
        .map(
            term ->
                term.smooth()
                    ? ofSmooth(term, observed)
                    : values.getOrDefault(
                        term.name(), Matrices.filled(term.contrast().size(), Double.NaN)))
        .toList();
  }

  /**
   * A smooth is reported at a cohort's own points, and has a mean of zero over its observed values.
   */
  private double[] ofSmooth(Coefficient term, Cohort observed) {
    double[] at = requireNonNull(points.get(term.name()));
    double[] known = requireNonNull(values.get(term.name()));
    int width = known.length / at.length;
    DoubleFunction<double[]> curve =
        s -> {
          int right = Math.max(1, Math.min(at.length - 1, Ordering.firstNotBelow(at, s)));
          double share = (s - at[right - 1]) / (at[right] - at[right - 1]);
          return Tabulate.values(
              width,
              t -> (1 - share) * known[(right - 1) * width + t] + share * known[right * width + t]);
        };
    Variable variable = requireNonNull(term.predictor());
    double[][] seen =
        observed.column(variable.name()).values().mapToObj(curve).toArray(double[][]::new);
    double[] mean = Matrices.meanRow(seen, Matrices.filled(seen.length, 1));
    return Matrices.flatten(
        Tabulate.rows(
            variable.grid().size(),
            g -> Matrices.difference(curve.apply(variable.grid().at(g)), mean)));
  }
}
