package io.fregmice.predict;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.derived.Calls;
import io.fregmice.impute.derived.Derived;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.formula.Definition;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.means.MeanResponse;
import io.fregmice.model.term.Designer;
import io.fregmice.model.term.Layout;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A fitted model, and the data that it learnt from.
 *
 * @param coefficients in the layout's order, with any extras
 * @param covariance theirs; empty where only the means are wanted
 */
public record Training(
    Layout layout,
    Derived derived,
    TrainingSample sample,
    double[] coefficients,
    double[][] covariance) {

  /** Returns the variables of the data that a prediction depends on. */
  public List<String> inputs() {
    Formula formula = layout.model().formula().fixed();
    return derived.withParts(formula.sources(formula.predictors())).stream()
        .filter(sample.whole().names()::contains)
        .toList();
  }

  /** Returns the variables that are computed from those, each after its parts. */
  Map<String, Definition> computed() {
    Map<String, Definition> computed = new LinkedHashMap<>(derived.among(inputs()).definitions());
    computed.values().removeIf(definition -> !inputs().containsAll(definition.variables()));
    Formula formula = Calls.settled(layout.model().formula().fixed(), sample.whole());
    formula
        .calls()
        .forEach(
            (name, call) -> {
              if (formula.predictors().contains(name)) {
                computed.put(name, Objects.requireNonNullElse(call.scaled(), call.argument()));
              }
            });
    return computed;
  }

  /** Returns the mean response under these coefficients. */
  public MeanResponse means(double[] values) {
    return MeanResponse.of(
        layout,
        values,
        covariance.length > 0 ? covariance : new double[values.length][values.length]);
  }

  /** Returns some rows' linear predictors for a scalar response, offsets and all. */
  public double[] scores(Designer designer, Cohort data, int[] rowIds, double[] values) {
    double[][] eta =
        designer.design(data, rowIds).linearPredictors(Arrays.copyOf(values, layout.width()));
    double[][] offsets = designer.offsets(data, rowIds);
    return Tabulate.values(rowIds.length, i -> eta[i][0] + (offsets == null ? 0 : offsets[i][0]));
  }

  /**
   * Returns a row's response as the model has it: 0 or 1 if binary, and so for each of several
   * levels.
   */
  public double[] observed(Cohort data, int row) {
    Variable response = layout.response();
    double[] values = data.column(response.name()).rows()[row];
    return layout.responseModel().ofLevels().isPresent()
        ? Tabulate.values(
            response.levels().size(),
            level -> Double.isNaN(values[0]) ? Double.NaN : values[0] == level ? 1 : 0)
        : response.type() == VariableType.BINARY
            ? Arrays.stream(values).map(response::proportion).toArray()
            : values;
  }

  /** Returns the time or grid point of a prediction's point, or NaN. */
  public double t(int point) {
    return layout.responseModel().hasBaseline()
        ? layout.baseline().times()[point]
        : layout.response().isCurve() ? layout.response().grid().at(point) : Double.NaN;
  }

  /** Returns the level that a prediction's point is the chance of, or empty text. */
  public String outcome(int point) {
    return layout.responseModel().ofLevels().isPresent()
        ? layout.response().levels().get(point)
        : layout.response().isGrouping() && layout.response().type() == VariableType.BINARY
            ? layout.response().label(layout.response().outcome(true))
            : "";
  }
}
