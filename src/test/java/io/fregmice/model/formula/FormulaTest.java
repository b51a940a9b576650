package io.fregmice.model.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.derived.Calls;
import io.fregmice.message.InputException;
import io.fregmice.testing.Tables;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FormulaTest {
  private static final List<Map<String, String>> SUBJECTS =
      Tables.read(Tables.RESOURCES.resolve("r/cohort.csv"));
  private static final List<Map<String, String>> EXPECTED =
      Stream.of("r/columns.csv", "r/functions.csv")
          .flatMap(file -> Tables.read(Tables.RESOURCES.resolve(file)).stream())
          .toList();

  private static Column column(Variable variable, ToDoubleFunction<Map<String, String>> value) {
    return Column.of(variable, SUBJECTS.stream().mapToDouble(value).toArray());
  }

  static Stream<String> formulas() {
    return EXPECTED.stream().map(row -> row.get("formula")).distinct();
  }

  @ParameterizedTest
  @MethodSource("formulas")
  void columnsAreThoseOfModelMatrix(String formula) {
    Cohort cohort =
        Cohort.of(
            List.of(
                column(
                    Variable.scalar("age", VariableType.CONTINUOUS),
                    row -> Tables.number(row, "age")),
                column(
                    Variable.scalar("y", VariableType.CONTINUOUS), row -> Tables.number(row, "y")),
                column(
                    Variable.factor("arm", List.of("a", "b", "c")),
                    row -> "abc".indexOf(row.get("arm"))),
                column(
                    Variable.factor("flag", List.of("no", "yes")),
                    row -> Tables.number(row, "event"))));
    Formula parsed = Formula.parse(formula);
    Cohort extended = new Calls(parsed.calls()).extended(cohort, Integer::toString);
    List<DesignColumn> columns = DesignColumn.expand(parsed, extended, true);
    List<Map<String, String>> expected =
        EXPECTED.stream().filter(row -> row.get("formula").equals(formula)).toList();
    assertThat(columns.stream().map(DesignColumn::name).toList())
        .isEqualTo(expected.stream().map(row -> row.get("column")).toList());
    double[] sums =
        columns.stream()
            .mapToDouble(
                column ->
                    IntStream.range(0, cohort.size())
                        .mapToDouble(
                            i ->
                                column.parts().stream()
                                    .mapToDouble(
                                        part ->
                                            part.at(
                                                extended.column(part.variable().name()).scalar(i),
                                                0))
                                    .reduce(1, (a, b) -> a * b))
                        .sum())
            .toArray();
    assertThat(sums)
        .containsExactly(
            expected.stream().mapToDouble(row -> Tables.number(row, "sum")).toArray(),
            within(1e-8));
  }

  @Test
  void functionsDoNotTakeTheNamesOfVariables() {
    Formula formula = Formula.parse("y ~ s + log:I + `log(x)` + s( age,k=8 ) + lf(X)");
    assertThat(formula.calls()).containsOnlyKeys("s(age)");
    assertThat(formula.toString()).isEqualTo("y ~ s + `log(x)` + s(age, k = 8) + X + log:I");
  }

  @Test
  void backticksHoldAnyName() {
    Formula formula = Formula.parse("`fa (left)` ~ `age, years`*sex");
    assertThat(formula.response()).isEqualTo("fa (left)");
    assertThat(formula.toString()).isEqualTo("`fa (left)` ~ `age, years` + sex + `age, years`:sex");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "y + x|no ~",
        "y ~ logit(x)|The functions are",
        "y ~ poly(x, 2)|s(x)",
        "y ~ x^2|I(x^2)",
        "y ~ s(x, bs = cr)|k = 8",
        "offset(y) ~ x|wrong side",
        "y ~ (a + b|Close the parenthesis",
        "y ~ y + x|also a predictor",
        "y ~ .|List each predictor",
        "y ~ 0|no terms",
        "y ~ a b|backticks",
        "'y ~ x:(1|a)'|stand alone"
      })
  void mistakesAreExplained(String formula, String words) {
    assertThatThrownBy(() -> Formula.parse(formula))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(words);
  }

  @Provide
  Arbitrary<String> texts() {
    Arbitrary<String> tokens =
        Arbitraries.of(
                "a", "b", "c.d", "`e f`", "`", "+", "-", "*", ":", "(", ")", "1", "0", " ", "~",
                ".", "log(", "s(", "^2", "I(", ",")
            .list()
            .ofMaxSize(9)
            .map(list -> "y ~" + String.join("", list));
    return Arbitraries.oneOf(tokens, tokens, Arbitraries.strings().all().ofMaxLength(40));
  }

  @Property(tries = 5_000, seed = "4")
  void anyTextIsRefusedOrReadsBackTheSame(@ForAll("texts") String text) {
    Formula formula;
    try {
      formula = Formula.parse(text);
    } catch (InputException e) {
      assertThat(e).hasMessageContaining("formula");
      return;
    }
    Formula again = Formula.parse(formula.toString());
    assertThat(again.intercept()).isEqualTo(formula.intercept());
    assertThat(again.terms()).hasSameSizeAs(formula.terms()).allMatch(formula::has);
  }
}
