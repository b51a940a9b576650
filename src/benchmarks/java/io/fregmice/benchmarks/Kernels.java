package io.fregmice.benchmarks;

import dev.ludovic.netlib.blas.BLAS;
import io.fregmice.app.job.Config;
import io.fregmice.app.job.Study;
import io.fregmice.files.Location;
import io.fregmice.impute.Imputation;
import io.fregmice.impute.Imputer;
import io.fregmice.impute.chain.Route;
import io.fregmice.infer.Inference;
import io.fregmice.infer.Intervals;
import io.fregmice.infer.QuantileType;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Events;
import io.fregmice.model.Analysis;
import io.fregmice.model.Estimate;
import io.fregmice.model.term.Layout;
import io.fregmice.model.variance.CovarianceType;
import io.fregmice.study.Population;
import io.fregmice.study.Setting;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The kernels, at the sizes of the paper's hardest setting, with BLAS beside the largest product.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(
    value = 1,
    jvmArgs = {"-XX:+UseParallelGC", "-XX:GCTimeRatio=7", "@conf/java.options"})
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
public class Kernels {
  private static final Inference ROBUST =
      new Inference(CovarianceType.ROBUST, Intervals.of(0.95, QuantileType.T), 0);
  private static final Seed SEED = new Seed(1);

  private final Setting setting =
      Study.parse(
              Config.read(Location.of("jobs/paper-study.yaml")),
              List.of("parameters=2", "scenario=b", "missing=0.3", "n=350"))
          .settings()
          .get(0);
  private final Population.Data data = setting.population().generate(SEED);
  private final Analysis analysis =
      new Analysis(
          Layout.forAnalysis(setting.model(), data.complete(), new Events()), data.complete());
  private final Imputer imputer = new Imputer(data.observed(), setting.impute(), setting.model());
  private final double[][] curves = data.complete().column("Y").rows();
  private final double[] flat = Matrices.flatten(curves);

  @Benchmark
  public double[][] gramOfCurves() {
    return Matrices.gram(curves);
  }

  /** Native where OpenBLAS is installed. fregmice does not use it. */
  @Benchmark
  public double[] gramOfCurvesByBlas() {
    int points = curves[0].length;
    double[] gram = new double[points * points];
    BLAS.getInstance()
        .dgemm(
            "N",
            "T",
            points,
            points,
            curves.length,
            1,
            flat,
            points,
            flat,
            points,
            0,
            gram,
            points);
    return gram;
  }

  @Benchmark
  public Estimate fitWithSandwich() {
    return analysis
        .fit(data.complete(), new Events())
        .estimate(ROBUST.wanted(analysis.layout()), new Events());
  }

  @Benchmark
  public Imputation streamOfTwentyIterations() {
    return imputer.impute(SEED, 1, Route.PROJECTED, new Events());
  }
}
