package io.fregmice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Words;
import io.fregmice.model.response.Link;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

/**
 * Coverage with gaps, against known truths, in simulated cohorts. docs/methods/validation.md has
 * the figures that it prints under -Dreplicates=500.
 */
class AnswerStudyTest {
  private static final int REPLICATES = Integer.getInteger("replicates", 30);
  private static final int SUBJECTS = 300;
  private static final double[] HOURS = Tabulate.values(24, t -> t);

  /** A binary arm, a normal z, and an x that depends on both. */
  private record Predictors(Randomness random, double[] arm, double[] z, double[] x) {
    static Predictors of(Randomness random, int size) {
      double[] arm = Tabulate.values(size, i -> i % 2);
      double[] z = random.normals(size);
      return new Predictors(
          random, arm, z, Tabulate.values(size, i -> 0.3 * arm[i] + 0.5 * z[i] + random.normal()));
    }

    double[] each(IntToDoubleFunction value) {
      return Tabulate.values(x.length, value);
    }

    /** Hides each value with these log odds. */
    double[] hidden(double[] values, IntToDoubleFunction logOdds) {
      return each(
          i -> random.bernoulli(plogis(logOdds.applyAsDouble(i))) == 1 ? Double.NaN : values[i]);
    }

    Data with(double[] seen) {
      return Data.of(x.length).scalar("arm", arm).scalar("z", z).scalar("x", seen);
    }
  }

  private static double plogis(double x) {
    return Link.LOGIT.mean(x);
  }

  /** Returns the share of the replicates in which each of some things happens. */
  private static double[] rates(
      String name,
      Fregmice job,
      Function<Randomness, Data> simulate,
      Function<Results, List<Boolean>> happens) {
    double[][] all =
        IntStream.range(0, REPLICATES)
            .parallel()
            .mapToObj(
                r ->
                    happens
                        .apply(
                            job.set("impute.m", "10")
                                .set("impute.iterations", "10")
                                .set("analysis.compare", "[cca]")
                                .set("seed", Integer.toString(r))
                                .fit(simulate.apply(new Seed(r).child(name).start())))
                        .stream()
                        .mapToDouble(yes -> yes ? 1 : 0)
                        .toArray())
            .toArray(double[][]::new);
    double[] rates = Matrices.meanRow(all, Matrices.filled(REPLICATES, 1));
    System.out.println(name + ": " + Arrays.stream(rates).mapToObj(Words::rounded).toList());
    return rates;
  }

  private static void assertNear(double rate, double wanted) {
    assertThat(rate)
        .isCloseTo(
            wanted, within(Math.max(0.03, 3 * Math.sqrt(wanted * (1 - wanted) / REPLICATES))));
  }

  private static void assertCovers(
      String name, Fregmice job, Function<Randomness, Data> simulate, String term, double truth) {
    assertNear(
        rates(
            name,
            job,
            simulate,
            results ->
                results.methods().stream()
                    .map(method -> results.coefficient(method, term).get(0))
                    .map(point -> Math.abs(point.estimate() - truth) <= point.margin())
                    .toList())[0],
        0.95);
  }

  @Test
  void aRiskDifference() {
    Predictors many = Predictors.of(new Seed(0).start(), 400_000);
    double truth =
        Matrices.sum(many.each(i -> plogis(-0.7 + many.x[i]) - plogis(-1.5 + many.x[i])))
            / many.x.length;
    assertNear(
        rates(
            "risk difference",
            Fregmice.formula("y ~ arm + x + z").set("analysis.contrasts.arm.of", "arm"),
            random -> {
              Predictors own = Predictors.of(random, SUBJECTS);
              double[] y =
                  own.each(i -> random.bernoulli(plogis(-1.5 + 0.8 * own.arm[i] + own.x[i])));
              return own.with(own.hidden(own.x, i -> -1.5 + 2 * y[i] * own.arm[i] + 0.5 * own.z[i]))
                  .scalar("y", y);
            },
            results ->
                results.methods().stream()
                    .map(method -> results.contrast(method, "arm").get(0))
                    .map(row -> row.low() <= truth && truth <= row.high())
                    .toList())[0],
        0.95);
  }

  @Test
  void anOrdinalCoefficient() {
    assertCovers(
        "ordinal",
        Fregmice.formula("y ~ arm + x + z")
            .set("variables.y", "{type: ordinal, levels: [0, 1, 2, 3]}"),
        random -> {
          Predictors own = Predictors.of(random, SUBJECTS);
          double[] y =
              own.each(
                  i -> {
                    double latent = 0.5 * own.arm[i] + own.x[i] + Link.LOGIT.eta(random.uniform());
                    return DoubleStream.of(-1, 0.3, 1.8).filter(cut -> latent > cut).count();
                  });
          double[] x = own.hidden(own.x, i -> i % 4 < 3 ? -2 + y[i] * (1 + own.z[i] / 2) : -50);
          return own.with(x).scalar("y", own.hidden(y, i -> i % 4 < 3 ? -50 : own.x[i]));
        },
        "x",
        1);
  }

  @Test
  void aMultinomialCoefficient() {
    assertCovers(
        "multinomial",
        Fregmice.formula("y ~ arm + x + z").set("variables.y.type", "categorical"),
        random -> {
          Predictors own = Predictors.of(random, SUBJECTS);
          double[] y =
              own.each(
                  i ->
                      random.category(
                          new double[] {
                            1, Math.exp(own.x[i]), Math.exp(0.5 * own.arm[i] - 0.5 * own.x[i])
                          }));
          return own.with(own.hidden(own.x, i -> -1.3 + (y[i] == 1 ? 1 + own.z[i] : 0)))
              .scalar("y", y);
        },
        "1:x",
        1);
  }

