package io.fregmice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.app.output.Export;
import io.fregmice.cohort.VariableType;
import io.fregmice.files.Location;
import io.fregmice.testing.Command;
import io.fregmice.testing.Sketch;
import io.fregmice.testing.Tables;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What was learnt from the data is told wherever the user looks. */
class ReasonsTest {
  private static final String BEND = "given a smooth function of age";
  private static final String SHARP = "were smoothed less";

  @TempDir Path folder;

  /** The curves have a narrow peak in one arm, and bend in age. */
  private List<String> job(String formula) {
    Sketch sketch = new Sketch(200, 1);
    double[] arm = sketch.halves("arm");
    double[] age = sketch.normal("age");
    double[][] noise = sketch.noise(80, 12);
    sketch.curve(
        "y",
        VariableType.CONTINUOUS,
        80,
        (i, t) ->
            2 * arm[i] * Math.exp(-Math.pow((t - 30) / 1.5, 2))
                + 0.4 * age[i] * age[i]
                + 0.6 * noise[i][t]);
    Path data = folder.resolve("simulated.csv");
    if (!Files.exists(data)) {
      Export.simulated(
          sketch.hide("y", i -> i % 5 == 0).observed(), Map.of(), Location.of(data.toString()));
    }
    return Command.words(
        "--data", data, "--formula", formula, Command.set("impute={m: 3, auxiliary: [age, arm]}"));
  }

  private List<String> warnings(String out) {
    return Tables.where(folder.resolve(out + "/events.csv"), "severity", "warning").stream()
        .map(row -> row.get("event"))
        .toList();
  }

  @Test
  void inspectTheManifestAndTheMethodsGiveTheReasons() {
    Command.ok("run", job("y ~ arm"), "--out", folder.resolve("out"), "--strict");
    assertThat(
            List.of(
                Command.ok("inspect", job("y ~ arm")).out(),
                Tables.text(folder.resolve("out/manifest.json")),
                Tables.text(folder.resolve("out/methods.txt"))))
        .allSatisfy(text -> assertThat(text.replaceAll("\\s+", " ")).contains(BEND, SHARP));

    Command.ok("analyze", folder.resolve("out"), "--out", folder.resolve("again"), "--strict");
    assertThat(Tables.text(folder.resolve("again/coefficients.csv")))
        .isEqualTo(Tables.text(folder.resolve("out/coefficients.csv")));
  }

  @Test
  void theKeysTurnItOffWithoutFailingAStrictRun() {
    Command.ok(
        "run",
        job("y ~ arm"),
        "--out",
        folder.resolve("out"),
        "--strict",
        Command.set("impute.learn=false", "analysis.adapt=false"));
    assertThat(Tables.text(folder.resolve("out/methods.txt"))).doesNotContain(BEND, SHARP);
    assertThat(Tables.text(folder.resolve("out/events.csv")))
        .contains("shape-ignored", "not-adapted");
  }

  @Test
  void analyzeWarnsOfImputationsThatWereDrawnAboutSmoothEffects() {
    Command.ok(
        "impute",
        job("y ~ arm"),
        "--out",
        folder.resolve("out"),
        Command.set("analysis.adapt=false"));
    Command.ok(
        "analyze",
        folder.resolve("out"),
        "--out",
        folder.resolve("again"),
        Command.set("analysis.adapt=true"));
    assertThat(warnings("again")).contains("too-sharp");
  }
}
