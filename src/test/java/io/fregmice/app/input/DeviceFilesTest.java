package io.fregmice.app.input;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fregmice.cohort.Bounds;
import io.fregmice.files.Fingerprint;
import io.fregmice.files.Location;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.testing.Reading;
import io.fregmice.testing.Tables;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.VisibilityState;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Layouts, times and codes as devices and survey tools write them. All data are simulated. */
class DeviceFilesTest {
  private static final String HOURS = "t-as: hour-of-day";

  @TempDir Path folder;

  private Path write(String name, String text) {
    return Tables.write(folder.resolve(name), text);
  }

  private static String lines(String header, int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(joining("\n", header + "\n", "\n"));
  }

  private Reading withCurves(String keys) {
    return Reading.of(
        write("subjects.csv", "id,x\ns1,1\ns2,2\ns12,3\n"),
        "y ~ x",
        "data.curves.y={" + keys + "}");
  }

  @Test
  void aFolderHasAFileForEachSubjectWhateverElseItsNameSays() {
    write(
        "epochs/s1_RAW (2024).csv",
        lines(
            "Serial 7\n---\nDate,Time,Axis1",
            8,
            j -> "3/1" + j / 4 + "/2024," + 6 * (j % 4) + ":00:00," + j));
    write(
        "epochs/s12.csv",
        lines("Axis1,Time,Date", 4, j -> 10 * j + "," + 6 * j + ":00:00,3/14/2024"));
    String keys =
        "path: '" + folder.resolve("epochs") + "', t: [Date, Time], value: Axis1, " + HOURS;
    Reading averaged = withCurves(keys);
    assertThat(averaged.curve("y", 0)).containsExactly(2, 3, 4, 5);
    assertThat(averaged.curve("y", 2)).containsExactly(0, 10, 20, 30);
    Reading apart = withCurves(keys + ", days: apart");
    assertThat(apart.data().cluster().labels()).containsExactly("s1", "s1", "s2", "s12");
    assertThat(apart.values("x")).containsExactly("1", "1", "2", "3");
    assertThat(apart.curve("y", 1)).containsExactly(4, 5, 6, 7);
    write("epochs/s2.csv", "Date,Time,Axis1\n3/14/2024,00:00:00,oops\n");
    assertThatThrownBy(() -> withCurves(keys)).hasMessageContainingAll("s2.csv, row 2", "oops");
  }

  @Test
  void renamingASubjectsFileChangesTheFoldersFingerprint() throws IOException {
    Path file = write("epochs/s1.csv", "t,value\n1,2\n");
    String before = Fingerprint.of(Location.local(file.getParent().toString())).sha256();
    Files.move(file, file.resolveSibling("s2.csv"));
    assertThat(Fingerprint.of(Location.local(file.getParent().toString())).sha256())
        .isNotEqualTo(before);
  }

