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
 * The designs of jobs/shape-study.yaml in small: the learnt models cover, and the stated ones fail.
 */
class ShapeStudyTest {
  @ParameterizedTest
  @CsvSource({
    "bent-auxiliary, (Intercept), bandcover",
    "bent-confounder, x, bandcover",
    "modifier, arm, bandcover",
    "unequal-variances, patient, ",
    "narrow-peak, arm, bandcover",
    "uneven-noise, arm, reject"
  })
  void theLearntModelsCover(String design, String term, String failing) {
    Measures learnt = measures(design, "learnt", term, 40);
    Measures.Value cover = learnt.overall(Measures.Stat.COVER);
    assertThat(cover.est()).isGreaterThan(Math.max(0.85, 0.95 - 3 * cover.mcse()));
    // Unequal variances cost too little coverage for so few replicates to show.
    if (failing != null) {
      assertThat(learnt.simultaneous().get(failing).est()).isGreaterThan(0.8);
      assertThat(measures(design, "stated", term, 20).simultaneous().get(failing).est())
          .isLessThan(0.7);
    }
  }

  private static Measures measures(String design, String models, String term, int replicates) {
    return Cohorts.measures(
        Study.parse(
                Config.parse(Tables.text(Path.of("jobs/shape-study.yaml")), "study"),
                List.of("design=" + design, "models=" + models))
            .settings()
            .get(0),
        replicates,
        term);
  }
}
