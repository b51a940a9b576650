package io.fregmice.pipeline;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.model.response.Link;
import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With nothing missing, a sharded run is one fit in pieces, and must equal the fit of one task. */
class ShardedFitTest {
  private static final int SUBJECTS = 240;
  private static final int VISITS = 3;
  private static final int POINTS = 9;

  @TempDir static Path folder;

  @BeforeAll
  static void simulate() {
    Randomness random = new Seed(11).start();
    StringBuilder text =
        new StringBuilder(
            "subject,visit,site,stratum,weight,arm,x,y,event,count,exposure,time,died");
    Stream.of("W", "Y", "B", "C")
        .forEach(
            curve ->
                IntStream.range(0, POINTS)
                    .forEach(t -> text.append(',').append(curve).append('_').append(t)));
    double[] sites = random.normals(8);
    for (int subject = 0; subject < SUBJECTS; subject++) {
      double own = random.normal() + sites[subject % 8] / 2;
      double slope = random.normal() / 2;
      double weight = 1 + random.exponential();
      int arm = random.below(3);
      for (int visit = 0; visit < VISITS; visit++) {
        double x = random.normal();
        double eta = (own + slope * visit + Math.sin(2 * x) + arm) / 3;
        double[] noise = random.normals(2 * POINTS);
        text.append('\n')
            .append(
                Stream.of(
                        subject,
                        visit,
                        subject % 8,
                        subject % 2,
                        weight,
                        "arm" + arm,
                        x,
                        eta + random.normal() / 2,
                        random.bernoulli(Link.LOGIT.mean(eta)),
                        random.poisson(Math.exp(eta)),
                        1 + random.uniform(),
                        Math.ceil(30 * random.exponential() * Math.exp(-eta)),
                        random.bernoulli(0.7))
                    .map(Object::toString)
                    .collect(joining(",")));
        List<IntToDoubleFunction> curves =
            List.of(
                t -> x * t / POINTS + noise[t],
                    t -> eta * Math.sin(t / 2.0) + own + noise[t] / 3 + noise[POINTS + t],
                t -> random.bernoulli(Link.LOGIT.mean(eta * Math.sin(t / 2.0))),
                    t -> random.poisson(Math.exp(eta * Math.sin(t / 2.0))));
        curves.forEach(
            curve ->
                IntStream.range(0, POINTS)
                    .forEach(t -> text.append(',').append(curve.applyAsDouble(t))));
      }
    }
    Tables.write(folder.resolve("simulated.csv"), text.toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          y ~ arm + s(x) + W;                         analysis.presmooth=fpca
          y ~ arm + scale(x) + offset(exposure);      data.cluster=subject
          Y ~ arm*x;                                  analysis.center=x
          Y ~ x + W;                                  data.cluster=[site, subject]
          Y ~ x + concurrent(W);                      data.cluster=site
          log(C + 1) ~ x + mean(W);                   analysis.subset=visit > 0
          event ~ arm + W;                            data.cluster=subject
          B ~ arm + x;                                data.cluster=[site, subject]
          count ~ x + offset(log(exposure));          analysis.family=poisson
          C ~ x + offset(log(exposure));              analysis.family=poisson
          Surv(time, died) ~ arm + x + W;             data.cluster=subject
          Surv(time, died) ~ arm + x;                 data={weights: weight, strata: stratum, psu: site}
          Y ~ arm + x;                                data={weights: weight, strata: stratum, psu: site, cluster: subject}
          B ~ x;                                      data={weights: weight, strata: stratum}
          y ~ arm + x + (1 + visit | subject);        seed=1
          Y ~ arm + x + (1 | site/subject);           seed=1
          Y ~ x + (1 | subject);                      analysis.covariance=model
          arm ~ x + W;                                data.cluster=subject
          I(exposure^2) ~ arm + x;                    analysis.family=poisson
          Y ~ arm*concurrent(W);                      analysis.contrasts.c={of: arm, pairs: all}
          B ~ arm*x;                                  analysis.contrasts.c={of: x, from: 0, to: 1, by: arm, scale: ratio}
          Surv(I(time/2), time, died) ~ x + strata(arm); analysis.contrasts.c.of=arm
          """)
  void equalsTheFitOfOneTask(String formula, String setting, @TempDir Path out) {
    for (int shards : new int[] {1, 3}) {
      Command command =
          Command.onThreads(
              "run",
              "--formula",
              formula,
              Command.set(
                  setting,
                  "data.path=" + folder.resolve("simulated.csv"),
                  "impute.shards=" + shards),
              "--data",
              folder.resolve("simulated.csv"),
              "--out",
              out.resolve("in" + shards));
      assertThat(command.status()).as(command.err()).isZero();
    }
    assertThat(out.resolve("in3/shards.parquet")).exists();
    for (String file :
        setting.contains("contrasts")
            ? List.of("coefficients.csv", "means.csv")
            : List.of("coefficients.csv", "fit.csv")) {
      Tables.assertClose(
          Tables.read(out.resolve("in3").resolve(file)),
          Tables.read(out.resolve("in1").resolve(file)),
          1e-8);
    }
    Tables.assertClose(
        Tables.read(out.resolve("in3/tests.csv")), Tables.read(out.resolve("in1/tests.csv")), 1e-5);
  }
}
