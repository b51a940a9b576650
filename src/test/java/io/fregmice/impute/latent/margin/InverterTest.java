package io.fregmice.impute.latent.margin;

import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.cohort.Bounds;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class InverterTest {
  private static final int ROWS = 80;
  private static final int POINTS = 70;

  private final Randomness random = new Seed(1).start();

  @Test
  void wholeRowsAgreeWithTheirPointsOneByOne() {
    Bounds support = new Bounds(0, 3);
    double[][] rows =
        Tabulate.rows(
            ROWS, i -> Tabulate.values(POINTS, t -> support.clamp(1 + 2 * random.normal())));
    double[][] means = Tabulate.rows(ROWS, i -> Tabulate.values(POINTS, t -> 1 + random.uniform()));
    Values values = new Values(rows, means, Matrices.filled(ROWS, 1));
    for (double[] atoms : List.of(new double[0], new double[] {0}, new double[] {0, 3})) {
      Shape shape = new Shape(MarginType.RESIDUAL, "", support, new double[] {0, 3}, atoms, 0.5);
      Margin empirical = new EmpiricalMargin(shape, values);
      for (Margin margin :
          List.of(empirical, empirical.scaled(2), new ResidualMargin(shape, values, false))) {
        check(margin, rows, means);
      }
    }
  }

  /** All rows are inverted before any is read, since they may share their intervals. */
  private void check(Margin margin, double[][] rows, double[][] means) {
    Inverter inverter = new Inverter(POINTS);
    float[] places = new float[POINTS];
    Arrays.fill(places, 0.25f);
    double[][] latents = new double[ROWS][POINTS];
    RowIntervals[] found = new RowIntervals[ROWS];
    Arrays.setAll(found, i -> inverter.invert(margin, means[i], rows[i], places, latents[i]));
    for (int i = 0; i < ROWS; i++) {
      Interval[] expected = new Interval[POINTS];
      for (int t = 0; t < POINTS; t++) {
        expected[t] = margin.interval(t, means[i][t], rows[i][t]);
      }
      int[] inexact = Tabulate.where(POINTS, t -> !expected[t].isPoint());
      assertThat(latents[i]).containsExactly(Tabulate.values(expected, each -> each.at(0.25)));
      assertThat(found[i].inexact()).containsExactly(inexact);
      for (int t : inexact) {
        assertThat(found[i].at(t)).isEqualTo(expected[t]);
      }
    }
  }

  @Test
  void nothingIsKnownInAGap() {
    Interval wide = new Interval(0, 1);
    RowIntervals row =
        RowIntervals.of(new Interval[] {wide, null, Interval.EXACT, wide, Interval.EXACT})
            .knownAs(new double[] {0, 0, 0, Double.NaN, Double.NaN});
    assertThat(row.known()).containsExactly(0, 2);
    assertThat(row.inexact()).containsExactly(0);
  }
}
