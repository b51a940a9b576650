package io.fregmice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.files.folder.Manifest;
import io.fregmice.message.EventCode;
import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the guides' jobs and commands as they are printed, and checks the manual's links. */
class ManualTest {
  @TempDir Path folder;

  private static List<String> blocks(String page, String language) {
    List<String> blocks =
        Pattern.compile("(?s)```" + language + "\n(.*?)```")
            .matcher(Tables.text(Path.of("docs", page)))
            .results()
            .map(match -> match.group(1))
            .toList();
    assertThat(blocks).isNotEmpty();
    return blocks;
  }

  @BeforeEach
  void copyTheExamples() throws IOException {
    FileUtils.copyDirectory(Path.of("jobs").toFile(), folder.resolve("jobs").toFile());
  }

  /**
   * Runs a page's shell lines, with their paths within the folder and any further options. Without
   * options, they must print the output that the page shows.
   */
  private void runCommands(String page, String... options) {
    StringBuilder printed = new StringBuilder();
    for (String line : String.join("", blocks(page, "sh")).lines().toList()) {
      List<String> words =
          Pattern.compile("'[^']*'|\\S+")
              .matcher(line)
              .results()
              .map(MatchResult::group)
              .skip(1)
              .map(word -> word.matches(".*(/|\\.yaml).*") ? folder.resolve(word).toString() : word)
              .map(word -> word.replace("'", ""))
              .toList();
      if (line.startsWith("cat ")) {
        words.forEach(file -> assertThat(Path.of(file)).isNotEmptyFile());
      } else {
        assertThat(line).startsWith("bin/fregmice ");
        Command command = Command.ok(words, List.of(options));
        printed.append(command.out()).append(command.err());
      }
    }
    if (options.length == 0 && Tables.text(Path.of("docs", page)).contains("```text")) {
      String output = squeezed(printed.toString().replace(folder + File.separator, ""));
      assertThat(
              String.join("", blocks(page, "text"))
                  .lines()
                  .flatMap(line -> Stream.of(line.split("\\.\\.\\.", -1)))
                  .map(ManualTest::squeezed)
                  .filter(shown -> !output.contains(shown)))
          .as("lines of %s that are not in%n%s%n", page, printed)
          .isEmpty();
    }
  }

  private static String squeezed(String text) {
    return text.replaceAll("\\s+", " ").strip();
  }

  /** The truths are those that each page states. */
  @ParameterizedTest
  @CsvSource({
    "guides/levels.md, levels, treated:visit, 0.46",
    "guides/surveys.md, survey, (Intercept), 4.85",
    "guides/devices.md, devices, armtreated, 82"
  })
  void aGuidesExampleCoversItsTruth(String page, String out, String term, double truth) {
    runCommands(page);
    Map<String, String> window =
        Tables.where(
                folder.resolve("out").resolve(out).resolve("windows.csv"),
                "method",
                "fregmice",
                "term",
                term)
            .get(0);
    assertThat(truth)
        .isBetween(Tables.number(window, "conf.low"), Tables.number(window, "conf.high"));
  }

  @Test
  void theGuidesToContrastsAndSummariesFindTheEffectThatWasSimulated() {
    runCommands("guides/contrasts.md");
    runCommands("guides/responses.md");
    assertThat(
            Tables.where(
                folder.resolve("out/contrast/contrasts.csv"), "method", "fregmice", "t", "10"))
        .extracting(row -> row.get("by"))
        .containsExactly("sex=M", "sex=F");
    assertThat(
            Tables.number(
                Tables.where(
                        folder.resolve("out/alpha/coefficients.csv"),
                        "method",
                        "fregmice",
                        "term",
                        "mdd")
                    .get(0),
                "estimate"))
        .isNegative();
  }

  @Test
  void theGuidesToPredictionAndPowerFindTheEffectThatWasSimulated() {
    runCommands("guides/prediction.md");
    runCommands("guides/power.md");
    assertThat(
            Tables.number(
                Tables.where(folder.resolve("out/prognosis/validation.csv"), "stat", "auc").get(0),
                "estimate"))
        .isGreaterThan(0.55);
    assertThat(
            Tables.number(
                Tables.where(folder.resolve("out/power/power.csv"), "n", "400", "effect", "1")
                    .get(0),
                "power"))
        .isGreaterThan(0.5);
  }

  @Test
  void theGuideToTheNumberOfImputationsReachesItsAim() {
    runCommands("guides/how-many.md");
    assertThat(monteCarloShare("five")).isGreaterThan(0.1);
    assertThat(monteCarloShare("auto")).isLessThan(0.1);
  }

  private double monteCarloShare(String out) {
    Path file = folder.resolve("out").resolve(out).resolve("coefficients.csv");
    Map<String, String> row = Tables.where(file, "method", "fregmice", "term", "visit").get(0);
    return Tables.number(row, "mc.error") / Tables.number(row, "std.error");
  }

