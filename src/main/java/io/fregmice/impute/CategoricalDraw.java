package io.fregmice.impute;

import io.fregmice.data.Column;
import io.fregmice.data.Events;
import io.fregmice.data.Words;
import io.fregmice.design.Sample;
import io.fregmice.linalg.Matrices;
import io.fregmice.regress.Fit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A categorical scalar, from a multinomial logit. Each level's log odds against the commonest come
 * from a logistic fit to those two levels (Begg and Gray 1984), so curves can be predictors.
 */
record CategoricalDraw(Column observed, Regressor regressor) implements ImputationModel {
  @Override
  public Predictive fit(Visit visit) {
    Sample sample = regressor.sample(visit);
    int levels = observed.variable().levels().size();
    int reference = new Column(observed.variable(), sample.responses()).commonestLevel();
    Map<Integer, Function<double[][], double[]>> logOdds = new HashMap<>();
    for (double level : observed.distinct()) {
      logOdds.put((int) level, logOdds((int) level, reference, sample, visit.events()));
    }
    return (recipients, random) -> {
      double[][] design = regressor.designer().rows(visit.current(), recipients.subjects());
      double[][] byLevel = new double[levels][];
      Arrays.fill(byLevel, Matrices.filled(design.length, Double.NEGATIVE_INFINITY));
      logOdds.forEach((level, of) -> byLevel[level] = of.apply(design));
      return Arrays.stream(Matrices.transpose(byLevel))
          .map(row -> new double[] {random.category(softmax(row))})
          .toArray(double[][]::new);
    };
  }

  /** Returns a level's log odds against the reference, as a function of design rows. */
  private Function<double[][], double[]> logOdds(
      int level, int reference, Sample sample, Events events) {
    if (level == reference) {
      return design -> new double[design.length];
    }
    double[] drawn = Matrices.column(sample.responses(), 0);
    int[] pair =
        IntStream.range(0, drawn.length)
            .filter(i -> drawn[i] == level || drawn[i] == reference)
            .toArray();
    double[] counts = Matrices.entries(sample.counts(), pair);
    if (Arrays.stream(drawn).noneMatch(value -> value == level)) {
      events.notice(
          "level-absent",
          "Level "
              + Words.quote(observed.variable().label(level))
              + " of "
              + observed.name()
              + " was absent from a bootstrap sample, and was given the weight of half a subject.");
      // Half a subject against those of the reference, so that a level known to occur stays
      // possible.
      return design -> Matrices.filled(design.length, Math.log(0.5 / Matrices.sum(counts)));
    }
    double[][] isLevel =
        Arrays.stream(pair)
            .mapToObj(i -> new double[] {drawn[i] == level ? 1 : 0})
            .toArray(double[][]::new);
    Fit fit =
        regressor.fit(
            level, Sample.of(Matrices.rows(sample.design(), pair), counts, isLevel), events);
    return design -> Matrices.column(fit.predict(design), 0);
  }

  private static double[] softmax(double[] logOdds) {
    double largest = Arrays.stream(logOdds).max().orElse(0);
    return Arrays.stream(logOdds).map(eta -> Math.exp(eta - largest)).toArray();
  }
}
