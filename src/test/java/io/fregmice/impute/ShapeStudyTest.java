package io.fregmice.impute;

import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.app.job.Config;
import io.fregmice.app.job.Study;
import io.fregmice.study.Measures;
import io.fregmice.testing.Cohorts;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each design of jobs/shape-study.yaml covers with the learnt models, and not with the stated ones.
 */
class ShapeStudyTest {
  private static final int REPLICATES = 80;

  @ParameterizedTest
  @CsvSource({
    "bent-auxiliary, (Intercept)",
    "bent-confounder, x",
    "modifier, arm",
    "unequal-variances, patient",
    "narrow-peak, arm",
    "uneven-noise, arm"
  })
  void learningRestoresCoverage(String design, String term) {
    Measures learnt = measures(design, "learnt", term);
    assertThat(learnt.overall(Measures.Stat.COVER).est()).isGreaterThan(0.9);
    assertThat(learnt.simultaneous().get("bandcover").est())
        .isGreaterThan(0.85)
        .isGreaterThan(measures(design, "stated", term).simultaneous().get("bandcover").est());
  }

  private static Measures measures(String design, String models, String term) {
    return Cohorts.measures(
        Study.parse(
                Config.parse(Tables.text(Path.of("jobs/shape-study.yaml")), "study"),
                List.of("design=" + design, "models=" + models))
            .settings()
            .get(0),
        REPLICATES,
        term);
  }
}
