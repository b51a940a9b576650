package io.fregmice.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import io.fregmice.message.Words;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads CSV files in tests, without the product's reader. */
public final class Tables {
  public static final Path RESOURCES = Path.of("src/test/resources");

  private Tables() {}

  /** Returns the header and the rows. */
  public static List<List<String>> lines(Path file) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.setNullValue("");
    settings.setMaxColumns(5_000);
    return new CsvParser(settings)
        .parseAll(new StringReader(text(file))).stream().map(List::of).toList();
  }

  /** Returns each row by column name. */
  public static List<Map<String, String>> read(Path file) {
    List<List<String>> lines = lines(file);
    return lines.stream()
        .skip(1)
        .map(
            line ->
                IntStream.range(0, line.size())
                    .boxed()
                    .collect(Collectors.toMap(lines.get(0)::get, line::get)))
        .toList();
  }

  /** Returns the rows that have each given column at the value after it. */
  public static List<Map<String, String>> where(Path file, String... columnsAndValues) {
    return read(file).stream()
        .filter(
            row ->
                IntStream.range(0, columnsAndValues.length / 2)
                    .allMatch(
                        j -> row.get(columnsAndValues[2 * j]).equals(columnsAndValues[2 * j + 1])))
        .toList();
  }

  public static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column).replace("Inf", "Infinity"));
  }

  public static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Path write(Path file, String text) {
    return write(file, text.getBytes(UTF_8));
  }

  public static Path write(Path file, byte[] bytes) {
    try {
      Files.createDirectories(file.getParent());
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the text of every CSV file in a result folder, by name. */
  public static Map<String, String> csvFiles(Path folder) {
    Map<String, String> files = new TreeMap<>();
    Arrays.stream(folder.toFile().list())
        .filter(name -> name.endsWith(".csv"))
        .forEach(name -> files.put(name, text(folder.resolve(name))));
    assertThat(files).isNotEmpty();
    return files;
  }

  /**
   * Checks that two tables have the same text, and numbers that agree to a share of a standard
   * error or of their size.
   */
  public static void assertClose(
      List<Map<String, String>> actual, List<Map<String, String>> expected, double tolerance) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int row = 0; row < expected.size(); row++) {
      Map<String, String> own = actual.get(row);
      Map<String, String> wanted = expected.get(row);
      double error = wanted.containsKey("std.error") ? Words.number(wanted.get("std.error")) : 0;
      wanted.forEach(
          (column, text) -> {
            double value = Words.number(text);
            if (Double.isFinite(value)) {
              assertThat(number(own, column))
                  .as("%s in %s", column, wanted)
                  .isCloseTo(
                      value,
                      within(
                          tolerance
                              * Math.max(Math.abs(value), Double.isFinite(error) ? error : 0)));
            } else {
              assertThat(own.get(column)).isEqualTo(text);
            }
          });
    }
  }
}
