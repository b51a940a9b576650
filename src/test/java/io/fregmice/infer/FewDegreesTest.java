package io.fregmice.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.Data;
import io.fregmice.Fregmice;
import io.fregmice.Results;
import io.fregmice.cohort.Cohort;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.model.variance.DegreesOfFreedom;
import io.fregmice.model.variance.SandwichMoments;
import io.fregmice.testing.Cohorts;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

class FewDegreesTest {
  /** A multiple of χ²/df has the variance 2 size²/df. */
  private static SandwichMoments chiSquared(double size, double df) {
    return new SandwichMoments(
        new double[] {size}, new double[][] {{2 * size * size / df}}, 0, true);
  }

  @Test
  void oneLargeSandwichAmongManyLeavesTheDfThatAllHave() {
    SandwichMoments pooled = chiSquared(1, 70).mixed(chiSquared(300, 70), 0.1);
    assertThat(pooled.df()).isCloseTo(70, withinPercentage(1e-9));
  }

  @Test
  void pooledDfLieAmongThoseOfTheImputationsInAnyOrder() {
    Randomness random = new Seed(1).start();
    for (int trial = 0; trial < 100; trial++) {
      SandwichMoments a = chiSquared(Math.exp(3 * random.normal()), 10);
      SandwichMoments b = chiSquared(Math.exp(3 * random.normal()), 10 + 80 * random.uniform());
      SandwichMoments c = chiSquared(Math.exp(3 * random.normal()), 90);
      double df = a.mixed(b, 0.5).mixed(c, 1.0 / 3).df();
      assertThat(df)
          .isBetween(10.0, 90.0)
          .isCloseTo(a.mixed(b.mixed(c, 0.5), 2.0 / 3).df(), withinPercentage(1e-9));
    }
  }

  @Test
  void aPredictorCurveIsPooledSoAndAScalarBesideItIsNot() {
    Cohort cohort = Cohorts.simulate(Cohorts.BASIC, 1, "n=80").complete();
    Cohorts.Run run = Cohorts.run(Cohorts.hidden(cohort, "w", i -> i % 4 == 0), "x ~ z + w");
    DegreesOfFreedom freedom = run.results().methods().get(0).pool().freedom();
    for (String term : new String[] {"z", "w"}) {
      assertThat(run.term("fregmice", term).term().contrast().directions())
          .isNotEmpty()
          .allMatch(direction -> freedom.spread(direction).shrunk() == term.equals("w"));
    }
  }

  @Test
  void aRunWarnsExactlyWhenAnIntervalHasUnderOneDf() {
    Set<Boolean> seen = new HashSet<>();
    for (int seed = 1; seed <= 20; seed++) {
      Randomness random = new Seed(seed).start();
      double[] x = random.normals(60);
      double[] y = Tabulate.values(60, i -> i < 12 ? x[i] + random.normal() : Double.NaN);
      Results results =
          Fregmice.formula("y ~ x")
              .set("impute", "{m: 2, iterations: 2}")
              .set("analysis.compare", "[]")
              .fit(Data.of(60).scalar("x", x).scalar("y", y));
      boolean few = results.coefficient("fregmice", "x").get(0).df() < 1;
      assertThat(results.warnings().stream().anyMatch(said -> said.contains("of x under 1 degree")))
          .isEqualTo(few);
      seen.add(few);
    }
    assertThat(seen).hasSize(2);
  }
}
