package io.fregmice.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Words;
import io.fregmice.model.response.Link;
import io.fregmice.testing.Command;
import io.fregmice.testing.FromR;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValidationTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "linear; age ~ arm + cost; seed=1; seed=1",
        "survey; ill ~ arm + age; data.weights=wt; data.psu=site",
        "cox; Surv(entry, exit, died) ~ arm + age + strata(sex); seed=1; seed=1",
        "ordinal; grade ~ arm + age; variables.grade.type=ordinal; variables.grade.levels=[none,"
            + " mild, moderate, severe]"
      })
  void agreesWithROnTheSameFolds(String name, String formula, String key, String other) {
    Command.ok(
        "run",
        "--data",
        FromR.file("answers-data.csv"),
        "--formula",
        formula,
        "--out",
        folder,
        Command.set("analysis.folds=4", key, other));
    Map<String, String> folds = new LinkedHashMap<>();
    Tables.read(folder.resolve("held-out.csv"))
        .forEach(row -> folds.put(row.get("id"), row.get("fold")));
    assertThat(folds.values())
        .containsExactlyElementsOf(
            Tables.read(FromR.file("validation-folds.csv")).stream()
                .map(row -> row.get(name))
                .toList());
    assertThat(Tables.where(FromR.file("validation.csv"), "case", name))
        .hasSizeGreaterThan(1)
        .allSatisfy(
            row ->
                assertThat(measure(folder, row.get("stat")))
                    .as(row.get("stat"))
                    .isCloseTo(Tables.number(row, "estimate"), within(1e-5)));
  }

  private static double measure(Path results, String stat) {
    return Tables.number(
        Tables.where(results.resolve("validation.csv"), "stat", stat).get(0), "estimate");
  }

  private Path halfKnown(int size, double intercept) {
    Randomness random = new Seed(1).start();
    StringBuilder text = new StringBuilder("z,y\n");
    for (int row = 0; row < size; row++) {
      double z = random.normal();
      text.append(row % 2 == 0 ? Words.exact(z) : "NA")
          .append(",")
          .append((int) random.bernoulli(Link.LOGIT.mean(intercept + 1.6 * z)))
          .append("\n");
    }
    return Tables.write(folder.resolve("simulated.csv"), text.toString());
  }

  /** With z known the AUC is 0.83. The quarter of the pairs with neither known have 0.5. */
  @Test
  void aHeldOutResponseNeverFillsAGapAndSparkGivesTheSameDigits() {
    List<Object> run =
        List.of(
            "run",
            "--data",
            halfKnown(1500, 0),
            "--formula",
            "y ~ z",
            Command.set("analysis.folds=4", "impute.m=3"),
            "--out");
    Command.ok(run, folder.resolve("spark"));
    assertThat(measure(folder.resolve("spark"), "auc")).isBetween(0.65, 0.76);
    assertThat(Command.onThreads(run, folder.resolve("threads")).out())
        .contains("4-fold cross-validation");
    assertThat(Tables.csvFiles(folder.resolve("threads")))
        .isEqualTo(Tables.csvFiles(folder.resolve("spark")));
  }

  @Test
  void finishedFoldsAreRecalled() {
    List<Object> run =
        List.of(
            "run",
            "--data",
            halfKnown(200, 0),
            "--formula",
            "y ~ z",
            Command.set("analysis.folds=3", "impute.m=2"),
            "--out",
            folder.resolve("out"));
    assertThat(Command.onThreads(run).err()).contains("6 of 6 streams of folds");
    String first = Tables.text(folder.resolve("out/validation.csv"));
    assertThat(folder.resolve("out/manifest.json").toFile().delete()).isTrue();
    assertThat(Command.onThreads(run).err()).doesNotContain("streams of folds");
    assertThat(Tables.text(folder.resolve("out/validation.csv"))).isEqualTo(first);
  }

  @Test
  void aFoldWithoutEventsIsRefusedBeforeAnyWork() {
    Command.onThreads(
            "run",
            "--data",
            halfKnown(100, -3.5),
            "--formula",
            "y ~ z",
            Command.set("analysis.folds=40"),
            "--out",
            folder.resolve("out"))
        .isRefused("analysis.folds", "y = 1", "Use at most");
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
