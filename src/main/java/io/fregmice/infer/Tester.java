package io.fregmice.infer;

import io.fregmice.math.probability.Seed;
import io.fregmice.model.term.Contrast;
import io.fregmice.model.term.Layout;
import io.fregmice.model.variance.DegreesOfFreedom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Chooses and makes the tests of one pooled model. */
record Tester(Layout layout, Inference inference) {
  /**
   * Returns the test of a block's leading components, or else the one that its band gives.
   *
   * @param block its place in the layout
   */
  Significance ofBlock(Pool pool, int block, Significance byBand, Seed seed) {
    List<Significance> tests =
        pool.scores().entrySet().stream()
            .filter(entry -> entry.getKey().block() == block)
            .sorted(Comparator.comparingInt(entry -> entry.getKey().count()))
            .map(
                entry ->
                    together(
                        entry.getValue(),
                        entry.getKey().contrasts(layout),
                        seed.child(entry.getKey().count())))
            .filter(Significance::exists)
            .toList();
    return tests.isEmpty() ? byBand : Significance.joined(tests);
  }

  /** Tests the unpenalised blocks together, and joins that with each penalised block's own test. */
  Significance ofBlocks(Pool pool, JointTest test, List<TermResult> terms, Seed seed) {
    List<Significance> parts = new ArrayList<>();
    List<Contrast> plain = test.unpenalised(layout);
    if (!plain.isEmpty()) {
      parts.add(jointly(pool.invariant(), plain, seed));
    }
    test.blocks().stream()
        .filter(block -> layout.blocks().get(block).isPenalised())
        .forEach(
            block ->
                parts.add(
                    pool.balanced() != null && test.balancesComponents(layout)
                        ? ofBlock(
                            pool.invariant(), block, terms.get(block).test(), seed.child(block))
                        : terms.get(block).test()));
    return parts.size() == 1 ? parts.get(0) : Significance.joined(parts);
  }

  private static boolean isTooWide(Pool pool, List<Contrast> contrasts) {
    return pool.freedom().source() == DegreesOfFreedom.Source.SURVEY
        && contrasts.size() > pool.freedom().overall();
  }

  /**
   * Tests by Wald's F, or by its largest value along a curve. No coding of the terms changes
   * either.
   */
  private Significance jointly(Pool pool, List<Contrast> contrasts, Seed seed) {
    return isTooWide(pool, contrasts)
        ? Band.NONE.test()
        : layout.response().isCurve()
            ? LargestWald.of(pool, contrasts, inference, seed.start())
            : Wald.of(pool, contrasts, inference.intervals().quantile());
  }

  /**
   * Tests component scores by Wald's F, and their functions by the largest |t| over all of them.
   */
  private Significance together(Pool pool, List<Contrast> contrasts, Seed seed) {
    if (isTooWide(pool, contrasts)) {
      return Band.NONE.test();
    }
    if (!layout.response().isCurve()) {
      return Wald.of(pool, contrasts, inference.intervals().quantile());
    }
    Pooled[] values =
        contrasts.stream().map(pool::evaluate).flatMap(Arrays::stream).toArray(Pooled[]::new);
    return Band.testOfFunctions(pool, Contrast.stacked(contrasts), values, inference, seed.start());
  }
}
