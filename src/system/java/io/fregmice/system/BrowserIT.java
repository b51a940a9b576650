package io.fregmice.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/** The reports in real headless Chromium. */
class BrowserIT {
  private static final String LEVEL = "</script><b>x";

  @TempDir static Path folder;
  private static ChromeDriver browser;

  private static File onPath(String name) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(directory -> new File(directory, name))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(() -> new AssertionError(name + " is not on the PATH; .ci/run installs it"));
  }

  @BeforeAll
  static void openTheBrowser() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + folder.resolve("profile"))
            .setExperimentalOption(
                "prefs", Map.of("download.default_directory", folder.toString()));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL", "performance", "ALL"));
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options);
  }

  @AfterAll
  static void closeTheBrowser() {
    browser.quit();
  }

  private static void open(String out, Object... command) throws IOException {
    Launched.fregmice(folder, Command.words(command), "--out", out);
    browser.get("about:blank");
    browser.manage().logs().get("performance");
    browser.manage().window().setSize(new Dimension(1200, 900));
    browser.get(folder.resolve(out + "/report.html").toUri().toString());
  }

  @AfterEach
  void thePageWasSoundOfflineAndFitsAPhone() {
    assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
    assertThat(
            browser.manage().logs().get("performance").getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> message.contains("\"Network.requestWillBeSent\""))
                .flatMap(
                    message ->
                        Pattern.compile("\"url\":\"(\\w+):")
                            .matcher(message)
                            .results()
                            .map(match -> match.group(1))))
        .contains("file")
        .isSubsetOf("file", "data");
    assertThat(
            browser.executeScript(
                "return"
                    + " /NaN|undefined/.test(document.querySelector('main').innerHTML.replace(/<pre>[^]*<.pre>/,"
                    + " ''))"))
        .isEqualTo(false);
    browser.manage().window().setSize(new Dimension(380, 800));
    assertThat(browser.executeScript("return document.documentElement.scrollWidth <= innerWidth"))
        .isEqualTo(true);
  }

  @Test
  void aPhoneShowsLabelsThatCanBeRead() throws IOException {
    open(
        "phone",
        "run",
        Path.of("jobs/eeg-cohort.yaml").toAbsolutePath(),
        Command.set("impute.m=3", "impute.iterations=3"));
    browser.manage().window().setSize(new Dimension(380, 800));
    browser.navigate().refresh();
    assertThat(smallestLabel()).isGreaterThanOrEqualTo(9);
  }

  private static List<String> sections() {
    return browser.findElements(By.tagName("section")).stream()
        .map(section -> section.getDomAttribute("id"))
        .toList();
  }

  /** Returns the height in pixels of the smallest label of any figure. */
  private static double smallestLabel() {
    return ((Number)
            browser.executeScript(
                "return d3.min(document.querySelectorAll('figure svg text'), text =>"
                    + " text.checkVisibility() ? parseFloat(getComputedStyle(text).fontSize) *"
                    + " text.ownerSVGElement.getScreenCTM().a : NaN)"))
        .doubleValue();
  }

  /** Returns the numbers from which the explorer drew the second group's line or band. */
  private static double[] drawn(String kind, String accessor) {
    List<?> values =
        (List<?>)
            browser.executeScript(
                "return d3.select(document.querySelectorAll('.means ."
                    + kind
                    + "')[1]).datum().map("
                    + accessor
                    + ")");
    return values.stream().mapToDouble(value -> ((Number) value).doubleValue()).toArray();
  }

  @Test
  void visitsSmoothsAndShiftsAreDrawn() throws IOException {
    open(
        "visits",
        "run",
        Path.of("jobs/visits-cohort.yaml").toAbsolutePath(),
        "--formula",
        "tract ~ s(age, k = 5) + treated*log1p(visit)",
        Command.set(
            "impute.m=3",
            "impute.iterations=3",
            "analysis.center=[]",
            "analysis.basis.response=6",
            "sensitivity={a: {variable: tract, delta: [0, -1]}, b: {variable: tract, where:"
                + " {treated: 1}, as: {treated: 0}}}"));
    assertThat(browser.findElement(By.tagName("main")).getText())
        .contains(
            "Visits and dropout",
            "treated=1",
            "Number of imputations: 3",
            "Surface of s(age)",
            "P-values over a and b",
            "Inside the 90% interval");
  }

  @Test
  void sparseCurvesAreDrawnWithTheirBands() throws IOException {
    open(
        "sparse",
        "run",
        Path.of("jobs/sparse-cohort.yaml").toAbsolutePath(),
        Command.set("impute.m=5", "impute.iterations=3"));
    assertThat(browser.findElement(By.id("imputations")).getText())
        .contains("marker, in a few subjects", "Example 8");
  }

  @Test
  void survivalHasItsRatiosAndCurves() throws IOException {
    open(
        "survival",
        "run",
        "--data",
        Tables.RESOURCES.resolve("r/survival.csv").toAbsolutePath(),
        "--formula",
        "Surv(time, died) ~ arm + s(age)");
    assertThat(sections()).contains("survival").doesNotContain("explorer");
    assertThat(browser.findElement(By.tagName("main")).getText())
        .contains("Hazard ratio", "Smooths", "arm = 1");
  }

  @Test
  void theExplorerAgreesWithPredictionsAfterASliderMoves() throws IOException {
    Tables.write(
        folder.resolve("cohort.csv"),
        Tables.text(Path.of("jobs/eeg-simulated.csv")).replace(",F,", "," + LEVEL + ","));
    open(
        "explorer",
        "run",
        "--data",
        "cohort.csv",
        "--formula",
        "fa ~ sex*age + wasiv + mdd",
        Command.set(
            "impute.m=5",
            "impute.iterations=4",
            "analysis.center=[age]",
            "variables.sex.levels=[M, '" + LEVEL + "']",
            "variables.age.label=<img src=x>",
            "report.title=</title><b>y",
            "analysis.predict={sex: ['" + LEVEL + "'], age: [70]}"));
    assertThat(sections())
        .containsExactly(
            "summary",
            "coefficients",
            "explorer",
            "fit",
            "table-one",
            "missingness",
            "checks",
            "convergence",
            "imputations",
            "job");
    assertThat(browser.findElement(By.cssSelector("#explorer .legend")).getText())
        .contains("sex = " + LEVEL);
    assertThat(browser.getTitle()).isEqualTo("</title><b>y");
    assertThat(browser.findElements(By.cssSelector("img, h1 b, .legend b, figure b, td b")))
        .isEmpty();

    String before = browser.findElement(By.cssSelector(".means .estimate")).getDomAttribute("d");
    browser.findElement(By.name("age")).sendKeys(Keys.END);
    assertThat(browser.findElement(By.cssSelector(".means .estimate")).getDomAttribute("d"))
        .isNotEqualTo(before);
    for (String method : List.of("fregmice", "cca")) {
      List<Map<String, String>> rows =
          Tables.where(folder.resolve("explorer/predictions.csv"), "method", method);
      Function<String, double[]> column =
          name -> rows.stream().mapToDouble(row -> Tables.number(row, name)).toArray();
      assertThat(drawn("estimate", "v => v[1]"))
          .hasSize(112)
          .containsExactly(column.apply("estimate"), within(1e-9));
      assertThat(drawn("band", "v => v[0]"))
          .containsExactly(column.apply("conf.low"), within(1e-9));
      assertThat(drawn("band", "v => v[1]"))
          .containsExactly(column.apply("conf.high"), within(1e-9));
      browser.findElement(By.cssSelector("select[aria-label=Method]")).sendKeys("Complete");
    }

    browser.findElement(By.cssSelector("#coefficients input")).click();
    assertThat(browser.findElements(By.className("overlay-cca")))
        .isNotEmpty()
        .allMatch(line -> "none".equals(line.getDomAttribute("display")));
    browser.findElement(By.cssSelector("#coefficients figure button")).click();
    Path download = folder.resolve("coefficients-1-Intercept.svg");
    for (int waited = 0; waited < 600 && download.toFile().length() == 0; waited++) {
      LockSupport.parkNanos(50_000_000);
    }
    assertThat(Tables.text(download))
        .startsWith("<svg xmlns=\"http://www.w3.org/2000/svg\"")
        .contains("<path", "(Intercept)", "95% simultaneous", "Mean imputation")
        .doesNotContain("Complete cases");
    assertThat(browser.findElements(By.cssSelector("figure button")))
        .extracting(button -> button.getDomAttribute("aria-label"))
        .doesNotHaveDuplicates();

    browser
        .findElement(By.cssSelector("input[aria-label='Value of wasiv']"))
        .sendKeys(Keys.chord(Keys.CONTROL, "a"), "41", Keys.ENTER);
    assertThat(browser.findElement(By.name("wasiv")).getDomProperty("value")).isEqualTo("41");
    String chosen = browser.findElement(By.cssSelector(".means .estimate")).getDomAttribute("d");
    browser.get("about:blank");
    browser.navigate().back();
    // The page is either kept as it was left, or drawn anew with its controls at their defaults.
    boolean kept =
        browser.findElement(By.cssSelector(".means .estimate")).getDomAttribute("d").equals(chosen);
    assertThat(
            browser
                .findElement(By.cssSelector("select[aria-label=Method]"))
                .getDomProperty("selectedIndex"))
        .isEqualTo(kept ? "1" : "0");
    assertThat(browser.findElement(By.cssSelector("#coefficients input")).isSelected())
        .isEqualTo(!kept);
  }

  /** The coefficient's band is simulated, and the page finds its own by the tube formula. */
  @Test
  void theExplorersBandOfADifferenceIsThatOfItsCoefficient() throws IOException {
    open(
        "band",
        "run",
        "--data",
        Launched.absolute("jobs/eeg-simulated.csv"),
        "--formula",
        "fa ~ mdd",
        Command.set("impute.m=10", "variables.mdd.label=Depression"));
    List<?> halves =
        (List<?>)
            browser.executeScript(
                "return d3.select('.differences .simultaneous').datum().map(v => (v[1] - v[0]) /"
                    + " 2)");
    List<Map<String, String>> rows =
        Tables.where(folder.resolve("band/coefficients.csv"), "method", "fregmice", "term", "mdd");
    assertThat(halves).hasSameSizeAs(rows);
    for (int t = 0; t < rows.size(); t++) {
      double simulated =
          Tables.number(rows.get(t), "band.high") - Tables.number(rows.get(t), "estimate");
      assertThat(((Number) halves.get(t)).doubleValue() / simulated).isBetween(0.97, 1.06);
    }
    assertThat(browser.findElement(By.id("coefficients")).getText()).contains("Depression");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run|g ~ age + v|rect",
        "run|event ~ arm + u|#explorer td",
        "run|k ~ 1|.means path",
        "run|g ~ arm|#fit circle",
        "run|g ~ age|#coefficients .stretch",
        "run|y ~ age|#coefficients td",
        "impute|y ~ arm + u|#imputations circle"
      })
  void everyKindOfModelDraws(String command, String formula, String expected) throws IOException {
    Tables.write(
        folder.resolve("models.csv"),
        Tables.text(Tables.RESOURCES.resolve("r/cohort.csv"))
            .replaceAll("(?m)^4\\d\\.?\\d?,a,", "NA,NA,"));
    open(
        "model",
        command,
        "--data",
        "models.csv",
        "--formula",
        formula,
        "--overwrite",
        Command.set("impute.m=3", "impute.iterations=4"));
    assertThat(browser.findElements(By.cssSelector(expected))).isNotEmpty();
  }

  @Test
  void changesSinceAnEarlierRunAreShown() throws IOException {
    Path stored = Launched.absolute("src/test/resources/stored/format-1");
    open(
        "changed",
        "run",
        stored.resolve("job.yaml"),
        "--compare",
        stored.resolve("results"),
        Command.set("seed=2", "report.individuals=false"));
    assertThat(browser.findElement(By.id("changes")).getText())
        .contains("siteOslo", "subjects before");
  }

  @Test
  void validationAndPowerAreDrawn() throws IOException {
    open(
        "folds",
        "run",
        "--data",
        Launched.absolute("jobs/eeg-simulated.csv"),
        "--formula",
        "wasiv ~ age + mdd",
        "--set",
        "analysis.folds=3",
        "--set",
        "impute.m=2");
    assertThat(browser.findElement(By.id("validation")).getText()).contains("Calibration slope");
    assertThat(browser.findElements(By.cssSelector("#validation circle"))).hasSizeGreaterThan(100);
    open("power", "power", "folds", "--term", "age", "--n", "40,80", "--replicates", "4");
    assertThat(browser.findElement(By.id("power")).getText()).contains("for 80% power");
    assertThat(browser.findElements(By.cssSelector("#power circle"))).hasSize(4);
  }

  @Test
  void aStudysMenusChangeItsFigures() throws IOException {
    open(
        "study",
        "simulate",
        Launched.absolute("jobs/paper-study.yaml"),
        "--only",
        "n=100,scenario=a,scenario=mar",
        "--set",
        "replicates=4");
    assertThat(sections()).containsExactly("summary", "pointwise", "overall", "tables", "study");
    assertThat(browser.findElements(By.cssSelector("#pointwise figure"))).hasSize(4 * 4 * 3);
    browser.findElement(By.cssSelector("select[aria-label=design]")).sendKeys("scalar");
    assertThat(browser.findElements(By.cssSelector("#pointwise figure"))).hasSize(4 * 3);
    assertThat(browser.switchTo().activeElement().getDomAttribute("aria-label"))
        .isEqualTo("design");
  }
}
