package io.fregmice.impute;

import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.job.Config;
import io.fregmice.job.Study;
import io.fregmice.simulate.Measures;
import io.fregmice.testing.Cohorts;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A few replicates of each hard design. Coverage may be three Monte Carlo errors below 0.95. */
class HardStudyTest {
  @ParameterizedTest
  @CsvSource({
    "hard-study, interaction, arm:severity, 150, true",
    "hard-study, skewed, marker, 40, true",
    "hard-study, zeros, age, 15, true",
    "hard-study, binary, dose, 10, false",
    "hard-study, counts, (Intercept), 15, false",
    "visits-design, , visit, 30, false",
    "sparse-design, , smoker, 25, false"
  })
  void theDefaultDrawsCover(
      String file, String design, String term, int replicates, boolean paperIsBiased) {
    Measures measures = measures(file, design, "default", term, replicates);
    assertThat(measures.overall(Measures.Stat.COVER).est())
        .isGreaterThan(0.95 - 3 * Math.sqrt(0.95 * 0.05 / replicates));
    assertThat(Math.abs(measures.overall(Measures.Stat.STDBIAS).est()))
        .isLessThan(0.2 + 3 / Math.sqrt(replicates));
    if (paperIsBiased) {
      assertThat(measures.overall(Measures.Stat.MSE).est())
          .isLessThan(
              measures(file, design, "paper", term, replicates).overall(Measures.Stat.MSE).est());
    }
  }

  private static Measures measures(
      String file, String design, String draws, String term, int replicates) {
    return Cohorts.measures(
        Study.parse(
                Config.parse(Tables.text(Path.of("jobs", file + ".yaml")), file)
                    .set("methods=fregmice"),
                design == null ? List.of() : List.of("design=" + design, "draws=" + draws))
            .settings()
            .get(0),
        replicates,
        term);
  }
}