  @Test
  void oneLongFileCanHaveARowForEachDay() {
    Reading read =
        Reading.of(
            write(
                "long.csv",
                lines(
                    "id,x,time,value",
                    16,
                    j ->
                        "s"
                            + j / 8
                            + ","
                            + j / 8
                            + ",2024-03-0"
                            + (1 + j / 4 % 2)
                            + "T"
                            + 6 * (j % 4)
                            + ":00,"
                            + j)),
            "y ~ x",
            "data.curves.y={t: time, days: apart, " + HOURS + "}");
    assertThat(read.data().ids())
        .containsExactly("s0/2024-03-01", "s0/2024-03-02", "s1/2024-03-01", "s1/2024-03-02");
    assertThat(read.curve("y", 3)).containsExactly(12, 13, 14, 15);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,y_0,y_1,y_2,y_3,y_4|s2,5,6,7,8,9|s1,0,1,2,3,4",
        "id,0,1,2,3,4|s2,5,6,7,8,9|s1,0,1,2,3,4",
        "s2,s1,frame|5,0,0|6,1,1|7,2,2|8,3,3|9,4,4",
        "frame,s2,s1|0,5,0|1,6,1|2,7,2|3,8,3|4,9,4",
        "id,t,value|s1,0,0|s1,1,1|s1,2,2|s1,3,3|s1,4,4|id,t,value|s2,0,5|s2,1,6|s2,2,7|s2,3,8|s2,4,9"
      })
  void aCurvesOwnFileMayHaveAnyLayout(String text) {
    Reading read = withCurves("path: '" + write("curves.csv", text.replace('|', '\n')) + "'");
    assertThat(read.grid("y")).containsExactly(0, 1, 2, 3, 4);
    assertThat(read.curve("y", 1)).containsExactly(5, 6, 7, 8, 9);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 1_000, 1_000_000, 1_000_000_000})
  void unixTimesMayHaveAnyUnit(long perSecond) {
    Reading read =
        withCurves(
            "path: '"
                + write(
                    "unix.csv",
                    lines(
                        "id,t,value",
                        4,
                        j -> "s1," + (1_710_374_400L + 21_600L * j) * perSecond + "," + j))
                + "', "
                + HOURS);
    assertThat(read.grid("y")).containsExactly(0, 6, 12, 18);
    assertThat(read.said()).contains("Unix");
  }

  @Test
  void onlyAnHourOfTheNightMayRepeat() {
    IntFunction<String> keys =
        again ->
            "path: '"
                + write(
                    "clock.csv",
                    lines(
                        "id,t,value",
                        25,
                        j -> "s1,2024-10-27T" + (j < 24 ? j : again) + ":00," + j))
                + "', "
                + HOURS;
    assertThat(withCurves(keys.apply(2)).curve("y", 0)[2]).isEqualTo(13);
    assertThatThrownBy(() -> withCurves(keys.apply(14))).hasMessageContaining("more than one row");
  }

  @Test
  void aFractionStretchesEachSubjectsTimes() {
    Reading read =
        withCurves(
            "t-as: fraction, path: '"
                + write(
                    "gait.csv",
                    lines(
                        "id,t,value",
                        10,
                        j -> (j < 5 ? "s1," + (10 + j) : "s2," + 3 * j) + "," + j))
                + "'");
    assertThat(read.grid("y")).containsExactly(0, 0.25, 0.5, 0.75, 1);
    assertThat(read.curve("y", 1)).containsExactly(5, 6, 7, 8, 9);
  }

  @Test
  void timesThatDifferByRoundingAreOne() {
    Reading read =
        withCurves(
            "path: '"
                + write(
                    "eeg.csv",
                    lines(
                        "id,t,value",
                        12,
                        j ->
                            (j < 6
                                    ? "s1," + j / 256.0
                                    : String.format(Locale.ROOT, "s2,%.4f", (j - 6) / 256.0))
                                + ","
                                + j))
                + "'");
    assertThat(read.grid("y")).containsExactly(Tabulate.values(6, j -> j / 256.0));
    assertThat(
            RoundedTimes.merged(new double[] {0, 0.1, 0.1f, 0.2, 0.3, 0.1 + 0.2}, 4).orElseThrow())
        .containsExactly(0, 0.1, 0.2, 0.3);
    assertThat(RoundedTimes.merged(new double[] {0, 1, 1.13, 1.21, 2, 3}, 4)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"m", "n", "neg", "minus", "\u2212", "\u2013"})
  void aMinusMayBeSpelt(String minus) {
    Path file =
        write(
            "erp.csv",
            lines(
                "x,y_" + minus + "20,y_" + minus + "10,y_0,y_10,y_20,y_30",
                3,
                i -> i + ",1,2,3,4,5," + i));
    assertThat(Reading.of(file, "y ~ x").grid("y")).containsExactly(-20, -10, 0, 10, 20, 30);
  }

  @Test
  void monthsAreNoNegativeTimes() {
    Reading read =
        Reading.of(
            write(
                "months.csv",
                lines("x,y_0,y_1,y_2,y_3,y_4,y_m6,y_m12", 3, i -> i + ",1,2,3,4,5,6," + i)),
            "y ~ x");
    assertThat(read.grid("y")).containsExactly(0, 1, 2, 3, 4);
    assertThat(read.said()).contains("Warning: y_m6, y_m12 looked like columns");
  }

  @ParameterizedTest
  @CsvSource({
    "0, 10, true",
    "-1, 3, true",
    "255, 10, true",
    "32767, 10, true",
    "1e8, 10, true",
    "0, 1, false"
  })
  void aRepeatedValueFarFromTheOthersIsWarnedOf(double code, double mean, boolean far) {
    Randomness random = new Seed(1).start();
    Path file =
        write(
            "codes.csv",
            lines(
                "x,y",
                200,
                i -> i + "," + (i % 20 == 0 ? code : Math.abs(mean + random.normal()))));
    assertThat(Reading.of(file, "y ~ x").said().contains("variables.y.missing")).isEqualTo(far);
  }

  /** The other values are whole numbers, evenly spread over a range. */
  @ParameterizedTest
  @CsvSource({
    "0, 45, 95, true",
    "0, 20, 40, true",
    "0, 5, 60, false",
    "-1, 1, 5, true",
    "-9, 0, 1, true",
    "88, 1, 5, true",
    "255, 0, 7, true",
    "0, 2, 5, false",
    "12, 0, 4, false",
    "-1, 0, 1, false",
    "-3, -2, 2, false"
  })
  void aCodeIsSeenAmongWholeNumbersAndOnAShortScale(int code, int from, int to, boolean far) {
    Path file =
        write(
            "scale.csv",
            lines("x,y", 200, i -> i + "," + (i < 6 ? code : from + i % (to - from + 1))));
    assertThat(Reading.of(file, "y ~ x").said().contains("variables.y.missing")).isEqualTo(far);
  }

  @Test
  void columnsOfSubjectsInAnotherCaseAreRefusedAsSuch() {
    Path file = write("curves.csv", "frame,S1,S2\n0,5,0\n1,6,1\n2,7,2\n3,8,3\n");
    assertThatThrownBy(() -> withCurves("path: '" + file + "'"))
        .hasMessageContainingAll("'S1'", "in case");
  }

  @Test
  void datesWithoutTimesAreNeverOfferedAsHoursOfTheDay() {
    Path days =
        write(
            "days.csv",
            lines("id,date,v", 24, j -> "s" + j / 6 + ",2024-03-0" + (1 + j % 6) + "," + j));
    assertThatThrownBy(() -> Reading.of(days, "v ~ 1"))
        .hasMessageContaining("{t: date, value: v, t-as: days-since-first}");
    Path minutes =
        write(
            "minutes.csv",
            lines(
                "id,date,minute,v",
                48,
                j -> "s" + j / 12 + ",2024-03-0" + (1 + j / 6 % 2) + "," + 60 * (j % 6) + "," + j));
    assertThatThrownBy(() -> Reading.of(minutes, "v ~ 1"))
        .hasMessageContainingAll("data.id=[id, date]", "data.cluster=id", "{t: minute, value: v}");
  }

  @Test
  void aFlatCurveIsWarnedOfUnlessOthersReachItsValue() {
    for (int least : new int[] {0, 1}) {
      Randomness random = new Seed(1).start();
      Path file =
          write(
              "flat.csv",
              lines(
                  "x," + IntStream.range(0, 40).mapToObj(t -> "y_" + t).collect(joining(",")),
                  60,
                  i ->
                      i
                          + ","
                          + IntStream.range(0, 40)
                              .mapToObj(
                                  t -> Integer.toString(i == 7 ? 0 : least + random.below(50)))
                              .collect(joining(","))));
      assertThat(Reading.of(file, "y ~ x").said().contains("variables.y.missing: [0]"))
          .isEqualTo(least > 0);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "UNK, true",
    "?, true",
    "-, true",
    "Refused, true",
    "Don't know, true",
    "none, false"
  })
  void aWordForNoAnswerIsWarnedOf(String word, boolean code) {
    Path file =
        write("words.csv", lines("arm,y", 12, i -> List.of("a", "b", word).get(i % 3) + "," + i));
    assertThat(Reading.of(file, "y ~ arm").said().contains("variables.arm.missing"))
        .isEqualTo(code);
  }

  @Test
  void ambiguousCellsNameTheirKey() {
    Path counts = write("counts.csv", "x;y\n1;950\n2;1.204\n3;12.030\n");
    Reading.refuses(counts, "y ~ x", List.of(), "data.decimal", "12030");
    assertThat(Reading.of(counts, "y ~ x", "data.decimal=comma").values("y"))
        .containsExactly("950", "1204", "12030");
    Reading.refuses(
        write("arm.csv", "arm,y\na,1\nb,2\n-99,3\na,4\n"),
        "y ~ arm",
        List.of(),
        "'-99'",
        "variables.arm.missing");
    Reading.refuses(
        write("low.csv", "x,y\n1,5\n2,BLQ\n3,7\n"), "y ~ x", List.of(), "variables.y.below");
    Path status =
        write(
            "status.csv",
            lines(
                "x,time,status",
                8,
                i -> i + "," + (i + 1) + "," + (i % 2 == 0 ? "Deceased" : "Living")));
    assertThat(Reading.of(status, "Surv(time, status) ~ x").said())
        .contains("Warning: 'Living' was taken for the event");
    assertThat(Reading.of(status, "Surv(time, status == 'Deceased') ~ x").said()).isEmpty();
  }

  @Test
  void headersThatRecurOrAskQuestionsAreNoSubjects() {
    assertThat(
            Reading.of(write("joined.csv", "id,x,y\na,1,2\nid,x,y\nb,3,4\n"), "y ~ x").values("y"))
        .containsExactly("2", "4");
    assertThat(
            Reading.of(
                    write(
                        "survey.csv",
                        """
                        x,y
                        Question 1,Question 2
                        {'ImportId':'Q1'},{'ImportId':'Q2'}
                        1,2
                        3,4
                        """),
                    "y ~ x")
                .values("y"))
        .containsExactly("2", "4");
  }

  @Test
  void aSubsetDropsFormsAndKeepsWhatOnlyTheyRecord() {
    Path file =
        write(
            "forms.csv",
            lines(
                "record,form,age,y",
                60,
                j -> j / 3 + (j % 3 == 0 ? ",enrolment," + (30 + j) + "," : ",scan,," + j)));
    assertThat(Reading.of(file, "y ~ age", "data.cluster=record").said())
        .contains("where form is 'enrolment'", "data.subset");
    Reading read = Reading.of(file, "y ~ age", "data.cluster=record", "data.subset=form == 'scan'");
    assertThat(read.values("age")).hasSize(40).startsWith("30", "30", "33");
    assertThat(read.said()).doesNotContain("Warning");
    Reading.refuses(
        file, "y ~ age", List.of("data.subset=age > 40"), "row 3", "neither keep nor drop");
  }

  @Test
  void subjectsThatASubsetDropsAreNoStrangersInALongFile() {
    Reading read =
        Reading.of(
            write("subjects.csv", "id,x\ns0,1\ns1,2\ns2,3\n"),
            "y ~ x",
            "data.subset=x > 1",
            "data.curves.y.path="
                + write(
                    "long.csv", lines("id,t,value", 12, j -> "s" + j / 4 + "," + j % 4 + "," + j)));
    assertThat(read.data().ids()).containsExactly("s1", "s2");
    assertThat(read.said()).doesNotContain("Warning");
  }

  @Test
  void gapsThatMayNotBeMissingNameTheirKey() {
    Path file =
        write(
            "stays.csv",
            lines(
                "smoker,cigs,stay,y,s_1,s_2,s_3,s_4,s_5",
                60,
                i ->
                    (i % 2 == 0 ? "yes," + (5 + i) : "no,")
                        + ","
                        + (1 + i % 5)
                        + ","
                        + i % 7
                        + IntStream.rangeClosed(1, 5)
                            .mapToObj(t -> "," + (t > 1 + i % 5 ? "" : i * t % 11))
                            .collect(joining())));
    assertThat(Reading.of(file, "y ~ smoker + cigs + s").said())
        .contains("variables.cigs.applies-when", "variables.s.until to stay");
    Reading read =
        Reading.of(
            file,
            "y ~ cigs + s",
            "variables={cigs: {applies-when: {smoker: [yes]}, otherwise: 0}, s: {until: stay}}");
    assertThat(read.values("cigs")).startsWith("5", "0", "7");
    assertThat(read.said()).doesNotContain("Warning");
  }

  @Test
  void anAverageLiesPastALimitOnlyIfAllItsReadingsDo() {
    Path points =
        write(
            "cgm.csv",
            "id,t,value\ns1,0,Low\ns1,0.2,Low\ns1,1,Low\ns1,1.2,60\ns1,2,>400\ns1,3,90\n");
    Reading read =
        Reading.of(
            write("subjects.csv", "id,x\ns1,1\ns2,2\n"),
            "y ~ x",
            "variables.y.below={Low: 40}",
            "data.curves.y={path: '" + points + "', grid: [0, 1, 2, 3]}");
    assertThat(read.curve("y", 0)).containsExactly(Double.NaN, 50, Double.NaN, 90);
    assertThat(read.data().cohort().blanks().censored("y", 0).within())
        .containsExactly(
            new Bounds(Double.NEGATIVE_INFINITY, 40), new Bounds(400, Double.POSITIVE_INFINITY));
    assertThat(read.said()).contains("counted as that limit");
  }

  @ParameterizedTest
  @CsvSource({
    "_delta_log/0.json, Delta",
    ".hoodie/hoodie.properties, Hudi",
    "metadata/v1.metadata.json, Iceberg"
  })
  void aTableWithALogIsRefused(String marker, String format) {
    write("table/" + marker, "{}");
    write("table/site=a/part-0.parquet", "PAR1");
    Reading.refuses(folder.resolve("table"), "y ~ x", List.of(), format, "SparkFregmice");
    Reading.refuses(folder.resolve("table/site=a"), "y ~ x", List.of(), format);
  }

  private Path workbook(Consumer<Workbook> fill) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook workbook = new Workbook(bytes, "tests", "1.0")) {
      fill.accept(workbook);
    }
    return Tables.write(folder.resolve("simulated.xlsx"), bytes.toByteArray());
  }

  private static Worksheet sheet(Workbook workbook, String name, double first) {
    Worksheet sheet = workbook.newWorksheet(name);
    sheet.value(0, 0, "x");
    sheet.value(0, 1, "y");
    IntStream.rangeClosed(1, 4).forEach(row -> sheet.value(row, 1, first + row));
    sheet.value(1, 0, 5);
    sheet.value(3, 0, 7);
    return sheet;
  }

  @Test
  void aWorkbookIsReadAsItIsShown() throws IOException {
    Reading read =
        Reading.of(
            workbook(
                book -> {
                  sheet(book, "old", 100).setVisibilityState(VisibilityState.HIDDEN);
                  Worksheet sheet = sheet(book, "new", 0);
                  sheet.range(1, 0, 2, 0).merge();
                  sheet.hideRow(3);
                  sheet.style(4, 1).format("0%").set();
                }),
            "y ~ x");
    assertThat(read.values("y")).containsExactly("1", "2", "3", "4");
    assertThat(read.values("x")).containsExactly("5", "5", "7", "?");
    assertThat(read.said()).contains("1 hidden row", "percent").doesNotContain("Warning");
    assertThat(
            Reading.of(
                    workbook(book -> List.of("a", "b").forEach(name -> sheet(book, name, 0))),
                    "y ~ x")
                .said())
        .contains("Warning", "'b' has the same columns");
    Reading.refuses(
        workbook(book -> sheet(book, "a", 0).style(2, 1).format("d-mmm").set()),
        "y ~ x",
        List.of(),
        "row 3",
        "date");
  }

  @Test
  void theMetadataOfPandasAndArrowAreUnderstood() {
    Path files = Tables.RESOURCES.resolve("parquet");
    Reading read =
        Reading.of(
            files.resolve("pandas-subjects.parquet"),
            "y ~ dose",
            "data.curves.y={path: '"
                + files.resolve("pandas-durations.parquet")
                + "', t-as: hours-since-first}");
    assertThat(read.data().ids()).containsExactly("10", "12", "14");
    assertThat(read.grid("y")).containsExactly(0, 12, 24, 36);
    assertThat(read.said()).contains("low, mid, high", "variables.dose.levels");
    assertThat(Reading.of(files.resolve("nanoparquet.parquet"), "y ~ x").values("y"))
        .containsExactly("2.5", "?", "4");
  }
}
