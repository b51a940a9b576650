package io.fregmice.app.input;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.testing.Command;
import io.fregmice.testing.Reading;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One long file that holds everything, with numbers or timestamps as t. */
class LongFileTest {
  private static final String CURVE = "data.curves.gl={t: when, value: gl}";

  @TempDir Path folder;

  /** Subject i is 10·i years old, and has the value i·j at the jth time. */
  private static String table(String... times) {
    return IntStream.rangeClosed(1, 3)
        .boxed()
        .flatMap(
            i ->
                IntStream.rangeClosed(1, times.length)
                    .mapToObj(j -> "p" + i + ";" + 10 * i + ";" + times[j - 1] + ";" + i * j))
        .collect(joining("\n", "id;age;when;gl\n", "\n"));
  }

  private Path file(String text) {
    return Tables.write(folder.resolve("long.csv"), text);
  }

  private Reading read(String text, String... assignments) {
    return Reading.of(
        file(text),
        "gl ~ age",
        Stream.concat(Stream.of(CURVE), Stream.of(assignments)).toArray(String[]::new));
  }

  @Test
  void scalarsAreTakenOncePerId() {
    Reading reading =
        read(
            table("0", "1", "2", "4")
                    .replace("p1;10;0", "p1;;0")
                    .replace("p2;20;1", "p2;20.0;1")
                    .replace("p3;30;4", "p3;NA;4")
                + "Mean;20;;5\n",
            "variables.gl.missing=[12]");
    assertThat(reading.data().ids()).containsExactly("p1", "p2", "p3");
    assertThat(reading.values("age")).containsExactly("10", "20", "30");
    assertThat(reading.grid("gl")).containsExactly(0, 1, 2, 4);
    assertThat(Arrays.toString(reading.curve("gl", 2))).isEqualTo("[3.0, 6.0, 9.0, NaN]");
    assertThat(reading.said()).contains("'12' removed 1 value from gl", "(Mean)");
  }

  @Test
  void aScalarThatVariesIsRefusedOnlyIfItIsUsed() {
    Path varying = file(table("0", "1", "2", "4").replace("p2;20;2", "p2;21;2"));
    Reading.refuses(
        varying, "gl ~ age", List.of(CURVE), "column 'age'", "varies", "'20' to '21' in row 8");
    assertThat(Reading.of(varying, "gl ~ 1", CURVE).data().others()).isEmpty();
  }

  @Test
  void spellingsOfOneLevelDoNotVary() {
    String text =
        table("0", "1", "2", "4")
            .replace("p1;10;0", "p1;VERY  old;0")
            .replace(";10;", ";very old;")
            .replaceAll(";[23]0;", ";young;");
    assertThat(read(text).values("age")).containsExactly("VERY  old", "young", "young");
  }

  @Test
  void visitsAreToldApartByAnIdOfTwoColumnsOrPickedByWhere() {
    String first = table("0", "1", "2", "4");
    String both =
        "visit;"
            + first.replace("\np", "\n1;p")
            + first.substring(first.indexOf('\n')).replace("\np", "\n2;p").replace("0;", "0.5;");
    String text = both.replace(";0.5;", ";0;");
    Reading visits = read(text, "data.id=[id, visit]", "data.cluster=id");
    assertThat(visits.data().ids()).containsExactly("p1/1", "p2/1", "p3/1", "p1/2", "p2/2", "p3/2");
    assertThat(visits.data().cohort().structure().subjectOf()).containsExactly(0, 1, 2, 0, 1, 2);
    assertThat(read(text, "data.curves.gl.where={visit: 2}").values("age"))
        .containsExactly("10.5", "20.5", "30.5");
  }

  @Test
  void aListedValueThatPicksNoRowIsNamed() {
    String text =
        table("0", "1", "2", "4")
            .replace("id;", "site;id;")
            .replace("\np1", "\nnorth;p1")
            .replace("\np", "\nsouth;p");
    assertThat(read(text, "data.curves.gl.where={site: [North, south]}").said())
        .doesNotContain("picked no row");
    Reading mistyped = read(text, "data.curves.gl.where={site: [nroth, south], age: [20, 30.0]}");
    assertThat(mistyped.said())
        .contains("data.curves.gl.where asks for site 'nroth', which picked no row");
  }

  @Test
  void newRowsNeedNotHaveEveryListedValue() {
    String header = "id,site,age,when,gl\n";
    String rows =
        IntStream.range(0, 100)
            .mapToObj(
                r ->
                    r / 5
                        + (r < 50 ? ",north," : ",south,")
                        + r / 5 % 7
                        + ","
                        + r % 5
                        + ","
                        + r % 13)
            .collect(joining("\n"));
    Path out = folder.resolve("out");
    Command.ok(
        "run",
        "--data",
        file(header + rows),
        "--formula",
        "age ~ gl",
        "--out",
        out,
        Command.set(CURVE, "data.curves.gl.where={site: [north, south]}"));
    Path north = file(header + rows.substring(0, rows.indexOf("10,south")));
    Command predicted =
        Command.ok("predict", out, "--data", north, "--to", folder.resolve("new.csv"));
    assertThat(Tables.read(folder.resolve("new.csv"))).hasSize(10);
    assertThat(predicted.out() + predicted.err()).doesNotContain("picked no row");
  }

