package io.fregmice.app.input;

import static io.fregmice.app.input.Sheet.TIDY;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
  @TempDir Path folder;

  private Command inspect(String text, String... assignments) {
    return Command.run(
        "inspect",
        "--data",
        Tables.write(folder.resolve("cohort.csv"), text),
        "--formula",
        "fa ~ age + site",
        Command.set(assignments));
  }

  private Command inspectLong(String nodes) {
    return inspect(
        TIDY.subjects().csv(),
        "data.curves.fa={id: subjectID, t: nodeID, value: fa, where: {tractID: CST}}",
        "data.curves.fa.path=" + Tables.write(folder.resolve("nodes.csv"), nodes));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          age   | unknown | is not a number
          age   | <LOD    | variables.age.below
          age   | Inf     | is infinite
          age   | 1e999   | is infinite
          age   | 12d     | is not a number
          age   | 41,5    | data.decimal
          age   | 1,234   | data.decimal
          fa_25 | -inf    | is infinite
          fa_25 | oops    | is not a number
          id    | 001     | duplicate of row 2
          id    | ''      | every row needs one
          """)
  void aBadCellIsRefusedWithItsRowAndColumn(String column, String cell, String words) {
    inspect(TIDY.with(7, column, cell).csv())
        .isRefused("cohort.csv, row 7, column '" + column + "'", words);
  }

  @Test
  void aBrokenTableIsRefused() {
    inspect(TIDY.rows((row, cells) -> row == 9 ? cells.subList(0, 6) : cells).csv())
        .isRefused("row 9", "6 fields", "fa_-0.5");
    inspect(TIDY.csv().replace("\n008,", "\n008,1,")).isRefused("row 9", "13 fields");
    inspect(TIDY.plus("age", row -> "1").csv()).isRefused("columns 1 and 3", "duplicate");
    inspect(TIDY.plus("fa_25.0", row -> "1").csv()).isRefused("fa_25", "duplicate");
    inspect(
            TIDY.csv()
                .replaceAll("(?m)$(?<!\n)", ",note")
                .replaceFirst("(?m)^(005.*),note", "$1,\"open"))
        .isRefused("row 6", "quote");
    inspect(TIDY.header().stream().collect(joining(","))).isRefused("no rows");
    inspect("").isRefused("nothing in it");
    inspect("PK\3\4 not a workbook").isRefused("not a whole xlsx");
  }

  @Test
  void numbersWithUnitsDoNotBecomeCategories() {
    inspect(
            TIDY.rows(
                    (row, cells) ->
                        row == 1 ? cells : TIDY.with(row, "age", row + " y").lines().get(row - 1))
                .csv())
        .isRefused("row 2, column 'age'", "Remove units");
  }

  @Test
  void declarationsAreCheckedAgainstTheData() {
    inspect(TIDY.csv(), "variables.site.levels=[Oslo]")
        .isRefused("column 'site'", "variables.site.levels");
    inspect(TIDY.csv(), "variables.age.type=count").isRefused("column 'age'", "not a count");
    inspect(TIDY.csv(), "variables.agee.min=0").isRefused("variables.agee", "Did you mean 'age'?");
    inspect(TIDY.csv(), "analysis.formula=fa ~ smokr")
        .isRefused("cohort.csv", "Did you mean 'smoker'?");
    inspect(TIDY.csv(), "data.curves.fa.grid=[1, 2, 3, 4]").isRefused("4 points", "8 columns");
    inspect(TIDY.csv(), "analysis.family=binomial").isRefused("analysis.family", "continuous");
  }

  @Test
  void doubtfulInputIsPointedOut() {
    assertThat(inspect(TIDY.with(7, "age", "-999").csv()).err())
        .contains("Warning: age has the value -999", "data.missing: [-999]");
    assertThat(inspect(TIDY.with(7, "site", "oslo").csv()).err()).contains("were merged as 'Oslo'");
    assertThat(inspect(TIDY.csv(), "analysis.formula=FA ~ Age").err())
        .contains("'Age' was matched to 'age'", "'FA' was matched to 'fa'");
    assertThat(inspect(TIDY.renamed(name -> name.replace("fa_25", "fa 25")).csv()).err())
        .contains("Warning: fa 25 looked like");
    assertThat(
            inspect(
                    TIDY.renamed(
                            name -> name.replace("fa_0.5", "fa_0_5").replace("fa_100", "fa_2h"))
                        .csv())
                .err())
        .contains("Warning: fa_0_5, fa_2h looked like");
    assertThat(inspect(TIDY.with(7, "site", "Oslo.").csv()).err())
        .contains("Warning: In site, 'Oslo.' occurs once, and looks like 'Oslo'");
    assertThat(inspect(TIDY.plus("fa_9000", row -> "" + row).csv()).err())
        .contains("Warning: The column fa_9000 lies far");
    assertThat(inspect(TIDY.plus("Subject", row -> "" + row / 2).csv()).err())
        .contains("Subject has repeats", "data.cluster");
    assertThat(inspect(TIDY.csv(), "impute.models.age.formula=~ site").err())
        .contains("Warning: The imputation of age left out age");
    assertThat(inspect(TIDY.csv(), "variables.age.max=40").err()).contains("beyond its min or max");
  }

  @Test
  void typesAreInferredConservativelyAndShown() {
    Path file =
        Tables.write(
            folder.resolve("cohort.csv"),
            TIDY.plus("dose", row -> row % 2 == 0 ? "5" : "10")
                .plus("visits", row -> "" + row % 4)
                .plus("gene", row -> List.of("AA", "Aa", "aa").get(row % 3))
                .csv());
    assertThat(
            Command.ok("inspect", "--data", file, Command.set("variables.gene.levels=[AA, Aa, aa]"))
                .out())
        .containsPattern("dose +binary +0 +5 \\(18\\), 10 \\(18\\)")
        .containsPattern("visits +continuous")
        .containsPattern("gene +categorical +0 +AA \\(12\\), Aa \\(12\\), aa \\(12\\)")
        .containsPattern(
            "fa +continuous curve +3 \\(8%\\) \\+ 1 in part +8 points, t = -100 to 100")
        .containsPattern("1 +age, fa");
  }

  @Test
  void aQualityFlagDiscardsTheCurveWhateverIsInIt() {
    Command command =
        inspect(
            TIDY.with(7, "fa_0", "noise")
                .plus("quality", row -> row == 7 || row == 8 ? "POOR" : "good")
                .csv(),
            "variables.fa.missing-when={quality: [Poor, Awful]}");
    assertThat(command.out()).containsPattern("fa +continuous curve +5 ");
    assertThat(command.err())
        .contains("discarded in 2 subjects", "'Awful', which quality never is");
  }

  @Test
  void aLongFilesRepeatsAndStrangersAreReported() {
    String nodes = TIDY.nodes().csv();
    inspectLong(nodes + "001,CST,25,0.1\n")
        .isRefused("subject '001'", "t = 25", "data.curves.fa.where");
    inspectLong(nodes.replace("CST", "cingulum")).isRefused("no row", "where");
    inspectLong(nodes.replaceAll("(?m)^0+", "")).isRefused("leading zeros");
    assertThat(
            inspectLong(
                    TIDY.nodes()
                        .rows(
                            (row, cells) ->
                                row == 1
                                    ? cells
                                    : List.of(cells.get(0), cells.get(1), "" + row, cells.get(3)))
                        .csv())
                .err())
        .contains("differ between subjects", "data.curves.fa.grid");
    assertThat(inspectLong(nodes + "x99,CST,25,0.1\n").err())
        .contains("Warning", "1 id that the subjects file lacks", "x99");
  }

  @Test
  void aLongFileIsNeverJoinedByRowNumber() {
    String curve =
        "data.curves.fa={id: subjectID, t: nodeID, value: fa, where: {tractID: CST}, path: '"
            + Tables.write(folder.resolve("nodes.csv"), TIDY.nodes().csv())
            + "'}";
    inspect(TIDY.subjects().renamed(name -> name.equals("id") ? "person" : name).csv(), curve)
        .isRefused("data.id");
    // The long file's id is found in the subjects file, and a missing code leaves the times alone.
    assertThat(
            inspect(
                    TIDY.subjects()
                        .renamed(name -> name.equals("id") ? "subjectID" : name)
                        .plus("id", row -> "x" + row)
                        .csv(),
                    curve,
                    "data.missing=[100]")
                .out())
        .containsPattern("fa +continuous curve +3 .* 8 points");
  }

  @Test
  void aMissingClusterIsRefusedHoweverItIsSpelled() {
    inspect(TIDY.plus("ward", row -> row == 5 ? "N/A" : "" + row % 9).csv(), "data.cluster=ward")
        .isRefused("row 5, column 'ward'");
    inspect(
            TIDY.plus("ward", row -> row == 5 ? "-9" : "" + row % 9).csv(),
            "data.cluster=ward",
            "data.missing=[-9]")
        .isRefused("row 5, column 'ward'");
  }

  @Test
  void namesAndLevelsThatDifferByCaseCanBeKeptApart() {
    Path file =
        Tables.write(
            folder.resolve("cohort.csv"),
            TIDY.plus("Age", row -> "" + -row * row)
                .plus("gene", row -> row % 2 == 0 ? "a" : "A")
                .csv());
    Command.ok(
        "run",
        "--data",
        file,
        "--formula",
        "fa ~ age + Age + gene",
        "--out",
        folder.resolve("out"),
        Command.set(
            "impute.m=2",
            "variables.age.min=0",
            "variables.gene.levels=[a, A]",
            "analysis.predict.gene=[A]"));
    assertThat(Tables.text(folder.resolve("out/events.csv"))).doesNotContain("out-of-bounds");
    assertThat(Tables.read(folder.resolve("out/predictions.csv")).get(0))
        .containsEntry("gene", "A");
  }

  @Test
  void aBadCellFoundBySparkStillGetsItsRow() {
    Path nodes =
        Tables.write(folder.resolve("nodes.csv"), "id,t,value\n001,1,0.5\n001,2,0.5\n001,3,oops\n");
    Command.run(
            "run",
            "--data",
            Tables.write(folder.resolve("subjects.csv"), TIDY.subjects().csv()),
            "--formula",
            "fa ~ age",
            "--out",
            folder.resolve("out"),
            Command.set("data.curves.fa.path=" + nodes))
        .isRefused("nodes.csv, row 4, column 'value'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"nodes 06:30.csv", "nodes, {all} [1].csv"})
  void aLongFilesNameIsNoSchemeOrGlob(String name) {
    Path nodes = Tables.write(folder.resolve(name), TIDY.nodes().csv());
    Command.ok(
        "impute",
        "--data",
        Tables.write(folder.resolve("subjects.csv"), TIDY.subjects().csv()),
        "--formula",
        "fa ~ age",
        "--out",
        folder.resolve("out"),
        Command.set(
            "impute.m=2",
            "data.curves.fa={id: subjectID, t: nodeID, value: fa, where: {tractID: CST}}",
            "data.curves.fa.path=" + nodes));
  }
}
