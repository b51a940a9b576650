package io.fregmice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.cohort.Censored;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Structure;
import io.fregmice.infer.Pooled;
import io.fregmice.infer.TermResult;
import io.fregmice.message.InputException;
import io.fregmice.testing.Cohorts;
import io.fregmice.testing.Command;
import io.fregmice.testing.RandomJob;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every job is refused clearly, or ends sound. Run more of them with -Djobs=5000. */
class CombinedFeaturesTest {
  private static final int JOBS = Integer.getInteger("jobs", 250);

  @Test
  void everyJobIsRefusedOrSound(@TempDir Path folder) {
    List<String> faults = new ArrayList<>();
    int refused = 0;
    for (int seed = 1; seed <= JOBS; seed++) {
      RandomJob job = new RandomJob(seed);
      try {
        check(Cohorts.run(job.write(folder.resolve("simulated.csv")), job.formula(), job.keys()));
      } catch (InputException e) {
        refused++;
        // A refusal is a problem and then a remedy, and never blames the data for a gap left
        // behind.
        if (!e.getMessage().matches("(?s).+[.;] .+[.?]") || e.getMessage().contains("overflow")) {
          faults.add(seed + ": " + job + ": " + e.getMessage());
        }
      } catch (RuntimeException | AssertionError e) {
        faults.add(seed + ": " + job + ": " + e);
      }
    }
    assertThat(faults).isEmpty();
    assertThat(refused).isLessThan(JOBS / 3);
  }

  /**
   * Complete cases and means need no imputation, so shards must not change their fits. Nor may they
   * leave a gap, or store what analyze would fit otherwise.
   */
  @Test
  void shardsChangeOnlyTheDraws(@TempDir Path folder) {
    List<String> faults = new ArrayList<>();
    int sharded = 0;
    for (int seed = 1; seed <= JOBS / 10; seed++) {
      RandomJob job = new RandomJob(seed, 120);
      Path own = folder.resolve("job" + seed);
      List<Object> run =
          List.of(
              "run",
              "--data",
              job.write(own.resolve("simulated.csv")),
              "--formula",
              job.formula(),
              Command.set(job.keys()),
              Command.set("analysis.compare=[cca, mean]"));
      try {
        Command split =
            Command.onThreads(run, Command.set("impute.shards=2"), "--out", own.resolve("split"));
        if (split.status() != 0) {
          split.isRefused(". ");
          assertThat(
                  split.err().contains("impute.shards")
                      || Command.onThreads(run, "--out", own.resolve("whole")).status() == 2)
              .as(split.err())
              .isTrue();
        } else if (own.resolve("split/shards.parquet").toFile().exists()
            && Command.onThreads(run, "--out", own.resolve("whole")).status() == 0) {
          sharded++;
          checkShards(own);
        }
      } catch (RuntimeException | AssertionError e) {
        faults.add(seed + ": " + job + ": " + StringUtils.abbreviate(e.toString(), 500));
      }
    }
    assertThat(faults).isEmpty();
    assertThat(sharded).isGreaterThan(JOBS / 25);
  }

  /**
   * A fit's own rows, given as new ones, get its fitted values. Folds and power end, or are
   * refused.
   */
  @Test
  void everyFitPredictsValidatesAndPlans(@TempDir Path folder) {
    List<String> faults = new ArrayList<>();
    int planned = 0;
    for (int seed = 1; seed <= JOBS / 8; seed++) {
      RandomJob job = new RandomJob(seed, 30);
      Path own = folder.resolve("job" + seed);
      Path data = job.write(own.resolve("simulated.csv"));
      try {
        if (ends(
            "run",
            "--data",
            data,
            "--formula",
            job.formula(),
            Command.set(job.keys()),
            Command.set("analysis.folds=2"),
            "--out",
            own.resolve("fit"))) {
          assertThat(Tables.read(own.resolve("fit/held-out.csv")))
              .isNotEmpty()
              .allMatch(row -> Double.isFinite(Tables.number(row, "predicted")));
          checkPredictions(own, data, job);
          if (ends(
              "power",
              own.resolve("fit"),
              "--term",
              "arm",
              "--n",
              60,
              "--effect",
              0.5,
              "--replicates",
              2,
              "--out",
              own.resolve("power"))) {
            planned++;
            assertThat(Tables.read(own.resolve("power/failures.csv")))
                .noneMatch(row -> row.get("cause").contains("Exception"));
            assertThat(Tables.where(own.resolve("power/failures.csv"), "method", "fregmice"))
                .hasSizeLessThan(2);
          }
        }
      } catch (RuntimeException | AssertionError e) {
        faults.add(seed + ": " + job + ": " + StringUtils.abbreviate(e.toString(), 900));
      }
    }
    assertThat(faults).isEmpty();
    assertThat(planned).isGreaterThan(JOBS / 25);
  }

  private static boolean ends(Object... arguments) {
    Command command = Command.onThreads(arguments);
    if (command.status() != 0) {
      command.isRefused(". ");
    }
    return command.status() == 0;
  }

