package io.fregmice.app.input;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.derived.Calls;
import io.fregmice.impute.derived.Derived;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Definition;
import java.io.Serializable;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The variables that are computed from curves. Where the driver has only a sample of those, each
 * shard computes its own.
 *
 * @param derived in an order in which each follows its parts
 */
@SuppressWarnings("serial") // The maps are serializable.
public record CurveFunctions(Map<String, Definition> derived, Map<String, Call> calls)
    implements Serializable {
  /** Picks those of a job's that some curve enters. */
  public static CurveFunctions of(Derived derived, Calls calls, Collection<String> curves) {
    Predicate<List<String>> entered =
        names -> !Collections.disjoint(derived.withParts(names), curves);
    CurveFunctions own =
        new CurveFunctions(
            new LinkedHashMap<>(derived.definitions()), new TreeMap<>(calls.byName()));
    own.derived.values().removeIf(definition -> !entered.test(definition.variables()));
    own.calls.values().removeIf(call -> !entered.test(call.variables()));
    return own;
  }

  public Set<String> names() {
    return Stream.concat(derived.keySet().stream(), calls.keySet().stream())
        .collect(Collectors.toSet());
  }

  /** Whether no value needs other rows, as a scale's centre or a factor's levels do. */
  public boolean goRowByRow() {
    return calls.values().stream()
        .noneMatch(
            call ->
                Set.of(Call.Kind.SCALE, Call.Kind.FACTOR, Call.Kind.STRATA, Call.Kind.SURVIVAL)
                    .contains(call.kind()));
  }

  /** Returns a shard with their values, under the types that the sample gave them. */
  public Cohort applied(Cohort shard, IntFunction<String> place) {
    Cohort cohort = shard;
    for (Map.Entry<String, Definition> entry : derived.entrySet()) {
      try {
        cohort =
            cohort.with(
                typed(
                    cohort.variable(entry.getKey()),
                    entry.getValue().values(cohort, place),
                    place));
      } catch (InputException e) {
        throw e.at("variables." + entry.getKey() + ".derive");
      }
    }
    Cohort extended = new Calls(calls).extended(cohort, place);
    for (String name : calls.keySet()) {
      cohort = cohort.with(new Column(cohort.variable(name), extended.column(name).rows()));
    }
    return cohort;
  }

  private static Column typed(Variable variable, double[][] rows, IntFunction<String> place) {
    for (int row = 0; row < rows.length && variable.type() != VariableType.CONTINUOUS; row++) {
      for (double value : rows[row]) {
        if (!Double.isNaN(value) && variable.valueNearest(value) != value) {
          throw new InputException(
              place.apply(row)
                  + " has the value "
                  + Words.exact(value)
                  + ", which is not "
                  + Words.key(variable.type()),
              "Set its type to continuous.");
        }
      }
    }
    return new Column(variable, rows);
  }
}
