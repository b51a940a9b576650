package io.fregmice.impute.compatible;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.draw.VarianceModel;
import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.response.Family;
import io.fregmice.model.term.BasisSizes;
import io.fregmice.model.term.Designer;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.Model;
import io.fregmice.testing.Cohorts;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/**
 * One subject of three rows, y = 2x + a part of variance 3 + noise of variance 4, beside its normal
 * density.
 */
class SubjectOutcomeTest {
  private static final double[] Y = {1, -2, 5};

  /** The inverse of 4 I + 3 11'. */
  private static final double[][] PRECISION =
      Cholesky.of(new double[][] {{7, 3, 3}, {3, 7, 3}, {3, 3, 7}}).inverse();

  private final Column x = Column.of(Variable.scalar("x", VariableType.CONTINUOUS), 0, 0.5, -1);

  private SubjectOutcome outcome() {
    Column y = Column.of(Variable.scalar("y", VariableType.CONTINUOUS), Y);
    Cohort cohort = Cohorts.clustered(Cohort.of(List.of(x, y)), i -> 0);
    Layout layout =
        Layout.forImputation(
            new Model(
                Formula.parse("y ~ x - 1"), Family.GAUSSIAN, BasisSizes.DEFAULT, List.of(), false),
            cohort);
    Supplier<Whitened> whitened =
        () -> new Whitened(new double[][] {{0.5}}, new double[][] {{2}}, y.rows());
    return new SubjectOutcome(
        new TrialDesign(new Designer(layout, cohort), cohort, VarianceModel.EQUAL, null, null),
        cohort.structure(),
        whitened.get(),
        whitened.get(),
        new double[] {0.75});
  }

  private double[] residuals() {
    return Matrices.difference(Y, Matrices.scaled(2, Matrices.column(x.rows(), 0)));
  }

  @Test
  void theDensityFollowsEachCandidate() {
    SubjectOutcome outcome = outcome();
    for (double candidate : new double[] {-3, 0.2, 4}) {
      x.rows()[0] = new double[] {candidate};
      outcome.update(new int[] {0});
      assertThat(outcome.logDensity(0))
          .isCloseTo(
              -Matrices.dot(residuals(), Matrices.times(PRECISION, residuals())) / 2,
              within(1e-12));
    }
  }

  @Test
  void itsMisfitGivesTheExactPosterior() {
    // Under the prior N(0, 1), the first x has precision 1 + 4 P₁₁, and mean 2 (P r)₁ over that.
    double precision = 1 + 4 * PRECISION[0][0];
    double mean = 2 * Matrices.dot(PRECISION[0], residuals()) / precision;
    SubjectOutcome outcome = outcome();
    Randomness random = new Seed(1).start();
    Moments drawn = new Moments(1);
    for (int draw = 0; draw < 50_000; draw++) {
      x.rows()[0] = random.normals(1);
      outcome.update(new int[] {0});
      drawn.add(
          Matrices.sum(
              x.rows()[0],
              outcome.misfits("x").orElseThrow().apply(0).correction(vector -> vector, random)));
    }
    assertThat(drawn.mean(0)).isCloseTo(mean, within(0.014));
    assertThat(drawn.sd(0)).isCloseTo(1 / Math.sqrt(precision), within(0.01));
  }
}