  private static void checkPredictions(Path folder, Path data, RandomJob job) {
    Command command =
        Command.onThreads(
            "predict", folder.resolve("fit"), "--data", data, "--to", folder.resolve("new.csv"));
    assertThat(command.status()).as(command.err()).isZero();
    List<Map<String, String>> rows = Tables.read(folder.resolve("new.csv"));
    assertThat(rows)
        .filteredOn(row -> !row.get("estimate").isEmpty() || !job.formula().contains("strata"))
        .allMatch(
            row ->
                Tables.number(row, "conf.low") <= Tables.number(row, "estimate")
                    && Tables.number(row, "estimate") <= Tables.number(row, "conf.high"));
    // Where rows share a subject or a site, the run has copied its values to all of them.
    if (Stream.of(job.keys())
            .noneMatch(
                key ->
                    key.matches(
                        "data\\.(cluster|psu|subset).*|analysis\\.subset.*|data\\.weights.*"))
        && !job.formula().contains("|")) {
      Tables.assertClose(
          rows.stream().map(row -> Map.of("value", row.get("estimate"))).toList(),
          Tables.read(folder.resolve("fit/fitted.csv")).stream()
              .map(row -> Map.of("value", row.get("fitted")))
              .toList(),
          1e-9);
    }
  }

  private static List<Map<String, String>> estimates(Path results, String method) {
    return Tables.where(results.resolve("coefficients.csv"), "method", method).stream()
        .map(
            row ->
                Map.of(
                    "term",
                    row.get("term"),
                    "estimate",
                    row.get("estimate"),
                    "std.error",
                    row.get("std.error")))
        .toList();
  }

  private static void checkShards(Path folder) {
    for (String method : List.of("cca", "mean")) {
      Tables.assertClose(
          estimates(folder.resolve("split"), method),
          estimates(folder.resolve("whole"), method),
          1e-4);
    }
    Command again =
        Command.onThreads("analyze", folder.resolve("split"), "--out", folder.resolve("again"));
    assertThat(again.status()).as(again.err()).isZero();
    Tables.assertClose(
        estimates(folder.resolve("again"), "fregmice"),
        estimates(folder.resolve("split"), "fregmice"),
        1e-12);
    List<List<Map<String, String>>> tables =
        Stream.of("split", "whole")
            .map(
                name -> {
                  Command.onThreads(
                      "export", folder.resolve(name), "--to", folder.resolve(name + ".csv"));
                  return Tables.read(folder.resolve(name + ".csv"));
                })
            .toList();
    assertThat(tables.get(0).stream().filter(row -> row.get(".imp").equals("0")))
        .containsExactlyElementsOf(
            tables.get(1).stream().filter(row -> row.get(".imp").equals("0")).toList());
    assertThat(tables.get(0))
        .filteredOn(row -> !row.get(".imp").equals("0"))
        .noneMatch(row -> row.containsValue("NA"));
  }

  /** Gaps, observed values and finite results have been checked by the run. */
  private static void check(Cohorts.Run run) {
    Cohort observed = run.results().cohort();
    for (Cohort completed : run.completed()) {
      for (Column column : observed.columns()) {
        Column filled = completed.column(column.name());
        for (int row : column.incomplete()) {
          Censored censored = observed.blanks().censored(column.name(), row);
          for (int j = 0; j < censored.points().length; j++) {
            assertThat(censored.within()[j].contains(filled.rows()[row][censored.points()[j]]))
                .as("past the limit")
                .isTrue();
          }
          if (observed
              .blanks()
              .question(column.name())
              .filter(question -> question.isSkipped(completed, row))
              .isPresent()) {
            assertThat(filled.scalar(row)).as("not asked").isZero();
          }
          for (int t = 0; t < observed.blanks().length(column.name(), row, column.width()); t++) {
            double value = filled.rows()[row][t];
            if (Double.isNaN(column.rows()[row][t])) {
              assertThat(value)
                  .as("an allowed value of " + column.name())
                  .isEqualTo(
                      column.variable().isFactor()
                          ? Math.rint(value)
                          : column.variable().valueNearest(value));
            }
          }
        }
        Structure own = observed.structure().owning(column.name());
        if (own.isPerSubject(column.name()) && !Set.of("bmi", "total").contains(column.name())) {
          assertThat(filled.isConstantIn(own.bySubject()))
              .as("one " + column.name() + " for each of its units")
              .isTrue();
        }
      }
      if (Collections.disjoint(run.events(), Set.of("derived-out-of-range", "derive-mismatch"))) {
        checkDerived(observed, completed);
      }
    }
    // A smooth is honestly unknown between an outlier and the other values.
    for (TermResult term :
        run.results().methods().get(0).terms().stream()
            .filter(each -> !each.term().smooth())
            .toList()) {
      assertThat(
              Arrays.stream(term.values()).mapToDouble(Pooled::standardError).max().orElseThrow())
          .as("the standard error of " + term.term().name() + " after " + run.events())
          .isLessThan(run.events().contains("drift") ? Double.MAX_VALUE : 1e4);
    }
  }

  private static void checkDerived(Cohort observed, Cohort completed) {
    for (int row = 0;
        row < observed.size()
            && observed.names().contains("height")
            && observed.names().contains("weight");
        row++) {
      double height = completed.column("height").scalar(row);
      double weight = completed.column("weight").scalar(row);
      if (observed.names().contains("bmi")) {
        assertThat(completed.column("bmi").scalar(row))
            .as("bmi")
            .isCloseTo(weight / Math.pow(height / 100, 2), withinPercentage(1e-6));
      }
      if (observed.names().contains("total")) {
        assertThat(completed.column("total").scalar(row))
            .as("total")
            .isCloseTo(height + weight, withinPercentage(1e-6));
      }
    }
  }
}
