package io.fregmice.regress;

import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.data.Event;
import io.fregmice.data.Events;
import io.fregmice.data.Randomness;
import io.fregmice.data.Seed;
import io.fregmice.data.Variable;
import io.fregmice.data.VariableType;
import io.fregmice.design.BasisSizes;
import io.fregmice.design.Family;
import io.fregmice.design.Layout;
import io.fregmice.design.Model;
import io.fregmice.formula.Formula;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class SeparationTest {
  private static List<String> events(double[] x, VariableType type, double[] y) {
    Cohort cohort =
        Cohort.of(
            List.of(
                Column.of(Variable.scalar("x", VariableType.CONTINUOUS), x),
                Column.of(Variable.scalar("y", type), y)));
    Events events = new Events();
    Model model =
        new Model(Formula.parse("y ~ x"), Family.of(type), BasisSizes.DEFAULT, List.of(), false);
    new Analysis(Layout.forAnalysis(model, cohort, events), cohort).fit(cohort, events);
    return events.counts().keySet().stream().map(Event::code).toList();
  }

  @Test
  void countsWithoutAZeroAreNeverSaidToBeSeparated() {
    // Counts of up to 10¹² leave so much rounding in the deviance that some fits stall.
    Randomness random = new Seed(1).start();
    for (int cohort = 0; cohort < 300; cohort++) {
      double[] x = random.normals(30);
      double[] y =
          Arrays.stream(x).map(value -> 1 + random.poisson(Math.exp(15 + 5 * value))).toArray();
      assertThat(events(x, VariableType.COUNT, y)).doesNotContain("separation");
    }
  }

  @Test
  void aGroupWithOnlyZerosIsSeparatedThoughTheOtherIsMixed() {
    double[] x = {0, 0, 0, 0, 1, 1, 1, 1};
    assertThat(events(x, VariableType.BINARY, new double[] {0, 0, 0, 0, 0, 1, 1, 0}))
        .containsExactly("separation");
    assertThat(events(x, VariableType.COUNT, new double[] {0, 0, 0, 0, 0, 4, 1, 2}))
        .containsExactly("separation");
    assertThat(events(x, VariableType.COUNT, new double[] {0, 1, 0, 0, 0, 4, 1, 2})).isEmpty();
  }
}