  @Test
  void aLongFileIsRecognisedAndItsKeysArePrinted() {
    Path file = file(table("0", "1", "2", "4"));
    String keys = "--set 'data.curves.gl={t: when, value: gl}'";
    Command.run("inspect", "--data", file).isRefused("long file", keys);
    Command.run("run", "--data", file, "--formula", "gl ~ age", "--out", folder.resolve("out"))
        .isRefused(keys);
    assertThat(
            Command.ok(
                    "inspect", "--data", file(table("0", "1", "2", "4").replace("id;", "subject;")))
                .err())
        .contains("Warning", "--set 'data.id=subject' " + keys);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2024-02-28 18:00:00 | 2024-02-28T21:30 | 2024-02-29 | 2024/03/01 06:00:00.000
          28/02/2024 18:00 | 28.02.2024, 21:30 | 29-02-24 0:00 | 01/03/2024 06:00
          2/28/2024 6:00 PM | 2/28/24 9:30:00 pm | 2/29/2024 12:00 AM | 3/1/2024 6:00 AM
          28FEB2024:18:00:00 | 28-Feb-24 21:30 | February 29, 2024 00:00 | 1 March 2024 06:00
          45350.75 | 45350.8958333 | 45351 | 45352.25
          """)
  void timestampsBecomeT(String a, String b, String c, String d) {
    String text = table(a, b, c, d);
    assertThat(read(text, "data.curves.gl.t-as=hours-since-first").grid("gl"))
        .containsExactly(0, 3.5, 6, 36);
    assertThat(read(text, "data.curves.gl.t-as=days-since-first").grid("gl"))
        .containsExactly(0, 3.5 / 24, 0.25, 1.5);
    Reading clock = read(text, "data.curves.gl.t-as=hour-of-day");
    assertThat(clock.grid("gl")).containsExactly(0, 6, 18, 21.5);
    assertThat(clock.curve("gl", 0)).containsExactly(3, 4, 1, 2);
  }

  @Test
  void anOffsetCountsForElapsedTimeAndNotForTheClock() {
    String text =
        table(
            "2024-03-31T00:00+01:00",
            "2024-03-31T01:00+01:00",
            "2024-03-31T03:00+02:00",
            "2024-03-31T04:00Z");
    assertThat(read(text, "data.curves.gl.t-as=hours-since-first").grid("gl"))
        .containsExactly(0, 1, 2, 5);
    assertThat(read(text, "data.curves.gl.t-as=hour-of-day").grid("gl"))
        .containsExactly(0, 1, 3, 4);
  }

  @Test
  void daysAreAveragedOnAGridThatMayPassMidnight() {
    Reading reading =
        read(
            table(
                "2024-01-01 22:00",
                "2024-01-01 23:10",
                "2024-01-02 00:00",
                "2024-01-02 01:00",
                "2024-01-02 22:00"),
            "data.curves.gl.t-as=hour-of-day",
            "data.curves.gl.grid=[22, 23, 24, 25]");
    assertThat(reading.curve("gl", 0)).containsExactly(3, 2, 3, 4);
    assertThat(reading.said()).contains("days are averaged").doesNotContain("Warning");
  }

  @Test
  void anAmbiguousOrderIsRefusedOnlyWhereItMatters() {
    String text = table("01/01/2023", "02/01/2023", "03/01/2023", "04/01/2023");
    String days = "data.curves.gl.t-as=days-since-first";
    Reading.refuses(
        file(text),
        "gl ~ age",
        List.of(CURVE, days),
        "row 3",
        "ambiguous",
        "data.curves.gl.date-order");
    assertThat(read(text, days, "data.curves.gl.date-order=day-first").grid("gl"))
        .containsExactly(0, 1, 2, 3);
    assertThat(read(text, days, "data.curves.gl.date-order=month-first").grid("gl"))
        .containsExactly(0, 31, 59, 90);
    assertThat(read(text.replace("04/01", "14/01"), days).said())
        .contains("day-first, as row 5 shows", "date-order");
    assertThat(
            read(table("1/2/23 0:00", "1/2/23 6:00", "1/2/23 12:00", "1/2/23 18:00"), days)
                .grid("gl"))
        .containsExactly(0, 0.25, 0.5, 0.75);
  }

  @Test
  void whatIsNoTimestampIsRefused() {
    List<String> hours = List.of(CURVE, "data.curves.gl.t-as=hours-since-first");
    Reading.refuses(
        file(table("2023-02-27", "2023-02-29")), "gl ~ age", hours, "row 3", "no real date");
    Reading.refuses(
        file(table("13/01/2023", "01/13/2023")), "gl ~ age", hours, "row 3", "day-first");
    Reading.refuses(file(table("1", "2")), "gl ~ age", hours, "row 2", "remove the curve's t-as");
    Reading.refuses(
        file(table("2023-02-27 06:00")), "gl ~ age", List.of(CURVE), "data.curves.gl.t-as");
  }
}
