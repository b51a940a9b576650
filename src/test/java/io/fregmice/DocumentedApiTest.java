package io.fregmice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.testing.Command;
import io.fregmice.testing.SharedSpark;
import io.fregmice.testing.Tables;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs the examples of docs/reference/java.md as they are printed. */
class DocumentedApiTest {
  @TempDir Path folder;

  private static URL url(Path path) {
    try {
      return path.toUri().toURL();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void compile(String name) {
    String source =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(Tables.text(Path.of("docs/reference/java.md")))
            .results()
            .map(match -> match.group(1))
            .filter(code -> code.contains("class " + name))
            .findFirst()
            .orElseThrow();
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    System.getProperty("java.class.path"),
                    Tables.write(folder.resolve(name + ".java"), source).toString()))
        .isZero();
  }

  @Test
  void theEngineRunsWithoutSparkOrHadoop() throws ReflectiveOperationException, IOException {
    compile("WithoutSpark");
    URL[] path =
        Stream.concat(
                Stream.of(folder),
                Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                    .map(Path::of))
            .filter(
                entry -> !entry.getFileName().toString().matches("(spark|hadoop|parquet|scala)-.*"))
            .map(DocumentedApiTest::url)
            .toArray(URL[]::new);
    try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      assertThatThrownBy(() -> loader.loadClass("org.apache.hadoop.fs.Path"))
          .isInstanceOf(ClassNotFoundException.class);
      // The example's true coefficient is t, so it is 1 at the end of the grid.
      assertThat((double) loader.loadClass("WithoutSpark").getMethod("effectOfDose").invoke(null))
          .isCloseTo(1, within(0.1));
    }
  }

  @Test
  void theDatasetExampleGivesTheCommandsResult() throws ReflectiveOperationException, IOException {
    compile("WithSpark");
    Command.ok(
        "run",
        "--data",
        "jobs/eeg-simulated.csv",
        "--formula",
        "fa ~ age + wasiv + mdd",
        "--out",
        folder.resolve("cli"),
        Command.set("impute.m=5", "variables.wasiv={min: 20, max: 80}"));
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {url(folder)}, getClass().getClassLoader())) {
      Object p =
          loader
              .loadClass("WithSpark")
              .getMethod("analyse", SparkSession.class, String.class)
              .invoke(null, SharedSpark.SESSION, folder.resolve("api").toString());
      assertThat(p)
          .isEqualTo(
              Tables.number(
                  Tables.where(
                          folder.resolve("cli/tests.csv"), "method", "fregmice", "term", "wasiv")
                      .get(0),
                  "p.value"));
    }
    assertThat(Tables.csvFiles(folder.resolve("api")))
        .isEqualTo(Tables.csvFiles(folder.resolve("cli")));
  }
}
