package io.fregmice.infer;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.files.Location;
import io.fregmice.files.folder.Manifest;
import io.fregmice.testing.Command;
import io.fregmice.testing.FromR;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Contrasts, Table 1 and the Monte Carlo error, against src/test/r/answers.R and closed forms. */
class ContrastTest {
  private static final Path DATA = FromR.file("answers-data.csv");
  private static final String RISK = "ill ~ arm*sex + age + I(age^2)";

  @TempDir Path folder;

  private Command command(Path data, String out, String formula, String... settings) {
    return Command.onThreads(
        "run",
        "--data",
        data,
        "--formula",
        formula,
        Command.set(settings),
        Command.set("data.path=" + data),
        "--out",
        folder.resolve(out));
  }

  private Path run(Path data, String out, String formula, String... settings) {
    Command command = command(data, out, formula, settings);
    assertThat(command.status()).as(command.err()).isZero();
    return folder.resolve(out);
  }

  private static List<Map<String, String>> rows(Path file, String... columnsAndValues) {
    return Tables.where(file, columnsAndValues).stream()
        .filter(row -> row.get("method").equals("fregmice"))
        .toList();
  }

  private static void assertAsInR(String name, double estimate, double error) {
    Map<String, String> expected = Tables.where(FromR.file("answers.csv"), "case", name).get(0);
    assertThat(estimate).isCloseTo(Tables.number(expected, "estimate"), within(1e-5));
    if (!expected.get("se").equals("NA")) {
      assertThat(error).isCloseTo(Tables.number(expected, "se"), withinPercentage(0.01));
    }
  }

  private static void assertAsInR(String name, Map<String, String> row) {
    assertAsInR(name, Tables.number(row, "estimate"), Tables.number(row, "std.error"));
  }

  /** Returns the data with these columns hidden in every third row. */
  private Path withGaps(String columns) {
    List<List<String>> lines = Tables.lines(DATA);
    return Tables.write(
        folder.resolve("gaps.csv"),
        IntStream.range(0, lines.size())
            .mapToObj(
                row ->
                    IntStream.range(0, lines.get(0).size())
                        .mapToObj(
                            c ->
                                row % 3 == 1 && lines.get(0).get(c).matches(columns)
                                    ? "NA"
                                    : lines.get(row).get(c))
                        .collect(joining(",")))
            .collect(joining("\n")));
  }

  @Test
  void aNumbersFunctionsFollowItAndTheAverageVariesToo() {
    Path out = run(DATA, "out", RISK, "analysis.contrasts.decade={of: age, from: 50, to: 60}");
    assertAsInR("risk-robust", rows(out.resolve("contrasts.csv"), "comparison", "60 - 50").get(0));
    assertThat(
            Tables.number(rows(out.resolve("odds-ratios.csv"), "term", "armb").get(0), "estimate"))
        .isEqualTo(
            Math.exp(
                Tables.number(
                    rows(out.resolve("coefficients.csv"), "term", "armb").get(0), "estimate")));
  }

  @Test
  void aRatioIsTakenWithinItsGroup() {
    Path out =
        run(
            DATA,
            "out",
            RISK,
            "analysis.covariance=model",
            "analysis.contrasts.r={of: arm, by: sex, scale: ratio}");
    Map<String, String> row =
        rows(out.resolve("contrasts.csv"), "comparison", "c / a", "by", "sex=M").get(0);
    assertAsInR(
        "risk-log-ratio",
        Math.log(Tables.number(row, "estimate")),
        Tables.number(row, "std.error") / Tables.number(row, "estimate"));
    assertThat(Tables.number(row, "band.low"))
        .isLessThan(Tables.number(row, "conf.low"))
        .isPositive();
  }

  @Test
  void aSurveysMeanIsWeightedAndLinearised() {
    Path out =
        run(
            DATA,
            "out",
            RISK,
            "data={weights: wt, strata: region, psu: site}",
            "analysis.contrasts.m={of: arm, by: sex}");
    assertAsInR("risk-survey", rows(out.resolve("means.csv"), "level", "b", "by", "sex=M").get(0));
  }

