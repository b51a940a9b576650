package io.fregmice.benchmarks;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Kernels;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import java.util.ArrayList;
import java.util.List;

/**
 * Prints the GFLOP/s of a product, a Gram matrix, a Cholesky factor and its inverse on one thread,
 * for 100 and 400 points. Takes the name of the {@link Kernels}.
 */
public final class Rates {
  private static final int ROWS = 1_000;

  private Rates() {}

  /** Returns the best rate in two seconds, which leave time for the JIT. */
  private static String rate(double multiplications, Runnable work) {
    long best = Long.MAX_VALUE;
    for (long end = System.nanoTime() + 2_000_000_000L; System.nanoTime() < end; ) {
      long start = System.nanoTime();
      work.run();
      best = Math.min(best, System.nanoTime() - start);
    }
    return String.valueOf(Math.round(2 * multiplications / best));
  }

  private static List<String> rates() {
    Randomness random = new Seed(1).start();
    List<String> rates = new ArrayList<>();
    for (int points : new int[] {100, 400}) {
      double[][] rows = random.normals(ROWS, points);
      double[][] gram = Matrices.gram(rows);
      Cholesky factor = Cholesky.of(gram);
      double square = (double) points * points;
      rates.add(rate(ROWS * square, () -> Matrices.multiply(rows, gram)));
      rates.add(rate(ROWS * square / 2, () -> Matrices.gram(rows)));
      rates.add(rate(points * square / 6, () -> Cholesky.of(gram)));
      rates.add(rate(points * square / 3, factor::inverse));
    }
    return rates;
  }

  public static void main(String[] arguments) {
    System.out.println(String.join(", ", Kernels.valueOf(arguments[0]).run(Rates::rates)));
  }
}
