package io.fregmice.testing;

import static java.util.stream.Collectors.joining;

import io.fregmice.Data;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.model.response.Link;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A simulated cohort with gaps: Y(t) = x sin(2πt) + noise, of which x and Y go missing by z. */
public record Biobank(double[] x, double[] z, double[][] curves) {
  public static final String FORMULA = "Y ~ x + z";

  public static Biobank of(int subjects, int points, long seed) {
    Randomness random = new Seed(seed).start();
    Biobank cohort =
        new Biobank(random.normals(subjects), random.normals(subjects), new double[subjects][]);
    for (int i = 0; i < subjects; i++) {
      double own = cohort.x[i];
      double level = random.normal();
      double chance = Link.LOGIT.mean(cohort.z[i] - 1.5);
      boolean lost = random.uniform() < chance;
      cohort.curves[i] =
          Tabulate.values(
              points,
              t ->
                  lost || random.uniform() < 0.01
                      ? Double.NaN
                      : Math.rint(
                              1e3
                                  * (own * Math.sin(2 * Math.PI * t / points)
                                      + level
                                      + random.normal() / 2))
                          / 1e3);
      cohort.x[i] = random.uniform() < chance ? Double.NaN : own;
    }
    return cohort;
  }

  public Data data() {
    return Data.of(x.length)
        .scalar("x", x)
        .scalar("z", z)
        .curve("Y", Tabulate.values(curves[0].length, t -> t), curves);
  }

  /** Returns it as a wide table. */
  public String text() {
    return IntStream.range(0, x.length)
        .mapToObj(
            i ->
                "s"
                    + i
                    + ","
                    + x[i]
                    + ","
                    + z[i]
                    + Arrays.stream(curves[i]).mapToObj(value -> "," + value).collect(joining())
                    + "\n")
        .collect(
            joining(
                "",
                "id,x,z"
                    + IntStream.range(0, curves[0].length)
                        .mapToObj(t -> ",Y_" + t)
                        .collect(joining())
                    + "\n",
                ""));
  }

  /** Returns it as a long table, a point at a time, so that a subject's rows lie far apart. */
  public String longText() {
    return IntStream.range(0, x.length * curves[0].length)
        .mapToObj(
            j ->
                Stream.of(
                        "s" + j % x.length,
                        x[j % x.length],
                        z[j % x.length],
                        j / x.length,
                        curves[j % x.length][j / x.length])
                    .map(Object::toString)
                    .collect(joining(",", "", "\n")))
        .collect(joining("", "id,x,z,t,value\n", ""));
  }
}
