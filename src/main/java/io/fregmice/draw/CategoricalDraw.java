package io.fregmice.draw;

import io.fregmice.data.Clusters;
import io.fregmice.data.Column;
import io.fregmice.data.Events;
import io.fregmice.data.Words;
import io.fregmice.design.Sample;
import io.fregmice.linalg.Matrices;
import io.fregmice.linalg.Ordering;
import io.fregmice.regress.Fit;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A categorical or binary scalar, from a multinomial logit. Each level's log odds against the
 * commonest come from a logistic fit to those two levels (Begg and Gray 1984), so curves can be
 * predictors.
 */
public record CategoricalDraw(Column observed, Regressor regressor, Clusters clusters)
    implements Prior.Source {
  @Override
  public Prior fit(Turn turn) {
    Sample sample = regressor.sample(turn);
    double[] levels = observed.distinct();
    double[] drawn =
        Matrices.column(
            turn.current().column(observed.name()).select(turn.resample().subjects()).rows(), 0);
    double[] shares =
        Arrays.stream(levels)
            .map(level -> Arrays.stream(drawn).filter(value -> value == level).count())
            .toArray();
    double reference = levels[Ordering.descending(shares)[0]];
    List<Function<double[][], double[]>> logOdds =
        IntStream.range(0, levels.length)
            .mapToObj(j -> logOdds(j, levels[j], reference, drawn, sample, turn.events()))
            .toList();
    return new LevelProbabilities(
        observed,
        clusters,
        turn,
        (data, subjects) -> {
          double[][] design = regressor.designer().rows(data, subjects);
          return Arrays.stream(
                  Matrices.transpose(
                      logOdds.stream().map(of -> of.apply(design)).toArray(double[][]::new)))
              .map(LevelProbabilities::normalised)
              .toArray(double[][]::new);
        });
  }

  /** Returns a level's log odds against the reference, as a function of design rows. */
  private Function<double[][], double[]> logOdds(
      int key, double level, double reference, double[] drawn, Sample sample, Events events) {
    if (level == reference) {
      return design -> new double[design.length];
    }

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
            key, Sample.of(Matrices.rows(sample.design(), pair), counts, isLevel), events);
    return design -> Matrices.column(fit.predict(design), 0);
  }
}