  @Test
  void aResponseWithLevelsHasAProbabilityForEach() {
    Path out =
        run(
            DATA,
            "out",
            "grade ~ arm + I(age/10)",
            "variables.grade={type: ordinal, levels: [none, mild, moderate, severe]}",
            "analysis.covariance=model",
            "analysis.contrasts.a.of=arm");
    assertAsInR(
        "ordinal-contrast",
        rows(out.resolve("contrasts.csv"), "comparison", "b - a", "outcome", "severe").get(0));
    assertThat(
            rows(out.resolve("means.csv"), "level", "c").stream()
                .mapToDouble(row -> Tables.number(row, "estimate"))
                .sum())
        .isCloseTo(1, within(1e-12));
  }

  @Test
  void survivalIsAveragedOverEachSubjectsOwnStratum() {
    Path out =
        run(
            DATA,
            "out",
            "Surv(entry, exit, died) ~ arm + age + strata(sex)",
            "analysis.contrasts.a.of=arm");
    assertAsInR(
        "late-contrast",
        rows(out.resolve("contrasts.csv"), "comparison", "b - a", "t", "8").get(0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cost ~ arm + age", "cost ~ arm + age + (1 | site)"})
  void anAdditiveModelsContrastIsItsPooledCoefficient(String formula) {
    Path out =
        run(
            withGaps("cost"),
            "out",
            formula,
            "analysis.contrasts.a.of=arm",
            "impute={m: 3, iterations: 3}");
    Map<String, String> term = rows(out.resolve("coefficients.csv"), "term", "armc").get(0);
    Map<String, String> contrast = rows(out.resolve("contrasts.csv"), "comparison", "c - a").get(0);
    for (String column : List.of("estimate", "std.error")) {
      assertThat(Tables.number(contrast, column))
          .isCloseTo(Tables.number(term, column), withinPercentage(1e-3));
    }
    // One is the mean of the fits' degrees of freedom, and the other comes from their mean moments.
    assertThat(Tables.number(contrast, "df"))
        .isCloseTo(Tables.number(term, "df"), withinPercentage(1));
    assertThat(Tables.number(term, "mc.error"))
        .isCloseTo(Math.sqrt(Tables.number(term, "b") / 3), within(1e-15));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          act ~ arm*sex + age; [arm, 'arm:sex']
          act ~ arm*sex + (1 | site); [arm, 'arm:sex']
          I(act > 0) ~ arm*sex; ['arm:sex']
          ill ~ arm + act*sex; [act, 'act:sex']
          """)
  void noReferenceLevelChangesAContrastOrAJointTest(String formula, String terms) {
    List<Path> runs =
        Stream.of(
                "{arm: {levels: [a, b, c]}, sex: {levels: [F, M]}}",
                "{arm: {levels: [c, a, b]}, sex: {levels: [M, F]}}")
            .map(
                levels ->
                    run(
                        DATA,
                        "out" + levels.indexOf('M'),
                        formula,
                        "variables=" + levels,
                        "analysis.adapt=false",
                        "analysis.tests.both=" + terms,
                        "analysis.contrasts.c={of: sex, from: F, to: M, by: arm}"))
            .toList();
    List<List<Map<String, String>>> contrasts =
        runs.stream()
            .map(
                out ->
                    rows(out.resolve("contrasts.csv"), "by", "arm=b").stream()
                        .map(
                            row ->
                                Map.of(
                                    "estimate",
                                    row.get("estimate"),
                                    "std.error",
                                    row.get("std.error"),
                                    "df",
                                    row.get("df")))
                        .toList())
            .toList();
    Tables.assertClose(contrasts.get(0), contrasts.get(1), 1e-3);
    // Each p-value is simulated from 10,000 draws.
    double[] p =
        runs.stream()
            .mapToDouble(
                out ->
                    Tables.number(
                        rows(out.resolve("joint-tests.csv"), "test", "both").get(0), "p.value"))
            .toArray();
    assertThat(p[0]).isCloseTo(p[1], within(4 * Math.sqrt(2 * (p[0] * (1 - p[0]) + 1e-4) / 1e4)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          ill ~ arm; {of: age}; is not a predictor in the model
          ill ~ arm; {of: arm, by: sex}; is not a predictor in the model
          ill ~ arm; {of: arm, from: a, to: d}; is not a level
          ill ~ age; {of: age}; as from and to
          ill ~ arm + age; {of: arm, by: age}; cannot give the groups
          ill ~ act; {of: act}; is a curve
          ill ~ log(age); {of: age, from: -1, to: 50}; has no value
          act ~ arm; {of: arm, scale: ratio}; can be negative
          """)
  void refusesWhatTheModelCannotAnswer(String formula, String contrast, String words) {
    command(DATA, "out", formula, "analysis.contrasts.c=" + contrast)
        .isRefused("analysis.contrasts.c", words);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void warnsOfWhatOnlyTheModelsFormAnswers() {
    Path out =
        run(
            DATA,
            "out",
            "ill ~ age + sex",
            "analysis.contrasts.c={of: age, from: 50, to: 95, by: sex}");
    assertThat(Tables.where(out.resolve("events.csv"), "severity", "warning"))
        .extracting(row -> row.get("event"))
        .containsOnly("contrast-unseen", "contrast-pooled");
  }

  @Test
  void aContrastIsATargetOfASensitivityAnalysis() {
    Path out =
        run(
            withGaps("ill"),
            "out",
            "ill ~ arm + age",
            "analysis.contrasts.arms.of=arm",
            "impute.m=5",
            "sensitivity.worse={variable: ill, where: {arm: [b]}, delta: [0, 30]}");
    List<Map<String, String>> along =
        Tables.where(out.resolve("sensitivity.csv"), "term", "arms: b - a");
    assertThat(along.get(0).get("estimate"))
        .isEqualTo(
            rows(out.resolve("contrasts.csv"), "comparison", "b - a").get(0).get("estimate"));
    assertThat(Tables.number(along.get(1), "estimate"))
        .isGreaterThan(Tables.number(along.get(0), "estimate") + 0.05);
    assertThat(Tables.where(out.resolve("tipping.csv"), "term", "arms: c - a")).hasSize(1);
  }

  @Test
  void tableOneDescribesTheCompleteApartFromTheRest() {
    Path table =
        run(withGaps("act_[36]"), "out", "cost ~ sex + act", "impute={m: 2, iterations: 3}")
            .resolve("table-one.csv");
    for (Map<String, String> row : Tables.where(FromR.file("answers.csv"), "case", "table-one")) {
      assertThat(
              Tables.number(
                  Tables.where(table, "variable", "cost", "stat", row.get("name")).get(0),
                  "overall"))
          .isCloseTo(Tables.number(row, "estimate"), within(1e-9));
    }
    assertThat(Tables.lines(table))
        .contains(
            List.of("act", "", "n", "300", "200", "100"),
            List.of("act", "", "missing", "0", "0", "0"));
    assertThat(Tables.where(table, "stat", "partly.missing").get(0))
        .containsEntry("incomplete", "1");
    assertThat(Tables.where(table, "stat", "missing.points").get(0))
        .containsEntry("incomplete", "0.25");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void streamsAreAddedUntilTheMonteCarloErrorIsSmall(int shards) {
    Path data = withGaps("age");
    String split = "impute.shards=" + shards;
    Path auto = run(data, "auto", "age ~ arm", split, "impute.m=auto");
    int m = Manifest.open(Location.of(auto.toString())).tree().at("/job/impute/m").asInt();
    assertThat(m).isGreaterThan(20);
    List<Map<String, String>> terms = rows(auto.resolve("coefficients.csv"));
    assertThat(terms)
        .allMatch(row -> Tables.number(row, "mc.error") < 0.1 * Tables.number(row, "std.error"));
    Tables.assertClose(
        terms,
        rows(run(data, "stated", "age ~ arm", split, "impute.m=" + m).resolve("coefficients.csv")),
        1e-10);
    assertThat(Command.onThreads("analyze", auto, "--out", folder.resolve("again")).status())
        .isZero();
    Tables.assertClose(terms, rows(folder.resolve("again/coefficients.csv")), 1e-10);
    assertThat(command(data, "few", "age ~ arm", split, "impute.m=auto", "impute.m-max=3").err())
        .contains("Raise impute.m-max");
  }
}