  @Test
  void theGuideToSensitivityFindsATippingPoint() {
    Tables.write(
        folder.resolve("sensitivity.yaml"), blocks("guides/sensitivity.md", "yaml").get(0));
    runCommands("guides/sensitivity.md");
    assertThat(Tables.where(folder.resolve("out/sensitivity/tipping.csv"), "term", "mdd"))
        .singleElement()
        .satisfies(row -> assertThat(Tables.number(row, "delta")).isBetween(0.2, 0.4));
  }

  @Test
  void theGuidesToEmptyCellsAndStudiesRun() {
    Tables.write(folder.resolve("blanks.yaml"), blocks("guides/blanks.md", "yaml").get(0));
    runCommands("guides/blanks.md");
    runCommands("guides/studies.md", "--set", "replicates=2");
  }

  @Test
  void theGuideToLargeCohortsShardsItsExample() {
    runCommands("guides/shards.md");
    assertThat(folder.resolve("out/shards/imputations/imp-00020-00002.parquet")).exists();
  }

  @Test
  void theTutorialFindsTheEffectThatWasSimulated() {
    Tables.write(folder.resolve("tutorial.yaml"), blocks("guides/tutorial.md", "yaml").get(0));
    runCommands("guides/tutorial.md");
    Path windows = folder.resolve("out/tutorial/windows.csv");
    Map<String, String> alpha = Tables.where(windows, "method", "fregmice", "term", "mdd").get(0);
    assertThat(Tables.number(alpha, "conf.high")).isNegative();
  }

  static List<String> jobs() {
    return blocks("guides/shapes.md", "yaml");
  }

  @ParameterizedTest
  @MethodSource("jobs")
  void eachLayoutsJobFindsTheEffectThatWasSimulated(String job) {
    Tables.write(folder.resolve("job.yaml"), job);
    runCommands("guides/shapes.md");
    Path out = folder.resolve("out/mine");
    if (job.contains("~ arm")) {
      assertThat(
              Tables.where(
                  out.resolve("coefficients.csv"), "method", "fregmice", "term", "armtreated"))
          .hasSizeGreaterThan(4)
          .allSatisfy(row -> assertThat(Tables.number(row, "estimate")).isCloseTo(1, within(0.5)));
    } else {
      assertThat(Tables.where(out.resolve("tests.csv"), "method", "fregmice", "term", "gl"))
          .singleElement()
          .satisfies(row -> assertThat(Tables.number(row, "p.value")).isLessThan(0.05));
    }
  }

  @Test
  void thePageOfWarningsNamesEveryEventAndNoOther() {
    assertThat(
            Pattern.compile("(?m)^\\| (`.*?) \\|")
                .matcher(Tables.text(Path.of("docs/reference/warnings.md")))
                .results()
                .flatMap(row -> Stream.of(row.group(1).replace("`", "").split(", ", -1))))
        .hasSameElementsAs(Stream.of(EventCode.values()).map(EventCode::key).toList());
  }

  private static List<Path> pages() {
    return FileUtils.listFiles(new File("docs"), new String[] {"md"}, true).stream()
        .map(File::toPath)
        .toList();
  }

  private static List<String> anchors(Path page) {
    return Tables.text(page)
        .lines()
        .filter(line -> line.startsWith("#"))
        .map(line -> line.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", ""))
        .map(heading -> heading.strip().replace(' ', '-'))
        .toList();
  }

  @Test
  void everyLinkLeadsSomewhereAndTheReadmeListsEveryPage() {
    Path readme = Path.of("README.md");
    assertThat(pages()).allSatisfy(page -> assertThat(Tables.text(readme)).contains(page + ")"));
    Pattern links = Pattern.compile("]\\(([\\w./-]*)(?:#([^)]+))?\\)");
    for (Path page : Stream.concat(Stream.of(readme), pages().stream()).toList()) {
      for (MatchResult link : links.matcher(Tables.text(page)).results().toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as("%s: %s", page, link.group()).exists();
        if (link.group(2) != null) {
          assertThat(anchors(target)).as("%s: %s", page, link.group()).contains(link.group(2));
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"shapes.md, shapes", "blanks.md, shapes", "devices.md, device-files"})
  void theRowsShownAreThoseOfTheFiles(String page, String data) {
    List<String> files =
        FileUtils.listFiles(Path.of("jobs", data).toFile(), null, true).stream()
            .map(file -> Tables.text(file.toPath()))
            .toList();
    assertThat(blocks("guides/" + page, "csv"))
        .allSatisfy(
            shown ->
                assertThat(files).anyMatch(text -> text.startsWith(shown.replace("...\n", ""))));
  }

  @Test
  void theRPackageIsOfThisVersionAndKnowsItsFormat() {
    assertThat(Tables.text(Path.of("src/r/DESCRIPTION")))
        .contains("Version: " + Manifest.VERSION + "\n");
    assertThat(Tables.text(Path.of("src/r/R/results.R")))
        .contains("stored_format <- " + Manifest.FORMAT + "\n");
  }
}
