package io.fregmice.benchmarks;

import io.fregmice.Data;
import io.fregmice.Fregmice;
import io.fregmice.Results;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Prints how often joint tests and windows reject, which studies do not measure. */
public final class Levels {
  private static final int SUBJECTS = 48;
  private static final double[] GRID = IntStream.range(0, 9).mapToDouble(g -> g / 8.0).toArray();

  private Levels() {}

  /** Takes the number of cohorts for each row. */
  public static void main(String[] arguments) {
    int replicates = Integer.parseInt(arguments[0]);
    for (String response : List.of("y", "Y")) {
      for (int visits : new int[] {1, 3}) {
        for (double effect : new double[] {0, 1.2}) {
          Map<String, Double> rates = new TreeMap<>();
          for (int seed = 1; seed <= replicates; seed++) {
            pValues(response, visits, effect, seed)
                .forEach(
                    (test, p) -> rates.merge(test, p <= 0.05 ? 1.0 / replicates : 0, Double::sum));
          }
          System.out.printf("%s, visits %d, effect %.1f:", response, visits, effect);
          rates.forEach((test, rate) -> System.out.printf("  %s %.3f", test, rate));
          System.out.println();
        }
      }
    }
  }

  /** Four sites of 24, 8, 8 and 8 subjects, of which the second has the effect. */
  private static Map<String, Double> pValues(String response, int visits, double effect, int seed) {
    Random random = new Random(seed * 1_000_003L);
    int rows = SUBJECTS * visits;
    double[] own =
        IntStream.range(0, SUBJECTS).mapToDouble(unused -> random.nextGaussian()).toArray();
    double[] z = new double[rows];
    String[] site = new String[rows];
    String[] subject = new String[rows];
    double[][] curves = new double[rows][GRID.length];
    for (int i = 0; i < rows; i++) {
      int level = Math.max(0, i / visits / 8 - 2);
      z[i] = random.nextGaussian();
      site[i] = "ABCD".substring(level, level + 1);
      subject[i] = "subject" + i / visits;
      double noise = random.nextGaussian();
      for (int g = 0; g < GRID.length; g++) {
        noise = 0.8 * noise + 0.6 * random.nextGaussian();
        curves[i][g] = (level == 1 ? effect : 0) + z[i] * GRID[g] + 0.7 * (own[i / visits] + noise);
      }
    }
    Fregmice job =
        Fregmice.formula(response + " ~ site + z")
            .set("seed", Integer.toString(seed))
            .set("impute.m", "10")
            .set("analysis.compare", "[]")
            .set("data.cluster", visits > 1 ? "subject" : "")
            .set("analysis.windows", response.equals("Y") ? "{middle: [0.25, 0.75]}" : "");
    Data data = Data.of(rows).scalar("z", z).text("site", site).text("subject", subject);
    Map<String, Double> pValues = new TreeMap<>();
    for (String gaps : List.of("complete", "gaps")) {
      Results results =
          job.fit(
              data.curve("Y", GRID, curves)
                  .scalar("y", Arrays.stream(curves).mapToDouble(curve -> curve[4]).toArray()));
      results.jointTests("fregmice").forEach((name, p) -> pValues.put("joint/" + gaps, p));
      if (response.equals("Y")) {
        pValues.put("window/" + gaps, results.window("fregmice", "siteB", "middle").pValue());
      }
      for (int i = 0; i < rows; i++) {
        if (random.nextDouble() < (z[i] > 0 ? 0.35 : 0.15)) {
          Arrays.fill(curves[i], Double.NaN);
        }
      }
    }
    return pValues;
  }
}