  @Test
  void aRatioOfSkewedMeans() {
    assertCovers(
        "cost",
        Fregmice.formula("y ~ arm + x + z").set("analysis.family", "poisson"),
        random -> {
          Predictors own = Predictors.of(random, SUBJECTS);
          double[] y =
              own.each(
                  i ->
                      random.bernoulli(0.85)
                          * (random.exponential() + random.exponential())
                          * Math.exp(0.3 * own.arm[i] + 0.4 * own.x[i]));
          return own.with(own.hidden(own.x, i -> i % 4 < 3 ? (y[i] > 2 ? 0.5 : -1.5) : -50))
              .scalar("y", own.hidden(y, i -> i % 4 < 3 ? -50 : own.x[i]));
        },
        "x",
        0.4);
  }

  @Test
  void aHazardRatioUnderLateEntryAndStrata() {
    assertCovers(
        "late entry",
        Fregmice.formula("Surv(entry, exit, died) ~ x + z + strata(arm)"),
        random -> {
          // Only those who outlive their entry are seen.
          Predictors all = Predictors.of(random, 2 * SUBJECTS);
          double[] entry = all.each(i -> random.uniform());
          double[] death =
              all.each(
                  i ->
                      Math.pow(
                          random.exponential() * Math.exp(-0.7 * all.x[i]),
                          all.arm[i] == 0 ? 1 : 0.5));
          int[] seen = Tabulate.where(entry.length, i -> death[i] > entry[i]);
          double[] x = all.hidden(all.x, i -> death[i] < 1 ? 0.3 : -1.5);
          return Data.of(seen.length)
              .scalar("arm", Matrices.entries(all.arm, seen))
              .scalar("z", Matrices.entries(all.z, seen))
              .scalar("x", Matrices.entries(x, seen))
              .scalar("entry", Matrices.entries(entry, seen))
              .scalar("exit", Tabulate.values(seen, i -> Math.min(death[i], 2)))
              .scalar("died", Tabulate.values(seen, i -> death[i] < 2 ? 1 : 0));
        },
        "x",
        0.7);
  }

  /**
   * Returns a day's noise: a subject's level, and a stationary autoregression. Its variance is 1.
   */
  private static double[] noise(Randomness random) {
    double level = 0.6 * random.normal();
    double[] noise = new double[HOURS.length];
    double last = random.normal();
    for (int t = 0; t < noise.length; t++) {
      last = 0.6 * last + 0.8 * random.normal();
      noise[t] = level + 0.8 * last;
    }
    return noise;
  }

  /** Hides whole days, and stretches of eight hours, each with this chance. */
  private static double[] worn(double[] day, double chance, Randomness random) {
    boolean whole = random.bernoulli(chance) == 1;
    int from = random.bernoulli(chance) == 1 ? random.below(16) : day.length;
    return Tabulate.values(
        day.length, t -> whole || (t >= from && t < from + 8) ? Double.NaN : day[t]);
  }

  private static double logActivity(int hour, double arm) {
    return 3.5 + Math.sin(Math.PI * hour / 24) + 0.4 * arm;
  }

  @Test
  void aShareOfTimeAboveAThreshold() {
    NormalDistribution normal = NormalDistribution.of(0, Math.hypot(1, 0.5));
    double truth =
        IntStream.rangeClosed(6, 18)
            .mapToDouble(
                t ->
                    normal.probability(
                        Math.log(100) - logActivity(t, 1), Math.log(100) - logActivity(t, 0)))
            .average()
            .orElseThrow();
    assertCovers(
        "time above",
        Fregmice.formula("mean(act > 100, from = 6, to = 18) ~ arm").set("impute.auxiliary", "[z]"),
        random -> {
          Predictors own = Predictors.of(random, SUBJECTS / 2);
          return own.with(own.x)
              .curve(
                  "act",
                  HOURS,
                  Tabulate.rows(
                      own.x.length,
                      i -> {
                        double[] noise = noise(random);
                        return worn(
                            Tabulate.values(
                                noise.length,
                                t ->
                                    Math.exp(
                                        logActivity(t, own.arm[i]) + 0.5 * own.z[i] + noise[t])),
                            plogis(-1.5 + 1.5 * own.arm[i] * own.z[i]),
                            random);
                      }));
        },
        "arm",
        truth);
  }

  @Test
  void theBandOverAllPairsOfFourGroups() {
    double[] rates =
        rates(
            "band, joint test",
            Fregmice.formula("y ~ group + z")
                .set("analysis.contrasts.all", "{of: group, pairs: all}"),
            random -> {
              double[] z = random.normals(160);
              return Data.of(z.length)
                  .scalar("z", z)
                  .text(
                      "group",
                      IntStream.range(0, z.length)
                          .mapToObj(i -> "g" + i % 4)
                          .toArray(String[]::new))
                  .curve(
                      "y",
                      HOURS,
                      Tabulate.rows(
                          z.length,
                          i ->
                              worn(
                                  Matrices.sum(
                                      noise(random),
                                      Tabulate.values(HOURS.length, t -> logActivity(t, z[i]))),
                                  plogis(-1.7 + z[i]),
                                  random)));
            },
            results ->
                List.of(
                    results.contrast("fregmice", "all").stream()
                        .anyMatch(row -> row.bandLow() > 0 || row.bandHigh() < 0),
                    results.jointTests("fregmice").get("group") <= 0.05));
    assertNear(rates[0], 0.05);
    assertNear(rates[1], 0.05);
  }
}
