package io.fregmice.predict;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.Data;
import io.fregmice.Fregmice;
import io.fregmice.Prediction;
import io.fregmice.Results;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.probability.NegativeBinomial;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PredictionTest {
  @TempDir Path folder;

  /**
   * Simulated: y = z + 1.5 mean(x) + noise of SD 0.7. A row in four each lacks x, half of x, z, or
   * nothing.
   */
  private Path patients(String name, int size) {
    Randomness random = new Seed(1).child(name).start();
    StringBuilder text =
        new StringBuilder(
            "id,arm,y,z"
                + IntStream.range(0, 12).mapToObj(t -> ",x_" + t).collect(joining())
                + "\n");
    for (int row = 0; row < size; row++) {
      int kind = row % 4;
      double z = random.normal();
      double level = z / 2 + random.normal();
      double[] x = Tabulate.values(12, t -> level + random.normal() / 2);
      text.append(
          "p"
              + row
              + ","
              + (random.uniform() < 0.5 ? "a," : "b,")
              + (z + 1.5 * Matrices.sum(x) / 12 + 0.7 * random.normal())
              + ","
              + (kind == 2 ? "NA" : z));
      IntStream.range(0, 12)
          .forEach(t -> text.append(kind == 0 || (kind == 1 && t < 6) ? ",NA" : "," + x[t]));
      text.append("\n");
    }
    return Tables.write(folder.resolve(name + ".csv"), text.toString());
  }

  private Command predict(Path results, Path data) {
    return Command.onThreads(
        "predict", results, "--data", data, "--to", folder.resolve("predicted.csv"), "--overwrite");
  }

  private List<Map<String, String>> predicted(Path results, Path data) {
    Command command = predict(results, data);
    assertThat(command.status()).as(command.err()).isZero();
    return Tables.read(folder.resolve("predicted.csv"));
  }

  private Path fitted(int size) {
    Command.ok(
        "run",
        "--data",
        patients("known", size),
        "--formula",
        "y ~ arm + z + x",
        "--out",
        folder.resolve("fit"),
        Command.set("impute.m=5", "impute.iterations=5"));
    return folder.resolve("fit");
  }

  @Test
  void intervalsCoverWhateverIsMissingAndErrorsAreNearTheLeast() {
    Path data = patients("new", 4000);
    List<Map<String, String>> truth = Tables.read(data);
    List<Map<String, String>> found = predicted(fitted(1500), data);
    // The variance of y given what each kind of row has, from the generator.
    double[] least = {
      0.49 + 2.25 * (1 + 0.25 / 12), 0.536, 0.49 + 1 - 0.25 / (1.25 + 0.25 / 12), 0.49
    };
    for (int kind = 0; kind < least.length; kind++) {
      Moments moments = new Moments(2);
      for (int row = kind; row < truth.size(); row += 4) {
        double y = Tables.number(truth.get(row), "y");
        Map<String, String> own = found.get(row);
        moments.add(
            new double[] {
              y >= Tables.number(own, "pred.low") && y <= Tables.number(own, "pred.high") ? 1 : 0,
              Math.pow(y - Tables.number(own, "estimate"), 2)
            });
      }
      assertThat(moments.mean(0)).as("coverage of kind " + kind).isBetween(0.92, 0.975);
      assertThat(moments.mean(1))
          .as("error of kind " + kind)
          .isCloseTo(least[kind], withinPercentage(15));
    }
  }

  @Test
  void aPredictionIgnoresTheResponseAndTheOtherRowsAndBadRowsAreRefused() {
    Path fit = fitted(200);
    List<String> lines = Tables.text(folder.resolve("known.csv")).lines().toList();
    List<Map<String, String>> all = predicted(fit, folder.resolve("known.csv"));
    assertThat(all)
        .extracting(row -> row.get("estimate"))
        .isEqualTo(
            Tables.read(fit.resolve("fitted.csv")).stream().map(row -> row.get("fitted")).toList());
    BiFunction<String, String, Path> file =
        (header, row) -> Tables.write(folder.resolve("one.csv"), header + "\n" + row + "\n");
    String header = lines.get(0);
    for (int row = 0; row < 4; row++) {
      assertThat(predicted(fit, file.apply(header.replace(",y,", ",other,"), lines.get(row + 1))))
          .containsExactly(all.get(row));
    }
    String whole = lines.get(4);
    predict(fit, file.apply(header, whole.replaceFirst(",[ab],", ",c,")))
        .isRefused("row 2", "'c'", "never saw");
    predict(fit, file.apply(header.replace(",z,", ",zed,"), whole))
        .isRefused("one.csv", "no column or curve 'z'");
    predict(fit, file.apply(header.replace("x_11", "x_12"), whole))
        .isRefused("one.csv", "the model's points");
    assertThat(predict(fit, file.apply(header, whole.replaceFirst("[^,]*$", "500"))).err())
        .contains("x lies far outside", "in 1 row");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void theFoldersOfEarlierReleasesPredict(int format) {
    Path stored = Tables.RESOURCES.resolve("stored/format-" + format);
    Command.ok("analyze", stored.resolve("results"), "--out", folder.resolve("again"));
    assertThat(predicted(stored.resolve("results"), Tables.RESOURCES.resolve("forms/tidy.csv")))
        .isNotEmpty()
        .extracting(row -> row.get("estimate"))
        .isEqualTo(
            Tables.read(folder.resolve("again/fitted.csv")).stream()
                .map(row -> row.get("fitted"))
                .toList());
  }

  @Test
  void theJavaApiPredictsAsALineDoes() {
    double[] x = Tabulate.values(40, row -> row % 2);
    double[] y = Tabulate.values(40, row -> 3 * x[row] + (row % 4 < 2 ? 1 : -1));
    Results results =
        Fregmice.formula("y ~ x")
            .set("analysis.folds", "5")
            .fit(Data.of(40).scalar("x", x).scalar("y", y));
    List<String> warnings = new ArrayList<>();
    assertThat(
            results
                .predict(Data.of(3).scalar("x", new double[] {0, 1, Double.NaN}), warnings::add)
                .stream()
                .mapToDouble(Prediction::estimate)
                .toArray())
        .containsExactly(new double[] {0, 3, 1.5}, within(1e-9));
    assertThat(results.validation().get("rmse")).isBetween(1.0, 1.2);
    assertThat(results.power("x", 30, 1, 10, warnings::add)).isEqualTo(1);
    assertThat(warnings).isEmpty();
  }

  /** R: qnbinom(c(0.025, 0.975), size = 2, mu = 7), and qpois(c(0.025, 0.975), 7). */
  @Test
  void countsHaveTheirQuantiles() {
    assertThat(
            DoubleStream.of(0.5, 0)
                .flatMap(
                    alpha ->
                        DoubleStream.of(0.025, 0.975)
                            .map(p -> NegativeBinomial.quantile(p, 7, alpha)))
                .toArray())
        .containsExactly(0, 21, 2, 13);
  }
}
