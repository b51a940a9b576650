package io.fregmice.benchmarks;

import io.fregmice.Data;
import io.fregmice.Fregmice;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Prints the seconds that so many simulated cohorts take through the public API, with a smooth of
 * age and a curve response. Each is fitted whole, and then with 35% of x missing.
 */
public final class Smooths {
  private static final int SUBJECTS = 300;
  private static final int POINTS = 40;

  private Smooths() {}

  private static void replicate(int number) {
    Random random = new Random(number);
    double[] grid = IntStream.range(0, POINTS).mapToDouble(g -> g / (POINTS - 1.0)).toArray();
    double[] age = new double[SUBJECTS];
    double[] x = new double[SUBJECTS];
    double[] seen = new double[SUBJECTS];
    double[][] curves = new double[SUBJECTS][POINTS];
    for (int i = 0; i < SUBJECTS; i++) {
      age[i] = random.nextGaussian();
      x[i] = age[i] * age[i] + random.nextGaussian();
      seen[i] = random.nextDouble() < 0.35 ? Double.NaN : x[i];
      double noise = random.nextGaussian();
      for (int g = 0; g < POINTS; g++) {
        noise = 0.96 * noise + 0.28 * random.nextGaussian();
        curves[i][g] = x[i] * Math.sin(Math.PI * grid[g]) - age[i] * age[i] + noise;
      }
    }
    Fregmice job = Fregmice.formula("Y ~ x + s(age)").set("impute", "{m: 10, iterations: 10}");
    job.set("analysis.compare", "[]")
        .fit(Data.of(SUBJECTS).scalar("age", age).scalar("x", x).curve("Y", grid, curves));
    job.set("analysis.compare", "[cca]")
        .fit(Data.of(SUBJECTS).scalar("age", age).scalar("x", seen).curve("Y", grid, curves));
  }

  public static void main(String[] arguments) {
    long start = System.nanoTime();
    IntStream.range(0, Integer.parseInt(arguments[0])).parallel().forEach(Smooths::replicate);
    System.out.println(Math.round((System.nanoTime() - start) / 1e9));
  }
}
