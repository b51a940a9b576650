package io.fregmice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.Data;
import io.fregmice.Fregmice;
import io.fregmice.Results;
import io.fregmice.testing.Command;
import io.fregmice.testing.FromR;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Levels and surveys, from the file to the stored results and back. */
class DesignsTest {
  private static Command run(
      String command, String file, String formula, Object out, String... keys) {
    return Command.ok(
        command, "--data", FromR.file(file), "--formula", formula, out, Command.set(keys));
  }

  @Test
  void aSurveyIsDescribedStoredExportedAndAnalysedAgain(@TempDir Path parent) {
    String[] keys = {
      "data.weights=weight",
      "data.strata=stratum",
      "data.psu=psu",
      "impute.m=3",
      "impute.iterations=5"
    };
    String design = "14 primary sampling units in 6 strata, and so 8 degrees of freedom";
    Path first = parent.resolve("first");
    assertThat(run("inspect", "survey.csv", "y ~ age + z", List.of(), keys).out())
        .contains(design, "effective sample size", "log.weight");
    run("run", "survey.csv", "y ~ age + z", List.of("--out", first), keys);
    assertThat(Tables.text(first.resolve("methods.txt"))).contains(design, "Taylor linearisation");

    Path again = parent.resolve("again");
    Command.ok("analyze", first, "--out", again);
    assertThat(again.resolve("coefficients.csv"))
        .hasSameTextualContentAs(first.resolve("coefficients.csv"));

    Path old = parent.resolve("old");
    Command.ok("analyze", first, "--out", old, Command.set("analysis.subset=age >= 50"));
    long rows =
        Tables.read(FromR.file("survey.csv")).stream()
            .filter(row -> Tables.number(row, "age") >= 50)
            .count();
    assertThat(Tables.text(old.resolve("answer.txt")))
        .contains("for the " + rows + " subjects with age >= 50", "were not made for the subset");

    Path table = parent.resolve("long.csv");
    Command.ok("export", first, "--to", table);
    assertThat(Tables.read(table).get(0))
        .containsAllEntriesOf(
            Tables.read(FromR.file("survey.csv")).get(0).entrySet().stream()
                .filter(cell -> Set.of("weight", "stratum", "psu").contains(cell.getKey()))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
  }

  @Test
  void storedResultsTakeOtherRandomTerms(@TempDir Path parent) {
    Path first = parent.resolve("first");
    run("run", "mice.csv", "y ~ x + (1 | id/session)", List.of("--out", first), "data.visit=x");
    assertThat(Tables.lines(first.resolve("variances.csv")).get(0))
        .containsExactly("method", "group", "term", "t", "variance");
    Path plain = parent.resolve("plain");
    Command.ok("analyze", first, "--out", plain, "--formula", "y ~ x");
    assertThat(Tables.text(plain.resolve("answer.txt"))).contains("takes the rows as independent");
    Path crossed = parent.resolve("crossed");
    Command.ok(
        "analyze", first, "--out", crossed, "--formula", "y ~ x + (1 + x | id) + (1 | rater)");
    assertThat(
            Tables.number(
                Tables.where(
                        crossed.resolve("variances.csv"), "method", "fregmice", "group", "rater")
                    .get(0),
                "variance"))
        .isCloseTo(
            new FromR("crossed").value("variance.rater (Intercept)"), withinPercentage(0.01));
  }

  @Test
  void theJavaApiGivesTheVariances() {
    List<Map<String, String>> rows = Tables.read(FromR.file("mice.csv"));
    Function<String, double[]> column =
        name -> rows.stream().mapToDouble(row -> Tables.number(row, name)).toArray();
    Results results =
        Fregmice.yaml("analysis: {formula: y ~ x + (1 + x | id)}")
            .fit(
                Data.of(rows.size())
                    .scalar("id", column.apply("id"))
                    .scalar("x", column.apply("x"))
                    .scalar("y", column.apply("y")));
    assertThat(results.variance("fregmice", "id", "x")[0])
        .isCloseTo(new FromR("slope").value("variance.id x"), withinPercentage(0.01));
    assertThat(results.variance("fregmice", "Residual", "")[0])
        .isCloseTo(new FromR("slope").value("variance.Residual"), withinPercentage(0.01));
  }
}
