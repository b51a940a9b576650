package io.fregmice.pipeline;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Structure;
import io.fregmice.impute.latent.margin.MarginType;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.model.term.Layout;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.shard.ShardedCohort;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** The memory that a pipeline's tasks need. */
final class MemoryNeed {
  /** The share of a heap that its sharded fits may hold together, in megabytes. */
  private static final int FIT_ROOM = (int) (0.4 * Runtime.getRuntime().maxMemory() / (1 << 20));

  private static final Semaphore ROOM = new Semaphore(FIT_ROOM, true);

  private MemoryNeed() {}

  /** Does some work once others leave room for it. That changes no digit. */
  static <T> T inTurn(double bytes, Supplier<T> work) {
    int megabytes = (int) Math.min(FIT_ROOM, bytes / (1 << 20));
    ROOM.acquireUninterruptibly(megabytes);
    try {
      return work.get();
    } finally {
      ROOM.release(megabytes);
    }
  }

  /** Refuses the imputation of shards that are too large. Their plans are those of the sample. */
  static void requireForShards(
      Scheduler scheduler, ShardedCohort cohort, List<PlannedModel> plans) {
    double share =
        Arrays.stream(cohort.shards().rows()).mapToInt(rows -> rows.length).max().orElse(0)
            / (double) cohort.sample().size();
    scheduler.requireMemory(
        share * shared(cohort.sample()), imputing(cohort.sample(), plans, share, 0));
  }

  /** Refuses a sharded fit for which no executor has room, even alone. */
  static void requireForShardedFit(Scheduler scheduler, ShardedCohort cohort, Layout layout) {
    scheduler.requireMemory(
        shared(cohort.sample()) + ofShardedFit(cohort.outline().cohort().structure(), layout), 0);
  }

  /** Returns the bytes of a few copies of the design, and of each random effect's curve. */
  static double ofShardedFit(Structure rows, Layout layout) {
    double effects =
        layout.random().stream()
            .mapToDouble(block -> (double) rows.level(block.level()).units() * block.names().size())
            .sum();
    return rows.size() * (160 + 32.0 * layout.width())
        + 32 * effects * layout.basis().points()
        + 48 * Math.pow(layout.order().size(), 2);
  }

  /** Refuses work for which a scheduler's executors have no room. */
  static void require(Scheduler scheduler, Fitter fitter, List<PlannedModel> plans) {
    scheduler.requireMemory(shared(fitter.cohort), perTask(fitter.cohort, fitter.layout, plans));
  }

  /** Returns the bytes of the cohort: as it is broadcast, unpacked and projected. */
  private static double shared(Cohort cohort) {
    return 2.5 * (8.0 * cohort.cells() + 24.0 * cohort.size() * cohort.columns().size());
  }

  /**
   * Returns the bytes of a task: its imputed rows and residuals, and its largest square matrices.
   */
  private static double perTask(Cohort cohort, Layout layout, List<PlannedModel> plans) {
    return imputing(
        cohort,
        plans,
        1,
        6 * Math.pow(layout.order().size(), 2) + 4.0 * cohort.size() * layout.width());
  }

  /** The same for a share of the rows, given the values in the largest matrices of any fit. */
  private static double imputing(
      Cohort cohort, List<PlannedModel> plans, double share, double fitting) {
    double largest = fitting;
    double imputed = 0;
    for (PlannedModel plan : plans) {
      Layout model = plan.layout();
      double points = model.basis().points();
      double square =
          plan.choices().banded() ? 0 : plan.partly() ? points : Math.min(points, plan.observed());
      double system =
          model.responseModel().isLeastSquares()
              ? model.width() * (double) model.order().size()
              : Math.pow(model.order().size(), 2);
      largest =
          Math.max(
              largest,
              4 * square * square
                  + 4 * system
                  + share * plan.observed() * (0.7 * points + model.width()));
      imputed += 3 * share * plan.incomplete() * (points + 3);
      if (!plan.choices().arePlain()) {
        // Every row's mean, residual and parts; under a margin, its latent values and intervals
        // too.
        largest =
            Math.max(
                largest,
                share
                    * cohort.size()
                    * points
                    * (plan.choices().margin() == MarginType.NORMAL ? 3 : 9));
      }
    }
    return 8 * (largest + imputed);
  }
}
