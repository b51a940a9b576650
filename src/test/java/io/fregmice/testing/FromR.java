package io.fregmice.testing;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.infer.Pooled;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The values that src/test/r/sampling.R expects of one case. */
public record FromR(String name) {
  public static Path file(String name) {
    return Tables.RESOURCES.resolve("r").resolve(name);
  }

  public double value(String key) {
    return requireNonNull(under("").get(key), key);
  }

  /** Returns those whose names have a prefix, by the rest of their names. */
  public Map<String, Double> under(String prefix) {
    Map<String, Double> values = new LinkedHashMap<>();
    Tables.where(file("sampling.csv"), "case", name).stream()
        .filter(row -> row.get("name").startsWith(prefix))
        .forEach(
            row ->
                values.put(
                    row.get("name").substring(prefix.length()), Tables.number(row, "value")));
    assertThat(values).as(name + " " + prefix).isNotEmpty();
    return values;
  }

  /** Checks something of each term, to within a percentage. */
  public void check(
      String prefix,
      Cohorts.Run run,
      String method,
      ToDoubleFunction<Pooled> property,
      double percent) {
    under(prefix + ".")
        .forEach(
            (term, value) ->
                assertThat(property.applyAsDouble(run.term(method, term).values()[0]))
                    .as(prefix + " of " + term)
                    .isCloseTo(value, withinPercentage(percent)));
  }
}
