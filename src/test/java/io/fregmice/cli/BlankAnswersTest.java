package io.fregmice.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What tables, contrasts, summaries and the paragraph make of cells that are not missing. */
class BlankAnswersTest {
  private static final String QUESTION =
      "variables.cigs={applies-when: {smoker: [yes]}, otherwise: 0}";

  @TempDir Path folder;

  /** The marker runs from 1 to 40, and is censored below 11. The curve is i + t. */
  @BeforeEach
  void writeSimulatedRows() {
    Randomness random = new Seed(1).start();
    Tables.write(
        folder.resolve("data.csv"),
        IntStream.rangeClosed(1, 40)
            .mapToObj(
                i ->
                    (i / 10.0 + random.normal())
                        + (i < 11 ? ",<11" : "," + i)
                        + (i % 2 == 0 ? ",yes," + (1 + i % 7) : ",no,")
                        + ","
                        + (2 + i % 3)
                        + IntStream.range(0, 5).mapToObj(t -> "," + (i + t)).collect(joining()))
            .collect(joining("\n", "z,marker,smoker,cigs,stay,y_0,y_1,y_2,y_3,y_4\n", "\n")));
  }

  private Command run(String formula, String... keys) {
    return Command.onThreads(
        "run",
        "--data",
        folder.resolve("data.csv"),
        "--formula",
        formula,
        "--out",
        folder.resolve("out"),
        Command.set("impute.m=2", "impute.iterations=3"),
        Command.set(keys));
  }

  @ParameterizedTest
  @ValueSource(strings = {"z ~ cigs", "z ~ cigs + smoker"})
  void aSmokersMissingCountIsPredictedAsOtherSmokersAre(String formula) {
    double usual = IntStream.rangeClosed(1, 20).map(i -> 1 + 2 * i % 7).average().orElseThrow();
    assertThat(run(formula, QUESTION).status()).isZero();
    Tables.write(folder.resolve("new.csv"), "smoker,cigs\nyes,\nyes,1\nyes,2\n");
    Path to = folder.resolve("predicted.csv");
    Command.onThreads(
        "predict", folder.resolve("out"), "--data", folder.resolve("new.csv"), "--to", to);
    double[] y =
        Tables.read(to).stream().mapToDouble(row -> Tables.number(row, "estimate")).toArray();
    assertThat(1 + (y[0] - y[1]) / (y[2] - y[1])).isCloseTo(usual, within(0.3));
  }

  private double described(String variable, String stat) {
    return Tables.number(
        Tables.where(folder.resolve("out/table-one.csv"), "variable", variable, "stat", stat)
            .get(0),
        "overall");
  }

  @Test
  void censoredValuesCountInTableOneAndAreNeverTakenAsMissingAtRandom() {
    assertThat(run("z ~ marker").status()).isZero();
    assertThat(described("marker", "median")).isEqualTo(20.5);
    assertThat(described("marker", "mean")).isCloseTo((10 * 11 + 30 * 25.5) / 40, within(1e-12));
    assertThat(described("marker", "past.limit")).isEqualTo(0.25);
    assertThat(described("marker", "missing")).isZero();
    assertThat(Tables.text(folder.resolve("out/methods.txt")))
        .contains("10 past a limit", "uncensored values were missing at random");
    Command.onThreads(
            "power",
            folder.resolve("out"),
            "--term",
            "marker",
            "--n",
            50,
            "--out",
            folder.resolve("power"))
        .isRefused("past a limit");
    assertThat(
            Command.onThreads("analyze", folder.resolve("out"), "--out", folder.resolve("again"))
                .err())
        .contains("Table 1 counts the values of marker past a limit as missing");
  }

  @Test
  void aContrastThatSetsAQuestionsConditionAloneIsWarnedOf() {
    assertThat(run("z ~ smoker + cigs", QUESTION, "analysis.contrasts={s: {of: smoker}}").err())
        .contains("rows that cannot exist");
    assertThat(Tables.text(folder.resolve("out/methods.txt")))
        .contains("cigs applied only where smoker was yes, and was set to 0 elsewhere");
  }

  @Test
  void aSummaryNeedsACurveThatReachesItsWindow() {
    run("z ~ I(stay / mean(stay))").isRefused("'stay' is not a curve");
    run("z ~ mean(y, from = 4)", "variables.y.until=stay").isRefused("ends before the window");
  }

  @Test
  void aDerivedShareOfTimeInRangeTakesRsOperators() {
    assertThat(run("z ~ within", "variables.within.derive=mean(y > 10 & y <= 20 | y < 0)").status())
        .isZero();
    // At each of the points, 10 of the 40 curves are in the range.
    assertThat(described("within", "mean")).isCloseTo(0.25, within(1e-12));
  }
}
