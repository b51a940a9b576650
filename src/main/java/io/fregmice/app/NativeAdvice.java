package io.fregmice.app;

import io.fregmice.app.job.Study;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.math.linear.LibraryFiles;
import io.fregmice.math.linear.Numerics;
import io.fregmice.study.CohortSource;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Tells of a tuned BLAS that a large portable job leaves unused. It is no event, since the files of
 * a portable job must not depend on the machine.
 *
 * @param work the multiplications in the job's large products, roughly
 */
record NativeAdvice(Numerics numerics, double work) {
  /** About half a minute of one core. */
  private static final double LARGE = 1e11;

  /** Shorter curves gain little, however many they are. */
  private static final int LONG_CURVE = 500;

  static NativeAdvice of(Numerics numerics, int m, List<PlannedModel> plans) {
    return new NativeAdvice(
        numerics,
        m
            * plans.stream()
                .mapToDouble(
                    plan ->
                        (plan.choices().banded() ? 0 : plan.iterations())
                            * iteration(plan.observed(), plan.layout().basis().points()))
                .sum());
  }

  static NativeAdvice of(Study study, int replicates) {
    return new NativeAdvice(
        study.numerics(),
        replicates
            * study.settings().stream()
                .mapToDouble(setting -> setting.m() * iteration(setting.population()))
                .sum());
  }

  private static double iteration(CohortSource population) {
    return population.variables().stream()
        .mapToDouble(variable -> iteration(population.rows(), variable.grid().size()))
        .sum();
  }

  private static double iteration(double rows, int points) {
    return points < LONG_CURVE ? 0 : rows * points * Math.min(rows, points);
  }

  void give(Progress progress) {
    note(LibraryFiles::tuned).ifPresent(progress::say);
  }

  Optional<String> note(Supplier<Optional<String>> library) {
    return numerics == Numerics.NATIVE || work < LARGE
        ? Optional.empty()
        : library
            .get()
            .map(
                file ->
                    "Note: This job is large, and this machine has "
                        + file
                        + ". numerics: native may be faster, though its digits depend on the"
                        + " machine.");
  }
}
