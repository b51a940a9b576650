package io.fregmice.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.infer.Pooled;
import io.fregmice.testing.Cohorts;
import io.fregmice.testing.Sketch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** For two groups, CR2 and its degrees of freedom have closed forms (Imbens and Kolesár 2016). */
class UnequalGroupsTest {
  private static final int FEW = 8;
  private static final int MANY = 32;

  @Test
  void aScalarsRobustErrorIsWelchsAndItsModelErrorThePooledOne() {
    Sketch sketch = new Sketch(FEW + MANY, 1);
    double[] patient =
        sketch.add(Variable.scalar("patient", VariableType.BINARY), i -> i < FEW ? 1 : 0);
    sketch.scalar("y", i -> (1 + 3 * patient[i]) * sketch.random.normal());
    Column y = sketch.complete().column("y");
    double few = y.select(IntStream.range(0, FEW).toArray()).moments().variance(0);
    double many = y.select(IntStream.range(FEW, FEW + MANY).toArray()).moments().variance(0);

    Pooled robust =
        Cohorts.run(sketch.complete(), "y ~ patient").term("fregmice", "patient").values()[0];
    assertThat(robust.standardError()).isCloseTo(Math.sqrt(few / FEW + many / MANY), within(1e-9));
    assertThat(robust.df())
        .isCloseTo(
            Math.pow(1.0 / FEW + 1.0 / MANY, 2)
                / (1.0 / (FEW * FEW * (FEW - 1)) + 1.0 / (MANY * MANY * (MANY - 1))),
            within(1e-6));

    double pooled = ((FEW - 1) * few + (MANY - 1) * many) / (FEW + MANY - 2);
    assertThat(
            Cohorts.run(sketch.complete(), "y ~ patient", "analysis.covariance=model")
                .errors("patient")[0])
        .isCloseTo(Math.sqrt(pooled * (1.0 / FEW + 1.0 / MANY)), within(1e-9));
  }
}
