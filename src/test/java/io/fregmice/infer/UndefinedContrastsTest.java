package io.fregmice.infer;

import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A comparison that the data cannot support is left empty or refused, and never given a number. */
class UndefinedContrastsTest {
  @TempDir Path folder;

  /**
   * Simulated: both strata have one hazard, but the second is followed only from one time to
   * another.
   */
  private Path followed(double from, double to) {
    Randomness random = new Seed(1).start();
    StringBuilder text = new StringBuilder("region,x,entry,exit,died\n");
    for (int row = 0; row < 300; row++) {
      double entry = row % 2 == 0 ? 0 : from;
      double end = row % 2 == 0 ? 10 : to;
      double time = entry + 0.01 + 5 * random.exponential();
      text.append(
          (row % 2 == 0 ? "north," : "south,")
              + (row % 7 == 0 ? "NA" : random.normal())
              + ","
              + entry
              + ","
              + Math.min(time, end)
              + ","
              + (time < end ? 1 : 0)
              + "\n");
    }
    return Tables.write(folder.resolve("simulated.csv"), text.toString());
  }

  private Command run(Path data, String formula, String contrast) {
    return Command.onThreads(
        "run",
        "--data",
        data,
        "--formula",
        formula,
        "--out",
        folder.resolve("out"),
        Command.set("impute={m: 2, iterations: 3}", "analysis.contrasts.a=" + contrast));
  }

  @ParameterizedTest
  @CsvSource({"0, 2", "4, 10"})
  void strataAreComparedOnlyWhereBothWereFollowedFromTheStart(double from, double to) {
    Command command =
        run(followed(from, to), "Surv(entry, exit, died) ~ x + strata(region)", "{of: region}");
    assertThat(command.status()).as(command.err()).isZero();
    assertThat(Tables.where(folder.resolve("out/events.csv"), "event", "contrast-undefined"))
        .isNotEmpty();
    assertThat(Tables.read(folder.resolve("out/contrasts.csv")))
        .isNotEmpty()
        .allSatisfy(
            row ->
                assertThat(row.get("estimate").isEmpty())
                    .isEqualTo(from > 0 || Tables.number(row, "t") > to));
    Command.ok("analyze", folder.resolve("out"), "--out", folder.resolve("again"));
  }

  @Test
  void aRatioOfLogarithmsIsRefused() {
    run(followed(0, 10), "log(exit) ~ region + x", "{of: region, scale: ratio}")
        .isRefused("would change with the units");
  }
}
