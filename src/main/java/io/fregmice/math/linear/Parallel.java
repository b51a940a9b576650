package io.fregmice.math.linear;

import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Shares independent pieces of work among the cores, with the outcome that one core would give. */
public final class Parallel {
  private Parallel() {}

  /**
   * Returns the result for each index below a count, or throws the failure of the first that has
   * one. Helping threads take the caller's {@link Kernels}.
   *
   * @param worthwhile false to keep to this thread
   */
  public static <T> List<T> map(int count, boolean worthwhile, IntFunction<T> work) {
    if (!worthwhile || count < 2 || ForkJoinTask.inForkJoinPool()) {
      return IntStream.range(0, count).mapToObj(work).toList();
    }
    Kernels kernels = Kernels.current();
    List<Supplier<T>> outcomes =
        IntStream.range(0, count)
            .parallel()
            .mapToObj(index -> kernels.run(() -> outcome(work, index)))
            .toList();
    return outcomes.stream().map(Supplier::get).toList();
  }

  private static <T> Supplier<T> outcome(IntFunction<T> work, int index) {
    try {
      T result = work.apply(index);
      return () -> result;
    } catch (RuntimeException failure) {
      return () -> {
        throw failure;
      };
    }
  }
}
