package io.fregmice.infer;

import io.fregmice.model.FitRequest;
import io.fregmice.model.fit.Balance;
import io.fregmice.model.term.Contrast;
import io.fregmice.model.term.Directions;
import io.fregmice.model.term.Layout;
import io.fregmice.model.variance.CovarianceType;
import java.util.List;

/**
 * One way of making intervals and tests from a set of fits.
 *
 * @param bandDraws the maxima simulated for each simultaneous band; 0 for no bands or tests
 */
public record Inference(
    CovarianceType covariance, Intervals intervals, int bandDraws, Questions questions) {
  /** Makes the inference of a model's terms alone. */
  public Inference(CovarianceType covariance, Intervals intervals, int bandDraws) {
    this(covariance, intervals, bandDraws, Questions.NONE);
  }

  /** Whether penalised blocks are tested by their leading components. */
  public boolean testsComponents() {
    return bandDraws > 0 && covariance == CovarianceType.ROBUST;
  }

  /** Returns what it needs of each fit. */
  public FitRequest wanted(Layout layout) {
    List<JointTest> joint =
        questions.tests().stream().filter(test -> test.blocks().size() > 1).toList();
    boolean balances =
        !(joint.isEmpty() && questions.contrasts().isEmpty()) && Balance.matters(layout);
    return new FitRequest(
        covariance,
        questions.directions(layout),
        questions.reported() ? new Directions(Contrast.ofBlocks(layout).weights()) : null,
        testsComponents(),
        questions.reported(),
        balances
            ? new FitRequest(
                covariance,
                questions.ofJointTests(layout),
                null,
                testsComponents()
                    && joint.stream().anyMatch(test -> test.balancesComponents(layout)),
                false)
            : null,
        questions.contrasts().stream().map(MarginalContrast::plan).toList());
  }
}
